//! Lemmas that an area which is handed over keeps routes out and its bounds shut.

use foldhash::HashSet;
use pointwork_vital::logic::{Kind, Role};

use super::{Guesser, Topic};
use crate::model::Parts;
use crate::wiring::Wiring;

impl Guesser<'_, '_> {
    pub(super) fn of_local_areas(&mut self) {
        let (rails, wiring) = (self.builder.rails, self.builder.wiring);
        let Parts { trackside, unit, shunters, .. } = self.parts;
        for (area, &may_move) in rails.local_areas.iter().zip(shunters) {
            let Some(latch) = wiring.of_area(Role::AreaHandedOver, area) else { continue };
            let (about, is_handed_over) =
                (Topic::of(wiring.variables[latch].label), unit.latch(Some(latch)));
            let is_open = unit.latch(wiring.of_area(Role::AreaOpen, area));
            self.guess(about, "shunters move in an open area", &[is_open], may_move);
            self.guess(about, "an area in use is handed over", &[may_move], is_handed_over);
            for &(machine, state) in &area.held {
                let rests =
                    [trackside.lies(machine, state), !trackside.is_driven_from(machine, state)];
                let rests = self.builder.circuit.all(rests);
                self.guess(about, "a held machine rests as it must", &[may_move], rests);
            }
            let accepted = wiring.of_area(Role::AreaAccepted, area);
            for rival in accepted.into_iter().flat_map(|gate| rivals(wiring, gate, latch)) {
                let is_held = unit.latch(Some(rival));
                self.guess(about, "an area keeps routes out", &[is_handed_over], !is_held);
            }
        }
    }
}

/// The latches by which routes and other areas hold what a gate needs free. The `area` itself is left out.
fn rivals(wiring: &Wiring<'_>, gate: usize, area: usize) -> Vec<usize> {
    const HOLDERS: [Role; 4] =
        [Role::Held, Role::HoldsStage, Role::HoldsOverlap, Role::AreaHandedOver];
    const LOCKS: [Role; 6] = [
        Role::SectionLock,
        Role::FlankLock,
        Role::StubLock,
        Role::DeviceLock,
        Role::LockedAs,
        Role::Locked,
    ];
    let (mut open, mut met, mut rivals) = (vec![gate], HashSet::from_iter([area]), Vec::new());
    while let Some(reader) = open.pop() {
        for read in wiring.read_by(reader).filter(|&read| met.insert(read)) {
            let variable = wiring.variables[read];
            if HOLDERS.contains(&variable.label.role) {
                rivals.push(read);
            } else if LOCKS.contains(&variable.label.role) || variable.kind == Kind::Gate {
                open.push(read);
            }
        }
    }
    rivals
}
