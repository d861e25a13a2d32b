//! Reports pinned numbers that an edit has left with nothing to stand for.

use std::collections::BTreeSet;

use foldhash::HashSet;
use pointwork_layout::follow::{self, PinKey, PinSubject};
use pointwork_layout::{Code, Diagnostic, Id, PinnedCodes, Project};

use super::subjects::Subjects;
use super::{List, pin_lookup};
use crate::Compilation;

/// The warning names this many subjects, and counts the rest.
const MAX_NAMED: usize = 6;

/// A warning, if codes have lost their subjects since the numbers were last pinned.
pub fn newly_retired(project: &Project, compilation: &Compilation) -> Option<Diagnostic> {
    if project.pinned_codes == PinnedCodes::default() {
        return None;
    }
    let pinned = follow::pins(project, project.pinned_codes.clone());
    let subjects = Subjects::new(project, compilation);
    let (mut numbers, mut names) = (Vec::new(), BTreeSet::new());
    for list in List::ALL {
        let (pins, (_, keys)) = (list.pins(&pinned), list.subjects(&subjects));
        let in_use = HashSet::from_iter(
            pin_lookup::find(&keys, pins, &compilation.control.sections).into_iter().flatten(),
        );
        for (key, number) in pins {
            if !in_use.contains(number) && !pinned.retired.contains(key) {
                numbers.push(number.to_string());
                let subject = PinKey::parse(key).map(|key| name(project, &key.subject));
                names.insert(subject.unwrap_or_else(|| key.clone()));
            }
        }
    }
    if numbers.is_empty() {
        return None;
    }
    let mut named = Vec::from_iter(names.iter().take(MAX_NAMED).cloned());
    if names.len() > MAX_NAMED {
        named.push(format!("{} more", names.len() - MAX_NAMED));
    }
    let message = format!(
        "Pinned codes are retired, {} in all, as what they stood for is gone or has changed: {}.",
        numbers.len(),
        named.join("; ")
    );
    let warning =
        Diagnostic::warning(Code::PinnedCodeRetired, message).fact("numbers", numbers.join(" "));
    Some(warning.hint("Pin the numbers again, and send the new code lists to the suppliers."))
}

fn name(project: &Project, subject: &PinSubject) -> String {
    let label = |id: &Id| project.label(id).to_owned();
    match subject {
        PinSubject::Station => "the station".into(),
        PinSubject::Section(id) => format!("section {id}"),
        PinSubject::Interval(one, other) => {
            format!("the interval from {} to {}", label(one), label(other))
        }
        PinSubject::Signal(signal) => format!("signal {}", label(signal)),
        PinSubject::Machine(machine, _) => format!("the positions of {}", label(&machine.id)),
        PinSubject::Route { start, end, .. } => {
            format!("a route from {} to {}", label(start), label(end))
        }
    }
}
