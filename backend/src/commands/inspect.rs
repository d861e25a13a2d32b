use std::path::{Path, PathBuf};

use pointwork_image::{PayloadError, Refusal};
use pointwork_layout::{Diagnostic, FlashAddress, Severity};
use pointwork_reports::{Inspection, Sheet, hex};
use serde_json::{Map, Value, json};

use crate::keys;
use crate::release::{read_image, refused};
use crate::report::{Outcome, Report, sheet};

pub fn inspect(path: &Path, keys: &[PathBuf]) -> Outcome {
    let image = read_image(path)?;
    let found = Inspection::new(image.container(), image.bytes().len(), &keys::read_raw(keys)?);
    let sheets = found.sheets();
    let shown = sheets.iter().map(|own| match own.rows.is_empty() {
        true => format!("{}: none\n", own.title),
        false => format!("{}\n{}", own.title, sheet(own)),
    });

    let label = found.image.label;
    let signers =
        found.signers.iter().map(|(key, is_right)| json!({"key_id": key, "right": is_right}));
    let sections = found.opened.iter().flat_map(|(payload, _)| payload.sections).map(|own| {
        json!({"tag": own.tag.escape_ascii().to_string(), "offset": own.offset.get(), "bytes": own.size.get()})
    });
    let data = json!({
        "unit": label.unit_id,
        "kind": found.kind(),
        "security_counter": label.security_counter,
        "release": label.release_id.map(|id| hex(id)),
        "flash_address": FlashAddress(label.flash_address),
        "slot_bytes": label.slot_bytes,
        "bytes": found.bytes,
        "digest": hex(found.image.digest),
        "signers": Vec::from_iter(signers),
        "sections": Vec::from_iter(sections),
        "contents": Map::from_iter(found.contents().iter().map(|own| (own.title.clone(), rows(own)))),
    });

    // Another tool's payload in this container is no fault of the file.
    let undecoded = found.opened.err().map(|refusal| match refusal {
        Refusal::BadPayload(PayloadError::Foreign) => {
            let mut remark = refused(image.name(), refusal);
            remark.severity = Severity::Warning;
            remark
        }
        _ => refused(image.name(), refusal),
    });
    let is_forged = found.signers.iter().any(|own| own.1 == Some(false));
    let forged = is_forged.then(|| refused(image.name(), Refusal::BadSignature));
    let diagnostics: Vec<Diagnostic> = forged.into_iter().chain(undecoded).collect();
    Ok(Report::new(Vec::from_iter(shown).join("\n"), data, diagnostics))
}

/// Each row as an object, with the columns' titles for its keys.
fn rows(sheet: &Sheet) -> Value {
    let titles = || sheet.columns.iter().map(|own| own.title.clone());
    sheet.rows.iter().map(|row| Value::from_iter(titles().zip(row.cells.clone()))).collect()
}
