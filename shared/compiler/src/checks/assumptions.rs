//! Says what the compiler has to take for granted.

use foldhash::{HashMap, HashMapExt};
use pointwork_layout::{
    ASSUMED_SPEED, Code, Diagnostic, Direction, Id, Identified, Length, Node, NodeKind, Project,
    Range, RangeKind, Track, gaps,
};

pub fn report(project: &Project, diagnostics: &mut Vec<Diagnostic>) {
    for node in &project.nodes {
        diagnostics.extend(at_node(node).map(|warning| warning.at(&node.id)));
    }
    let mut ranges = HashMap::<&Id, Vec<&Range>>::with_capacity(project.tracks.len());
    for range in &project.ranges {
        ranges.entry(&range.track).or_default().push(range);
    }
    for track in &project.tracks {
        let track_ranges = ranges.get(&track.id).map_or(&[][..], Vec::as_slice);
        diagnostics
            .extend(on_track(project, track, track_ranges).map(|warning| warning.at(&track.id)));
    }
}

fn at_node(node: &Node) -> impl Iterator<Item = Diagnostic> {
    let (noun, label) = (node.kind.noun(), node.label());
    let sides = node.sides_assumed.then(|| {
        let message = format!(
            "Left and right at {noun} {label} are assumed, and route indexes depend on them."
        );
        Diagnostic::warning(Code::SidesAssumed, message).keyed().hint("Confirm or swap them.")
    });
    let lacks_speed = match node.kind {
        NodeKind::Points(points) => {
            let either = points.left_speed.or(points.right_speed);
            points.diverging.map_or(either, |leg| points.speed(leg)).is_none()
        }
        NodeKind::SingleSlip(slip) | NodeKind::DoubleSlip(slip) => slip.curve_speed.is_none(),
        NodeKind::BufferStop | NodeKind::OpenEnd | NodeKind::Connection | NodeKind::Crossing => {
            false
        }
    };
    let speed = lacks_speed.then(|| {
        let message = format!(
            "There is no turnout speed at {noun} {label}, so the line speed holds over it."
        );
        Diagnostic::warning(Code::TurnoutSpeedMissing, message)
            .keyed()
            .hint("Enter the speed of the diverging road.")
    });
    sides.into_iter().chain(speed)
}

fn on_track(
    project: &Project,
    track: &Track,
    ranges: &[&Range],
) -> impl Iterator<Item = Diagnostic> {
    let id = &track.id;
    let lacking = |holds: &dyn Fn(&RangeKind) -> bool| -> Length {
        let stated = ranges.iter().copied().filter(|range| holds(&range.kind));
        gaps(stated, Length::ZERO..track.length).into_iter().map(|gap| gap.end - gap.start).sum()
    };
    let length = track.length_assumed.then(|| {
        let message = format!(
            "The length of track {id}, {}, comes from a drawing or a default.",
            track.length
        );
        Diagnostic::warning(Code::LengthAssumed, message)
            .fact("length_m", track.length)
            .hint("Enter or confirm the real length.")
    });
    let level = lacking(&|kind| kind.gradient().is_some());
    let gradient = (level > Length::ZERO).then(|| {
        let message =
            format!("Track {id} has no gradient over {level}, and is taken as level there.");
        Diagnostic::warning(Code::GradientAssumed, message)
            .fact("length_m", level)
            .hint("A real downhill slope would lengthen the braking distance.")
    });
    let [forward, backward] = Direction::BOTH.map(|way| lacking(&|kind| kind.is_line_speed(way)));
    let unlimited = forward.max(backward);
    let speed = (project.settings.line_speed.is_none() && unlimited > Length::ZERO).then(|| {
        let message = format!(
            "Track {id} has no line speed over {unlimited}, and is given {ASSUMED_SPEED} there."
        );
        Diagnostic::warning(Code::SpeedAssumed, message)
            .fact("length_m", unlimited)
            .hint("Enter its speed, or one line speed for the project.")
    });
    [length, gradient, speed].into_iter().flatten()
}
