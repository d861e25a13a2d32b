//! States of use.

use pointwork_layout::{NodeKind, Project, Side, SignalKind, Working};

use super::support::{Fork, at, has_note, main_signal, over, profile, read, signal};

/// One of everything, with the states that `<infrastructureState value="{whole}">` gives by id.
fn with_states(whole: &str, states: &[(&str, &str)]) -> Project {
    let states = states
        .iter()
        .map(|(id, value)| format!(r#"<elementState refersToElement="{id}" value="{value}"/>"#));
    let infrastructure = format!(
        r#"<infrastructureStates><infrastructureState value="{whole}">{}</infrastructureState></infrastructureStates>"#,
        String::from_iter(states)
    );
    let half_of_c = over("both", &[r#"netElementRef="c" posBegin="500" posEnd="1000""#]);
    let functional = [
        main_signal("S", ("a", 100)),
        at("trainDetectionElement", "D", ("a", 100), "", ""),
        at("derailerIS", "Dr", ("c", 100), "", ""),
        at("baliseGroup", "B", ("a", 80), "", ""),
        at("bufferStop", "E", ("b", 1000), "", ""),
        format!(r#"<tracks><track id="T">{half_of_c}</track></tracks>"#),
        format!(
            r#"<speeds><speedSection id="v" maxSpeed="90">{half_of_c}</speedSection></speeds>"#
        ),
    ];
    Fork { functional: &functional.concat(), infrastructure: &infrastructure, ..Fork::default() }
        .read()
}

fn closed_tracks(project: &Project) -> Vec<&str> {
    project.tracks.iter().filter(|track| track.out_of_use).map(|track| &*track.id).collect()
}

#[test]
fn a_closed_signal_is_a_sign() {
    let project = read(include_str!("samples/closed.railml"));
    assert_eq!(
        ["A", "M"].map(|id| signal(&project, id).kind),
        [SignalKind::Main, SignalKind::Sign]
    );
    assert!(has_note(&project, "not in use became a sign"));
}

#[test]
fn what_is_not_in_use_protects_nothing_and_raises_no_speed() {
    for state in
        ["closed", "disabled", "dismantled", "planned", "conceptual", "unknown", "other:odd"]
    {
        let project =
            with_states("operational", &["S", "D", "Dr", "B", "E", "T", "v"].map(|id| (id, state)));
        assert_eq!(
            Vec::from_iter(project.objects.iter().map(|object| object.kind.noun())),
            ["sign"]
        );
        assert!(project.nodes.iter().all(|node| node.kind != NodeKind::BufferStop));
        assert_eq!(profile(&project), "c 500..1000: speed restriction 90");
        assert_eq!(closed_tracks(&project), ["c"]);
        assert!(has_note(&project, "out of use as a whole"));
    }
}

#[test]
fn a_plan_is_read_as_it_stands_but_for_what_it_closes() {
    let project = with_states("planned", &[("D", "closed")]);
    assert_eq!(signal(&project, "S").kind, SignalKind::Main);
    assert!(project.objects.get("D").is_none() && closed_tracks(&project).is_empty());
    assert!(has_note(&project, "whole infrastructure is planned"));
}

#[test]
fn a_state_that_its_members_share_is_not_that_of_the_file() {
    assert_eq!(closed_tracks(&with_states("closed", &[("b", "closed")])), ["b"]);
    assert_eq!(closed_tracks(&with_states("closed", &[])), ["a", "b", "c"]);
    assert_eq!(closed_tracks(&with_states("operational", &[("meso", "closed")])), ["a", "b"]);
}

#[test]
fn no_route_is_set_over_a_switch_that_is_not_in_use() {
    assert_eq!(closed_tracks(&with_states("operational", &[("p", "closed")])), ["a"]);
    let with_branch = with_states("operational", &[("p", "planned"), ("c", "planned")]);
    assert_eq!(closed_tracks(&with_branch), ["c"]);
    let kind = with_branch.nodes.get("p").unwrap().kind;
    assert!(matches!(kind, NodeKind::Points(points) if points.fixed == Some(Side::Left)));
    assert_eq!(kind.worked(), Some(Working::Hand));
}

#[test]
fn in_3_3_a_state_stands_within_its_element_or_its_asset() {
    let closed = r#"<elementState value="withdrawn"/>"#;
    let functional =
        main_signal("S", ("a", 100)) + &at("trainDetectionElement", "D", ("a", 100), "", closed);
    let assets = format!(
        r#"<signalsIL><signalIL id="il">{closed}<refersTo ref="S"/></signalIL></signalsIL>"#
    );
    let project =
        Fork { version: "3.3", functional: &functional, assets: &assets, ..Fork::default() }.read();
    assert_eq!(Vec::from_iter(project.objects.iter().map(|object| object.kind.noun())), ["sign"]);
}

#[test]
fn a_closed_relation_closes_its_leg() {
    assert_eq!(closed_tracks(&with_states("operational", &[("ac", "closed")])), ["c"]);
}

#[test]
fn a_state_that_nothing_used_is_told() {
    let read = |id, state| with_states("operational", &[(id, state)]);
    assert!(crate::errors(&read("typo", "closed")).contains(r#"takes "typo" out of use"#));
    assert!(has_note(&read("typo", "operational"), "does not exist was left out"));
    assert!(has_note(&read("km", "closed"), "1 × state of <linearPositioningSystem>"));
    assert!(!has_note(&read("km", "operational"), "state of"));
}

#[test]
fn no_route_crosses_a_closed_switch_from_a_signal_at_its_very_toe() {
    let functional = main_signal("A", ("a", 1000)) + &main_signal("B", ("b", 500));
    let infrastructure = r#"<infrastructureStates><infrastructureState value="operational">
        <elementState refersToElement="p" value="closed"/></infrastructureState></infrastructureStates>"#;
    let project = Fork { functional: &functional, infrastructure, ..Fork::default() }.read();
    let routes = pointwork_compiler::compile(&project).routes;
    let from_a = routes.iter().filter(|route| &*route.start.id == "A");
    assert_eq!(Vec::from_iter(from_a.map(|route| route.forbidden)), [true, true]);
}
