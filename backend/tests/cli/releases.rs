//! A release from the designer to the checker, and the units that it is for.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Desk, items, ours, read_json};

const BOTH: [&str; 5] = ["--key", "key.pub.pem", "checker.pub.pem", "--threshold", "2"];

/// The junction as `station.json`, exported to `out` by the designer.
fn designed() -> Desk {
    let desk = Desk::with_keys(&["checker"]);
    desk.write("station.json", fs::read(ours("examples/junction.json")).unwrap());
    desk.ok(&["export", "station.json", "--key", "key.pem", "-o", "out"]);
    desk
}

fn edit(desk: &Desk, to: &str, change: impl FnOnce(&mut Value)) {
    let mut project = read_json(desk.path("station.json"));
    change(&mut project);
    desk.write(to, project.to_string());
}

#[test]
fn a_checker_adds_a_signature_and_gets_the_bytes_of_signing_together() {
    let desk = designed();
    assert_eq!(desk.reason(&[&["verify", "out"][..], &BOTH].concat()), "too-few-signatures");
    desk.ok(&["sign", "out", "--project", "station.json", "--key", "checker.pem"]);
    let verified = desk.ok(&[&["verify", "out"][..], &BOTH].concat());
    assert_eq!(verified["manifest"]["signers"], 2);

    // Signing again changes nothing, and says that nothing was compared.
    let again = desk.ok(&["sign", "out", "--key", "checker.pem"]);
    assert_eq!(again["diagnostics"][0]["code"], "not-rebuilt");
    desk.ok(&["export", "station.json", "--key", "checker.pem", "key.pem", "-o", "together"]);
    assert!(desk.folder("out") == desk.folder("together"));
}

#[test]
fn a_checker_signs_nothing_that_the_project_does_not_compile_to() {
    let desk = designed();
    let before = desk.folder("out");
    let changes: [(&str, Value, &str); 4] = [
        ("/settings/line_speed_kmh", json!(110), "its tables differ."),
        ("/units/1/flash_address", json!("0x00300000"), "its flash address or slot differs."),
        ("/units/1/id", json!("rbc 2"), "the project has no such unit."),
        ("/name", json!("Another name"), "or by another version of Pointwork."),
    ];
    for (key, value, cause) in changes {
        edit(&desk, "other.json", |project| *project.pointer_mut(key).unwrap() = value);
        let refusal =
            desk.refusal(&["sign", "out", "--project", "other.json", "--key", "checker.pem"]);
        assert!(refusal.ends_with(cause), "{refusal}");
    }
    let raised =
        ["sign", "out", "--project", "station.json", "--counter", "1", "--key", "checker.pem"];
    assert!(desk.refusal(&raised).ends_with("its security counter differs."));
    assert!(desk.folder("out") == before);
}

#[test]
fn the_manifest_binds_the_project_the_compiler_and_each_image() {
    let desk = designed();
    let (manifest, image) =
        (desk.ok(&["inspect", "out/release.manifest"]), desk.ok(&["inspect", "out/rbc.hex"]));
    let origin =
        Vec::from_iter(items(&manifest["contents"]["Origin"]).iter().map(|row| &row["Value"]));
    let fingerprint = &desk.ok(&["table", "station.json"])["project_fingerprint"];
    assert_eq!(
        origin,
        [&json!("Aldermoor Junction"), fingerprint, &json!(env!("CARGO_PKG_VERSION"))]
    );
    let listed = json!({"Unit": "rbc", "Security counter": "0", "Digest": image["digest"]});
    assert!(items(&manifest["contents"]["Images"]).contains(&listed));
    assert_eq!(manifest["release"], image["release"]);
}

#[test]
fn images_of_two_releases_do_not_mix() {
    let desk = designed();
    desk.ok(&["export", "station.json", "--key", "key.pem", "--counter", "1", "-o", "next"]);
    let reason = |more: &[&str]| desk.reason(&[&["verify", "--key=key.pub.pem"], more].concat());
    desk.ok(&[
        "verify",
        "out/rbc.bin",
        "--manifest",
        "out/release.manifest",
        "--unit",
        "rbc",
        "--key",
        "key.pub.pem",
    ]);
    assert_eq!(reason(&["out/rbc.bin", "--manifest", "next/release.manifest"]), "other-release");
    assert_eq!(reason(&["out/rbc.bin", "--manifest", "out/atc.bin"]), "wrong-unit");
    assert_eq!(reason(&["out/rbc.bin", "--unit", "atc"]), "wrong-unit");
    assert_eq!(reason(&["out/release.manifest", "--unit", "atc"]), "wrong-unit");
    assert_eq!(reason(&["out/rbc.bin", "--min-counter", "1"]), "rollback");

    desk.write("out/rbc.hex", desk.read("next/rbc.hex"));
    assert_eq!(reason(&["out"]), "other-release");
    assert_eq!(
        desk.refusal(&["sign", "out", "--key", "checker.pem"]),
        "out/rbc.hex: it is not of the manifest's release"
    );
    for gone in [&["out/rbc.bin", "out/rbc.hex"][..], &["next/release.manifest"]] {
        gone.iter().for_each(|name| fs::remove_file(desk.path(name)).unwrap());
    }
    assert_eq!([reason(&["out"]), reason(&["next"])], ["incomplete"; 2]);
}

#[test]
fn each_unit_gets_just_what_it_needs() {
    let desk = designed();
    edit(&desk, "station.json", |project| {
        project["units"]
            .as_array_mut()
            .unwrap()
            .push(json!({"id": "NUL", "kind": "remote_station"}))
    });
    desk.ok(&["export", "station.json", "--key", "key.pem", "-o", "out"]);
    let tags = |name: &str| {
        let sections = desk.ok(&["inspect", &format!("out/{name}.bin")])["sections"].take();
        let tags = items(&sections).iter().map(|own| own["tag"].as_str().unwrap());
        Vec::from_iter(tags.filter(|tag| !["ENDP", "ROUT", "TEXT", "~INV"].contains(tag))).join(" ")
    };
    assert_eq!(tags("rbc"), "EDGE PAIR RLNK TELE TRCK VERT");
    assert_eq!(tags("ctc"), "CODE TYP2");
    assert_eq!(tags("atc"), "CNFL CODE CTRL DEVC LOCK SECN SECT SHNT STRE TRCK TYP1");
    assert_eq!(tags("nul-2"), "CNFL CODE CTRL DEVC LOCK SECN SECT SHNT STRE TRCK TYP2");
    assert_eq!(
        tags("interlocking"),
        "CNFL CODE CTRL DEVC EDGE LOCK PAIR RLNK SECN SECT SHNT SIGN STRE TELE TRCK TYP1 TYP2 VERT"
    );
    desk.ok(&["verify", "out", "--key", "key.pub.pem"]);
}

#[test]
fn a_hex_file_lies_at_its_units_address() {
    let desk = designed();
    let hex = desk.text("out/interlocking.hex");
    assert!(hex.starts_with(":020000040804EE\n:100000003DB8F39600000408"));
    desk.write(
        "moved.hex",
        hex.replace(":020000040804EE", ":020000040808EA")
            .replace(":020000040805ED", ":020000040809E9"),
    );
    assert_eq!(
        desk.refusal(&["verify", "moved.hex", "--key", "key.pub.pem"]),
        "moved.hex: it would be flashed to 0x08080000, and its header says 0x08040000"
    );
}

#[test]
fn an_image_must_fit_its_slot_with_every_signature() {
    let desk = designed();
    let size = desk.read("out/rbc.bin").len();
    let export = ["export", "station.json", "--key", "key.pem", "-o", "tight"];
    let too_big = |bytes, room| {
        format!(
            "Nothing was written: the image for rbc needs {bytes} bytes, and its slot has {room}."
        )
    };
    edit(&desk, "station.json", |project| project["units"][1]["slot_bytes"] = json!(size - 1));
    assert_eq!(desk.refusal(&export), too_big(size, size - 1));
    assert!(!desk.path("tight").exists());
    let said = desk.refusal(&["check", "station.json"]);
    assert!(
        said.ends_with(&format!("needs {size} bytes, and its slot has {}.", size - 1)),
        "{said}"
    );

    edit(&desk, "station.json", |project| project["units"][1]["slot_bytes"] = json!(size));
    desk.ok(&export);
    let before = desk.folder("tight");
    assert_eq!(desk.refusal(&["sign", "tight", "--key", "checker.pem"]), too_big(size + 104, size));
    assert!(desk.folder("tight") == before);
}

#[test]
fn inspect_decodes_what_the_compiler_derived() {
    let desk = designed();
    let image = desk.ok(&["inspect", "out/interlocking.bin", "--key", "key.pub.pem"]);
    assert_eq!(
        (&image["kind"], &image["signers"][0]["right"]),
        (&json!("interlocking"), &json!(true))
    );
    assert_eq!(image["bytes"], desk.read("out/interlocking.bin").len());
    let table = desk.ok(&["table", "station.json"]);
    let decoded =
        items(&image["contents"]["Routes"]).iter().zip(items(&image["contents"]["Control table"]));
    assert_eq!(decoded.len(), 39);
    for ((route, entry), expected) in decoded.zip(items(&table["routes"])) {
        let sections =
            Vec::from_iter(items(&expected["sections"]).iter().map(|own| own.as_str().unwrap()));
        assert_eq!(
            [&route["Route"], &route["Positions"]],
            [&expected["id"], &expected["positions"]]
        );
        assert_eq!(
            [&entry["Route"], &entry["Sections"]],
            [&expected["id"], &json!(sections.join(", "))]
        );
    }
    for (name, _) in desk.folder("out") {
        let contents = desk.ok(&["inspect", &format!("out/{name}")])["contents"].take();
        assert!(
            contents.as_object().unwrap().values().any(|rows| !items(rows).is_empty()),
            "{name}"
        );
    }
}

#[test]
fn the_report_has_the_safety_sheet() {
    let desk = designed();
    desk.ok(&["table", "station.json", "-o", "report.html"]);
    assert!(desk.text("report.html").contains("<h2>Safety</h2>"));
    desk.ok(&["table", "station.json", "--sheet", "safety", "-o", "safety.csv"]);
    let sheet = desk.text("safety.csv");
    let lines = Vec::from_iter(sheet.lines());
    // κ = 250 / 2 + 100 ms, which is 6.25 × 10⁻⁵ h.
    assert_eq!(
        lines[2..5],
        [
            r#"interlocking,1,225,RS3,"λ, per hour",8.000e-6,1.600e-4,pass"#,
            "interlocking,1,225,RM2,λκ: a second error within κ,5.000e-10,1.000e-8,pass",
            r#"interlocking,1,225,RM4,"λ²κ, per hour",4.000e-15,,"#,
        ]
    );
    assert!(lines[1].starts_with("Whole system,,,RM3,") && lines[1].ends_with("1.141e-9,pass"));
}

#[test]
fn two_images_cannot_trade_names() {
    let desk = designed();
    let [rbc, atc] = ["out/rbc.bin", "out/atc.bin"].map(|name| desk.read(name));
    desk.write("out/rbc.bin", atc);
    desk.write("out/atc.bin", rbc);
    assert_eq!(desk.reason(&["verify", "out", "--key", "key.pub.pem"]), "misplaced");
}

#[test]
fn nor_can_an_image_take_a_name_that_begins_with_its_own() {
    let desk = designed();
    edit(&desk, "station.json", |project| {
        // The last two have one usual name, and the second of them is numbered.
        let more = ["rbc 2", "spare", "SPARE"].map(|id| json!({"id": id, "kind": "rbc"}));
        project["units"].as_array_mut().unwrap().extend(more);
    });
    desk.ok(&["export", "station.json", "--key", "key.pem", "-o", "out"]);
    let verify = ["verify", "out", "--key", "key.pub.pem"];
    desk.ok(&verify);
    for stems in [["balise-b1", "balise-b10"], ["rbc", "rbc-2"]] {
        let [from, to] = stems.map(|stem| format!("out/{stem}.bin"));
        let right = desk.read(&to);
        desk.write(&to, desk.read(&from));
        assert_eq!(desk.reason(&verify), "misplaced", "{to}");
        desk.write(&to, right);
    }
}

#[test]
fn exporting_over_a_signature_says_so() {
    let desk = designed();
    let answer = desk.ok(&["export", "station.json", "--key", "checker.pem", "-o", "out"]);
    let last = items(&answer["diagnostics"]).last().unwrap()["message"].as_str().unwrap();
    assert!(last.ends_with("That signature is gone."), "{last}");
}

#[test]
fn inspect_shows_a_damaged_image_and_one_read_back_from_its_slot() {
    let desk = designed();
    let (mut flipped, mut padded) = (desk.read("out/rbc.bin"), desk.read("out/rbc.bin"));
    flipped[9000] ^= 1;
    padded.resize(65536, 0xFF);
    for (bytes, fault) in
        [(flipped, "its content does not match its digest"), (padded, "bytes follow its end")]
    {
        desk.write("x.bin", bytes);
        let shown = desk.run(&["inspect", "x.bin"]);
        assert_eq!((shown.status, items(&shown.json["contents"]["Routes"]).len()), (1, 39));
        assert_eq!(shown.json["diagnostics"][0]["message"], format!("x.bin: {fault}"));
    }
}

#[test]
fn an_image_for_address_0_is_warned_of_and_refused_for_flashing() {
    let desk = designed();
    let exported = desk.ok(&["export", "station.json", "--key", "key.pem", "-o", "out"]);
    let warnings = items(&exported["diagnostics"])
        .iter()
        .filter(|found| found["code"] == "flash-address-missing");
    let units = Vec::from_iter(warnings.map(|warning| warning["element"].as_str().unwrap()));
    assert_eq!((units[0], units.len()), ("ctc", 16), "the CTC and 15 balise groups");

    let verify = |file| ["verify", file, "--key", "key.pub.pem", "--for-flashing"];
    desk.ok(&verify("out/interlocking.hex"));
    for file in ["out/ctc.hex", "out/ctc.bin", "out"] {
        assert_eq!(desk.reason(&verify(file)), "flash-address-missing");
    }
    // An image that states no address may be moved to one.
    desk.write("moved.hex", desk.text("out/ctc.hex").replace(":020000040000FA", ":020000040804EE"));
    desk.ok(&verify("moved.hex"));
}
