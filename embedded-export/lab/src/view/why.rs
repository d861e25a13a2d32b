//! Why a signal is at stop.

use pointwork_units::Reason;
use serde::{Deserialize, Serialize};

use crate::Lab;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct WhyAtStop {
    /// The answer in one plain sentence.
    pub sentence: String,
    /// The walk through the live equations that leads to the answer. It may be empty.
    pub reasons: Vec<Reason>,
}

impl Lab<'_> {
    /// Explains the signal with this id, from the interlocking's own values. `None` if the signal
    /// shows proceed, or if it is no main or shunting signal.
    pub fn why_at_stop(&self, signal_id: &str) -> Option<WhyAtStop> {
        let signal = self.station.find_signal(signal_id).ok()?;
        if self.field.devices[signal].shows_proceed() {
            return None;
        }
        let plain = |sentence: &str| WhyAtStop { sentence: sentence.into(), reasons: Vec::new() };
        match self.units.running_interlocking() {
            None => Some(plain("The interlocking is not running.")),
            Some(unit) if !unit.has_logic() => {
                Some(plain("The interlocking's image has no equations that could say why."))
            }
            Some(unit) => unit
                .why_at_stop(signal)
                .map(|top| WhyAtStop { sentence: top.sentence, reasons: top.causes }),
        }
    }
}
