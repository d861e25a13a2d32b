//! Chosen overlaps.

use pointwork_compiler::compile;
use pointwork_layout::{Length, ObjectKind, Project};

use crate::{delete, draw, edit, example, key, swap_sides_in_the_file};

/// A signal 100 m before the passing loop, whose route is to have its overlap on track 2.
fn station() -> Project {
    let mut project = example("passing-loop");
    let mut signal = project.objects.get("A").unwrap().clone();
    (signal.id, signal.offset) = ("B".into(), Length::from_whole_metres(1500));
    edit(&mut project, |change| {
        change.insert(signal);
        change.choose_overlap(&key("A", "B", ""), Some("L"));
    });
    assert_eq!(overlap(&project), "chosen, to T3");
    project
}

/// The track on which the overlap in use ends, or else the first error.
fn overlap(project: &Project) -> String {
    let compilation = compile(project);
    if let Some(error) = compilation.errors().next() {
        return error.code.to_string();
    }
    let entry = &compilation.control.entries[0];
    let (track, ..) = compilation.control.stretches(&entry.overlap().unwrap().path).last().unwrap();
    let kind = if entry.overlaps.as_ref().unwrap().is_chosen { "chosen" } else { "default" };
    format!("{kind}, to {}", project.tracks[track].id)
}

#[test]
fn a_chosen_overlap_stays_when_sides_are_swapped() {
    let (mut edited, mut typed) = (station(), station());
    edit(&mut edited, |change| change.swap_sides("P1"));
    swap_sides_in_the_file(&mut typed, "P1");
    assert_eq!([overlap(&edited), overlap(&typed)], ["chosen, to T3"; 2]);
    assert_eq!(edited.decisions.overlaps[0].positions, "R");
}

#[test]
fn another_position_string_in_the_file_is_another_choice() {
    let mut project = station();
    project.decisions.overlaps[0].positions = "R".into();
    assert_eq!(overlap(&project), "chosen, to T2");
}

#[test]
fn a_choice_that_no_longer_settles_the_way_is_an_error_until_it_is_made_again() {
    let mut project = station();
    draw(&mut project, &[[340, 60], [340, -40]]);
    assert_eq!(overlap(&project), "chosen-overlap-gone");
    edit(&mut project, |change| change.choose_overlap(&key("A", "B", ""), Some("R")));
    assert_eq!(overlap(&project), "chosen, to T2");

    let mut project = station();
    delete(&mut project, "T3");
    assert_eq!(overlap(&project), "chosen-overlap-gone");
}

#[test]
fn a_choice_outlasts_the_other_way_and_a_shorter_overlap() {
    let mut project = station();
    delete(&mut project, "T2");
    assert_eq!(overlap(&project), "chosen, to T1");

    let mut project = station();
    let mut signal = project.objects.get("B").unwrap().clone();
    let ObjectKind::Signal(data) = &mut signal.kind else { panic!() };
    data.danger_point = Some(Length::from_whole_metres(60));
    edit(&mut project, |change| change.replace(signal));
    assert_eq!(overlap(&project), "chosen, to T1");
}
