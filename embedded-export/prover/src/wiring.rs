//! Connects an image's logic to the rails by ids, as cables are connected on site.

use foldhash::HashMap;
use pointwork_image::records::Slice;
use pointwork_image::{ControlTable, DeviceKind, Payload, StoredLogic};
use pointwork_layout::{Id, RouteKey};
use pointwork_vital::interlocking::State;
use pointwork_vital::logic::{Label, Logic, Role, Variable};

use crate::Device;
use crate::rails::{LocalArea, MachineId, PathId, Rails, SectionId, SignalId};

/// The outputs and orders whose detail is a number.
pub const NUMBERED: [Role; 5] = [
    Role::ShowsSpeed,
    Role::ShowsDirection,
    Role::AnnouncesSpeed,
    Role::DistantAnnouncesSpeed,
    Role::ChooseOrder,
];

pub struct Wiring<'a> {
    pub logic: Logic<'a>,
    pub cycle_ms: u32,
    pub variables: Vec<Variable>,
    /// The first variable with each label.
    numbers: HashMap<Label, usize>,
    /// The indicators and the orders that choose an overlap, by role and subject: each detail, with
    /// its variable.
    families: HashMap<(Role, usize), Vec<(u32, usize)>>,
    /// The ids of the image's endpoints.
    endpoints: Vec<&'a str>,
    /// What lies on the rails for each of the image's sections and devices, if anything does.
    pub sections: Vec<Option<SectionId>>,
    pub devices: Vec<Option<Device>>,
    /// For each of the image's signals of all kinds, its position among the rails' distant signals.
    pub distants: Vec<Option<usize>>,
    /// The ids of the image's sections and devices that are not on the rails.
    pub unwired: Vec<Id>,
    /// The key and the start signal of each of the image's routes.
    pub routes: Vec<(RouteKey, usize)>,
    /// The names that the image gives the rails' sections.
    pub section_names: HashMap<SectionId, &'a str>,
    section_numbers: HashMap<SectionId, usize>,
    device_numbers: HashMap<Device, usize>,
    route_numbers: Vec<Option<usize>>,
}

impl<'a> Wiring<'a> {
    pub fn new(
        rails: &Rails,
        payload: &Payload<'a>,
        table: &ControlTable<'a>,
        stored: StoredLogic<'a>,
    ) -> Self {
        let logic = stored.equations;
        let text = |slice: Slice| payload.text(slice).unwrap_or_default();

        let on_rails = rails.sections.iter().enumerate();
        let mut on_rails =
            HashMap::from_iter(on_rails.map(|(at, section)| (&*section.id, SectionId(at))));
        let sections =
            Vec::from_iter(table.sections.iter().map(|section| on_rails.remove(text(section.id))));

        let machines = rails.machines.iter().enumerate().map(|(at, machine)| {
            ((&*machine.name.id, machine.name.blades, false), Device::Machine(MachineId(at)))
        });
        let signals = rails.signals.iter().enumerate();
        let signals =
            signals.map(|(at, signal)| ((&*signal.id, None, true), Device::Signal(SignalId(at))));
        let mut on_rails = HashMap::from_iter(machines.chain(signals));
        let devices = Vec::from_iter(table.devices.iter().map(|device| {
            let kind = device.kind().ok()?;
            on_rails.remove(&(text(device.id), kind.slip_end(), kind == DeviceKind::Signal))
        }));

        let distants = rails.distants.iter().enumerate();
        let mut on_rails = HashMap::from_iter(distants.map(|(at, distant)| (&*distant.id, at)));
        let distants = payload.signals().iter().map(|signal| on_rails.remove(text(signal.id)));
        let distants = distants.collect();

        let end_of = |number| payload.endpoint(number).map_or("", |endpoint| text(endpoint.id));
        let train = payload.routes.iter().map(|route| (end_of(route.end.get()), route.positions));
        let shunting = table.shunting_routes.iter().map(|route| (text(route.end), route.positions));
        let routes = Vec::from_iter(train.chain(shunting).zip(table.entries).map(
            |((end, positions), entry)| {
                let signal = entry.signal_index().get();
                let start = text(table.devices[signal].id).into();
                (RouteKey { start, end: end.into(), positions: text(positions).into() }, signal)
            },
        ));
        let by_key = HashMap::from_iter(routes.iter().enumerate().map(|(at, (key, _))| (key, at)));

        let section_ids = table
            .sections
            .iter()
            .map(|section| section.id)
            .zip(sections.iter().map(Option::is_some));
        let device_ids =
            table.devices.iter().map(|device| device.id).zip(devices.iter().map(Option::is_some));
        let unwired = section_ids.chain(device_ids).filter(|&(_, is_wired)| !is_wired);
        let unwired = unwired.map(|(id, _)| text(id).into()).collect();

        let variables = Vec::from_iter(logic.variables());
        let mut families = HashMap::<_, Vec<_>>::default();
        for (number, Variable { label, .. }) in variables.iter().enumerate() {
            if NUMBERED.contains(&label.role) {
                let family = families.entry((label.role, label.subject as usize)).or_default();
                family.push((label.detail, number));
            }
        }
        let names = sections.iter().zip(table.sections);
        Self {
            numbers: variables
                .iter()
                .enumerate()
                .rev()
                .map(|(at, variable)| (variable.label, at))
                .collect(),
            section_names: names
                .filter_map(|(&id, section)| Some((id?, text(section.name))))
                .collect(),
            section_numbers: inverse(&sections),
            device_numbers: inverse(&devices),
            route_numbers: rails.paths.iter().map(|path| by_key.get(&path.key).copied()).collect(),
            cycle_ms: stored.needs.cycle_ms.get(),
            endpoints: payload.endpoints.iter().map(|endpoint| text(endpoint.id)).collect(),
            families,
            logic,
            variables,
            sections,
            devices,
            distants,
            unwired,
            routes,
        }
    }

    pub fn variable(&self, label: Label) -> Option<usize> {
        self.numbers.get(&label).copied()
    }

    pub fn of_section(&self, role: Role, section: SectionId) -> Option<usize> {
        self.variable(Label::new(role, *self.section_numbers.get(&section)?))
    }

    pub fn of_device(&self, role: Role, device: Device, state: Option<State>) -> Option<usize> {
        let label = Label::new(role, *self.device_numbers.get(&device)?);
        self.variable(state.map_or(label, |state| label.with_state(state)))
    }

    /// The image's route with the same ends and positions as a path.
    pub fn route(&self, path: PathId) -> Option<usize> {
        self.route_numbers[path.0]
    }

    pub fn of_path(&self, role: Role, path: PathId, detail: usize) -> Option<usize> {
        self.variable(Label { detail: detail as u32, ..Label::new(role, self.route(path)?) })
    }

    /// A signal's outputs of this role: the number that each shows, and its variable.
    pub fn indicators(&self, role: Role, signal: SignalId) -> &[(u32, usize)] {
        self.family(role, self.device_numbers.get(&Device::Signal(signal)).copied())
    }

    /// The numbers of the other overlaps with which a path's route may be asked for.
    pub fn choices(&self, path: PathId) -> impl Iterator<Item = usize> {
        self.family(Role::ChooseOrder, self.route(path)).iter().map(|&(number, _)| number as usize)
    }

    /// The variables of a subject that have one of the [`NUMBERED`] roles, each after its number.
    pub fn family(&self, role: Role, subject: Option<usize>) -> &[(u32, usize)] {
        subject.and_then(|subject| self.families.get(&(role, subject))).map_or(&[], Vec::as_slice)
    }

    /// The id of the signal or track end with this number.
    pub fn endpoint(&self, number: u32) -> Option<&str> {
        self.endpoints.get(number.checked_sub(1)? as usize).copied()
    }

    /// An area's variables are those of the handed-over machine that has the output which opens it.
    pub fn of_area(&self, role: Role, area: &LocalArea) -> Option<usize> {
        let mut machines = area.handed_over.iter().map(|&machine| Device::Machine(machine));
        let subject = machines.find(|&at| self.of_device(Role::AreaOpen, at, None).is_some())?;
        self.of_device(role, subject, None)
    }

    /// The variables that an equation reads.
    pub fn read_by(&self, variable: usize) -> impl Iterator<Item = usize> + use<'a> {
        self.logic.terms(variable).flatten().map(|literal| literal.variable)
    }
}

fn inverse<T: Copy + Eq + std::hash::Hash>(list: &[Option<T>]) -> HashMap<T, usize> {
    list.iter().enumerate().filter_map(|(at, item)| Some(((*item)?, at))).collect()
}
