//! The interlocking's equations.

use pointwork_vital::logic::{Label, Logic, Subject};

use crate::records::{LOGIC_LITERALS, LOGIC_VARIABLES, LogicNeeds, Record};
use crate::{ControlTable, Payload, PayloadError};

/// Equations whose references, subjects and stated needs have been checked.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct StoredLogic<'a> {
    pub equations: Logic<'a>,
    pub needs: &'a LogicNeeds,
}

impl<'a> StoredLogic<'a> {
    /// An image has all three of the logic's sections, or none of them.
    pub(crate) fn read(
        payload: &Payload<'a>,
        control: Option<&ControlTable<'a>>,
    ) -> Result<Option<Self>, PayloadError> {
        let tags = [LogicNeeds::TAG, LOGIC_VARIABLES, LOGIC_LITERALS];
        if !tags.into_iter().any(|tag| payload.has_section(tag)) {
            return Ok(None);
        }
        let needs = payload.single::<LogicNeeds>()?;
        let equations =
            Logic::read(payload.section(LOGIC_VARIABLES)?, payload.section(LOGIC_LITERALS)?);
        let signals = payload.signals().len();
        let equations = equations.ok().filter(|equations| {
            control.is_some_and(|control| {
                equations.variables().all(|variable| has_subject(control, signals, variable.label))
            })
        });
        let equations = equations.ok_or(PayloadError::BadSection(LOGIC_VARIABLES))?;
        let is_stated = needs.cycle_ms != 0
            && needs.cycle_steps.get() as usize == equations.cycle_steps()
            && needs.memory_bytes.get() as usize == equations.memory_bytes();
        if is_stated {
            Ok(Some(Self { equations, needs }))
        } else {
            Err(PayloadError::BadSection(LogicNeeds::TAG))
        }
    }
}

fn has_subject(control: &ControlTable<'_>, signals: usize, label: Label) -> bool {
    let count = match label.role.subject() {
        Subject::Station => 1,
        Subject::Section => control.sections.len(),
        Subject::Device => control.devices.len(),
        Subject::Route => control.entries.len(),
        Subject::Signal => signals,
        // No subject of a later version is in this table.
        _ => 0,
    };
    (label.subject as usize) < count
}
