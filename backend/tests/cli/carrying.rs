//! `export --since`: releases that keep the earlier images of unchanged units.

use std::fs;

use serde_json::{Value, json};

use crate::forgery::{in_section, miscompiled};
use crate::support::{Sandbox, items, ours, read_json};

/// The passing loop as `station.json`, with some ground units and two balise groups. It is
/// released to `r1` with counter 1, signed by `key` and `checker`.
fn in_service() -> Sandbox {
    let sandbox = Sandbox::with_keys(&["checker"]);
    let mut project = read_json(ours("examples/passing-loop.json"));
    project["trains"].as_array_mut().unwrap().truncate(1);
    project["units"] = json!([{"id": "rbc", "kind": "rbc"}, {"id": "ctc", "kind": "ctc"}]);
    let group = |id, track, offset_mm: u32, direction| {
        json!({"id": id, "track": track, "offset_mm": offset_mm,
               "kind": {"balise_group": {"direction": direction}}})
    };
    let groups =
        [group("bgA", "T1", 1_280_000, "forward"), group("bgF", "T4", 320_000, "backward")];
    project["objects"].as_array_mut().unwrap().extend(groups);
    sandbox.write("station.json", project.to_string());
    ok(&sandbox, "export station.json --counter 1 --key key.pem checker.pem -o r1");
    sandbox
}

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

#[track_caller]
fn ok(sandbox: &Sandbox, line: &str) -> Value {
    sandbox.ok(&words(line))
}

fn verify(path: &str) -> String {
    format!("verify {path} --key key.pub.pem checker.pub.pem --threshold 2")
}

fn edit(sandbox: &Sandbox, change: impl FnOnce(&mut Value)) {
    let mut project = read_json(sandbox.path("station.json"));
    change(&mut project);
    sandbox.write("station.json", project.to_string());
}

fn move_signal(sandbox: &Sandbox, id: &str, offset_mm: u32) {
    edit(sandbox, |project| {
        let mut objects = project["objects"].as_array_mut().unwrap().iter_mut();
        objects.find(|object| object["id"] == id).unwrap()["offset_mm"] = offset_mm.into();
    });
}

fn copy_folder(sandbox: &Sandbox, from: &str, to: &str) {
    fs::create_dir(sandbox.path(to)).unwrap();
    for (name, content) in sandbox.folder(from) {
        sandbox.write(&format!("{to}/{name}"), content);
    }
}

/// Copies the manifest, and the files of the units that an export lists to flash, into `site`.
fn flash_listed(sandbox: &Sandbox, exported: &Value) {
    let listed = |image: &&Value| items(&exported["flash"]).contains(&image["unit"]);
    let images = items(&exported["images"]).iter().filter(listed);
    for path in
        images.flat_map(|image| [&image["bin"], &image["hex"]]).chain([&exported["manifest"]])
    {
        let path = sandbox.path(path.as_str().unwrap());
        fs::copy(&path, sandbox.path("site").join(path.file_name().unwrap())).unwrap();
    }
}

/// The messages of the diagnostics with this code.
fn messages<'a>(answer: &'a Value, code: &str) -> Vec<&'a str> {
    let matching = items(&answer["diagnostics"]).iter().filter(|found| found["code"] == code);
    matching.map(|found| found["message"].as_str().unwrap()).collect()
}

#[test]
fn flashing_only_what_is_listed_gives_a_whole_release_time_after_time() {
    let sandbox = in_service();
    copy_folder(&sandbox, "r1", "site");
    for (number, signal, offset_mm, carried) in
        [(2, "N1", 765_000, "balise/bgF"), (3, "L2", 135_000, "balise/bgA")]
    {
        move_signal(&sandbox, signal, offset_mm);
        let (earlier, folder) = (format!("r{}", number - 1), format!("r{number}"));
        let exported = ok(
            &sandbox,
            &format!(
                "export station.json --counter {number} --since {earlier} --key key.pem -o {folder}"
            ),
        );
        assert_eq!(exported["carried"], json!([carried]));
        assert_eq!(items(&exported["flash"]).len(), 5);
        assert_eq!(messages(&exported, "earlier-release-differs"), [""; 0]);
        assert_eq!(sandbox.reason(&words(&verify(&folder))), "too-few-signatures");
        ok(
            &sandbox,
            &format!("sign {folder} --project station.json --counter {number} --key checker.pem"),
        );
        flash_listed(&sandbox, &exported);
        ok(&sandbox, &verify("site"));
        assert!(sandbox.folder("site") == sandbox.folder(&folder));
    }
    let manifest = ok(&sandbox, "inspect r3/release.manifest");
    let second = &ok(&sandbox, "inspect r2/release.manifest")["release"];
    assert_eq!(
        manifest["contents"]["Carried images"],
        json!([{"Unit": "balise/bgA", "From release": second}])
    );
}

#[test]
fn a_mix_that_no_manifest_lists_is_refused() {
    let sandbox = in_service();
    move_signal(&sandbox, "N1", 765_000);
    ok(&sandbox, "export station.json --counter 2 --since r1 --key key.pem checker.pem -o r2");
    ok(&sandbox, "export station.json --counter 2 --key key.pem checker.pem -o all-new");
    let against_r2 = |image: &str| verify(&format!("{image} --manifest r2/release.manifest"));
    ok(&sandbox, &against_r2("r1/balise-bgf.bin"));
    // The last two have the right data, but are not the images that were signed for.
    for image in ["r1/balise-bga.bin", "r1/rbc.bin", "all-new/balise-bgf.bin", "all-new/rbc.bin"] {
        assert_eq!(sandbox.reason(&words(&against_r2(image))), "other-release", "{image}");
    }
    assert_eq!(sandbox.reason(&words(&verify("r1/rbc.bin --min-counter 2"))), "rollback");
    sandbox.write("r2/release.manifest", sandbox.read("r1/release.manifest"));
    assert_eq!(sandbox.reason(&words(&verify("r2"))), "other-release");
}

#[test]
fn the_second_channel_holds_a_carried_image_to_the_release_that_the_manifest_gives() {
    let sandbox = in_service();
    ok(&sandbox, "export station.json --counter 2 --since r1 --key key.pem -o r2");
    type Change = fn(&mut [u8]);
    let changes: [(Change, _); 2] = [
        (|records| records[8] ^= 1, "other-release"),
        (|records| records.rotate_left(40), "bad-payload"),
    ];
    for (change, reason) in changes {
        let forged =
            miscompiled(&sandbox, &sandbox.read("r2/release.manifest"), in_section("CARR", change));
        let trusted = [sandbox.public_key("key")];
        let policy =
            pointwork_checker::Policy { trusted: &trusted, threshold: 1, ..Default::default() };
        let image = sandbox.read("r1/balise-bga.bin");
        let image = pointwork_checker::check_image(&image, policy).unwrap();
        let checked = pointwork_checker::check_image(&forged, policy);
        let objection = checked.and_then(|manifest| image.check_release(&manifest)).unwrap_err();
        assert_eq!(objection.reason(), reason);
    }
}

#[test]
fn a_release_that_release_1_wrote_is_carried_but_for_the_interlocking_that_gains_logic() {
    let (sandbox, frozen) = (Sandbox::new(), ours("backend/tests/frozen/release-1"));
    let layout = ours("backend/tests/cases/opposed-signal.railml");
    sandbox.ok(&["import", &layout, "-o", "station.json"]);
    let unit = |id: &str, kind: &str| {
        let image = sandbox.ok(&["inspect", &format!("{frozen}/{id}.bin")]);
        json!({"id": id, "kind": kind, "flash_address": image["flash_address"], "slot_bytes": image["slot_bytes"]})
    };
    let kinds = [
        ("atc", "atc"),
        ("ctc", "ctc"),
        ("interlocking", "interlocking"),
        ("rbc", "rbc"),
        ("remote", "remote_station"),
    ];
    edit(&sandbox, |project| {
        project["units"] = kinds.iter().map(|(id, kind)| unit(id, kind)).collect()
    });
    let export = [
        "export",
        "station.json",
        "--counter",
        "4",
        "--key",
        "key.pem",
        "-o",
        "next",
        "--since",
        &frozen,
    ];
    assert_eq!(sandbox.ok(&export)["flash"], json!(["interlocking"]));
    for (id, _) in kinds.into_iter().filter(|&(id, _)| id != "interlocking") {
        let stored = format!("{frozen}/{id}.bin");
        let signers = format!("{frozen}/trust.store");
        sandbox.ok(&["verify", &format!("next/{id}.bin"), "--trust", &signers]);
        assert_eq!(
            sandbox.ok(&["inspect", &stored])["digest"],
            ok(&sandbox, &format!("inspect next/{id}.bin"))["digest"]
        );
    }
    ok(&sandbox, "verify next --key key.pub.pem");
}

#[test]
fn an_unchanged_project_gives_the_same_release_again() {
    let sandbox = in_service();
    let exported = ok(
        &sandbox,
        "export station.json --counter 1 --since r1 --key key.pem checker.pem -o again",
    );
    assert_eq!(exported["flash"], json!([]));
    assert!(sandbox.folder("again") == sandbox.folder("r1"));
}

#[test]
fn a_release_is_replaced_in_its_own_folder_as_units_come_and_go() {
    let sandbox = in_service();
    edit(&sandbox, |project| project["units"][0]["id"] = json!("radio"));
    let export = "export station.json --counter 2 --since r1 --key key.pem checker.pem -o ./r1";
    let printed = sandbox.command().args(words(export)).output().unwrap().stdout;
    let printed = String::from_utf8(printed).unwrap();
    assert!(
        printed.ends_with(
            "To flash (1): radio\n\
             Carried, with no need to flash (5): ctc, interlocking, onboard/freight, balise/bgA, balise/bgF\n\
             No longer in the release (1): rbc\n"
        ),
        "{printed}"
    );
    ok(&sandbox, &verify("r1"));
}

#[test]
fn counters_never_go_back_and_a_units_own_asks_for_a_new_image() {
    let sandbox = in_service();
    let export =
        |counter| format!("export station.json --counter {counter} --since r1 --key key.pem -o r2");
    assert!(sandbox.refusal(&words(&export(0))).ends_with("refuses such an image as a rollback."));
    assert!(!sandbox.path("r2").exists());

    edit(&sandbox, |project| {
        project["units"][0]["security_counter"] = json!(5);
        project["units"][1]["flash_address"] = json!("0x00200000");
    });
    let exported = ok(&sandbox, &export(2));
    assert_eq!(exported["flash"], json!(["rbc", "ctc"]));
    let counters = items(&exported["images"]).iter().map(|image| &image["security_counter"]);
    assert_eq!(Vec::from_iter(counters), [5, 2, 1, 1, 1, 1]);
    assert_eq!(messages(&exported, "counter-not-raised"), [""; 0]);

    move_signal(&sandbox, "N1", 765_000);
    let exported = ok(&sandbox, &export(1));
    assert!(
        messages(&exported, "counter-not-raised")[0]
            .contains("for ctc, interlocking, onboard/freight, balise/bgA.")
    );
}

#[test]
fn nothing_is_carried_from_a_folder_that_cannot_be_in_service() {
    let sandbox = in_service();
    ok(&sandbox, "export station.json --counter 1 --unsigned -o unsigned");
    ok(&sandbox, "export station.json --key key.pem -o other");
    for folder in ["damaged", "incomplete", "unlisted", "mixed"] {
        copy_folder(&sandbox, "r1", folder);
    }
    let mut flipped = sandbox.read("r1/rbc.bin");
    flipped[100] ^= 1;
    sandbox.write("damaged/rbc.bin", flipped);
    sandbox.write("mixed/rbc.bin", sandbox.read("other/rbc.bin"));
    for gone in ["incomplete/rbc.bin", "incomplete/rbc.hex", "unlisted/release.manifest"] {
        fs::remove_file(sandbox.path(gone)).unwrap();
    }
    for (folder, cause) in [
        ("damaged", "rbc.bin: its content does not match its digest"),
        ("incomplete", "The manifest lists an image for rbc, which is missing."),
        ("unlisted", "that release's manifest is missing."),
        ("mixed", "rbc.bin: it is not of the manifest's release"),
        ("unsigned", "so no unit can have it in service."),
        ("r1/rbc.bin", "it is no folder"),
    ] {
        let export =
            format!("export station.json --counter 2 --since {folder} --key key.pem -o r2");
        let refusal = sandbox.refusal(&words(&export));
        assert!(refusal.ends_with(cause), "{refusal}");
    }
    assert!(!sandbox.path("r2").exists());

    edit(&sandbox, |project| project["name"] = json!("Elsewhere"));
    let exported = ok(&sandbox, "export station.json --counter 2 --since r1 --key key.pem -o r2");
    assert!(
        messages(&exported, "earlier-release-differs")[0].ends_with("and this is “Elsewhere”.")
    );
}

#[test]
fn a_new_signer_is_told_of_and_a_revoked_one_ends_the_carrying() {
    let sandbox = in_service();
    ok(&sandbox, "key generate -o successor.pem");
    let exported =
        ok(&sandbox, "export station.json --counter 2 --since r1 --key successor.pem -o r2");
    assert!(
        messages(&exported, "earlier-release-differs")[0]
            .ends_with("the copies in the units lack it.")
    );
    ok(&sandbox, "verify r2 --key successor.pub.pem");

    ok(&sandbox, "export station.json --counter 2 --since r1 --key key.pem -o r2");
    let signed = ok(&sandbox, "sign r2 --project station.json --counter 2 --key successor.pem");
    assert_eq!(messages(&signed, "earlier-release-differs").len(), 1);

    let keys = "--key key.pub.pem successor.pub.pem --threshold 2";
    ok(&sandbox, &format!("trust create -o new.store {keys} --revoke checker.pub.pem"));
    ok(&sandbox, "sign new.store --key key.pem successor.pem");
    let exported = ok(
        &sandbox,
        "export station.json --counter 2 --since r1 --trust new.store --key key.pem successor.pem -o r2",
    );
    assert_eq!(exported["carried"], json!([]));
    ok(&sandbox, "verify r2 --trust new.store");
}

#[test]
fn a_checker_signs_no_carried_image_whose_data_the_project_does_not_give() {
    let sandbox = in_service();
    ok(&sandbox, "export station.json --counter 2 --since r1 --key key.pem -o r2");
    let before = sandbox.folder("r2");
    move_signal(&sandbox, "N1", 765_000);
    let refusal =
        sandbox.refusal(&words("sign r2 --project station.json --counter 2 --key checker.pem"));
    assert_eq!(
        refusal,
        "r2/balise-bga.bin is not what the project compiles to: its tables differ."
    );
    assert!(sandbox.folder("r2") == before);
}

#[test]
fn a_release_that_carries_images_is_signed_outside() {
    use ed25519_dalek::pkcs8::DecodePrivateKey;
    use ed25519_dalek::{Signer, SigningKey};

    let sandbox = in_service();
    move_signal(&sandbox, "N1", 765_000);
    ok(&sandbox, "export station.json --counter 2 --since r1 --unsigned -o r2");
    ok(&sandbox, "sign r2 --project station.json --counter 2 --digests work");
    let digests = sandbox.folder("work");
    for name in ["key", "checker"] {
        let key = SigningKey::from_pkcs8_pem(&sandbox.text(&format!("{name}.pem"))).unwrap();
        for (file, digest) in &digests {
            sandbox.write(
                &format!("work/{}", file.replace(".digest", ".sig")),
                key.sign(digest).to_bytes(),
            );
        }
        ok(&sandbox, &format!("sign r2 --attach work --signer {name}.pub.pem"));
    }
    ok(&sandbox, &verify("r2"));
    assert!(sandbox.read("r2/balise-bgf.bin") == sandbox.read("r1/balise-bgf.bin"));
}
