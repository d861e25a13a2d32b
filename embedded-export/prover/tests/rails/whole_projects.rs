//! The examples and generated projects.

use pointwork_layout::Project;
use pointwork_prover::rails::{Beyond, PathId, Rails};
use pointwork_test_projects::{layout, sound_projects};

/// Reads a project and all its flanks, and checks what the types promise.
fn check(project: &Project) -> Rails {
    let rails = Rails::read(project).unwrap_or_else(|error| panic!("{}: {error}", project.name));
    let stretches = rails.sections.iter().flat_map(|section| &section.stretches);
    assert_eq!(
        stretches.map(|&(_, from, to)| (to - from).mm()).sum::<i64>(),
        project.tracks.iter().map(|track| track.length.mm()).sum::<i64>(),
        "{}: the sections cover the track once",
        project.name
    );
    for (number, path) in rails.paths.iter().enumerate() {
        let place = format!("{}: {:?}", project.name, path.key);
        assert!(!path.overlaps.is_empty(), "{place}");
        for way in path.overlaps.iter().chain([&path.way]) {
            let stages = way.sections.len().max(1);
            assert!(way.needs.iter().all(|need| need.stage < stages), "{place}");
        }
        for link in rails.flanks(PathId(number)).links {
            assert!(link.guard.is_some() || link.beyond != Beyond::Unexplored, "{place}");
        }
    }
    rails
}

#[test]
fn the_examples_are_read() {
    for name in ["figure-2", "junction", "passing-loop", "valley-line"] {
        let text = std::fs::read_to_string(format!("../../examples/{name}.json")).unwrap();
        assert!(!check(&Project::from_json(&text).unwrap()).paths.is_empty(), "{name}");
    }
}

#[test]
fn generated_projects_are_read() {
    let paths = sound_projects(0).take(50).map(|(project, _)| check(&project).paths.len());
    assert!(paths.sum::<usize>() > 500);
}

#[test]
fn a_long_line_needs_no_deep_stack() {
    let station = |number: usize| {
        let (west, east) = (2 * number, 2 * number + 1);
        format!(
            "L{number} P{west}.left P{east}.right 600: A{number}> 500, B{number}< 100
             R{number} P{west}.right P{east}.left 600: C{number}> 500, F{number}< 100
             M{number} P{east}.toe P{}.toe 3000: G{number}< 300, H{number}> 2700\n",
            (east + 1) % 4000
        )
    };
    let rails = check(&layout(&String::from_iter((0..2000).map(station))));
    assert_eq!(rails.paths.len(), 2000 * 8);
}
