//! Shows that each local area can be handed over, worked and returned.

use pointwork_vital::interlocking::State;
use pointwork_vital::logic::Role;

use super::{Letdown, Outcome, Setback, Setting, Trials};
use crate::Device;
use crate::circuit::Bit;
use crate::model::{Choice, Claim};
use crate::rails::{LocalArea, MachineId, Path, Working};

impl Trials<'_> {
    /// Afterwards each route that the area has kept out must clear again, if it ever does.
    pub fn try_area(&mut self, number: usize) -> Result<(), Letdown> {
        let (rails, claim) = (self.rails, Claim::LocalAreaWorks(number));
        let area = &rails.local_areas[number];
        self.attempt(claim, |trials| trials.work_locally(area))?;
        for path in rails.allowed_paths().filter(|&path| is_kept_out(&rails[path], area)) {
            let setting = Setting { path, choice: None };
            let set_and_cancel = |trials: &mut Self| {
                trials.lay_key_locked(setting);
                trials.set_and_cancel(setting)
            };
            if self.attempt(claim, set_and_cancel).is_ok() {
                self.attempt(claim, |trials| {
                    trials.work_locally(area)?;
                    set_and_cancel(trials).map_err(|(bit, _)| (bit, Setback::LeavesRouteUnusable))
                })?;
            }
        }
        Ok(())
    }

    fn work_locally(&mut self, area: &LocalArea) -> Outcome {
        let (rails, wiring, model) = (self.rails, self.wiring, self.model);
        let order_for = |role, machine: MachineId, state| {
            wiring.of_device(role, Device::Machine(machine), Some(state))
        };
        for &(machine, state) in &area.held {
            if rails[machine].working == Working::Key {
                self.lay_by_hand(machine, state);
            } else if rails[machine].states[0] == state {
                // So that no machine lies right by chance.
                self.order(order_for(Role::ThrowOrder, machine, rails[machine].states[1]));
            }
        }
        let Some(is_open) = wiring.of_area(Role::AreaOpen, area) else {
            return Err((Bit::FALSE, Setback::AreaNotInImage));
        };
        self.order(wiring.of_area(Role::HandOverOrder, area));
        self.expect(model.unit.latch(Some(is_open)), Setback::NeverOpens)?;
        for &machine in &area.handed_over {
            let is_driven = rails[machine].working == Working::Interlocking;
            for state in rails[machine].states.into_iter().rev().filter(|_| is_driven) {
                self.order(order_for(Role::LocalThrowOrder, machine, state));
                self.expect(model.trackside.lies(machine, state), Setback::IgnoresShunter)?;
            }
        }
        self.order(wiring.of_area(Role::ReturnOrder, area));
        self.expect(!model.unit.latch(Some(is_open)), Setback::HeldAfterReturn)?;
        self.expect_freed(Setback::HeldAfterReturn)
    }

    /// Someone on site lays a machine, unless it lies so already.
    pub(super) fn lay_by_hand(&mut self, machine: MachineId, state: State) {
        if !self.simulation.value(self.model.trackside.lies(machine, state)) {
            self.act([Choice::MovedByHand(machine)]);
        }
    }
}

fn is_kept_out(path: &Path, area: &LocalArea) -> bool {
    area.signals().any(|signal| signal == path.start) || path.ways().any(|way| area.meets(way))
}
