//! What each signal can show, and the kind of signal that this makes it.

use std::collections::HashMap;

use pointwork_layout::SignalKind;

use super::state::{Item, State};
use crate::draft::Notes;
use crate::xml::ElementExt;

/// The beginnings of the names of the aspects that let a train pass a main signal.
const PROCEED: [&str; 6] = ["Hp_1", "Hp_2", "Ks_", "Hl_", "Sv_", "Sk_"];

/// The values of `Signal_Funktion` that make no main signal. The others do.
const MINOR_FUNCTIONS: [&str; 6] = [
    "",
    "alleinstehendes_zusatzsignal",
    "andere",
    "bue_ueberwachungssignal",
    "vorsignal_vorsignalwiederholer",
    "zug_ziel_signal",
];

/// A `Signal_Signalbegriff`.
#[derive(Clone, Copy)]
pub struct Aspect<'x> {
    /// Its name in the signal book, as the schema spells it, such as `Hp_0`.
    pub name: &'x str,
    /// The figure or letter that it shows.
    pub symbol: Option<&'x str>,
}

/// The aspects that are in use, by the key of their signal.
pub fn by_signal<'x>(state: &State<'x>) -> HashMap<String, Vec<Aspect<'x>>> {
    let mut by_signal = HashMap::<_, Vec<_>>::new();
    for item in state.all("Signal_Signalbegriff").filter(|item| item.is_in_use()) {
        let frame = state.follow(item, "ID_Signal_Rahmen", "Signal_Rahmen");
        let Some(frame) = frame.filter(|frame| frame.is_in_use()) else { continue };
        let Some(kind) = item.find("Signalbegriff_ID") else { continue };
        let Some(name) = kind.attr("type").and_then(|name| name.rsplit(':').next()) else {
            continue;
        };
        let symbol = kind.child("Symbol").and_then(|symbol| symbol.text()).map(str::trim);
        by_signal.entry(frame.word("ID_Signal")).or_default().push(Aspect { name, symbol });
    }
    by_signal
}

/// Only a signal that stands beside the track, is in use and can stop a move is more than a sign.
pub fn signal_kind(signal: Item<'_>, aspects: &[Aspect<'_>], notes: &mut Notes) -> SignalKind {
    if signal.has("Signal_Fiktiv") || signal.has("Fiktives_Signal_Funktion") {
        let assumption = "A fictitious signal became a sign, so it protects no flank, \
                          and routes run on to the next signal or track end";
        notes.assume(signal, assumption);
        return SignalKind::Sign;
    }
    let kind = stated_kind(signal, aspects, notes);
    if kind != SignalKind::Sign && !signal.is_in_use() {
        notes.assume(signal, "A signal that is not in use became a sign");
        return SignalKind::Sign;
    }
    let is_train_target = signal.word("Signal_Funktion") == "zug_ziel_signal"
        || signal.word("Funktion_Ohne_Signal") == "zs";
    if is_train_target && !kind.bounds_routes() {
        notes.assume(signal, "Train routes run on past a target that is no main signal");
    }
    kind
}

fn stated_kind(signal: Item<'_>, aspects: &[Aspect<'_>], notes: &mut Notes) -> SignalKind {
    let is_marked = aspects.iter().any(|aspect| aspect.name == "Ne_14");
    match &*signal.word("Signal_Art") {
        "hauptsignal"
        | "hauptsperrsignal"
        | "hauptsperrsignal ne 14 ls"
        | "mehrabschnittssignal"
        | "mehrabschnittssperrsignal"
        | "zugdeckungssignal" => SignalKind::Main,
        "sperrsignal" | "vorsignal" | "vorsignalwiederholer" | "andere" | "" if is_marked => {
            SignalKind::MarkerBoard
        }
        "sperrsignal" => SignalKind::Shunting,
        "vorsignal" | "vorsignalwiederholer" => SignalKind::Distant,
        "andere" | "" => shown_kind(signal, aspects, notes),
        other => {
            notes.fault(signal, &format!("has the unknown Signal_Art {other:?}"));
            SignalKind::Sign
        }
    }
}

/// The kind of a signal that states none, such as a semaphore or a board.
fn shown_kind(signal: Item<'_>, aspects: &[Aspect<'_>], notes: &mut Notes) -> SignalKind {
    let shows = |names: &[&str]| {
        aspects.iter().any(|aspect| names.iter().any(|name| aspect.name.starts_with(name)))
    };
    let serves_as_main = !MINOR_FUNCTIONS.contains(&&*signal.word("Signal_Funktion"));
    if shows(&["Hp_0"]) {
        if serves_as_main || shows(&PROCEED) { SignalKind::Main } else { SignalKind::Shunting }
    } else if shows(&["Sh_0", "Ra_11"]) && shows(&["Sh_1"]) {
        SignalKind::Shunting
    } else if shows(&["Vr_0", "Ks_2", "Hl_10"]) && !serves_as_main {
        SignalKind::Distant
    } else {
        if serves_as_main || shows(&["Ra_11"]) {
            let assumption = "A board, or a signal that is not known to show stop, became a sign, \
                              and no route ends at it";
            notes.assume(signal, assumption);
        }
        SignalKind::Sign
    }
}
