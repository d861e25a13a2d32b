//! Ids, and the joints between tracks and nodes.

use foldhash::{HashMap, HashMapExt};
use pointwork_layout::{
    Code, Diagnostic, End, Id, Identified, Length, NodeKind, Port, Project, Speed, capitalised,
};

use crate::control::Device;

pub fn check(project: &Project, diagnostics: &mut Vec<Diagnostic>) {
    if project.tracks.is_empty() {
        let error = Diagnostic::error(Code::EmptyLayout, "The project has no track.");
        diagnostics.push(error.hint("Draw some, or open a layout file."));
    }
    let elements = (project.nodes.iter().map(|node| (&node.id, node.kind.noun())))
        .chain(project.tracks.iter().map(|track| (&track.id, "track")))
        .chain(project.objects.iter().map(|object| (&object.id, object.kind.noun())))
        .chain(project.ranges.iter().map(|range| (&range.id, range.kind.noun())));
    unique_ids(elements, diagnostics);
    unique_ids(project.trains.iter().map(|train| (&train.id, "train")), diagnostics);
    ports(project, diagnostics);
    values(project, diagnostics);
    springs(project, diagnostics);
    restoring(project, diagnostics);
}

fn unique_ids<'p>(
    elements: impl Iterator<Item = (&'p Id, &'static str)>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut seen = HashMap::with_capacity(elements.size_hint().0);
    for (id, noun) in elements {
        if id.is_empty() {
            diagnostics.push(
                Diagnostic::error(Code::InvalidValue, format!("One {noun} has an empty id."))
                    .at(id),
            );
        } else if let Some(earlier) = seen.insert(id, noun) {
            let message = format!("The id {id} is used twice: for {earlier} and for {noun}.");
            diagnostics.push(
                Diagnostic::error(Code::DuplicateId, message)
                    .at(id)
                    .hint("Delete one, or give it another id."),
            );
        }
    }
}

fn ports(project: &Project, diagnostics: &mut Vec<Diagnostic>) {
    let mut users = HashMap::<(&Id, Port), &str>::with_capacity(2 * project.tracks.len());
    for track in &project.tracks {
        for end in End::BOTH {
            let (at, label) = (track.at(end), track.label());
            let arrives = || format!("Track {label} {} at", end.pick("starts", "ends"));
            let Some(node) = project.nodes.get(&at.node) else {
                let message = format!("{} node {}, which does not exist.", arrives(), at.node);
                diagnostics.push(Diagnostic::error(Code::DanglingReference, message).at(&track.id));
                continue;
            };
            let port = || format!("port {} of {} {}", at.port, node.kind.noun(), node.label());
            if !node.kind.ports().contains(&at.port) {
                let known =
                    Vec::from_iter(node.kind.ports().iter().map(Port::to_string)).join(", ");
                let message = format!("{} {}, which has only: {known}.", arrives(), port());
                diagnostics.push(Diagnostic::error(Code::NoSuchPort, message).at(&track.id));
            } else if let Some(other) = users.insert((&at.node, at.port), label) {
                let message = format!("Tracks {other} and {label} both use {}.", port());
                diagnostics.push(Diagnostic::error(Code::PortUsedTwice, message).at(&node.id));
            }
        }
    }
    for node in &project.nodes {
        for port in node.kind.ports().iter().filter(|&&port| !users.contains_key(&(&node.id, port)))
        {
            let message = format!(
                "{} {} has no track at port {port}.",
                capitalised(node.kind.noun()),
                node.label()
            );
            let error = Diagnostic::error(Code::UnconnectedPort, message).at(&node.id);
            diagnostics.push(error.hint("Draw the track, or delete the node."));
        }
    }
}

fn values(project: &Project, diagnostics: &mut Vec<Diagnostic>) {
    let invalid = |message| Diagnostic::error(Code::InvalidValue, message);
    for track in project.tracks.iter().filter(|track| track.length < Length::ZERO) {
        diagnostics.push(
            invalid(format!("Track {} has a length of {}.", track.label(), track.length))
                .at(&track.id),
        );
    }
    for node in &project.nodes {
        let speeds = match node.kind {
            NodeKind::Points(points) => [points.left_speed, points.right_speed],
            NodeKind::SingleSlip(slip) | NodeKind::DoubleSlip(slip) => {
                [slip.straight_speed, slip.curve_speed]
            }
            NodeKind::BufferStop
            | NodeKind::OpenEnd
            | NodeKind::Connection
            | NodeKind::Crossing => continue,
        };
        for speed in speeds.into_iter().flatten().filter(|&speed| speed <= Speed::ZERO) {
            diagnostics.push(
                invalid(format!(
                    "The speed over {} is {speed}; it must be above zero.",
                    node.label()
                ))
                .at(&node.id),
            );
        }
    }
    if let Some(speed) = project.settings.line_speed.filter(|&speed| speed <= Speed::ZERO) {
        diagnostics
            .push(invalid(format!("The project's line speed is {speed}; it must be above zero.")));
    }
}

fn springs(project: &Project, diagnostics: &mut Vec<Diagnostic>) {
    for node in &project.nodes {
        if let NodeKind::Points(points) = node.kind
            && let Some((sprung, fixed)) = points.sprung.zip(points.fixed)
            && sprung != fixed
        {
            let (label, sprung, fixed) = (node.label(), sprung.leg(), fixed.leg());
            let message =
                format!("Points {label} are sprung to the {sprung}, but fixed to the {fixed}.");
            let error = Diagnostic::error(Code::InvalidValue, message).at(&node.id);
            diagnostics.push(error.hint("Remove the spring, or correct one of the two sides."));
        }
    }
}

fn restoring(project: &Project, diagnostics: &mut Vec<Diagnostic>) {
    let points = (0..project.nodes.len()).map(Device::Points);
    for device in points.chain((0..project.objects.len()).map(Device::Derailer)) {
        if device.restores_to(project).is_some() && !device.is_worked(project) {
            let (id, noun) = (device.id(project), device.noun());
            let message = format!(
                "The interlocking does not work {noun} {}, so it cannot restore the normal position.",
                project.label(id)
            );
            let error = Diagnostic::error(Code::InvalidValue, message).at(id);
            diagnostics.push(error.hint("Remove the normal position, or change how it is worked."));
        }
    }
}
