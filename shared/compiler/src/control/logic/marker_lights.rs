//! The marker light of a main signal that a route runs past. It lights with the route's own signal,
//! and stays lit for the train for as long as all beyond it is safe.

use std::collections::BTreeMap;

use pointwork_vital::index::DeviceIndex;
use pointwork_vital::logic::{Restart, Role};

use super::detection::clear;
use super::equations::{Equations, Terms, Value, all, any, of_device};
use super::legs;
use super::signals::secured;
use super::station::Route;

/// For each signal, the reasons to light its marker light.
#[derive(Default)]
pub struct MarkerLights(BTreeMap<DeviceIndex, Vec<Terms>>);

impl MarkerLights {
    /// `overlap` says whether the route has its overlap, if it needs one.
    pub fn add(&mut self, route: &Route, overlap: Option<Value>) {
        for &(signal, beyond) in &route.marker_lights {
            let waiting = beyond.saturating_sub(1);
            let needs = route.needs.iter().filter(|&&(_, stage)| stage >= waiting);
            let beside = route.beside.iter().filter(|&&(_, stage)| stage >= beyond);
            let stays_lit = of_device(Role::ShowsMarkerLight, signal).before()
                & route.value(Role::Entered)
                & route.stage(waiting)
                & !route.value(Role::Cancelled)
                & route.value(Role::Unblocked)
                & all(route.to_be_clear(beyond).map(clear))
                & all(needs.map(|&(need, _)| secured(need)))
                & legs::is_clear(beside.map(|(beside, _)| beside))
                & all(overlap)
                & all(route.end_signal.map(|end| of_device(Role::Lit, end)));
            self.0.entry(signal).or_default().push(route.value(Role::Open) | stays_lit);
        }
    }

    /// Every route must have been written.
    pub fn write(self, logic: &mut Equations) {
        for (signal, reasons) in self.0 {
            logic.latch(of_device(Role::ShowsMarkerLight, signal), Restart::Off, any(reasons));
        }
    }
}
