//! Writes the interlocking's equations into a payload.

use pointwork_compiler::control::logic::{CYCLE_MS, StationLogic};
use pointwork_image::records::{self, LogicNeeds, Section};
use pointwork_vital::logic::{Literal, Logic, Variable};

use crate::ExportError;
use crate::error::misread;
use crate::narrow::number;
use crate::payload::Writer;

pub fn write(writer: &mut Writer, unit_id: &str, logic: &StationLogic) -> Result<(), ExportError> {
    if logic.exceeds_table {
        writer.format_version = records::FORMAT_VERSION_WITH_LOGIC;
    }
    let [variables, literals] = encode(logic)?;
    let equations =
        Logic::read(&variables, &literals).map_err(|cause| misread(unit_id, cause.to_string()))?;
    writer.push([Ok(LogicNeeds {
        cycle_ms: CYCLE_MS.into(),
        cycle_steps: number(equations.cycle_steps())?,
        memory_bytes: number(equations.memory_bytes())?,
    })])?;
    writer.push_bytes(records::LOGIC_VARIABLES, &variables)?;
    writer.push_bytes(records::LOGIC_LITERALS, &literals)
}

/// What [`write`] adds to a payload: three sections, their directory entries, and the inverted copy.
pub fn payload_bytes(logic: &StationLogic) -> usize {
    let equations = logic.variables.len() * Variable::BYTES + logic.literals.len() * Literal::BYTES;
    2 * (3 * size_of::<Section>() + size_of::<LogicNeeds>() + equations)
}

/// The bytes of the variables, and those of the literals.
fn encode(logic: &StationLogic) -> Result<[Vec<u8>; 2], ExportError> {
    let mut variables = Vec::with_capacity(logic.variables.len() * Variable::BYTES);
    for &(variable, equation_end) in &logic.variables {
        variables.extend(variable.to_bytes(number(equation_end)?.get()));
    }
    let mut literals = Vec::with_capacity(logic.literals.len() * Literal::BYTES);
    for literal in &logic.literals {
        literals.extend(literal.to_bytes().ok_or(ExportError::TooLarge("logic"))?);
    }
    Ok([variables, literals])
}
