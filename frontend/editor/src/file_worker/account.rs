//! What the portal says at the end of an import.

use pointwork_layout::{Code, Project};
use pointwork_reports::inventory;

/// A longer list would cover the plan.
const MAX_CHARACTERS: usize = 220;

/// What was read, how many faults and assumptions the project's notes hold, and the first of what
/// was passed over.
pub fn of_import(project: &Project, file_name: &str) -> String {
    let notes = &project.import_notes;
    let skipped = || notes.iter().filter(|note| note.code == Code::ImportSkipped);
    let counts = [
        (notes.iter().filter(|note| note.is_error()).count(), "fault"),
        (notes.iter().filter(|note| note.code == Code::ImportAssumed).count(), "assumption"),
        (skipped().count(), "list of omissions"),
    ];
    let counts = counts.iter().filter(|(count, _)| *count > 0);
    let counts = Vec::from_iter(counts.map(|(count, noun)| format!("{count} × {noun}")));

    let mut lines = vec![format!("Read from {file_name}: {}.", inventory(project))];
    if !counts.is_empty() {
        lines
            .push(format!("The project's import notes are under Problems: {}.", counts.join(", ")));
    }
    lines.extend(skipped().next_back().map(|note| shortened(&note.message)));
    lines.join("\n")
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(MAX_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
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
                "The project's import notes are under Problems: 1 × fault, 2 × assumption, 1 × list of omissions.",
                "Not imported: 4 × <levelCrossing>."
            ]
        );

        project.import_notes[3].message = "× ".repeat(500);
        let account = of_import(&project, "a.xml");
        assert_eq!(account.lines().last(), Some(&*format!("{}…", "× ".repeat(110))));
    }
}
