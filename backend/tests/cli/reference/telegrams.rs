//! The published balise vectors.

use pointwork_reports::interfaces::Hex;
use serde_json::{Value, json};

use crate::support::{Sandbox, items, read_json, reference};

fn cases() -> Value {
    read_json(reference("etcs/telegram-cases.json"))
}

/// A case's user data without the bits beyond its length, which the vectors fill as they please.
fn user_hex(case: &Value) -> String {
    Hex::spell(
        case["user_hex"].as_str().unwrap().parse::<Hex>().unwrap().user_data().unwrap().bytes(),
    )
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn every_shaping_holds_both_ways() {
    let (sandbox, cases) = (Sandbox::new(), cases());
    assert_eq!(items(&cases["shaping"]).len(), 33);
    for case in items(&cases["shaping"]) {
        let [user, shaped] = ["user_hex", "shaped_hex"].map(|key| case[key].as_str().unwrap());
        assert_eq!(
            sandbox.ok(&["telegram", "unshape", shaped])["user_hex"],
            user_hex(case),
            "{}",
            case["id"]
        );
        let [sb, esb] = ["sb", "esb"].map(|key| case[key].to_string());
        assert_eq!(
            sandbox.ok(&["telegram", "shape", user, "--sb", &sb, "--esb", &esb])["shaped_hex"],
            shaped
        );
        let first = sandbox.ok(&["telegram", "shape", user]);
        let is_same = ["shaped_hex", "sb", "esb"].iter().all(|&key| first[key] == case[key]);
        assert_eq!(is_same, case["is_first_candidate"], "{}", case["id"]);
    }
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn each_bad_telegram_is_refused_for_its_reason() {
    let (sandbox, cases) = (Sandbox::new(), cases());
    assert_eq!(items(&cases["must_reject"]).len(), 6);
    for case in items(&cases["must_reject"]) {
        let refusal =
            sandbox.refusal(&["telegram", "unshape", case["shaped_hex"].as_str().unwrap()]);
        assert!(refusal.contains(case["reason"].as_str().unwrap()), "{}: {refusal}", case["id"]);
    }
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn the_all_ones_telegram_has_its_474_shapings() {
    let case = cases()["all_candidates"].take();
    let data = user_hex(&case).parse::<Hex>().unwrap().user_data().unwrap();
    let found = Vec::from_iter(data.shapings().map(|shaped| json!([shaped.sb(), shaped.esb()])));
    assert_eq!((found.len(), &found[..]), (474, items(&case["sb_esb"])));
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn every_decoding_holds_and_encodes_again() {
    let (sandbox, cases) = (Sandbox::new(), cases());
    assert_eq!(items(&cases["decoding"]).len(), 50);
    for case in items(&cases["decoding"]) {
        let (hex, bits) =
            (case["hex"].as_str().unwrap(), case["used_bits"].as_u64().unwrap() as usize);
        let kind: &[&str] = if case["kind"] == "packet" { &["--packet"] } else { &[] };
        let decoded = sandbox.ok(&[&["telegram", "decode", hex], kind].concat());
        assert_eq!(decoded["fields"], case["fields"], "{}", case["id"]);
        // One telegram has packets whose bodies are not in the fact sheet, and so not in its fields.
        if case["has_spare_values"] == true {
            assert!(
                items(&decoded["diagnostics"])
                    .iter()
                    .all(|diagnostic| diagnostic["code"] == "telegram-not-read")
            );
            continue;
        }
        let fields = items(&case["fields"]).iter().filter(|field| field[0] != "L_PACKET");
        let fields = String::from_iter(
            fields.map(|field| format!("{}={} ", field[0].as_str().unwrap(), field[1])),
        );
        let encoded =
            sandbox.ok(&[&["telegram", "encode", &fields], kind].concat())["user_hex"].take();
        let used = |hex: &str| {
            String::from_iter(
                hex.chars().map(|digit| format!("{:04b}", digit.to_digit(16).unwrap())),
            )[..bits]
                .to_owned()
        };
        assert_eq!(used(encoded.as_str().unwrap()), used(hex), "{}", case["id"]);
    }
}
