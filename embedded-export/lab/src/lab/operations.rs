//! The orders that only the station's panel has, and the confirmation of hazardous orders.

use pointwork_compiler::control::{Choice, LocalArea, State};
use pointwork_layout::RouteKey;
use pointwork_layout::lab::{Lie, Machine, Operation, OverlapChoice, Worksite};
use pointwork_units::{self as units, Interlocking};
use pointwork_vital::index::{DeviceIndex, RouteIndex};

use super::{Lab, state_of};
use crate::LabStation;

impl LabStation {
    /// How a scenario names an overlap that the operator may choose.
    pub(crate) fn choice_key(&self, choice: &Choice) -> OverlapChoice {
        self.compilation.control.choice_key(&self.project, choice)
    }

    /// The local shunting area in which the shunter moves this machine.
    pub(crate) fn area_of(&self, machine: DeviceIndex) -> Option<&LocalArea> {
        let mut areas = self.compilation.control.local_areas.iter();
        areas.find(|area| area.machines.contains(&self.rails.devices[machine]))
    }
}

impl<'a> Lab<'a> {
    pub(super) fn operate(&mut self, operation: &Operation) -> Result<(), String> {
        if self.station.has_foreign_interlocking() {
            return Err("an interlocking of another layout takes only the usual orders".into());
        }
        let (operation, clock) = (self.find_operation(operation)?, self.unit_clock());
        self.panel().ok_or("the interlocking is not running")?.operate(clock, operation);
        // Only one order waits at a time, so that a confirmation cannot go to the wrong one.
        if let Some(console) = &mut self.units.ctc {
            console.withdraw();
        }
        Ok(())
    }

    pub(super) fn panel(&mut self) -> Option<&mut Interlocking<'a>> {
        self.units.interlocking.as_mut().filter(|unit| !unit.has_stopped())
    }

    /// The panel, if an order waits there for its confirmation.
    pub(super) fn asking_panel(&mut self) -> Option<&mut Interlocking<'a>> {
        self.panel().filter(|unit| unit.unconfirmed().is_some())
    }

    fn find_operation(&self, operation: &Operation) -> Result<units::Operation, String> {
        let station = self.station;
        let route = |key: &RouteKey| -> Result<RouteIndex, String> { station.find_route(key) };
        Ok(match operation {
            Operation::SetThrough(routes) => {
                units::Operation::SetThrough(routes.iter().map(route).collect::<Result<_, _>>()?)
            }
            Operation::Block(site) => units::Operation::Block(self.find_worksite(site)?),
            Operation::Unblock(site) => units::Operation::Unblock(self.find_worksite(site)?),
            Operation::Free(key) => units::Operation::Free(route(key)?),
            Operation::Force(machine, lie) => {
                let (device, state) = self.find_lie(machine, *lie)?;
                units::Operation::Force(device, state)
            }
            Operation::SetWithOverlap(key, wanted) => {
                let route = route(key)?;
                let mut choices = (1..).zip(station.entry(route).choices());
                let found = choices.find(|(_, choice)| station.choice_key(choice) == *wanted);
                let (number, _) = found.ok_or_else(|| {
                    let overlap = wanted.words(|track| station.name(track));
                    format!("route {} offers no overlap of {overlap}", station.route_name(route))
                })?;
                units::Operation::SetWithOverlap(route, number)
            }
            Operation::HandOver(machine) => units::Operation::HandOver(self.find_area(machine)?),
            Operation::Return(machine) => units::Operation::Return(self.find_area(machine)?),
            Operation::ThrowLocally(machine, lie) => {
                self.find_area(machine)?;
                let (device, state) = self.find_lie(machine, *lie)?;
                units::Operation::ThrowLocally(device, state)
            }
            _ => return Err("this version does not know the order".into()),
        })
    }

    fn find_lie(&self, machine: &Machine, lie: Lie) -> Result<(DeviceIndex, State), String> {
        let (device, state) = (self.station.find_machine(machine)?, state_of(lie));
        if !self.field.devices[device].states.contains(&state) {
            return Err(format!(
                "{} cannot lie {}",
                self.station.device_name(device),
                state.word()
            ));
        }
        Ok((device, state))
    }

    /// The machine by which the unit knows the local shunting area that this one is in.
    fn find_area(&self, machine: &Machine) -> Result<DeviceIndex, String> {
        let (station, device) = (self.station, self.station.find_machine(machine)?);
        let area = station.area_of(device).map(|area| station.rails.index_of(area.subject));
        area.ok_or_else(|| format!("{} is in no local shunting area", station.device_name(device)))
    }

    fn find_worksite(&self, site: &Worksite) -> Result<units::Worksite, String> {
        let station = self.station;
        match site {
            Worksite::Section(id) => station.find_section(id).map(units::Worksite::Section),
            Worksite::Signal(id) => station.find_signal(id).map(units::Worksite::Device),
            Worksite::Machine(id) => station.find_machine(id).map(units::Worksite::Device),
            _ => Err("this version cannot block that".into()),
        }
    }
}
