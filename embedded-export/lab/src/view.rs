//! What there is to see of a lab, as plain data and tables.

mod chart;
mod menu;
mod snapshot;
mod tables;
mod telegrams;
mod why;

pub use menu::{Menu, MenuItem, MenuSubject};
pub use pointwork_units::Reason;
pub use snapshot::{
    Aspect, CabView, LabSnapshot, LampView, MachineView, RouteView, SectionView, SignalView,
    Viewpoint,
};
pub use why::WhyAtStop;
