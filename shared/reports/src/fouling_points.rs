//! The fouling points, with where each came from.

use pointwork_layout::{FoulingPoints, NodeKind, Port, natural_order};

use crate::ColumnSpec::{self, Number, Text};
use crate::{Labels, Row, Sheet};

const COLUMNS: [ColumnSpec; 6] = [
    Text("Junction"),
    Text("Kind"),
    Text("End"),
    Text("Turnout type"),
    Number("Fouling point (m)"),
    Text("Source"),
];

pub fn sheet(labels: &Labels<'_>, title: &str) -> Sheet {
    let (fouling_points, mut rows) = (FoulingPoints::new(labels.project), Vec::new());
    for (number, node) in labels.project.nodes.iter().enumerate() {
        let is_points = matches!(node.kind, NodeKind::Points(_));
        for (port, end) in [(Port::ALeft, "a"), (Port::BLeft, if is_points { "" } else { "b" })] {
            let Some(point) = fouling_points.on_leg(number, port) else { continue };
            let cells = [
                labels.node(number).into(),
                node.kind.noun().into(),
                end.into(),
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
