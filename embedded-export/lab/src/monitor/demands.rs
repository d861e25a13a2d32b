//! The prover's reading of the rails, tied to the lab's trackside by ids.

use std::cell::OnceCell;

use pointwork_compiler::control::Stretch;
use pointwork_layout::{Port, Project};
use pointwork_prover::Excuses;
use pointwork_prover::rails::{
    Flanks, LocalArea, MachineId, Path, PathId, Rails, RailsError, SectionId, SignalId, Way,
};
use pointwork_vital::index::{DeviceIndex, NodeIndex, SectionIndex};

use crate::field::Field;
use crate::indexed::IndexedList;
use crate::{LabStation, train::Train};

/// What the rails demand of any interlocking.
pub struct Demands {
    pub rails: Rails,
    pub excuses: Excuses,
    pub has_overlap_choices: bool,
    /// The flanks of a path and of its overlaps are walked when its signal first clears.
    flanks: Vec<OnceCell<(Flanks, Vec<Flanks>)>>,
    /// For each port of each node, the track that is foul of a move by that port.
    foul_track: IndexedList<NodeIndex, Vec<(Port, Vec<Stretch>)>>,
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
        let foul_track = project.nodes.iter().enumerate().map(|(at, node)| {
            node.kind.ports().iter().map(|&port| (port, rails.foul_track(at, port))).collect()
        });
        Ok(Self {
            foul_track: foul_track.collect(),
            excuses: Excuses::new(&station.compilation.diagnostics),
            has_overlap_choices: rails.paths.iter().any(|path| path.paces.len() > 1),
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

    pub fn flanks(&self, path: PathId) -> &(Flanks, Vec<Flanks>) {
        self.flanks[path.0]
            .get_or_init(|| (self.rails.flanks(path), self.rails.overlap_flanks(path)))
    }

    pub fn foul_track(&self, node: NodeIndex, port: Port) -> &[Stretch] {
        let of_port = self.foul_track[node].iter().find(|(listed, _)| *listed == port);
        of_port.map_or(&[], |(_, stretches)| stretches)
    }

    pub fn calls_on(&self, signal: DeviceIndex) -> bool {
        self.signal_id(signal).is_some_and(|signal| self.rails[signal].calls_on)
    }

    /// The signal that calls trains on past a main signal.
    pub fn calling_on(&self, signal: DeviceIndex) -> Option<DeviceIndex> {
        Some(self.signal(self.rails[self.signal_id(signal)?].calling_on?))
    }

    /// Whether the facing points lead a train along this way.
    pub fn leads_along(&self, field: &Field, way: &Way) -> bool {
        let mut facing = way.needs.iter().filter(|need| need.is_facing);
        facing.all(|need| field.devices[self.machine(need.machine)].state() == Some(need.state))
    }

    /// The allowed path from a signal, as the points lie and the marker lights show.
    pub fn path_from(&self, field: &Field, signal: SignalId) -> Option<PathId> {
        let mut leaving = self.rails[signal].leaving.iter().copied();
        leaving.find(|&path| {
            let path = &self.rails[path];
            let is_shown = |(signal, is_lit): (SignalId, bool)| {
                field.devices[self.signal(signal)].shows_marker_light == is_lit
            };
            path.is_allowed
                && self.leads_along(field, &path.way)
                && self.rails.marker_lights(path).all(is_shown)
        })
    }

    /// The pace that a path's signal tells a driver to keep to.
    pub fn shown_pace(&self, field: &Field, path: PathId) -> usize {
        let path = &self.rails[path];
        path.pace_for(field.devices[self.signal(path.start)].indicators.kmh)
    }

    /// The position of the local area that a machine is handed over with.
    pub fn area_of(&self, device: DeviceIndex) -> Option<usize> {
        self.rails.local_areas.iter().position(|area| {
            area.handed_over.iter().any(|&machine| self.machine(machine) == device)
        })
    }

    /// The local areas in which shunters may move.
    pub fn shunted(&self, field: &Field) -> impl Iterator<Item = &LocalArea> {
        field.shunted_areas.keys().map(|&area| &self.rails.local_areas[area])
    }

    pub fn is_under(&self, station: &LabStation, train: &Train<'_>, section: SectionId) -> bool {
        train.sections(&station.rails).any(|under| under == self.section(section))
    }
}
