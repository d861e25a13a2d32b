//! The size of an interlocking's logic, and what the logic needs of a unit.

use pointwork_image::StoredLogic;
use pointwork_reports::Sheet;
use pointwork_vital::logic::{Kind, Literal, Variable};

use super::facts;

/// The sheet is empty for an image with no logic.
pub(super) fn summary(logic: Option<StoredLogic<'_>>) -> Sheet {
    let rows = logic.into_iter().flat_map(|StoredLogic { equations, needs, .. }| {
        let variables = equations.variable_count();
        let literals = equations.cycle_steps() - variables;
        let kinds = equations.variables().map(|variable| variable.kind);
        let latches = kinds.filter(|kind| matches!(kind, Kind::Latch { .. })).count();
        [
            ("Variables", variables.to_string()),
            ("Latches", latches.to_string()),
            ("Timers", equations.timer_count().to_string()),
            ("Literals", literals.to_string()),
            ("Bytes", (variables * Variable::BYTES + literals * Literal::BYTES).to_string()),
            ("Cycle time", format!("{} ms", needs.cycle_ms)),
            ("Steps in a cycle", needs.cycle_steps.to_string()),
            ("Memory for one channel", format!("{} bytes", needs.memory_bytes)),
        ]
    });
    facts("Logic", rows)
}
