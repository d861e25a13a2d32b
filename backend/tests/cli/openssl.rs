//! OpenSSL as the outside signer, and as the cryptography of the C example.

use std::fs;

use base64::prelude::{BASE64_STANDARD, Engine};
use pointwork_builder::Image;
use pointwork_image::{Content, Payload};
use pointwork_reports::hex;

use crate::support::{Sandbox, items, ours};

fn openssl(sandbox: &Sandbox, line: &str) {
    let output = sandbox.outside("openssl").args(line.split(' ')).output().unwrap();
    assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
}

#[test]
#[ignore = "needs OpenSSL"]
fn digests_are_signed_outside_and_attached() {
    let (sandbox, file) = (Sandbox::new(), ours("examples/figure-2.json"));
    openssl(&sandbox, "genpkey -algorithm ed25519 -out module.pem");
    openssl(&sandbox, "pkey -in module.pem -pubout -out module.pub.pem");
    sandbox.ok(&["export", &file, "--unsigned", "-o", "out"]);
    assert_eq!(sandbox.reason(&["verify", "out", "--key", "module.pub.pem"]), "unsigned");

    let digests =
        sandbox.ok(&["sign", "out", "--project", &file, "--digests", "sigs"])["files"].take();
    assert_eq!(items(&digests).len(), 3);
    for digest in items(&digests).iter().map(|file| file.as_str().unwrap()) {
        let signature = digest.replace(".digest", ".sig");
        openssl(
            &sandbox,
            &format!("pkeyutl -sign -rawin -inkey module.pem -in {digest} -out {signature}"),
        );
    }
    sandbox.write("sigs/release.sig", hex(&sandbox.read("sigs/release.sig")) + "\r\n");
    sandbox.write(
        "sigs/interlocking.sig",
        BASE64_STANDARD.encode(sandbox.read("sigs/interlocking.sig")) + "\n",
    );

    let refusal = sandbox.refusal(&["sign", "out", "--attach", "sigs", "--signer", "key.pub.pem"]);
    assert!(refusal.starts_with("sigs/interlocking.sig: the signature is not that of key"));
    sandbox.ok(&["sign", "out", "--attach", "sigs", "--signer", "module.pub.pem"]);
    sandbox.ok(&["export", &file, "--key", "module.pem", "-o", "direct"]);
    assert!(sandbox.folder("out") == sandbox.folder("direct"));
}

#[test]
#[ignore = "needs OpenSSL"]
fn protected_keys_pass_both_ways() {
    let sandbox = Sandbox::new();
    sandbox.write("phrase", "a long way round\n");
    sandbox.ok(&["key", "generate", "-o", "ours.pem", "--passphrase-file", "phrase"]);
    openssl(&sandbox, "pkey -in ours.pem -passin file:phrase -pubout -out derived.pem");
    assert_eq!(sandbox.text("derived.pem"), sandbox.text("ours.pub.pem"));

    for method in ["-v2 aes-256-cbc", "-v2 aes-128-cbc", "-scrypt"] {
        openssl(
            &sandbox,
            &format!("pkcs8 -topk8 {method} -in key.pem -passout file:phrase -out theirs.pem"),
        );
        let file = ours("examples/figure-2.json");
        sandbox.ok(&[
            "export",
            &file,
            "--key",
            "theirs.pem",
            "--passphrase-file",
            "phrase",
            "-o",
            "out",
        ]);
        sandbox.ok(&["verify", "out", "--key", "key.pub.pem"]);
    }
}

#[test]
#[ignore = "needs OpenSSL"]
fn the_c_example_decompiles_the_compilers_routes() {
    let (sandbox, folder, file) =
        (Sandbox::new(), ours("embedded-export/checker/c"), ours("examples/junction.json"));
    let sources = fs::read_dir(format!("{folder}/src")).unwrap().map(|entry| entry.unwrap().path());
    let mut cc = sandbox.outside("cc");
    cc.args(sources.filter(|path| path.extension().unwrap() == "c"))
        .arg(format!("{folder}/example/decompile.c"));
    assert!(
        cc.args(["-std=c99", "-lcrypto", "-odecompile", &format!("-I{folder}/include")])
            .status()
            .unwrap()
            .success()
    );

    sandbox.ok(&["export", &file, "--key", "key.pem", "-o", "out"]);
    let decompile = |file: &str, unit: &str| {
        let arguments = [&format!("out/{file}.bin"), unit, "1", &hex(&sandbox.public_key("key"))];
        let output = sandbox.outside(sandbox.path("decompile")).args(arguments).output().unwrap();
        (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    };
    let routes = sandbox.ok(&["routes", &file])["routes"].take();
    let expected = items(&routes).iter().map(|route| {
        let [start, end, positions] =
            ["start", "end", "positions"].map(|key| route[key].as_str().unwrap());
        let (positions, mm) = (
            if positions.is_empty() { "-" } else { positions },
            route["length_m"].as_f64().unwrap() * 1e3,
        );
        format!("route {start} {end} {} {positions} {mm:.0}", route["index"])
    });
    let (status, text) = decompile("rbc", "rbc");
    assert_eq!(status, Some(0));
    assert_eq!(
        Vec::from_iter(text.lines().filter(|line| line.starts_with("route "))),
        Vec::from_iter(expected)
    );
    assert_eq!(decompile("rbc", "atc"), (Some(1), "refused: wrong-unit\n".into()));

    let image = fs::read(sandbox.path("out/interlocking.bin")).unwrap();
    let image = Image::read("interlocking.bin", image).unwrap();
    let content = Payload::open(image.container().payload).unwrap().1;
    let Content::Interlocking(interlocking) = content else { panic!("{content:?}") };
    let logic = interlocking.logic.unwrap().equations;
    let (variables, steps, bytes) =
        (logic.variable_count(), logic.cycle_steps(), logic.memory_bytes());
    assert_eq!(
        decompile("interlocking", "interlocking").1.lines().last().unwrap(),
        format!("logic of {variables} variables: {steps} steps every 100 ms in {bytes} bytes")
    );
}
