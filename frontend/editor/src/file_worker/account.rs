//! What the portal says at the end of an import.

use pointwork_layout::{Code, Project};
use pointwork_reports::inventory;

/// What was read, what was passed over, and how many faults and assumptions the notes hold.
pub fn of_import(project: &Project, file_name: &str) -> String {
    let notes = &project.import_notes;
    let mut lines = vec![format!("Read from {file_name}: {}.", inventory(project))];
    let skipped = notes.iter().filter(|note| note.code == Code::ImportSkipped);
    lines.extend(skipped.map(|note| note.message.clone()));

    let faults = notes.iter().filter(|note| note.is_error()).count();
    let assumptions = notes.iter().filter(|note| note.code == Code::ImportAssumed).count();
    let counts = [(faults, "fault"), (assumptions, "assumption")];
    let counts = counts.iter().filter(|(count, _)| *count > 0);
    let counts = Vec::from_iter(counts.map(|(count, noun)| format!("{count} × {noun}")));
    if !counts.is_empty() {
        lines.push(format!("Listed under Problems: {}.", counts.join(", ")));
    }
    lines.join("\n")
}

#[cfg(test)]
mod tests {
    use pointwork_layout::Diagnostic;

    use super::*;

    #[test]
    fn it_names_what_was_passed_over_and_counts_the_rest() {
        let mut project = Project::default();
        assert_eq!(of_import(&project, "a.xml"), "Read from a.xml: 0 × track (0.0 km).");

        project.import_notes = vec![
            Diagnostic::error(Code::ImportFault, "A fault."),
            Diagnostic::warning(Code::ImportAssumed, "One."),
            Diagnostic::warning(Code::ImportAssumed, "Another."),
            Diagnostic::warning(Code::ImportSkipped, "Not imported: 4 × <levelCrossing>."),
        ];
        assert_eq!(
            Vec::from_iter(of_import(&project, "a.xml").lines().skip(1)),
            [
                "Not imported: 4 × <levelCrossing>.",
                "Listed under Problems: 1 × fault, 2 × assumption."
            ]
        );
    }
}
