//! Releases that keep the earlier images of unchanged units.

use base64::prelude::{BASE64_STANDARD, Engine};
use pointwork_builder::Image;
use serde_json::{Value, json};

use crate::office::{Office, are_one_release, download, key, signing, signing_since, station};
use crate::support::Store;

crate::on_both_engines! {
    the_units_marked_as_changed_are_those_that_are_not_carried,
    the_first_signature_settles_what_is_carried,
    only_a_released_image_that_nothing_has_overtaken_is_carried,
    an_image_whose_signers_have_lapsed_is_not_carried,
}

const RELEASES: &str = "projects/1/releases";
const UNITS: [&str; 3] = ["interlocking", "onboard/freight", "onboard/passenger"];

/// The station with a counter, and with the lengths of its freight and passenger trains.
fn version(counter: u32, lengths_m: [u32; 2]) -> Value {
    let mut content = station();
    content["settings"]["security_counter"] = counter.into();
    for (at, length_m) in lengths_m.into_iter().enumerate() {
        content["trains"][at]["length_m"] = length_m.into();
    }
    content
}

/// An office in which revision 2 is released, and all units are recorded to have it.
fn in_service(store: &Store) -> Office {
    let office = Office::new(store);
    assert_eq!(office.released(&version(1, [500, 200])), 2);
    record(&office, 2, &UNITS);
    office
}

fn record(office: &Office, release: i64, units: &[&str]) {
    office.designer.ok(
        "POST",
        "projects/1/flashings",
        &json!({"release": release, "units": units}),
    );
}

/// Each unit's effect, and the release whose image it keeps.
fn marks(office: &Office, revision: i64) -> Value {
    let impact = office.designer.get(&format!("projects/1/revisions/{revision}/units"));
    let units = impact["units"].as_array().unwrap().iter();
    units.map(|unit| json!([unit["effect"], unit["keeps_image_of"]])).collect()
}

/// A signed release, as the browser would upload it.
fn as_the_portal(office: &Office, revision: i64, content: &Value, signer: &str) -> Value {
    let earlier = office.designer.get(&format!("projects/1/revisions/{revision}/earlier-images"));
    let earlier = earlier["images"].as_array().unwrap().iter().map(|image| {
        Image::read("", BASE64_STANDARD.decode(image["content"].as_str().unwrap()).unwrap())
            .unwrap()
    });
    signing_since(&Vec::from_iter(earlier), revision, content, signer)
}

fn sign_twice(office: &Office, revision: i64, content: &Value) {
    office.designer.ok("POST", RELEASES, &as_the_portal(office, revision, content, "designer"));
    let release =
        office.checker.ok("POST", RELEASES, &as_the_portal(office, revision, content, "checker"));
    assert!(release["offered_ms"].is_i64());
}

fn images_of(office: &Office, release: i64) -> Vec<Image> {
    let files = download(&office.designer, release).into_iter();
    let binaries = files.filter(|(name, _)| name.ends_with(".bin"));
    binaries.map(|(name, content)| Image::read(name, content).unwrap()).collect()
}

fn the_units_marked_as_changed_are_those_that_are_not_carried(store: &Store) {
    let office = in_service(store);
    let mut site = download(&office.designer, 2);
    for (content, unit, stem, expected) in [
        (
            version(2, [600, 200]),
            UNITS[1],
            "onboard-freight",
            json!([["unchanged", 2], ["changed", null], ["unchanged", 2]]),
        ),
        (
            version(3, [600, 250]),
            UNITS[2],
            "onboard-passenger",
            json!([["unchanged", 2], ["unchanged", 3], ["changed", null]]),
        ),
    ] {
        let revision = office.approved(&content);
        assert_eq!(marks(&office, revision), expected);
        sign_twice(&office, revision, &content);
        assert_eq!(marks(&office, revision), expected);

        let mut offered = download(&office.designer, revision);
        offered.retain(|name, _| name.starts_with(stem) || name == "release.manifest");
        site.extend(offered);
        assert!(are_one_release(&site));
        record(&office, revision, &[unit]);
    }
    assert_eq!(marks(&office, 4), json!([["unchanged", 2], ["unchanged", 3], ["unchanged", null]]));

    let contents = office.designer.get("projects/1/releases/4/contents");
    assert_eq!(
        contents["images"][1],
        json!({"unit": UNITS[1], "file": "onboard-freight.bin", "security_counter": 2,
               "flash_address": "0x00000000", "keeps_image_of": 3})
    );
    let warning = &contents["warnings"][0];
    assert_eq!([&warning["code"], &warning["unit"]], ["flash-address-missing", UNITS[0]]);

    // What is carried outlasts a backup.
    assert_eq!(store.run(&["backup", "-o", "office.backup"], "").0, 0);
    assert_eq!(store.run(&["restore", "office.backup", "--replace"], "").0, 0);
    assert_eq!(marks(&office, 4)[1], json!(["unchanged", 3]));
}

fn the_first_signature_settles_what_is_carried(store: &Store) {
    let (office, content) = (in_service(store), version(2, [600, 200]));
    let revision = office.approved(&content);
    office.designer.ok("POST", RELEASES, &as_the_portal(&office, revision, &content, "designer"));
    office.checker.ok("POST", "projects/1/revisions/3/rejection", &json!({}));

    let content = version(3, [600, 200]);
    let revision = office.approved(&content);
    office.designer.ok("POST", RELEASES, &signing(revision, &content, "designer"));
    assert_eq!(marks(&office, revision), json!(vec![json!(["changed", null]); 3]));
    let second = as_the_portal(&office, revision, &content, "checker");
    assert!(office.checker.ok("POST", RELEASES, &second)["offered_ms"].is_i64());
}

fn only_a_released_image_that_nothing_has_overtaken_is_carried(store: &Store) {
    let (office, content) = (in_service(store), version(2, [600, 200]));
    sign_twice(&office, office.approved(&content), &content);

    // The freight train is as it was, but release 3 could still be put in its unit.
    let content = version(3, [500, 200]);
    let revision = office.approved(&content);
    assert_eq!(marks(&office, revision)[1], json!(["changed", null]));
    let overtaken = signing_since(&images_of(&office, 2), revision, &content, "designer");
    assert_eq!(office.designer.refusal("POST", RELEASES, &overtaken), "409 counter");

    let never_offered = signing(revision, &version(0, [500, 200]), "designer");
    let never_offered = never_offered["files"]["interlocking.bin"].as_str().unwrap();
    let image = Image::read("", BASE64_STANDARD.decode(never_offered).unwrap()).unwrap();
    let foreign = signing_since(&[image], revision, &content, "designer");
    assert_eq!(office.designer.refusal("POST", RELEASES, &foreign), "422 other-bytes");
}

fn an_image_whose_signers_have_lapsed_is_not_carried(store: &Store) {
    let (office, content) = (in_service(store), version(2, [600, 200]));
    let revision = office.approved(&content);
    let member = json!({"role": "checker", "public_key": key("successor").public().to_pem()});
    office.root.ok("PUT", "projects/1/members/checker", &member);
    assert_eq!(marks(&office, revision), json!(vec![json!(["changed", null]); 3]));
    let carrying = signing_since(&images_of(&office, 2), revision, &content, "designer");
    assert_eq!(office.designer.refusal("POST", RELEASES, &carrying), "422 signers-lapsed");
}
