//! The prover's reading of the rails, tied to the lab's trackside by ids.

use std::cell::OnceCell;

use pointwork_layout::Project;
use pointwork_prover::Excuses;
use pointwork_prover::rails::{
    Flanks, MachineId, Path, PathId, Rails, RailsError, SectionId, SignalId, Way,
};
use pointwork_vital::index::{DeviceIndex, SectionIndex};

use crate::field::Field;
use crate::indexed::IndexedList;
use crate::{LabStation, train::Train};

/// What the rails demand of any interlocking.
pub struct Demands {
    pub rails: Rails,
    pub excuses: Excuses,
    /// A path's flanks are walked when its signal first clears.
    flanks: Vec<OnceCell<Flanks>>,
    sections: Vec<SectionIndex>,
    machines: Vec<DeviceIndex>,
    signals: Vec<DeviceIndex>,
    signal_ids: IndexedList<DeviceIndex, Option<SignalId>>,
}

impl Demands {
    /// Reads the rails of `project`, which must be those of the station.
    pub fn new(station: &LabStation, project: &Project) -> Result<Self, String> {
        let mut rails = Rails::read(project).map_err(|error: RailsError| error.to_string())?;
        rails.number_namesakes(station.compilation.control.sections.iter().filter_map(|section| {
            let &(track, from, _) = section.stretches.first()?;
            Some((&*section.id, &*project.tracks[track].id, from))
        }));
        let sections = rails.sections.iter().map(|section| station.find_section(&section.id));
        let machines = rails.machines.iter().map(|machine| station.find_machine(&machine.name));
        let signals = rails.signals.iter().map(|signal| station.find_signal(&signal.id));
        let signals = signals.collect::<Result<Vec<_>, _>>()?;
        let mut signal_ids: IndexedList<_, _> = vec![None; station.rails.devices.len()].into();
        for (at, &device) in signals.iter().enumerate() {
            signal_ids[device] = Some(SignalId(at));
        }
        Ok(Self {
            excuses: Excuses::new(&station.compilation.diagnostics),
            flanks: vec![OnceCell::new(); rails.paths.len()],
            sections: sections.collect::<Result<_, _>>()?,
            machines: machines.collect::<Result<_, _>>()?,
            signals,
            signal_ids,
            rails,
        })
    }

    pub fn section(&self, section: SectionId) -> SectionIndex {
        self.sections[section.0]
    }

    pub fn machine(&self, machine: MachineId) -> DeviceIndex {
        self.machines[machine.0]
    }

    pub fn signal(&self, signal: SignalId) -> DeviceIndex {
        self.signals[signal.0]
    }

    pub fn signal_id(&self, device: DeviceIndex) -> Option<SignalId> {
        self.signal_ids[device]
    }

    pub fn signals(&self) -> impl Iterator<Item = SignalId> + use<> {
        (0..self.signals.len()).map(SignalId)
    }

    pub fn path(&self, path: PathId) -> &Path {
        &self.rails[path]
    }

    pub fn flanks(&self, path: PathId) -> &Flanks {
        self.flanks[path.0].get_or_init(|| self.rails.flanks(path))
    }

    /// Whether the facing points lead a train along this way.
    pub fn leads_along(&self, field: &Field, way: &Way) -> bool {
        let mut facing = way.needs.iter().filter(|need| need.is_facing);
        facing.all(|need| field.devices[self.machine(need.machine)].state() == Some(need.state))
    }

    /// The allowed path from a signal, as the points lie.
    pub fn path_from(&self, field: &Field, signal: SignalId) -> Option<PathId> {
        let mut leaving = self.rails[signal].leaving.iter().copied();
        leaving.find(|&path| {
            self.rails[path].is_allowed && self.leads_along(field, &self.rails[path].way)
        })
    }

    pub fn is_under(&self, station: &LabStation, train: &Train<'_>, section: SectionId) -> bool {
        train.sections(&station.rails).any(|under| under == self.section(section))
    }
}
