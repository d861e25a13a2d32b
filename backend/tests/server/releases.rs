//! Signatures, counters and the units that carry a release.

use serde_json::{Value, json};

use crate::office::{Office, key, moved, signing, station, verifies};
use crate::support::Store;

crate::on_both_engines! {
    images_are_offered_only_with_enough_signatures_on_the_same_bytes,
    a_signature_lapses_with_its_key_or_the_approval,
    changed_tables_need_a_higher_counter,
}

const RELEASES: &str = "projects/1/releases";

fn images_are_offered_only_with_enough_signatures_on_the_same_bytes(store: &Store) {
    let (office, content) = (Office::new(store), station());
    let Office { root, designer, checker, .. } = &office;
    let mine = signing(1, &content, "designer");
    assert_eq!(designer.refusal("POST", RELEASES, &mine), "409 not-approved");
    office.approved(&content);

    let mut partial = mine.clone();
    partial["files"].as_object_mut().unwrap().remove("interlocking.bin").unwrap();
    let other = signing(1, &moved(station(), "A", 1290), "designer");
    assert_eq!(
        [partial, other].map(|own| designer.refusal("POST", RELEASES, &own)),
        ["422 other-bytes"; 2]
    );
    assert_eq!(checker.refusal("POST", RELEASES, &mine), "422 wrong-key");
    assert_eq!(root.refusal("POST", RELEASES, &mine), "409 no-key");
    let borrowed = json!({"role": "checker", "public_key": key("designer").public().to_pem()});
    assert_eq!(root.refusal("PUT", "projects/1/members/checker", &borrowed), "409 key-taken");
    let private = json!({"role": "checker", "public_key": key("checker").to_pem()});
    assert_eq!(root.refusal("PUT", "projects/1/members/checker", &private), "422 invalid");

    for _ in 0..2 {
        let release = designer.ok("POST", RELEASES, &mine);
        assert_eq!(
            (&release["signers"], &release["offered_ms"]),
            (&json!(["designer"]), &Value::Null)
        );
    }
    assert_eq!(
        designer.refusal("GET", "projects/1/releases/1/images", &Value::Null),
        "404 not-found"
    );
    assert!(checker.ok("POST", RELEASES, &signing(1, &content, "checker"))["offered_ms"].is_i64());
    assert!(verifies(designer, 1));
    assert_eq!(
        checker.refusal("POST", "projects/1/revisions/1/rejection", &json!({})),
        "409 released"
    );
}

fn a_signature_lapses_with_its_key_or_the_approval(store: &Store) {
    let (office, content) = (Office::new(store), station());
    let Office { root, designer, checker, .. } = &office;
    office.approved(&content);
    designer.ok("POST", RELEASES, &signing(1, &content, "designer"));
    root.ok("PUT", "projects/1/members/designer", &json!({"role": "designer", "public_key": ""}));
    assert_eq!(
        checker.ok("POST", RELEASES, &signing(1, &content, "checker"))["signers"],
        json!(["checker"])
    );
    checker.ok("POST", "projects/1/revisions/1/rejection", &json!({}));
    assert_eq!(checker.get(RELEASES)["items"], json!([]));
}

fn changed_tables_need_a_higher_counter(store: &Store) {
    let office = Office::new(store);
    let designer = &office.designer;
    let flashing = |release, units: &[&str]| json!({"release": release, "units": units});
    let effects = |revision: i64| {
        let units = designer.get(&format!("projects/1/revisions/{revision}/units"))["units"].take();
        let row = |own: &Value| {
            json!([own["unit"], own["carries"], own["effect"], own["counter_fault"].is_string()])
        };
        Value::from_iter(units.as_array().unwrap().iter().map(row))
    };
    office.released(&station());
    designer.ok("POST", "projects/1/flashings", &flashing(1, &["interlocking", "onboard/freight"]));
    assert_eq!(
        designer.refusal("POST", "projects/1/flashings", &flashing(1, &["rbc"])),
        "422 invalid"
    );

    let mut content = station();
    content["trains"][0]["length_m"] = 600.into();
    assert_eq!(office.approved(&content), 2);
    assert_eq!(
        effects(2),
        json!([
            ["interlocking", 1, "unchanged", false],
            ["onboard/freight", 1, "changed", true],
            ["onboard/passenger", null, "not_recorded", false],
        ])
    );
    assert_eq!(
        designer.refusal("POST", RELEASES, &signing(2, &content, "designer")),
        "409 counter"
    );

    content["settings"]["security_counter"] = 1.into();
    assert!(verifies(designer, office.released(&content)));
    designer.ok("POST", "projects/1/flashings", &flashing(3, &["onboard/freight"]));
    assert_eq!(effects(3)[1], json!(["onboard/freight", 3, "unchanged", false]));
    assert_eq!(
        designer.refusal("POST", "projects/1/flashings", &flashing(1, &["onboard/freight"])),
        "409 counter"
    );
    assert_eq!(office.approved(&station()), 4);
    assert_eq!(
        designer.refusal("POST", RELEASES, &signing(4, &station(), "designer")),
        "409 counter"
    );
}
