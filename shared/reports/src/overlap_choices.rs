//! The overlaps that the operator may ask for, in place of a route's usual one.

use pointwork_compiler::control::{Choice, Overlap, RowPart};
use pointwork_layout::Cell;

use crate::ColumnSpec::{self, Number, Text};
use crate::labels::{list, stretches};
use crate::marks::Marks;
use crate::{Labels, Row};

pub const COLUMNS: [ColumnSpec; 12] = [
    Text("Route"),
    Number("Other overlap"),
    Text("Variant"),
    Number("Signal shows (km/h)"),
    Number("Required (m)"),
    Number("Length (m)"),
    Number("Detected (m)"),
    Text("Locks"),
    Text("Sections"),
    Text("Clear beside it"),
    Text("Leaves free"),
    Number("Supervised to (m)"),
];

pub fn rows(labels: &Labels<'_>, number: usize) -> Vec<Row> {
    let Labels { project, compilation, .. } = *labels;
    let (entry, route) = (&compilation.control.entries[number], compilation.route(number));
    let Some(usual) = entry.overlap().filter(|_| !entry.is_forbidden) else { return Vec::new() };
    let marks = Marks::new(labels, number);
    // What is taken out of an overlap is taken out of every choice that had it.
    let less_removed = |kept, is_meant: fn(RowPart) -> bool| marks.with_removed(kept, is_meant);
    let row = |(order, Choice { speed, required, overlap, .. }): (u32, &Choice)| {
        let cells = [
            labels.route(number).into(),
            order.to_string(),
            overlap.positions.clone(),
            format!("{speed:#}"),
            format!("{required:#}"),
            marks.figure(format!("{:#}", overlap.path.length), |cell| {
                matches!(*cell, Cell::OverlapLength(length) if length == overlap.path.length)
            }),
            format!("{:#}", overlap.detected),
            less_removed(list(overlap.settings().map(|setting| labels.setting(setting))), |part| matches!(part, RowPart::OverlapLocks(_) | RowPart::OverlapGuards(_))),
            less_removed(labels.sections(&overlap.path.sections), |part| matches!(part, RowPart::OverlapSections(_))),
            less_removed(labels.clear(&overlap.flank_sections(), &overlap.passing_sections()), |part| matches!(part, RowPart::BesideOverlap(_))),
            left_free(labels, usual, overlap),
            format!("{:#}", entry.supervised()),
        ];
        let locked = overlap.settings().map(|setting| setting.device.id(project));
        Row {
            route: Some(route.key()),
            key: format!("{order}"),
            elements: [&route.start.id, &route.end.id].into_iter().chain(locked).cloned().collect(),
            stretches: stretches(project, compilation.control.stretches(&overlap.path)),
            ..cells.into()
        }
    };
    (1..).zip(entry.choices()).map(row).collect()
}

/// The sections and devices that the usual overlap takes, and the chosen one does not.
fn left_free(labels: &Labels<'_>, usual: &Overlap, chosen: &Overlap) -> String {
    let sections =
        usual.path.sections.iter().filter(|section| !chosen.path.sections.contains(section));
    let devices = usual.settings().map(|setting| setting.device);
    let devices =
        devices.filter(|&device| chosen.settings().all(|setting| setting.device != device));
    let sections = sections.map(|&section| labels.section(section).to_owned());
    list(sections.chain(devices.map(|device| labels.device(device))))
}
