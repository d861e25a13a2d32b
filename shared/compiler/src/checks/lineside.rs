//! Objects and ranges against their tracks, and against each other.

use pointwork_layout::{
    Code, Diagnostic, Direction, Id, Identified, Length, Object, ObjectKind, Project, Range,
    RangeKind, ReleaseSpeed, Signal, Speed, capitalised,
};

pub fn check(project: &Project, diagnostics: &mut Vec<Diagnostic>) {
    for object in &project.objects {
        let subject = || format!("{} {}", capitalised(object.kind.noun()), object.label());
        let misplaced = placement(project, subject, &object.track, &[object.offset]);
        let errors = misplaced.into_iter().chain(object_fault(object));
        diagnostics.extend(errors.map(|error| error.at(&object.id)));
    }
    for range in &project.ranges {
        diagnostics.extend(range_fault(project, range).map(|error| error.at(&range.id)));
    }
    contradictions(project, diagnostics);
    coinciding_signals(project, diagnostics);
}

fn object_fault(object: &Object) -> Option<Diagnostic> {
    let is_negative = |signal: Signal| {
        matches!(signal.release_speed, Some(ReleaseSpeed::Given(speed)) if speed < Speed::ZERO)
            || signal.danger_point.is_some_and(|distance| distance < Length::ZERO)
    };
    let message = match object.kind {
        ObjectKind::Signal(signal) if is_negative(signal) => {
            format!("Signal {} has a negative danger point or release speed.", object.label())
        }
        ObjectKind::Signal(signal) if signal.sighting.is_some_and(|seen| seen < Length::ZERO) => {
            format!("Signal {} has a negative sighting distance.", object.label())
        }
        ObjectKind::Signal(signal)
            if signal.passed_by.is_some() && !signal.kind.bounds_routes() =>
        {
            let label = object.label();
            format!("Signal {label} has a marker light, but is no main signal or marker board.")
        }
        ObjectKind::BaliseGroup(group) if !matches!(group.balises, None | Some(1..=8)) => {
            format!("Balise group {} must have from 1 to 8 balises.", object.label())
        }
        kind if kind != ObjectKind::Detector && object.sections != Default::default() => {
            let (noun, label) = (capitalised(kind.noun()), object.label());
            format!("{noun} {label} names a section, which only a detector can do.")
        }
        ObjectKind::Signal(_)
        | ObjectKind::Detector
        | ObjectKind::BaliseGroup(_)
        | ObjectKind::Derailer(_)
        | ObjectKind::ReferencePoint(_) => return None,
    };
    Some(Diagnostic::error(Code::InvalidValue, message))
}

fn range_fault(project: &Project, range: &Range) -> Option<Diagnostic> {
    let subject = || format!("{} {}", capitalised(range.kind.noun()), range.label());
    let problem = match range.kind {
        _ if range.from >= range.to => {
            format!("runs from {} to {}, so it covers nothing", range.from, range.to)
        }
        RangeKind::Speed(limit) | RangeKind::SpeedRestriction(limit)
            if limit.speed <= Speed::ZERO =>
        {
            format!("is {}; it must be above zero", limit.speed)
        }
        RangeKind::Gradient(_)
        | RangeKind::Speed(_)
        | RangeKind::SpeedRestriction(_)
        | RangeKind::ReducedAdhesion
        | RangeKind::BrakeInhibition(_)
        | RangeKind::Platform(_)
        | RangeKind::Kilometrage(_) => {
            return placement(project, subject, &range.track, &[range.from, range.to]);
        }
    };
    Some(Diagnostic::error(Code::InvalidValue, format!("{} {problem}.", subject())))
}

fn placement(
    project: &Project,
    subject: impl Fn() -> String,
    track: &Id,
    offsets: &[Length],
) -> Option<Diagnostic> {
    let Some(track) = project.tracks.get(track) else {
        let message = format!("{} is on track {track}, which does not exist.", subject());
        return Some(Diagnostic::error(Code::DanglingReference, message));
    };
    let offset = offsets.iter().find(|&&offset| !track.holds(offset))?;
    let message = format!(
        "{} is at {offset}, but track {} runs from 0 to {}.",
        subject(),
        track.label(),
        track.length
    );
    Some(
        Diagnostic::error(Code::BeyondTrack, message)
            .hint("Move it, or correct the track's length."),
    )
}

fn contradictions(project: &Project, diagnostics: &mut Vec<Diagnostic>) {
    let mut ranges: Vec<&Range> = project.ranges.iter().collect();
    ranges.sort_by_key(|range| (&range.track, range.from));
    for (at, range) in ranges.iter().enumerate() {
        let mut overlapping = ranges[at + 1..]
            .iter()
            .take_while(|later| later.track == range.track && later.from < range.to);
        // One error for each range is enough to find them all, and keeps the list linear.
        let Some((other, says)) =
            overlapping.find_map(|later| Some((later, disagreement(range, later)?)))
        else {
            continue;
        };
        let message = format!(
            "On track {} from {} to {}, {} and {} disagree: {says}.",
            project.label(&range.track),
            other.from,
            other.to.min(range.to),
            range.label(),
            other.label(),
        );
        let hint =
            "Shorten one of them. A limit that lies over the line speed is a speed restriction.";
        diagnostics
            .push(Diagnostic::error(Code::ContradictingRanges, message).at(&other.id).hint(hint));
    }
}

fn disagreement(earlier: &Range, later: &Range) -> Option<String> {
    match (earlier.kind.advanced(later.from - earlier.from), later.kind) {
        (RangeKind::Gradient(a), RangeKind::Gradient(b)) if a != b => {
            Some(format!("{a} against {b}"))
        }
        (RangeKind::Speed(a), RangeKind::Speed(b)) if a.speed != b.speed => {
            let shared = Direction::BOTH
                .into_iter()
                .any(|direction| a.applies(direction) && b.applies(direction));
            shared.then(|| format!("{} against {}", a.speed, b.speed))
        }
        (RangeKind::Kilometrage(a), RangeKind::Kilometrage(b)) if a != b => {
            Some("the kilometrage differs".into())
        }
        (
            RangeKind::Gradient(_)
            | RangeKind::Speed(_)
            | RangeKind::SpeedRestriction(_)
            | RangeKind::ReducedAdhesion
            | RangeKind::BrakeInhibition(_)
            | RangeKind::Platform(_)
            | RangeKind::Kilometrage(_),
            _,
        ) => None,
    }
}

fn coinciding_signals(project: &Project, diagnostics: &mut Vec<Diagnostic>) {
    let signals = project.objects.iter().filter_map(|signal| {
        Some(((&signal.track, signal.offset, signal.route_direction()?), signal))
    });
    let mut signals: Vec<_> = signals.collect();
    signals.sort_by_key(|&(place, _)| place);
    for pair in signals.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
        let (a, b) = (pair[0].1, pair[1].1);
        let message = format!(
            "Signals {} and {} stand at one place and face one way, so their ids decide which comes first.",
            a.label(),
            b.label()
        );
        diagnostics.push(
            Diagnostic::warning(Code::SignalsCoincide, message)
                .at(&b.id)
                .involving([&a.id])
                .hint("Delete or move one."),
        );
    }
}
