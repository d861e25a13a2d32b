//! What `export` says of the logic that it writes.

use super::{codes, printed, without_room_for_logic};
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
    assert!(printed(&sandbox, &[&call[..], &["proved"]].concat()).contains("\nProof: proved"));
}

#[test]
fn an_image_without_logic_is_exported_unproved() {
    let sandbox = Sandbox::new();
    sandbox.write("tight.json", without_room_for_logic());
    let export = sandbox.ok(&["export", "tight.json", "--unsigned", "-o", "images"]);
    assert_eq!(export["proof"]["result"], "no-logic");
    assert!(codes(&export).contains(&"logic-left-out"));
}
