//! Edits keep closed track, fixed and hand-worked points, and sections' names true.

use std::collections::BTreeSet;

use pointwork_layout::*;

/// The passing loop, with some of its file's text replaced.
fn passing_loop(replacements: &[(&str, &str)]) -> Project {
    let file = include_str!("../../../examples/passing-loop.json").to_owned();
    let file = replacements.iter().fold(file, |file, (old, new)| file.replace(old, new));
    Project::from_json(&file).unwrap()
}

const CLOSED_T1: (&str, &str) = (r#""id": "T1","#, r#""id": "T1", "out_of_use": true,"#);
const FIXED_P1: (&str, &str) =
    (r#""diverging": "left","#, r#""diverging": "left", "fixed": "left","#);
const NAMED_D4: (&str, &str) =
    (r#""id": "D4","#, r#""id": "D4", "sections": {"forward": "G1", "backward": "W1"},"#);
const NAMED_D3: (&str, &str) = (r#""id": "D3","#, r#""id": "D3", "sections": {"backward": "G1"},"#);

/// Returns the change's remarks.
fn edit(project: &mut Project, work: impl FnOnce(&mut Change<'_>)) -> Vec<String> {
    let mut change = Change::new(project);
    work(&mut change);
    change.finish().remarks
}

fn ids(ids: &[&str]) -> BTreeSet<Id> {
    ids.iter().copied().map(Id::from).collect()
}

fn closed_length(project: &Project) -> Length {
    project.tracks.iter().filter(|track| track.out_of_use).map(|track| track.length).sum()
}

/// The names at each detector that has any, as `backward|forward`.
fn section_names(project: &Project) -> Vec<String> {
    let sections = project.objects.iter().map(|object| &object.sections);
    let named = sections.filter(|&names| *names != SectionNames::default());
    named.map(|names| format!("{}|{}", names.backward, names.forward)).collect()
}

#[test]
fn closed_track_stays_closed_through_a_split_and_a_join() {
    let mut project = passing_loop(&[CLOSED_T1]);
    edit(&mut project, |change| {
        let connection = change.split("T1", Length::from_whole_metres(500)).unwrap();
        assert_eq!(closed_length(change.project()), Length::from_whole_metres(1600));
        assert!(change.join(&connection).is_some());
    });
    assert_eq!(closed_length(&project), Length::from_whole_metres(1600));
}

#[test]
fn closed_track_is_not_joined_with_open_track() {
    let mut project = passing_loop(&[CLOSED_T1]);
    let remarks = edit(&mut project, |change| change.delete(&ids(&["T3"])));
    assert_eq!((project.tracks.len(), closed_length(&project).metres()), (2, 1600.0));
    assert!(remarks.contains(&"Tracks T1 and 1 stay two, as only one is out of use.".into()));
}

#[test]
fn fixed_points_keep_their_dead_leg_when_their_sides_are_swapped() {
    let mut project = passing_loop(&[FIXED_P1]);
    edit(&mut project, |change| change.swap_sides("P1"));
    let NodeKind::Points(points) = project.nodes.get("P1").unwrap().kind else { panic!() };
    assert_eq!(
        points.dead_leg().map(Side::leg),
        Some(project.tracks.get("T2").unwrap().start.port)
    );
}

#[test]
fn deleting_fixed_points_takes_their_dead_leg_and_opening_it_is_told() {
    let mut project = passing_loop(&[FIXED_P1]);
    edit(&mut project, |change| change.delete(&ids(&["P1"])));
    assert!(project.objects.get("N1").is_none() && project.objects.get("N2").is_some());

    let remarks = edit(&mut passing_loop(&[FIXED_P1]), |change| change.delete(&ids(&["T3"])));
    assert!(remarks.contains(&"Fixed points P1 are gone, so their dead leg is now open.".into()));
}

#[test]
fn the_points_that_are_left_of_a_hand_worked_slip_are_worked_by_hand() {
    let mut project = pointwork_test_projects::layout(
        "T1 A X.a_left 100\nT2 B X.a_right 100\nT3 X.b_left C 100\nT4 X.b_right D 100",
    );
    let mut slip = Slip::default();
    slip.worked = Working::Hand;
    edit(&mut project, |change| {
        change.replace(Node::new("X", NodeKind::SingleSlip(slip)));
        change.set_junction("X", Junction::DoubleSlip);
        change.delete(&ids(&["T1"]));
    });
    let worked = Vec::from_iter(project.nodes.iter().filter_map(|node| node.kind.worked()));
    assert_eq!(worked, [Working::Hand]);
}

#[test]
fn sections_keep_their_sides_when_a_track_is_reversed_or_a_detector_is_mirrored() {
    let mut project = passing_loop(&[NAMED_D4]);
    edit(&mut project, |change| change.mirror(&ids(&["D4"]), Axis::Vertical));
    assert_eq!(section_names(&project), ["W1|G1"]);
    edit(&mut project, |change| change.reverse("T2"));
    assert_eq!(section_names(&project), ["G1|W1"]);
}

#[test]
fn a_copy_numbers_the_names_of_its_sections_alike_at_each_detector() {
    let mut project = passing_loop(&[NAMED_D3, NAMED_D4]);
    let (part, away) = (project.clip(&ids(&["T2"])), Vector::new(0.0, 400.0));
    edit(&mut project, |change| _ = change.paste_clip(&part, away));
    assert_eq!(section_names(&project), ["G1|", "W1|G1", "G1 (2)|", "W1 (2)|G1 (2)"]);

    let mut other = Project::named("Other");
    edit(&mut other, |change| _ = change.paste_clip(&part, away));
    assert_eq!(section_names(&other), ["G1|", "W1|G1"]);
}
