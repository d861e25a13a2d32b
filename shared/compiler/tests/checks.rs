//! Each check, on the passing loop with one piece of its file changed.

use pointwork_compiler::compile;
use pointwork_layout::Project;

const LOOP: &str = include_str!("../../../examples/passing-loop.json");

#[track_caller]
fn diagnostics(from: &str, to: &str) -> String {
    assert!(LOOP.contains(from), "the example has no {from}");
    let project = Project::from_json(&LOOP.replacen(from, to, 1)).unwrap();
    Vec::from_iter(compile(&project).diagnostics.iter().map(ToString::to_string)).join("\n")
}

#[test]
fn ports() {
    let leg = r#"{"node": "P1", "port": "left"}"#;
    insta::assert_snapshot!(diagnostics(leg, r#"{"node": "P1", "port": "right"}"#), @"
    error[unconnected-port]: Points P1 has no track at port left.
    error[port-used-twice]: Tracks 1 and 2 both use port right of points P1.
    warning[no-route-from-signal]: No route starts at signal L2.
    warning[flank-unprotected]: The flank of route A/N1/1 is unprotected at leg left of points P1. The track is broken, or has no protection within 500 pieces.
    ");
    insta::assert_snapshot!(diagnostics(leg, r#"{"node": "P9", "port": "left"}"#), @"
    error[dangling-reference]: Track 2 starts at node P9, which does not exist.
    error[unconnected-port]: Points P1 has no track at port left.
    warning[no-route-from-signal]: No route starts at signal L2.
    warning[flank-unprotected]: The flank of route A/N1/1 is unprotected at leg left of points P1. The track is broken, or has no protection within 500 pieces.
    ");
    insta::assert_snapshot!(diagnostics(leg, r#"{"node": "P1", "port": "b_left"}"#), @"
    error[no-such-port]: Track 2 starts at port b_left of points P1, which has only: toe, left, right.
    error[unconnected-port]: Points P1 has no track at port left.
    warning[no-route-from-signal]: No route starts at signal L2.
    warning[flank-unprotected]: The flank of route A/N1/1 is unprotected at leg left of points P1. The track is broken, or has no protection within 500 pieces.
    ");
}

#[test]
fn ids_and_references() {
    insta::assert_snapshot!(diagnostics(r#""id": "D1""#, r#""id": "P1""#), @"error[duplicate-id]: The id P1 is used twice: for points and for detector.");
    insta::assert_snapshot!(diagnostics(r#""id": "A", "track": "T1""#, r#""id": "A", "track": "T9""#), @"error[dangling-reference]: Main signal A is on track T9, which does not exist.");
}

#[test]
fn places() {
    insta::assert_snapshot!(diagnostics(r#""offset_mm": 1300000"#, r#""offset_mm": 1600001"#), @"
    error[beyond-track]: Main signal A is at 1600.001 m, but track T1 runs from 0 to 1600 m.
    warning[signal-spacing-short]: Train Sample freight train cannot stop from 100 km/h within route A/N1/1, which is 770 m long: 133 m are missing.
    warning[detector-missing]: Signal A has no detector, so a section is assumed to end there.
    warning[detector-missing]: Detectors are missing around points P1, so the stretch between the signals is assumed to be one section.
    ");
    insta::assert_snapshot!(diagnostics(r#""to_mm": 700000"#, r#""to_mm": 750000"#), @"error[contradicting-ranges]: On track T1 from 700 m to 750 m, R1 and R2 disagree: 0 ‰ against -4 ‰.");
    insta::assert_snapshot!(diagnostics(r#""to_mm": 700000"#, r#""to_mm": 0"#), @"
    error[invalid-value]: Gradient R1 runs from 0 m to 0 m, so it covers nothing.
    warning[gradient-assumed]: Track T1 has no gradient over 700 m, and is taken as level there.
    ");
}

#[test]
fn assumptions() {
    insta::assert_snapshot!(diagnostics(r#""to_mm": 700000"#, r#""to_mm": 699999"#), @"warning[gradient-assumed]: Track T1 has no gradient over 0.001 m, and is taken as level there.");
    insta::assert_snapshot!(diagnostics(r#", "left_speed_kmh": 60"#, ""), @"warning[turnout-speed-missing]: There is no turnout speed at points P1, so the line speed holds over it.");
    insta::assert_snapshot!(diagnostics(r#""id": "P1","#, r#""id": "P1", "sides_assumed": true,"#), @"warning[sides-assumed]: Left and right at points P1 are assumed, and route indexes depend on them.");
    assert_eq!(diagnostics(r#""line_speed_kmh": 100,"#, "").matches("speed-assumed").count(), 3);
}

#[test]
fn trains() {
    insta::assert_snapshot!(diagnostics("[[0,0.8],[60,0.72]]", "[[0,0.8],[60,0]]"), @"error[invalid-train]: Train Sample freight train: a_brake_emergency from 60 km/h is 0 m/s²; it must be above zero and at most 3 m/s².");
    insta::assert_snapshot!(diagnostics("[[0,0.8],[60,0.72]]", "[[0,0.8],[60,0.7],[50,0.6]]"), @"error[invalid-train]: Train Sample freight train: a_brake_emergency has 50 km/h after 60 km/h; its steps must rise.");
    insta::assert_snapshot!(diagnostics(r#""kdry_rst": [[0,0.85]]"#, r#""kdry_rst": [[0,85]]"#), @"error[invalid-train]: Train Sample freight train: kdry_rst from 0 km/h is 85; it must be above 0 and at most 1.55.");
    let steep = diagnostics(r#""gradient_per_mille": -4"#, r#""gradient_per_mille": -70"#);
    insta::assert_snapshot!(steep.lines().next().unwrap(), @"error[cannot-brake]: Train Sample freight train cannot brake on route A/N1/1: from 0 m, on gradients down to -70 ‰, A_safe is -0.110 m/s². It is without brakes over 850 m.");
}

#[test]
fn braking_on_each_route() {
    let first = |text: String| text.lines().next().unwrap_or_default().to_owned();
    insta::assert_snapshot!(first(diagnostics(r#""t_brake_emergency_s": 6"#, r#""t_brake_emergency_s": 20"#)), @"warning[signal-spacing-short]: Train Sample freight train cannot stop from 100 km/h within route A/N1/1, which is 1070 m long: 36 m are missing.");
    let least = r#""least_release_speed_kmh": 15, "line_speed_kmh""#;
    insta::assert_snapshot!(first(diagnostics(r#""line_speed_kmh""#, least)), @"warning[release-speed-low]: Train Sample freight train has a release speed of 0 km/h at signal L2, below 15 km/h: 88 m are missing to the danger point.");
    insta::assert_snapshot!(diagnostics(r#""trains""#, r#""national": {"kt_int": 11}, "trains""#), @"error[invalid-national-value]: National values: kt_int is 11; it must be above 0 and at most 1.55.");
}

#[test]
fn a_slow_approach_does_not_hide_a_short_spacing_from_a_fast_one() {
    // M stands just beyond P2, whose other leg allows 60 km/h, and 200 m before Z.
    let signal = |id, metres| {
        format!(
            r#"{{"id": "{id}", "track": "T4", "offset_mm": {metres}000, "kind": {{"signal": {{"type": "main", "direction": "forward"}}}}}},"#
        )
    };
    let found = diagnostics(
        r#""objects": ["#,
        &format!(r#""objects": [{}{}"#, signal("M", 20), signal("Z", 220)),
    );
    assert!(
        found.contains("passenger unit cannot stop from 100 km/h within route M/Z/1"),
        "{found}"
    );
}

#[test]
fn a_buffer_stop_needs_its_braking_distance_too() {
    let project = LOOP
        .replace(r#""id": "East", "kind": "open_end""#, r#""id": "East", "kind": "buffer_stop""#);
    let mut project = Project::from_json(&project).unwrap();
    pointwork_layout::Change::new(&mut project).resize("T4", pointwork_layout::Length::ZERO);
    assert!(
        compile(&project)
            .diagnostics
            .iter()
            .any(|diagnostic| diagnostic.message.contains("within route N1/East/1"))
    );
}
