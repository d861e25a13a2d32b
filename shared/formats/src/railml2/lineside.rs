//! Signals, detectors, balises, derailers and platforms.

use std::collections::{HashMap, HashSet};

use pointwork_layout::{Length, ObjectKind, Platform, RangeKind, SignalKind};

use super::{SourceTrack, facing, name, survey};
use crate::draft::Draft;
use crate::xml::{Element, ElementExt};

pub fn read<'x>(track: &SourceTrack<'x>, draft: &mut Draft<'x>) {
    let groups = track.element.all("ocsElements").flat_map(ElementExt::elements);
    for element in groups.flat_map(ElementExt::elements) {
        if element.descendants().any(|part| part.flag("disabled") == Some(true)) {
            draft
                .notes
                .assume(element, "An element that is marked as disabled was imported as if in use");
        }
        let kinds = match element.tag() {
            "signal" => {
                let kind = signal_kind(element, draft);
                draft.signals(element, kind, facing(element))
            }
            "trainDetector" | "trackCircuitBorder" => vec![ObjectKind::Detector],
            "derailer" => {
                vec![ObjectKind::derailer(facing(element).direction(), element.side("derailSide"))]
            }
            "balise" | "baliseGroup" => continue,
            _ => {
                draft.notes.skip(element);
                continue;
            }
        };
        add(track, element, element, kinds, draft);
    }
    balises(track, draft);

    for edge in track.element.path("trackElements/platformEdges/platformEdge") {
        let length = edge.loose_number("length").and_then(Length::from_metres);
        match track.loose_offset(edge).zip(length) {
            Some((from, length)) => {
                let kind = RangeKind::Platform(Platform::on(edge.side("side")));
                track.cover(
                    edge.attr("id").unwrap_or("platform"),
                    from..from + length,
                    kind,
                    draft,
                );
            }
            None => draft.notes.skip(edge),
        }
    }
}

/// Adds `element` at the place of `located`.
fn add<'x>(
    track: &SourceTrack<'x>,
    element: Element<'x>,
    located: Element<'x>,
    kinds: Vec<ObjectKind>,
    draft: &mut Draft<'x>,
) {
    if let Some(offset) = track.offset(located, draft) {
        let id = draft.add_objects(element, name(element), kinds, |kind| {
            track.locate(offset, kind.direction())
        });
        survey(&id, located, draft);
    }
}

fn signal_kind<'x>(signal: Element<'x>, draft: &mut Draft<'x>) -> SignalKind {
    let is_board = signal.child("etcs").is_some() && signal.flag("switchable") == Some(false);
    let has_main_function =
        matches!(signal.word("function").as_str(), "home" | "exit" | "blocking" | "intermediate");
    match signal.word("type").as_str() {
        "main" | "combined" if is_board => SignalKind::MarkerBoard,
        "main" | "combined" => SignalKind::Main,
        "distant" | "repeater" => SignalKind::Distant,
        "shunting" => SignalKind::Shunting,
        "" if has_main_function || signal.flag("virtual") == Some(true) => {
            draft.notes.assume(
                signal,
                "A signal with no type, but virtual or with a main function, ends routes",
            );
            SignalKind::Main
        }
        _ => {
            draft
                .notes
                .assume(signal, "A signal of no known type became a sign, which ends no route");
            SignalKind::Sign
        }
    }
}

/// Adds the balise groups. A group stands where its first balise does. A balise in no group is a
/// group of one.
fn balises<'x>(track: &SourceTrack<'x>, draft: &mut Draft<'x>) {
    let balises = track.element.path("ocsElements/balises/balise");
    let by_id: HashMap<_, _> = balises.iter().map(|&balise| (balise.attr("id"), balise)).collect();
    let kinds = |first, count: usize| {
        vec![ObjectKind::balise_group(facing(first).direction(), count.try_into().ok())]
    };
    let mut grouped = HashSet::new();
    for group in track.element.path("ocsElements/balises/baliseGroup") {
        let members =
            group.all("baliseRef").filter_map(|member| by_id.get(&member.attr("ref")).copied());
        let members: Vec<_> = members.collect();
        match members.first() {
            Some(&first) => add(track, group, first, kinds(first, members.len()), draft),
            None => draft.notes.skip(group),
        }
        grouped.extend(members.iter().map(Element::id));
    }
    for &balise in balises.iter().filter(|balise| !grouped.contains(&balise.id())) {
        add(track, balise, balise, kinds(balise, 1), draft);
    }
}
