//! Runs the equations. Every cycle reads every literal, so its time does not depend on the values.

use thiserror::Error;

use super::{Kind, Label, Literal, Logic, Restart, Variable};

/// The bits of a variable's byte.
const NOW: u8 = 0b01;
const PREVIOUS: u8 = 0b10;

/// All that one channel remembers. A voter compares it whole, and a restart takes it up again.
#[derive(Debug, PartialEq, Eq)]
pub struct Memory<'m> {
    /// A byte for each variable.
    pub values: &'m mut [u8],
    /// For each timer: 0 while it does not run, and otherwise 1 more than the milliseconds run.
    pub timers: &'m mut [u32],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// The unit has never run this logic, or has lost its memory.
    Cold,
    /// The memory is as the last cycle left it.
    Restart,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[error("the logic needs more memory than the unit has")]
pub struct NoRoom;

impl Logic<'_> {
    /// Gives each latch its stated value, and stops every timer.
    pub fn start(&self, memory: Memory<'_>, start: Start) -> Result<(), NoRoom> {
        let Memory { values, timers } = self.fit(memory)?;
        timers.fill(0);
        for (value, bytes) in values.iter_mut().zip(self.variables) {
            let Some(Kind::Latch { is_on_when_cold, restart }) = Variable::kind_in(bytes) else {
                *value = 0;
                continue;
            };
            *value = match (start, restart) {
                (Start::Cold, _) => is_on_when_cold.into(),
                (Start::Restart, Restart::Off) => 0,
                (Start::Restart, Restart::On) => NOW,
                (Start::Restart, Restart::Kept) => *value & NOW,
            };
        }
        Ok(())
    }

    /// Runs one cycle, `elapsed_ms` after the previous one. `order` is the number of a variable.
    ///
    /// Returns for how many milliseconds further cycles would change no variable, if they had the
    /// same inputs and no order. A simulation may leave those cycles out.
    pub fn cycle(
        &self,
        memory: Memory<'_>,
        elapsed_ms: u32,
        order: Option<usize>,
        mut read_input: impl FnMut(Label) -> bool,
    ) -> Result<u32, NoRoom> {
        let Memory { values, timers } = self.fit(memory)?;
        for value in values.iter_mut() {
            *value = (*value & NOW) << 1;
        }
        let (mut timers, mut first) = (timers.iter_mut(), 0);
        let mut quiet_ms = if order.is_some() { 0 } else { u32::MAX };
        for (number, bytes) in self.variables.iter().enumerate() {
            let end = Variable::equation_end(bytes);
            let equation = self.literals.get(first..end).unwrap_or_default();
            first = end;
            let holds = holds(equation, values);
            let Some(value) = values.get_mut(number) else { return Err(NoRoom) };
            let is_on = match Variable::kind_in(bytes) {
                Some(Kind::Input) => {
                    Variable::read(bytes).is_some_and(|input| read_input(input.label))
                }
                Some(Kind::Order) => order == Some(number),
                Some(Kind::Gate) => holds,
                Some(Kind::Latch { .. }) => {
                    if holds != (*value & PREVIOUS != 0) {
                        quiet_ms = 0;
                    }
                    holds
                }
                Some(Kind::Timer { delay_ms }) => {
                    let count = timers.next().ok_or(NoRoom)?;
                    let left_ms = run_timer(count, holds, delay_ms, elapsed_ms);
                    quiet_ms = quiet_ms.min(left_ms.filter(|&left| left > 0).unwrap_or(u32::MAX));
                    left_ms == Some(0)
                }
                None => false,
            };
            *value |= u8::from(is_on);
        }
        Ok(quiet_ms)
    }

    /// The part of `memory` that this logic uses.
    fn fit<'m>(&self, Memory { values, timers }: Memory<'m>) -> Result<Memory<'m>, NoRoom> {
        let values = values.get_mut(..self.variables.len()).ok_or(NoRoom)?;
        Ok(Memory { values, timers: timers.get_mut(..self.timer_count).ok_or(NoRoom)? })
    }
}

impl Literal {
    /// The literal's value in the cycle that has left these [`values`](Memory::values).
    pub fn is_true(self, values: &[u8]) -> bool {
        let bit = if self.is_previous { PREVIOUS } else { NOW };
        values.get(self.variable).is_some_and(|value| (value & bit != 0) != self.is_negated)
    }

    /// The literal that reads a variable's present value.
    pub const fn of(variable: usize) -> Self {
        Self { variable, is_negated: false, is_previous: false, ends_term: true }
    }
}

fn holds(equation: &[[u8; Literal::BYTES]], values: &[u8]) -> bool {
    let (mut any_term, mut this_term) = (false, true);
    for literal in equation.iter().map(Literal::read) {
        this_term &= literal.is_true(values);
        any_term |= this_term & literal.ends_term;
        this_term |= literal.ends_term;
    }
    any_term
}

/// Returns the time that the timer still has to run, or `None` if it is stopped.
fn run_timer(count: &mut u32, is_running: bool, delay_ms: u32, elapsed_ms: u32) -> Option<u32> {
    *count = match (is_running, *count) {
        (false, _) => 0,
        (true, 0) => 1,
        // A count that stops at the delay is the same whether or not quiet cycles were left out.
        (true, so_far) => so_far.saturating_add(elapsed_ms).min(delay_ms.saturating_add(1)),
    };
    Some(delay_ms.saturating_sub(count.checked_sub(1)?))
}
