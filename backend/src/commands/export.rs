use std::collections::BTreeSet;
use std::path::PathBuf;

use pointwork_builder::{ExportError, PrivateKey};
use pointwork_compiler::compile;
use pointwork_layout::{Category, Code, Diagnostic, Edit, Project};
use serde_json::json;

use super::verify::images_in;
use crate::arguments::Export;
use crate::files;
use crate::report::{Outcome, Report, failed, table};

pub fn export(options: &Export) -> Outcome {
    let mut project = files::read_project(&options.file)?;
    add_trains(&mut project, &options.trains)?;
    let keys = options.keys.iter().map(|path| files::read_key(path, PrivateKey::from_pem));
    let keys = keys.collect::<Result<Vec<_>, _>>()?;

    let compilation = compile(&project);
    let exported = pointwork_builder::export(&project, &compilation, &keys);
    let mut diagnostics = compilation.diagnostics;
    let images = match exported {
        Ok(images) => images,
        Err(ExportError::Blocked(_)) => {
            let text = "Errors block the export. Nothing was written.\n".into();
            return Ok(Report::new(text, json!({"images": []}), diagnostics));
        }
        Err(error) => return Err(failed(format!("Nothing was written: {error}."))),
    };

    let (mut rows, mut listed, mut written) = (Vec::new(), Vec::new(), BTreeSet::new());
    for image in &images {
        let [bin, hex] = image.files().map(|(name, content)| (options.output.join(name), content));
        for (path, content) in [&bin, &hex] {
            files::write(path, content)?;
            written.insert(path.clone());
        }
        let [bin, hex] = [bin, hex].map(|(path, _)| path.to_string_lossy().into_owned());
        listed.push(
            json!({"unit": image.unit_id, "bytes": image.bytes.len(), "bin": bin, "hex": hex}),
        );
        rows.push([image.unit_id.clone(), image.bytes.len().to_string(), bin, hex]);
    }
    for path in images_in(&options.output)?.into_iter().filter(|path| !written.contains(path)) {
        let message =
            format!("{} is not part of this export, and was left as it is.", path.display());
        diagnostics.push(Diagnostic::warning(Code::StaleImage, message));
    }
    let mut text = table(["Unit", "Bytes", "Binary", "Intel HEX"], &["Bytes"], rows);
    if project.trains.is_empty() {
        text += "The project has no train, so there is no on-board image. Add one with --train.\n";
    }
    Ok(Report::new(text, json!({"images": listed}), diagnostics))
}

fn add_trains(project: &mut Project, paths: &[PathBuf]) -> Result<(), Diagnostic> {
    let trains = paths.iter().map(|path| files::read_train(path)).collect::<Result<Vec<_>, _>>()?;
    // All go before any comes, so that two files with one id are reported and not merged.
    project.apply(Edit::Sequence(
        trains.iter().map(|train| Edit::Remove(Category::Train, train.id.clone())).collect(),
    ));
    project.apply(Edit::Sequence(
        trains.into_iter().map(|train| Edit::Insert(train.into())).collect(),
    ));
    Ok(())
}
