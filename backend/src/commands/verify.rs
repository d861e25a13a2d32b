use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

use pointwork_builder::{PublicKey, hex};
use pointwork_image::{Payload, Trust};
use pointwork_layout::{Code, Diagnostic};
use serde::Serialize;
use serde_json::json;

use crate::arguments::Verify;
use crate::files;
use crate::report::{Outcome, Report, table, unreadable};

#[derive(Serialize)]
struct Accepted {
    file: String,
    unit: String,
    signers: usize,
    routes: usize,
    layout_fingerprint: String,
}

pub fn verify(options: &Verify) -> Outcome {
    let keys =
        options.keys.iter().map(|path| Ok(files::read_key(path, PublicKey::from_pem)?.to_bytes()));
    let keys = keys.collect::<Result<Vec<_>, Diagnostic>>()?;
    let paths =
        if options.path.is_dir() { images_in(&options.path)? } else { vec![options.path.clone()] };
    if paths.is_empty() {
        return Err(unreadable(&options.path, "the folder holds no .bin or .hex image"));
    }

    let refused = |message| Diagnostic::error(Code::ImageRefused, message);
    let (mut accepted, mut diagnostics) = (Vec::new(), Vec::new());
    for path in &paths {
        match verify_one(path, &files::read(path)?, Trust::new(&keys, options.threshold.get())) {
            Ok(image) => accepted.push(image),
            Err(cause) => diagnostics.push(refused(format!("{}: {cause}", path.display()))),
        }
    }
    if let Some(pair) =
        accepted.windows(2).find(|pair| pair[0].layout_fingerprint != pair[1].layout_fingerprint)
    {
        diagnostics.push(refused(format!(
            "{} and {} are for different layouts.",
            pair[0].file, pair[1].file
        )));
    }

    let row = |own: &Accepted| {
        [
            own.file.clone(),
            own.unit.clone(),
            own.signers.to_string(),
            own.routes.to_string(),
            own.layout_fingerprint[..16].into(),
        ]
    };
    let header = ["Verified", "Unit", "Signers", "Routes", "Layout"];
    let text = if accepted.is_empty() {
        String::new()
    } else {
        table(header, &["Signers", "Routes"], accepted.iter().map(row))
    };
    Ok(Report::new(
        text,
        json!({"verified": diagnostics.is_empty(), "images": accepted}),
        diagnostics,
    ))
}

fn verify_one(path: &Path, content: &[u8], trust: Trust<'_>) -> Result<Accepted, Box<dyn Error>> {
    let text = pointwork_formats::read_text(content)
        .ok()
        .filter(|text| text.trim_start().starts_with(':'));
    let decoded = text.map(|text| hex::decode(&text)).transpose()?;
    let verified = pointwork_image::verify(decoded.as_deref().unwrap_or(content), trust)?;
    let payload = Payload::read(verified.payload)?;
    payload.content()?;
    Ok(Accepted {
        file: path.to_string_lossy().into_owned(),
        unit: verified.unit_id.to_owned(),
        signers: verified.trusted_signers,
        routes: payload.routes.len(),
        layout_fingerprint: payload
            .layout_fingerprint
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect(),
    })
}

/// The `.bin` and `.hex` files of a folder, by name.
pub fn images_in(folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let entries =
        fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = entries.map_err(|error| unreadable(folder, error))?;
    let is_image = |extension: &std::ffi::OsStr| {
        ["bin", "hex"].iter().any(|own| extension.eq_ignore_ascii_case(own))
    };
    paths.retain(|path| path.extension().is_some_and(is_image));
    paths.sort();
    Ok(paths)
}
