use insta::assert_snapshot;
use pointwork_compiler::{Profile, compile};
use pointwork_layout::*;
use pointwork_reports::ReportTable::*;

use crate::support::*;

const COLUMNS: [&str; 8] = [
    "Variant",
    "In use",
    "Required (m)",
    "Length (m)",
    "Danger point",
    "Distance (m)",
    "Locks",
    "Sections",
];

/// Beyond N, the points lead onto the line or into a short spur.
fn station() -> Project {
    let mut station = layout(
        "T1 W P1.toe 2040: A> 500, Da 500, N> 2000, Dn 2000
         T2 P1.right E 1000: D1 60, F< 100, Df 100
         T3 P1.left Z 70",
    );
    station.trains = passing_loop().trains;
    station
}

fn choose(station: &mut Project, positions: &str) {
    let key = RouteKey { start: "A".into(), end: "N".into(), positions: String::new() };
    Change::new(station).choose_overlap(&key, Some(positions));
}

/// The supervised location of route A/N/1, on which the exported table and the preview must agree.
fn supervised(station: &Project) -> String {
    let compiled = compile(station);
    let at = compiled.routes.iter().position(|route| route.id() == "A/N/1").unwrap();
    let preview = Profile::new(
        station,
        &compiled.graph,
        &compiled.routes[at],
        &station.trains[0],
        &station.national,
    )
    .unwrap();
    assert_eq!(compiled.braking[0].profiles[at].as_ref().unwrap().targets, preview.targets);
    preview.targets.last().unwrap().supervised.unwrap().to_string()
}

#[test]
fn every_variant_is_listed_and_the_longest_is_the_default() {
    assert_snapshot!(cells(&station(), Overlaps, &COLUMNS), @"
    A/N/1; L; -; 200; 110; P1; 40; P1 left; TS-P1
    A/N/1; R; default; 200; 200; P1; 40; P1 right, F stop; TS-P1, TS-D1-Df, TS-Df-E
    ");
    assert_eq!(supervised(&station()), "1700 m");
    assert_eq!(messages(&station(), Code::OverlapShort), "");
}

#[test]
fn a_chosen_overlap_moves_the_conflicts_and_the_supervised_location() {
    let mut station = station();
    choose(&mut station, "L");
    assert_eq!(supervised(&station), "1610 m");
    assert_snapshot!(messages(&station, Code::OverlapShort),
        @"The overlap beyond signal N is 110 m, up to buffer stop Z, and 100 km/h needs 200 m. It would allow 60 km/h.");
    let conflicts = cells(&station, Conflicts, &["Conflicts with"]);
    assert!(!conflicts.contains("A/N/1; N/"), "the continuation may take either way: {conflicts}");
}

#[test]
fn a_choice_that_is_gone_is_reported() {
    let mut station = station();
    choose(&mut station, "LR");
    assert_eq!(supervised(&station), "1700 m");
    let [gone] = &diagnostics(&station, Code::ChosenOverlapGone)[..] else { panic!() };
    Change::new(&mut station).fix(gone);
    assert_eq!(station.decisions, Decisions::default());
}

#[test]
fn the_rules_go_by_speed_and_can_be_edited() {
    let mut station = station();
    for (kmh, location) in [(40, "1550 m"), (41, "1600 m"), (60, "1600 m"), (61, "1700 m")] {
        station.settings.line_speed = Some(Speed::whole(kmh));
        assert_eq!(supervised(&station), location);
    }
    station.settings.overlap_rules.otherwise = Length::from_whole_metres(183);
    assert_eq!(supervised(&station), "1683 m");
    station.settings.overlap_rules.otherwise = Length::from_whole_metres(99);
    assert!(messages(&station, Code::InvalidValue).contains("shorter than that for a lower speed"));
}

#[test]
fn only_a_lasting_limit_near_the_signal_shortens_the_overlap() {
    let with = |to, kind: fn(SpeedLimit) -> RangeKind| {
        let (mut station, span) = (station(), Length::ZERO..Length::from_whole_metres(to));
        Change::new(&mut station).set_range(
            &"T1".into(),
            span,
            kind(SpeedLimit::new(Speed::whole(40), None)),
        );
        assert!(cells(&station, Routes, &["Speed (km/h)"]).starts_with("A/N/1; 40"));
        supervised(&station)
    };
    assert_eq!(with(1001, RangeKind::Speed), "1550 m");
    assert_eq!(with(1000, RangeKind::Speed), "1700 m");
    assert_eq!(with(2000, RangeKind::SpeedRestriction), "1700 m");
}

#[test]
fn a_stated_danger_point_ends_the_overlap() {
    let with = |mm: i32| {
        let signal = r#""offset_mm": 2000000, "kind": {"signal": {"#;
        Project::from_json(
            &station().to_json().replace(signal, &format!(r#"{signal}"danger_point_mm": {mm}, "#)),
        )
        .unwrap()
    };
    assert_eq!([supervised(&with(30_000)), supervised(&with(300_000))], ["1530 m", "1800 m"]);
    assert!(
        messages(&with(30_000), Code::OverlapShort)
            .ends_with("It is too short for any speed in the rules.")
    );
    let mut beyond_the_spur = with(300_000);
    choose(&mut beyond_the_spur, "L");
    assert_snapshot!(messages(&beyond_the_spur, Code::InvalidValue),
        @"The danger point of signal N is 300 m beyond it, but buffer stop Z is only 110 m.");
}

#[test]
fn a_chain_of_routes_has_the_overlap_of_its_last() {
    let mut station = station();
    Change::new(&mut station).add_object(
        &"T1".into(),
        Length::ZERO,
        ObjectKind::signal(SignalKind::Main, Direction::Forward),
    );
    choose(&mut station, "L");
    let compiled = compile(&station);
    let [first, second] = ["S1/A/1", "A/N/1"]
        .map(|id| compiled.routes.iter().find(|route| route.id() == id).unwrap());
    let chain = first.followed_by(second).unwrap();
    let profile =
        Profile::new(&station, &compiled.graph, &chain, &station.trains[0], &station.national)
            .unwrap();
    assert_eq!(profile.targets.last().unwrap().supervised, Some(Length::from_whole_metres(2110)));
}

#[test]
fn an_overlap_may_run_past_the_next_signal() {
    let line = layout("T W E 3000: A> 100, B> 1000, C> 1050, G> 2000");
    assert_eq!(cells(&line, Conflicts, &[]), "");
}
