//! What kind of signal each signal is. Only one that is known to show stop ends routes.

use pointwork_layout::SignalKind;
use serde_json::Value;

use super::file::{Infra, LogicalSignal, SIGNAL, Spot};
use crate::draft::Notes;

const LIGHT_SYSTEMS: [&str; 2] = ["BAL", "BAPR"];
const CAB_SYSTEMS: [&str; 4] = ["TVM", "TVM300", "TVM430", "ETCS_LEVEL2"];
const SETTINGS: [&str; 2] = ["Nf", "distant"];
/// Versions before 3.4 have these flags for a signal's state of use.
const USE_FLAGS: [&str; 2] = ["is_in_service", "is_operational"];

/// What the file's signals state as a whole. It tells what one signal's silence means.
pub struct Conventions {
    /// Whether any signal has a logical signal or protects a detector.
    states_function: bool,
    /// The flags that some signal has set. OSRD's generator cleared them on all signals.
    use_flags: Vec<&'static str>,
}

impl Conventions {
    pub fn of(infra: &Infra) -> Self {
        let is_set =
            |flag: &&str| infra.signals.iter().any(|signal| signal.details.get(flag) == true);
        let has_function = |signal: &Spot| !logical(signal).is_empty() || protects_detector(signal);
        Self {
            states_function: infra.signals.iter().any(has_function),
            use_flags: USE_FLAGS.into_iter().filter(is_set).collect(),
        }
    }

    pub fn kind(&self, signal: &Spot, notes: &mut Notes) -> SignalKind {
        let source = (SIGNAL, &*signal.id);
        let is_cleared = |flag: &&str| signal.details.get(flag) == false;
        if self.use_flags.iter().any(is_cleared) {
            notes.assume(source, "A signal that is not in service became a sign");
            return SignalKind::Sign;
        }
        if USE_FLAGS.iter().any(is_cleared) {
            notes
                .assume(source, "No signal is marked as in service, so each was read as it stands");
        }
        if !logical(signal).is_empty() {
            return kind_by_settings(signal, notes);
        }
        if let Some(installation) = signal.details.text("installation_type") {
            return kind_by_installation(signal, installation, notes);
        }
        let is_blank = self.states_function || signal.logical_signals.is_some();
        let (kind, assumption) = if signal.details.get("expr")["function"] == "warn_signal" {
            (SignalKind::Distant, "A signal with the script warn_signal became a distant signal")
        } else if protects_detector(signal) {
            (
                SignalKind::Main,
                "A signal of no stated kind that protects a detector is a main signal",
            )
        } else if is_blank {
            (SignalKind::Sign, "A signal with no logical signal and no detector became a sign")
        } else {
            (SignalKind::Main, "No signal states its kind, so each became a main signal")
        };
        notes.assume(source, assumption);
        kind
    }
}

fn logical(signal: &Spot) -> &[LogicalSignal] {
    signal.logical_signals.as_deref().unwrap_or_default()
}

fn protects_detector(signal: &Spot) -> bool {
    signal.details.reference("linked_detector").is_some()
}

/// `Nf` marks a signal that may not be passed at stop, which is what ends a route.
fn kind_by_settings(signal: &Spot, notes: &mut Notes) -> SignalKind {
    let source = (SIGNAL, &*signal.id);
    for logical_signal in logical(signal) {
        count_unread(logical_signal, source, notes);
    }
    let has = |flag, value| logical(signal).iter().any(|part| part.flag(flag) == Some(value));
    let stopping = Vec::from_iter(logical(signal).iter().filter(|part| part.is_absolute_stop()));
    if stopping.iter().any(|part| !CAB_SYSTEMS.contains(&&*part.signaling_system)) {
        SignalKind::Main
    } else if !stopping.is_empty() {
        SignalKind::MarkerBoard
    } else if has("distant", true) {
        SignalKind::Distant
    } else if has("Nf", false) {
        block_signal(signal, notes)
    } else {
        notes.assume(source, "A signal with no usable Nf or distant setting became a sign");
        SignalKind::Sign
    }
}

fn count_unread(signal: &LogicalSignal, source: (&str, &str), notes: &mut Notes) {
    let system = &*signal.signaling_system;
    if !LIGHT_SYSTEMS.contains(&system) && !CAB_SYSTEMS.contains(&system) {
        notes.unknown_value(source, ("signalling system", system), "was read by its Nf setting");
    }
    let settings = signal.settings.as_object().into_iter().flatten();
    let settings = settings.filter(|(name, _)| !SETTINGS.contains(&name.as_str()));
    let parameters = signal.default_parameters.as_object().into_iter().flatten();
    let is_set = |value: &Value| *value != "false" && *value != false;
    for (name, _) in settings.chain(parameters).filter(|(_, value)| is_set(value)) {
        notes.skip_attribute(source, name);
    }
    for _ in signal.conditional_parameters.iter() {
        notes.skip_attribute(source, "conditional_parameters");
    }
}

/// Versions 2 and 3 list every lineside board as a signal, under SNCF's name for its type.
fn kind_by_installation(signal: &Spot, installation: &str, notes: &mut Notes) -> SignalKind {
    match installation {
        "CARRE" | "CARRE A" | "CARRE VL" => SignalKind::Main,
        "CV" => SignalKind::Shunting,
        "A" | "D" => SignalKind::Distant,
        "S" => block_signal(signal, notes),
        _ => {
            let value = ("installation_type", installation);
            notes.unknown_value((SIGNAL, &*signal.id), value, "became a sign");
            SignalKind::Sign
        }
    }
}

fn block_signal(signal: &Spot, notes: &mut Notes) -> SignalKind {
    let assumption = "A block signal (Nf false) became a distant signal, which ends no route";
    notes.assume((SIGNAL, &*signal.id), assumption);
    SignalKind::Distant
}
