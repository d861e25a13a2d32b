//! What can be done to each element, section, link and unit in the lab.

mod operations;

use pointwork_compiler::control::Stretch;
use pointwork_layout::lab::{
    Action, Control, Driving, Fault, GroundLink, GroundUnit, Order, Placing, Splitting, Voting,
};
use pointwork_layout::{Id, Length, Metres, natural_order};
use pointwork_vital::index::{DeviceIndex, RouteIndex, SectionIndex};
use serde::{Deserialize, Serialize};

use super::Viewpoint;
use crate::faults::describe;
use crate::lab::lie_of;
use crate::{Lab, LabStation};

const DELAY_MS: u32 = 2000;
/// The metres of an engine that is uncoupled.
const ENGINE: i32 = 20;
/// A refusal names no more of the routes between two ends, which may be hundreds.
const MAX_REASONS: usize = 3;
const CONTROLS: [(Control, &str); 4] = [
    (Control::Radio, "By radio"),
    (Control::SpeedCodes, "By speed codes"),
    (Control::Balises, "By balises"),
    (Control::OnSight, "On sight"),
];

/// What a menu is about.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum MenuSubject {
    /// A signal, a junction or a derailer.
    Element(Id),
    Section(String),
    /// The section at this offset on the track of this number.
    Place(usize, Length),
    Link(GroundLink),
    Unit(GroundUnit),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Menu {
    pub title: String,
    #[serde(rename = "offers")]
    pub items: Vec<MenuItem>,
    /// The id of the section, if this is a section's menu.
    pub section: Option<String>,
    pub stretches: Vec<Stretch>,
    /// For a signal: the end of each route from it that can never be set, with the reason.
    pub refusals: Vec<(Id, String)>,
}

impl Menu {
    /// Why no route to this end is offered, if there is such a route.
    pub fn refusal(&self, end: &Id) -> Option<String> {
        let reasons = self.refusals.iter().filter(|(refused, _)| refused == end);
        let reasons = Vec::from_iter(reasons.map(|(_, reason)| &**reason).take(MAX_REASONS));
        let is_offered = self.items.iter().any(|item| item.end() == Some(end));
        (!is_offered && !reasons.is_empty()).then(|| reasons.join(" "))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MenuItem {
    pub heading: String,
    pub title: String,
    pub action: Action,
    /// The path of the route that the item sets. Other items have none.
    pub path: Vec<Stretch>,
}

impl MenuItem {
    fn new(heading: &str, title: impl Into<String>, action: Action) -> Self {
        Self { heading: heading.into(), title: title.into(), action, path: Vec::new() }
    }

    pub fn places_train(&self) -> bool {
        matches!(self.action, Action::Place(_))
    }

    /// The end of the route that the item sets.
    pub fn end(&self) -> Option<&Id> {
        match &self.action {
            Action::Centre(Order::Set(key)) | Action::Local(Order::Set(key)) => Some(&key.end),
            _ => None,
        }
    }
}

impl Viewpoint {
    pub fn gives(self, order: Order) -> Action {
        if self == Self::Centre { Action::Centre(order) } else { Action::Local(order) }
    }
}

impl LabStation {
    /// Everything that has a menu, each with its title.
    pub fn menu_subjects(&self) -> Vec<(MenuSubject, String)> {
        let links = GroundLink::ALL.map(|link| (MenuSubject::Link(link), link_title(link)));
        let units = GroundUnit::ALL.map(|unit| (MenuSubject::Unit(unit), unit_title(unit)));
        let devices = self.rails.devices.indexes().map(|device| {
            (MenuSubject::Element(self.device_id(device).clone()), self.device_title(device))
        });
        let sections = (self.compilation.control.sections.iter()).map(|section| {
            (MenuSubject::Section(section.id.clone()), format!("Section {}", section.name))
        });
        let distants = self.project.objects.iter().filter(|object| self.is_distant(&object.id));
        let distants = distants.map(|object| {
            (MenuSubject::Element(object.id.clone()), self.distant_title(&object.id))
        });
        let mut on_the_plan = Vec::from_iter(devices.chain(distants).chain(sections));
        on_the_plan.sort_by(|a, b| natural_order(&a.1, &b.1));
        on_the_plan.dedup();
        links.into_iter().chain(units).chain(on_the_plan).collect()
    }

    fn refusals_from(&self, signal: &Id) -> Vec<(Id, String)> {
        let rows = self.compilation.all_routes().zip(&self.compilation.control.entries).enumerate();
        let refused =
            rows.filter(|(_, (route, entry))| entry.is_forbidden && route.start.id == *signal);
        let refusals = refused.map(|(index, (route, _))| {
            let name = self.route_name(RouteIndex::new(index));
            let cause = route
                .closure
                .map_or_else(|| "it is forbidden".into(), |closure| closure.cause(&self.project));
            (route.end.id.clone(), format!("Route {name} cannot be set, as {cause}."))
        });
        refusals.collect()
    }

    fn distant_title(&self, id: &Id) -> String {
        format!("Distant signal {}", self.name(id))
    }

    fn device_title(&self, device: DeviceIndex) -> String {
        let noun = match self.rails.devices[device].node() {
            _ if self.rails.is_signal(device) => "Signal",
            Some(_) => "Points",
            None => "Derailer",
        };
        format!("{noun} {}", self.name(self.device_id(device)))
    }
}

fn link_title(link: GroundLink) -> String {
    format!("Link to the {}", link.far_end().noun())
}

fn unit_title(unit: GroundUnit) -> String {
    format!("Unit: {}", unit.noun())
}

impl Lab<'_> {
    /// The menu of a subject, or `None` if nothing can be done to it. `train` is the position, among
    /// the project's trains, of the train to put down.
    pub fn menu(&self, subject: &MenuSubject, viewpoint: Viewpoint, train: usize) -> Option<Menu> {
        let (station, sections) = (self.station, &self.station.compilation.control.sections);
        let of_faults = |title, faults: Vec<Fault>| Menu {
            title,
            items: faults.into_iter().map(|fault| self.fault_item(fault)).collect(),
            ..Menu::default()
        };
        let mut menu = match *subject {
            MenuSubject::Element(ref id) if station.is_distant(id) => {
                of_faults(station.distant_title(id), station.lamp_faults(id))
            }
            MenuSubject::Element(ref id) => {
                let devices =
                    self.field.devices.indexes().filter(|&device| station.device_id(device) == id);
                let items =
                    devices.clone().flat_map(|device| match station.rails.is_signal(device) {
                        true => self.at_signal(device, viewpoint, train),
                        false => self.at_machine(device, viewpoint),
                    });
                let mut items = Vec::from_iter(items);
                items.sort_by_key(|item| {
                    matches!(item.action, Action::Break(_) | Action::Repair(_))
                });
                let title = station.device_title({ devices }.next()?);
                Menu { title, items, refusals: station.refusals_from(id), ..Menu::default() }
            }
            MenuSubject::Place(track, offset) => {
                let holds = |&(on_track, from, to): &Stretch| {
                    on_track == track && (from..=to).contains(&offset)
                };
                let section =
                    sections.iter().find(|section| section.stretches.iter().any(holds))?;
                return self.menu(&MenuSubject::Section(section.id.clone()), viewpoint, train);
            }
            MenuSubject::Section(ref id) => {
                let section = station.section(station.find_section(id).ok()?);
                let faults = vec![Fault::StuckOccupied(id.clone()), Fault::StuckClear(id.clone())];
                let mut menu = of_faults(format!("Section {}", section.name), faults);
                menu.items.push(match self.field.wagons[station.find_section(id).ok()?] {
                    true => MenuItem::new("Wagon", "Take it away", Action::TakeWagon(id.clone())),
                    false => {
                        MenuItem::new("Wagon", "Leave one here", Action::LeaveWagon(id.clone()))
                    }
                });
                menu.items.extend(self.for_trains_in(station.find_section(id).ok()?));
                Menu { section: Some(id.clone()), stretches: section.stretches.clone(), ..menu }
            }
            MenuSubject::Link(link) => of_faults(
                link_title(link),
                vec![
                    Fault::Drop(link),
                    Fault::Delay(link, DELAY_MS),
                    Fault::Repeat(link),
                    Fault::Corrupt(link),
                ],
            ),
            MenuSubject::Unit(unit) => {
                let channels = match (unit, self.recording.voting) {
                    (GroundUnit::Interlocking, Voting::TwoOfTwo) => 2,
                    (GroundUnit::Interlocking, Voting::TwoOfThree) => 3,
                    _ => 0,
                };
                let faults = [Fault::Restart(unit), Fault::OtherRelease(unit)].into_iter();
                of_faults(
                    unit_title(unit),
                    faults.chain((1..=channels).map(Fault::MemoryFlip)).collect(),
                )
            }
        };
        if viewpoint == Viewpoint::Station {
            let is_fault =
                |item: &MenuItem| matches!(item.action, Action::Break(_) | Action::Repair(_));
            // Orders come before faults, so that they are seen without scrolling.
            let before_faults = menu.items.iter().position(is_fault).unwrap_or(menu.items.len());
            menu.items.splice(before_faults..before_faults, self.operations(subject));
        }
        Some(menu)
    }

    fn at_signal(&self, signal: DeviceIndex, viewpoint: Viewpoint, train: usize) -> Vec<MenuItem> {
        let (station, control) = (self.station, &self.station.compilation.control);
        let id = station.device_id(signal);
        let routes = station.routes_from[signal].iter().map(|&index| {
            let (route, name) = (station.route(index), station.route_name(index));
            let entry = station.entry(index);
            let kind = if entry.is_shunting { " shunting" } else { "" };
            let title = format!("{name} {}{kind}", route.positions).trim_end().to_owned();
            let item =
                MenuItem::new("Set a route", title, viewpoint.gives(Order::Set(route.key())));
            MenuItem { path: control.stretches(&entry.path).collect(), ..item }
        });
        let cancel = viewpoint.gives(Order::Cancel(id.clone()));
        let cancel = (routes.len() > 0).then(|| MenuItem::new("Set a route", "Cancel", cancel));
        let number = self.next_train_number();
        let trains = CONTROLS.into_iter().filter_map(|(control, title)| {
            station.rails.admits(signal, control).ok()?;
            let train = station.project.trains[..].get(train)?.id.clone();
            let placing = Placing { number, train, signal: id.clone(), control, length_m: None };
            Some(MenuItem::new("Put a train down", title, Action::Place(placing)))
        });
        routes
            .chain(cancel)
            .chain(trains)
            .chain([self.fault_item(Fault::Lamp(id.clone()))])
            .chain(station.lamp_faults(id).into_iter().map(|fault| self.fault_item(fault)))
            .collect()
    }

    fn next_train_number(&self) -> u32 {
        let numbers = self.recording.steps.iter().filter_map(|step| match &step.action {
            Action::Place(placing) => Some(placing.number),
            Action::Arrive(arrival) => Some(arrival.number),
            Action::Split(splitting) => Some(splitting.rear_number),
            _ => None,
        });
        numbers.max().map_or(1, |highest| highest.saturating_add(1))
    }

    /// What can be done with each train that stands in a section.
    fn for_trains_in(&self, section: SectionIndex) -> Vec<MenuItem> {
        let (station, mut items) = (self.station, Vec::new());
        for train in self.trains.iter().filter(|train| train.speed == 0.0 && !train.is_wrecked) {
            if train.sections(&station.rails).all(|under| under != section) {
                continue;
            }
            let (number, heading) = (train.number, format!("Train {}", train.number));
            let mut offer = |title, action| items.push(MenuItem::new(&heading, title, action));
            let split = |metres| {
                Action::Split(Splitting::new(
                    number,
                    Metres::whole(metres),
                    self.next_train_number(),
                ))
            };
            let ahead = train.find_obstacle(station, &self.field, &self.trains);
            if ahead.is_some_and(|obstacle| train.can_couple_to(obstacle)) {
                offer("Couple to what stands ahead", Action::Join(number));
            }
            if train.length >= f64::from(2 * ENGINE) {
                offer("Uncouple the engine", split(ENGINE));
                offer("Split in the middle", split((train.length / 2.0) as i32));
            }
            offer("Change ends", Action::ChangeEnds(number));
            if self.may_move_locally(train) {
                offer("Move within the local area", Action::Drive(number, Driving::OnSight));
            } else if train.control != Control::OnSight {
                offer("Go on on sight", Action::Drive(number, Driving::OnSight));
            }
        }
        items
    }

    fn at_machine(&self, device: DeviceIndex, viewpoint: Viewpoint) -> Vec<MenuItem> {
        let (machine, name) = (self.station.as_machine(device), self.station.device_name(device));
        let states = self.field.devices[device].states.into_iter();
        let throws = states.filter(|_| self.station.is_worked(device)).filter_map(|state| {
            let order = Order::Throw(machine.clone(), lie_of(state)?);
            Some(MenuItem::new("Throw", format!("{name} {}", state.word()), viewpoint.gives(order)))
        });
        let faults = [Fault::Jam(machine.clone()), Fault::NoDetection(machine.clone())];
        throws.chain(faults.map(|fault| self.fault_item(fault))).collect()
    }

    /// An item to cause a fault, or to repair it if it is active.
    fn fault_item(&self, fault: Fault) -> MenuItem {
        let title = describe(self.station, &fault);
        let action = if self.faults.contains(&fault) { Action::Repair } else { Action::Break };
        MenuItem::new("Faults", title, action(fault))
    }
}
