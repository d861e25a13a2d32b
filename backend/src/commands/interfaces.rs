use pointwork_compiler::codes::pin_numbers;
use pointwork_compiler::compile;
use pointwork_layout::Project;
use pointwork_reports::{Labels, interfaces};
use serde_json::json;

use crate::arguments::Interfaces;
use crate::files;
use crate::outputs::Batch;
use crate::report::{Outcome, Report};

/// Writes the links' documents. Errors block them as they block an export, since a supplier must
/// not build against wrong numbers.
pub fn interfaces(options: &Interfaces) -> Outcome {
    let mut project = files::read_project(&options.file)?;
    let (mut compilation, mut written) = (compile(&project), Vec::new());
    if compilation.errors().next().is_some() {
        let text = "Errors block the interfaces. Nothing was written.\n".into();
        return Ok(Report::new(text, json!({"files": []}), compilation.diagnostics));
    }
    if options.pin.is_some() {
        project.apply(pin_numbers(&project, &compilation)?);
        compilation = compile(&project);
    }
    let labels = Labels::new(&project, &compilation);
    let documents = interfaces::files(&labels)?;

    // No supplier gets numbers that the project has failed to store.
    let mut batch = Batch::new();
    if let Some(path) = &options.pin {
        // A project may be rewritten in place, but a layout of another format must not be lost.
        let is_project = options.file.is_file()
            && files::read_text(&options.file).is_ok_and(|text| Project::from_json(&text).is_ok());
        let write = if is_project { Batch::write_in_place } else { Batch::write };
        write(&mut batch, written.push_mut(path.clone()), project.to_json().as_bytes())?;
    }
    for (name, content) in documents {
        batch.write(written.push_mut(options.output.join(name)), &content)?;
    }
    batch.commit()?;
    let diagnostics = compilation.diagnostics.iter().cloned().chain(interfaces::unpinned(&labels));
    Ok(Report::of_files(&written, diagnostics.collect()))
}
