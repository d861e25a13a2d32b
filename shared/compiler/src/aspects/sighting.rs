//! From how far a driver must be able to see each signal.

use pointwork_layout::{
    Code, Diagnostic, Identified, Length, Object, ObjectKind, Project, RangeKind, SignalKind,
    Speed, capitalised, gaps,
};

use crate::{Graph, speeds};

/// The distance that the rule book asks for, rounded up to a whole metre, and the speed that it is
/// for. `None` for an object that shows no aspect, or whose track does not exist.
pub fn required_sighting(
    project: &Project,
    graph: &Graph,
    object: &Object,
) -> Option<(Length, Speed)> {
    let ObjectKind::Signal(signal) = object.kind else { return None };
    let (rules, track) = (&project.settings.rules, project.tracks.position(&object.track)?);
    let speed = match signal.kind {
        SignalKind::Sign => return None,
        SignalKind::Shunting if signal.calls_on => rules.shunting.calling_on_speed,
        SignalKind::Shunting => rules.shunting.speed,
        SignalKind::Main | SignalKind::MarkerBoard | SignalKind::Distant => {
            // Where the speed changes at the signal, the higher one counts.
            let margin = Length::from_mm(1);
            let around = (object.offset - margin).max(Length::ZERO)
                ..(object.offset + margin).min(project.tracks[track].length);
            let ranges = graph.ranges(project, track).filter(|range| {
                range.kind.is_line_speed(signal.direction)
                    && (range.from..=range.to).contains(&object.offset)
            });
            let stated = ranges.clone().filter_map(|range| {
                if let RangeKind::Speed(limit) = range.kind { Some(limit.speed) } else { None }
            });
            let (line_speed, has_gap) =
                (speeds::line_speed(project), !gaps(ranges, around).is_empty());
            stated.chain(has_gap.then_some(line_speed)).max().unwrap_or(line_speed)
        }
    };
    let mm = rules.signals.sighting_distance(speed).mm().max(0).unsigned_abs();
    Some((Length::from_mm(mm.next_multiple_of(1000).cast_signed()), speed))
}

pub(super) fn check(project: &Project, graph: &Graph, diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.extend(project.objects.iter().filter_map(|object| {
        let ObjectKind::Signal(signal) = object.kind else { return None };
        let stated = signal.sighting?;
        let (required, speed) = required_sighting(project, graph, object)?;
        (stated < required).then(|| {
            let message = format!(
                "{} {} can be seen from {stated}, but the rule book asks for {required} at {speed}.",
                capitalised(object.kind.noun()),
                object.label()
            );
            Diagnostic::warning(Code::SightingShort, message)
                .fact("sighting_m", stated)
                .fact("required_m", required)
                .at(&object.id)
                .hint("Move the signal or lower the speed, or add a repeater and waive this.")
        })
    }));
}
