//! A stated release speed, held to the overlap.

use pointwork_compiler::compile;
use pointwork_layout::{Code, Project};

const SAMPLE: &str = include_str!("cases/release-too-fast.json");

/// The warnings, once the sample's release speed of 100 km/h is replaced.
fn warnings(release_speed: &str) -> Vec<String> {
    let project = Project::from_json(&SAMPLE.replace(r#"{"kmh": 100}"#, release_speed)).unwrap();
    let diagnostics = compile(&project).diagnostics.into_iter();
    diagnostics
        .filter(|found| found.code == Code::ReleaseSpeedUnsafe)
        .map(|found| found.message)
        .collect()
}

#[test]
fn each_train_is_told_the_highest_speed_from_which_it_stops_in_time() {
    insta::assert_snapshot!(warnings(r#"{"kmh": 100}"#).join("\n"), @"
    Train Sample freight train passes the supervised location if it is tripped at signal N1 at the release speed of 100 km/h. It stops in time from 27 km/h at most.
    Train Sample passenger unit passes the supervised location if it is tripped at signal N1 at the release speed of 100 km/h. It stops in time from 43 km/h at most.
    ");
    let counts = [27, 28, 43, 44].map(|kmh| warnings(&format!(r#"{{"kmh": {kmh}}}"#)).len());
    assert_eq!(counts, [0, 1, 1, 2]);
}

#[test]
fn the_national_release_speed_is_held_to_the_same() {
    let [warning] = &warnings(r#""national""#)[..] else { panic!("40 km/h suits one train") };
    assert!(warning.contains("freight") && warning.contains("release speed of 40 km/h"));
}

#[test]
fn a_computed_release_speed_is_never_unsafe() {
    assert_eq!(warnings("null"), [""; 0]);
}
