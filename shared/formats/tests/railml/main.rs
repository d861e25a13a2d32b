//! Small railML files, each with one trap.

mod version_2;
mod version_3;

use pointwork_formats::read_project;
use pointwork_layout::{End, Project};

fn import(infrastructure: &str) -> Project {
    read_project(
        format!("<railml><infrastructure>{infrastructure}</infrastructure></railml>").as_bytes(),
        "test",
    )
    .unwrap()
}

/// The track at each port of a node.
fn ports(project: &Project, node: &str) -> String {
    let mut ends = Vec::from_iter(
        project.tracks_at(node).map(|(track, end): (_, End)| (track.at(end).port, &track.id)),
    );
    ends.sort();
    let kind = project.nodes.get(node).unwrap().kind.noun();
    format!(
        "{kind}: {}",
        Vec::from_iter(ends.iter().map(|(port, track)| format!("{port}={track}"))).join(" ")
    )
}

/// The lines of the saved project that contain `word`.
fn saved(project: &Project, word: &str) -> String {
    let text = project.to_json().replace('"', "");
    Vec::from_iter(
        text.lines()
            .filter(|line| line.contains(word))
            .map(|line| line.trim().trim_end_matches(',')),
    )
    .join("\n")
}

fn errors(project: &Project) -> String {
    Vec::from_iter(
        project.import_notes.iter().filter(|note| note.is_error()).map(|note| &*note.message),
    )
    .join("\n")
}
