//! MCUboot's own tool as an outside check.

use std::process::Command;
use std::{env, fs};

use crate::support::{Desk, ours};

fn imgtool(desk: &Desk, arguments: &[&str]) -> bool {
    let program = env::var("IMGTOOL").unwrap_or_else(|_| "imgtool".into());
    Command::new(program)
        .current_dir(desk.path(""))
        .args(arguments)
        .output()
        .unwrap()
        .status
        .success()
}

/// Signs with our key and with one of imgtool's, and checks each file under each.
pub fn accepts_export_of(file: &str, files: usize) {
    let desk = Desk::new();
    assert!(imgtool(&desk, &["keygen", "-t", "ed25519", "-k", "theirs.pem"]));
    desk.ok(&["key", "generate", "-o", "stranger.pem"]);
    desk.ok(&[
        "export",
        file,
        "--key",
        "key.pem",
        "theirs.pem",
        "-o",
        "out",
        "--train",
        &ours("examples/trains/freight.json"),
    ]);
    let images =
        Vec::from_iter(fs::read_dir(desk.path("out")).unwrap().map(|entry| entry.unwrap().path()));
    assert_eq!(images.len(), files);
    for image in images {
        let accepts = |key| imgtool(&desk, &["verify", "-k", key, image.to_str().unwrap()]);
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
    accepts_export_of(&ours("examples/figure-2.json"), 6);
}
