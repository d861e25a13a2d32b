//! Forbidden routes.

use pointwork_compiler::compile;
use pointwork_layout::{Change, Code, Direction, Length, ObjectKind, Project, SignalKind};

use crate::{
    case, delete, diagnostics, draw, edit, example, key, swap_sides_in_the_file, two_ways,
};

/// The length of each forbidden route, and then each error's code.
fn bans(project: &Project) -> String {
    let compilation = compile(project);
    let lengths = compilation
        .routes
        .iter()
        .filter(|route| route.forbidden)
        .map(|route| route.length.to_string());
    Vec::from_iter(lengths.chain(compilation.errors().map(|error| error.code.to_string())))
        .join(", ")
}

fn with_the_loop_forbidden() -> Project {
    let mut project = two_ways();
    edit(&mut project, |change| change.forbid(&key("A", "East", "L"), true));
    assert_eq!(bans(&project), "2805 m");
    project
}

#[test]
fn a_ban_of_release_1_stays_when_a_crossover_takes_its_position_string() {
    let (mut project, after) = (case("ban-moves-before"), case("ban-moves-after"));
    assert_eq!(bans(&project), "1290 m");
    let mut unfinished = project.clone();
    Change::new(&mut unfinished).draw(&[[200, 80].into(), [280, 160].into()]);
    draw(&mut project, &[[200, 80], [280, 160]]);

    assert!(project.tracks == after.tracks, "this is not the sample's edit");
    assert_eq!([bans(&project), bans(&unfinished)], ["1290 m"; 2]);
    assert_eq!(project.decisions.forbidden_routes, [key("A", "N3", "LRL")]);
}

#[test]
fn a_ban_stays_when_the_file_is_edited_as_text() {
    let mut project = case("ban-moves-before");
    edit(&mut project, |change| change.reverse("T8"));
    let mut edited = case("ban-moves-after");
    edited.decisions = project.decisions;
    assert_eq!(bans(&edited), "1290 m");

    let mut project = with_the_loop_forbidden();
    swap_sides_in_the_file(&mut project, "P1");
    assert_eq!(bans(&project), "2805 m");
}

#[test]
fn a_change_that_does_nothing_leaves_a_project_of_release_1_as_it_was() {
    let mut project = case("ban-moves-before");
    let mut change = Change::new(&mut project);
    change.replace(change.project().tracks[0].clone());
    assert_eq!(change.finish().edits, []);
    assert_eq!(project, case("ban-moves-before"));
}

#[test]
fn a_ban_stays_when_sides_are_swapped_or_a_loop_is_laid_beside_it() {
    let mut project = with_the_loop_forbidden();
    edit(&mut project, |change| change.swap_sides("P1"));
    assert_eq!(bans(&project), "2805 m");
    draw(&mut project, &[[480, 0], [520, -40], [720, -40], [760, 0]]);
    assert_eq!(compile(&project).routes.iter().filter(|route| &*route.start.id == "A").count(), 3);
    assert_eq!(bans(&project), "2805 m");
}

#[test]
fn a_ban_whose_track_is_deleted_passes_to_no_other_route_and_is_an_error() {
    let mut project = with_the_loop_forbidden();
    // With equal lengths, only the tracks tell the two apart.
    edit(&mut project, |change| change.resize("T2", Length::from_whole_metres(905)));
    delete(&mut project, "T3");
    assert_eq!(bans(&project), "forbidden-route-gone");
    draw(&mut project, &[[520, 80], [600, 0], [880, 0], [960, 80]]);
    assert_eq!(bans(&project), "forbidden-route-gone");

    let mut removed = project.clone();
    let [error] = &diagnostics(&project, Code::ForbiddenRouteGone)[..] else { panic!() };
    assert!(
        error.hint.as_ref().unwrap().starts_with("The route was 2805 m long, and ran over T1, T3")
    );
    edit(&mut removed, |change| change.fix(error));
    assert_eq!(removed.decisions, Default::default());

    let remarks = edit(&mut project, |change| change.forbid(&key("A", "East", "R"), true));
    assert_eq!(remarks, ["This replaces the ban that was in doubt."]);
    assert_eq!(bans(&project), "2805 m");
}

#[test]
fn a_ban_stays_with_a_signal_that_moves_along_its_way_and_not_with_one_that_leaves_it() {
    let moved = |track: &str| {
        let mut project = example("passing-loop");
        delete(&mut project, "N2");
        edit(&mut project, |change| change.forbid(&key("A", "N1", "R"), true));
        edit(&mut project, |change| _ = change.split("T2", Length::from_whole_metres(800)));
        let mut signal = project.objects.get("N1").unwrap().clone();
        (signal.track, signal.offset) = (track.into(), Length::from_whole_metres(50));
        edit(&mut project, |change| change.replace(signal));
        bans(&project)
    };
    assert_eq!([moved("T5"), moved("T3")], ["1150 m", "forbidden-route-gone"]);
}

#[test]
fn a_ban_stays_with_a_signal_that_moves_several_tracks_into_its_route() {
    let mut project = with_the_loop_forbidden();
    edit(&mut project, |change| _ = change.split("T3", Length::from_whole_metres(400)));
    let mut signal = project.objects.get("A").unwrap().clone();
    (signal.track, signal.offset) = ("T5".into(), Length::from_whole_metres(5));
    edit(&mut project, |change| change.replace(signal));
    assert_eq!(bans(&project), "2100 m");
}

#[test]
fn a_new_signal_does_not_inherit_the_ban_of_a_deleted_one() {
    let add_signal = |project: &mut Project| {
        let kind = ObjectKind::signal(SignalKind::Main, Direction::Forward);
        Change::new(project).add_object(&"T4".into(), Length::from_whole_metres(900), kind)
    };
    let mut project = example("passing-loop");
    let first = add_signal(&mut project);
    edit(&mut project, |change| change.forbid(&key(&first, "East", ""), true));
    delete(&mut project, &first);
    assert_ne!(add_signal(&mut project), first);
    assert_eq!(bans(&project), "forbidden-route-gone");
}
