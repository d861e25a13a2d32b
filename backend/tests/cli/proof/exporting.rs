//! What `export` says of the logic that it writes.

use serde_json::json;

use super::{codes, without_room_for_logic};
use crate::support::{Sandbox, ours};

#[test]
fn a_written_and_a_carried_image_are_proved_and_the_proof_changes_no_byte() {
    let (sandbox, file) = (Sandbox::new(), ours("examples/passing-loop.json"));
    let call = ["export", &file, "--key", "key.pem", "-o"];
    let export = |rest: &[&str]| sandbox.ok(&[&call, rest].concat());
    assert_eq!(export(&["proved"])["proof"]["result"], "proved");
    assert_eq!(export(&["skipped", "--no-proof"])["proof"]["result"], "skipped");
    assert_eq!(sandbox.folder("proved"), sandbox.folder("skipped"));

    let next = export(&["next", "--since", "skipped", "--counter", "2"]);
    assert_eq!(
        (&next["images"][0]["carried"], &next["proof"]["result"]),
        (&true.into(), &"proved".into())
    );
    assert!(sandbox.printed(&[&call[..], &["proved"]].concat()).contains("\nProof: proved"));
}

#[test]
fn an_image_without_logic_is_exported_unproved() {
    let sandbox = Sandbox::new();
    sandbox.write("tight.json", without_room_for_logic());
    let export = sandbox.ok(&["export", "tight.json", "--unsigned", "-o", "images"]);
    assert_eq!(export["proof"]["result"], "no-logic");
    assert!(codes(&export).contains(&"logic-left-out"));
}

#[test]
fn a_large_logic_is_left_to_prove() {
    const BLOCKS: usize = 700;
    let posts = (1..BLOCKS).flat_map(|block| {
        let signal = json!({"signal": {"type": "main", "direction": "forward"}});
        [("S", signal), ("D", json!("detector"))].map(|(letter, kind)| {
            json!({"id": format!("{letter}{block}"), "track": "T", "offset_mm": block * 1_500_000, "kind": kind})
        })
    });
    let line = json!({
        "format": "pointwork-project", "version": 1, "name": "Line",
        "nodes": [{"id": "West", "kind": "open_end"}, {"id": "East", "kind": "open_end"}],
        "tracks": [{"id": "T", "start": {"node": "West", "port": "a"},
                    "end": {"node": "East", "port": "a"}, "length_mm": BLOCKS * 1_500_000}],
        "objects": Vec::from_iter(posts),
    });
    let sandbox = Sandbox::new();
    sandbox.write("line.json", line.to_string());
    let export = sandbox.ok(&["export", "line.json", "--unsigned", "-o", "images"]);
    assert_eq!(export["proof"]["result"], "too-large");
}
