//! The proof gate, at every way to a release.

use pointwork_builder::Image;
use serde_json::{Value, json};

use crate::backups::behind_its_back;
use crate::office::{
    Office, column, download, key, saving, signatures_since, signing, signing_since, station,
    verifies,
};
use crate::proofs::{status, without_logic};
use crate::provers::{on_swapped_legs, on_true_rails, replace_prover};
use crate::support::{Store, password};

crate::on_both_engines! {
    no_reason_lets_a_violated_revision_be_approved,
    an_undecided_revision_needs_a_reason_which_is_logged_and_backed_up,
    only_an_administrator_turns_the_gate_on_and_nobody_turns_it_off,
    a_pending_violated_release_is_stopped_when_the_gate_is_turned_on,
    a_pending_undecided_release_keeps_its_signatures_and_waits_for_a_reason,
    a_signature_needs_a_proof_of_the_very_image_that_it_carries,
    a_database_from_before_the_gate_is_migrated_with_the_gate_off,
}

const RELEASES: &str = "projects/1/releases";
const GATE: &str = "projects/1/proof-gate";
const REASON: &str = "The table was checked by hand'); -- <b>twice</b>";

/// The office that release 1 stored, with an administrator of its own. Its revision 2 is released.
fn office_of_release_1(store: &Store) -> Office {
    let backup = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/frozen/server-1/office.backup");
    assert_eq!(store.run(&["restore", backup], "").0, 0);
    let server = store.serve(&[]);
    let root = json!({"name": "root", "password": password("root"), "standing": "administrator"});
    server.log_in("designer").ok("POST", "accounts", &root);
    let [root, designer, checker] = ["root", "designer", "checker"].map(|name| server.log_in(name));
    root.ok("PATCH", "accounts/designer", &json!({"standing": "member"}));
    Office { server, root, designer, checker }
}

fn turn_on(office: &Office) {
    office.root.ok("PUT", GATE, &json!({"proof_gate": "on"}));
}

fn with_counter(counter: u32) -> Value {
    let mut content = station();
    content["settings"]["security_counter"] = counter.into();
    content
}

/// The detail of the project's latest entry in the audit log.
fn last_logged(office: &Office) -> Value {
    office.root.get("projects/1/audit")["items"][0]["detail"].as_str().unwrap().parse().unwrap()
}

/// How the checker's signature is refused. Both ways of sending it must agree.
fn refused_signature(office: &Office, revision: i64, content: &Value) -> String {
    let files = office.checker.refusal("POST", RELEASES, &signing(revision, content, "checker"));
    let (path, signatures) =
        (format!("{RELEASES}/{revision}/signatures"), signatures_since(&[], content, "checker"));
    assert_eq!(office.checker.refusal("POST", &path, &signatures), files);
    files
}

fn no_reason_lets_a_violated_revision_be_approved(store: &Store) {
    let mut office = Office::new(store);
    let _serving = replace_prover(store, &mut office, on_swapped_legs);
    assert_eq!(office.root.get("projects/1")["proof_gate"], "on");
    office.designer.ok("POST", "projects/1/revisions/1/proposal", &json!({}));
    for body in [json!({}), json!({"reason": REASON})] {
        let refusal = office.checker.refusal("POST", "projects/1/revisions/1/approval", &body);
        assert_eq!(refusal, "409 violated");
    }
    assert_eq!(refused_signature(&office, 1, &station()), "409 not-approved");
    office.checker.ok("POST", "projects/1/revisions/1/rejection", &json!({}));
}

fn an_undecided_revision_needs_a_reason_which_is_logged_and_backed_up(store: &Store) {
    let (office, content) = (Office::new(store), without_logic());
    let Office { designer, checker, .. } = &office;
    let at = |step: &str| format!("projects/1/revisions/2/{step}");
    designer.ok("POST", "projects/1/revisions", &saving(1, &content));
    designer.ok("POST", &at("proposal"), &json!({}));
    let blank = ["", " \n\u{a0}", "\u{200b}", "-"].map(|reason| json!({"reason": reason}));
    for body in blank.into_iter().chain([json!({}), json!({"text": "Looks good"})]) {
        assert_eq!(checker.refusal("POST", &at("approval"), &body), "409 reason-needed", "{body}");
    }
    for reason in ["a\0b".into(), "a".repeat(10_001)] {
        let body = json!({"reason": reason});
        assert_eq!(checker.refusal("POST", &at("approval"), &body), "422 invalid");
    }

    // A reason ends with its approval.
    checker.ok("POST", &at("approval"), &json!({"reason": "Too hasty"}));
    checker.ok("POST", &at("rejection"), &json!({}));
    assert_eq!(status(designer, 2)["reason"], Value::Null);
    designer.ok("POST", &at("proposal"), &json!({}));
    checker.ok("POST", &at("approval"), &json!({"reason": format!(" {REASON}\n")}));
    let logged = last_logged(&office);
    assert_eq!([&logged["proof"], &logged["reason"]], ["undecided", REASON]);

    assert_eq!(store.run(&["backup", "-o", "office.backup"], "").0, 0);
    assert_eq!(store.run(&["restore", "office.backup", "--replace"], "").0, 0);
    assert_eq!(designer.get("projects/1")["proof_gate"], "on");
    assert_eq!(status(designer, 2)["reason"], REASON);
    designer.ok("POST", RELEASES, &signing(2, &content, "designer"));
    checker.ok("POST", RELEASES, &signing(2, &content, "checker"));
    assert!(verifies(designer, 2));
    assert_eq!(last_logged(&office)["proof"], "undecided");
    assert_eq!(store.run(&["audit"], "").0, 0);
}

fn only_an_administrator_turns_the_gate_on_and_nobody_turns_it_off(store: &Store) {
    let office = office_of_release_1(store);
    let Office { root, designer, checker, .. } = &office;
    let [on, off] = ["on", "off"].map(|gate| json!({"proof_gate": gate}));
    // Revision 2 was released without logic, so its review must not call it proved.
    let results = [1, 2].map(|revision| status(designer, revision)["proof"]["result"].take());
    assert_eq!(results, ["proved", "undecided"]);
    for client in [designer, checker] {
        assert!(client.refusal("PUT", GATE, &on).starts_with("403 "));
    }
    root.ok("PUT", GATE, &off);
    assert_eq!(store.run(&["backup", "-o", "office.backup"], "").0, 0);
    assert_eq!(store.run(&["restore", "office.backup", "--replace"], "").0, 0);
    root.ok("POST", "projects", &json!({"message": "Another", "content": station()}));
    assert_eq!(column(&root.get("projects"), "proof_gate"), json!(["on", "off"]));

    turn_on(&office);
    let entry = &root.get("projects/1/audit")["items"][0];
    assert_eq!([&entry["action"], &entry["account"]], ["proof-gate-set", "root"]);
    assert_eq!(root.refusal("PUT", GATE, &off), "409 gate-stays-on");
    root.ok("PUT", "projects/1/policy", &json!({"threshold": 2}));
    assert_eq!(designer.get("projects/1")["proof_gate"], "on");
    assert!(verifies(designer, 2));
    assert_eq!(store.run(&["audit"], "").0, 0);
}

fn a_pending_violated_release_is_stopped_when_the_gate_is_turned_on(store: &Store) {
    let mut office = office_of_release_1(store);
    let _serving = replace_prover(store, &mut office, on_swapped_legs);
    let [offered, pending] = [1, 2].map(with_counter);
    assert_eq!((office.released(&offered), office.approved(&pending)), (3, 4));
    office.designer.ok("POST", RELEASES, &signing(4, &pending, "designer"));

    turn_on(&office);
    assert_eq!(refused_signature(&office, 4, &pending), "409 violated");
    let body = json!({"reason": REASON});
    let again = office.checker.refusal("POST", "projects/1/revisions/4/approval", &body);
    assert_eq!(again, "409 violated");
    // A lower threshold offers nothing by itself, and the signature that would do so is refused.
    office.root.ok("PUT", "projects/1/policy", &json!({"threshold": 1}));
    assert_eq!(refused_signature(&office, 4, &pending), "409 violated");
    assert_eq!(office.root.get("projects/1/releases/4")["offered_ms"], Value::Null);

    // Nor is a release that was offered before the gate signed again.
    office.root.ok("PUT", "projects/1/policy", &json!({"threshold": 2}));
    let member = json!({"role": "designer", "public_key": key("new").public().to_pem()});
    office.root.ok("PUT", "projects/1/members/designer", &member);
    let renewal = signing(3, &offered, "new");
    assert_eq!(office.designer.refusal("POST", RELEASES, &renewal), "409 violated");
}

fn a_pending_undecided_release_keeps_its_signatures_and_waits_for_a_reason(store: &Store) {
    let (office, content) = (office_of_release_1(store), without_logic());
    let Office { designer, checker, .. } = &office;
    assert_eq!(office.approved(&content), 3);
    designer.ok("POST", RELEASES, &signing(3, &content, "designer"));
    turn_on(&office);
    assert_eq!(refused_signature(&office, 3, &content), "409 reason-needed");

    let (approval, reason) = ("projects/1/revisions/3/approval", json!({"reason": REASON}));
    assert_eq!(checker.refusal("POST", approval, &json!({})), "409 wrong-state");
    office.root.ok("PUT", "projects/1/members/designer", &json!({"role": "administrator"}));
    assert_eq!(designer.refusal("POST", approval, &reason), "403 own-work");
    checker.ok("POST", approval, &reason);
    assert_eq!(last_logged(&office)["reason"], REASON);
    assert_eq!(checker.refusal("POST", approval, &reason), "409 wrong-state");
    checker.ok("POST", RELEASES, &signing(3, &content, "checker"));
    assert!(verifies(designer, 3));
}

fn a_signature_needs_a_proof_of_the_very_image_that_it_carries(store: &Store) {
    let (mut office, mut content) = (Office::new(store), with_counter(1));
    office.released(&station());
    let file = download(&office.designer, 1).remove("interlocking.bin").unwrap();
    let earlier = Image::read("interlocking.bin", file).unwrap();
    content["trains"][0]["length_m"] = 600.into();
    let revision = office.approved(&content);
    // The review has now proved other bytes than those that the release carries.
    assert!(behind_its_back(store, "UPDATE proofs SET images_key = 'other bytes'"));
    let carried_payload = earlier.container().payload.to_vec();
    let _serving = replace_prover(store, &mut office, move |project, payload, excuses| {
        let prove = if payload == carried_payload { on_swapped_legs } else { on_true_rails };
        prove(project, payload, excuses)
    });
    assert_eq!(status(&office.checker, revision)["proof"]["result"], "proved");

    let carrying = signing_since(&[earlier], revision, &content, "designer");
    assert_eq!(office.designer.refusal("POST", RELEASES, &carrying), "409 violated");
    assert_eq!(status(&office.checker, revision)["proof"]["result"], "violated");
}

fn a_database_from_before_the_gate_is_migrated_with_the_gate_off(store: &Store) {
    Office::new(store).released(&station());
    let back_to_schema_5 = "DROP TABLE proofs; ALTER TABLE projects DROP COLUMN proof_gate;
        ALTER TABLE reviews DROP COLUMN reason; ALTER TABLE reviews DROP COLUMN report_digest;
        DELETE FROM _sqlx_migrations WHERE version = 6";
    assert!(behind_its_back(store, back_to_schema_5));

    let server = store.serve(&[]);
    let designer = server.log_in("designer");
    assert_eq!(designer.get("projects/1")["proof_gate"], "off");
    assert_eq!(designer.get("projects/1/revisions/1")["review"], "approved");
    assert_eq!(status(&designer, 1)["proof"]["result"], "proved");
    assert!(verifies(&designer, 1));
    assert_eq!(store.run(&["audit"], "").0, 0);
}
