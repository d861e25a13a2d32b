//! What a code stands for, as data.

use pointwork_vital::index::{RouteIndex, SectionIndex};

use crate::control::{Device, State};

/// What a code's function applies to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum CodeTarget {
    #[default]
    Station,
    Section(SectionIndex),
    /// A run of sections that hold no junction.
    Zone(Vec<SectionIndex>),
    Signal(Device),
    Machine {
        device: Device,
        normal: State,
    },
    Route(RouteIndex),
}
