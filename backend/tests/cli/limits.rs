//! Input beyond each limit is refused by name, in less memory than taking it would need.
#![cfg(target_os = "linux")]

use std::fs::File;
use std::os::unix::fs::FileExt;

use serde_json::{Value, json};

use crate::support::{Sandbox, gzip, items};

/// The first error of `pointwork check input`, with its heap capped.
#[track_caller]
fn refusal(sandbox: &Sandbox, megabytes: u32) -> String {
    let script = format!("ulimit -d {}; exec \"$0\" check input --json", megabytes << 10);
    let output = sandbox
        .outside("sh")
        .args(["-c", &script, env!("CARGO_BIN_EXE_pointwork")])
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(1), "{}", String::from_utf8_lossy(&output.stderr));
    let answer: Value = serde_json::from_slice(&output.stdout).unwrap();
    items(&answer["diagnostics"])[0]["message"].as_str().unwrap().into()
}

#[test]
fn a_file_is_refused_by_its_size_unread() {
    let sandbox = Sandbox::new();
    File::create(sandbox.path("input")).unwrap().set_len((512 << 20) + 1).unwrap();
    assert_eq!(refusal(&sandbox, 50), "input: it is beyond the limit of 512 MB for a file's size");
}

#[test]
fn intel_hex_has_room_for_the_largest_image() {
    let sandbox = Sandbox::new();
    let (file, verify) =
        (File::create(sandbox.path("x.hex")).unwrap(), ["verify", "x.hex", "--key", "key.pub.pem"]);
    // Its first line is damaged, which shows that it was read as Intel HEX.
    file.write_all_at(b":\n", 0).unwrap();
    file.write_all_at(b"\n", 512 << 20).unwrap();
    assert_eq!(sandbox.reason(&verify), "bad-hex");
    file.set_len((1536 << 20) + 1).unwrap();
    assert_eq!(
        sandbox.refusal(&verify),
        "x.hex: it is beyond the limit of 1536 MB for an image's file"
    );
}

#[test]
fn what_a_file_holds_is_measured_before_it_is_parsed() {
    let sandbox = Sandbox::new();
    let attributes = String::from_iter((0..1001).map(|number| format!(" a{number}=''")));
    let cases: [(Vec<u8>, &str); 7] = [
        (gzip(&[b' '; 1 << 20]).repeat(513), "512 MB for a file's unpacked size"),
        (format!(r#"{{"name": "\"]]", "x": {}"#, "[".repeat(100)).into(), "100 levels of nesting"),
        (format!("<osm>{}", "<a>".repeat(100)).into(), "100 levels of nesting"),
        (format!("<railml><!-->-->{}", "<a>".repeat(100)).into(), "100 levels of nesting"),
        (format!("<osm><node{attributes}/></osm>").into(), "1000 attributes in a tag"),
        (format!("<railml>{}", "<a/>".repeat(20_000_000)).into(), "20000000 items in a file"),
        (
            format!(r#"{{"track_sections": [], "x": [{}"#, "0,".repeat(20_000_000)).into(),
            "20000000 items in a file",
        ),
    ];
    for (content, limit) in cases {
        sandbox.write("input", content);
        let message = refusal(&sandbox, 150);
        assert!(message.ends_with(&format!("beyond the limit of {limit}")), "{message}");
    }
}

#[test]
fn a_project_may_have_a_million_elements() {
    let sandbox = Sandbox::new();
    let nodes = vec![r#"{"id": "E", "kind": "open_end"}"#; 1_000_001].join(",");
    sandbox.write(
        "input",
        format!(r#"{{"format": "pointwork-project", "version": 1, "nodes": [{nodes}]}}"#),
    );
    assert!(refusal(&sandbox, 500).ends_with("beyond the limit of 1000000 elements in a project"));
}

/// A line on which each signal stands before twelve loops, and so starts as many routes as one may.
fn line_of_loops(signals: usize) -> Value {
    let (mut nodes, mut tracks) = (vec![json!({"id": "W", "kind": "open_end"})], Vec::new());
    let mut lay = |id: String, start: Value, end: Value| {
        tracks.push(json!({"id": id, "start": start, "end": end, "length_mm": 100_000}));
    };
    let port = |node: &str, port: &str| json!({"node": node, "port": port});
    let mut rear = port("W", "a");
    for number in 0..12 * signals {
        let [west, east] = ["A", "B"].map(|prefix| format!("{prefix}{number}"));
        nodes.extend([&west, &east].map(|id| json!({"id": id, "kind": {"points": {}}})));
        lay(format!("T{number}"), rear, port(&west, "toe"));
        lay(format!("L{number}"), port(&west, "left"), port(&east, "right"));
        lay(format!("R{number}"), port(&west, "right"), port(&east, "left"));
        rear = port(&east, "toe");
    }
    nodes.push(json!({"id": "E", "kind": "open_end"}));
    lay("T".into(), rear, port("E", "a"));
    let signal = |number| {
        json!({"id": format!("S{number}"), "track": format!("T{}", 12 * number), "offset_mm": 50_000,
               "kind": {"signal": {"type": "main", "direction": "forward"}}})
    };
    json!({"format": "pointwork-project", "version": 1, "nodes": nodes, "tracks": tracks,
           "objects": Value::from_iter((0..signals).map(signal))})
}

#[test]
fn routes_are_limited_in_all_and_not_only_for_each_signal() {
    let sandbox = Sandbox::new();
    sandbox.write("input", line_of_loops(1000).to_string());
    let message = refusal(&sandbox, 500);
    assert!(
        message.starts_with("No route is listed, as the layout is beyond the limit of "),
        "{message}"
    );
}
