//! What both channels must refuse, and for which reason.

use pointwork_checker::{Policy, check_image};
use pointwork_image::{Identity, Trust, verify};

use crate::forgery::{SIGNER_BYTES, in_section, miscompiled, trade_indexes, with_records};
use crate::support::{Sandbox, ours};

/// The first channel's reason, and the second's.
fn reasons(image: &[u8], policy: Policy<'_>) -> [&'static str; 2] {
    let trust = Trust::new(policy.trusted, policy.threshold as usize).revoking(policy.revoked);
    let unit = Identity { unit_id: policy.unit_id.unwrap(), least_counter: policy.least_counter };
    let first = verify(image, trust).and_then(|verified| verified.for_unit(unit)?.open());
    [
        first.map_or_else(|refusal| refusal.reason(), |_| "ok"),
        check_image(image, policy).map_or_else(|objection| objection.reason(), |_| "ok"),
    ]
}

fn policy(trusted: &[[u8; 32]]) -> Policy<'_> {
    Policy { trusted, revoked: &[], threshold: 1, unit_id: Some("interlocking"), least_counter: 7 }
}

fn image(sandbox: &Sandbox, file: &str, keys: &[&str]) -> Vec<u8> {
    sandbox.ok(&[
        &["export", &ours(file), "--counter", "7", "--no-proof", "-o", "out", "--key"],
        keys,
    ]
    .concat());
    sandbox.read("out/interlocking.bin")
}

/// Either signature alone would meet the threshold, so damage to the other could go unnoticed.
#[test]
fn every_flipped_bit_and_every_cut() {
    let sandbox = Sandbox::with_keys(&["other"]);
    let image = image(&sandbox, "backend/tests/cases/ring.railml", &["key.pem", "other.pem"]);
    let keys = ["key", "other"].map(|name| sandbox.public_key(name));
    assert_eq!(reasons(&image, policy(&keys)), ["ok"; 2]);
    for bit in 0..image.len() * 8 {
        let mut flipped = image.clone();
        flipped[bit / 8] ^= 1 << (bit % 8);
        assert!(!reasons(&flipped, policy(&keys)).contains(&"ok"), "bit {bit}");
    }
    for length in 0..image.len() {
        assert!(!reasons(&image[..length], policy(&keys)).contains(&"ok"), "{length} bytes");
    }
}

#[test]
fn each_fault_has_its_own_reason() {
    let sandbox = Sandbox::with_keys(&["other"]);
    let both = image(&sandbox, "examples/figure-2.json", &["key.pem", "other.pem"]);
    let one = image(&sandbox, "examples/figure-2.json", &["key.pem"]);
    let keys = ["key", "other"].map(|name| sandbox.public_key(name));
    let (sound, end) = (policy(&keys), one.len());
    let flipped =
        |image: &[u8], at: usize| [&image[..at], &[image[at] ^ 1], &image[at + 1..]].concat();
    let cases = [
        ("ok", both.clone(), Policy { threshold: 2, ..sound }),
        ("ok", both.clone(), policy(&keys[1..])),
        ("ok", both.clone(), Policy { revoked: &keys[1..], ..sound }),
        ("not-an-image", flipped(&one, 0), sound),
        ("truncated", one[..end - 1].into(), sound),
        ("trailing-bytes", [&one[..], &[0xFF]].concat(), sound),
        ("malformed", with_records(&one, |records| records.truncate(36 + 36)), sound),
        ("unknown-record", with_records(&one, |records| records.extend([0xA0, 0, 1, 0, 0])), sound),
        ("wrong-digest", flipped(&one, 200), sound),
        ("unsigned", with_records(&one, |records| records.truncate(36)), sound),
        ("bad-signature", flipped(&both, both.len() - 9), sound),
        ("wrong-key-hash", flipped(&one, end - 70), sound),
        ("wrong-key-hash", flipped(&both, both.len() - 70), sound),
        (
            "repeated-signer",
            with_records(&one, |records| records.extend_from_within(36..)),
            Policy { threshold: 2, ..sound },
        ),
        ("revoked-signer", both.clone(), Policy { threshold: 2, revoked: &keys[1..], ..sound }),
        (
            "too-few-signatures",
            with_records(&both, |records| records.truncate(36 + SIGNER_BYTES)),
            Policy { threshold: 2, ..sound },
        ),
        ("too-few-signatures", one.clone(), policy(&keys[1..])),
        ("wrong-unit", one.clone(), Policy { unit_id: Some("interlocking 2"), ..sound }),
        ("rollback", one.clone(), Policy { least_counter: 8, ..sound }),
        (
            "bad-payload",
            miscompiled(&sandbox, &one, in_section("EDGE", |edges| edges[3] = 1)),
            sound,
        ),
        (
            "copies-differ",
            miscompiled(&sandbox, &one, |payload| payload[payload.len() - 1] ^= 1),
            sound,
        ),
    ];
    for (at, (reason, image, policy)) in cases.into_iter().enumerate() {
        assert_eq!(reasons(&image, policy), [reason; 2], "case {at}");
    }
}

#[test]
fn a_trains_name_must_lie_within_the_text() {
    let sandbox = Sandbox::new();
    image(&sandbox, "examples/passing-loop.json", &["key.pem"]);
    let (sound, keys) = (sandbox.read("out/onboard-freight.bin"), [sandbox.public_key("key")]);
    let planted = miscompiled(&sandbox, &sound, in_section("TRAN", |train| train[11] = 1));
    let policy = Policy { unit_id: Some("onboard/freight"), ..policy(&keys) };
    assert_eq!(reasons(&planted, policy), ["bad-payload"; 2]);
}

#[test]
fn a_wrong_index_planted_before_signing_is_caught_by_the_second_channel() {
    let sandbox = Sandbox::new();
    let (image, keys) =
        (image(&sandbox, "examples/figure-2.json", &["key.pem"]), [sandbox.public_key("key")]);
    type Plant = fn(&mut [u8]);
    let plants: [(&str, Plant); 4] = [
        ("ROUT", trade_indexes),
        // The fifth and last route from a to h is given the index 6.
        ("ROUT", |routes| routes[4 * 32 + 8] += 1),
        ("ROUT", |routes| routes[12] ^= 1),
        // The table is as it was, and all facing points have their legs the other way round.
        ("VERT", |vertices| {
            for vertex in vertices.chunks_mut(12).filter(|vertex| vertex[11] == 0) {
                vertex[4..].rotate_left(4);
            }
        }),
    ];
    for (tag, plant) in plants {
        let planted = miscompiled(&sandbox, &image, in_section(tag, plant));
        assert_eq!(reasons(&planted, policy(&keys)), ["ok", "wrong-routes"]);
    }

    sandbox.write("planted.bin", miscompiled(&sandbox, &image, in_section("ROUT", trade_indexes)));
    let told =
        "planted.bin: the second channel refuses it: wrong-routes, in section ROUT at record";
    assert!(sandbox.refusal(&["verify", "planted.bin", "--key", "key.pub.pem"]).starts_with(told));
    assert!(sandbox.refusal(&["sign", "planted.bin", "--key", "key.pem"]).starts_with(told));
}
