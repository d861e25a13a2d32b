//! Time. A step may be long or short, so a timer may run out in any step after it has started.
//!
//! The assumptions say for how long certain things can last. A timer that is at least that long
//! cannot run out while such a thing has lasted ever since the timer started. A shorter timer gets
//! no such help, which is how the proof checks the figures.

use foldhash::HashMap;
use pointwork_vital::logic::{Label, Role};

use super::trackside::Trackside;
use super::{Builder, Run, Trains};
use crate::Device;
use crate::circuit::{Bit, Circuit};
use crate::rails::{PathId, Rails};

/// A section that loses its train finds it again within this time.
pub const LONGEST_LOSS_MS: u32 = 1_000;

/// Something that cannot last.
#[derive(Clone, Copy)]
pub struct Spell {
    /// It holds at the end of this step.
    pub holds: Bit,
    /// It has not been broken off since the previous step.
    pub is_unbroken: Bit,
    pub longest_ms: u32,
}

pub struct Clocks<'a> {
    pub trackside: &'a Trackside,
    pub trains: &'a Trains,
    /// Whether each section reads clear in this step.
    pub reads_clear: &'a [Bit],
    pub paths: HashMap<usize, PathId>,
}

impl Clocks<'_> {
    /// The spell that a timer is probably meant to outlast. A wrong guess proves nothing wrong,
    /// since each spell is limited whatever the timer is for.
    pub(super) fn spell_for(
        &self,
        builder: &mut Builder<'_>,
        timer: Label,
        delay_ms: u32,
    ) -> Option<Spell> {
        let Builder { rails, wiring, circuit, .. } = builder;
        let subject = timer.subject as usize;
        let spell = |holds, longest_ms| Some(Spell { holds, is_unbroken: Bit::TRUE, longest_ms });
        if timer.role == Role::ClearTimer {
            let section = wiring.sections[subject]?;
            let has_vehicle = circuit.after(self.trains.vehicle(section));
            spell(circuit.all([has_vehicle, self.reads_clear[section.0]]), LONGEST_LOSS_MS)
        } else if [Role::CancelTimer, Role::StopTimer].contains(&timer.role) {
            let Device::Signal(signal) = wiring.devices[wiring.routes[subject].1]? else {
                return None;
            };
            Some(Spell {
                holds: circuit.after(self.trains.at(signal).is_committed),
                is_unbroken: !self.trackside.shows_proceed(signal),
                // The signal may go back a cycle after the timer has started.
                longest_ms: rails[signal].stopping.time_ms.saturating_add(wiring.cycle_ms),
            })
        } else if timer.role == Role::RunTimer {
            let path = *self.paths.get(&subject)?;
            let is_inside = circuit
                .all([self.trains.is_running(Run::Path(path)), !self.trains.is_committed_to(path)]);
            let (is_inside, last) = (circuit.after(is_inside), rails[path].way.sections.last()?);
            let is_due = self.arrives_within(circuit, rails, path, 0, delay_ms);
            spell(circuit.all([is_inside, !self.reads_clear[last.0], is_due]), delay_ms)
        } else if timer.role == Role::StandTimer {
            let path = *self.paths.get(&subject)?;
            let run = Run::Path(path);
            let is_at_end =
                circuit.all([self.trains.is_running(run), !self.trains.is_short_of_end(run)]);
            let is_at_end = circuit.after(is_at_end);
            let is_due = self.arrives_within(circuit, rails, path, 1, delay_ms);
            spell(circuit.all([is_at_end, is_due]), delay_ms)
        } else {
            None
        }
    }

    /// Whether the train on a path keeps to a pace at which it stands within this time. `from` picks
    /// one of the pace's two times.
    fn arrives_within(
        &self,
        circuit: &mut Circuit,
        rails: &Rails,
        path: PathId,
        from: usize,
        time_ms: u32,
    ) -> Bit {
        let paces = rails[path].paces.iter().enumerate();
        let brisk = paces.filter(|(_, pace)| pace.arrival_ms[from] <= time_ms);
        let is_brisk = circuit.any(brisk.map(|(pace, _)| self.trains.keeps_to(path, pace)));
        circuit.after(is_brisk)
    }
}
