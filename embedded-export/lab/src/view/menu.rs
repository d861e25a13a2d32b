//! What can be done to each thing in the lab.

use pointwork_compiler::control::Stretch;
use pointwork_layout::lab::{
    Action, Control, Fault, GroundLink, GroundUnit, Order, Placing, Voting,
};
use pointwork_layout::{Id, Length, natural_order};
use serde::{Deserialize, Serialize};

use super::{Viewpoint, describe};
use crate::lab::lie_of;
use crate::{Lab, LabStation};

const DELAY_MS: u32 = 2000;
const CONTROLS: [(Control, &str); 4] = [
    (Control::Radio, "By radio"),
    (Control::SpeedCodes, "By speed codes"),
    (Control::Balises, "By balises"),
    (Control::OnSight, "On sight"),
];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Thing {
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
    pub offers: Vec<Offer>,
    pub stretches: Vec<Stretch>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Offer {
    pub heading: String,
    pub title: String,
    pub action: Action,
    /// The path of the route that the offer sets. Other offers have none.
    pub path: Vec<Stretch>,
}

impl Offer {
    fn new(heading: &str, title: impl Into<String>, action: Action) -> Self {
        Self { heading: heading.into(), title: title.into(), action, path: Vec::new() }
    }

    /// The end of the route that the offer sets.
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
    pub fn things(&self) -> Vec<(Thing, String)> {
        let links = GroundLink::ALL.map(|link| (Thing::Link(link), link_title(link)));
        let units = GroundUnit::ALL.map(|unit| (Thing::Unit(unit), unit_title(unit)));
        let devices = (0..self.rails.devices.len()).map(|device| {
            (Thing::Element(self.device_id(device).clone()), self.device_title(device))
        });
        let sections = (self.compilation.control.sections.iter()).map(|section| {
            (Thing::Section(section.id.clone()), format!("Section {}", section.name))
        });
        let mut on_the_plan = Vec::from_iter(devices.chain(sections));
        on_the_plan.sort_by(|a, b| natural_order(&a.1, &b.1));
        on_the_plan.dedup();
        links.into_iter().chain(units).chain(on_the_plan).collect()
    }

    fn device_title(&self, device: usize) -> String {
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
    /// The menu of a thing, or `None` if nothing can be done to it. `train` is the position, among
    /// the project's trains, of the train to put down.
    pub fn menu(&self, thing: &Thing, viewpoint: Viewpoint, train: usize) -> Option<Menu> {
        let (station, sections) = (self.station, &self.station.compilation.control.sections);
        let of_faults = |title, faults: Vec<Fault>| Menu {
            title,
            offers: faults.into_iter().map(|fault| self.fault_offer(fault)).collect(),
            stretches: Vec::new(),
        };
        Some(match *thing {
            Thing::Element(ref id) => {
                let devices =
                    (0..self.field.devices.len()).filter(|&device| station.device_id(device) == id);
                let offers =
                    devices.clone().flat_map(|device| match station.rails.is_signal(device) {
                        true => self.at_signal(device, viewpoint, train),
                        false => self.at_machine(device, viewpoint),
                    });
                let mut offers = Vec::from_iter(offers);
                offers.sort_by_key(|offer| offer.heading == FAULTS);
                Menu { title: station.device_title({ devices }.next()?), offers, ..Menu::default() }
            }
            Thing::Place(track, offset) => {
                let holds = |&(on_track, from, to): &Stretch| {
                    on_track == track && (from..=to).contains(&offset)
                };
                let section =
                    sections.iter().find(|section| section.stretches.iter().any(holds))?;
                return self.menu(&Thing::Section(section.id.clone()), viewpoint, train);
            }
            Thing::Section(ref id) => {
                let section = &sections[station.section(id).ok()?];
                let faults = vec![Fault::StuckOccupied(id.clone()), Fault::StuckClear(id.clone())];
                let menu = of_faults(format!("Section {}", section.name), faults);
                Menu { stretches: section.stretches.clone(), ..menu }
            }
            Thing::Link(link) => of_faults(
                link_title(link),
                vec![
                    Fault::Drop(link),
                    Fault::Delay(link, DELAY_MS),
                    Fault::Repeat(link),
                    Fault::Corrupt(link),
                ],
            ),
            Thing::Unit(unit) => {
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
        })
    }

    fn at_signal(&self, signal: usize, viewpoint: Viewpoint, train: usize) -> Vec<Offer> {
        let (station, control) = (self.station, &self.station.compilation.control);
        let id = station.device_id(signal);
        let routes = station.routes_from[signal].iter().map(|&at| {
            let (route, name) = (station.compilation.route(at), station.route_name(at));
            let kind = if control.entries[at].is_shunting { " shunting" } else { "" };
            let title = format!("{name} {}{kind}", route.positions).trim_end().to_owned();
            let offer = Offer::new("Set a route", title, viewpoint.gives(Order::Set(route.key())));
            Offer { path: control.stretches(&control.entries[at].path).collect(), ..offer }
        });
        let cancel = viewpoint.gives(Order::Cancel(id.clone()));
        let cancel = (routes.len() > 0).then(|| Offer::new("Set a route", "Cancel", cancel));
        let numbers = self.recording.steps.iter().filter_map(|step| match &step.action {
            Action::Place(placing) => Some(placing.number),
            _ => None,
        });
        let number = numbers.max().map_or(1, |highest| highest.saturating_add(1));
        let trains = CONTROLS.into_iter().filter_map(|(control, title)| {
            station.rails.admits(signal, control).ok()?;
            let train = station.project.trains[..].get(train)?.id.clone();
            let placing = Placing { number, train, signal: id.clone(), control, length_m: None };
            Some(Offer::new(PLACING, title, Action::Place(placing)))
        });
        routes
            .chain(cancel)
            .chain(trains)
            .chain([self.fault_offer(Fault::Lamp(id.clone()))])
            .collect()
    }

    fn at_machine(&self, device: usize, viewpoint: Viewpoint) -> Vec<Offer> {
        let (machine, name) = (self.station.as_machine(device), self.station.device_name(device));
        let throws = self.field.devices[device].states.into_iter().filter_map(|state| {
            let order = Order::Throw(machine.clone(), lie_of(state)?);
            Some(Offer::new("Throw", format!("{name} {}", state.word()), viewpoint.gives(order)))
        });
        let faults = [Fault::Jam(machine.clone()), Fault::NoDetection(machine.clone())];
        throws.chain(faults.map(|fault| self.fault_offer(fault))).collect()
    }

    /// An offer to cause a fault, or to repair it if it is active.
    fn fault_offer(&self, fault: Fault) -> Offer {
        let title = describe(self.station, &fault);
        let action = if self.faults.contains(&fault) { Action::Repair } else { Action::Break };
        Offer::new(FAULTS, title, action(fault))
    }
}

pub const PLACING: &str = "Put a train down";
const FAULTS: &str = "Faults";
