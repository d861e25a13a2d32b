//! The caution and clear lamps: which can fail, and what they show.

use std::collections::BTreeMap;

use pointwork_layout::lab::Fault;
use pointwork_layout::{Id, ObjectKind, SignalKind};
use pointwork_units::{Indicator, Lamp};

use crate::field::Indicators;
use crate::view::LampView;
use crate::{Lab, LabStation};

impl LabStation {
    /// The failures that the proceed lamps of the signal with this id can have.
    pub(crate) fn lamp_faults(&self, id: &str) -> Vec<Fault> {
        match self.project.objects.get(id).map(|object| object.kind) {
            Some(ObjectKind::Signal(signal)) if signal.has_lamps() => {
                vec![Fault::ClearLamp(id.into()), Fault::CautionLamp(id.into())]
            }
            _ if self.is_distant(id) => vec![Fault::ClearLamp(id.into())],
            _ => Vec::new(),
        }
    }

    /// The signal or track end that has this number in the interlocking's image.
    fn endpoint(&self, number: u32) -> Option<&Id> {
        let position = number.checked_sub(1)? as usize;
        match &self.guest {
            Some(guest) => guest.endpoints.get(position),
            None => self.compilation.graph.endpoints().get(position).map(|end| &end.id),
        }
    }

    fn indication(&self, indicator: Indicator) -> String {
        match indicator {
            Indicator::Speed(kmh) => kmh.to_string(),
            Indicator::NextSpeed(kmh) => format!("({kmh})"),
            Indicator::Direction(number) => {
                format!("→{}", self.endpoint(number).map_or("?", |end| self.name(end)))
            }
        }
    }

    pub(crate) fn is_distant(&self, id: &str) -> bool {
        matches!(self.project.objects.get(id).map(|object| object.kind),
            Some(ObjectKind::Signal(signal)) if signal.kind == SignalKind::Distant)
    }
}

/// The lamps that these faults have put out, each with its signal's id.
pub fn failed(faults: &[Fault]) -> impl Iterator<Item = (&str, Lamp)> {
    faults.iter().filter_map(|fault| match fault {
        Fault::CautionLamp(signal) => Some((&**signal, Lamp::Caution)),
        Fault::ClearLamp(signal) => Some((&**signal, Lamp::Clear)),
        _ => None,
    })
}

impl Lab<'_> {
    pub(super) fn switch_marker_lights(&mut self) {
        let (station, unit) = (self.station, self.units.running_interlocking());
        let demands = station.demands();
        for signal in demands.signals().filter(|&signal| demands.rails[signal].has_marker_light) {
            let device = demands.signal(signal);
            let wired = station.guest.as_ref().map_or(Some(device), |guest| guest.wired_to(device));
            self.field.devices[device].shows_marker_light =
                unit.zip(wired).is_some_and(|(unit, wired)| unit.shows_marker_light(wired));
        }
    }

    pub(super) fn light_indicators(&mut self) {
        let (station, unit) = (self.station, self.units.running_interlocking());
        let driven = unit.map(|unit| unit.indicators()).unwrap_or_default();
        if driven == self.lit_indicators {
            return;
        }
        self.lit_indicators = driven.into();
        for device in self.field.devices.iter_mut() {
            device.indicators = Indicators::default();
        }
        for &(id, shown) in driven {
            let Ok(signal) = station.find_signal(id) else { continue };
            let lit = &mut self.field.devices[signal].indicators;
            match shown {
                Indicator::Speed(kmh) => lit.kmh = lit.kmh.max(Some(kmh)),
                Indicator::Direction(number) => lit.end = station.endpoint(number).cloned(),
                Indicator::NextSpeed(kmh) => lit.next_kmh = lit.next_kmh.max(Some(kmh)),
            }
        }
    }

    /// Each distant signal, and each main signal that shows caution or clear.
    pub(crate) fn lamps(&self) -> Vec<LampView> {
        let (station, unit) = (self.station, self.units.running_interlocking());
        let driven = BTreeMap::from_iter(unit.into_iter().flat_map(|unit| unit.lamps()));
        let indicators = unit.map(|unit| unit.indicators()).unwrap_or_default();
        let views = station.project.objects.iter().filter_map(|object| {
            let (id, lamp) = (&object.id, driven.get(&*object.id).copied());
            let is_distant = station.is_distant(id);
            let is_lit = || {
                station
                    .find_signal(id)
                    .is_ok_and(|signal| self.field.devices[signal].shows_proceed())
            };
            let is_clear = lamp == Some(Lamp::Clear);
            (is_distant || (lamp.is_some() && is_lit())).then(|| LampView {
                id: id.clone(),
                is_distant,
                is_clear,
                indications: {
                    let lit = indicators.iter().filter(|&&(signal, _)| signal == &**id);
                    Vec::from_iter(lit.map(|&(_, shown)| station.indication(shown))).join(" ")
                },
            })
        });
        views.collect()
    }
}
