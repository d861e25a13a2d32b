//! Boolean equations with latches and timers, and the evaluator that runs them.
//!
//! [`Logic::read`] checks the equations where they lie in an image. [`Logic::start`] prepares a
//! [`Memory`], and [`Logic::cycle`] works through every equation once, in order. The evaluator
//! knows nothing of railways: a variable's [`Label`] is only for the unit that wires it up, and for
//! people. `docs/logic.md` explains the equations, and `docs/images.md` gives their bytes.

mod evaluate;
mod role;
mod variable;

use thiserror::Error;

pub use evaluate::{Memory, NoRoom, Start};
pub use role::{Detail, Label, Role, Subject};
pub use variable::{Kind, Literal, Restart, Variable};

/// Equations in which every reference has been checked.
#[derive(Clone, Copy, Debug)]
pub struct Logic<'a> {
    variables: &'a [[u8; Variable::BYTES]],
    literals: &'a [[u8; Literal::BYTES]],
    timer_count: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum LogicError {
    #[error("the logic has bytes that belong to no variable")]
    StrayBytes,
    #[error("variable {0} of the logic is malformed")]
    BadVariable(usize),
    #[error("the equation of variable {0} reads a value that does not exist at that time")]
    BadReference(usize),
}

impl<'a> Logic<'a> {
    pub fn read(variables: &'a [u8], literals: &'a [u8]) -> Result<Self, LogicError> {
        let ((variables, []), (literals, [])) = (variables.as_chunks(), literals.as_chunks())
        else {
            return Err(LogicError::StrayBytes);
        };
        let mut logic = Self { variables, literals, timer_count: 0 };
        for number in 0..variables.len() {
            let kind = logic.check(number)?;
            let is_timer = matches!(kind, Kind::Timer { .. });
            logic.timer_count = logic.timer_count.saturating_add(is_timer.into());
        }
        let used = variables.last().map_or(0, Variable::equation_end);
        if used == literals.len() { Ok(logic) } else { Err(LogicError::StrayBytes) }
    }

    fn check(&self, number: usize) -> Result<Kind, LogicError> {
        let malformed = LogicError::BadVariable(number);
        let kind = self.variable(number).ok_or(malformed)?.kind;
        let mut equation = self.literals_of(number).ok_or(malformed)?.iter().map(Literal::read);
        let is_whole = match equation.clone().next_back() {
            Some(last) => last.ends_term && !matches!(kind, Kind::Input | Kind::Order),
            None => true,
        };
        let exists = |literal: Literal| match self.variable(literal.variable) {
            Some(read) if literal.is_previous => matches!(read.kind, Kind::Latch { .. }),
            Some(_) => literal.variable < number,
            None => false,
        };
        match (is_whole, equation.all(exists)) {
            (true, true) => Ok(kind),
            (false, _) => Err(malformed),
            (true, false) => Err(LogicError::BadReference(number)),
        }
    }

    pub fn variable(&self, number: usize) -> Option<Variable> {
        Variable::read(self.variables.get(number)?)
    }

    /// All variables, in the order in which they are evaluated.
    pub fn variables(&self) -> impl Iterator<Item = Variable> + Clone + use<'a> {
        self.variables.iter().filter_map(Variable::read)
    }

    /// The number of the first variable with this label. This looks through all variables.
    pub fn find(&self, label: Label) -> Option<usize> {
        self.variables().position(|variable| variable.label == label)
    }

    /// A variable's equation. It is true if, in at least one term, every literal is true.
    pub fn terms(
        &self,
        number: usize,
    ) -> impl Iterator<Item = impl Iterator<Item = Literal> + Clone + use<'a>> + Clone + use<'a>
    {
        let literals = self.literals_of(number).unwrap_or_default();
        let terms = literals.split_inclusive(|bytes| Literal::read(bytes).ends_term);
        terms.map(|term| term.iter().map(Literal::read))
    }

    fn literals_of(&self, number: usize) -> Option<&'a [[u8; Literal::BYTES]]> {
        let end_of = |number: usize| self.variables.get(number).map(Variable::equation_end);
        self.literals.get(number.checked_sub(1).map_or(Some(0), end_of)?..end_of(number)?)
    }

    pub const fn variable_count(&self) -> usize {
        self.variables.len()
    }

    pub const fn timer_count(&self) -> usize {
        self.timer_count
    }

    /// The steps of every cycle: one for each variable, and one for each literal.
    pub const fn cycle_steps(&self) -> usize {
        self.variables.len().saturating_add(self.literals.len())
    }

    /// The size of the [`Memory`] that one channel needs.
    pub const fn memory_bytes(&self) -> usize {
        self.timer_count.saturating_mul(size_of::<u32>()).saturating_add(self.variables.len())
    }
}
