//! Whether a vehicle may stand on the leg of blades that lie away from it.
//!
//! A section's detection cannot tell its legs apart, and nor can the model's trains. So a vehicle
//! counts as standing on such a leg unless it has come in by a path that runs over the blades the
//! other way, or local moves pass them that way.

use std::collections::BTreeMap;

use pointwork_vital::logic::Role;

use super::unit::Unit;
use super::{Builder, Run, Trains};
use crate::circuit::Bit;
use crate::rails::{Foul, MachineId, SectionId, Turnaway};

/// Every bit is of the state before the step.
pub struct Legs(BTreeMap<(MachineId, usize), Leg>);

#[derive(Clone, Copy)]
pub struct Leg {
    pub section: SectionId,
    pub has_vehicle: Bit,
    /// A route that runs over the blades the other way has been cleared, and holds the section. Or
    /// a local area that does so is open.
    pub is_passed_by: Bit,
}

impl Legs {
    /// `watched` are the blades that some flank or foul section depends on.
    pub(super) fn new(
        builder: &mut Builder<'_>,
        unit: &Unit,
        trains: &Trains,
        watched: impl Iterator<Item = Turnaway>,
    ) -> Self {
        let Builder { rails, wiring, circuit, .. } = builder;
        let mut legs = BTreeMap::new();
        for blades in watched {
            let Some(&section) = rails[blades.machine].sections.first() else { continue };
            if legs.contains_key(&key(blades)) {
                continue;
            }
            let (mut holds, mut strays) = (Vec::new(), Vec::new());
            for entry in trains.entries(section) {
                match entry.run {
                    Run::Path(path) if rails[path].way.runs_over(blades) => {
                        let latches = [(Role::WasOpen, 0), (Role::HoldsStage, entry.stage)]
                            .map(|(role, detail)| unit.latch(wiring.of_path(role, path, detail)));
                        holds.push(circuit.all(latches));
                    }
                    Run::Path(_) | Run::Line(_) => strays.push(entry.enters),
                }
            }
            let areas = rails.local_areas.iter().filter(|area| area.runs_over(blades));
            holds.extend(areas.map(|area| unit.latch(wiring.of_area(Role::AreaOpen, area))));
            let (has_vehicle, is_passed_by) = (circuit.latch(), circuit.any(holds));
            // This is the one thing that is assumed of such a leg.
            strays.push(circuit.all([trains.appears(section), !is_passed_by]));
            let may_have_vehicle = circuit.any(strays.into_iter().chain([has_vehicle]));
            let is_occupied = circuit.after(trains.vehicle(section));
            let next = circuit.all([may_have_vehicle, is_occupied]);
            circuit.set_next(has_vehicle, next);
            legs.insert(key(blades), Leg { section, has_vehicle, is_passed_by });
        }
        Self(legs)
    }

    pub fn all(&self) -> impl Iterator<Item = Leg> {
        self.0.values().copied()
    }

    /// A leg that is not watched may always have a vehicle.
    pub fn has_vehicle(&self, blades: Turnaway) -> Bit {
        self.0.get(&key(blades)).map_or(Bit::TRUE, |leg| leg.has_vehicle)
    }

    /// Whether a vehicle may stand on the foul part of a section.
    pub fn stands_foul(&self, trains: &Trains, foul: &Foul) -> Bit {
        foul.unless.map_or(trains.vehicle(foul.section), |blades| self.has_vehicle(blades))
    }
}

fn key(blades: Turnaway) -> (MachineId, usize) {
    (blades.machine, blades.state as usize)
}
