//! Works the station by the equations in its image.

use std::sync::Arc;

use pointwork_image::records::LogicNeeds;
use pointwork_image::{ControlTable, StoredLogic};
use pointwork_vital::interlocking::{Command, Inputs, Occupancy, State};
use pointwork_vital::logic::{Label, Memory, Role, Start};
use pointwork_vital::vote::Disagreement;

use super::channels::{Channels, Voting};
use super::{Verdict, refusals};
use crate::BootError;
use crate::logic::{Live, Wiring};

/// What a unit's computer can give to the logic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Capacity {
    pub cycle_ms: u32,
    /// The steps that it can do in one cycle.
    pub cycle_steps: u32,
    /// The memory of one channel.
    pub memory_bytes: u32,
}

impl Capacity {
    /// The lab's unit, which runs on a desktop computer.
    pub const LAB: Self = Self { cycle_ms: 100, cycle_steps: 50_000_000, memory_bytes: 16 << 20 };

    /// The logic is proved for its stated cycle, so a faster unit will not do either.
    fn check(self, needs: &LogicNeeds) -> Result<(), BootError> {
        let check = |what, needed: u32, available, fits: fn(&u32, &u32) -> bool| {
            let shortfall = BootError::Capacity { what, needed, available };
            if fits(&needed, &available) { Ok(()) } else { Err(shortfall) }
        };
        check("ms between cycles", needs.cycle_ms.get(), self.cycle_ms, u32::eq)?;
        check("steps in a cycle", needs.cycle_steps.get(), self.cycle_steps, u32::le)?;
        check("bytes of memory", needs.memory_bytes.get(), self.memory_bytes, u32::le)
    }
}

/// One channel's memory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LogicMemory {
    values: Vec<u8>,
    timers: Vec<u32>,
}

impl LogicMemory {
    fn lend(&mut self) -> Memory<'_> {
        Memory { values: &mut self.values, timers: &mut self.timers }
    }
}

#[derive(Clone, Debug)]
pub struct ByLogic<'a> {
    /// Copies of a unit share it, as it never changes.
    wiring: Arc<Wiring<'a>>,
    pub channels: Channels<LogicMemory>,
    last: LastCycle,
    /// The inputs that report a failed lamp.
    failed_lamps: Vec<Label>,
    now_ms: u64,
}

/// The last cycle in which the equations were evaluated.
#[derive(Clone, Debug, Default)]
struct LastCycle {
    at_ms: u64,
    sections: Vec<Occupancy>,
    detected: Vec<Option<State>>,
    /// For how long the same inputs change nothing.
    quiet_ms: u32,
}

impl<'a> ByLogic<'a> {
    pub fn start(
        table: ControlTable<'a>,
        StoredLogic { equations, needs, .. }: StoredLogic<'a>,
        capacity: Capacity,
        voting: Voting,
        kept: Option<LogicMemory>,
    ) -> Result<Self, BootError> {
        capacity.check(needs)?;
        let start = if kept.is_some() { Start::Restart } else { Start::Cold };
        let mut memory = kept.unwrap_or_else(|| LogicMemory {
            values: vec![0; equations.variable_count()],
            timers: vec![0; equations.timer_count()],
        });
        equations.start(memory.lend(), start).map_err(|_| BootError::OtherMemory)?;
        Ok(Self {
            wiring: Arc::new(Wiring::new(table, equations)),
            channels: Channels::new(voting, memory),
            last: LastCycle::default(),
            failed_lamps: Vec::new(),
            now_ms: 0,
        })
    }

    pub fn report_failed_lamps(&mut self, inputs: Vec<Label>) {
        if inputs != self.failed_lamps {
            (self.failed_lamps, self.last.quiet_ms) = (inputs, 0);
        }
    }

    /// Leaves out the cycle if it could change nothing, and returns whether it did so. The channels
    /// vote all the same.
    pub fn skip_if_quiet(&mut self, inputs: Inputs<'_>) -> Result<bool, Disagreement> {
        self.now_ms = inputs.now_ms;
        let is_quiet = self.elapsed_ms() < self.last.quiet_ms
            && inputs.sections == self.last.sections
            && inputs.detected == self.last.detected;
        if is_quiet {
            self.channels.compare()?;
        }
        Ok(is_quiet)
    }

    pub fn cycle(
        &mut self,
        inputs: Inputs<'_>,
        command: Option<Command>,
    ) -> Result<Option<Verdict>, Disagreement> {
        self.evaluate(inputs, command.map(refusals::order))?;
        Ok(command.map(|command| (command, refusals::answer(self.live(), command))))
    }

    pub fn evaluate(
        &mut self,
        inputs: Inputs<'_>,
        order: Option<Label>,
    ) -> Result<(), Disagreement> {
        self.now_ms = inputs.now_ms;
        let (logic, elapsed_ms) = (self.wiring.logic, self.elapsed_ms());
        let order = order.and_then(|order| self.wiring.number(order));
        let read = |input| read_input(inputs, input) || self.failed_lamps.contains(&input);
        let quiet_ms =
            self.channels.cycle(|memory| logic.cycle(memory.lend(), elapsed_ms, order, read))?;
        self.last = LastCycle {
            at_ms: inputs.now_ms,
            sections: inputs.sections.into(),
            detected: inputs.detected.into(),
            quiet_ms: quiet_ms.expect("the logic has started in this memory"),
        };
        Ok(())
    }

    fn elapsed_ms(&self) -> u32 {
        self.now_ms.saturating_sub(self.last.at_ms).try_into().unwrap_or(u32::MAX)
    }

    pub fn live(&self) -> Live<'_> {
        let LogicMemory { values, timers } = self.channels.agreed();
        Live { wiring: &self.wiring, values, timers, age_ms: self.elapsed_ms() }
    }

    /// The channel forgets that a route is held, or else has another bit flipped. No two channels
    /// are hit alike.
    pub fn upset(&mut self, channel: usize) -> Option<()> {
        let live = self.live();
        let held = self.wiring.routes.iter().filter_map(|route| route.held);
        let variable = held.filter(|&held| live.is_on(held)).nth(channel).unwrap_or(channel);
        if let Some(value) = self.channels.memory_mut(channel)?.values.get_mut(variable) {
            *value ^= 1;
        }
        Some(())
    }
}

/// An input that is missing, or that the unit does not know, reads as off.
fn read_input(inputs: Inputs<'_>, input: Label) -> bool {
    let subject = input.subject as usize;
    let occupancy = inputs.sections.get(subject).copied().unwrap_or(Occupancy::Occupied);
    if input.role == Role::DetectedClear {
        occupancy != Occupancy::Occupied
    } else if input.role == Role::ReportedOccupied {
        occupancy == Occupancy::Reported
    } else {
        let detected = inputs.detected.get(subject).copied().flatten();
        input.role == Role::Detected && detected.is_some() && detected == input.state()
    }
}
