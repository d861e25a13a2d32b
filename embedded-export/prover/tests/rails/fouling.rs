//! The sections in which a vehicle could be hit from the side.
//!
//! Points of which nothing is known have their fouling point at 49 m, and crossings at 32 m. A
//! vehicle overhangs by 5 m.

use pointwork_layout::{Port, Project, Working};
use pointwork_prover::rails::{Rails, Way};
use pointwork_test_projects::layout;

use crate::edits::{edit_points, metres};
use crate::text::{self, read};

fn fouls_text(rails: &Rails, way: &Way) -> String {
    let fouls = way.fouls.iter().map(|foul| {
        let unless = foul.unless.map(|blades| {
            format!(" unless {} {}", text::machine(rails, blades.machine), blades.state.word())
        });
        text::sections(rails, &[foul.section]) + &unless.unwrap_or_default()
    });
    Vec::from_iter(fouls).join(", ")
}

/// The shunting path `Sh1/E/L` over `P1`, with more track from `P1.right` on.
fn beside_path(lines: &str) -> Project {
    layout(&format!("T1 W P1.toe 500: Sh1> 400 \n T2 P1.left E 500: D9 100 \n {lines}"))
}

fn fouls(project: &Project) -> String {
    let rails = read(project);
    fouls_text(&rails, &rails[text::path(&rails, "Sh1/E/L")].way)
}

#[test]
fn a_section_is_foul_if_it_begins_within_an_overhang_of_the_fouling_point() {
    let siding = |objects: &str| beside_path(&format!("T3 P1.right Z1 500: {objects}"));
    assert_eq!(fouls(&siding("D1 54")), "");
    assert_eq!(fouls(&siding("D1 53")), "D1-Z1");
    assert_eq!(fouls(&siding("D1 10, D2 30")), "D1-D2, D2-Z1");
    // The stub of a signal is no excuse.
    assert_eq!(fouls(&siding("D1 40, B< 80")), "D1-Z1");

    let mut no_overhang = siding("D1 53");
    no_overhang.settings.rules.fouling.overhang = metres(0);
    assert_eq!(fouls(&no_overhang), "");
}

#[test]
fn the_zone_takes_in_both_legs_of_facing_points() {
    let lines =
        "T3 P1.right P2.toe 20: D1 10 \n T4 P2.left Z1 99: D2 33 \n T5 P2.right Z2 99: D3 34";
    let mut found = Vec::from_iter(fouls(&beside_path(lines)).split(", ").map(String::from));
    found.sort();
    assert_eq!(found, ["D2-Z1", "P2"]);
}

#[test]
fn only_the_leg_is_foul_of_blades_that_can_lie_away() {
    let crossover = |length: u32| {
        beside_path(&format!(
            "T3 P1.right P2.right {length}: D1 20 \n T4 P2.left Z1 100 \n T5 P2.toe F 100: D2 1"
        ))
    };
    assert_eq!(fouls(&crossover(40)), "P2 unless P2 left");
    assert_eq!(fouls(&crossover(200)), "P2 unless P2 left");
    let mut by_hand = crossover(40);
    edit_points(&mut by_hand, "P2", |points| points.worked = Working::Hand);
    assert_eq!(fouls(&by_hand), "P2 unless P2 left");

    let through = |node: &str| {
        fouls(&beside_path(&format!(
            "T3 P1.right {node}.a_left 40: D1 20 \n T4 Z1 {node}.a_right 100
             T5 {node}.b_left F 100 \n T6 {node}.b_right G 100"
        )))
    };
    assert_eq!(through("X1"), "X1");
    assert_eq!(through("SS1"), "SS1");
    assert_eq!(through("DS1"), "DS1 unless DS1.a right");
}

#[test]
fn a_crossing_is_fouled_at_both_ends() {
    let rails = read(&layout(
        "T1 W X1.a_left 500: Sh1> 400 \n T2 X1.b_left E 500
         T3 X1.a_right Z1 100: D1 36 \n T4 X1.b_right Z2 100: D2 36",
    ));
    assert_eq!(fouls_text(&rails, &rails.paths[0].way), "D1-Z1, D2-Z2");
}

#[test]
fn an_overlap_has_foul_sections_too() {
    let rails = read(&layout(
        "T1 W P1.left 900: A> 100, B> 800 \n T2 P1.right Z1 100: D1 20 \n T3 P1.toe E 500",
    ));
    assert_eq!(fouls_text(&rails, &rails[text::path(&rails, "A/B")].overlaps[0]), "D1-Z1");
}

#[test]
fn the_track_that_is_touched_ends_at_the_fouling_point() {
    let project = beside_path("T3 Z1 P1.right 500");
    let (rails, points) = (read(&project), project.nodes.position("P1").unwrap());
    assert_eq!(rails.foul_track(points, Port::Left), [(2, metres(451), metres(500))]);
    assert_eq!(rails.foul_track(points, Port::Toe), []);
}
