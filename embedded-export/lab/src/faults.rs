//! Faults in words, for the log, the menus and the names of tests.

use pointwork_layout::Id;
use pointwork_layout::lab::{Fault, GroundLink, Machine};

use crate::LabStation;

/// Describes a fault as a clause, such as "P1 is jammed".
pub fn describe(station: &LabStation, fault: &Fault) -> String {
    let machine = |machine: &Machine| {
        station
            .find_machine(machine)
            .map_or(machine.id.to_string(), |device| station.device_name(device))
    };
    let section = |id: &str| {
        station.find_section(id).map_or(id.into(), |number| station.section(number).name.clone())
    };
    let link = |link: &GroundLink| format!("the link to the {}", link.far_end().noun());
    let signal = |id: &Id| station.name(id).to_owned();
    match fault {
        Fault::Jam(subject) => format!("{} is jammed", machine(subject)),
        Fault::NoDetection(subject) => format!("{} is not detected", machine(subject)),
        Fault::Lamp(id) => format!("{} is dark", signal(id)),
        Fault::ClearLamp(id) => format!("the clear lamp of {} is out", signal(id)),
        Fault::CautionLamp(id) => format!("the caution lamp of {} is out", signal(id)),
        Fault::StuckOccupied(id) => format!("{} shows occupied", section(id)),
        Fault::StuckClear(id) => format!("{} always shows clear", section(id)),
        Fault::Drop(subject) => format!("{} is cut", link(subject)),
        Fault::Delay(subject, ms) => format!("{} delays by {ms} ms", link(subject)),
        Fault::Repeat(subject) => format!("{} repeats", link(subject)),
        Fault::Corrupt(subject) => format!("{} corrupts", link(subject)),
        Fault::MemoryFlip(channel) => format!("the memory of channel {channel} flips"),
        Fault::Restart(unit) => format!("the {} restarts", unit.noun()),
        Fault::OtherRelease(unit) => format!("the {} has an image of another release", unit.noun()),
        Fault::IgnoreLimits(train) => format!("the driver of train {train} ignores the limits"),
        other => format!("{other:?}"),
    }
}
