//! Trust stores, and keys with a passphrase.

use crate::support::{Sandbox, ours};

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

/// A sandbox whose `1.store` needs two of the keys key, b and c. `out` is signed by key and b.
fn office() -> Sandbox {
    let sandbox = Sandbox::with_keys(&["b", "c", "d"]);
    sandbox
        .ok(&words("trust create -o 1.store --key key.pub.pem b.pub.pem c.pub.pem --threshold 2"));
    sandbox.ok(&words("sign 1.store --key key.pem b.pem"));
    sandbox.ok(&[
        "export",
        &ours("examples/figure-2.json"),
        "--key",
        "key.pem",
        "b.pem",
        "-o",
        "out",
    ]);
    sandbox
}

#[test]
fn a_store_holds_once_its_own_keys_have_signed_it() {
    let sandbox = office();
    sandbox.ok(&words("verify out --trust 1.store"));
    sandbox.ok(&words("trust create -o new.store --key key.pub.pem b.pub.pem --threshold 2"));
    sandbox.ok(&words("sign new.store --key key.pem"));
    assert_eq!(
        sandbox.refusal(&words("verify out --trust new.store")),
        "new.store: it is signed by 1 of the trusted keys, and needs 2"
    );
    assert!(
        sandbox
            .refusal(&words("verify out --trust out/interlocking.bin"))
            .ends_with("it is no trust store")
    );
    let twice =
        sandbox.refusal(&words("trust create -o x.store --key b.pub.pem b.pub.pem --threshold 2"));
    assert!(twice.contains("a threshold of 2 cannot be met"));
    let over = sandbox.refusal(&words("trust create -o 1.store --key b.pub.pem --threshold 1"));
    assert!(over.starts_with("1.store: cannot be written"));
}

#[test]
fn a_rotation_needs_the_thresholds_of_both_stores() {
    let sandbox = office();
    let rotate = "trust rotate 1.store --remove c.pub.pem --revoke b.pub.pem --add d.pub.pem -o";
    for (store, signers) in [("old.store", "key.pem c.pem"), ("new.store", "key.pem d.pem")] {
        sandbox.ok(&words(&format!("{rotate} {store}")));
        sandbox.ok(&words(&format!("sign {store} --key {signers}")));
        assert_eq!(sandbox.reason(&["verify", store, "--trust", "1.store"]), "too-few-signatures");
    }
    sandbox.ok(&words("sign new.store --key c.pem"));
    sandbox.ok(&words("verify new.store --trust 1.store"));

    assert_eq!(sandbox.reason(&words("verify out --trust new.store")), "revoked-signer");
    sandbox.ok(&words("sign out --key d.pem"));
    sandbox.ok(&words("verify out --trust new.store"));
}

#[test]
fn no_rotation_goes_back_or_forgets_a_revocation() {
    let sandbox = office();
    sandbox.ok(&words("trust rotate 1.store -o 2.store --revoke c.pub.pem"));
    sandbox.ok(&words("sign 2.store --key key.pem b.pem"));
    sandbox.ok(&words("verify 2.store --trust 2.store"));
    sandbox.ok(&words("trust rotate 1.store -o twin.store --revoke c.pub.pem --add d.pub.pem"));
    sandbox.ok(&words("sign twin.store --key key.pem b.pem"));
    for older in ["1.store", "twin.store"] {
        assert_eq!(sandbox.reason(&["verify", older, "--trust", "2.store"]), "rollback");
    }
    let again = sandbox.refusal(&words("trust rotate 2.store -o 3.store --add c.pub.pem"));
    assert!(again.ends_with("is revoked, and cannot be trusted again."));

    // A third version that descends from the first by another way.
    for (old, new) in [("1.store", "2b.store"), ("2b.store", "3b.store")] {
        sandbox.ok(&["trust", "rotate", old, "-o", new]);
        sandbox.ok(&["sign", new, "--key", "key.pem", "b.pem"]);
    }
    assert_eq!(sandbox.reason(&words("verify 3b.store --trust 2.store")), "revocation-dropped");
}

#[test]
fn a_protected_key_signs_only_with_its_passphrase() {
    let sandbox = Sandbox::new();
    sandbox.write("right.txt", "grüne Signale\n");
    sandbox.write("windows.txt", "\u{FEFF}grüne Signale\r\n");
    sandbox.write("wrong.txt", "rote Signale\n");
    sandbox.ok(&words("key generate -o safe.pem --passphrase-file right.txt"));
    assert!(sandbox.text("safe.pem").starts_with("-----BEGIN ENCRYPTED PRIVATE KEY-----"));

    let file = ours("examples/figure-2.json");
    let export = |more: &[&'static str]| {
        [&["export", &*file, "-o", "out", "--key", "safe.pem"], more].concat()
    };
    assert_eq!(
        sandbox.refusal(&export(&[])),
        "safe.pem: it needs a passphrase, and none was given"
    );
    assert_eq!(
        sandbox.refusal(&export(&["--passphrase-file", "wrong.txt"])),
        "safe.pem: the passphrase is wrong"
    );
    sandbox.ok(&export(&["--passphrase-file", "windows.txt"]));
    sandbox.ok(&words("verify out --key safe.pub.pem"));
    let by_variable =
        sandbox.command().args(export(&[])).env("POINTWORK_PASSPHRASE", "grüne Signale").output();
    assert!(by_variable.unwrap().status.success());
}

#[test]
fn a_store_cannot_be_slipped_in_among_images() {
    let (sandbox, project) = (office(), ours("examples/figure-2.json"));
    sandbox.ok(&words("trust rotate 1.store -o evil.store --add d.pub.pem --threshold 1"));
    let store = sandbox.read("evil.store");
    sandbox.write("out/balise-b1.bin", &store);
    for path in ["out", "out/balise-b1.bin"] {
        assert!(
            sandbox
                .refusal(&["sign", path, "--key", "c.pem"])
                .starts_with("out/balise-b1.bin is a trust store.")
        );
    }
    let refusal = sandbox.refusal(&["sign", "evil.store", "--project", &project, "--key", "c.pem"]);
    assert!(refusal.ends_with("the project has no such unit."));
    assert_eq!(
        [sandbox.read("out/balise-b1.bin"), sandbox.read("evil.store")],
        [store.clone(), store]
    );

    sandbox.write("out/balise-b1.bin", sandbox.read("1.store"));
    assert_eq!(sandbox.reason(&words("verify out --trust 1.store")), "misplaced");
}

#[test]
fn a_file_of_two_keys_is_not_taken_for_its_first() {
    let sandbox = office();
    sandbox.write("two.pem", sandbox.text("b.pub.pem") + &sandbox.text("c.pub.pem"));
    let refusal = sandbox.refusal(&words("trust rotate 1.store -o 2.store --revoke two.pem"));
    assert_eq!(refusal, "two.pem: it holds several keys; give each a file of its own");
}
