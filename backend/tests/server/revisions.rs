//! History, merging and review.

use serde_json::{Value, json};

use crate::office::{Office, column, moved, object, saving, station};
use crate::support::Store;

crate::on_both_engines! {
    saves_from_one_base_merge,
    a_conflict_waits_for_a_choice_about_the_latest_revision,
    history_is_paged_compared_and_restored,
    nobody_approves_their_own_work,
    bad_requests_are_refused_in_one_shape,
}

const REVISIONS: &str = "projects/1/revisions";

fn saves_from_one_base_merge(store: &Store) {
    let Office { root, designer, server: _server, .. } = Office::new(store);
    let first = root.ok("POST", REVISIONS, &saving(1, &moved(station(), "A", 1250)));
    let save = saving(1, &moved(station(), "F", 350));
    let second = designer.ok("POST", REVISIONS, &save);
    assert_eq!([&first["is_merged"], &second["is_merged"]], [false, true]);
    assert_eq!([&second["revision"]["number"], &second["revision"]["base"]], [3, 1]);
    assert_eq!(
        root.get("projects/1/revisions/3/content"),
        moved(moved(station(), "A", 1250), "F", 350)
    );
    assert_eq!(root.get("projects/1/revisions/1/content"), station());

    // As after an answer that was lost.
    let again = designer.call("POST", REVISIONS, &save);
    assert_eq!((again.status, &again.json["revision"]), (200, &second["revision"]));
}

fn a_conflict_waits_for_a_choice_about_the_latest_revision(store: &Store) {
    let Office { root, designer, server: _server, .. } = Office::new(store);
    root.ok("POST", REVISIONS, &saving(1, &moved(station(), "A", 1250)));
    let mut save = saving(1, &moved(station(), "A", 1200));
    let clash = designer.call("POST", REVISIONS, &save).json["error"]["clash"].take();
    assert_eq!((&clash["head"], &clash["conflicts"][0]["id"]), (&json!(2), &json!("objects/A")));
    assert!(clash["conflicts"][0]["parts"][0]["theirs"].as_str().unwrap().contains("1250000"));

    root.ok("POST", REVISIONS, &saving(2, &moved(station(), "A", 1260)));
    save["choices"] = json!({"head": 2, "keep": {"objects/A": "mine"}});
    assert_eq!(designer.refusal("POST", REVISIONS, &save), "409 conflict");
    save["choices"]["head"] = 3.into();
    designer.ok("POST", REVISIONS, &save);
    assert_eq!(root.get("projects/1/revisions/4/content"), save["content"]);

    save["base_fingerprint"] = "00".into();
    assert_eq!(designer.refusal("POST", REVISIONS, &save), "409 unknown-base");
    assert_eq!(designer.refusal("POST", REVISIONS, &saving(9, &station())), "409 unknown-base");
}

fn history_is_paged_compared_and_restored(store: &Store) {
    let Office { designer, server: _server, .. } = Office::new(store);
    for base in 1..5 {
        designer.ok("POST", REVISIONS, &saving(base, &moved(station(), "a", base as u32)));
    }
    let (first, last) = (
        designer.get("projects/1/revisions?limit=3"),
        designer.get("projects/1/revisions?limit=2&before=3"),
    );
    assert_eq!((column(&first, "number"), &first["next"]), (json!([5, 4, 3]), &json!(3)));
    assert_eq!(
        (column(&last, "author"), &last["next"]),
        (json!(["designer", "root"]), &Value::Null)
    );

    let comparison = designer.get("projects/1/revisions/5/diff/2");
    assert_eq!(comparison["changes"][0]["details"][0], comparison["elements"][0]);
    assert!(comparison["units"].as_array().unwrap().contains(&json!("interlocking")));
    let change = &comparison["elements"][0];
    assert_eq!([&change["id"], &change["old"], &change["new"]], ["a", "1 m", "4 m"]);

    let restoration = "projects/1/revisions/1/restoration";
    assert_eq!(designer.refusal("POST", restoration, &json!({"head": 4})), "409 head-moved");
    assert_eq!(designer.ok("POST", restoration, &json!({"head": 5}))["revision"]["number"], 6);
    assert_eq!(designer.get("projects/1/revisions/6/content"), station());
}

fn nobody_approves_their_own_work(store: &Store) {
    let (Office { root, designer, checker, server: _server }, none) =
        (Office::new(store), &json!({}));
    let at = |revision: i64, step: &str| format!("projects/1/revisions/{revision}/{step}");
    assert_eq!(checker.refusal("POST", &at(1, "approval"), none), "409 wrong-state");
    designer.ok("POST", &at(1, "proposal"), none);
    assert_eq!(root.refusal("POST", &at(1, "approval"), none), "403 own-work");
    designer.ok("POST", REVISIONS, &saving(1, &moved(station(), "a", 299)));
    designer.ok("POST", &at(2, "proposal"), none);
    assert_eq!(root.refusal("POST", &at(2, "approval"), none), "403 own-work");

    checker.ok("POST", &at(1, "comments"), &json!({"element": "A", "text": "Too near'); --"}));
    assert_eq!(
        checker.refusal("POST", &at(1, "comments"), &json!({"element": "Z", "text": "?"})),
        "422 invalid"
    );
    assert_eq!(
        checker.ok("POST", &at(1, "rejection"), &json!({"text": " See A\n"}))["review"],
        "rejected"
    );
    // The log keeps what passed the check of its length, and no padding around it.
    let logged = designer.get("projects/1/audit")["items"][0]["detail"].take();
    assert_eq!(logged.as_str().unwrap().parse::<Value>().unwrap()["text"], "See A");
    let comments = designer.get(&at(1, "comments"));
    assert_eq!(
        [column(&comments, "text"), column(&comments, "element")],
        [json!(["See A", "Too near'); --"]), json!([null, "A"])]
    );

    designer.ok("POST", &at(1, "proposal"), none);
    checker.ok("POST", &at(1, "approval"), none);
    assert_eq!(root.ok("POST", &at(2, "approval"), none)["reviewer"], "root");
}

fn bad_requests_are_refused_in_one_shape(store: &Store) {
    let Office { root, server, .. } = Office::new(store);
    let mut misspelt = station();
    object(&mut misspelt, "A")["ofset_mm"] = 1.into();
    let error = root.call("POST", REVISIONS, &saving(1, &misspelt)).json["error"].take();
    assert!(error["message"].as_str().unwrap().contains("objects[0].ofset_mm"), "{error}");
    let with_message = |message| json!({"base": 1, "message": message, "content": station()});
    for (method, path, body, refusal) in [
        ("POST", REVISIONS, with_message(" "), "422 invalid"),
        ("POST", REVISIONS, with_message("a\0b"), "422 invalid"),
        ("POST", REVISIONS, json!({"bass": 1}), "422 invalid"),
        ("POST", REVISIONS, Value::Null, "415 invalid"),
        ("GET", "projects/1/revisions?limit=many", Value::Null, "400 invalid"),
        ("GET", "projects/1/revisions/x", Value::Null, "400 invalid"),
        ("GET", "projects/1/revisions/2", Value::Null, "404 not-found"),
        ("GET", "projects/2", Value::Null, "404 not-found"),
        ("GET", "nothing", Value::Null, "404 not-found"),
        ("PUT", "projects/1/members/a%00", json!({"role": "viewer"}), "422 invalid"),
        ("DELETE", "projects/1/revisions/1", Value::Null, "405 wrong-method"),
    ] {
        assert_eq!(root.refusal(method, path, &body), refusal, "{method} {path}");
    }
    let login = json!({"name": "root", "password": "x".repeat(17_000)});
    assert_eq!(server.stranger().refusal("POST", "session", &login), "413 too-large");
    assert_eq!(root.send("POST", REVISIONS, &vec![b' '; (64 << 20) + 1]).unwrap().status, 413);

    let mut odd = station();
    odd["name"] = "a\0'\\b".into();
    root.ok("POST", REVISIONS, &saving(1, &odd));
    assert_eq!(root.get("projects/1/revisions/2/content"), odd);
}
