//! Foul sections, signals that stand foul, and overlaps that end near a fouling point.

use pointwork_compiler::control::{Entry, Reason, State};
use pointwork_compiler::{Compilation, compile};
use pointwork_layout::{Code, Length, Project, Speed};
use pointwork_test_projects::layout;

/// Every junction has its fouling points 50 m out, so a section is foul up to 55 m.
fn station(lines: &str) -> Project {
    let mut project = layout(lines);
    project.settings.line_speed = Some(Speed::whole(40));
    let fouling = &mut project.settings.rules.fouling;
    (fouling.assumed_for_points, fouling.assumed_for_crossings) = (metres(50), metres(50));
    project
}

fn metres(metres: i32) -> Length {
    Length::from_whole_metres(metres)
}

fn place_of(compiled: &Compilation, route: &str) -> usize {
    compiled.all_routes().position(|listed| listed.id() == route).expect(route)
}

fn entry<'c>(compiled: &'c Compilation, route: &str) -> &'c Entry {
    &compiled.control.entries[place_of(compiled, route)]
}

fn ids(compiled: &Compilation, sections: impl IntoIterator<Item = usize>) -> String {
    let ids = sections.into_iter().map(|section| &*compiled.control.sections[section].id);
    Vec::from_iter(ids).join(" ")
}

fn conflict(compiled: &Compilation, one: &str, other: &str) -> Option<Reason> {
    let conflicts = compiled.control.conflicts(place_of(compiled, one));
    let found = conflicts.iter().find(|conflict| conflict.with == place_of(compiled, other));
    found.map(|conflict| conflict.reason)
}

/// Two tracks converge at P1. The signal and the detector of the second stand this far from it.
fn converging(signal: &str, from_points: i32) -> Compilation {
    let at = 1000 - from_points;
    compile(&station(&format!(
        "T1 W P1.left 1000: {signal}> 700, D1 700
         T2 Z P1.right 1000: C> 100, D4 100, B> {at}, D2 {at}
         T3 P1.toe E 1000: D3 10"
    )))
}

#[test]
fn a_section_is_foul_until_an_overhang_beyond_the_fouling_point() {
    for (from_points, expected) in [(20, "TS-D2-D4"), (54, "TS-D2-D4"), (55, "")] {
        for signal in ["A", "Sh1"] {
            let compiled = converging(signal, from_points);
            let foul = entry(&compiled, &format!("{signal}/E/1")).foul_sections();
            assert_eq!(ids(&compiled, foul), expected, "{signal}, {from_points} m");
        }
    }
}

#[test]
fn a_signal_between_a_junction_and_its_fouling_point_is_reported() {
    for (from_points, expected) in [(20, &["B"][..]), (49, &["B"]), (50, &[])] {
        let compiled = converging("A", from_points);
        let foul = compiled.diagnostics.iter().filter(|found| found.code == Code::SignalFoul);
        assert_eq!(Vec::from_iter(foul.flat_map(|found| found.element.as_deref())), expected);
    }
}

#[test]
fn no_route_may_run_through_the_foul_section_of_another() {
    let shunting = |from_points: i32| {
        let compiled = compile(&station(&format!(
            "T1 W P1.left 1000: Sh1> 700, D1 700
             T2 Z P1.right 1000: Sh2> 100, D4 100, Sh3> {0}, D2 {0}
             T3 P1.toe E 1000: D3 10",
            1000 - from_points
        )));
        conflict(&compiled, "Sh1/E/1", "Sh2/Sh3/1")
    };
    assert_eq!([shunting(30), shunting(60)], [Some(Reason::Flank), None]);
}

#[test]
fn both_ends_of_a_crossing_have_a_fouling_point() {
    let compiled = compile(&station(
        "T1 W X1.a_left 500: Sh1> 300, D1 300
         T2 X1.b_left E 500: D2 100
         T3 W2 X1.a_right 500: D3 470
         T4 X1.b_right E2 500: D4 30",
    ));
    let foul = entry(&compiled, "Sh1/E/1").foul_sections();
    assert_eq!(ids(&compiled, foul), "TS-D3-W2 TS-D4-E2");
}

/// A crossover from the first track to the second, with a detector in its middle.
fn crossover(length: i32, signals: [&str; 2]) -> Compilation {
    compile(&station(&format!(
        "T1 W P1.toe 1000: {}> 700, D1 700
         T2 P1.right E 1000: D2 100
         T3 P1.left P2.left {length}: D3 {}
         T4 W2 P2.right 1000: {}> 700, D4 700
         T5 P2.toe E2 1000: D5 100",
        signals[0],
        length / 2,
        signals[1],
    )))
}

#[test]
fn the_far_half_of_a_crossover_must_be_clear_unless_a_train_passes_it() {
    // A train route's flank asks for it however long the crossover is. A shunting route has none.
    for (length, signal, expected) in
        [(300, "A", "TS-P2"), (80, "A", "TS-P2"), (80, "Sh1", "TS-P2"), (300, "Sh1", "")]
    {
        let compiled = crossover(length, [signal, "B"]);
        let straight = format!("{signal}/E/1");
        let passing = entry(&compiled, &straight).passing_sections();
        assert_eq!(ids(&compiled, passing.iter().map(|leg| leg.section)), expected);
        assert!(passing.iter().all(|leg| leg.unless.state == State::Right));
        assert_eq!(ids(&compiled, entry(&compiled, &straight).flank_sections()), "");
        assert_eq!(conflict(&compiled, &straight, "B/E2/1"), None);
    }
}

/// The overlap of C/B/1 is 50 m long, and runs toward P1.
fn overlap_toward_points(signal_from_points: i32, detector_from_points: i32) -> Compilation {
    let [signal, detector] = [signal_from_points, detector_from_points].map(|gap| 1000 - gap);
    compile(&station(&format!(
        "T1 W P1.left 1000: Sh1> 700, D1 700
         T2 Z P1.right 1000: C> 100, D4 100, B> {signal}, D2 {signal}, D5 {detector}
         T3 P1.toe E 1000: D3 10"
    )))
}

#[test]
fn an_overlap_that_ends_at_the_fouling_point_leaves_the_points_free() {
    let compiled = overlap_toward_points(100, 55);
    let overlap = entry(&compiled, "C/B/1").overlap().unwrap();
    assert_eq!([overlap.path.length, overlap.detected], [metres(50), metres(45)]);
    assert_eq!(ids(&compiled, overlap.path.sections.clone()), "TS-D2-D5");
    assert_eq!(conflict(&compiled, "C/B/1", "Sh1/E/1"), None);
}

#[test]
fn an_overlap_with_too_much_in_the_points_section_claims_it() {
    let compiled = overlap_toward_points(100, 61);
    assert_eq!(entry(&compiled, "C/B/1").overlap().unwrap().detected, metres(50));
    assert_eq!(conflict(&compiled, "C/B/1", "Sh1/E/1"), Some(Reason::Overlap));
}

#[test]
fn an_overlap_that_ends_foul_claims_the_points_section_though_it_does_not_reach_it() {
    let compiled = overlap_toward_points(90, 20);
    let overlap = entry(&compiled, "C/B/1").overlap().unwrap();
    assert_eq!(ids(&compiled, overlap.path.sections.clone()), "TS-D2-D5 TS-P1");
    let danger_point = &overlap.danger_point;
    assert_eq!((danger_point.element.as_deref(), danger_point.distance), (Some("P1"), metres(40)));
}

#[test]
fn a_leg_that_leads_to_its_own_toe_over_no_length_ends_the_search() {
    let compiled = compile(&station("T1 P1.left P1.toe 0\nT2 P1.right E 100: A< 50, D1 50"));
    assert_eq!(compiled.control.sections.len(), 2);
}

#[test]
fn an_overlap_that_ends_at_points_in_its_own_route_claims_their_section() {
    // The loop's detector lies at the points, so no track of the overlap is in their section.
    let compiled = compile(&station(
        "T1 W P1.toe 500: A> 100, D1 100
         T2 P1.left P1.right 400: D2 100, B> 380, D3 380, D4 400",
    ));
    let overlap = entry(&compiled, "A/B/1").overlap().unwrap();
    assert_eq!(ids(&compiled, overlap.path.sections.clone()), "TS-D3-D4 TS-P1");
}

#[test]
fn a_derailer_inside_the_fouling_point_is_reported_if_it_guards_the_junction() {
    let warnings = |derailer: &str| {
        let lines = format!(
            "T1 W P1.toe 1000: A> 900, D1 900
             T2 P1.left E 1000: D2 100
             T3 P1.right Z 1000: {derailer}, D3 100"
        );
        let found = compile(&station(&lines)).diagnostics.into_iter();
        String::from_iter(
            found.filter(|found| found.code == Code::DerailerFoul).map(|at| at.message),
        )
    };
    assert_eq!(
        warnings("Dr1< 49"),
        "Derailer Dr1 stops a vehicle only when it is already foul of another track. It is 49 m from \
         points P1, and the fouling point is 50 m from there (assumed)."
    );
    assert_eq!([warnings("Dr1< 50"), warnings("Dr1> 49")], ["", ""]);
}
