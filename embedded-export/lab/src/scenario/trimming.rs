//! Drops the steps of a script that a violation does not need.

use pointwork_layout::lab::{Action, Fault, Script, Step};

use crate::{Lab, LabStation, Violation};

/// A scenario runs on for this long after the monitor has tripped.
const AFTERMATH_MS: u32 = 2000;

pub fn trim(station: &LabStation, mut script: Script, violation: &Violation) -> Script {
    for at in (0..script.steps.len()).rev() {
        if script.steps.get(at).is_none_or(ends_loss) {
            continue;
        }
        let mut shorter = without_step(&script, at);
        if let Some(at_ms) = time_of(station, &shorter, violation) {
            shorter.steps.retain(|step| step.at_ms < at_ms || ends_loss(step));
            shorter.until_ms = at_ms;
            script = shorter;
        }
    }
    script.until_ms += AFTERMATH_MS;
    script
}

/// Such a step must stay, or the monitor would trip with any interlocking.
fn ends_loss(step: &Step) -> bool {
    matches!(step.action, Action::Repair(Fault::StuckClear(_)))
}

/// A fault goes together with its repair.
fn without_step(script: &Script, at: usize) -> Script {
    let mut shorter = script.clone();
    if let Action::Break(fault) = shorter.steps.remove(at).action {
        let repair = Action::Repair(fault);
        if let Some(later) = shorter.steps[at..].iter().position(|step| step.action == repair) {
            shorter.steps.remove(at + later);
        }
    }
    shorter
}

/// When the script first trips the monitor, if every step can be done and the violation is the same.
fn time_of(station: &LabStation, script: &Script, violation: &Violation) -> Option<u32> {
    let mut lab = Lab::playing(station, script);
    while lab.violations().is_empty() && lab.mishaps.is_empty() && !lab.has_played(script) {
        lab.step();
    }
    let first = lab.violations().first().filter(|_| lab.mishaps.is_empty())?;
    (first.message == violation.message).then_some(first.at_ms)
}
