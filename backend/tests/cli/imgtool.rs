//! MCUboot's own tool as an outside check.

use std::env;

use crate::support::{Sandbox, ours};

fn imgtool(sandbox: &Sandbox, arguments: &[&str]) -> bool {
    let program = env::var("IMGTOOL").unwrap_or_else(|_| "imgtool".into());
    sandbox.outside(program).args(arguments).output().unwrap().status.success()
}

/// Signs with our key and then with one of imgtool's, and checks each file under each.
pub fn accepts_export_of(file: &str, files: usize) {
    let sandbox = Sandbox::new();
    assert!(imgtool(&sandbox, &["keygen", "-t", "ed25519", "-k", "theirs.pem"]));
    sandbox.ok(&["key", "generate", "-o", "stranger.pem"]);
    sandbox.ok(&[
        "export",
        file,
        "--key",
        "key.pem",
        "-o",
        "out",
        "--train",
        &ours("examples/trains/freight.json"),
    ]);
    sandbox.ok(&["sign", "out", "--key", "theirs.pem"]);
    let images =
        Vec::from_iter(sandbox.folder("out").into_keys().map(|name| format!("out/{name}")));
    assert_eq!(images.len(), files);
    for image in images {
        let accepts = |key| imgtool(&sandbox, &["verify", "-k", key, &image]);
        assert_eq!(
            ["key.pub.pem", "theirs.pem", "stranger.pem"].map(accepts),
            [true, true, false],
            "{image:?}"
        );
    }
}

#[test]
#[ignore = "needs imgtool"]
fn accepts_an_example() {
    let (sandbox, text) =
        (Sandbox::new(), std::fs::read_to_string(ours("examples/figure-2.json")).unwrap());
    let unit = r#"{"units": [{"id": "rbc", "kind": "rbc", "flash_address": "0x0804FF08", "slot_bytes": 9000}],"#;
    sandbox.write("station.json", text.replacen('{', unit, 1));
    accepts_export_of(sandbox.path("station.json").to_str().unwrap(), 9);
}
