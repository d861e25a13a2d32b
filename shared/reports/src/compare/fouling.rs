//! The fouling points that have moved though their junctions were not edited. The rule book or the
//! survey has moved them.

use pointwork_layout::{FoulingPoints, FoulingSource, Identified, NodeKind, Project};

use super::causes::{Effect, Mark};
use super::{Change, Difference, NEW, OLD, Topic, stored};
use crate::ReportTable;

pub struct Moved {
    pub effects: Vec<Effect>,
    /// Whether one of them comes from the geometry, in either version.
    pub follows_survey: bool,
}

pub fn compare(projects: [&Project; 2]) -> Moved {
    let all = projects.map(FoulingPoints::new);
    let mut moved = Moved { effects: Vec::new(), follows_survey: false };
    let nodes = projects.map(|project| &project.nodes[..]);
    for pair in stored::paired(nodes, Identified::id) {
        let [Some(old_number), Some(new_number)] = pair else { continue };
        let node = &nodes[NEW][new_number];
        let ends = all[OLD].at(old_number).into_iter().zip(all[NEW].at(new_number));
        for ((old, new), end) in ends.zip(["a", "b"]) {
            let Some(points) = old.zip(new).map(<[_; 2]>::from) else { continue };
            if points[OLD].distance == points[NEW].distance {
                continue;
            }
            moved.follows_survey |=
                points.iter().any(|point| point.source == FoulingSource::Geometry);
            if nodes[OLD][old_number] != *node {
                continue;
            }
            let subject = format!("{}: {}", ReportTable::Fouling.title(), node.label());
            let property = match node.kind {
                NodeKind::Points(_) => "Fouling point".into(),
                _ => format!("Fouling point at end {end}"),
            };
            let [was, is] =
                points.map(|point| format!("{} ({})", point.distance, point.source.words()));
            let subject = Difference::whole(Change::Changed, &*node.id, subject);
            let mut effect = Effect::new(Topic::Table, subject.with_values(&property, &was, &is));
            effect.places.push(Mark::Element(node.id.clone()));
            moved.effects.push(effect);
        }
    }
    moved
}
