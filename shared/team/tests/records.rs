//! Bans, pins, waivers and scenarios stay with their routes when the other version changes the
//! rails.

use std::collections::BTreeMap;

use pointwork_compiler::codes::{List, pin_numbers};
use pointwork_compiler::compile;
use pointwork_layout::lab::{Action, Fault, Lie, Machine, Order, Script, Step};
use pointwork_layout::{Change, Direction, Id, Length, ObjectKind, Project, RouteKey, SignalKind};
use pointwork_team::merge;
use pointwork_test_projects::{Gesture, Gestures, sound_projects};

/// The passing loop, where A has two routes to the east: "R" of 2,800 m, and "L" of 2,805 m.
fn base() -> Project {
    let project = Project::from_json(include_str!("../../../examples/passing-loop.json")).unwrap();
    edited(&project, |change| change.delete(&["N1", "N2"].map(Id::from).into()))
}

fn edited(project: &Project, edit: impl FnOnce(&mut Change<'_>)) -> Project {
    let mut project = project.clone();
    let mut change = Change::new(&mut project);
    edit(&mut change);
    change.finish();
    project
}

fn pinned(mut project: Project) -> Project {
    project.apply(pin_numbers(&project, &compile(&project)).unwrap());
    project
}

/// Merges twice, with each of the two versions as mine.
fn merged(base: &Project, one: &Project, other: &Project) -> [Project; 2] {
    [[base, one, other], [base, other, one]]
        .map(|versions| merge(versions, &BTreeMap::new()).unwrap().project)
}

/// The length of each forbidden route, and then each error's code.
fn bans(project: &Project) -> String {
    let compilation = compile(project);
    let lengths = compilation
        .all_routes()
        .filter(|route| route.forbidden)
        .map(|route| route.length.to_string());
    Vec::from_iter(lengths.chain(compilation.errors().map(|error| error.code.to_string())))
        .join(", ")
}

fn command(project: &Project, mnemonic: &str) -> u16 {
    let codes = List::Commands.codes(project, &compile(project)).unwrap();
    codes.iter().find(|code| code.mnemonic == mnemonic && code.is_pinned).unwrap().number
}

fn by_the_loop() -> RouteKey {
    RouteKey { start: "A".into(), end: "East".into(), positions: "L".into() }
}

fn script(actions: impl IntoIterator<Item = Action>) -> Script {
    let mut script = Script::default();
    script.steps = actions.into_iter().map(|action| Step { at_ms: 0, action }).collect();
    script
}

#[test]
fn a_new_ban_follows_the_other_versions_edits_or_is_an_error() {
    let base = edited(&base(), |change| _ = change.split("T3", Length::from_whole_metres(400)));
    let mine = edited(&base, |change| change.forbid(&by_the_loop(), true));
    let after = |edit: &dyn Fn(&mut Change<'_>)| {
        merged(&base, &mine, &edited(&base, edit)).map(|project| bans(&project))
    };

    assert_eq!(after(&|change| change.swap_sides("P1")), ["2805 m"; 2]);
    assert_eq!(after(&|change| _ = change.join("J1")), ["2805 m"; 2]);
    let second_loop = [[680, 0], [720, -40], [800, -40], [840, 0]].map(Into::into);
    assert_eq!(after(&|change| change.draw(&second_loop)), ["2805 m"; 2]);
    assert_eq!(
        after(&|change| change.delete(&["T3", "T5"].map(Id::from).into())),
        ["forbidden-route-gone"; 2]
    );
}

#[test]
fn a_ban_that_release_1_left_behind_returns_to_its_route() {
    let [before, after] = [
        include_str!("../../compiler/tests/cases/ban-moves-before.json"),
        include_str!("../../compiler/tests/cases/ban-moves-after.json"),
    ]
    .map(|file| Project::from_json(file).unwrap());
    assert_eq!(merged(&before, &before, &after).map(|project| bans(&project)), ["1290 m"; 2]);
}

#[test]
fn a_lifted_ban_stays_lifted_although_the_other_version_rewrote_its_key() {
    let base = edited(&base(), |change| change.forbid(&by_the_loop(), true));
    let mine = edited(&base, |change| change.forbid(&by_the_loop(), false));
    for project in merged(&base, &mine, &edited(&base, |change| change.swap_sides("P1"))) {
        assert_eq!(project.decisions, Default::default());
    }
}

#[test]
fn new_pins_and_a_new_scenario_follow_swapped_sides() {
    let steps = |positions: &str, lie| {
        let route = RouteKey { positions: positions.into(), ..by_the_loop() };
        let throw = Order::Throw(Machine { id: "P1".into(), blades: None }, lie);
        script([Order::Set(route), throw].map(Action::Centre))
    };
    let mut mine = pinned(base());
    mine.scenarios.push(steps("L", Lie::Left));
    for project in merged(&base(), &mine, &edited(&base(), |change| change.swap_sides("P1"))) {
        assert_eq!(command(&project, "RSC_A_EAST_2"), command(&mine, "RSC_A_EAST_1"));
        assert_eq!(command(&project, "SNC_P1"), command(&mine, "SNC_P1"));
        assert_eq!(project.scenarios[0].steps, steps("R", Lie::Right).steps);
    }
}

#[test]
fn records_stay_with_my_element_when_it_gets_another_id() {
    let with_signal = |track: &str| {
        edited(&base(), |change| {
            let (track, offset) = (track.into(), Length::from_whole_metres(500));
            change.add_object(
                &track,
                offset,
                ObjectKind::signal(SignalKind::Main, Direction::Forward),
            );
            change.add_object(&track, offset, ObjectKind::Detector);
        })
    };
    let route = RouteKey { start: "S1".into(), end: "A".into(), positions: String::new() };
    let mut mine = pinned(edited(&with_signal("T1"), |change| change.forbid(&route, true)));
    let fault = |section: &str| script([Action::Break(Fault::StuckOccupied(section.into()))]);
    mine.scenarios.push(fault("TS-D7-West"));

    let project = merge([&base(), &mine, &with_signal("T4")], &BTreeMap::new()).unwrap().project;
    assert_eq!(&*project.objects.get("S2").unwrap().track, "T1");
    assert_eq!(bans(&project), "800 m");
    assert_eq!(command(&project, "RCC_S2"), command(&mine, "RCC_S1"));
    assert_eq!(project.scenarios, [fault("TS-D8-West")]);
}

#[test]
fn a_merge_keeps_the_records_that_the_same_edits_keep_in_one_version() {
    for ((base, _), seed) in sound_projects(300).take(30).zip(0..) {
        let mut base = base;
        base.decisions = Default::default();
        let keys = Vec::from_iter(compile(&base).all_routes().step_by(2).map(|route| route.key()));
        let mine = edited(&base, |change| {
            for key in &keys {
                change.forbid(key, true);
            }
        });
        let [theirs, both] = [&base, &mine].map(|start| {
            let (mut project, mut gestures) = (start.clone(), Gestures::new(seed));
            for gesture in
                [Gesture::SwapSides, Gesture::Split, Gesture::Reverse, Gesture::SwapSides]
            {
                gestures.edit(&mut project, gesture);
            }
            project
        });
        for project in merged(&base, &mine, &theirs) {
            assert_eq!(bans(&project), bans(&both), "{}", base.name);
            assert_eq!(project.pinned_codes, both.pinned_codes, "{}", base.name);
            assert_eq!(project.scenarios, both.scenarios, "{}", base.name);
        }
    }
}
