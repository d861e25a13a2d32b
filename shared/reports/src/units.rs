//! The units that get an image.

use pointwork_compiler::units;
use pointwork_layout::Project;

use crate::labels::yes_if;
use crate::{Row, Sheet};

const COLUMNS: [&str; 7] =
    ["Unit", "Kind", "Serves", "Flash address", "Slot (bytes)", "#Security counter", "Listed"];

pub fn sheet(project: &Project, title: &str) -> Sheet {
    let rows = units::all(project).into_iter().enumerate().map(|(place, own)| {
        let cells = [
            own.id.to_string(),
            own.kind.noun().into(),
            own.serves.as_deref().unwrap_or_default().into(),
            own.flash_address.to_string(),
            own.slot_bytes.map(|bytes| bytes.to_string()).unwrap_or_default(),
            own.security_counter.to_string(),
            yes_if(place < project.units.len()),
        ];
        Row { key: own.id.to_string(), elements: own.serves.into_iter().collect(), ..cells.into() }
    });
    Sheet::new(title, &COLUMNS, rows)
}
