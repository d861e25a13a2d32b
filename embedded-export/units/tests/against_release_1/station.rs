//! A generated station, with its signed release and what the compiler says of its routes.

use std::collections::BTreeSet;
use std::slice;

use pointwork_builder::{PrivateKey, Release, export};
use pointwork_compiler::control::logic::{RouteTiming, route_timings};
use pointwork_compiler::control::{Device, Entry, Flank, Overlap, State};
use pointwork_compiler::{Compilation, compile};
use pointwork_image::{Content, ControlTable, Payload, Trust};
use pointwork_layout::{
    Cell, Change, NodeKind, ObjectKind, Project, Side, Unit, UnitKind, Working,
};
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
    devices: Vec<Device>,
    release: Release,
    trusted: [u8; 32],
}

impl Station {
    /// The interlocking gets all its links, and room for its logic.
    pub fn new(mut project: Project) -> Self {
        leave_out_what_release_1_lacks(&mut project);
        // The other overrides are of forbidden routes, and may name what has just been left out.
        project.decisions.overrides.retain(|decision| matches!(decision.cell, Cell::Speed(_)));
        // Some decisions were about routes past a marker light.
        let without_them = compile(&project);
        let mut change = Change::new(&mut project);
        without_them.errors().for_each(|error| change.fix(error));
        change.finish();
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
            devices,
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

    /// Whether `next` would swing the overlap of `rear` away from the usual one.
    fn swings(&self, rear: usize, next: usize) -> bool {
        self.leads_to(rear, next)
            && self.entry(rear).overlap().is_some_and(|usual| !self.agrees_with(next, usual))
    }

    /// Whether `next` would swing the overlap of `rear`, and its own shares a section with that.
    pub fn overlaps_meet(&self, rear: usize, next: usize) -> bool {
        self.swings(rear, next) && !self.usual_overlap(rear).is_disjoint(&self.usual_overlap(next))
    }

    /// Whether `next` would swing the overlap of `rear`, and the two overlaps need this device in
    /// different states, on their ways or their flanks.
    pub fn overlaps_contest(&self, rear: usize, next: usize, device: usize) -> bool {
        let needed = |route| {
            let mut settings = self.entry(route).overlap()?.settings();
            settings.find(|setting| setting.device == self.devices[device]).map(|held| held.state)
        };
        self.swings(rear, next)
            && needed(rear).zip(needed(next)).is_some_and(|(held, wanted)| held != wanted)
    }

    /// Whether one route continues the other, has no section, and shares one between their overlaps.
    pub fn joins_without_section(&self, one: usize, other: usize) -> bool {
        [(one, other), (other, one)].into_iter().any(|(rear, next)| {
            self.leads_to(rear, next)
                && self.entry(next).path.sections.is_empty()
                && !self.usual_overlap(rear).is_disjoint(&self.usual_overlap(next))
        })
    }

    /// Whether a route in rear runs through this route's approach section before its own last one.
    pub fn is_approach_passed_twice(&self, route: usize) -> bool {
        let approach = self.entry(route).approach;
        self.routes().filter(|&rear| self.leads_to(rear, route)).any(|rear| {
            let mut earlier = self.stages(rear).iter().rev().skip(1);
            earlier.any(|&section| Some(section) == approach)
        })
    }

    /// Whether a route needs no device of an overlap in another state.
    fn agrees_with(&self, route: usize, overlap: &Overlap) -> bool {
        let entry = self.entry(route);
        let paths = [&entry.path].into_iter().chain(entry.overlap().map(|usual| &usual.path));
        let on_paths = paths.flat_map(|path| &path.locks).map(|lock| lock.setting);
        let on_flanks = entry.flanks.iter().flat_map(Flank::settings).map(|(setting, _)| setting);
        on_paths.chain(on_flanks).all(|needed| {
            let mut held = overlap.path.locks.iter().map(|lock| lock.setting);
            held.all(|held| held.device != needed.device || held.state == needed.state)
        })
    }

    /// Whether one route continues the other, and then comes back: with its overlap into the path in
    /// rear, or into each overlap in rear that it agrees with, after it has left that.
    pub fn loops_back(&self, one: usize, other: usize) -> bool {
        let orders = [(one, other), (other, one)].into_iter();
        orders.filter(|&(rear, next)| self.leads_to(rear, next)).any(|(rear, next)| {
            let run = [&self.entry(next).path.sections, self.overlap_run(next)].concat();
            let variants = self.entry(rear).overlaps.iter().flat_map(|all| &all.variants);
            let mut agreed = variants.filter(|variant| self.agrees_with(next, variant)).peekable();
            self.overlap_run(next).iter().any(|section| self.stages(rear).contains(section))
                || agreed.peek().is_some()
                    && agreed.all(|variant| re_enters(&run, &variant.path.sections))
        })
    }

    /// Whether `next` loops back for another route to the signal, beyond which `rear` holds a threshold.
    pub fn is_barred_for_sibling(&self, rear: usize, next: usize) -> bool {
        self.leads_to(rear, next)
            && self.threshold(rear).is_some()
            && self
                .routes()
                .any(|sibling| self.leads_to(sibling, next) && self.loops_back(sibling, next))
    }

    /// The sections that a route frees in turn.
    pub fn stages(&self, route: usize) -> &[usize] {
        &self.entry(route).path.sections[..self.timings[route].stages]
    }

    /// The last section of a path, if it only begins a little in rear of the end signal.
    pub fn threshold(&self, route: usize) -> Option<usize> {
        self.entry(route).path.sections.get(self.timings[route].stages).copied()
    }

    pub fn usual_overlap(&self, route: usize) -> BTreeSet<usize> {
        self.overlap_run(route).iter().copied().collect()
    }

    fn overlap_run(&self, route: usize) -> &[usize] {
        self.entry(route).overlap().map_or(&[], |overlap| &overlap.path.sections)
    }
}

/// Whether a run of sections comes into an overlap again, once it has stopped following it.
fn re_enters(run: &[usize], overlap: &[usize]) -> bool {
    let ahead = overlap.iter().skip_while(|&section| Some(section) != run.first());
    let along = ahead.zip(run).take_while(|(held, next)| held == next).count();
    run[along..].iter().any(|section| overlap.contains(section))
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

/// Release 1 knows no key locks, no couplings and no self-restoring machines.
fn leave_out_what_release_1_lacks(project: &mut Project) {
    let unlock = |worked: &mut Working| {
        if *worked == Working::KeyLocked {
            *worked = Working::Hand;
        }
    };
    let nodes = project.nodes.iter().cloned().map(|mut node| {
        if let NodeKind::Points(points) = &mut node.kind {
            (points.restores_to, points.coupled_by) = (None, None);
            unlock(&mut points.worked);
        } else if let NodeKind::SingleSlip(slip) | NodeKind::DoubleSlip(slip) = &mut node.kind {
            unlock(&mut slip.worked);
        }
        node
    });
    project.nodes = nodes.collect();
    let objects = project.objects.iter().cloned().map(|mut object| {
        if let ObjectKind::Derailer(derailer) = &mut object.kind {
            derailer.restores = false;
            unlock(&mut derailer.worked);
        } else if let ObjectKind::Signal(signal) = &mut object.kind {
            signal.passed_by = None;
        }
        object
    });
    project.objects = objects.collect();
}
