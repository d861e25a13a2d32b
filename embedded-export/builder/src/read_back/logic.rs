//! Compares the stored equations with those that the compiler wrote.

use pointwork_compiler::control::logic::{CYCLE_MS, StationLogic};
use pointwork_image::records::{FORMAT_VERSION, FORMAT_VERSION_WITH_LOGIC};
use pointwork_image::{Interlocking, Payload};

use super::{Comparison, all_same, same};

/// `source` is `None` if the image is meant to have no logic.
pub fn compare(
    payload: &Payload<'_>,
    interlocking: &Interlocking<'_>,
    source: Option<&StationLogic>,
) -> Comparison {
    let needs_logic = source.is_some_and(|logic| logic.exceeds_table);
    let version = if needs_logic { FORMAT_VERSION_WITH_LOGIC } else { FORMAT_VERSION };
    same("format version", payload.format_version(), version)?;
    same("logic", interlocking.logic.is_some(), source.is_some())?;
    let Some((stored, source)) = interlocking.logic.zip(source) else { return Ok(()) };

    let equations = stored.equations;
    same("cycle time", stored.needs.cycle_ms.get(), CYCLE_MS)?;
    all_same(
        "variable",
        equations.variables(),
        source.variables.iter().map(|&(variable, _)| variable),
    )?;
    let mut first = 0;
    for (number, &(_, end)) in source.variables.iter().enumerate() {
        let literals = source.literals[first..end].iter().copied();
        all_same("literal", equations.terms(number).flatten(), literals)?;
        first = end;
    }
    Ok(())
}
