use serde_json::{Value, json};

use crate::support::{Sandbox, items, ours, read_json};

/// The rows of each curve for a scenario.
pub fn curves(sandbox: &Sandbox, scenario: &Value, speeds: &str) -> Value {
    sandbox.write("case.json", scenario.to_string());
    sandbox.ok(&["curve", "case.json", "--speeds", speeds])["curves"].take()
}

fn distance(scenario: &Value, curve: &str) -> f64 {
    curves(&Sandbox::new(), scenario, "72")[curve][0][1].as_f64().unwrap()
}

/// A scenario whose train brakes in 200 m from 72 km/h, which is 20 m/s.
fn plain() -> Value {
    let mut scenario = json!({"train": read_json(ours("examples/trains/freight.json")), "track": {}, "target": {"type": "eoa_svl", "location_m": 5000}});
    for key in ["a_brake_emergency", "kdry_rst", "kwet_rst"] {
        scenario["train"][key] = json!([[0, 1]]);
    }
    scenario
}

#[test]
fn the_confidence_level_chooses_kdry() {
    let mut scenario = plain();
    scenario["train"]["kdry_rst"] = json!([]);
    scenario["train"]["kdry_rst_by_level"] =
        (0..10).map(|level| json!([[0, 1.0 - 0.05 * f64::from(level)]])).collect();
    assert!((distance(&scenario, "EBD") - 200.0 / 0.55).abs() < 1e-9);
    scenario["national"] = json!({"m_nvebcl": 4});
    assert!((distance(&scenario, "EBD") - 250.0).abs() < 1e-9);
}

#[test]
fn an_inhibited_brake_stays_off_up_to_the_foot() {
    let (sandbox, mut scenario) = (Sandbox::new(), plain());
    scenario["train"]["special_brakes"] = json!(["magnetic_shoe"]);
    scenario["track"]["brake_inhibitions"] = json!([[4900, "magnetic_shoe"], [0, "regenerative"]]);
    sandbox.write("case.json", scenario.to_string());
    assert!(
        sandbox
            .refusal(&["curve", "case.json"])
            .contains("combinations has no entry with [] in use")
    );

    scenario["train"]["combinations"] = json!([{"in_use": [], "a_brake_emergency": [[0, 0.5]], "kdry_rst": [[0, 1]], "kwet_rst": [[0, 1]],
        "a_brake_service": [[0, 0.5]], "t_brake_emergency_s": 6, "t_brake_service_s": 9}]);
    assert!((distance(&scenario, "EBD") - (100.0 + 150.0)).abs() < 1e-9);
}

#[test]
fn a_computed_release_speed_brings_a_tripped_train_to_rest_in_time() {
    let (sandbox, mut scenario) = (Sandbox::new(), plain());
    scenario["national"] = json!({"q_nvinhsmicperm": true});
    scenario["target"] =
        json!({"type": "eoa_svl", "location_m": 5000, "svl_m": 5154, "reference_m": 4900});
    sandbox.write("case.json", scenario.to_string());
    // The trip is 24 + 10 + 10 m beyond the end, which leaves 110 m = 6 s × v + v² / 2 at v = 10 m/s.
    let release = sandbox.ok(&["curve", "case.json"])["release_speed_kmh"].as_f64().unwrap();
    assert!((35.99..=36.0).contains(&release), "{release}");
}

#[test]
fn the_example_has_every_curve_and_other_keys_are_named() {
    let (sandbox, mut scenario) = (Sandbox::new(), read_json(ours("examples/scenario.json")));
    scenario["a_ets"] = json!(0.3);
    sandbox.write("case.json", scenario.to_string());
    let answer = sandbox.ok(&["curve", "case.json"]);
    assert_eq!(
        (items(&answer["curves"]["I"]).len(), answer["curves"].as_object().unwrap().len()),
        (33, 15)
    );
    assert_eq!(answer["diagnostics"][0]["message"], "These keys were not read: a_ets.");
}

#[test]
fn bad_data_is_named_and_gives_no_curve() {
    let (sandbox, lambda) = (Sandbox::new(), read_json(ours("examples/scenario.json")));
    for (mut scenario, [part, key], value, expected) in [
        (
            lambda.clone(),
            ["train", "lambda"],
            json!(251),
            "lambda is 251; it must be from 30 to 250",
        ),
        (
            lambda.clone(),
            ["train", "v_max_kmh"],
            json!(201),
            "v_max_kmh is 201 km/h; it must be at most 200",
        ),
        (
            lambda.clone(),
            ["train", "length_m"],
            json!(901),
            "length_m is 901 m; it must be at most 900 m",
        ),
        (lambda.clone(), ["train", "lambda"], json!("NaN"), "train.lambda: "),
        (
            lambda,
            ["national", "kr_int"],
            json!([[0, 0]]),
            "kr_int from 0 m is 0; it must be above 0",
        ),
        (
            plain(),
            ["train", "a_brake_service"],
            json!([[0, 1], [90, 1], [80, 1]]),
            "a_brake_service has 80 km/h after 90 km/h",
        ),
        (
            plain(),
            ["train", "a_brake_emergency"],
            json!([[0, -1]]),
            "a_brake_emergency from 0 km/h is -1 m/s²",
        ),
        (plain(), ["train", "t_brake_emergency_s"], json!(null), "t_brake_emergency_s is missing"),
        (
            plain(),
            ["track", "gradients"],
            json!([[9, 0], [5, 0]]),
            "track.gradients must be in rising order",
        ),
        (
            plain(),
            ["track", "gradients"],
            json!([[4500, -70]]),
            "cannot brake on track.gradients: from 4500 m",
        ),
        (plain(), ["target", "svl_m"], json!(4999), "target.svl_m must not lie in rear"),
    ] {
        scenario[part][key] = value;
        sandbox.write("case.json", scenario.to_string().replace("\"NaN\"", "NaN"));
        let message = sandbox.refusal(&["curve", "case.json"]);
        assert!(message.starts_with("case.json: ") && message.contains(expected), "{message}");
    }
}
