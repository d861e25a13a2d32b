//! A release from the designer to the checker, and the units that it is for.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Sandbox, items, ours, read_json};

const BOTH: [&str; 5] = ["--key", "key.pub.pem", "checker.pub.pem", "--threshold", "2"];

/// The junction as `station.json`, exported to `out` by the designer.
fn designed() -> Sandbox {
    let sandbox = Sandbox::with_keys(&["checker"]);
    sandbox.write("station.json", fs::read(ours("examples/junction.json")).unwrap());
    sandbox.ok(&["export", "station.json", "--no-proof", "--key", "key.pem", "-o", "out"]);
    sandbox
}

fn edit(sandbox: &Sandbox, to: &str, change: impl FnOnce(&mut Value)) {
    let mut project = read_json(sandbox.path("station.json"));
    change(&mut project);
    sandbox.write(to, project.to_string());
}

#[test]
fn a_checker_adds_a_signature_and_gets_the_bytes_of_signing_together() {
    let sandbox = designed();
    assert_eq!(sandbox.reason(&[&["verify", "out"][..], &BOTH].concat()), "too-few-signatures");
    sandbox.ok(&["sign", "out", "--project", "station.json", "--key", "checker.pem"]);
    let verified = sandbox.ok(&[&["verify", "out"][..], &BOTH].concat());
    assert_eq!(verified["manifest"]["signers"], 2);

    // Signing again changes nothing, and says that nothing was compared.
    let again = sandbox.ok(&["sign", "out", "--key", "checker.pem"]);
    assert_eq!(again["diagnostics"][0]["code"], "not-rebuilt");
    sandbox.ok(&["export", "station.json", "--key", "checker.pem", "key.pem", "-o", "together"]);
    assert!(sandbox.folder("out") == sandbox.folder("together"));
}

#[test]
fn a_checker_signs_nothing_that_the_project_does_not_compile_to() {
    let sandbox = designed();
    let before = sandbox.folder("out");
    let changes: [(&str, Value, &str); 4] = [
        ("/settings/line_speed_kmh", json!(110), "its tables differ."),
        ("/units/1/flash_address", json!("0x00300000"), "its flash address or slot differs."),
        ("/units/1/id", json!("rbc 2"), "the project has no such unit."),
        ("/name", json!("Another name"), "or by another version of Pointwork."),
    ];
    for (key, value, cause) in changes {
        edit(&sandbox, "other.json", |project| *project.pointer_mut(key).unwrap() = value);
        let refusal =
            sandbox.refusal(&["sign", "out", "--project", "other.json", "--key", "checker.pem"]);
        assert!(refusal.ends_with(cause), "{refusal}");
    }
    let raised =
        ["sign", "out", "--project", "station.json", "--counter", "1", "--key", "checker.pem"];
    assert!(sandbox.refusal(&raised).ends_with("its security counter differs."));
    assert!(sandbox.folder("out") == before);
}

#[test]
fn the_manifest_binds_the_project_the_compiler_and_each_image() {
    let sandbox = designed();
    let (manifest, image) =
        (sandbox.ok(&["inspect", "out/release.manifest"]), sandbox.ok(&["inspect", "out/rbc.hex"]));
    let origin =
        Vec::from_iter(items(&manifest["contents"]["Origin"]).iter().map(|row| &row["Value"]));
    let fingerprint = &sandbox.ok(&["table", "station.json"])["project_fingerprint"];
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
    let sandbox = designed();
    sandbox.ok(&["export", "station.json", "--key", "key.pem", "--counter", "1", "-o", "next"]);
    let reason = |more: &[&str]| sandbox.reason(&[&["verify", "--key=key.pub.pem"], more].concat());
    sandbox.ok(&[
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

    sandbox.write("out/rbc.hex", sandbox.read("next/rbc.hex"));
    assert_eq!(reason(&["out"]), "other-release");
    assert_eq!(
        sandbox.refusal(&["sign", "out", "--key", "checker.pem"]),
        "out/rbc.hex: it is not of the manifest's release"
    );
    for gone in [&["out/rbc.bin", "out/rbc.hex"][..], &["next/release.manifest"]] {
        for name in gone {
            fs::remove_file(sandbox.path(name)).unwrap();
        }
    }
    assert_eq!([reason(&["out"]), reason(&["next"])], ["incomplete"; 2]);
}

#[test]
fn each_unit_gets_just_what_it_needs() {
    let sandbox = designed();
    edit(&sandbox, "station.json", |project| {
        project["units"]
            .as_array_mut()
            .unwrap()
            .push(json!({"id": "NUL", "kind": "remote_station"}))
    });
    sandbox.ok(&["export", "station.json", "--key", "key.pem", "-o", "out"]);
    let tags = |name: &str| {
        let sections = sandbox.ok(&["inspect", &format!("out/{name}.bin")])["sections"].take();
        let tags = items(&sections).iter().map(|section| section["tag"].as_str().unwrap());
        Vec::from_iter(tags.filter(|tag| !["ENDP", "ROUT", "TEXT", "~INV"].contains(tag))).join(" ")
    };
    assert_eq!(tags("rbc"), "EDGE PAIR RLNK TELE TRCK VERT");
    assert_eq!(tags("ctc"), "CODE MEAN TYP2");
    assert_eq!(tags("atc"), "CNFL CODE CTRL DEVC LOCK MEAN SECN SECT SHNT STRE TRCK TYP1");
    assert_eq!(tags("nul-2"), "CNFL CODE CTRL DEVC LOCK MEAN SECN SECT SHNT STRE TRCK TYP2");
    assert_eq!(
        tags("interlocking"),
        "CNFL CODE CTRL DEVC EDGE LLIT LOCK LOGI LVAR MEAN PAIR RLNK SECN SECT SHNT SIGN STRE TELE TRCK TYP1 TYP2 VERT"
    );
    sandbox.ok(&["verify", "out", "--key", "key.pub.pem"]);
}

#[test]
fn a_hex_file_lies_at_its_units_address() {
    let sandbox = designed();
    let hex = sandbox.text("out/interlocking.hex");
    assert!(hex.starts_with(":020000040804EE\n:100000003DB8F39600000408"));
    // Such a record gives the upper half of the addresses in the 64 KB that follow it.
    let record = |block: u8| format!(":0200000408{block:02X}{:02X}", 0xF2 - block);
    let moved =
        (4..12).rev().fold(hex, |hex, block| hex.replace(&record(block), &record(block + 4)));
    sandbox.write("moved.hex", moved);
    assert_eq!(
        sandbox.refusal(&["verify", "moved.hex", "--key", "key.pub.pem"]),
        "moved.hex: it would be flashed to 0x08080000, and its header says 0x08040000"
    );
}

#[test]
fn an_image_must_fit_its_slot_with_every_signature() {
    let sandbox = designed();
    let size = sandbox.read("out/rbc.bin").len();
    let export = ["export", "station.json", "--key", "key.pem", "-o", "tight"];
    let too_big = |bytes, room| {
        format!(
            "Nothing was written: the image for rbc needs {bytes} bytes, and its slot has {room}."
        )
    };
    edit(&sandbox, "station.json", |project| project["units"][1]["slot_bytes"] = json!(size - 1));
    assert_eq!(sandbox.refusal(&export), too_big(size, size - 1));
    assert!(!sandbox.path("tight").exists());
    let said = sandbox.refusal(&["check", "station.json"]);
    assert!(
        said.ends_with(&format!("needs {size} bytes, and its slot has {}.", size - 1)),
        "{said}"
    );

    edit(&sandbox, "station.json", |project| project["units"][1]["slot_bytes"] = json!(size));
    sandbox.ok(&export);
    let before = sandbox.folder("tight");
    assert_eq!(
        sandbox.refusal(&["sign", "tight", "--key", "checker.pem"]),
        too_big(size + 104, size)
    );
    assert!(sandbox.folder("tight") == before);
}

#[test]
fn inspect_decodes_what_the_compiler_derived() {
    let sandbox = designed();
    let image = sandbox.ok(&["inspect", "out/interlocking.bin", "--key", "key.pub.pem"]);
    assert_eq!(
        (&image["kind"], &image["signers"][0]["right"]),
        (&json!("interlocking"), &json!(true))
    );
    assert_eq!(image["bytes"], sandbox.read("out/interlocking.bin").len());
    let table = sandbox.ok(&["table", "station.json"]);
    let decoded =
        items(&image["contents"]["Routes"]).iter().zip(items(&image["contents"]["Control table"]));
    assert_eq!(decoded.len(), 39);
    for ((route, entry), expected) in decoded.zip(items(&table["routes"])) {
        let sections = Vec::from_iter(
            items(&expected["sections"]).iter().map(|section| section.as_str().unwrap()),
        );
        assert_eq!(
            [&route["Route"], &route["Positions"]],
            [&expected["id"], &expected["positions"]]
        );
        assert_eq!(
            [&entry["Route"], &entry["Sections"]],
            [&expected["id"], &json!(sections.join(", "))]
        );
    }
    for (name, _) in sandbox.folder("out") {
        let contents = sandbox.ok(&["inspect", &format!("out/{name}")])["contents"].take();
        assert!(
            contents.as_object().unwrap().values().any(|rows| !items(rows).is_empty()),
            "{name}"
        );
    }
}

#[test]
fn the_report_has_the_safety_sheet() {
    let sandbox = designed();
    sandbox.ok(&["table", "station.json", "-o", "report.html"]);
    assert!(sandbox.text("report.html").contains("<h2>Safety</h2>"));
    sandbox.ok(&["table", "station.json", "--sheet", "safety", "-o", "safety.csv"]);
    let sheet = sandbox.text("safety.csv");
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
    let sandbox = designed();
    let [rbc, atc] = ["out/rbc.bin", "out/atc.bin"].map(|name| sandbox.read(name));
    sandbox.write("out/rbc.bin", atc);
    sandbox.write("out/atc.bin", rbc);
    assert_eq!(sandbox.reason(&["verify", "out", "--key", "key.pub.pem"]), "misplaced");
}

#[test]
fn nor_can_an_image_take_a_name_that_begins_with_its_own() {
    let sandbox = designed();
    edit(&sandbox, "station.json", |project| {
        // The last two have one usual name, and the second of them is numbered.
        let more = ["rbc 2", "spare", "SPARE"].map(|id| json!({"id": id, "kind": "rbc"}));
        project["units"].as_array_mut().unwrap().extend(more);
    });
    sandbox.ok(&["export", "station.json", "--key", "key.pem", "-o", "out"]);
    let verify = ["verify", "out", "--key", "key.pub.pem"];
    sandbox.ok(&verify);
    for stems in [["balise-b1", "balise-b10"], ["rbc", "rbc-2"]] {
        let [from, to] = stems.map(|stem| format!("out/{stem}.bin"));
        let right = sandbox.read(&to);
        sandbox.write(&to, sandbox.read(&from));
        assert_eq!(sandbox.reason(&verify), "misplaced", "{to}");
        sandbox.write(&to, right);
    }
}

#[test]
fn exporting_over_a_signature_says_so() {
    let sandbox = designed();
    let answer = sandbox.ok(&["export", "station.json", "--key", "checker.pem", "-o", "out"]);
    let last = items(&answer["diagnostics"]).last().unwrap()["message"].as_str().unwrap();
    assert!(last.ends_with("That signature is gone."), "{last}");
}

#[test]
fn inspect_shows_a_damaged_image_and_one_read_back_from_its_slot() {
    let sandbox = designed();
    let (mut flipped, mut padded) = (sandbox.read("out/rbc.bin"), sandbox.read("out/rbc.bin"));
    flipped[9000] ^= 1;
    padded.resize(65536, 0xFF);
    for (bytes, fault) in
        [(flipped, "its content does not match its digest"), (padded, "bytes follow its end")]
    {
        sandbox.write("x.bin", bytes);
        let shown = sandbox.run(&["inspect", "x.bin"]);
        assert_eq!((shown.status, items(&shown.json["contents"]["Routes"]).len()), (1, 39));
        assert_eq!(shown.json["diagnostics"][0]["message"], format!("x.bin: {fault}"));
    }
}

#[test]
fn an_image_for_address_0_is_warned_of_and_refused_for_flashing() {
    let sandbox = designed();
    let exported = sandbox.ok(&["export", "station.json", "--key", "key.pem", "-o", "out"]);
    let warnings = items(&exported["diagnostics"])
        .iter()
        .filter(|found| found["code"] == "flash-address-missing");
    let units = Vec::from_iter(warnings.map(|warning| warning["element"].as_str().unwrap()));
    assert_eq!((units[0], units.len()), ("ctc", 16), "the CTC and 15 balise groups");

    let verify = |file| ["verify", file, "--key", "key.pub.pem", "--for-flashing"];
    sandbox.ok(&verify("out/interlocking.hex"));
    for file in ["out/ctc.hex", "out/ctc.bin", "out"] {
        assert_eq!(sandbox.reason(&verify(file)), "flash-address-missing");
    }
    // An image that states no address may be moved to one.
    sandbox.write(
        "moved.hex",
        sandbox.text("out/ctc.hex").replace(":020000040000FA", ":020000040804EE"),
    );
    sandbox.ok(&verify("moved.hex"));
}
