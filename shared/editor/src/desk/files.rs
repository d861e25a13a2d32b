//! Files in other formats, in and out.

use pointwork_reports::inventory;

use super::{Answer, File, about};

pub fn open(
    File { name, content }: &File,
    _railways: Vec<String>,
    _progress: &dyn Fn(f64),
) -> Result<Answer, String> {
    match pointwork_formats::read_project(content, name) {
        Ok(project) => {
            let notes = if project.import_notes.is_empty() {
                ""
            } else {
                " What was skipped or assumed is under Problems."
            };
            Ok(Answer::Project(
                project.to_json(),
                format!("Read from {name}: {}.{notes}", inventory(&project)),
            ))
        }
        Err(error) => {
            let train =
                pointwork_formats::read_train(content, name).map_err(|_| about(name)(error))?;
            Ok(Answer::Train(train.to_json()))
        }
    }
}
