//! The units that get an image.

use pointwork_compiler::units;
use pointwork_layout::Project;

use crate::ColumnSpec::{self, Number, Text};
use crate::labels::yes_if;
use crate::{Row, Sheet};

const COLUMNS: [ColumnSpec; 7] = [
    Text("Unit"),
    Text("Kind"),
    Text("Serves"),
    Text("Flash address"),
    Number("Slot (bytes)"),
    Number("Security counter"),
    Text("Listed"),
];

pub fn sheet(project: &Project, title: &str) -> Sheet {
    let rows = units::all(project).into_iter().enumerate().map(|(place, unit)| {
        let cells = [
            unit.id.to_string(),
            unit.kind.noun().into(),
            unit.serves.as_deref().unwrap_or_default().into(),
            unit.flash_address.to_string(),
            unit.slot_bytes.map(|bytes| bytes.to_string()).unwrap_or_default(),
            unit.security_counter.to_string(),
            yes_if(place < project.units.len()),
        ];
        Row {
            key: unit.id.to_string(),
            elements: unit.serves.into_iter().collect(),
            ..cells.into()
        }
    });
    Sheet::new(title, &COLUMNS, rows)
}
