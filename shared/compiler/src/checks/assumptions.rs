//! Says what the compiler has to take for granted.

use foldhash::{HashMap, HashMapExt};
use pointwork_layout::{
    ASSUMED_SPEED, Code, Diagnostic, Direction, Id, Identified, Length, NodeKind, Project, Range,
    RangeKind, gaps,
};

pub fn report(project: &Project, diagnostics: &mut Vec<Diagnostic>) {
    let mut warn = |code, element: &Id, message: String, hint: &str| {
        diagnostics.push(Diagnostic::warning(code, message).at(element).hint(hint));
    };
    for node in &project.nodes {
        let (noun, label) = (node.kind.noun(), node.label());
        if node.sides_assumed {
            let message = format!(
                "Left and right at {noun} {label} are assumed, and route indexes depend on them."
            );
            warn(Code::SidesAssumed, &node.id, message, "Confirm or swap them.");
        }
        let turnout_speed = match node.kind {
            NodeKind::Points(points) => points
                .diverging
                .map_or(points.left_speed.or(points.right_speed), |leg| points.speed(leg)),
            NodeKind::SingleSlip(slip) | NodeKind::DoubleSlip(slip) => slip.curve_speed,
            _ => continue,
        };
        if turnout_speed.is_none() {
            let message = format!(
                "There is no turnout speed at {noun} {label}, so the line speed holds over it."
            );
            warn(
                Code::TurnoutSpeedMissing,
                &node.id,
                message,
                "Enter the speed of the diverging road.",
            );
        }
    }

    let mut ranges = HashMap::<&Id, Vec<&Range>>::with_capacity(project.tracks.len());
    project.ranges.iter().for_each(|range| ranges.entry(&range.track).or_default().push(range));
    for track in &project.tracks {
        let (id, own) = (&track.id, ranges.get(&track.id).map_or(&[][..], Vec::as_slice));
        let lacking = |holds: &dyn Fn(&RangeKind) -> bool| -> Length {
            let stated = own.iter().copied().filter(|range| holds(&range.kind));
            gaps(stated, Length::ZERO..track.length)
                .into_iter()
                .map(|gap| gap.end - gap.start)
                .sum()
        };
        if track.length_assumed {
            let message = format!(
                "The length of track {id}, {}, comes from a drawing or a default.",
                track.length
            );
            warn(Code::LengthAssumed, id, message, "Enter or confirm the real length.");
        }
        let level = lacking(&|kind| matches!(kind, RangeKind::Gradient(_)));
        if level > Length::ZERO {
            let message =
                format!("Track {id} has no gradient over {level}, and is taken as level there.");
            warn(
                Code::GradientAssumed,
                id,
                message,
                "A real downhill slope would lengthen the braking distance.",
            );
        }
        if project.settings.line_speed.is_none() {
            let [forward, backward] =
                Direction::BOTH.map(|way| lacking(&|kind| kind.is_line_speed(way)));
            if forward.max(backward) > Length::ZERO {
                let message = format!(
                    "Track {id} has no line speed over {}, and is given {ASSUMED_SPEED} there.",
                    forward.max(backward)
                );
                warn(
                    Code::SpeedAssumed,
                    id,
                    message,
                    "Enter its speed, or one line speed for the project.",
                );
            }
        }
    }
}
