//! Signatures, counters and the units that carry a release.

use base64::prelude::{BASE64_STANDARD, Engine};
use pointwork_builder::Image;
use serde_json::{Value, json};

use crate::office::{
    Office, are_signed_by, column, download, key, moved, signatures_since, signing, station,
    verifies,
};
use crate::support::{Client, Store};

crate::on_both_engines! {
    images_are_offered_only_with_enough_signatures_on_the_same_bytes,
    a_signature_lapses_with_its_key_or_the_approval,
    changed_tables_need_a_higher_counter,
    signatures_alone_make_the_same_release_as_whole_images,
    a_release_that_falls_short_is_signed_again,
    a_wrong_record_of_flashing_is_corrected_in_the_audit_log,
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
        [partial, other].map(|body| designer.refusal("POST", RELEASES, &body)),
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
        let row = |unit: &Value| {
            json!([
                unit["unit"],
                unit["carries"],
                unit["effect"],
                unit["counter_fault"].is_string()
            ])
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

/// Signs a release as the portal does, with the earlier images that the server names.
fn sign_with(client: &Client, signer: &str, release: i64, content: &Value) -> Value {
    let earlier = client.get(&format!("projects/1/revisions/{release}/earlier-images"));
    let read = |image: &Value| {
        let content = BASE64_STANDARD.decode(image["content"].as_str().unwrap()).unwrap();
        Image::read("earlier.bin", content).unwrap()
    };
    let earlier = Vec::from_iter(earlier["images"].as_array().unwrap().iter().map(read));
    let signatures = signatures_since(&earlier, content, signer);
    client.ok("POST", &format!("{RELEASES}/{release}/signatures"), &signatures)
}

fn signatures_alone_make_the_same_release_as_whole_images(store: &Store) {
    let (office, content) = (Office::new(store), station());
    let Office { designer, checker, .. } = &office;
    let (path, mine) =
        ("projects/1/releases/1/signatures", signatures_since(&[], &content, "designer"));
    assert_eq!(designer.refusal("POST", path, &mine), "409 not-approved");
    office.approved(&content);

    let altered = |name: &str, signature: &Value| {
        let mut altered = mine.clone();
        altered["images"][name] = signature.clone();
        designer.refusal("POST", path, &altered)
    };
    let of_another_image = &mine["images"]["onboard-freight.bin"];
    assert_eq!(altered("interlocking.bin", of_another_image), "422 wrong-key");
    assert_eq!(altered("interlocking.bin", &json!("AAAA")), "422 invalid");
    assert_eq!(altered("stray.bin", of_another_image), "422 other-bytes");
    assert_eq!(checker.refusal("POST", path, &mine), "422 wrong-key");
    let other = signatures_since(&[], &moved(station(), "A", 1290), "designer");
    assert_eq!(designer.refusal("POST", path, &other), "422 other-bytes");

    assert_eq!(designer.ok("POST", path, &mine)["falls_short"], true);
    assert!(checker.ok("POST", RELEASES, &signing(1, &content, "checker"))["offered_ms"].is_i64());
    assert!(verifies(designer, 1));
    assert_eq!(designer.refusal("POST", path, &mine), "409 released");
}

fn a_release_that_falls_short_is_signed_again(store: &Store) {
    let (office, mut content) = (Office::new(store), station());
    let Office { root, designer, checker, .. } = &office;
    office.released(&content);
    content["trains"][0]["length_m"] = 600.into();
    content["settings"]["security_counter"] = 1.into();
    office.approved(&content);
    sign_with(designer, "designer", 2, &content);
    sign_with(checker, "checker", 2, &content);
    assert_eq!(root.get("projects/1/releases/2/contents")["images"][0]["keeps_image_of"], 1);

    let set_key = |pem: String| {
        root.ok(
            "PUT",
            "projects/1/members/designer",
            &json!({"role": "designer", "public_key": pem}),
        )
    };
    let signing_state =
        |release: Value| json!([release["signers"], release["lapsed"], release["falls_short"]]);
    set_key(String::new());
    let lapsed = json!([["checker"], ["designer"], true]);
    assert_eq!(signing_state(root.get("projects/1/releases/2")), lapsed);

    set_key(key("new").public().to_pem());
    assert!(!are_signed_by(&download(root, 2), ["new", "checker"]));
    for (release, content) in [(2, content), (1, station())] {
        let renewed = sign_with(designer, "new", release, &content);
        assert_eq!(signing_state(renewed), json!([["checker", "designer"], [], false]));
        assert!(are_signed_by(&download(root, release), ["new", "checker"]));
    }
    assert_eq!(column(&root.get("projects/1/audit"), "action")[0], "release-renewed");
}

fn a_wrong_record_of_flashing_is_corrected_in_the_audit_log(store: &Store) {
    let (office, mut content) = (Office::new(store), moved(station(), "A", 1290));
    let checker = &office.checker;
    office.released(&station());
    content["settings"]["security_counter"] = 1.into();
    office.released(&content);
    for release in [1, 2] {
        checker.ok(
            "POST",
            "projects/1/flashings",
            &json!({"release": release, "units": ["interlocking"]}),
        );
    }
    let carries = || checker.get("projects/1/revisions/2/units")["units"][0]["carries"].take();
    assert_eq!(carries(), 2);

    let (path, reason) = ("projects/1/flashings/2/correction", json!({"reason": "Wrong station"}));
    assert_eq!(checker.refusal("POST", path, &json!({"reason": " "})), "422 invalid");
    assert_eq!(
        checker.refusal("POST", "projects/1/flashings/3/correction", &reason),
        "404 not-found"
    );
    checker.ok("POST", path, &reason);
    assert_eq!(checker.refusal("POST", path, &reason), "409 corrected");
    assert_eq!(carries(), 1);
    let corrections = column(&checker.get("projects/1/flashings"), "correction");
    assert_eq!((&corrections[0]["author"], &corrections[1]), (&json!("checker"), &Value::Null));
    let entry = &checker.get("projects/1/audit")["items"][0];
    assert_eq!(entry["action"], "flashing-corrected");
    assert!(entry["detail"].as_str().unwrap().contains("Wrong station"));
}
