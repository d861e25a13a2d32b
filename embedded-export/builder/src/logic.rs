//! Writes the interlocking's equations into a payload.

use pointwork_compiler::control::logic::{self, CYCLE_MS, StationLogic, TooLarge};
use pointwork_image::records::{self, LogicNeeds, Section};
use pointwork_layout::Limit;
use pointwork_vital::logic::{Literal, Logic, Variable};

use crate::error::misread;
use crate::narrow::number;
use crate::payload::Writer;
use crate::{ExportError, Source};

/// What the logic adds to one copy of the payload, besides its variables and literals.
const FIXED_BYTES: usize = 3 * size_of::<Section>() + size_of::<LogicNeeds>();

/// The station's logic, if an image that holds `other_bytes` besides stays within its limit.
pub fn compile(source: Source<'_>, other_bytes: usize) -> Result<StationLogic, TooLarge> {
    let left_in_one_copy = Limit::FileBytes.most().saturating_sub(other_bytes) / 2;
    logic::write(source.project, source.compilation, left_in_one_copy.saturating_sub(FIXED_BYTES))
}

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

/// What [`write`] adds to a payload, with its inverted copy.
pub fn payload_bytes(logic: &StationLogic) -> usize {
    let equations = logic.variables.len() * Variable::BYTES + logic.literals.len() * Literal::BYTES;
    2 * (FIXED_BYTES + equations)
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

#[cfg(test)]
mod tests {
    use pointwork_layout::Project;

    use super::*;

    #[test]
    fn the_logic_may_fill_an_image_to_its_limit_and_no_further() {
        for (file, exceeds_table) in [
            (include_str!("../../../examples/passing-loop.json"), false),
            (include_str!("../../../examples/figure-2.json"), true),
        ] {
            let project = Project::from_json(file).unwrap();
            let compilation = pointwork_compiler::compile(&project);
            let source = Source::new(&project, &compilation);
            let whole = compile(source, 0).unwrap();
            let other_bytes = Limit::FileBytes.most() - payload_bytes(&whole);
            assert_eq!(compile(source, other_bytes), Ok(whole));
            for too_many in [other_bytes + 1, other_bytes + 2000, usize::MAX] {
                assert_eq!(compile(source, too_many), Err(TooLarge { exceeds_table }));
            }
        }
    }
}
