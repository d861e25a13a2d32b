//! Runs the equations. Every cycle reads every literal, and no branch depends on a value, so every
//! cycle takes the same time.

use core::hint::select_unpredictable as select;
use core::mem::replace;

use thiserror::Error;

use super::variable::code;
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
    // Inlined into its caller, the loop would be short of registers on a small processor.
    #[inline(never)]
    pub fn cycle(
        &self,
        memory: Memory<'_>,
        elapsed_ms: u32,
        order: Option<usize>,
        mut read_input: impl FnMut(Label) -> bool,
    ) -> Result<u32, NoRoom> {
        let Memory { values, timers } = self.fit(memory)?;
        make_previous(values);
        let (mut timers, mut unread, mut first) = (timers.iter_mut(), self.literals, 0);
        let mut next_equation = |variable| {
            let end = Variable::equation_end(variable);
            unread.split_off(..end.wrapping_sub(replace(&mut first, end))).ok_or(NoRoom)
        };
        let mut quiet_ms = select(order.is_some(), 0, u32::MAX);
        let (order, mut changed_latches) = (order.unwrap_or(usize::MAX), 0);
        for (number, bytes @ [kind, ..]) in (0..values.len()).zip(self.variables) {
            // The kinds were checked when the logic was read, so the first byte is enough.
            let is_on = match *kind {
                code::GATE | code::LATCH => holds(next_equation(bytes)?, values)?,
                code::ORDER => number == order,
                code::INPUT => Variable::label_in(bytes).is_some_and(&mut read_input),
                code::TIMER => {
                    let holds = holds(next_equation(bytes)?, values)?;
                    let (count, delay_ms) =
                        (timers.next().ok_or(NoRoom)?, Variable::delay_ms(bytes));
                    let left_ms = run_timer(count, holds, delay_ms, elapsed_ms);
                    quiet_ms = quiet_ms.min(select(holds & (left_ms > 0), left_ms, u32::MAX));
                    holds & (left_ms == 0)
                }
                _ => return Err(NoRoom),
            };
            let value = values.get_mut(number).ok_or(NoRoom)?;
            if *kind == code::LATCH {
                changed_latches |= *value >> 1 ^ u8::from(is_on);
            }
            *value |= u8::from(is_on);
        }
        Ok(select(changed_latches == 0, quiet_ms, 0))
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

/// Turns each present value into the previous one. A small processor does four at once.
fn make_previous(values: &mut [u8]) {
    let (words, rest) = values.as_chunks_mut();
    for word in words {
        *word = ((u32::from_le_bytes(*word) & u32::from_le_bytes([NOW; 4])) << 1).to_le_bytes();
    }
    for value in rest {
        *value = (*value & NOW) << 1;
    }
}

/// Most of a cycle is spent here, so this works on the literals' bits as they are stored. Only
/// bit 0 of each intermediate result has a meaning.
#[inline]
fn holds(equation: &[[u8; Literal::BYTES]], values: &[u8]) -> Result<bool, NoRoom> {
    let (mut any_term, mut this_term) = (0, 1);
    for bits in equation.iter().copied().map(u32::from_le_bytes) {
        let (negated, previous, ends_term, variable) = (bits, bits >> 1 & 1, bits >> 2, bits >> 3);
        let value = u32::from(*values.get(variable as usize).ok_or(NoRoom)?);
        this_term &= value >> previous ^ negated;
        any_term |= this_term & ends_term;
        this_term |= ends_term;
    }
    Ok(any_term & 1 == 1)
}

/// Returns the time that the timer still has to run, if it is running.
#[inline]
fn run_timer(count: &mut u32, is_running: bool, delay_ms: u32, elapsed_ms: u32) -> u32 {
    // A count that stops at the delay is the same whether or not quiet cycles were left out.
    let advanced = count.saturating_add(elapsed_ms).min(delay_ms.saturating_add(1));
    *count = select(is_running, select(*count == 0, 1, advanced), 0);
    delay_ms.saturating_sub(count.saturating_sub(1))
}
