//! Warns of each hand-worked junction and derailer that a train relies on.

use std::collections::BTreeMap;

use pointwork_layout::{
    Code, Diagnostic, Id, Identified, Node, NodeKind, Object, ObjectKind, Project, Working,
};

use super::{Entry, Path, State};
use crate::Route;

/// `routes` are the train routes. A warning names the first route that passes its element.
pub(super) fn report(
    project: &Project,
    routes: &[Route],
    entries: &[Entry],
    diagnostics: &mut Vec<Diagnostic>,
) {
    if !project.nodes.iter().any(is_hand_junction) && !project.objects.iter().any(is_hand_derailer)
    {
        return;
    }
    let settable = || routes.iter().zip(entries).filter(|(_, entry)| !entry.is_forbidden);
    let paths = settable().map(|(route, entry)| ("Route", route, &entry.path));
    let overlaps = settable()
        .filter_map(|(route, entry)| Some(("The overlap of route", route, &entry.overlap()?.path)));
    let mut warnings = BTreeMap::new();
    for (subject, route, path) in paths.chain(overlaps) {
        for (noun, id) in hand_worked_on(project, path) {
            warnings.entry(id).or_insert_with(|| {
                let message = format!(
                    "{subject} {} passes hand-worked {noun} {}, which the interlocking can at best \
                     detect, and cannot move or hold.",
                    route.id(),
                    project.label(id),
                );
                let hint = "Give it a key lock that the interlocking holds, or secure the position on site and waive this warning.";
                Diagnostic::warning(Code::HandWorked, message).keyed().at(id).hint(hint)
            });
        }
    }
    diagnostics.extend(warnings.into_values());
}

/// The noun and the id of each hand-worked element on a path.
fn hand_worked_on<'a>(
    project: &'a Project,
    path: &'a Path,
) -> impl Iterator<Item = (&'static str, &'a Id)> {
    let junctions = path.passages.iter().map(|(passage, _)| &project.nodes[passage.node]);
    let junctions = junctions.filter(|node| is_hand_junction(node));
    let derailers = path.holding(State::Passable).map(|lock| lock.setting.device);
    let derailers = derailers.filter(|device| device.is_hand_worked(project));
    (junctions.map(|node| (node.kind.noun(), node.id())))
        .chain(derailers.map(|device| (device.noun(), device.id(project))))
}

/// Fixed points are secured already, however they would be worked.
fn is_hand_junction(node: &Node) -> bool {
    let is_fixed = matches!(node.kind, NodeKind::Points(points) if points.fixed.is_some());
    node.kind.worked() == Some(Working::Hand) && !is_fixed
}

fn is_hand_derailer(object: &Object) -> bool {
    matches!(object.kind, ObjectKind::Derailer(derailer) if derailer.worked == Working::Hand)
}
