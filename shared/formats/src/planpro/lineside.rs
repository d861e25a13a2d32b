//! Signals, detectors, balise groups, derailers and speeds.

use std::collections::HashMap;

use pointwork_layout::{End, Length, Object, ObjectKind, RangeKind, SignalKind, SpeedLimit};

use super::net::{Net, Spot};
use super::state::{Item, State};
use crate::draft::{Draft, Facing, Notes, Source};
use crate::xml::ElementExt;

pub fn add<'x>(state: &State<'x>, net: &Net<'x>, draft: &mut Draft<'x>) {
    let boards = boards(state);
    for signal in state.all("Signal") {
        let kind = signal_kind(signal, boards.get(&signal.guid_key()).copied(), &mut draft.notes);
        add_signal(signal, kind, net, draft);
    }
    for detector in state.all("FMA_Komponente") {
        add_object(detector, detector.name(), |_| ObjectKind::Detector, net, draft);
    }
    for group in state.all("Datenpunkt") {
        let [count, number] =
            [("Anzahl_Balisen", 1..=8), ("NID_BG", 0..=16383)].map(|(name, allowed)| {
                let whole = |stated: f64| {
                    Some(stated as u16)
                        .filter(|whole| f64::from(*whole) == stated && allowed.contains(whole))
                };
                group.number(name, whole, &mut draft.notes)
            });
        let kind = |spot: Spot| {
            let direction = group.facing("Ausrichtung").direction().or(spot.facing.direction());
            let mut kind = ObjectKind::balise_group(direction, count.map(|count| count as u8));
            if let ObjectKind::BaliseGroup(balise_group) = &mut kind {
                balise_group.number = number;
            }
            kind
        };
        add_object(group, group.name(), kind, net, draft);
    }
    for shoe in state
        .all("W_Kr_Gsp_Komponente")
        .filter(|component| component.find("Entgleisungsschuh").is_some())
    {
        let name =
            state.follow(shoe, "ID_W_Kr_Gsp_Element", "W_Kr_Gsp_Element").and_then(Item::name);
        add_object(shoe, name, |_| ObjectKind::derailer(None, None), net, draft);
    }
    for profile in state.all("Geschwindigkeitsprofil") {
        add_speeds(profile, net, draft);
    }
}

/// The signals that are boards at which moves end: Ne 14 and Ra 11.
fn boards(state: &State<'_>) -> HashMap<String, SignalKind> {
    let mut boards = HashMap::new();
    for aspect in state.all("Signal_Signalbegriff") {
        let name = aspect
            .find("Signalbegriff_ID")
            .and_then(|element| element.attr("type")?.rsplit(':').next());
        let Some(frame) = state.follow(aspect, "ID_Signal_Rahmen", "Signal_Rahmen") else {
            continue;
        };
        match name {
            Some("Ne_14") => _ = boards.insert(frame.word("ID_Signal"), SignalKind::MarkerBoard),
            Some(name) if name.starts_with("Ra_11") => {
                boards.entry(frame.word("ID_Signal")).or_insert(SignalKind::Shunting);
            }
            _ => {}
        }
    }
    boards
}

fn signal_kind(signal: Item<'_>, board: Option<SignalKind>, notes: &mut Notes) -> SignalKind {
    let lit = match &*signal.word("Signal_Art") {
        "hauptsignal"
        | "hauptsperrsignal"
        | "mehrabschnittssignal"
        | "mehrabschnittssperrsignal"
        | "zugdeckungssignal" => {
            return SignalKind::Main;
        }
        "vorsignal" | "vorsignalwiederholer" => Some(SignalKind::Distant),
        "sperrsignal" => Some(SignalKind::Shunting),
        "" | "andere" => None,
        other => {
            notes.fault(signal, &format!("has the unknown Signal_Art {other:?}"));
            None
        }
    };
    if let Some(kind) = board.or(lit) {
        return kind;
    }
    let functions = signal
        .0
        .descendants()
        .filter(|element| matches!(element.tag(), "Signal_Funktion" | "Fiktives_Signal_Funktion"));
    let functions = Vec::from_iter(functions.map(|element| Item(element).word(element.tag())));
    let serves = |starts: &[&str]| {
        functions.iter().any(|function| starts.iter().any(|start| function.starts_with(start)))
    };
    if serves(&["zug_start", "zug_ziel", "einfahr_", "ausfahr_", "block_signal", "zwischen_signal"])
    {
        notes.assume(
            signal,
            "A signal of no kind at which train routes start or end became a main signal",
        );
        SignalKind::Main
    } else if serves(&["rangier_"]) {
        SignalKind::Shunting
    } else {
        SignalKind::Sign
    }
}

fn add_signal<'x>(signal: Item<'x>, kind: SignalKind, net: &Net<'x>, draft: &mut Draft<'x>) {
    if kind == SignalKind::Sign && signal.find("Punkt_Objekt_TOP_Kante").is_none() {
        return draft.notes.skip(signal);
    }
    let mut spots = net.spots(signal, &mut draft.notes);
    // A signal exactly at a node is listed on all the node's edges, and stands in rear of it.
    let is_at = |spot: &Spot, forward: End| {
        let end = spot.facing.direction().map(|direction| direction.pick(forward, forward.other()));
        end.is_some_and(|end| net.distance(*spot, end) == Length::ZERO)
    };
    if spots.iter().any(|spot| is_at(spot, End::End)) {
        spots.retain(|spot| is_at(spot, End::End) || !is_at(spot, End::Start));
    }
    if kind == SignalKind::Sign {
        spots.truncate(1);
    } else if spots.len() > 1 {
        draft.notes.assume(signal, "A signal on several edges became one on each");
    }
    let mut first = None;
    for spot in spots {
        for kind in draft.signals(signal, kind, spot.facing) {
            let id = match &first {
                None => first.insert(draft.id_of(signal)).clone(),
                Some(first) => draft.derived_id(first),
            };
            let (track, offset) = net.locate(spot, kind.direction());
            draft.objects.push_mut(Object::new(id, track, offset, kind)).name =
                signal.name().unwrap_or_default().into();
        }
    }
}

fn add_object<'x>(
    item: Item<'x>,
    name: Option<&str>,
    kind: impl Fn(Spot) -> ObjectKind,
    net: &Net<'x>,
    draft: &mut Draft<'x>,
) {
    let spots = net.spots(item, &mut draft.notes);
    if spots.len() > 1 {
        draft.notes.assume(
            item,
            "A detector, balise group or derailer on several edges was put on the first",
        );
    }
    if let Some(&spot) = spots.first() {
        draft.add_objects(item, name, vec![kind(spot)], |object_kind| {
            net.locate(spot, object_kind.direction())
        });
    }
}

fn add_speeds<'x>(profile: Item<'x>, net: &Net<'x>, draft: &mut Draft<'x>) {
    if profile.value("Geschwindigkeit").is_none() {
        draft.notes.fault(profile, "has no Geschwindigkeit, and was left out");
    }
    let Some(speed) = profile.speed("Geschwindigkeit", &mut draft.notes) else { return };
    if profile.0.child("Bereich_Objekt_Teilbereich").is_none() {
        draft.notes.fault(profile, "is on no edge, and was left out");
    }
    for stretch in net.stretches(profile, &mut draft.notes) {
        let direction = match stretch.facing {
            Facing::Unknown => profile.facing("Wirkrichtung").direction(),
            stated => stated.direction(),
        };
        let kind = RangeKind::Speed(SpeedLimit::new(speed, direction));
        for (track, piece) in &net.edges[stretch.edge].pieces {
            let span = stretch.span.start.max(piece.start) - piece.start
                ..stretch.span.end.min(piece.end) - piece.start;
            draft.add_range(profile.source_id().unwrap_or("speed"), track, span, kind);
        }
    }
}
