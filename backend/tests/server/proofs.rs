//! The proof that a review shows.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex, mpsc};

use pointwork_prover::{ProofError, Verdict};
use serde_json::{Value, json};

use crate::backups::behind_its_back;
use crate::office::{Office, moved, saving, signing, station};
use crate::provers::{on_swapped_legs, on_true_rails, replace_prover};
use crate::support::{Client, Store};

crate::on_both_engines! {
    a_revision_is_proved_once_for_each_version,
    a_long_proof_holds_up_no_save_and_outlasts_its_request,
}

/// A revision's proof with its approver's reason, once the server has made the proof.
pub fn status(client: &Client, revision: i64) -> Value {
    let ask = || client.get(&format!("projects/1/revisions/{revision}/proof"));
    std::iter::repeat_with(ask).take(100).find(|status| !status["proof"].is_null()).unwrap()
}

/// The passing loop, with a slot that has room for the control table but not for the logic.
pub fn without_logic() -> Value {
    let mut content = station();
    content["settings"]["security_counter"] = 1.into();
    let project = pointwork_layout::Project::from_json(&content.to_string()).unwrap();
    let release =
        pointwork_builder::Release::build(&project, &pointwork_compiler::compile(&project));
    let slot_bytes = release.unwrap().images[0].bytes().len();
    content["units"] =
        json!([{"id": "interlocking", "kind": "interlocking", "slot_bytes": slot_bytes}]);
    content
}

fn a_revision_is_proved_once_for_each_version(store: &Store) {
    let (mut office, runs) = (Office::new(store), Arc::new(AtomicUsize::new(0)));
    let counter = runs.clone();
    let _serving = replace_prover(store, &mut office, move |project, payload, excuses| {
        counter.fetch_add(1, SeqCst);
        on_true_rails(project, payload, excuses)
    });
    std::thread::scope(|scope| {
        for client in [&office.root, &office.designer, &office.checker] {
            scope.spawn(|| assert_eq!(status(client, 1)["proof"]["result"], "proved"));
        }
    });
    let proof = status(&office.server.log_in("viewer"), 1)["proof"].take();
    assert_eq!([&proof["findings"], &proof["obstacles"]], [&json!([]); 2]);
    assert!(proof["proved_properties"].as_u64().unwrap() > 8);
    assert!(proof["assumptions"].to_string().contains("overlap"));

    office.released(&station());
    assert_eq!((&status(&office.root, 1)["proof"], runs.load(SeqCst)), (&proof, 1));
    assert!(behind_its_back(store, "UPDATE proofs SET version = 'earlier'"));
    assert_eq!((&status(&office.root, 1)["proof"], runs.load(SeqCst)), (&proof, 2));
    let missing = office.root.refusal("GET", "projects/1/revisions/9/proof", &Value::Null);
    assert_eq!(missing, "404 not-found");
}

fn a_long_proof_holds_up_no_save_and_outlasts_its_request(store: &Store) {
    let (mut office, (finish, may_finish)) = (Office::new(store), mpsc::channel::<()>());
    let (may_finish, runs) = (Mutex::new(may_finish), Arc::new(AtomicUsize::new(0)));
    let counter = runs.clone();
    let _serving = replace_prover(store, &mut office, move |project, payload, excuses| {
        counter.fetch_add(1, SeqCst);
        _ = may_finish.lock().unwrap().recv();
        on_true_rails(project, payload, excuses)
    });
    // This is dropped before the runtime, which would otherwise wait for ever after a failure.
    let finish = finish;
    while runs.load(SeqCst) == 0 {
        assert_eq!(office.checker.get("projects/1/revisions/1/proof")["proof"], Value::Null);
    }
    office.designer.ok("POST", "projects/1/revisions", &saving(1, &moved(station(), "a", 250)));
    office.designer.get("projects/1/revisions/2/units");
    drop(finish);
    assert_eq!(status(&office.checker, 1)["proof"]["result"], "proved");
    assert_eq!(runs.load(SeqCst), 1);
}

#[test]
fn what_cannot_be_proved_is_undecided_and_says_why() {
    let store = Store::sqlite();
    let mut office = Office::new(&store);
    let _serving =
        replace_prover(&store, &mut office, |project, payload, excuses| match &*project.name {
            "Large" => Err(ProofError::TooLarge(5_000_000)),
            "Fatal" => panic!("a fault in the prover"),
            _ => on_true_rails(project, payload, excuses),
        });
    let named = |name: &str| {
        let mut content = station();
        content["name"] = name.into();
        content
    };
    let mut one_of_two = without_logic();
    let roomy = json!({"id": "a spare", "kind": "interlocking"});
    one_of_two["units"].as_array_mut().unwrap().insert(0, roomy);
    let cases = [
        (without_logic(), "unit “interlocking”: the image has no logic"),
        (one_of_two, "unit “interlocking”: the image has no logic"),
        (named("Large"), "the logic takes 5000000 steps"),
        (named("Fatal"), "the prover has failed"),
        (moved(station(), "A", 9000), "The revision has no images"),
    ];
    for (base, (content, cause)) in (1..).zip(cases) {
        office.designer.ok("POST", "projects/1/revisions", &saving(base, &content));
        let proof = status(&office.checker, base + 1)["proof"].take();
        assert_eq!(proof["result"], "undecided", "{cause}");
        assert!(proof["obstacles"][0].as_str().unwrap().contains(cause), "{proof}");
    }
}

#[test]
fn a_review_names_what_is_violated_and_the_exceptions() {
    let store = Store::sqlite();
    let mut office = Office::new(&store);
    let _serving = replace_prover(&store, &mut office, |project, payload, excuses| {
        let mut proof = on_swapped_legs(project, payload, excuses)?;
        let message = "The flank is open.".into();
        proof.exceptions = vec![pointwork_prover::Exception { element: "P2".into(), message }];
        Ok(proof)
    });
    let proof = status(&office.checker, 1)["proof"].take();
    assert_eq!([&proof["result"], &proof["findings"][0]["result"]], ["violated"; 2]);
    assert!(proof["findings"][0]["subject"].as_str().is_some_and(|name| !name.is_empty()));
    assert_eq!(proof["exceptions"], json!([{"element": "P2", "message": "The flank is open."}]));
}

#[test]
fn a_reason_does_not_cover_the_other_findings_of_a_later_version() {
    let store = Store::sqlite();
    let (mut office, runs) = (Office::new(&store), AtomicUsize::new(0));
    let _serving = replace_prover(&store, &mut office, move |project, payload, excuses| {
        let mut proof = on_true_rails(project, payload, excuses)?;
        proof.result = Verdict::Undecided;
        proof.properties[runs.fetch_add(1, SeqCst)].result = Verdict::Undecided;
        Ok(proof)
    });
    let Office { designer, checker, .. } = &office;
    designer.ok("POST", "projects/1/revisions/1/proposal", &json!({}));
    checker.ok("POST", "projects/1/revisions/1/approval", &json!({"reason": "Checked by hand"}));
    let signed = signing(1, &station(), "designer");
    designer.ok("POST", "projects/1/releases", &signed);

    assert!(behind_its_back(&store, "UPDATE proofs SET version = 'earlier'"));
    assert_eq!(designer.refusal("POST", "projects/1/releases", &signed), "409 reason-needed");
    assert_eq!(status(checker, 1)["reason"], Value::Null);
}
