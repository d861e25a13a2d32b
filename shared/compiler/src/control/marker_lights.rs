//! The main signals that a route runs past. Each shows its marker light in place of an aspect.

use super::{ControlContext, Device, Path, State};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MarkerLight {
    /// The signal's object number.
    pub signal: usize,
    /// How many of the path's sections a train has entered when it stands at the signal.
    pub sections_in_rear: usize,
}

impl ControlContext<'_> {
    pub(super) fn marker_lights(self, path: &Path) -> Vec<MarkerLight> {
        let passed = path.holding(State::Proceed).skip(1).filter_map(|lock| {
            let Device::Signal(signal) = lock.setting.device else { return None };
            self.project.objects[signal].route_direction()?;
            let approach = self.sections.approach(self.network, signal);
            let so_far = path.section_indexes().take(lock.stage + 1).zip(1..);
            let waiting = so_far.filter(|&(section, _)| Some(section) == approach).last();
            Some(MarkerLight { signal, sections_in_rear: waiting.map_or(0, |(_, count)| count) })
        });
        passed.collect()
    }
}
