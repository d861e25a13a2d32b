//! Signals, and what each can be relied on for.

use std::collections::{HashMap, HashSet};

use pointwork_layout::{Length, Object, ObjectKind, SignalKind};

use super::states::States;
use super::ways::{Ways, far_end};
use super::{SourceTrack, facing};
use crate::draft::{Draft, Notes};
use crate::xml::{Element, ElementExt};

/// The children that make a signal a board or an indicator, unless it has a type as well.
pub const BOARDS: [&str; 8] =
    ["speed", "etcs", "levelCrossing", "trainRadio", "catenary", "line", "milepost", "braking"];

#[derive(Clone, Copy)]
enum Reading {
    Plain(SignalKind),
    /// It ends routes, but may be unable to show stop. So it must not protect a flank.
    RouteEnd(SignalKind),
}

pub fn read<'x>(tracks: &[SourceTrack<'x>], states: States, draft: &mut Draft<'x>) {
    // These are keyed by their place among the draft's objects.
    let mut route_ends = HashMap::new();
    for track in tracks {
        for signal in track.element.path("ocsElements/signals/signal") {
            let reading = reading(signal, states, &mut draft.notes);
            let (Reading::Plain(kind) | Reading::RouteEnd(kind)) = reading;
            let mut kinds = draft.signals(signal, kind, facing(signal));
            let danger_point = danger_point(signal, kind, &mut draft.notes);
            for kind in &mut kinds {
                if let ObjectKind::Signal(signal) = kind {
                    signal.danger_point = danger_point;
                }
            }
            let first = draft.objects.len();
            track.add_objects(signal, signal, kinds, draft);
            if matches!(reading, Reading::RouteEnd(_)) {
                route_ends.extend((first..draft.objects.len()).map(|number| (number, signal)));
            }
        }
    }
    for number in facing_junctions(&route_ends, draft) {
        let assumption = "A main signal that is virtual, fixed or of no type would have protected \
                          a junction, and became a sign, which ends no route";
        draft.notes.assume(route_ends[&number], assumption);
        let object = &mut draft.objects[number];
        if let Some(direction) = object.kind.direction() {
            object.kind = ObjectKind::signal(SignalKind::Sign, direction);
        }
    }
}

fn reading(signal: Element<'_>, states: States, notes: &mut Notes) -> Reading {
    let sign = |notes: &mut Notes, assumption| {
        notes.assume(signal, assumption);
        Reading::Plain(SignalKind::Sign)
    };
    if !states.in_use(signal) {
        return sign(notes, "A signal that is not in use became a sign, which ends no route");
    }
    let is_virtual = differs(signal, "virtual", false, notes);
    let is_fixed = differs(signal, "switchable", true, notes);
    let etcs = signal.child("etcs");
    let is_marker = etcs.is_some_and(|etcs| {
        is_fixed || signal.attr("switchable").is_none() && etcs.flag("switchable") == Some(false)
    });
    match signal.word("type").as_str() {
        "main" | "combined" => match (is_marker, is_virtual) {
            (true, false) => Reading::Plain(SignalKind::MarkerBoard),
            (true, true) => Reading::RouteEnd(SignalKind::MarkerBoard),
            (false, _) if is_virtual || is_fixed => Reading::RouteEnd(SignalKind::Main),
            (false, _) => Reading::Plain(SignalKind::Main),
        },
        "distant" | "repeater" => Reading::Plain(SignalKind::Distant),
        "shunting" if is_virtual || is_fixed => {
            sign(notes, "A shunting signal that is virtual or fixed became a sign")
        }
        "shunting" => Reading::Plain(SignalKind::Shunting),
        "" => {
            let is_board = signal.elements().any(|part| BOARDS.contains(&part.tag()));
            // Distant signals bear the function of their main signal, so a function proves little.
            let has_main_function = matches!(
                signal.word("function").as_str(),
                "home" | "exit" | "blocking" | "intermediate"
            );
            let may_end_routes = has_main_function || is_virtual;
            if is_board && !(etcs.is_some() && may_end_routes) {
                Reading::Plain(SignalKind::Sign)
            } else if may_end_routes {
                let assumption =
                    "A signal with no type, but virtual or with a main function, ends routes";
                notes.assume(signal, assumption);
                Reading::RouteEnd(if is_marker {
                    SignalKind::MarkerBoard
                } else {
                    SignalKind::Main
                })
            } else {
                sign(notes, "A signal of no known type became a sign, which ends no route")
            }
        }
        _ => {
            let value = signal.attr("type").unwrap_or_default();
            notes.unknown_value(signal, ("type", value), "became a sign, which ends no route");
            Reading::Plain(SignalKind::Sign)
        }
    }
}

/// Whether a flag is stated, and is not the `usual` value of a signal that can show stop.
fn differs(signal: Element<'_>, name: &str, usual: bool, notes: &mut Notes) -> bool {
    let Some(value) = signal.attr(name) else { return false };
    if signal.flag(name).is_none() {
        notes.unknown_value(signal, (name, value), "was taken as unable to show stop");
    }
    signal.flag(name) != Some(usual)
}

fn danger_point(signal: Element<'_>, kind: SignalKind, notes: &mut Notes) -> Option<Length> {
    const NAME: &str = "distNearestDangerPoint";
    let distance = notes.length(signal, NAME)?;
    // Writers put 0 where they know no value.
    let is_usable = distance > Length::ZERO && kind.bounds_routes();
    if !is_usable {
        notes.skip_attribute(signal, NAME);
    }
    is_usable.then_some(distance)
}

/// Those of `route_ends` that a search for flank protection would find: a train that passes one
/// comes to a junction before it meets a signal that can stop it.
fn facing_junctions(route_ends: &HashMap<usize, Element<'_>>, draft: &Draft<'_>) -> Vec<usize> {
    if route_ends.is_empty() {
        return Vec::new();
    }
    let mut stops = HashMap::<_, Vec<Length>>::new();
    for (number, object) in draft.objects.iter().enumerate() {
        if let Some(direction) = object.governed_direction()
            && !route_ends.contains_key(&number)
        {
            stops.entry((&object.track, direction)).or_default().push(object.offset);
        }
    }
    let junctions = draft.nodes.iter().filter(|node| node.kind.is_junction());
    let junctions: HashSet<_> = junctions.map(|node| &node.id).collect();
    let tracks: HashMap<_, _> = draft.tracks.iter().map(|track| (&track.id, track)).collect();
    let ways = Ways::new(draft);

    let faces_junction = |signal: &Object| {
        let Some(first) = tracks.get(&signal.track).copied().zip(signal.kind.direction()) else {
            return false;
        };
        let is_ahead =
            |&offset: &Length| first.1.pick(offset > signal.offset, offset < signal.offset);
        let has_stop = |track, direction| {
            let offsets = stops.get(&(track, direction));
            offsets.is_some_and(|offsets| *track != signal.track || offsets.iter().any(is_ahead))
        };
        ways.along(first)
            .take_while(|&(track, direction)| !has_stop(&track.id, direction))
            .any(|way| junctions.contains(&far_end(way).node))
    };
    let mut found = Vec::from_iter(route_ends.keys().copied());
    found.retain(|&number| faces_junction(&draft.objects[number]));
    found.sort_unstable();
    found
}
