//! Objects and ranges against their tracks, and against each other.

use pointwork_layout::{
    Code, Diagnostic, Direction, Id, Identified, Length, ObjectKind, Project, Range, RangeKind,
    ReleaseSpeed, Speed,
};

use super::capitalised;

pub fn check(project: &Project, diagnostics: &mut Vec<Diagnostic>) {
    for object in &project.objects {
        let subject = || format!("{} {}", capitalised(object.kind.noun()), object.label());
        diagnostics.extend(
            placement(project, subject, &object.track, &[object.offset])
                .map(|error| error.at(&object.id)),
        );
    }
    for object in &project.objects {
        let ObjectKind::Signal(signal) = object.kind else { continue };
        let has_negative_speed =
            matches!(signal.release_speed, Some(ReleaseSpeed::Given(speed)) if speed < Speed::ZERO);
        if has_negative_speed || signal.danger_point.is_some_and(|distance| distance < Length::ZERO)
        {
            let message =
                format!("Signal {} has a negative danger point or release speed.", object.label());
            diagnostics.push(Diagnostic::error(Code::InvalidValue, message).at(&object.id));
        }
    }
    for object in &project.objects {
        if matches!(object.kind, ObjectKind::BaliseGroup(own) if own.balises.is_some_and(|count| !(1..=8).contains(&count)))
        {
            let message = format!("Balise group {} must have from 1 to 8 balises.", object.label());
            diagnostics.push(Diagnostic::error(Code::InvalidValue, message).at(&object.id));
        }
    }
    for range in &project.ranges {
        let subject = || format!("{} {}", capitalised(range.kind.noun()), range.label());
        let invalid =
            |problem| Diagnostic::error(Code::InvalidValue, format!("{} {problem}.", subject()));
        let error = match range.kind {
            _ if range.from >= range.to => Some(invalid(format!(
                "runs from {} to {}, so it covers nothing",
                range.from, range.to
            ))),
            RangeKind::Speed(limit) | RangeKind::SpeedRestriction(limit)
                if limit.speed <= Speed::ZERO =>
            {
                Some(invalid(format!("is {}; it must be above zero", limit.speed)))
            }
            _ => placement(project, subject, &range.track, &[range.from, range.to]),
        };
        diagnostics.extend(error.map(|error| error.at(&range.id)));
    }
    contradictions(project, diagnostics);
    coinciding_signals(project, diagnostics);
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
        let overlapping = ranges[at + 1..]
            .iter()
            .take_while(|later| later.track == range.track && later.from < range.to);
        // One error for each range is enough to find them all, and keeps the list linear.
        let Some((other, says)) =
            overlapping.into_iter().find_map(|later| Some((later, disagreement(range, later)?)))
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
            let shared = Direction::BOTH.into_iter().any(|own| a.applies(own) && b.applies(own));
            shared.then(|| format!("{} against {}", a.speed, b.speed))
        }
        (RangeKind::Kilometrage(a), RangeKind::Kilometrage(b)) if a != b => {
            Some("the kilometrage differs".into())
        }
        _ => None,
    }
}

fn coinciding_signals(project: &Project, diagnostics: &mut Vec<Diagnostic>) {
    let signals = project
        .objects
        .iter()
        .filter_map(|own| Some(((&own.track, own.offset, own.route_direction()?), own)));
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
                .hint("Delete or move one."),
        );
    }
}
