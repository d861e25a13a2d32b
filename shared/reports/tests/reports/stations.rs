//! Whole stations, against tables that were worked out from their plans.

use insta::assert_snapshot;
use pointwork_compiler::compile;
use pointwork_layout::{Change, Code, Project};
use pointwork_reports::ReportTable::*;

use crate::support::*;

const LOCKS: [&str; 4] = ["Facing points", "Trailing points", "Sections", "Signals at stop"];
const FLANK: [&str; 2] = ["Flank protection", "Flank clear"];

const CROSSOVER: &str = "
    U1 W1 P1.toe 1000: A> 800, Da 800
    U2 P1.left E1 1000: C< 200, Dc 200
    L1 W2 P2.left 1000: B> 800, Db 800
    L2 P2.toe E2 1000: F< 200, Df 200
    Link P1.right P2.right 60: Dm 30";

#[test]
fn a_passing_loop() {
    let station = passing_loop();
    assert_snapshot!(cells(&station, Routes, &LOCKS), @"
    A/N1/1; P1 right; -; TS-P1, TS-D3-D4; L1
    A/N2/1; P1 left; -; TS-P1, TS-D5-D6; L2
    F/L1/1; P2 left; -; TS-P2, TS-D3-D4; N1
    F/L2/1; P2 right; -; TS-P2, TS-D5-D6; N2
    L1/West/1; -; P1 right; TS-P1, TS-D1-West; A
    L2/West/1; -; P1 left; TS-P1, TS-D1-West; A
    N1/East/1; -; P2 left; TS-P2, TS-D2-East; F
    N2/East/1; -; P2 right; TS-P2, TS-D2-East; F
    ");
    assert_snapshot!(cells(&station, Routes, &["Speed (km/h)", "Approach", "Overlap", "Flank protection"]), @"
    A/N1/1; 100; TS-D1-West; 200 m | P2 left | TS-P2; L2 stop
    A/N2/1; 60; TS-D1-West; 100 m | TS-P2; L1 stop
    F/L1/1; 100; TS-D2-East; 200 m | P1 right | TS-P1; N2 stop
    F/L2/1; 60; TS-D2-East; 100 m | TS-P1; N1 stop
    L1/West/1; 100; TS-D3-D4; -; L2 stop
    L2/West/1; 60; TS-D5-D6; -; L1 stop
    N1/East/1; 100; TS-D3-D4; -; N2 stop
    N2/East/1; 60; TS-D5-D6; -; N1 stop
    ");
    assert_snapshot!(cells(&station, Routes, &["Conflicts"]), @"
    A/N1/1; head-on: F/L1/1, L1/West/1, L2/West/1 | points: A/N2/1 | overlap: F/L2/1, N2/East/1
    A/N2/1; head-on: F/L2/1, L1/West/1, L2/West/1 | points: A/N1/1 | overlap: F/L1/1, N1/East/1
    F/L1/1; head-on: A/N1/1, N1/East/1, N2/East/1 | points: F/L2/1 | overlap: A/N2/1, L2/West/1
    F/L2/1; head-on: A/N2/1, N1/East/1, N2/East/1 | points: F/L1/1 | overlap: A/N1/1, L1/West/1
    L1/West/1; head-on: A/N1/1, A/N2/1 | points: L2/West/1 | overlap: F/L2/1
    L2/West/1; head-on: A/N1/1, A/N2/1 | points: L1/West/1 | overlap: F/L1/1
    N1/East/1; head-on: F/L1/1, F/L2/1 | points: N2/East/1 | overlap: A/N2/1
    N2/East/1; head-on: F/L1/1, F/L2/1 | points: N1/East/1 | overlap: A/N1/1
    ");
}

#[test]
fn a_crossover() {
    let station = layout(CROSSOVER);
    assert_snapshot!(cells(&station, Routes, &[&LOCKS[..], &FLANK].concat()), @"
    A/E1/1; P1 left; -; TS-P1, TS-Dc-E1; C; P2 left; TS-P2 (or train over P2 left)
    A/E2/1; P1 right; P2 right; TS-P1, TS-P2, TS-Df-E2; F; C stop, B stop; -
    B/E2/1; -; P2 left; TS-P2, TS-Df-E2; F; P1 left; TS-P1 (or train over P1 left)
    C/W1/1; -; P1 left; TS-P1, TS-Da-W1; A; P2 left; TS-P2 (or train over P2 left)
    F/W1/1; P2 right; P1 right; TS-P2, TS-P1, TS-Da-W1; A; B stop, C stop; -
    F/W2/1; P2 left; -; TS-P2, TS-Db-W2; B; P1 left; TS-P1 (or train over P1 left)
    ");
    assert_snapshot!(cells(&station, Routes, &["Conflicts"]), @"
    A/E1/1; head-on: C/W1/1, F/W1/1 | points: A/E2/1
    A/E2/1; head-on: C/W1/1, F/W1/1, F/W2/1 | points: A/E1/1, B/E2/1
    B/E2/1; head-on: F/W1/1, F/W2/1 | points: A/E2/1
    C/W1/1; head-on: A/E1/1, A/E2/1 | points: F/W1/1
    F/W1/1; head-on: A/E1/1, A/E2/1, B/E2/1 | points: C/W1/1, F/W2/1
    F/W2/1; head-on: A/E2/1, B/E2/1 | points: F/W1/1
    ");
    let release = cells(&station, Routes, &["Release"]);
    assert_eq!(release.lines().nth(1), Some("A/E2/1; TS-P1: P1, C | TS-P2: P2, F, B"));
}

#[test]
fn a_scissors_crossover() {
    let station = layout(
        "U1 W1 P1.toe 1000: A> 800, Da 800
         U2 P1.left P3.right 100
         U3 P3.toe E1 1000: C< 200, Dc 200
         L1 W2 P2.toe 1000: B> 800, Db 800
         L2 P2.right P4.left 100
         L3 P4.toe E2 1000: F< 200, Df 200
         K1 P1.right X.a_left 50: D1 30
         K2 P2.left X.a_right 50: D2 30
         K3 X.b_right P3.left 50: D3 20
         K4 X.b_left P4.right 50: D4 20",
    );
    let forward = |text: String| Vec::from_iter(text.lines().take(4)).join("\n");
    assert_snapshot!(forward(cells(&station, Routes, &[&LOCKS[..3], &["Crossings"], &FLANK].concat())), @"
    A/E1/1; P1 left; P3 right; TS-P1, TS-Dc-E1; -; P4 left, P2 right; TS-X, TS-P2 (or train over P2 right), TS-P2 (or train over P4 left)
    A/E2/1; P1 right; P4 right; TS-P1, TS-X, TS-P2, TS-Df-E2; X; C stop, P2 right, P3 right, B stop; -
    B/E1/1; P2 left; P3 left; TS-P2, TS-X, TS-P1, TS-Dc-E1; X; F stop, P1 left, P4 left, A stop; -
    B/E2/1; P2 right; P4 left; TS-P2, TS-Df-E2; -; P3 right, P1 left; TS-X, TS-P1 (or train over P1 left), TS-P1 (or train over P3 right)
    ");
    assert_snapshot!(forward(cells(&station, Routes, &["Conflicts"])), @"
    A/E1/1; head-on: C/W1/1, C/W2/1, F/W1/1 | points: A/E2/1, B/E1/1
    A/E2/1; head-on: C/W1/1, F/W1/1, F/W2/1 | points: A/E1/1, B/E2/1 | crossing: B/E1/1, C/W2/1
    B/E1/1; head-on: C/W1/1, C/W2/1, F/W2/1 | points: A/E1/1, B/E2/1 | crossing: A/E2/1, F/W1/1
    B/E2/1; head-on: C/W2/1, F/W1/1, F/W2/1 | points: A/E2/1, B/E1/1
    ");
    // On a diagonal, each of the other two points is reached by both its legs.
    assert_eq!(diagnostics(&station, Code::FlankContested).len(), 4);
}

fn slip(kind: &str) -> Project {
    layout(&format!(
        "T1 W1 {kind}.a_left 1000: A> 800, Da 800
         T2 W2 {kind}.a_right 1000: B> 800, Db 800
         T3 {kind}.b_left E1 1000: C< 200, Dc 200
         T4 {kind}.b_right E2 1000: F< 200, Df 200"
    ))
}

#[test]
fn a_double_slip() {
    assert_snapshot!(cells(&slip("DS"), Routes, &["Facing points", "Trailing points", "Flank protection"]), @"
    A/E1/1; DS.b left; DS.a left; B stop, F stop
    A/E2/1; DS.b right; DS.a left; B stop, C stop
    B/E1/1; DS.b left; DS.a right; A stop, F stop
    B/E2/1; DS.b right; DS.a right; A stop, C stop
    C/W1/1; DS.a left; DS.b left; B stop, F stop
    C/W2/1; DS.a right; DS.b left; A stop, F stop
    F/W1/1; DS.a left; DS.b right; B stop, C stop
    F/W2/1; DS.a right; DS.b right; A stop, C stop
    ");
    assert_snapshot!(cells(&slip("DS"), Routes, &["Conflicts"]).lines().next().unwrap(),
        @"A/E1/1; head-on: C/W1/1, C/W2/1, F/W1/1 | points: A/E2/1, B/E1/1, B/E2/1, F/W2/1");
}

#[test]
fn the_straight_roads_of_a_single_slip_cross() {
    assert_snapshot!(cells(&slip("SS"), Routes, &["Facing points", "Trailing points", "Flank protection", "Conflicts"]), @"
    A/E1/1; SS.b left; -; B stop, F stop; head-on: C/W1/1, F/W1/1 | points: A/E2/1 | crossing: B/E2/1, F/W2/1
    A/E2/1; SS.b right; SS.a left; B stop, C stop; head-on: C/W1/1, F/W1/1, F/W2/1 | points: A/E1/1, B/E2/1
    B/E2/1; -; SS.a right; A stop, C stop; head-on: F/W1/1, F/W2/1 | points: A/E2/1 | crossing: A/E1/1, C/W1/1
    C/W1/1; -; SS.b left; B stop, F stop; head-on: A/E1/1, A/E2/1 | points: F/W1/1 | crossing: B/E2/1, F/W2/1
    F/W1/1; SS.a left; SS.b right; B stop, C stop; head-on: A/E1/1, A/E2/1, B/E2/1 | points: C/W1/1, F/W2/1
    F/W2/1; SS.a right; -; A stop, C stop; head-on: A/E2/1, B/E2/1 | points: F/W1/1 | crossing: A/E1/1, C/W1/1
    ");
}

const SIDING: &str = "
    T1 W P1.toe 1000: A> 800, Da 800
    T2 P1.left E 1000: F< 200, Df 200
    T3 P1.right Z 400: Ds 60, Dr< 70, Sh< 80";

#[test]
fn a_siding_with_a_derailer() {
    let station = layout(SIDING);
    let columns = [
        "Facing points",
        "Trailing points",
        "Derailers",
        "Sections",
        "Flank protection",
        "Flank clear",
        "Conflicts",
    ];
    assert_snapshot!(cells(&station, Routes, &columns), @"
    A/E/1; P1 left; -; -; TS-P1, TS-Df-E; Dr derailing; TS-Ds-Z; head-on: F/W/1, Sh/W/1 | points: A/Z/1
    A/Z/1; P1 right; -; Dr passable; TS-P1, TS-Ds-Z; F stop; -; head-on: F/W/1, Sh/W/1 | points: A/E/1
    F/W/1; -; P1 left; -; TS-P1, TS-Da-W; Dr derailing; TS-Ds-Z; head-on: A/E/1, A/Z/1 | points: Sh/W/1
    ");
    assert_snapshot!(cells(&station, Shunting, &["Approach", "Trailing points", "Derailers", "Sections", "Signals at stop"]),
        @"Sh/W/1; TS-Ds-Z; P1 right; Dr passable; TS-P1, TS-Da-W; A");
}

#[test]
fn what_does_not_face_the_route_does_not_protect_it() {
    let station = layout(&SIDING.replace("Dr<", "Dr>").replace("Sh< 80", "Sh> 60"));
    assert_eq!(
        cells(&station, Routes, &FLANK).lines().next(),
        Some("A/E/1; buffer stop Z; TS-Ds-Z")
    );

    let open = layout(&SIDING.replace("Dr< 70, Sh< 80", "").replace(" Z ", " Yard "));
    assert_snapshot!(messages(&open, Code::FlankUnprotected),
        @"The flank of route A/E/1 is unprotected at leg right of points P1. Vehicles can come in from Yard.");
}

#[test]
fn a_spring_toward_the_route_passes_the_search_on() {
    let mut json = layout(CROSSOVER).to_json();
    json = json.replace(
        r#""id": "P2", "kind": {"points": {}}"#,
        r#""id": "P2", "kind": {"points": {"sprung": "right"}}"#,
    );
    let station = Project::from_json(&json).unwrap();
    assert_eq!(cells(&station, Routes, &FLANK).lines().next(), Some("A/E1/1; F stop; TS-P2"));
}

#[test]
fn opposed_flank_demands_conflict_on_separate_track() {
    // P3 lies between two lines, and protects one by leading toward the other.
    let station = layout(
        "U1 W1 P1.toe 1000: A> 800, Da 800
         U2 P1.left E1 1000
         L1 W2 P2.toe 1000: B> 800, Db 800
         L2 P2.right E2 1000
         K1 P1.right P3.right 100: D1 50
         K2 P2.left P3.left 100: D2 50
         T P3.toe Z 300",
    );
    let conflicts = cells(&station, Conflicts, &["Conflicts with", "Reason", "At"]);
    assert!(conflicts.contains("A/E1/1; B/E2/1; flank; P3"), "{conflicts}");
}

#[test]
fn a_route_leaves_its_continuation_the_points_that_both_would_hold() {
    // From P1, the nearest protection is P3 set to the crossover. But N/E1 needs it straight.
    let station = layout(
        "U1 W P1.toe 1000: A> 800, Da 800
         U2 P1.left P2.toe 900: N> 600, Dn 600
         U3 P2.left E1 1000
         L1 P1.right P3.left 950: D1 60, D2 900
         L2 P3.toe E2 1000: F< 50, Df 50
         Link P2.right P3.right 60: Dm 30",
    );
    let flanks =
        cells(&station, Flanks, &["At", "Protected by", "Sections clear", "Needed the other way"]);
    assert!(flanks.contains("A/N/1; P1; F stop; TS-D1-D2, TS-P3; P3"), "{flanks}");
    assert!(flanks.contains("N/E1/1; P2; P3 left; TS-P3 (or train over P3 left); -"), "{flanks}");
    assert!(!cells(&station, Conflicts, &["Conflicts with"]).contains("A/N/1; N/E"));
    assert!(
        messages(&station, Code::FlankContested)
            .contains("Points P3 are asked for in both positions")
    );
}

#[test]
fn only_points_where_variants_part_tell_them_apart() {
    let station = layout(
        "T1 W P1.toe 500: A> 100
         T2 P1.right Z 100
         T3 P1.left P2.toe 100
         T4 P2.left P3.right 300
         T5 P2.right P3.left 300
         T6 P3.toe E 500",
    );
    assert_snapshot!(cells(&station, Routes, &["Facing points", "Told apart by"]), @"
    A/E/1; P1 left, P2 left; P2 left
    A/E/2; P1 left, P2 right; P2 right
    A/Z/1; P1 right; -
    ");
}

#[test]
fn shunting_signals_change_no_train_route() {
    let with = |shunting: &str| compile(&layout(&CROSSOVER.replace("Dm 30", shunting)));
    let (plain, shunted) = (with("Dm 30"), with("Dm 30, Sh1> 30, Sh2< 30"));
    assert_eq!((&plain.routes, plain.telegram), (&shunted.routes, shunted.telegram));
    assert_eq!(
        Vec::from_iter(shunted.shunting.routes.iter().map(|route| route.id())),
        ["Sh1/E2/1", "Sh2/W1/1"]
    );
}

#[test]
fn without_detectors_each_stretch_between_signals_is_a_section() {
    let bare = ["Da 800", "Db 800", "Dc 200", "Df 200", "Dm 30"]
        .iter()
        .fold(CROSSOVER.to_owned(), |text, detector| text.replace(detector, ""));
    let mut station = layout(&bare);
    assert_snapshot!(cells(&station, Sections, &["Length (m)", "Bounds", "Holds", "Assumed"]), @"
    TS-A-W1; 800; A, W1; -; yes
    TS-B-W2; 800; B, W2; -; yes
    TS-C-E1; 800; C, E1; -; yes
    TS-E2-F; 800; E2, F; -; yes
    TS-P1; 860; A, B, C, F; P1, P2; yes
    ");
    let parallel = |station: &Project| {
        cells(station, Conflicts, &["Conflicts with", "Reason"]).contains("A/E1/1; B/E2/1; section")
    };
    assert!(parallel(&station));

    let missing = diagnostics(&station, Code::DetectorMissing);
    assert_eq!(missing.len(), 6);
    let mut change = Change::new(&mut station);
    for warning in &missing {
        change.fix(warning);
    }
    assert_eq!(messages(&station, Code::DetectorMissing), "");
    assert_eq!(
        cells(&station, Routes, &["Conflicts"]),
        cells(&layout(CROSSOVER), Routes, &["Conflicts"])
    );
}

#[test]
fn a_detector_just_beyond_a_signal_leaves_the_waiting_train_out_of_its_route() {
    let first = |detector: &str| {
        let station = layout(&CROSSOVER.replace("Da 800", detector));
        cells(&station, Routes, &["Approach", "Sections"]).lines().next().unwrap().to_owned()
    };
    for near in ["Da 795", "Da 801", "Da 875"] {
        assert_eq!(first(near), "A/E1/1; TS-Da-W1; TS-P1, TS-Dc-E1");
    }
    assert_eq!(first("Da 876"), "A/E1/1; TS-A-W1; TS-A-Da, TS-P1, TS-Dc-E1");
    assert_eq!(first("Da 794"), "A/E1/1; TS-A-Da; TS-P1, TS-Dc-E1");
}

#[test]
fn section_names_outlast_edits_to_the_track() {
    let names = |lines: &str| cells(&layout(lines), Sections, &[]);
    let reworked = CROSSOVER
        .replace(
            "U1 W1 P1.toe 1000: A> 800, Da 800",
            "A1 J.a W1 300\n A2 P1.toe J.b 750: A< 150, Da 150",
        )
        .replace("Dm 30", "Dm 20");
    assert_eq!(names(&reworked), names(CROSSOVER));
}

#[test]
fn signals_back_to_back_start_routes_that_do_not_conflict() {
    for signals in ["A> 500, B< 500", "B> 500, A< 500"] {
        let line = layout(&format!("T W E 1000: {signals}, D 500"));
        assert_eq!(cells(&line, Conflicts, &[]), "");
    }
}

#[test]
fn a_detector_just_in_rear_of_the_end_signal_leaves_the_next_section_to_the_overlap() {
    let line = layout("T W E 3000: A> 100, D1 100, B> 1000, D2 997");
    assert_snapshot!(cells(&line, Routes, &["Approach", "Sections", "Overlap"]), @"
    A/B/1; TS-D1-W; TS-D1-D2; 200 m | TS-D2-E
    B/E/1; TS-D1-D2; TS-D2-E; -
    ");
}

#[test]
fn a_route_that_its_own_train_would_block_is_reported() {
    let line = layout("T W E 3000: A> 100, B> 140, D 150");
    assert_snapshot!(messages(&line, Code::ApproachNeededClear),
        @"Route A/B/1 needs section TS-D-W clear, but a train that waits at its signal stands there.");
}
