//! A decision stays with what it was made for.

mod bans;
mod generated;
mod overlaps;
mod overrides;
mod pins;
mod scenarios;
mod waivers;

use pointwork_compiler::compile;
use pointwork_layout::{Change, Code, Diagnostic, Id, Project, RouteKey, Spot};

fn example(name: &str) -> Project {
    opened(&format!("../../examples/{name}.json"))
}

fn case(name: &str) -> Project {
    opened(&format!("tests/cases/{name}.json"))
}

fn opened(path: &str) -> Project {
    let text = std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR")));
    Project::from_json(&text.unwrap()).unwrap()
}

/// Returns the change's remarks.
fn edit(project: &mut Project, work: impl FnOnce(&mut Change<'_>)) -> Vec<String> {
    let mut change = Change::new(project);
    work(&mut change);
    change.finish().remarks
}

fn delete(project: &mut Project, id: &str) {
    edit(project, |change| change.delete(&[Id::from(id)].into()));
}

fn rename(project: &mut Project, id: &str, name: &str) {
    let mut element = project.element(id).unwrap();
    *element.name_mut() = name.into();
    edit(project, |change| change.replace(element));
}

fn draw(project: &mut Project, path: &[[i32; 2]]) {
    edit(project, |change| change.draw(&Vec::from_iter(path.iter().copied().map(Spot::from))));
}

fn key(start: &str, end: &str, positions: &str) -> RouteKey {
    RouteKey { start: start.into(), end: end.into(), positions: positions.into() }
}

fn diagnostics(project: &Project, code: Code) -> Vec<Diagnostic> {
    compile(project).diagnostics.into_iter().filter(|diagnostic| diagnostic.code == code).collect()
}

/// The passing loop with no signals in the station, so that A has two routes to the east: by track
/// 1 ("R", 2,800 m) and by track 2 ("L", 2,805 m).
fn two_ways() -> Project {
    let mut project = example("passing-loop");
    for signal in ["N1", "N2", "L1", "L2"] {
        delete(&mut project, signal);
    }
    project
}

/// Swaps a node's sides as a text editor would, without updating the project's records.
fn swap_sides_in_the_file(project: &mut Project, node: &str) {
    let mut swapped = project.clone();
    edit(&mut swapped, |change| change.swap_sides(node));
    (project.nodes, project.tracks) = (swapped.nodes, swapped.tracks);
}
