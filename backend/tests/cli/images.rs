use std::fs;

use pointwork_builder::flashed;

use crate::support::{Sandbox, items, ours};

fn exported(example: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.ok(&[
        "export",
        &ours(&format!("examples/{example}.json")),
        "--key",
        "key.pem",
        "-o",
        "out",
    ]);
    sandbox
}

#[test]
fn each_unit_gets_a_bin_and_a_hex_that_verify() {
    let sandbox = exported("junction");
    let verified = sandbox.ok(&["verify", "out", "--key", "key.pub.pem"]);
    let units =
        Vec::from_iter(items(&verified["images"]).iter().step_by(2).map(|image| &image["unit"]));
    assert_eq!(
        units[15..],
        ["balise/B9", "ctc", "interlocking", "onboard/freight", "onboard/passenger", "rbc"]
    );
    assert_eq!(
        flashed(sandbox.read("out/interlocking.hex")).unwrap(),
        (Some(0x0804_0000), sandbox.read("out/interlocking.bin"))
    );
}

#[test]
fn the_drawing_has_no_part_in_an_image() {
    let sandbox = exported("passing-loop");
    let text = fs::read_to_string(ours("examples/passing-loop.json")).unwrap();
    assert!(text.contains("[320,80]"));
    sandbox.write("moved.json", text.replace("[320,80]", "[300,100]"));
    sandbox.ok(&["export", "moved.json", "--key", "key.pem", "--key", "key.pem", "-o", "again"]);
    for name in ["interlocking.bin", "onboard-freight.hex"] {
        assert!(sandbox.read(&format!("out/{name}")) == sandbox.read(&format!("again/{name}")));
    }
}

#[test]
fn the_threshold_counts_distinct_trusted_keys() {
    let sandbox = exported("figure-2");
    sandbox.ok(&["key", "generate", "-o", "other.pem"]);
    let refusal = |keys: &[&str]| {
        sandbox.refusal(&[&["verify", "out/interlocking.bin", "--key"], keys].concat())
    };
    assert!(refusal(&["other.pub.pem"]).ends_with("signed by 0 of the trusted keys, and needs 1"));
    assert!(
        refusal(&["key.pub.pem", "key.pub.pem", "--threshold", "2"])
            .ends_with("by 1 of the trusted keys, and needs 2")
    );

    // The one signature, repeated: 4 + 32 bytes of key hash and 4 + 64 of signature.
    let mut image = sandbox.read("out/interlocking.bin");
    let length_at = image.len() - 104 - 36 - 2;
    image[length_at] += 104;
    image.extend_from_within(image.len() - 104..);
    sandbox.write("out/interlocking.bin", image);
    assert!(refusal(&["key.pub.pem", "--threshold", "2"]).ends_with("one key has signed it twice"));

    sandbox.ok(&[
        "export",
        &ours("examples/figure-2.json"),
        "--key",
        "key.pem",
        "other.pem",
        "-o",
        "out",
    ]);
    sandbox.ok(&["verify", "out", "--key", "key.pub.pem", "other.pub.pem", "--threshold", "2"]);
}

#[test]
fn images_of_an_earlier_export_are_noticed() {
    let sandbox = exported("junction");
    let answer =
        sandbox.ok(&["export", &ours("examples/figure-2.json"), "--key", "key.pem", "-o", "out"]);
    assert!(
        items(&answer["diagnostics"]).iter().any(|diagnostic| diagnostic["code"] == "stale-image")
    );
    assert!(
        sandbox
            .refusal(&["verify", "out", "--key", "key.pub.pem"])
            .ends_with("are for different layouts.")
    );
}

#[test]
fn errors_block_export_even_after_conversion() {
    let sandbox = Sandbox::new();
    let ring = fs::read_to_string(ours("backend/tests/cases/ring.railml")).unwrap();
    sandbox.write(
        "broken.railml",
        ring.replace(r#"netElementRef="south""#, r#"netElementRef="gone""#),
    );
    sandbox.run(&["import", "broken.railml", "-o", "broken.json"]);
    for file in ["broken.railml", "broken.json"] {
        let refusal = sandbox.refusal(&["export", file, "--key", "key.pem", "-o", "out"]);
        assert!(refusal.ends_with("<signalIS> B has no place on a track, and was left out."));
    }
    assert!(!sandbox.path("out").exists());
}

#[test]
fn a_trains_id_cannot_steer_its_file() {
    let sandbox = Sandbox::new();
    let train = fs::read_to_string(ours("examples/trains/freight.json")).unwrap();
    sandbox.write("a.json", train.replace("\"freight\"", "\"../Up\""));
    sandbox.write("b.json", train.replace("\"freight\"", "\"..\\\\up\""));
    let file = ours("backend/tests/cases/ring.railml");
    let images = sandbox.ok(&[
        "export", &file, "--key", "key.pem", "-o", "out", "--train", "a.json", "--train", "b.json",
    ]);
    let names = Vec::from_iter(items(&images["images"]).iter().map(|image| &image["bin"]));
    assert_eq!(names, ["out/interlocking.bin", "out/onboard----up.bin", "out/onboard----up-2.bin"]);
}

#[test]
fn a_key_is_private_and_never_overwritten() {
    let sandbox = Sandbox::new();
    let before = sandbox.read("key.pem");
    assert_eq!(
        sandbox.refusal(&["key", "generate", "-o", "key.pem"]),
        "key.pem exists, and a key is never overwritten."
    );
    assert_eq!(sandbox.read("key.pem"), before);
    #[cfg(unix)]
    assert_eq!(
        std::os::unix::fs::MetadataExt::mode(&fs::metadata(sandbox.path("key.pem")).unwrap())
            & 0o077,
        0
    );
}

#[test]
fn a_key_survives_mail_and_a_wrong_one_is_named() {
    let sandbox = exported("figure-2");
    let pem = String::from_utf8(sandbox.read("key.pub.pem")).unwrap();
    sandbox.write(
        "mailed.pem",
        format!("\u{FEFF}Here it is:\r\n  {}Regards", pem.replace('\n', " \r\n  ")),
    );
    sandbox.ok(&["verify", "out", "--key", "mailed.pem"]);
    let refusal = sandbox.refusal(&[
        "export",
        &ours("examples/figure-2.json"),
        "--key",
        "key.pub.pem",
        "-o",
        "out",
    ]);
    assert_eq!(refusal, "key.pub.pem: it is a public key, and signing needs the private one");
}
