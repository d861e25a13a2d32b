//! What there is to see of a lab, as plain data and tables.

mod chart;
mod menu;
mod picture;
mod tables;
mod telegrams;

use pointwork_layout::Id;
use pointwork_layout::lab::{Fault, GroundLink, Machine};

use crate::LabStation;
pub use menu::{Menu, Offer, PLACING, Thing};
pub use picture::{
    Aspect, CabView, MachineView, Picture, RouteView, SectionView, SignalView, Viewpoint,
};

/// As a clause.
pub fn describe(bench: &LabStation, fault: &Fault) -> String {
    let machine =
        |own: &Machine| bench.machine(own).map_or(own.id.to_string(), |own| bench.device_name(own));
    let section = |id: &str| {
        bench
            .section(id)
            .map_or(id.into(), |own| bench.compilation.control.sections[own].name.clone())
    };
    let link = |own: &GroundLink| format!("the link to the {}", own.far_end().noun());
    let signal = |id: &Id| bench.name(id).to_owned();
    match fault {
        Fault::Jam(own) => format!("{} is jammed", machine(own)),
        Fault::NoDetection(own) => format!("{} is not detected", machine(own)),
        Fault::Lamp(own) => format!("{} is dark", signal(own)),
        Fault::StuckOccupied(own) => format!("{} shows occupied", section(own)),
        Fault::StuckClear(own) => format!("{} always shows clear", section(own)),
        Fault::Drop(own) => format!("{} is cut", link(own)),
        Fault::Delay(own, ms) => format!("{} delays by {ms} ms", link(own)),
        Fault::Repeat(own) => format!("{} repeats", link(own)),
        Fault::Corrupt(own) => format!("{} corrupts", link(own)),
        Fault::MemoryFlip(channel) => format!("the memory of channel {channel} flips"),
        Fault::Restart(unit) => format!("the {} restarts", unit.noun()),
        Fault::OtherRelease(unit) => format!("the {} has an image of another release", unit.noun()),
        Fault::IgnoreLimits(train) => format!("the driver of train {train} ignores the limits"),
        other => format!("{other:?}"),
    }
}
