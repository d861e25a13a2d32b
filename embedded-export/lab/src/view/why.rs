//! Why a signal is at stop.

use pointwork_layout::Id;
use pointwork_units::Reason;
use pointwork_vital::index::DeviceIndex;
use serde::{Deserialize, Serialize};

use crate::{Lab, LabStation};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct WhyAtStop {
    /// The answer in one plain sentence.
    pub sentence: String,
    /// The walk through the live equations that leads to the answer. It may be empty.
    pub reasons: Vec<Reason>,
}

impl LabStation {
    /// The element on the plan that a [`Reason`]'s device stands for.
    pub fn element_of(&self, device: DeviceIndex) -> Option<&Id> {
        (device.get() < self.rails.devices.len()).then(|| self.device_id(device))
    }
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
            // Its sections and devices are not numbered as this station's are.
            Some(_) if self.station.has_foreign_interlocking() => {
                Some(plain("The interlocking was made for another layout, so it cannot say why."))
            }
            Some(unit) if !unit.has_logic() => {
                Some(plain("The interlocking's image has no equations that could say why."))
            }
            Some(unit) => unit
                .why_at_stop(signal)
                .map(|top| WhyAtStop { sentence: top.sentence, reasons: top.causes }),
        }
    }
}
