//! Rules of the control table without which the prover finds a station unsafe.

use pointwork_compiler::control::{Reason, State};
use pointwork_compiler::{Compilation, compile};
use pointwork_test_projects::layout;

fn place_of(compiled: &Compilation, route: &str) -> usize {
    compiled.all_routes().position(|listed| listed.id() == route).expect(route)
}

fn ids(compiled: &Compilation, sections: impl IntoIterator<Item = usize>) -> Vec<&str> {
    sections.into_iter().map(|section| &*compiled.control.sections[section].id).collect()
}

/// A route's approach section, and then its sections.
fn sections_of(lines: &str, route: &str) -> String {
    let compiled = compile(&layout(lines));
    let entry = &compiled.control.entries[place_of(&compiled, route)];
    ids(&compiled, entry.approach.into_iter().chain(entry.path.sections.clone())).join(" ")
}

#[test]
fn all_track_before_a_derailer_must_be_clear() {
    for (derailer_at, expected) in [(265, &["TS-D3-D4"][..]), (340, &[])] {
        let compiled = compile(&layout(&format!(
            "T1 W P1.left 1000: A> 700, D1 700
             T2 Z P1.right 400: D3 250, Dr> {derailer_at}, D4 340
             T3 P1.toe E 1000"
        )));
        let entry = &compiled.control.entries[place_of(&compiled, "A/E/1")];
        assert_eq!(ids(&compiled, entry.flank_sections()), expected);
    }
}

#[test]
fn a_route_locks_a_derailer_between_its_detector_and_its_signal() {
    for (derailer_at, expected) in [(498, 1), (490, 0)] {
        let compiled = compile(&layout(&format!("T1 Z E 1000: D1 496, Dr> {derailer_at}, A> 500")));
        assert_eq!(compiled.control.entries[0].path.holding(State::Passable).count(), expected);
    }
}

#[test]
fn routes_that_join_conflict_if_both_run_through_one_section() {
    // The second track has no signal, so both throats are one section.
    let compiled = compile(&layout(
        "T1 W P1.toe 1000: A> 800
         T2 P1.left P2.right 900: L< 100, N> 800
         T3 P1.right P2.left 900
         T4 P2.toe E 1000",
    ));
    let conflicts = compiled.control.conflicts(place_of(&compiled, "A/N/1"));
    let onward = conflicts.iter().find(|conflict| conflict.with == place_of(&compiled, "N/E/1"));
    assert_eq!(onward.map(|conflict| conflict.reason), Some(Reason::Section));
}

#[test]
fn routes_that_join_share_the_section_that_begins_in_rear_of_their_signal() {
    let compiled = compile(&layout("T1 Z E 1000: Sh1> 100, D1 100, D2 497, Sh2> 500"));
    assert_eq!(compiled.control.conflicts(place_of(&compiled, "Sh1/Sh2/1")), []);
}

#[test]
fn a_signal_with_no_detector_cuts_another_signal_s_stub_short() {
    let inside = "T1 W E 1000: A> 500, F< 510, D1 550";
    assert_eq!(sections_of(inside, "A/E/1"), "TS-F-W TS-D1-F TS-D1-E");
    let at_its_place = "T1 W E 1000: A> 500, F< 500, D1 550";
    assert_eq!(sections_of(at_its_place, "A/E/1"), "TS-F-W TS-D1-F TS-D1-E");
}

#[test]
fn a_route_that_ends_at_a_junction_at_its_detector_needs_no_clear_approach() {
    let lines = "T1 W P1.left 1000: A> 970, D1 1000
                 T2 Z P1.right 100: D2 100
                 T3 P1.toe E 500: D3 0, B> 0";
    assert_eq!(sections_of(lines, "A/B/1"), "TS-D1-W TS-P1");
}

#[test]
fn the_approach_is_in_rear_of_a_detector_that_lies_across_a_connection() {
    let lines = "T1 W J1.a 1000: D1 500, A> 1000
                 T2 J1.b E 1000: D2 0";
    assert_eq!(sections_of(lines, "A/E/1"), "TS-D1-D2 TS-D2-E");
}
