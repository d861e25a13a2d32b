use std::fmt::Display;
use std::path::{Path, PathBuf};

use pointwork_builder::flashed;
use pointwork_image::{PayloadError, Refusal};
use pointwork_inspection::Inspection;
use pointwork_layout::{FlashAddress, Severity};
use pointwork_reports::{Sheet, hex};
use serde_json::{Map, Value, json};

use crate::report::{Outcome, Report, sheet};
use crate::{files, keys, release};

pub fn inspect(path: &Path, keys: &[PathBuf]) -> Outcome {
    let refused = |cause: &dyn Display| release::refused(path.display(), cause);
    let (_, bytes) = flashed(files::read_image_file(path)?).map_err(|error| refused(&error))?;
    let inspection =
        Inspection::new(&bytes, &keys::read_raw(keys)?).map_err(|error| refused(&error))?;
    let sheets = inspection.sheets();
    let shown = sheets.iter().map(|part| match part.rows.is_empty() {
        true => format!("{}: none\n", part.title),
        false => format!("{}\n{}", part.title, sheet(part)),
    });

    let label = inspection.image.label;
    let signers =
        inspection.signers.iter().map(|(key, is_right)| json!({"key_id": key, "right": is_right}));
    let sections = inspection.opened.iter().flat_map(|(payload, _)| payload.sections).map(|section| {
        json!({"tag": section.tag.escape_ascii().to_string(), "offset": section.offset.get(), "bytes": section.size.get()})
    });
    let data = json!({
        "unit": label.unit_id,
        "kind": inspection.kind(),
        "format_version": inspection.opened.ok().map(|(payload, _)| payload.format_version()),
        "security_counter": label.security_counter,
        "release": label.release_id.map(|id| hex(id)),
        "flash_address": FlashAddress(label.flash_address),
        "slot_bytes": label.slot_bytes,
        "bytes": inspection.bytes,
        "digest": hex(inspection.image.digest),
        "signers": Vec::from_iter(signers),
        "sections": Vec::from_iter(sections),
        "contents": Map::from_iter(inspection.contents().iter().map(|part| (part.title.clone(), rows(part)))),
    });

    let is_forged = inspection.signers.iter().any(|&(_, is_right)| is_right == Some(false));
    let faults = is_forged.then_some(Refusal::BadSignature).into_iter().chain(inspection.fault());
    let diagnostics = Vec::from_iter(faults.map(|fault| {
        let mut diagnostic = refused(&fault);
        // Another tool's payload in this container is no fault of the file.
        if fault == Refusal::BadPayload(PayloadError::Foreign) {
            diagnostic.severity = Severity::Warning;
        }
        diagnostic
    }));
    Ok(Report::new(Vec::from_iter(shown).join("\n"), data, diagnostics))
}

/// Each row as an object, with the columns' titles for its keys.
fn rows(sheet: &Sheet) -> Value {
    let titles = || sheet.columns.iter().map(|column| column.title.clone());
    sheet.rows.iter().map(|row| Value::from_iter(titles().zip(row.cells.clone()))).collect()
}
