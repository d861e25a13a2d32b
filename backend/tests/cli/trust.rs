//! Trust stores, and keys with a passphrase.

use crate::support::{Desk, ours};

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

/// `1.store` needs two of key, b and c. `out` is signed by the first two.
fn office() -> Desk {
    let desk = Desk::with_keys(&["b", "c", "d"]);
    desk.ok(&words("trust create -o 1.store --key key.pub.pem b.pub.pem c.pub.pem --threshold 2"));
    desk.ok(&words("sign 1.store --key key.pem b.pem"));
    desk.ok(&["export", &ours("examples/figure-2.json"), "--key", "key.pem", "b.pem", "-o", "out"]);
    desk
}

#[test]
fn a_store_holds_once_its_own_keys_have_signed_it() {
    let desk = office();
    desk.ok(&words("verify out --trust 1.store"));
    desk.ok(&words("trust create -o new.store --key key.pub.pem b.pub.pem --threshold 2"));
    desk.ok(&words("sign new.store --key key.pem"));
    assert_eq!(
        desk.refusal(&words("verify out --trust new.store")),
        "new.store: it is signed by 1 of the trusted keys, and needs 2"
    );
    assert!(
        desk.refusal(&words("verify out --trust out/interlocking.bin"))
            .ends_with("it is no trust store")
    );
    let twice =
        desk.refusal(&words("trust create -o x.store --key b.pub.pem b.pub.pem --threshold 2"));
    assert!(twice.contains("a threshold of 2 cannot be met"));
    let over = desk.refusal(&words("trust create -o 1.store --key b.pub.pem --threshold 1"));
    assert!(over.starts_with("1.store: cannot be written"));
}

#[test]
fn a_rotation_needs_the_thresholds_of_both_stores() {
    let desk = office();
    let rotate = "trust rotate 1.store --remove c.pub.pem --revoke b.pub.pem --add d.pub.pem -o";
    for (store, signers) in [("old.store", "key.pem c.pem"), ("new.store", "key.pem d.pem")] {
        desk.ok(&words(&format!("{rotate} {store}")));
        desk.ok(&words(&format!("sign {store} --key {signers}")));
        assert_eq!(desk.reason(&["verify", store, "--trust", "1.store"]), "too-few-signatures");
    }
    desk.ok(&words("sign new.store --key c.pem"));
    desk.ok(&words("verify new.store --trust 1.store"));

    assert_eq!(desk.reason(&words("verify out --trust new.store")), "revoked-signer");
    desk.ok(&words("sign out --key d.pem"));
    desk.ok(&words("verify out --trust new.store"));
}

#[test]
fn no_rotation_goes_back_or_forgets_a_revocation() {
    let desk = office();
    desk.ok(&words("trust rotate 1.store -o 2.store --revoke c.pub.pem"));
    desk.ok(&words("sign 2.store --key key.pem b.pem"));
    desk.ok(&words("verify 2.store --trust 2.store"));
    desk.ok(&words("trust rotate 1.store -o twin.store --revoke c.pub.pem --add d.pub.pem"));
    desk.ok(&words("sign twin.store --key key.pem b.pem"));
    for older in ["1.store", "twin.store"] {
        assert_eq!(desk.reason(&["verify", older, "--trust", "2.store"]), "rollback");
    }
    let again = desk.refusal(&words("trust rotate 2.store -o 3.store --add c.pub.pem"));
    assert!(again.ends_with("is revoked, and cannot be trusted again."));

    // A third version that descends from the first by another way.
    for (old, new) in [("1.store", "2b.store"), ("2b.store", "3b.store")] {
        desk.ok(&["trust", "rotate", old, "-o", new]);
        desk.ok(&["sign", new, "--key", "key.pem", "b.pem"]);
    }
    assert_eq!(desk.reason(&words("verify 3b.store --trust 2.store")), "revocation-dropped");
}

#[test]
fn a_protected_key_signs_only_with_its_passphrase() {
    let desk = Desk::new();
    desk.write("right.txt", "grüne Signale\n");
    desk.write("windows.txt", "\u{FEFF}grüne Signale\r\n");
    desk.write("wrong.txt", "rote Signale\n");
    desk.ok(&words("key generate -o safe.pem --passphrase-file right.txt"));
    assert!(desk.text("safe.pem").starts_with("-----BEGIN ENCRYPTED PRIVATE KEY-----"));

    let file = ours("examples/figure-2.json");
    let export = |more: &[&'static str]| {
        [&["export", &*file, "-o", "out", "--key", "safe.pem"], more].concat()
    };
    assert_eq!(desk.refusal(&export(&[])), "safe.pem: it needs a passphrase, and none was given");
    assert_eq!(
        desk.refusal(&export(&["--passphrase-file", "wrong.txt"])),
        "safe.pem: the passphrase is wrong"
    );
    desk.ok(&export(&["--passphrase-file", "windows.txt"]));
    desk.ok(&words("verify out --key safe.pub.pem"));
    let by_variable =
        desk.command().args(export(&[])).env("POINTWORK_PASSPHRASE", "grüne Signale").output();
    assert!(by_variable.unwrap().status.success());
}

#[test]
fn a_store_cannot_be_slipped_in_among_images() {
    let (desk, project) = (office(), ours("examples/figure-2.json"));
    desk.ok(&words("trust rotate 1.store -o evil.store --add d.pub.pem --threshold 1"));
    let store = desk.read("evil.store");
    desk.write("out/balise-b1.bin", &store);
    for path in ["out", "out/balise-b1.bin"] {
        assert!(
            desk.refusal(&["sign", path, "--key", "c.pem"])
                .starts_with("out/balise-b1.bin is a trust store.")
        );
    }
    let refusal = desk.refusal(&["sign", "evil.store", "--project", &project, "--key", "c.pem"]);
    assert!(refusal.ends_with("the project has no such unit."));
    assert_eq!([desk.read("out/balise-b1.bin"), desk.read("evil.store")], [store.clone(), store]);

    desk.write("out/balise-b1.bin", desk.read("1.store"));
    assert_eq!(desk.reason(&words("verify out --trust 1.store")), "misplaced");
}

#[test]
fn a_file_of_two_keys_is_not_taken_for_its_first() {
    let desk = office();
    desk.write("two.pem", desk.text("b.pub.pem") + &desk.text("c.pub.pem"));
    let refusal = desk.refusal(&words("trust rotate 1.store -o 2.store --revoke two.pem"));
    assert_eq!(refusal, "two.pem: it holds several keys; give each a file of its own");
}
