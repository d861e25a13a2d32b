//! Signals, and what each can be relied on for.

use pointwork_layout::{Length, ObjectKind, SignalKind};

use super::states::States;
use super::{SourceTrack, facing};
use crate::draft::{Draft, Notes, Role};
use crate::xml::{Element, ElementExt};

/// The children that make a signal a board or an indicator, unless it has a type as well.
pub const BOARDS: [&str; 8] =
    ["speed", "etcs", "levelCrossing", "trainRadio", "catenary", "line", "milepost", "braking"];

pub fn read<'x>(tracks: &[SourceTrack<'x>], states: States, draft: &mut Draft<'x>) {
    for track in tracks {
        for signal in track.element.path("ocsElements/signals/signal") {
            let role = role(signal, states, &mut draft.notes);
            role.explain(signal, &mut draft.notes);
            let mut kinds = draft.signals(signal, role, facing(signal));
            let danger_point = danger_point(signal, role.kind, &mut draft.notes);
            for kind in &mut kinds {
                if let ObjectKind::Signal(signal) = kind {
                    signal.danger_point = danger_point;
                }
            }
            track.add_objects(signal, signal, kinds, draft);
        }
    }
}

fn role(signal: Element<'_>, states: States, notes: &mut Notes) -> Role {
    let sign = |notes: &mut Notes, assumption| {
        notes.assume(signal, assumption);
        Role::plain(SignalKind::Sign)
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
            (true, false) => Role::plain(SignalKind::MarkerBoard),
            (true, true) => Role::route_end(SignalKind::MarkerBoard),
            (false, _) if is_virtual || is_fixed => Role::route_end(SignalKind::Main),
            (false, _) => Role::plain(SignalKind::Main),
        },
        "distant" => Role::plain(SignalKind::Distant),
        "repeater" => Role::repeater(),
        "shunting" if is_virtual || is_fixed => Role::route_end(SignalKind::Shunting),
        "shunting" => Role::plain(SignalKind::Shunting),
        "" => {
            let is_board = signal.elements().any(|part| BOARDS.contains(&part.tag()));
            // Distant signals bear the function of their main signal, so a function proves little.
            let has_main_function = matches!(
                signal.word("function").as_str(),
                "home" | "exit" | "blocking" | "intermediate"
            );
            let may_end_routes = has_main_function || is_virtual;
            if is_board && !(etcs.is_some() && may_end_routes) {
                Role::plain(SignalKind::Sign)
            } else if may_end_routes {
                let assumption =
                    "A signal with no type, but virtual or with a main function, ends routes";
                notes.assume(signal, assumption);
                Role::route_end(if is_marker { SignalKind::MarkerBoard } else { SignalKind::Main })
            } else {
                sign(notes, "A signal of no known type became a sign, which ends no route")
            }
        }
        _ => {
            let value = signal.attr("type").unwrap_or_default();
            notes.unknown_value(signal, ("type", value), "became a sign, which ends no route");
            Role::plain(SignalKind::Sign)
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
