//! The control table as the equations need it, with devices by their numbers in the image.

mod overrides;
mod reader;

use std::collections::BTreeMap;

use pointwork_layout::{ObjectKind, Project, Speed};
use pointwork_vital::index::{DeviceIndex, RouteIndex, SectionIndex};
use pointwork_vital::logic::Role;

use super::approach::Approach;
use super::equations::Value;
use super::lamps::{self, Distant};
use super::local_areas::Areas;
use super::stopping;
use crate::Compilation;
use crate::control::{ControlTable, Device, Entry, Setting, State};
use overrides::Overrides;
use reader::Reader;

/// A device with the state in which it is needed.
pub type Need = (DeviceIndex, State);

pub struct Station {
    pub section_count: usize,
    pub devices: Vec<Equipment>,
    /// The routes that are not forbidden.
    pub routes: Vec<Route>,
    /// The signals at which these routes start or end.
    pub signals: BTreeMap<DeviceIndex, Signal>,
    /// Each distinct overlap, which all the routes that may hold it share.
    pub overlaps: Vec<Overlap>,
    pub distants: Vec<Distant>,
    pub areas: Areas,
    /// As [`StationLogic::exceeds_table`](super::StationLogic::exceeds_table).
    pub exceeds_table: bool,
}

pub struct Equipment {
    pub states: [State; 2],
    /// The section that must be clear for a machine to move.
    pub section: Option<SectionIndex>,
    /// Whether the logic drives it. Someone on site follows the drive of a hand-worked machine.
    pub is_movable: bool,
    pub takes_orders: bool,
    /// Whether this is a main signal with lamps for caution and clear.
    pub has_lamps: bool,
    /// It is laid on site before a route is asked for, and held by its key while it is locked.
    pub is_key_locked: bool,
    /// The state to which it returns once it is free and clear.
    pub normal: Option<State>,
    /// For each of its states, how the machine that is coupled with it must lie.
    pub partner: Option<[Need; 2]>,
}

#[derive(Default)]
pub struct Signal {
    /// Places in [`Station::routes`].
    pub leaving: Vec<usize>,
    pub arriving: Vec<usize>,
    pub approach: Approach,
}

pub struct Route {
    pub entry: RouteIndex,
    pub signal: DeviceIndex,
    pub end_signal: Option<DeviceIndex>,
    /// The sections that are freed in turn. A route with none has one stage all the same.
    pub sections: Vec<SectionIndex>,
    /// What the path and the flanks need, each with the stage with which it is freed.
    pub needs: Vec<(Need, usize)>,
    /// The blades that the path itself runs over.
    pub blades: Vec<Need>,
    pub beside: Vec<(Beside, usize)>,
    /// The last section need not be clear.
    pub may_end_occupied: bool,
    pub stubs: Vec<(Stub, usize)>,
    /// Places in [`Station::overlaps`]: the one in use, then the others to which it may swing, longest
    /// first, and last those that the operator may choose.
    pub overlaps: Vec<usize>,
    /// What the signal indicates with the usual overlap, and with each that may be chosen.
    pub speed: Speed,
    pub chosen_speeds: Vec<Speed>,
    /// The number of the route's end.
    pub destination: u32,
    /// The section whose clearing proves that a train's rear has passed the signal.
    pub witness: Option<SectionIndex>,
    /// The main signals that the route runs past, each with the number of its sections in rear.
    pub marker_lights: Vec<(DeviceIndex, usize)>,
    pub overrides: Overrides,
    /// For how long a train may be unable to stop at the signal.
    pub hold_ms: u32,
    /// The times in which a train runs through and stands: the whole route, and its last section.
    pub arrival_ms: [u32; 2],
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Overlap {
    pub signal: DeviceIndex,
    pub sections: Vec<SectionIndex>,
    pub needs: Vec<Need>,
    pub beside: Vec<Beside>,
    pub stubs: Vec<Stub>,
    /// The main signals that the overlap runs past.
    pub passed: Vec<DeviceIndex>,
    /// It is only the last metres of a path, beyond a detector that lies in rear of the end signal.
    pub is_threshold: bool,
    /// The number by which the operator asks for it. Such an overlap never swings.
    pub choice: Option<usize>,
}

/// Track beside a path or an overlap that must be free of vehicles.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Beside {
    Flank(SectionIndex),
    Foul(SectionIndex),
    /// The leg of blades that can lie `away`. If nothing holds them so, it `is_open` to other routes.
    Leg {
        away: Need,
        leg: Stub,
        is_open: bool,
    },
}

/// A piece of track that is locked apart from its section. It is the leg of [`Beside::Leg`], or lies
/// between a signal and a detector beyond it. The route from that signal runs there without holding
/// the section, in which its train waits.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Stub {
    pub section: SectionIndex,
    pub piece: usize,
}

impl Route {
    pub fn value(&self, role: Role) -> Value {
        Value::new(role, self.entry.get())
    }

    pub fn stage(&self, stage: usize) -> Value {
        self.value(Role::HoldsStage).with_detail(stage)
    }

    /// The section whose occupation, together with the first's, proves a train beyond the signal.
    /// One in which vehicles may already stand proves nothing.
    pub fn second_witness(&self) -> Option<SectionIndex> {
        let is_destination = self.may_end_occupied && self.last_stage() == 1;
        self.sections.get(1).copied().filter(|_| !is_destination)
    }

    /// The sections that must be clear, from a stage on.
    pub fn to_be_clear(&self, stage: usize) -> impl Iterator<Item = SectionIndex> {
        let count = self.sections.len() - usize::from(self.may_end_occupied);
        let sections = self.sections.iter().take(count).skip(stage).copied();
        sections.filter(|section| !self.overrides.excused.contains(section))
    }

    pub fn last_stage(&self) -> usize {
        self.sections.len().saturating_sub(1)
    }
}

impl Station {
    pub fn new(project: &Project, compilation: &Compilation) -> Self {
        let table = &compilation.control;
        let listed = table.device_sections(project);
        let mut reader =
            Reader::new(project, compilation, listed.iter().map(|&(device, _)| device).collect());
        let allowed = table.entries.iter().enumerate().filter(|(_, entry)| !entry.is_forbidden);
        let (mut routes, mut signals) = (Vec::new(), BTreeMap::<_, Signal>::new());
        for (number, entry) in allowed {
            let signal = signals.entry(reader.signal(entry.signal)).or_default();
            if signal.leaving.is_empty() {
                signal.approach = Approach::new(project, compilation, &mut reader.stopping, entry);
            }
            signal.leaving.push(routes.len());
            let destination = compilation.route(number).end.number;
            let route = reader.route(RouteIndex::new(number), entry, destination, &signal.approach);
            if let Some(end) = route.end_signal {
                signals.entry(end).or_default().arriving.push(routes.len());
            }
            routes.push(route);
        }
        for signal in signals.values() {
            distrust_revisited_witness(&mut routes, signal);
        }
        let overlaps = table.entries.iter().filter_map(Entry::overlap);
        Self {
            exceeds_table: stopping::may_wait_longer(&project.settings.rules.release)
                || table
                    .entries
                    .iter()
                    .flat_map(|entry| &entry.overridden)
                    .any(|overridden| overridden.exceeds_table())
                || routes.iter().any(|route| !route.marker_lights.is_empty())
                || signals.values().any(|signal| signal.approach.exceeds_table)
                || overlaps
                    .flat_map(|overlap| &overlap.flanks)
                    .any(|flank| flank.settings().next().is_some()),
            section_count: table.sections.len(),
            devices: listed
                .iter()
                .map(|&listed| Equipment::new(project, table, &reader, listed))
                .collect(),
            routes,
            signals,
            distants: lamps::distants(project, &compilation.graph, |device| reader.device(device)),
            areas: Areas::new(table, |device| reader.device(device)),
            overlaps: reader.into_overlaps(),
        }
    }

    pub fn sections(&self) -> impl Iterator<Item = SectionIndex> + use<> {
        (0..self.section_count).map(SectionIndex::new)
    }

    pub fn devices(&self) -> impl Iterator<Item = (DeviceIndex, &Equipment)> {
        self.devices.iter().enumerate().map(|(number, device)| (DeviceIndex::new(number), device))
    }

    pub fn routes_at<'s>(&'s self, places: &'s [usize]) -> impl Iterator<Item = &'s Route> + Clone {
        places.iter().map(|&place| &self.routes[place])
    }

    /// The same device in its other state.
    pub fn opposite(&self, (device, state): Need) -> Need {
        let [first, second] = self.devices[device.get()].states;
        (device, if state == first { second } else { first })
    }
}

/// A train that passes through the approach section twice clears it without passing the signal.
fn distrust_revisited_witness(routes: &mut [Route], signal: &Signal) {
    let Some(witness) = signal.leaving.first().and_then(|&place| routes[place].witness) else {
        return;
    };
    let revisits = |route: &Route| route.sections[..route.last_stage()].contains(&witness);
    if signal.arriving.iter().any(|&place| revisits(&routes[place])) {
        for &place in &signal.leaving {
            routes[place].witness = None;
        }
    }
}

impl Equipment {
    fn new(
        project: &Project,
        table: &ControlTable,
        reader: &Reader<'_>,
        (device, section): (Device, Option<SectionIndex>),
    ) -> Self {
        let states = match device {
            Device::Points(_) | Device::SlipA(_) | Device::SlipB(_) => [State::Left, State::Right],
            Device::Derailer(_) => [State::Passable, State::Derailing],
            Device::Signal(_) => [State::Proceed, State::Stop],
        };
        let can_move = states[0].is_of_machine() && device.only_position(project).is_none();
        let is_key_locked = can_move && device.is_key_locked(project);
        let has_lamps = matches!(device, Device::Signal(object)
            if matches!(project.objects[object].kind, ObjectKind::Signal(signal) if signal.has_lamps()));
        let [first, second] = states.map(|state| table.coupled_with(Setting { device, state }));
        Self {
            states,
            section,
            is_movable: can_move && !is_key_locked,
            takes_orders: can_move && device.is_worked(project),
            has_lamps,
            is_key_locked,
            normal: table.normal_state(project, device),
            partner: first
                .zip(second)
                .map(|(first, second)| [first, second].map(|setting| reader.need(setting))),
        }
    }

    /// How the coupled machine must lie while this one lies in `state`.
    pub fn partner_for(&self, state: State) -> Option<Need> {
        self.partner.map(|needs| needs[usize::from(state != self.states[0])])
    }

    pub fn is_signal(&self) -> bool {
        !self.states[0].is_of_machine()
    }
}
