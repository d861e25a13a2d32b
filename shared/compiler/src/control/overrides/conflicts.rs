//! Takes conflicts out of the finished table.

use pointwork_layout::{Diagnostic, Override, Project};

use super::Fault;
use crate::control::{ControlTable, Entry, Setting};

/// An override that lets two routes be set together.
pub struct Tolerance {
    /// The override's place among the project's decisions.
    pub place: usize,
    pub decision: Override,
    /// The override's own entry, and the other.
    pub entries: [usize; 2],
}

pub fn take_out_conflicts(
    project: &Project,
    table: &mut ControlTable,
    tolerances: Vec<Tolerance>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    for Tolerance { place, decision, entries: [entry, other] } in tolerances {
        let fault = match table.conflicts(entry).iter().any(|conflict| conflict.with == other) {
            true => table.why_never_together(project, entry, other),
            false => Some("the two routes do not conflict".into()),
        };
        if let Some(fault) = fault {
            diagnostics.push(Diagnostic::override_unusable(&decision, &fault));
            continue;
        }
        table.entries[entry].changes().tolerated.push(other);
        table.entries[other].changes().tolerated.push(entry);
        table.entries[entry].note_override(place);
    }
}

impl ControlTable {
    /// Why no logic could hold two entries at once, even if they may share their track.
    #[doc(hidden)]
    pub fn why_never_together(
        &self,
        project: &Project,
        entry: usize,
        other: usize,
    ) -> Option<Fault> {
        let [first, second] = [entry, other].map(|at| &self.entries[at]);
        let signal = |at: usize| project.label(&project.objects[at].id);
        let holds_beyond = |entry: &Entry| entry.overlaps.is_some() || entry.ends_on_threshold;
        let shared_end = first.end_signal.filter(|&end| {
            second.end_signal == Some(end) && holds_beyond(first) && holds_beyond(second)
        });
        let needed = needs(second, first);
        let clash = needs(first, second).into_iter().find(|need| needed.contains(&need.opposite()));
        if first.signal == second.signal {
            Some(format!("both routes start at {}", signal(first.signal)))
        } else if let Some(Setting { device, state }) = clash {
            let (label, opposite) =
                (project.label(device.id(project)), Setting { device, state }.opposite().state);
            Some(format!(
                "the route needs {label} {}, and the other {}",
                state.word(),
                opposite.word()
            ))
        } else if let Some(end) = shared_end {
            Some(format!("only one overlap can be held beyond {}", signal(end)))
        } else if first.overridden.iter().any(|changes| changes.excluded.contains(&other)) {
            Some("another override makes the two exclude each other".into())
        } else {
            None
        }
    }
}

/// What an entry needs while the other is set. A continuation takes the place of its overlap.
fn needs(entry: &Entry, other: &Entry) -> Vec<Setting> {
    if entry.is_continued_by(other) {
        entry.own_settings().collect()
    } else {
        entry.settings().collect()
    }
}
