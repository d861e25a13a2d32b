//! What the channels have agreed on, in the same form whatever works the station.

use pointwork_vital::index::{DeviceIndex, RouteIndex, SectionIndex};
use pointwork_vital::interlocking::{Drive, State};
use pointwork_vital::telegram::route_state;

#[derive(Clone, Debug)]
pub struct Outputs {
    /// Sorted by their indexes.
    pub routes: Vec<HeldRoute>,
    /// The output to each device.
    pub drives: Vec<Drive>,
}

/// A route that still holds some of its path, or an overlap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HeldRoute {
    pub index: RouteIndex,
    pub state: route_state::State,
    /// How many of the path's sections have been freed behind a train.
    pub freed: usize,
    /// An overlap that has swung is not the one in the control table.
    pub overlap: Option<HeldOverlap>,
}

/// What a route holds beyond its end signal. Both lists are sorted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct HeldOverlap {
    pub sections: Vec<SectionIndex>,
    pub settings: Vec<(DeviceIndex, State)>,
}

impl HeldOverlap {
    pub fn new(
        sections: impl IntoIterator<Item = SectionIndex>,
        settings: impl IntoIterator<Item = (DeviceIndex, State)>,
    ) -> Self {
        Self { sections: sorted_set(sections), settings: sorted_set(settings) }
    }
}

fn sorted_set<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    std::collections::BTreeSet::from_iter(items).into_iter().collect()
}

impl Outputs {
    pub fn route(&self, index: RouteIndex) -> Option<&HeldRoute> {
        let place = self.routes.binary_search_by_key(&index, |route| route.index).ok()?;
        self.routes.get(place)
    }
}
