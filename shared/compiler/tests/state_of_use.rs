//! Closed track, fixed and hand-worked points, and sections' names, on the passing loop.

use pointwork_compiler::codes::List;
use pointwork_compiler::control::{Entry, Guard, Lock, Setting, name_section};
use pointwork_compiler::{Closure, Compilation, Graph, Route, compile};
use pointwork_layout::*;

fn passing_loop() -> Project {
    Project::from_json(include_str!("../../../examples/passing-loop.json")).unwrap()
}

fn edited(mut project: Project, work: impl FnOnce(&mut Change<'_>)) -> Project {
    let mut change = Change::new(&mut project);
    work(&mut change);
    change.finish();
    project
}

fn with_closed(project: Project, track: &str) -> Project {
    let mut track = project.tracks.get(track).unwrap().clone();
    track.out_of_use = true;
    edited(project, |change| change.replace(track))
}

fn with_points(project: Project, node: &str, edit: impl FnOnce(&mut Points)) -> Project {
    let mut node = project.nodes.get(node).unwrap().clone();
    let NodeKind::Points(points) = &mut node.kind else { panic!() };
    edit(points);
    edited(project, |change| change.replace(node))
}

fn with_fixed(project: Project, node: &str, side: Side) -> Project {
    with_points(project, node, |points| points.fixed = Some(side))
}

fn without(project: Project, ids: &[&str]) -> Project {
    edited(project, |change| change.delete(&ids.iter().copied().map(Id::from).collect()))
}

fn key(start: &str, end: &str, positions: &str) -> RouteKey {
    RouteKey { start: start.into(), end: end.into(), positions: positions.into() }
}

fn entry<'c>(compiled: &'c Compilation, route: &str) -> &'c Entry {
    &compiled.control.entries[compiled.all_routes().position(|any| any.id() == route).unwrap()]
}

fn unsettable(project: &Project) -> Vec<String> {
    let compiled = compile(project);
    let rows = compiled.all_routes().zip(&compiled.control.entries);
    rows.filter(|(_, entry)| entry.is_forbidden).map(|(route, _)| route.id()).collect()
}

fn messages(project: &Project, code: Code) -> Vec<String> {
    let all = compile(project).diagnostics.into_iter();
    all.filter(|diagnostic| diagnostic.code == code).map(|diagnostic| diagnostic.message).collect()
}

fn spell(project: &Project, setting: Setting) -> String {
    format!("{} {}", setting.device.id(project), setting.state.word())
}

/// Each variant as its position string, its length and its points.
fn overlaps(project: &Project, route: &str) -> Vec<String> {
    let compiled = compile(project);
    let variants = entry(&compiled, route).overlaps.iter().flat_map(|all| &all.variants);
    let spelled = variants.map(|overlap| {
        let points = Vec::from_iter(overlap.path.points().map(|lock| spell(project, lock.setting)));
        format!("{}: {} [{}]", overlap.positions, overlap.path.length, points.join(", "))
    });
    spelled.collect()
}

fn guards(project: &Project, route: &str) -> Vec<String> {
    let compiled = compile(project);
    let guards = entry(&compiled, route).flanks.iter().flat_map(|flank| &flank.guards);
    let word = |&(guard, _): &(Guard, Length)| match guard {
        Guard::Set(setting) => spell(project, setting),
        other => other.id(project).unwrap().to_string(),
    };
    guards.map(word).collect()
}

#[test]
fn no_route_over_closed_track_can_be_set_and_every_index_stays() {
    let closed = with_closed(passing_loop(), "T3");
    assert_eq!(unsettable(&closed), ["A/N2/1", "F/L2/1", "L2/West/1", "N2/East/1"]);
    assert_eq!(Graph::new(&closed).fingerprint(), Graph::new(&passing_loop()).fingerprint());
    assert_eq!(
        messages(&closed, Code::OutOfUse),
        ["Track 2 is out of use, so routes A/N2/1, F/L2/1, L2/West/1, N2/East/1 cannot be set."]
    );
}

#[test]
fn a_dead_leg_is_closed_in_both_directions_and_to_shunting() {
    let project = edited(with_fixed(passing_loop(), "P1", Side::Right), |change| {
        let signal = ObjectKind::signal(SignalKind::Shunting, Direction::Forward);
        change.insert(Object::new("S", "T1", Length::from_whole_metres(1500), signal));
    });
    assert_eq!(unsettable(&project), ["A/N2/1", "L2/West/1", "S/N2/1"]);
}

#[test]
fn a_route_is_closed_however_it_is_found() {
    let project = with_fixed(passing_loop(), "P1", Side::Right);
    let graph = Graph::new(&project);
    let dead_leg = Some(Closure::DeadLeg(project.nodes.position("P1").unwrap()));
    let open = Route::find(&graph, "F", "L2", 1).unwrap();
    assert!(!open.forbidden);
    for route in [
        Route::find(&graph, "A", "N2", 1).unwrap(),
        Route::with_key(&graph, &key("A", "N2", "L")).unwrap(),
        open.followed_by(&Route::find(&graph, "L2", "West", 1).unwrap()).unwrap(),
    ] {
        assert_eq!((route.forbidden, route.closure), (true, dead_leg));
    }
}

#[test]
fn bans_neither_open_a_closed_route_nor_get_lost_on_it() {
    let banned = edited(with_fixed(passing_loop(), "P1", Side::Right), |change| {
        change.forbid(&key("A", "N2", "L"), true);
        change.forbid(&key("F", "L1", "L"), true);
    });
    assert_eq!(compile(&banned).errors().count(), 0);
    let allowed = edited(banned, |change| change.forbid(&key("A", "N2", "L"), false));
    assert_eq!(unsettable(&allowed), ["A/N2/1", "F/L1/1", "L2/West/1"]);
}

/// Signal B stands 50 m before P1, so the overlap of Z/B/1 has a choice.
fn with_facing_overlap() -> Project {
    edited(without(passing_loop(), &["A"]), |change| {
        for (id, metres) in [("Z", 100), ("B", 1550)] {
            let signal = ObjectKind::signal(SignalKind::Main, Direction::Forward);
            change.insert(Object::new(id, "T1", Length::from_whole_metres(metres), signal));
        }
    })
}

#[test]
fn an_overlap_never_needs_a_dead_leg() {
    let facing = with_fixed(with_facing_overlap(), "P1", Side::Left);
    assert_eq!(overlaps(&facing, "Z/B/1"), ["L: 200 m [P1 left]"]);
    let trailing = with_fixed(passing_loop(), "P2", Side::Right);
    assert_eq!(overlaps(&trailing, "A/N1/1"), [": 130 m []"]);
    assert_eq!(
        messages(&trailing, Code::OverlapShort),
        [
            "The overlap beyond signal N1 is 130 m, as points P2 are fixed the other way, and 100 km/h \
          needs 200 m. It would allow 60 km/h."
        ]
    );
}

#[test]
fn an_overlap_ends_where_closed_track_begins() {
    assert_eq!(overlaps(&with_closed(passing_loop(), "T4"), "A/N1/1"), [": 130 m [P2 left]"]);
    let facing = with_closed(with_facing_overlap(), "T2");
    assert_eq!(overlaps(&facing, "Z/B/1"), ["L: 200 m [P1 left]", "R: 50 m [P1 right]"]);
    assert_eq!(entry(&compile(&facing), "Z/B/1").overlap().unwrap().positions, "L");
}

#[test]
fn a_chosen_overlap_over_a_dead_leg_is_an_error() {
    let chosen = edited(with_facing_overlap(), |change| {
        change.choose_overlap(&key("Z", "B", ""), Some("R"));
    });
    assert_eq!(messages(&with_fixed(chosen, "P1", Side::Left), Code::ChosenOverlapGone).len(), 1);
}

/// Track 2 has no signals, so P2 is the nearest thing that can protect A/N1/1.
fn with_bare_loop() -> Project {
    without(passing_loop(), &["L2", "N2"])
}

#[test]
fn fixed_points_protect_only_as_they_lie() {
    assert_eq!(guards(&with_fixed(with_bare_loop(), "P2", Side::Left), "A/N1/1"), ["P2 left"]);
    assert_eq!(guards(&with_fixed(with_bare_loop(), "P2", Side::Right), "A/N1/1"), ["F stop"]);
}

#[test]
fn a_signal_on_closed_track_protects_nothing() {
    assert_eq!(guards(&passing_loop(), "A/N1/1"), ["L2 stop"]);
    assert_eq!(guards(&with_closed(passing_loop(), "T3"), "A/N1/1"), ["P2 left"]);
}

#[test]
fn nothing_that_is_worked_by_hand_protects() {
    let by_hand = with_points(with_bare_loop(), "P2", |points| points.worked = Working::Hand);
    assert_eq!(guards(&by_hand, "A/N1/1"), ["F stop"]);
    let with_derailer = |worked| {
        let mut derailer = Derailer::default();
        derailer.worked = worked;
        let kind = ObjectKind::Derailer(derailer);
        let derailer = Object::new("Gs", "T3", Length::from_whole_metres(60), kind);
        edited(passing_loop(), |change| change.insert(derailer))
    };
    assert_eq!(guards(&with_derailer(Working::Interlocking), "A/N1/1"), ["Gs derailing"]);
    assert_eq!(guards(&with_derailer(Working::Hand), "A/N1/1"), ["L2 stop"]);
    assert_eq!(messages(&with_derailer(Working::Hand), Code::HandWorked).len(), 1);
}

#[test]
fn hand_worked_points_get_one_warning_even_in_an_overlap_alone() {
    let by_hand = |project| with_points(project, "P2", |points| points.worked = Working::Hand);
    assert_eq!(messages(&by_hand(passing_loop()), Code::HandWorked).len(), 1);
    let banned = edited(by_hand(without(passing_loop(), &["F"])), |change| {
        change.forbid(&key("N1", "East", ""), true);
        change.forbid(&key("N2", "East", ""), true);
    });
    assert_eq!(
        messages(&banned, Code::HandWorked),
        [
            "The overlap of route A/N1/1 passes hand-worked points P2, which the interlocking can at \
          best detect, and cannot move or hold."
        ]
    );
}

#[test]
fn a_train_pushes_sprung_hand_points_open() {
    let project = with_points(passing_loop(), "P1", |points| {
        (points.sprung, points.worked) = (Some(Side::Right), Working::Hand);
    });
    let compiled = compile(&project);
    let needs = |route| {
        let spelled = |lock: &Lock| spell(&project, lock.setting);
        Vec::from_iter(entry(&compiled, route).path.points().map(spelled)).join(", ")
    };
    assert_eq!(["A/N1/1", "L1/West/1", "L2/West/1"].map(needs), ["P1 right", "P1 right", ""]);
}

#[test]
fn there_is_no_order_to_throw_what_the_interlocking_does_not_work() {
    let throws = |project: Project| {
        let codes = List::Commands.codes(&project, &compile(&project)).unwrap().into_iter();
        let throws = codes.filter(|code| ["SNC", "SRC"].contains(&code.function.code));
        Vec::from_iter(throws.map(|code| code.mnemonic))
    };
    assert_eq!(throws(with_fixed(passing_loop(), "P1", Side::Right)), ["SNC_P2", "SRC_P2"]);
    let by_hand = with_points(passing_loop(), "P2", |points| points.worked = Working::Hand);
    assert_eq!(throws(by_hand), ["SNC_P1", "SRC_P1"]);
}

#[test]
fn points_cannot_be_sprung_one_way_and_fixed_the_other() {
    let sprung = with_points(passing_loop(), "P1", |points| points.sprung = Some(Side::Left));
    assert_eq!(
        messages(&with_fixed(sprung.clone(), "P1", Side::Right), Code::InvalidValue),
        ["Points P1 are sprung to the left, but fixed to the right."]
    );
    assert_eq!(compile(&with_fixed(sprung, "P1", Side::Left)).errors().count(), 0);
}

#[test]
fn the_audit_tells_of_a_listed_route_that_cannot_be_set() {
    let mut project = with_closed(passing_loop(), "T3");
    project.listed_routes =
        serde_json::from_str(r#"[{"id": "r", "start": "A", "end": "N2"}]"#).unwrap();
    assert_eq!(
        messages(&project, Code::AuditRouteImpossible),
        ["The source's route r cannot be set: track 2 is out of use."]
    );
    assert_eq!(messages(&project, Code::AuditRouteLacking).len(), 2, "A/N1/1 and F/L1/1");
}

/// Each section that has a given name, with its id.
fn given_names(project: &Project) -> Vec<String> {
    let sections = compile(project).control.sections.into_iter();
    let named = sections.filter(|section| section.name != section.id);
    named.map(|section| format!("{} = {}", section.id, section.name)).collect()
}

fn named(project: Project, detector: &str, toward: Direction, name: &str) -> Project {
    edited(project, |change| name_section(change, detector, toward, name))
}

#[test]
fn a_name_given_at_one_detector_replaces_that_at_the_others() {
    let first = named(passing_loop(), "D1", Direction::Forward, "W1");
    assert_eq!(given_names(&first), ["TS-P1 = W1"]);
    assert_eq!(first.objects.get("D6").unwrap().sections.backward, "W1");
    let second = named(first, "D4", Direction::Backward, "W9");
    assert_eq!(given_names(&second), ["TS-P1 = W9"]);
    assert_eq!(named(second, "D6", Direction::Backward, ""), passing_loop());
}

#[test]
fn names_stay_unambiguous_when_sections_are_joined_or_divided() {
    let project = named(passing_loop(), "D4", Direction::Forward, "G1");
    let divided = edited(project.clone(), |change| {
        change.add_object(&"T2".into(), Length::from_whole_metres(400), ObjectKind::Detector);
    });
    assert_eq!(given_names(&divided), ["TS-D3-D7 = G1 (TS-D3-D7)", "TS-D4-D7 = G1 (TS-D4-D7)"]);
    let both = named(project, "D4", Direction::Backward, "W1");
    assert_eq!(given_names(&without(both, &["D4", "L1"])), ["TS-P1 = G1+W1"]);
    let derived = named(passing_loop(), "D1", Direction::Forward, "TS-P2");
    assert_eq!(given_names(&derived), ["TS-P1 = TS-P2 (TS-P1)"]);
}

#[test]
fn a_signal_that_cannot_show_stop_bounds_routes_but_protects_no_flank() {
    let real = passing_loop();
    let unreal = edited(real.clone(), |change| {
        for mut object in real.objects.iter().cloned() {
            if let ObjectKind::Signal(signal) = &mut object.kind {
                signal.cannot_show_stop = true;
                change.replace(object);
            }
        }
    });
    let [real, unreal] = [&real, &unreal].map(|project| {
        let compiled = compile(project);
        let flanks = compiled.control.entries.iter().flat_map(|entry| &entry.flanks);
        let settings = flanks.flat_map(|flank| flank.settings());
        let signals =
            settings.filter(|&(setting, _)| spell(project, setting).ends_with("stop")).count();
        let routes = Vec::from_iter(compiled.all_routes().map(|route| route.id()));
        (signals, (routes, compiled.control.sections.len()))
    });
    assert!(real.0 > 0);
    assert_eq!(unreal, (0, real.1));
}

#[test]
fn a_name_that_two_sections_share_gets_one_warning() {
    let one = named(passing_loop(), "D4", Direction::Forward, "007");
    assert_eq!(messages(&one, Code::NameShared), [""; 0]);
    assert_eq!(
        messages(&named(one, "D4", Direction::Backward, "007"), Code::NameShared),
        ["“007” is the name of several sections: TS-D3-D4, TS-P1."]
    );
    let derived = named(passing_loop(), "D1", Direction::Forward, "TS-P2");
    assert_eq!(messages(&derived, Code::NameShared).len(), 1);
}

#[test]
fn fixed_hand_points_need_no_clamp() {
    let by_hand = with_points(passing_loop(), "P2", |points| points.worked = Working::Hand);
    assert_eq!(messages(&with_fixed(by_hand, "P2", Side::Left), Code::HandWorked), [""; 0]);
}
