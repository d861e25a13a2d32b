//! The local shunting areas, with what each hands over and what it holds.

use pointwork_compiler::control::{Device, LocalArea};

use crate::ColumnSpec::{self, Text};
use crate::labels::{list, stretches};
use crate::{Labels, Row, Sheet};

const COLUMNS: [ColumnSpec; 6] = [
    Text("Area"),
    Text("Sections"),
    Text("Worked on site"),
    Text("Signals passed at stop"),
    Text("Held"),
    Text("Routes refused"),
];

pub fn sheet(labels: &Labels<'_>, title: &str) -> Sheet {
    let Labels { project, compilation, .. } = *labels;
    let devices = |devices: &[Device]| list(devices.iter().map(|&device| labels.device(device)));
    let row = |area: &LocalArea| {
        let refused = labels.entries().into_iter();
        let refused = refused.filter(|&entry| area.refuses(&compilation.control.entries[entry]));
        let cells = [
            area.name.clone(),
            labels.sections(&area.sections),
            devices(&area.machines),
            devices(&area.signals),
            list(area.held.iter().map(|&setting| labels.setting(setting))),
            list(refused.map(|entry| labels.route(entry))),
        ];
        Row {
            key: area.name.clone(),
            elements: area.held.iter().map(|held| held.device.id(project).clone()).collect(),
            stretches: stretches(project, area.stretches.iter().copied()),
            ..cells.into()
        }
    };
    Sheet::new(title, &COLUMNS, compilation.control.local_areas.iter().map(row))
}
