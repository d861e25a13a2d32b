//! Merging two people's edits of the passing loop.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_layout::{
    Change, Direction, Gradient, Id, Length, NodeKind, ObjectKind, Project, RangeKind, RouteKey,
    Speed, SpeedLimit, Spot,
};
use pointwork_team::api::{Conflict, ContestedValue, Side};
use pointwork_team::{ChangedPaths, Merged, merge};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

fn base() -> Project {
    Project::from_json(include_str!("../../../examples/passing-loop.json")).unwrap()
}

fn edited(mut project: Project, edit: impl FnOnce(&mut Change<'_>)) -> Project {
    let mut change = Change::new(&mut project);
    edit(&mut change);
    change.finish();
    project
}

fn spot(x: i32, y: i32) -> Spot {
    Spot { x, y }
}

fn metres(whole: i32) -> Length {
    Length::from_metres(whole.into()).unwrap()
}

fn move_to(id: &'static str, offset: i32) -> impl Fn(&mut Change<'_>) {
    move |change| {
        let mut object = change.project().objects.get(id).unwrap().clone();
        object.offset = metres(offset);
        change.replace(object);
    }
}

fn add_detector(track: &'static str, offset: i32) -> impl Fn(&mut Change<'_>) {
    move |change| _ = change.add_object(&track.into(), metres(offset), ObjectKind::Detector)
}

/// Merges two edits of [`base`]. The error lists the ids of the open conflicts.
fn merged(mine: &Project, theirs: &Project, keep: &[(&str, Side)]) -> Result<Merged, Vec<String>> {
    let keep = keep.iter().map(|&(id, side)| (id.into(), side)).collect();
    merge([&base(), mine, theirs], &keep)
        .map_err(|all| all.into_iter().map(|conflict| conflict.id).collect())
}

#[test]
fn changes_to_different_elements_are_all_kept() {
    let mine = |change: &mut Change<'_>| {
        move_to("A", 1250)(change);
        change.reverse("T3");
    };
    let theirs = |change: &mut Change<'_>| {
        move_to("a", 200)(change);
        change.delete(&BTreeSet::from(["f".into()]));
        change.resize("T2", metres(950));
    };
    let both = merged(&edited(base(), mine), &edited(base(), theirs), &[]).unwrap();
    assert_eq!((both.project, both.notes), (edited(edited(base(), mine), theirs), Vec::new()));
}

#[test]
fn one_element_changed_twice_is_a_choice_and_the_rest_still_merges() {
    let mine = edited(edited(base(), move_to("A", 1250)), move_to("a", 1));
    let theirs = edited(edited(base(), move_to("A", 1200)), move_to("f", 2));
    assert_eq!(merged(&mine, &theirs, &[]).unwrap_err(), ["objects/A"]);
    for (side, offset) in [(Side::Mine, 1250), (Side::Theirs, 1200)] {
        let objects = merged(&mine, &theirs, &[("objects/A", side)]).unwrap().project.objects;
        assert_eq!(
            ["A", "a", "f"].map(|id| objects.get(id).unwrap().offset),
            [offset, 1, 2].map(metres)
        );
    }
}

fn call(id: &'static str, name: &'static str) -> impl Fn(&mut Change<'_>) {
    move |change| {
        let mut object = change.project().objects.get(id).unwrap().clone();
        object.name = name.into();
        change.replace(object);
    }
}

#[test]
fn a_signal_that_one_moves_and_the_other_names_gets_both() {
    let (moved, named) = (edited(base(), move_to("N1", 760)), edited(base(), call("N1", "Up 1")));
    let both = edited(moved.clone(), call("N1", "Up 1"));
    assert_eq!(merged(&moved, &named, &[]).unwrap().project, both);
    assert_eq!(merged(&named, &moved, &[]).unwrap().project, both);
}

#[test]
fn each_field_that_both_change_is_a_choice_in_an_engineer_s_words() {
    let mine = edited(edited(base(), move_to("A", 1250)), call("A", "Home"));
    let theirs = edited(edited(base(), move_to("A", 1200)), call("A", "Entry"));
    let conflicts = merge([&base(), &mine, &theirs], &BTreeMap::new()).map(drop).unwrap_err();
    let words = conflicts.iter().flat_map(|conflict| &conflict.values).map(|value| {
        let ContestedValue { element, property, base, mine, theirs, .. } = value;
        format!("{element} | {property} | {base} | {mine} | {theirs}")
    });
    assert_eq!(
        BTreeSet::from_iter(words),
        BTreeSet::from([
            "Main signal A | Name | not set | “Home” | “Entry”".to_owned(),
            "Main signal A | Offset | 1300 m | 1250 m | 1200 m".to_owned(),
        ])
    );

    let [position, name] = ["Offset", "Name"].map(|property| {
        conflicts.iter().find(|conflict| conflict.values[0].property == property).unwrap()
    });
    let both = merged(&mine, &theirs, &[(&position.id, Side::Mine), (&name.id, Side::Theirs)]);
    let Merged { project, decided, .. } = both.unwrap();
    assert_eq!((project, decided.len()), (edited(mine, call("A", "Entry")), 2));

    let naming = ChangedPaths::between(&base().into(), &edited(base(), call("A", "Entry")).into());
    assert_eq!([position, name].map(|conflict| naming.touch(conflict)), [false, true]);
}

#[test]
fn a_conflict_begins_with_its_cause() {
    let first_words = |mine: &Project, theirs: &Project| {
        let conflicts = merge([&base(), mine, theirs], &BTreeMap::new()).map(drop).unwrap_err();
        let [Conflict { values, .. }] = &conflicts[..] else { panic!("it is one conflict") };
        let words = values
            .iter()
            .map(|value| format!("{} {}: {}", value.element, value.property, value.theirs));
        Vec::from_iter(words)
    };
    let [shorter, longer] =
        [800, 950].map(|length| edited(base(), |change| change.resize("T3", metres(length))));
    assert_eq!(first_words(&shorter, &longer)[0], "Track 2 Length: 950 m");

    let with_freight = |edits: &[(&str, Value)]| {
        let mut file = json!(base());
        for (key, value) in edits {
            file["trains"][0][key] = value.clone();
        }
        Project::from_json(&file.to_string()).unwrap()
    };
    let lambda = with_freight(&[("model", json!("lambda")), ("lambda", json!(80))]);
    let weaker = with_freight(&[("a_brake_service", json!([[0, 0.5]]))]);
    let words = first_words(&lambda, &weaker);
    assert_eq!(words[0], "Train Sample freight train Model: gamma");
    assert!(words.iter().any(|row| row.ends_with("0.5 m/s² from 0 km/h")), "{words:?}");
    assert_one_or_the_other(&base(), &lambda, &weaker);
}

#[test]
fn nothing_is_put_on_a_track_that_the_other_side_has_reshaped() {
    let reshapings: [fn(&mut Change<'_>); 4] = [
        |change| change.reverse("T3"),
        |change| _ = change.split("T3", metres(300)),
        |change| change.resize("T3", metres(800)),
        |change| change.delete(&BTreeSet::from(["T3".into()])),
    ];
    for reshape in reshapings {
        let (a, b) = (edited(base(), add_detector("T3", 500)), edited(base(), reshape));
        assert_one_or_the_other(&base(), &a, &b);
    }
}

#[test]
fn two_new_elements_with_one_id_both_stay() {
    let (mine, theirs) =
        (edited(base(), add_detector("T1", 10)), edited(base(), add_detector("T4", 20)));
    let Merged { project, notes, .. } = merged(&mine, &theirs, &[]).unwrap();
    assert_eq!(project, edited(theirs, add_detector("T1", 10)));
    assert_eq!(notes, ["Both versions added an element D7. Yours is now D8."]);
}

#[test]
fn two_new_lines_keep_their_own_nodes() {
    let draw = |y| move |change: &mut Change<'_>| change.draw(&[spot(0, y), spot(400, y)]);
    let both = merged(&edited(base(), draw(400)), &edited(base(), draw(600)), &[]).unwrap();
    assert_eq!(both.project, edited(edited(base(), draw(600)), draw(400)));
}

#[test]
fn a_decision_across_a_change_of_track_is_pointed_out() {
    let route = RouteKey { start: "A".into(), end: "N1".into(), positions: "R".into() };
    let mine = edited(base(), |change| change.forbid(&route, true));
    let both = merged(&mine, &edited(base(), |change| change.swap_sides("P1")), &[]).unwrap();
    assert_eq!(
        both.project.decisions.forbidden_routes,
        [RouteKey { positions: "L".into(), ..route }]
    );
    assert!(both.notes[0].ends_with("Check those decisions."));
}

#[test]
fn a_decision_across_a_signal_that_changed_its_track_is_pointed_out() {
    let route = RouteKey { start: "N1".into(), end: "East".into(), positions: String::new() };
    let mine = edited(base(), |change| change.forbid(&route, true));
    let mut signal = base().objects.get("N1").unwrap().clone();
    signal.track = "T3".into();
    let theirs = edited(base(), |change| change.replace(signal));
    assert!(merged(&mine, &theirs, &[]).unwrap().notes[0].ends_with("Check those decisions."));
    assert_eq!(merged(&mine, &edited(base(), move_to("N1", 760)), &[]).unwrap().notes, [""; 0]);
}

/// Asserts that `a` and `b` make one conflict, and that either choice gives that version whole.
#[track_caller]
fn assert_one_or_the_other(base: &Project, a: &Project, b: &Project) {
    for (mine, theirs) in [(a, b), (b, a)] {
        let conflicts = merge([base, mine, theirs], &BTreeMap::new()).map(drop).unwrap_err();
        assert_eq!(conflicts.len(), 1, "{conflicts:?}");
        for (side, whole) in [(Side::Mine, mine), (Side::Theirs, theirs)] {
            let keep = BTreeMap::from([(conflicts[0].id.clone(), side)]);
            assert_eq!(merge([base, mine, theirs], &keep).unwrap().project, *whole);
        }
    }
}

fn set_on_t3(from: i32, to: i32, kind: RangeKind) -> impl Fn(&mut Change<'_>) {
    move |change| _ = change.set_range(&"T3".into(), metres(from)..metres(to), kind)
}

fn speed(kmh: i32) -> RangeKind {
    RangeKind::Speed(SpeedLimit::new(Speed::whole(kmh), None))
}

#[test]
fn a_corrected_sign_is_not_taken_for_a_reversed_track() {
    let sloping = |per_mille| {
        let mut range = base().ranges.get("R6").unwrap().clone();
        range.kind = RangeKind::Gradient(Gradient::whole(per_mille));
        edited(base(), |change| change.replace(range))
    };
    let reversed = edited(sloping(5), |change| change.reverse("T3"));
    assert_eq!(reversed.ranges.get("R6"), sloping(-5).ranges.get("R6"));
    assert_one_or_the_other(&sloping(5), &sloping(-5), &reversed);
}

#[test]
fn a_corrected_hand_is_not_taken_for_swapped_sides() {
    let swapped = edited(base(), |change| change.swap_sides("P1"));
    let corrected =
        edited(base(), |change| change.replace(swapped.nodes.get("P1").unwrap().clone()));
    assert_one_or_the_other(&base(), &corrected, &swapped);
}

#[test]
fn sides_are_confirmed_only_as_they_were_seen() {
    let with_sides = |are_assumed| {
        let mut node = base().nodes.get("P1").unwrap().clone();
        (node.kind, node.sides_assumed) = (NodeKind::Points(Default::default()), are_assumed);
        edited(base(), |change| change.replace(node))
    };
    let exchanged = edited(with_sides(true), |change| change.exchange_sides("P1"));
    assert_one_or_the_other(&with_sides(true), &with_sides(false), &exchanged);
}

#[test]
fn a_choice_takes_a_track_s_speeds_from_one_side() {
    let [a, b] = [set_on_t3(100, 200, speed(40)), set_on_t3(500, 600, speed(30))]
        .map(|edit| edited(base(), edit));
    // Ranges may get other ids.
    let contents = |project: &Project| {
        let ranges = project.ranges.iter();
        BTreeSet::from_iter(
            ranges.map(|range| format!("{:?}", (&range.track, range.from, range.to, range.kind))),
        )
    };
    let [id] = &merged(&a, &b, &[]).unwrap_err()[..] else { panic!("it is one conflict") };
    for (side, whole) in [(Side::Mine, &a), (Side::Theirs, &b)] {
        assert_eq!(contents(&merged(&a, &b, &[(id, side)]).unwrap().project), contents(whole));
    }
}

#[test]
fn different_national_values_are_both_kept() {
    let (mut mine, mut theirs) = (base(), base());
    (mine.national.m_nvebcl, theirs.national.q_nvguiperm) = (5, true);
    let national = merged(&mine, &theirs, &[]).unwrap().project.national;
    assert_eq!((national.m_nvebcl, national.q_nvguiperm), (5, true));
}

fn version() -> impl Strategy<Value = Project> {
    prop::collection::vec((0..7, 0..50usize, 1..700), 0..4).prop_map(|steps| {
        steps.into_iter().fold(base(), |project, (kind, which, at)| {
            let Some(track) = project.tracks[..].get(which % project.tracks.len().max(1)).cloned()
            else {
                return project;
            };
            let (id, offset) = (track.id, metres(at).min(track.length));
            edited(project, |change| match kind {
                0 => change.reverse(&id),
                1 => _ = change.split(&id, offset),
                2 => change.delete(&BTreeSet::from([id])),
                3 => change.swap_sides(&track.start.node),
                4 => change.draw(&[spot(1280, 80), spot(1400 + at / 100 * 40, 80)]),
                _ => _ = change.add_object(&id, offset, ObjectKind::Detector),
            })
        })
    })
}

/// Every port has one track, and all that stands on a track is within it.
fn is_sound(project: &Project) -> bool {
    let ports = project
        .nodes
        .iter()
        .flat_map(|node| node.kind.ports().iter().map(|&port| (&node.id, port)));
    let ends = project.tracks.iter().flat_map(|track| [&track.start, &track.end]);
    let [mut ports, mut ends] =
        [Vec::from_iter(ports), ends.map(|end| (&end.node, end.port)).collect()];
    ports.sort();
    ends.sort();
    let fits = |track: &Id, at| project.tracks.get(track).is_some_and(|host| at <= host.length);
    ports == ends
        && project.objects.iter().all(|object| fits(&object.track, object.offset))
        && project.ranges.iter().all(|range| fits(&range.track, range.to))
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_choices_give_a_sound_layout(mine in version(), theirs in version(), sides: u8) {
        prop_assert_eq!(&merged(&mine, &base(), &[]).unwrap().project, &mine);
        prop_assert_eq!(&merged(&base(), &mine, &[]).unwrap().project, &mine);
        prop_assert_eq!(&merged(&mine, &mine, &[]).unwrap().project, &mine);

        let ids = merged(&mine, &theirs, &[]).err().unwrap_or_default().into_iter().enumerate();
        let keep = BTreeMap::from_iter(ids.map(|(at, id)| (id, [Side::Mine, Side::Theirs][usize::from(sides >> (at % 8) & 1)])));
        prop_assert!(is_sound(&merge([&base(), &mine, &theirs], &keep).unwrap().project));
    }
}

fn name_at_d4(toward: Direction, name: &'static str) -> impl Fn(&mut Change<'_>) {
    move |change| {
        let mut detector = change.project().objects.get("D4").unwrap().clone();
        *detector.sections.toward_mut(toward) = name.into();
        change.replace(detector);
    }
}

#[test]
fn the_two_sections_at_a_detector_are_named_independently() {
    let mine = edited(base(), name_at_d4(Direction::Forward, "G1"));
    let theirs = edited(base(), name_at_d4(Direction::Backward, "W1"));
    let both = edited(mine.clone(), name_at_d4(Direction::Backward, "W1"));
    assert_eq!(merged(&mine, &theirs, &[]).unwrap().project, both);
    let moved = edited(base(), move_to("D4", 120));
    let both = edited(mine.clone(), move_to("D4", 120));
    assert_eq!(merged(&mine, &moved, &[]).unwrap().project, both);
}

#[test]
fn a_name_and_a_closure_clash_with_the_edits_that_would_falsify_them() {
    let named = edited(base(), name_at_d4(Direction::Forward, "G1"));
    assert!(merged(&named, &edited(base(), |change| change.reverse("T2")), &[]).is_err());
    let closed = edited(base(), |change| {
        let mut track = change.project().tracks.get("T2").unwrap().clone();
        track.out_of_use = true;
        change.replace(track);
    });
    let split = edited(base(), |change| _ = change.split("T2", metres(400)));
    assert!(merged(&closed, &split, &[]).is_err());
}

#[test]
fn changes_to_different_rules_are_all_kept() {
    let (mut mine, mut theirs) = (base(), base());
    mine.settings.rules.shunting.speed = Speed::whole(20);
    mine.settings.overlap_rules.otherwise = metres(250);
    theirs.settings.rules.shunting.calling_on_speed = Speed::whole(15);
    theirs.settings.overlap_rules.steps[0].length = metres(60);
    let mut both = theirs.clone();
    both.settings.rules.shunting.speed = Speed::whole(20);
    both.settings.overlap_rules.otherwise = metres(250);
    assert_eq!(merged(&mine, &theirs, &[]).unwrap().project, both);

    theirs.settings.rules.shunting.speed = Speed::whole(30);
    let conflicts = merge([&base(), &mine, &theirs], &BTreeMap::new()).unwrap_err();
    let [Conflict { values, .. }] = &conflicts[..] else { panic!("{conflicts:?}") };
    let ContestedValue { element, property, base, mine, theirs, .. } = &values[0];
    assert_eq!(
        [element, property, base, mine, theirs],
        ["Rule book", "Shunting, speed", "25 km/h", "20 km/h", "30 km/h"]
    );
}
