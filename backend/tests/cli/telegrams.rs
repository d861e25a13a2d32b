use std::process::Command;

use serde_json::json;

use crate::support::{Sandbox, items, ours, read_json};

#[test]
fn a_telegram_is_encoded_shaped_and_decoded_however_its_hex_is_written() {
    let sandbox = Sandbox::new();
    let fields = "Q_UPDOWN=1 M_VERSION=32 Q_MEDIA=0 N_PIG=0 N_TOTAL=0 M_DUP=0 M_MCOUNT=255 NID_C=1 NID_BG=2 Q_LINK=0 NID_PACKET=137 Q_DIR=2 Q_SRSTOP=0 NID_PACKET=255";
    let user = sandbox.ok(&["telegram", "encode", "--short", fields])["user_hex"].take();
    let shaped = sandbox.ok(&["telegram", "shape", user.as_str().unwrap()])["shaped_hex"].take();
    let shaped = shaped.as_str().unwrap();
    let spaced = Vec::from_iter(
        shaped
            .as_bytes()
            .chunks(2)
            .map(|digits| format!("0x{}", str::from_utf8(digits).unwrap().to_lowercase())),
    );
    for hex in [shaped, &spaced.join(", "), &format!("{shaped}\r\n")] {
        assert_eq!(sandbox.ok(&["telegram", "unshape", hex])["user_hex"], user);
        let decoded = sandbox.ok(&["telegram", "decode", hex]);
        assert_eq!(
            items(&decoded["fields"])[10..],
            [
                json!(["NID_PACKET", 137]),
                json!(["Q_DIR", 2]),
                json!(["L_PACKET", 24]),
                json!(["Q_SRSTOP", 0]),
                json!(["NID_PACKET", 255])
            ]
        );
    }
}

#[test]
fn bad_hex_is_refused_with_its_cause() {
    let sandbox = Sandbox::new();
    for (arguments, message) in [
        (&["shape", "12g4"][..], "Letter 3, 'g', is not a hex digit."),
        (&["shape", "1234"], "User data has 208 or 54 hex digits, and this has 4."),
        (&["unshape", &"0".repeat(86)], "The telegram is refused: its check bits are wrong."),
        (&["decode", "--packet", "0C4092A0"], "At bit 25, the data ends before V_EMA."),
        (
            &["decode", "--link", "type-2", "02 0007 07 20 010201 0000"],
            "The frame at byte 0 is refused: its CRC is wrong.",
        ),
        (
            &["encode", "--packet", "NID_PACKET=300"],
            "It cannot be encoded: NID_PACKET has 8 bits, which cannot hold 300.",
        ),
    ] {
        assert_eq!(sandbox.refusal(&[&["telegram"], arguments].concat()), message);
    }
}

/// The telegram in a link's document in `out`.
fn example_of(sandbox: &Sandbox, link: &str) -> String {
    let page = sandbox.text(&format!("out/{link}.html"));
    page.split("<h2>Example</h2>\n<p>").nth(1).unwrap().split('<').next().unwrap().into()
}

#[test]
fn each_documents_example_decodes() {
    let (sandbox, file) = (Sandbox::new(), ours("examples/passing-loop.json"));
    sandbox.ok(&["interfaces", &file, "-o", "out"]);
    for (link, meaning) in [
        ("route-state", "1070 m R"),
        ("type-1", "TC_D1_WEST: Track circuit"),
        ("type-2", "LOC: Local mode"),
    ] {
        let example = &example_of(&sandbox, link);
        let decoded =
            sandbox.ok(&["telegram", "decode", "--link", link, "--project", &file, example]);
        assert!(items(&decoded["meanings"]).contains(&meaning.into()), "{decoded}");
    }
}

#[test]
fn pinning_changes_no_number_and_ends_the_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("project.json", read_json(ours("examples/junction.json")).to_string());
    let is_warned = |arguments: &[&str]| {
        items(&sandbox.ok(arguments)["diagnostics"])
            .iter()
            .any(|diagnostic| diagnostic["code"] == "numbers-not-pinned")
    };
    assert!(is_warned(&["interfaces", "project.json", "-o", "before"]));
    assert!(!is_warned(&["interfaces", "project.json", "-o", "after", "--pin", "project.json"]));
    let [before, after] = ["before", "after"].map(|folder| {
        String::from_utf8(sandbox.read(&format!("{folder}/pointwork_interfaces.h"))).unwrap()
    });
    assert_eq!(before.split_once("#ifndef").unwrap().1, after.split_once("#ifndef").unwrap().1);
}

#[test]
fn pinning_never_overwrites_a_layout_of_another_format() {
    let sandbox = Sandbox::new();
    for name in ["loop.railml", "loop.railjson"] {
        sandbox.ok(&["convert", &ours("examples/passing-loop.json"), "-o", name]);
        let before = sandbox.read(name);
        assert_eq!(
            sandbox.refusal(&["interfaces", name, "-o", "out", "--pin", name]),
            format!("{name}: the output would overwrite its own source")
        );
        assert!(sandbox.read(name) == before);
    }
}

#[test]
fn a_project_with_errors_casts_doubt_on_what_is_decoded_with_it() {
    let (sandbox, file) = (Sandbox::new(), ours("examples/passing-loop.json"));
    sandbox.ok(&["interfaces", &file, "-o", "out"]);
    let example = example_of(&sandbox, "type-1");
    sandbox.write("p.json", std::fs::read_to_string(file).unwrap().replace("1300000", "9900000"));
    let refusal = sandbox.refusal(&[
        "telegram",
        "decode",
        "--link",
        "type-1",
        "--project",
        "p.json",
        &example,
    ]);
    assert!(refusal.starts_with("p.json: "), "{refusal}");
}

#[test]
fn the_c_header_compiles_whatever_the_names() {
    let names = [
        "*/ #error /*",
        "a\\\nb",
        "??/",
        "A-1",
        "a_1",
        "A 1",
        "",
        "Ørsta",
        "信号",
        "1",
        "__LINE__",
        "\"",
        "BIT",
        "a_1__7",
    ];
    let (sandbox, mut project) = (Sandbox::new(), read_json(ours("examples/junction.json")));
    project["name"] = "*/ \\".into();
    for key in ["nodes", "objects"] {
        for (element, name) in
            project[key].as_array_mut().unwrap().iter_mut().zip(names.iter().cycle())
        {
            // A name that elements share gives way to their ids, so each is made unique by what C cannot spell.
            element["name"] = format!(
                "{name}{}",
                element["id"]
                    .as_str()
                    .unwrap()
                    .chars()
                    .map(|letter| char::from_u32(0x4E00 + u32::from(letter)).unwrap())
                    .collect::<String>()
            )
            .into();
        }
    }
    sandbox.write("names.json", project.to_string());
    sandbox.ok(&["interfaces", "names.json", "-o", "."]);
    let header = String::from_utf8(sandbox.read("pointwork_interfaces.h")).unwrap();
    let macros = Vec::from_iter(
        header.lines().filter_map(|line| line.strip_prefix("#define PW_")?.split(' ').next()),
    );
    assert_eq!(macros.len(), std::collections::BTreeSet::from_iter(&macros).len());

    let uses = String::from_iter(macros.iter().map(|name| format!("PW_{name},\n")));
    sandbox.write(
        "main.c",
        format!(
            "#include \"pointwork_interfaces.h\"\nconst unsigned long long all[] = {{\n{uses}}};\n"
        ),
    );
    let mut compiler = Command::new(std::env::var_os("CC").unwrap_or("cc".into()));
    let output = compiler
        .args(["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-fsyntax-only"])
        .arg(sandbox.path("main.c"))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn each_balise_group_is_exported_and_signed() {
    let (sandbox, file) = (Sandbox::new(), ours("examples/junction.json"));
    sandbox.ok(&["export", &file, "--key", "key.pem", "-o", "out"]);
    let verified = sandbox.ok(&["verify", "out", "--key", "key.pub.pem"]);
    let project = read_json(&file);
    for group in items(&project["objects"])
        .iter()
        .filter(|object| object["kind"]["balise_group"].is_object())
    {
        let unit = format!("balise/{}", group["id"].as_str().unwrap());
        assert_eq!(
            items(&verified["images"]).iter().filter(|image| image["unit"] == unit).count(),
            2
        );
    }
}
