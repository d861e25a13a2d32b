//! What each signal can show, and the kind of signal that this makes it.

use std::collections::HashMap;

use pointwork_layout::SignalKind;

use super::state::{Item, State};
use crate::draft::{Notes, Role};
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

const FICTITIOUS_FUNCTION: &str = "Fiktives_Signal_Funktion";

/// The functions of a fictitious signal at which a train's move starts or ends.
const TRAIN_ENDS: [&str; 14] = [
    "zentralblock_start",
    "zentralblock_ziel",
    "zug_start_awanst",
    "zug_start_ohne_signal",
    "zug_start_ziel_bk",
    "zug_start_ziel_bk_mit_zs_1",
    "zug_start_ziel_bk_mit_zs_7",
    "zug_start_ziel_ne_14",
    "zug_start_ziel_ne_14_mit_zs_1",
    "zug_start_ziel_ne_14_mit_zs_7",
    "zug_start_ziel_ne_14_mit_zs_8",
    "zug_ziel_awanst",
    "zug_ziel_ohne_signal",
    "zug_ziel_strecke",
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

/// Only a signal that is in use, and that bears on moves, is more than a sign.
pub fn role(signal: Item<'_>, aspects: &[Aspect<'_>], notes: &mut Notes) -> Role {
    let role = if is_fictitious(signal) {
        fictitious_role(signal, notes)
    } else {
        stated_role(signal, aspects, notes)
    };
    if role.kind != SignalKind::Sign && !signal.is_in_use() {
        notes.assume(signal, "A signal that is not in use became a sign");
        return Role::plain(SignalKind::Sign);
    }
    role.explain(signal, notes);
    role
}

pub fn is_fictitious(signal: Item<'_>) -> bool {
    signal.has("Signal_Fiktiv") || signal.has(FICTITIOUS_FUNCTION)
}

/// A fictitious signal may have several functions. Those of `FAP` and `Mittelweiche` only divide a
/// route into parts, and no move starts or ends there.
fn fictitious_role(signal: Item<'_>, notes: &mut Notes) -> Role {
    let stated =
        signal.find(FICTITIOUS_FUNCTION).into_iter().flat_map(|first| first.next_siblings());
    let functions = Vec::from_iter(
        stated
            .filter(|part| part.is_element() && part.tag() == FICTITIOUS_FUNCTION)
            .filter_map(|part| Some(part.child("Wert")?.text()?.trim().to_ascii_lowercase())),
    );
    if functions.iter().any(|function| TRAIN_ENDS.contains(&&**function)) {
        Role::route_end(SignalKind::Main)
    } else if functions.iter().any(|function| function == "rangier_start_ziel_ohne_signal") {
        Role::route_end(SignalKind::Shunting)
    } else {
        notes.assume(
            signal,
            "A fictitious signal that is not known to start or end a move became a sign",
        );
        Role::plain(SignalKind::Sign)
    }
}

fn stated_role(signal: Item<'_>, aspects: &[Aspect<'_>], notes: &mut Notes) -> Role {
    let is_marked = aspects.iter().any(|aspect| aspect.name == "Ne_14");
    Role::plain(match &*signal.word("Signal_Art") {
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
        "vorsignal" => SignalKind::Distant,
        "vorsignalwiederholer" => return Role::repeater(),
        "andere" | "" => return shown_role(signal, aspects, notes),
        other => {
            notes.fault(signal, &format!("has the unknown Signal_Art {other:?}"));
            SignalKind::Sign
        }
    })
}

/// The role of a signal that states no kind, such as a semaphore or a board.
fn shown_role(signal: Item<'_>, aspects: &[Aspect<'_>], notes: &mut Notes) -> Role {
    let shows = |names: &[&str]| {
        aspects.iter().any(|aspect| names.iter().any(|name| aspect.name.starts_with(name)))
    };
    let serves_as_main = !MINOR_FUNCTIONS.contains(&&*signal.word("Signal_Funktion"));
    let is_board = |name: &str| aspects.iter().any(|aspect| aspect.name == name);
    if shows(&["Hp_0"]) {
        let is_main = serves_as_main || shows(&PROCEED);
        Role::plain(if is_main { SignalKind::Main } else { SignalKind::Shunting })
    } else if is_board("Ne_1") || is_board("Oz_Bk") && serves_as_main {
        Role::route_end(SignalKind::Main)
    } else if shows(&["Sh_0", "Ra_11"]) && shows(&["Sh_1"]) {
        Role::plain(SignalKind::Shunting)
    } else if shows(&["Ra_11"]) {
        Role::route_end(SignalKind::Shunting)
    } else if is_board("Ra_10") {
        Role { end_only: true, ..Role::route_end(SignalKind::Shunting) }
    } else if signal.word("Signal_Funktion") == "zug_ziel_signal" {
        Role { end_only: true, ..Role::route_end(SignalKind::Main) }
    } else if shows(&["Vr_0", "Ks_2", "Hl_10"]) && !serves_as_main {
        Role::plain(SignalKind::Distant)
    } else {
        if serves_as_main {
            let assumption =
                "A signal that is not known to stop moves became a sign, and no route ends at it";
            notes.assume(signal, assumption);
        }
        Role::plain(SignalKind::Sign)
    }
}
