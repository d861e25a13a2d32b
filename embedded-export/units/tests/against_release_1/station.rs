//! A generated station, with its signed release and what the compiler says of its routes.

use std::collections::BTreeSet;
use std::slice;

use pointwork_builder::{PrivateKey, Release, export};
use pointwork_compiler::control::logic::{RouteTiming, route_timings};
use pointwork_compiler::control::{Device, Entry, State};
use pointwork_compiler::{Compilation, compile};
use pointwork_image::{Content, ControlTable, Payload, Trust};
use pointwork_layout::{Project, Side, Unit, UnitKind};
use pointwork_units::Flash;

pub struct Station {
    pub name: String,
    pub compilation: Compilation,
    pub timings: Vec<RouteTiming>,
    /// For each device: its state at the start, and whether it can be moved.
    pub at_rest: Vec<State>,
    pub is_movable: Vec<bool>,
    /// The orders to throw a machine that the interlocking knows.
    pub throws: Vec<(usize, State)>,
    release: Release,
    trusted: [u8; 32],
}

impl Station {
    /// The interlocking gets all its links, and room for its logic.
    pub fn new(mut project: Project) -> Self {
        let units = [
            ("interlocking", UnitKind::Interlocking),
            ("atc", UnitKind::Atc),
            ("ctc", UnitKind::Ctc),
            ("rbc", UnitKind::Rbc),
        ];
        project.units = units.map(|(id, kind)| Unit::new(id, kind, None)).into_iter().collect();
        let (compilation, key) = (compile(&project), PrivateKey::from_seed(&[1; 32]));
        let listed = compilation.control.devices(&project);
        let devices = Vec::from_iter(listed.into_iter().map(|(device, _)| device));
        let only_position = |device: &Device| device.only_position(&project);
        let worked = devices
            .iter()
            .enumerate()
            .filter(|(_, device)| device.is_worked(&project) && only_position(device).is_none());
        let throws = worked.flat_map(|(at, &device)| states(device).map(|state| (at, state)));
        Self {
            at_rest: devices
                .iter()
                .map(|device| only_position(device).map_or(states(*device)[0], lying))
                .collect(),
            is_movable: devices.iter().map(|device| only_position(device).is_none()).collect(),
            throws: throws.filter(|(_, state)| state.is_of_machine()).collect(),
            release: export(&project, &compilation, slice::from_ref(&key)).unwrap(),
            trusted: key.public().to_bytes(),
            timings: route_timings(&project, &compilation),
            name: project.name.to_string(),
            compilation,
        }
    }

    fn image(&self) -> &pointwork_builder::Image {
        self.release.images.iter().find(|image| image.unit_id() == "interlocking").unwrap()
    }

    pub fn flash(&self) -> Flash<'_> {
        Flash {
            unit_id: "interlocking",
            trust: Trust::new(slice::from_ref(&self.trusted), 1),
            manifest: self.release.manifest.bytes(),
            image: self.image().bytes(),
        }
    }

    pub fn table(&self) -> ControlTable<'_> {
        match Payload::open(self.image().container().payload).unwrap() {
            (_, Content::Interlocking(tables)) => tables.control.unwrap(),
            _ => panic!("the interlocking's image is of another kind"),
        }
    }

    pub fn entry(&self, route: usize) -> &Entry {
        &self.compilation.control.entries[route]
    }

    /// The routes that are not forbidden.
    pub fn routes(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.timings.len()).filter(|&route| !self.entry(route).is_forbidden)
    }

    pub fn route_name(&self, route: usize) -> String {
        self.compilation.route(route).id()
    }

    /// Whether `second` starts at the signal at which `first` ends.
    pub fn leads_to(&self, first: usize, second: usize) -> bool {
        first != second && self.entry(first).end_signal == Some(self.entry(second).signal)
    }

    /// Whether `second` continues `first`, and the usual overlaps of the two share a section.
    pub fn overlaps_meet(&self, first: usize, second: usize) -> bool {
        self.leads_to(first, second)
            && !self.usual_overlap(first).is_disjoint(&self.usual_overlap(second))
    }

    /// The sections that a route frees in turn.
    pub fn stages(&self, route: usize) -> &[usize] {
        &self.entry(route).path.sections[..self.timings[route].stages]
    }

    pub fn usual_overlap(&self, route: usize) -> BTreeSet<usize> {
        let overlap = self.entry(route).overlap();
        overlap.into_iter().flat_map(|overlap| &overlap.path.sections).copied().collect()
    }
}

fn states(device: Device) -> [State; 2] {
    match device {
        Device::Signal(_) => [State::Stop, State::Proceed],
        Device::Derailer(_) => [State::Derailing, State::Passable],
        Device::Points(_) | Device::SlipA(_) | Device::SlipB(_) => [State::Left, State::Right],
    }
}

fn lying(side: Side) -> State {
    match side {
        Side::Left => State::Left,
        Side::Right => State::Right,
    }
}
