//! What `prove` gives no verdict on.

use std::fs;

use super::{codes, passing_loop, with_release, without_room_for_logic};
use crate::support::{Answer, Sandbox, ours};

#[track_caller]
fn assert_refused(sandbox: &Sandbox, arguments: &str, cause: &str) {
    let call = Vec::from_iter(["prove"].into_iter().chain(arguments.split(' ')));
    let Answer { status, json } = sandbox.run(&call);
    assert_eq!((status, json.get("result")), (1, None), "{json}");
    assert!(json["diagnostics"][0]["message"].as_str().unwrap().contains(cause), "{json}");
}

#[test]
fn wrong_paths_are_named() {
    let sandbox = with_release();
    assert_refused(&sandbox, "missing.json", "missing.json: ");
    assert_refused(&sandbox, "loop.json --images missing", "missing: ");
    assert_refused(&sandbox, "loop.json -o proof.pdf", "must end in .html or .json");
    assert_refused(&sandbox, "loop.json -o a.html --aiger a.html", "both -o and --aiger");
    assert_refused(&sandbox, "loop.json --aiger loop.json", "overwrite its own source");
    assert_refused(&sandbox, "loop.json --images images/release.manifest", "no image for an");
}

#[test]
fn an_image_must_be_intact_and_listed_in_its_manifest() {
    let (sandbox, call) = (with_release(), "loop.json --images images");
    let mut image = sandbox.read("images/interlocking.bin");
    let middle = image.len() / 2;
    image[middle] ^= 1;
    sandbox.write("images/interlocking.bin", image);
    assert_refused(&sandbox, call, "interlocking.bin: ");

    sandbox.ok(&[
        "export",
        "loop.json",
        "--unsigned",
        "--no-proof",
        "--counter",
        "9",
        "-o",
        "next",
    ]);
    sandbox.write("images/interlocking.bin", sandbox.read("next/interlocking.bin"));
    fs::remove_file(sandbox.path("images/interlocking.hex")).unwrap();
    assert_refused(&sandbox, call, "release");

    fs::remove_file(sandbox.path("images/interlocking.bin")).unwrap();
    assert_refused(&sandbox, call, "the interlocking's image is missing");
    fs::remove_file(sandbox.path("next/release.manifest")).unwrap();
    assert_refused(&sandbox, "loop.json --images next", "manifest is missing");
}

#[test]
fn an_image_without_logic_is_not_proved() {
    let sandbox = Sandbox::new();
    sandbox.write("tight.json", without_room_for_logic());
    sandbox.ok(&["export", "tight.json", "--unsigned", "-o", "images"]);
    assert_refused(&sandbox, "tight.json --images images", "the image has no logic");

    fs::copy(ours("backend/tests/frozen/interlocking-1.bin"), sandbox.path("old.bin")).unwrap();
    assert_refused(&sandbox, "tight.json --images old.bin", "the image has no logic");
}

#[test]
fn a_project_with_errors_is_never_proved() {
    let (sandbox, mut project) = (with_release(), passing_loop());
    project["units"] = serde_json::json!([{"id": "loco", "kind": "onboard", "serves": "nobody"}]);
    sandbox.write("faulty.json", project.to_string());
    let errors = sandbox.run(&["check", "faulty.json"]).json;
    for images in [&[][..], &["--images", "images"]] {
        let Answer { status, json } =
            sandbox.run(&[&["prove", "faulty.json", "-o", "proof.html"], images].concat());
        assert_eq!((status, json.get("result"), codes(&json)[0]), (1, None, codes(&errors)[0]));
        assert!(!sandbox.path("proof.html").exists());
    }
}
