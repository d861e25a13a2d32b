//! Sections, their ids, and where signals and machines stand among them.

use pointwork_layout::{Side, Working as Worked};
use pointwork_prover::rails::Working;
use pointwork_test_projects::layout;
use pointwork_vital::interlocking::State;

use crate::edits::{edit_points, metres};
use crate::text::{self, read};

fn ids(lines: &str) -> Vec<String> {
    read(&layout(lines)).sections.into_iter().map(|section| section.id).collect()
}

fn waiting(lines: &str) -> String {
    let rails = read(&layout(lines));
    text::sections(&rails, text::signal(&rails, "A").waiting.as_slice())
}

#[test]
fn a_section_is_named_after_its_first_junction_or_its_bounds() {
    let lines = "T1 W P10.toe 500: D10 100, D9 400
                 T2 P10.left P9.toe 50
                 T3 P10.right Z1 100: D3 100
                 T4 P9.left Z2 100
                 T5 P9.right Z3 100";
    assert_eq!(ids(lines), ["TS-D10-W", "TS-D9-D10", "TS-P9"]);
    let junctions = &read(&layout(lines)).sections[2];
    assert_eq!(junctions.stretches.len(), 5);
    assert_eq!(junctions.stretches[0], ("T1".into(), metres(400), metres(500)));
}

#[test]
fn sections_on_a_ring_get_distinct_ids() {
    assert_eq!(ids("T1 J1.a J1.b 900"), ["TS-T1"]);
    assert_eq!(ids("T1 J1.a J1.b 900: D1 100"), ["TS-D1"]);
    assert_eq!(ids("T1 J1.a J1.b 900: D1 100, D2 500"), ["TS-D1-D2", "TS-D1-D2~2"]);
}

#[test]
fn a_signal_is_a_boundary_unless_a_detector_is_near() {
    assert_eq!(ids("T1 W E 900: A> 100, D1 175"), ["TS-D1-W", "TS-D1-E"]);
    assert_eq!(ids("T1 W E 900: A> 100, D1 176"), ["TS-A-W", "TS-A-D1", "TS-D1-E"]);
    assert_eq!(ids("T1 W E 900: A> 100, D1 95"), ["TS-D1-W", "TS-D1-E"]);
    assert_eq!(ids("T1 W E 900: A> 100, D1 94"), ["TS-D1-W", "TS-A-D1", "TS-A-E"]);
    assert_eq!(ids("T1 W J1.a 100: A> 90 \n T2 E J1.b 100: D1 80"), ["TS-D1-W", "TS-D1-E"]);
    assert_eq!(ids("T1 W E 900: A> 100, B< 100"), ["TS-B-W", "TS-A-E"]);
}

#[test]
fn a_train_waits_in_rear_of_the_nearest_detector() {
    assert_eq!(waiting("T1 W E 900: D1 96, A> 100, D2 103"), "D1-D2");
    assert_eq!(waiting("T1 W E 900: D1 96, A> 100, D2 104"), "D1-W");
    assert_eq!(waiting("T1 W E 900: A> 100, B< 100"), "B-W");
    assert_eq!(waiting("T1 W E 900: A> 0"), "");
    assert_eq!(waiting("T1 W P1.left 9 \n T2 V P1.right 9 \n T3 P1.toe E 90: A> 0"), "P1");
}

#[test]
fn a_derailer_at_a_boundary_lies_in_two_sections() {
    let rails = read(&layout("T1 W E 900: D1 100, Dr1> 100, Dr2> 101"));
    let sections = rails.machines.iter().map(|machine| text::sections(&rails, &machine.sections));
    assert_eq!(Vec::from_iter(sections), ["D1-W D1-E", "D1-E"]);
}

#[test]
fn points_start_where_they_rest() {
    let machine = |sprung, fixed, worked| {
        let mut project = layout("T1 W P1.toe 9 \n T2 P1.left E 9 \n T3 P1.right F 9");
        edit_points(&mut project, "P1", |points| {
            (points.sprung, points.fixed, points.worked) = (sprung, fixed, worked);
        });
        let machine = read(&project).machines.remove(0);
        (machine.states[0], machine.working)
    };
    let right = Some(Side::Right);
    assert_eq!(machine(None, None, Worked::Hand), (State::Left, Working::Hand));
    assert_eq!(machine(right, None, Worked::Interlocking), (State::Right, Working::Interlocking));
    assert_eq!(machine(right, None, Worked::Hand), (State::Right, Working::Immovable));
    assert_eq!(machine(None, right, Worked::Interlocking), (State::Right, Working::Immovable));
}
