//! The fouling points, with where each came from.

use std::collections::HashMap;

use pointwork_layout::{FoulingPoints, Identified, NodeKind, Port, natural_order};

use crate::ColumnSpec::{self, Number, Text};
use crate::labels::list;
use crate::{Labels, Row, Sheet};

const COLUMNS: [ColumnSpec; 7] = [
    Text("Junction"),
    Text("Kind"),
    Text("End"),
    Text("Between tracks"),
    Text("Turnout type"),
    Number("Fouling point (m)"),
    Text("Source"),
];

pub fn sheet(labels: &Labels<'_>, title: &str) -> Sheet {
    let (fouling_points, mut rows) = (FoulingPoints::new(labels.project), Vec::new());
    let tracks = HashMap::<_, _>::from_iter(labels.project.tracks.iter().flat_map(|track| {
        [&track.start, &track.end].map(|at| ((&at.node, at.port), track.label()))
    }));
    for (number, node) in labels.project.nodes.iter().enumerate() {
        let is_points = matches!(node.kind, NodeKind::Points(_));
        let ends: &[_] =
            if is_points { &[(Port::Left, "")] } else { &[(Port::ALeft, "a"), (Port::BLeft, "b")] };
        for &(port, end) in ends {
            let Some(point) = fouling_points.on_leg(number, port) else { continue };
            let cells = [
                labels.node(number).into(),
                node.kind.noun().into(),
                end.into(),
                list(
                    [port, port.mirrored()].iter().filter_map(|&leg| tracks.get(&(&node.id, leg))),
                ),
                node.turnout_type.clone(),
                format!("{:#}", point.distance),
                point.source.words().into(),
            ];
            let (key, elements) = (format!("{} {end}", node.id), vec![node.id.clone()]);
            rows.push(Row { key, elements, ..cells.into() });
        }
    }
    rows.sort_by(|a, b| natural_order(&a.cells[0], &b.cells[0]));
    Sheet::new(title, &COLUMNS, rows)
}
