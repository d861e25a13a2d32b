//! The lamps and indicators of main and distant signals, which are known by their signals' ids.

use pointwork_vital::index::DeviceIndex;
use pointwork_vital::logic::{Label, Role, Subject};

use crate::control_table::NamedControlTable;
use crate::logic::Live;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lamp {
    Caution,
    Clear,
}

/// Speeds are in km/h.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Indicator {
    Speed(u32),
    /// The number of the route's end.
    Direction(u32),
    NextSpeed(u32),
}

/// The input by which a lamp's failure is reported. `None` if the image has no such signal.
pub fn failure(named: &NamedControlTable<'_>, signal: &str, lamp: Lamp) -> Option<Label> {
    let device = named.table.devices.iter().position(|device| named.text(device.id) == signal);
    match (device, lamp) {
        (Some(device), Lamp::Caution) => Some(Label::new(Role::CautionLampFailed, device)),
        (Some(device), Lamp::Clear) => Some(Label::new(Role::ClearLampFailed, device)),
        (None, Lamp::Caution) => None,
        (None, Lamp::Clear) => {
            let mut signals = named.payload.signals().iter();
            let distant = signals.position(|listed| named.text(listed.id) == signal)?;
            Some(Label::new(Role::DistantLampFailed, distant))
        }
    }
}

/// Each signal whose caution or clear output has power.
pub fn driven<'a>(named: &NamedControlTable<'a>, live: Live<'_>) -> Vec<(&'a str, Lamp)> {
    let labels = live.wiring.labels.iter().enumerate();
    let on = labels.filter(|&(number, _)| live.is_on(number)).filter_map(|(_, label)| {
        let subject = label.subject as usize;
        let (id, lamp) = if label.role == Role::ShowsCaution {
            (named.table.devices.get(subject)?.id, Lamp::Caution)
        } else if label.role == Role::ShowsClear {
            (named.table.devices.get(subject)?.id, Lamp::Clear)
        } else if label.role == Role::DistantShowsClear {
            (named.payload.signals().get(subject)?.id, Lamp::Clear)
        } else {
            return None;
        };
        Some((named.text(id), lamp))
    });
    on.collect()
}

/// Each indicator that is lit, with its signal.
pub fn indicated<'a>(named: &NamedControlTable<'a>, live: Live<'_>) -> Vec<(&'a str, Indicator)> {
    let signal_of = |label: Label| match label.role.subject() == Subject::Signal {
        true => Some(named.payload.signals().get(label.subject as usize)?.id),
        false => Some(named.table.devices.get(label.subject as usize)?.id),
    };
    let lit = |role, showing: fn(u32) -> Indicator| {
        let labels = live.all_on(role);
        labels.filter_map(move |label| Some((named.text(signal_of(label)?), showing(label.detail))))
    };
    lit(Role::ShowsSpeed, Indicator::Speed)
        .chain(lit(Role::ShowsDirection, Indicator::Direction))
        .chain(lit(Role::AnnouncesSpeed, Indicator::NextSpeed))
        .chain(lit(Role::DistantAnnouncesSpeed, Indicator::NextSpeed))
        .collect()
}

pub fn has_marker_light_on(live: Live<'_>, signal: DeviceIndex) -> bool {
    live.has_on(Label::new(Role::ShowsMarkerLight, signal.get()))
}
