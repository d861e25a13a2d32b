//! Project files as other tools write them, and numbers as people type them.

use pointwork_layout::{Length, Place, Project, typed};

fn file(rest: &str) -> String {
    format!(r#"{{"format": "pointwork-project", "version": 1, {rest}}}"#)
}

#[test]
fn a_whole_number_may_be_written_as_a_float() {
    let with = |period: &str, x: &str| {
        Project::from_json(&file(&format!(
            r#""name": "\"2.0 é", "settings": {{"telegram_period_ms": {period}, "line_speed_kmh": 80.5}},
            "schematic": {{"nodes": {{"1.0": [{x}, 0]}}}}"#
        )))
    };
    let clean = with("2000", "-40").unwrap();
    for (period, x) in [("2000.0", "-40.00"), ("2e3", "-4E+1"), ("20000e-1", "-40")] {
        assert_eq!(with(period, x).unwrap(), clean);
    }
    for period in ["2000.5", "2000.", "02000.0", "-2000.0", "1e10", "1e300"] {
        assert!(with(period, "0.0").unwrap_err().cause.contains("settings"), "{period}");
    }
}

#[test]
fn a_fault_after_such_numbers_keeps_its_place() {
    for period in ["2000", "2000.000", "2e3", "2e9"] {
        let text = file(&format!(
            "\n\"settings\": {{\"telegram_period_ms\": {period}, \"security_counter\": -7.0, \"x\": 1.0}}"
        ));
        let error = Project::from_json(&text).unwrap_err();
        assert!(error.cause.starts_with("settings.security_counter: "), "{error}");
        assert_eq!(error.place, Place::after(&text[..text.find("-7.0").unwrap() + 3]), "{period}");
    }
}

#[test]
fn another_version_is_refused_however_the_project_is_read() {
    let later = file(r#""name": """#).replace(": 1,", ": 2,");
    assert!(Project::from_json(&later).unwrap_err().cause.contains("has format version 2"));
    assert!(serde_json::from_str::<Project>(&later).is_err());
}

#[test]
fn a_kilometrage_below_zero_is_one_number() {
    assert_eq!(typed::kilometrage("-0.2"), Ok(Length::from_whole_metres(-200)));
    for text in ["-0+200", "−1+200", "1+-200"] {
        assert!(typed::kilometrage(text).unwrap_err().contains("two readings"), "{text}");
    }
}
