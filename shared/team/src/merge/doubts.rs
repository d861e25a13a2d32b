//! Changes that merge without a conflict, and that an engineer should still look at together.

use pointwork_layout::{Object, ObjectKind, Project};

use super::changes::Change;
use crate::api::Side;

pub fn find(changes: &[Change<'_>], theirs: &Project) -> Vec<String> {
    let mut doubts = Vec::new();
    if meet(changes, decides_route, reroutes) {
        doubts.push(
            "One version forbade routes, chose overlaps or overrode cells, and the other changed the track or its \
             signals. Check those decisions."
                .into(),
        );
    }
    for changes in changes.chunk_by(|a, b| a.difference.is_same_part(b.difference)) {
        let sets_danger_point = |change: &Change<'_>| change.field.name() == "danger_point_mm";
        let moves = |change: &Change<'_>| matches!(change.field.name(), "offset_mm" | "direction");
        if meet(changes, sets_danger_point, moves) {
            doubts.push(format!(
                "One version moved or turned signal {}, and the other changed its danger point, \
                 which is measured from the signal. Check the danger point.",
                theirs.label(&changes[0].difference.name)
            ));
        }
    }
    doubts
}

/// Whether one side has made a change of the one sort, and the other side one of the other sort.
fn meet(
    changes: &[Change<'_>],
    is_one: impl Fn(&Change<'_>) -> bool,
    is_other: impl Fn(&Change<'_>) -> bool,
) -> bool {
    let done_by =
        |side| changes.iter().filter(move |change| !change.is_agreed && change.is_by(side));
    [Side::Mine, Side::Theirs]
        .into_iter()
        .any(|side| done_by(side).any(&is_one) && done_by(side.other()).any(&is_other))
}

fn decides_route(change: &Change<'_>) -> bool {
    matches!(
        change.difference.list,
        "decisions/forbidden_routes" | "decisions/overlaps" | "decisions/overrides"
    )
}

/// Whether a change can alter which route a decision means. A decision names its route by its
/// signals and the positions of points. Other track, or a signal that stands elsewhere, can give
/// those another meaning.
fn reroutes(change: &Change<'_>) -> bool {
    let objects = Vec::from_iter(change.difference.typed::<Object>().into_iter().flatten());
    let is_signal = objects.iter().any(|object| matches!(object.kind, ObjectKind::Signal(_)));
    match (change.difference.list, change.field.name()) {
        (_, "name") => false,
        ("nodes" | "tracks", _) => true,
        ("objects", "" | "kind" | "type" | "direction") => is_signal,
        ("objects", "offset_mm") => {
            is_signal && objects.iter().any(|object| object.track != objects[0].track)
        }
        _ => false,
    }
}
