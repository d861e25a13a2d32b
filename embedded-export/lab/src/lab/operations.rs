//! The orders that only the station's panel has, and the confirmation of hazardous orders.

use pointwork_layout::RouteKey;
use pointwork_layout::lab::{Operation, Worksite};
use pointwork_units::{self as units, Interlocking};
use pointwork_vital::index::RouteIndex;

use super::{Lab, state_of};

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
                let (device, state) = (station.find_machine(machine)?, state_of(*lie));
                if !self.field.devices[device].states.contains(&state) {
                    let name = station.device_name(device);
                    return Err(format!("{name} cannot lie {}", state.word()));
                }
                units::Operation::Force(device, state)
            }
            _ => return Err("this version does not know the order".into()),
        })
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
