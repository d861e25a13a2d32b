//! Gradients and kilometrage. The source states changes, each good until the next.

use pointwork_layout::{Direction, Gradient, Kilometrage, Length, RangeKind};

use super::states::States;
use super::{SourceTrack, facing};
use crate::draft::Draft;
use crate::xml::{Element, ElementExt};

pub fn read<'x>(track: &SourceTrack<'x>, states: States, draft: &mut Draft<'x>) {
    gradients(track, states, draft);
    kilometrage(track, draft);
}

/// A change's offset. A change beyond the track is a fault, since what it says is then lost or
/// moved.
pub fn change_offset<'x>(
    track: &SourceTrack<'x>,
    change: Element<'x>,
    draft: &mut Draft<'x>,
) -> Option<Length> {
    let offset = track.offset(change, draft)?;
    let within = offset.clamp(Length::ZERO, track.length);
    if (within - offset).abs() >= Length::from_whole_metres(1) {
        draft.notes.fault(change, "lies beyond its track, and was put at the nearer end");
    }
    // Writers take positions from kilometrage, which leaves the first change millimetres short.
    Some(if within < Length::from_mm(100) { Length::ZERO } else { within })
}

fn gradients<'x>(track: &SourceTrack<'x>, states: States, draft: &mut Draft<'x>) {
    // A slope rises with pos. Writers that add changes for trains running down disagree on their
    // sign.
    let all = track.element.path("trackElements/gradientChanges/gradientChange").into_iter();
    let all = all.filter(|&change| states.admit(change, &mut draft.notes));
    let (down, up): (Vec<_>, Vec<_>) =
        all.partition(|&change| facing(change).direction() == Some(Direction::Backward));
    if let Some(&first) = down.first().filter(|_| up.is_empty()) {
        let problem =
            "has dir=\"down\" like all on its track, so its sign is not known; all were left out";
        return draft.notes.fault(first, problem);
    }
    for change in down {
        let assumption =
            "A gradient change with dir=\"down\" was left out in favour of the others on its track";
        draft.notes.assume(change, assumption);
    }
    let mut changes = Vec::new();
    for change in up {
        let slope = draft.notes.required(change, "slope", Gradient::new);
        changes.extend(change_offset(track, change, draft).map(|offset| (offset, slope, change)));
    }
    changes.sort_by_key(|&(offset, ..)| offset);
    for pair in changes.windows(2).filter(|pair| {
        pair[0].1 != pair[1].1 && pair[0].2.loose_number("pos") == pair[1].2.loose_number("pos")
    }) {
        draft
            .notes
            .fault(pair[1].2, "states another slope for the same place as an earlier change");
    }
    let ends = changes.iter().skip(1).map(|change| change.0).chain([track.length]);
    for (&(from, slope, change), to) in changes.iter().zip(ends) {
        if let Some(slope) = slope {
            track.cover(
                change.attr("id").unwrap_or("gradient"),
                from..to,
                RangeKind::Gradient(slope),
                draft,
            );
        }
    }
}

fn kilometrage<'x>(track: &SourceTrack<'x>, draft: &mut Draft<'x>) {
    let known = track.element.descendants().filter(Element::is_element).filter_map(|element| {
        Some((Length::from_metres(element.loose_number("absPos")?)?, track.loose_offset(element)?))
    });
    let mut known: Vec<_> = known.collect();
    known.sort_by_key(|&(_, offset)| offset);
    if known.is_empty() {
        return;
    }
    // The mileage begins anew at each of these.
    let jumps = track.element.path("trackTopology/mileageChanges/mileageChange").into_iter();
    let jumps = jumps.filter_map(|jump| Some((track.loose_offset(jump)?, jump)));
    let mut starts = Vec::from_iter([(Length::ZERO, track.ends[0])].into_iter().chain(jumps));
    starts.sort_by_key(|&(offset, _)| offset);

    let mut rising = Direction::Forward;
    for (number, &(from, start)) in starts.iter().enumerate() {
        let next = starts.get(number + 1).map(|next| next.0);
        let beyond = &known[known.partition_point(|&(_, at)| at < from)..];
        let within = &beyond[..beyond.partition_point(|&(_, at)| next.is_none_or(|to| at < to))];
        let measured = match (within.first(), within.last()) {
            (Some(first), Some(last)) if first.0 < last.0 => Some(Direction::Forward),
            (Some(first), Some(last)) if first.0 > last.0 => Some(Direction::Backward),
            _ => None,
        };
        rising = stated_rising(start).or(measured).unwrap_or(rising);
        let Some(&(value, at)) = within.first() else { continue };
        let kind = RangeKind::Kilometrage(Kilometrage::new(value, rising)).advanced(from - at);
        track.cover(&format!("{}.km", track.id), from..next.unwrap_or(track.length), kind, draft);
    }
}

/// The direction in which the mileage rises from a `<trackBegin>` or `<mileageChange>` on.
fn stated_rising(start: Element<'_>) -> Option<Direction> {
    match start.word("absDir").as_str() {
        "raising" => Some(Direction::Forward),
        "falling" => Some(Direction::Backward),
        // In a mileage change, `dir` is the older name of `absDir`.
        _ => facing(start).direction().filter(|_| start.tag() == "mileageChange"),
    }
}
