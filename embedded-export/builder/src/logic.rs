//! Writes the interlocking's equations into a payload.

use pointwork_compiler::control::logic::{self, CYCLE_MS, StationLogic};
use pointwork_image::records::{self, LogicNeeds};
use pointwork_vital::logic::Logic;

use crate::error::misread;
use crate::narrow::number;
use crate::payload::Writer;
use crate::{ExportError, Source};

pub fn write(writer: &mut Writer, source: Source<'_>) -> Result<(), ExportError> {
    let logic = logic::write(source.project, source.compilation);
    if logic.exceeds_table {
        writer.format_version = records::FORMAT_VERSION_WITH_LOGIC;
    }
    let [variables, literals] = encode(&logic)?;
    let equations = Logic::read(&variables, &literals)
        .map_err(|cause| misread(source.unit_id, cause.to_string()))?;
    writer.push([Ok(LogicNeeds {
        cycle_ms: CYCLE_MS.into(),
        cycle_steps: number(equations.cycle_steps())?,
        memory_bytes: number(equations.memory_bytes())?,
    })])?;
    writer.push_bytes(records::LOGIC_VARIABLES, &variables)?;
    writer.push_bytes(records::LOGIC_LITERALS, &literals)
}

/// The bytes of the variables, and those of the literals.
fn encode(logic: &StationLogic) -> Result<[Vec<u8>; 2], ExportError> {
    let (mut variables, mut literals) = (Vec::new(), Vec::new());
    for &(variable, equation_end) in &logic.variables {
        variables.extend(variable.to_bytes(number(equation_end)?.get()));
    }
    for literal in &logic.literals {
        literals.extend(literal.to_bytes().ok_or(ExportError::TooLarge("logic"))?);
    }
    Ok([variables, literals])
}
