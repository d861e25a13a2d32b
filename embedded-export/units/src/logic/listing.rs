//! All equations of an image, as text or as data.

use std::fmt;

use pointwork_image::{Content, Payload, Refusal};
use pointwork_vital::logic::{Kind, Literal, Restart};
use serde::Serialize;

use super::names::Names;
use crate::control_table::NamedControlTable;

/// An interlocking's logic with its names. [`Display`](fmt::Display) prints it for people.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Listing {
    pub cycle_ms: u32,
    pub cycle_steps: u32,
    pub memory_bytes: u32,
    /// In the order in which they are evaluated.
    pub variables: Vec<ListedVariable>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct ListedVariable {
    pub name: String,
    #[serde(flatten)]
    pub kind: ListedKind,
    /// The equation holds if, in at least one term, every literal is true.
    pub terms: Vec<Vec<ListedLiteral>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum ListedKind {
    Input,
    Order,
    Gate,
    Latch { cold: bool, restart: OnRestart },
    Timer { delay_ms: u32 },
}

/// What becomes of a latch when the unit restarts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum OnRestart {
    Off,
    On,
    Kept,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct ListedLiteral {
    /// A place in [`Listing::variables`].
    pub variable: usize,
    pub negated: bool,
    /// Whether it reads a latch's value of the previous cycle.
    pub previous: bool,
}

impl Listing {
    /// Lists the logic in an image's payload. `None` if the payload has no logic.
    pub fn read(payload: &[u8]) -> Result<Option<Self>, Refusal> {
        let (payload, Content::Interlocking(tables)) = Payload::open(payload)? else {
            return Ok(None);
        };
        let Some((table, logic)) = tables.control.zip(tables.logic) else { return Ok(None) };
        let names = Names::new(NamedControlTable { payload, table });
        let variables = logic.equations.variables().enumerate().map(|(number, variable)| {
            let terms = logic.equations.terms(number).map(|term| term.map(Into::into).collect());
            ListedVariable {
                name: names.variable(variable.label),
                kind: variable.kind.into(),
                terms: terms.collect(),
            }
        });
        Ok(Some(Self {
            cycle_ms: logic.needs.cycle_ms.get(),
            cycle_steps: logic.needs.cycle_steps.get(),
            memory_bytes: logic.needs.memory_bytes.get(),
            variables: variables.collect(),
        }))
    }

    fn write_equation(
        &self,
        f: &mut fmt::Formatter<'_>,
        terms: &[Vec<ListedLiteral>],
    ) -> fmt::Result {
        if terms.is_empty() {
            return writeln!(f, "     = false");
        }
        for (term_number, term) in terms.iter().enumerate() {
            for (place, literal) in term.iter().enumerate() {
                let joint = match (term_number, place) {
                    (0, 0) => "     =",
                    (_, 0) => "    or",
                    _ => "       and",
                };
                let not = if literal.negated { "not " } else { "" };
                let previous = if literal.previous { "previous " } else { "" };
                writeln!(f, "{joint} {not}{previous}[{}]", self.variables[literal.variable].name)?;
            }
        }
        Ok(())
    }
}

impl fmt::Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { cycle_ms, cycle_steps, memory_bytes, variables } = self;
        writeln!(
            f,
            "{} variables, evaluated in this order every {cycle_ms} ms.\n\
             A cycle takes {cycle_steps} steps, and a channel needs {memory_bytes} bytes of memory.\n\
             `and` binds more tightly than `or`, and `previous` reads a latch as the last cycle left it.\n",
            variables.len()
        )?;
        for ListedVariable { name, kind, terms } in variables {
            match *kind {
                ListedKind::Input => writeln!(f, "input [{name}]")?,
                ListedKind::Order => writeln!(f, "order [{name}]")?,
                ListedKind::Gate => writeln!(f, "gate  [{name}]")?,
                ListedKind::Latch { cold, restart } => {
                    let cold = if cold { "on" } else { "off" };
                    let restart = match restart {
                        OnRestart::Off => "off",
                        OnRestart::On => "on",
                        OnRestart::Kept => "kept",
                    };
                    writeln!(f, "latch [{name}], {cold} at a cold start, {restart} at a restart")?;
                }
                ListedKind::Timer { delay_ms } => {
                    writeln!(f, "timer [{name}], on after {} s", f64::from(delay_ms) / 1000.0)?;
                }
            }
            if !matches!(kind, ListedKind::Input | ListedKind::Order) {
                self.write_equation(f, terms)?;
            }
        }
        Ok(())
    }
}

impl From<Kind> for ListedKind {
    fn from(kind: Kind) -> Self {
        match kind {
            Kind::Input => Self::Input,
            Kind::Order => Self::Order,
            Kind::Gate => Self::Gate,
            Kind::Latch { is_on_when_cold, restart } => Self::Latch {
                cold: is_on_when_cold,
                restart: match restart {
                    Restart::Off => OnRestart::Off,
                    Restart::On => OnRestart::On,
                    Restart::Kept => OnRestart::Kept,
                },
            },
            Kind::Timer { delay_ms } => Self::Timer { delay_ms },
        }
    }
}

impl From<Literal> for ListedLiteral {
    fn from(literal: Literal) -> Self {
        Self {
            variable: literal.variable,
            negated: literal.is_negated,
            previous: literal.is_previous,
        }
    }
}
