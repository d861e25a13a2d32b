//! The menu items of the orders that only the station's panel has.

use pointwork_compiler::control::State;
use pointwork_layout::lab::{Action, GroundUnit, Operation, Worksite};
use pointwork_units::{self as units, Interlocking};
use pointwork_vital::index::{DeviceIndex, RouteIndex};
use pointwork_vital::telegram::route_state;

use super::{MenuItem, MenuSubject};
use crate::lab::lie_of;
use crate::{Lab, LabStation};

/// A menu offers the shortest through routes, within these limits. A scenario may order any.
const MAX_THROUGH_ROUTES: usize = 24;
const MAX_PARTS: usize = 4;

impl Lab<'_> {
    pub(super) fn operations(&self, subject: &MenuSubject) -> Vec<MenuItem> {
        let station = self.station;
        let unit = self.units.running_interlocking();
        let Some(unit) =
            unit.filter(|unit| unit.has_logic() && !station.has_foreign_interlocking())
        else {
            return Vec::new();
        };
        let blocks = unit.blocks();
        let block_item = |site| block_item(station, site, blocks.contains(&site));
        match subject {
            MenuSubject::Element(id) => {
                let devices =
                    self.field.devices.indexes().filter(|&device| station.device_id(device) == id);
                let through = devices.clone().flat_map(|signal| through_routes(station, signal));
                let choices = devices.clone().flat_map(|signal| overlap_choices(station, signal));
                let shunting =
                    devices.clone().flat_map(|machine| self.local_shunting(unit, machine));
                let works = devices.clone().map(units::Worksite::Device).map(block_item);
                let emergencies = devices.flat_map(|device| self.emergencies(unit, device));
                choices.chain(through).chain(shunting).chain(works).chain(emergencies).collect()
            }
            MenuSubject::Section(id) => {
                let section = station.find_section(id).ok();
                section.map(units::Worksite::Section).map(block_item).into_iter().collect()
            }
            MenuSubject::Unit(GroundUnit::Interlocking) => {
                blocks.iter().copied().map(block_item).collect()
            }
            MenuSubject::Place(..) | MenuSubject::Link(_) | MenuSubject::Unit(_) => Vec::new(),
        }
    }

    /// The order to hand over a machine's local shunting area, or else the shunter's own orders.
    fn local_shunting(&self, unit: &Interlocking<'_>, device: DeviceIndex) -> Vec<MenuItem> {
        let station = self.station;
        let Some(area) = station.area_of(device) else { return Vec::new() };
        let (machine, subject) = (station.as_machine(device), station.rails.index_of(area.subject));
        let item = |title, order| MenuItem {
            path: area.stretches.clone(),
            ..MenuItem::new("Local shunting", title, Action::Operate(order))
        };
        if unit.local_areas().iter().all(|&(handed_over, _)| handed_over != subject) {
            return vec![item(format!("Hand over {}", area.name), Operation::HandOver(machine))];
        }
        let throw = |state: State| {
            let lie = lie_of(state).filter(|_| station.is_worked(device))?;
            let title = format!("Throw {} {} on site", station.device_name(device), state.word());
            Some(item(title, Operation::ThrowLocally(machine.clone(), lie)))
        };
        let back = item(format!("Give back {}", area.name), Operation::Return(machine.clone()));
        self.field.devices[device].states.into_iter().filter_map(throw).chain([back]).collect()
    }

    /// The orders to free the cancelled routes from a signal, or to force a machine whose section shows
    /// occupied.
    fn emergencies(&self, unit: &Interlocking<'_>, device: DeviceIndex) -> Vec<MenuItem> {
        let station = self.station;
        let item = |title, order| MenuItem::new("Emergency", title, Action::Operate(order));
        if station.rails.is_signal(device) {
            let cancelled = unit.routes().filter(|route| {
                route.state == route_state::State::Releasing
                    && station.start_signal(route.index) == device
            });
            let free = |route: RouteIndex| {
                let title = format!("Free {}", station.route_name(route));
                item(title, Operation::Free(station.route(route).key()))
            };
            return cancelled.map(|route| free(route.index)).collect();
        }
        let (demands, machine) = (station.demands(), station.as_machine(device));
        let laid = demands.rails.machines.iter().filter(|laid| laid.name == machine);
        let mut sections = laid.flat_map(|laid| &laid.sections);
        let is_offered = station.is_worked(device)
            && sections.any(|&section| self.field.shows_occupied(demands.section(section)));
        let force = |state| {
            let lie = lie_of(state).filter(|_| is_offered)?;
            let title = format!("Force {} {}", station.device_name(device), state.word());
            Some(item(title, Operation::Force(machine.clone(), lie)))
        };
        self.field.devices[device].states.into_iter().filter_map(force).collect()
    }
}

fn block_item(station: &LabStation, site: units::Worksite, is_blocked: bool) -> MenuItem {
    let (name, site) = match site {
        units::Worksite::Section(section) => {
            let section = station.section(section);
            (section.name.clone(), Worksite::Section(section.id.clone()))
        }
        units::Worksite::Device(signal) if station.rails.is_signal(signal) => {
            (station.device_name(signal), Worksite::Signal(station.device_id(signal).clone()))
        }
        units::Worksite::Device(machine) => {
            (station.device_name(machine), Worksite::Machine(station.as_machine(machine)))
        }
    };
    let (verb, order) = match is_blocked {
        true => ("Unblock", Operation::Unblock(site)),
        false => ("Block", Operation::Block(site)),
    };
    MenuItem::new("Works", format!("{verb} {name}"), Action::Operate(order))
}

/// Each route from a signal with each overlap that may be chosen for it.
fn overlap_choices(station: &LabStation, signal: DeviceIndex) -> Vec<MenuItem> {
    let control = &station.compilation.control;
    let items = station.routes_from[signal].iter().flat_map(|&route| {
        let entry = station.entry(route);
        entry.choices().iter().map(move |choice| {
            let (key, overlap) = (station.choice_key(choice), &choice.overlap.path);
            let (name, way) = (station.route_name(route), key.words(|track| station.name(track)));
            let title = format!("{name} at {}: {way}", choice.speed);
            let order = Action::Operate(Operation::SetWithOverlap(station.route(route).key(), key));
            let path = control.stretches(&entry.path).chain(control.stretches(overlap)).collect();
            MenuItem { path, ..MenuItem::new("Set with another overlap", title, order) }
        })
    });
    items.collect()
}

/// The rows of two or more routes from a signal. A row is all train routes or all shunting routes,
/// and none of its routes conflicts with another.
fn through_routes(station: &LabStation, signal: DeviceIndex) -> Vec<MenuItem> {
    let mut rows = Vec::from_iter(station.routes_from[signal].iter().map(|&route| vec![route]));
    let mut items = Vec::new();
    for _ in 1..MAX_PARTS {
        let longer = rows.iter().flat_map(|row| {
            let end = row.last().and_then(|&last| station.end_signal(last));
            let onward = end.into_iter().flat_map(|end| &station.routes_from[end]);
            let fits = move |&&next: &&RouteIndex| {
                row.iter().all(|&part| {
                    part != next
                        && station.entry(part).is_shunting == station.entry(next).is_shunting
                        && !station.conflicts[part].contains(&next)
                })
            };
            onward.filter(fits).map(move |&next| [&row[..], &[next]].concat())
        });
        rows = longer.take(MAX_THROUGH_ROUTES - items.len()).collect();
        items.extend(rows.iter().map(|row| through_item(station, row)));
    }
    items
}

fn through_item(station: &LabStation, row: &[RouteIndex]) -> MenuItem {
    let title = Vec::from_iter(row.iter().map(|&route| station.route_name(route))).join(" + ");
    let order =
        Operation::SetThrough(row.iter().map(|&route| station.route(route).key()).collect());
    let control = &station.compilation.control;
    let path = row.iter().flat_map(|&route| control.stretches(&station.entry(route).path));
    let item = MenuItem::new("Set a through route", title, Action::Operate(order));
    MenuItem { path: path.collect(), ..item }
}
