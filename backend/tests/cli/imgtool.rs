//! MCUboot's own tool as an outside check.

use std::env;

use crate::support::{Desk, ours};

fn imgtool(desk: &Desk, arguments: &[&str]) -> bool {
    let program = env::var("IMGTOOL").unwrap_or_else(|_| "imgtool".into());
    desk.outside(program).args(arguments).output().unwrap().status.success()
}

/// Signs with our key and then with one of imgtool's, and checks each file under each.
pub fn accepts_export_of(file: &str, files: usize) {
    let desk = Desk::new();
    assert!(imgtool(&desk, &["keygen", "-t", "ed25519", "-k", "theirs.pem"]));
    desk.ok(&["key", "generate", "-o", "stranger.pem"]);
    desk.ok(&[
        "export",
        file,
        "--key",
        "key.pem",
        "-o",
        "out",
        "--train",
        &ours("examples/trains/freight.json"),
    ]);
    desk.ok(&["sign", "out", "--key", "theirs.pem"]);
    let images = Vec::from_iter(desk.folder("out").into_keys().map(|name| format!("out/{name}")));
    assert_eq!(images.len(), files);
    for image in images {
        let accepts = |key| imgtool(&desk, &["verify", "-k", key, &image]);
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
    let (desk, text) =
        (Desk::new(), std::fs::read_to_string(ours("examples/figure-2.json")).unwrap());
    let unit = r#"{"units": [{"id": "rbc", "kind": "rbc", "flash_address": "0x0804FF08", "slot_bytes": 9000}],"#;
    desk.write("station.json", text.replacen('{', unit, 1));
    accepts_export_of(desk.path("station.json").to_str().unwrap(), 9);
}
