use std::fs;

use crate::support::{Sandbox, gzip, ours};

#[test]
fn a_refusal_names_the_file_the_place_and_the_cause() {
    let sandbox = Sandbox::new();
    let project = fs::read_to_string(ours("examples/figure-2.json")).unwrap();
    let cases: [(Vec<u8>, &str); 15] = [
        (b"".into(), "line 1, column 1: the file is empty"),
        (
            b"\n id;name".into(),
            "line 2, column 2: expected a Pointwork project, railML, PlanPro, RailJSON or OpenStreetMap data",
        ),
        (b"%PDF-1.7".into(), "line 1, column 1: the file is a PDF document"),
        (
            b"<railml>\n<a></b>".into(),
            "line 2, column 4: the XML is malformed: expected 'a' tag, not 'b'",
        ),
        (b"<railml>\r\r<a></b>".into(), "line 3, column 4: the XML is malformed"),
        (b"<railml>\n<a>".into(), "line 2, column 4: the file ends in the middle of its XML"),
        (
            b"\n<svg/>".into(),
            "line 2, column 1: this XML is not railML, PlanPro or OpenStreetMap data: its root element is <svg>",
        ),
        (
            b"<railml><timetable/></railml>".into(),
            "line 1, column 1: this railML has no <infrastructure>",
        ),
        (b"<railml>\n<a b='\xF8'/>".into(), "line 2, column 7: the bytes here are not UTF-8 text"),
        (
            "<a>".repeat(50_000).into(),
            "line 1, column 301: it is beyond the limit of 100 levels of nesting",
        ),
        (
            gzip(project.as_bytes())[..99].into(),
            "line 1, column 1: the gzip data is damaged or cut short",
        ),
        (
            br#"{"type": "FeatureCollection"}"#.into(),
            "line 1, column 1: this JSON is not a project",
        ),
        (
            project.replace("\"version\": 1", "\"version\": 2").into(),
            "line 3, column 3: the project has format version 2",
        ),
        (project.replace("length_mm", "length").into(), "tracks[0].length: unknown field `length`"),
        (
            project.replace("500000}", "500000.5}").into(),
            "tracks[0].length_mm: 500000.5 is not a whole number",
        ),
    ];
    for (content, expected) in cases {
        sandbox.write("input", content);
        let message = sandbox.refusal(&["import", "input", "-o", "out.json"]);
        assert!(message.starts_with("input: line ") && message.contains(expected), "{message}");
        assert!(!sandbox.path("out.json").exists());
    }
    assert!(sandbox.refusal(&["check", "absent.xml"]).starts_with("absent.xml: "));
}

#[test]
fn a_file_as_people_save_it_gives_the_same_project() {
    let sandbox = Sandbox::new();
    let clean = fs::read_to_string(ours("backend/tests/cases/figure-2.railml"))
        .unwrap()
        .replace("\"a\"", "\"Å\"");
    let imported = |content: &[u8]| {
        sandbox.write("layout.dat", content);
        sandbox.ok(&["import", "layout.dat", "-o", "out.json"]);
        String::from_utf8(sandbox.read("out.json")).unwrap()
    };
    let expected = imported(clean.as_bytes());
    assert!(expected.contains("\"Å\""));
    let prefixed = clean
        .replace('<', "<r:")
        .replace("<r:/", "</r:")
        .replace("<r:?", "<?")
        .replace("xmlns=", "xmlns:r=");
    let variants: [Vec<u8>; 7] = [
        format!("\u{FEFF}{}", clean.replace('\n', "\r\n")).into(),
        format!("  {clean}").into(),
        format!("\u{FEFF}{clean}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        clean.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        clean.replace("UTF-8", "ISO-8859-1").chars().map(|letter| letter as u8).collect(),
        gzip(clean.as_bytes()),
        prefixed.into(),
    ];
    for (number, variant) in variants.iter().enumerate() {
        assert!(imported(variant) == expected, "variant {number}");
    }
}

#[test]
fn wrong_usage_exits_with_2() {
    let sandbox = Sandbox::new();
    for arguments in
        [&["check"][..], &["frobnicate"], &["verify", "x", "--key", "k", "--threshold", "0"]]
    {
        assert_eq!(sandbox.command().args(arguments).output().unwrap().status.code(), Some(2));
    }
}
