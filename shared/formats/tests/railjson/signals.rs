//! Only a signal that is known to show stop ends routes.

use serde_json::{Value, json};

use crate::{fork, import};

/// The kinds of the signals that have these fields.
fn kinds(signals: &[Value]) -> Vec<&'static str> {
    let mut file = fork([50.001, 50.0], ["A", "B1", "B2"]);
    file["signals"] = Value::from_iter(signals.iter().enumerate().map(|(number, fields)| {
        let mut signal = fields.clone();
        (signal["id"], signal["track"]) = (json!(format!("s{number}")), json!("t"));
        (signal["position"], signal["direction"]) = (json!(number), json!("START_TO_STOP"));
        signal
    }));
    import(&file).objects.iter().map(|object| object.kind.noun()).collect()
}

#[test]
fn the_settings_of_each_logical_signal_decide() {
    let logical = |system, settings| json!({"signaling_system": system, "settings": settings});
    let block = logical("BAL", json!({"Nf": "false"}));
    for (logical_signals, kind) in [
        (json!([logical("BAL", json!({"Nf": "true"}))]), "main signal"),
        (json!([logical("BAPR", json!({"Nf": "true", "distant": "false"}))]), "main signal"),
        (json!([logical("BAPR", json!({"Nf": "true", "distant": "true"}))]), "distant signal"),
        (json!([block, logical("TVM430", json!({"Nf": "true"}))]), "marker board"),
        (json!([logical("BAL", json!({"Nf": "oui"}))]), "sign"),
        (json!([logical("KS", json!({}))]), "sign"),
        (json!([]), "sign"),
    ] {
        assert_eq!(kinds(&[json!({"logical_signals": logical_signals})]), [kind]);
    }
}

#[test]
fn older_signals_are_known_by_their_installation_or_their_detector() {
    let signals = [
        json!({"installation_type": "CARRE"}),
        json!({"extensions": {"sncf": {"installation_type": "CV"}}}),
        json!({"installation_type": "S", "linked_detector": "d"}),
        json!({"installation_type": "TIV D FIXE"}),
        json!({"linked_detector": "d"}),
        json!({"linked_detector": ""}),
        json!({"expr": {"function": "warn_signal"}}),
    ];
    assert_eq!(
        kinds(&signals).join(", "),
        "main signal, shunting signal, distant signal, sign, main signal, sign, distant signal"
    );
}

#[test]
fn a_signal_out_of_service_is_a_sign_unless_all_are() {
    let signal = |flag| json!({"installation_type": "CARRE", "is_in_service": flag});
    assert_eq!(kinds(&[signal(true), signal(false)]), ["main signal", "sign"]);
    assert_eq!(kinds(&[signal(false), signal(false)]), ["main signal"; 2]);
}
