use pointwork_compiler::codes::pin_numbers;
use pointwork_compiler::compile;
use pointwork_layout::Project;
use pointwork_reports::{Wording, interfaces};
use serde_json::json;

use crate::arguments::Interfaces;
use crate::files;
use crate::report::{Outcome, Report};

/// As an export, it is blocked by errors: a supplier must not build against wrong numbers.
pub fn interfaces(options: &Interfaces) -> Outcome {
    let mut project = files::read_project(&options.file)?;
    let (mut compilation, mut written) = (compile(&project), Vec::new());
    if compilation.errors().next().is_some() {
        let text = "Errors block the interfaces. Nothing was written.\n".into();
        return Ok(Report::new(text, json!({"files": []}), compilation.diagnostics));
    }
    if let Some(path) = &options.pin {
        project.apply(pin_numbers(&project, &compilation)?);
        // A project may be rewritten in place, but a layout of another format must not be lost.
        let is_project = pointwork_formats::read_text(&files::read(&options.file)?)
            .is_ok_and(|text| Project::from_json(&text).is_ok());
        let content = project.to_json();
        if is_project {
            files::write(path, content.as_bytes())
        } else {
            files::write_from(&options.file, path, content.as_bytes())
        }?;
        written.push(path.clone());
        compilation = compile(&project);
    }
    let wording = Wording::new(&project, &compilation);
    for (name, content) in interfaces::files(&wording)? {
        files::write_from(&options.file, written.push_mut(options.output.join(name)), &content)?;
    }
    let diagnostics = compilation.diagnostics.iter().cloned().chain(interfaces::unpinned(&wording));
    Ok(Report::of_files(&written, diagnostics.collect()))
}
