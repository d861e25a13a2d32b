//! Backups, and the audit log.

use serde_json::{Value, json};

use crate::office::{Office, moved, saving, station, verifies};
use crate::support::{DATA, Store};

crate::on_both_engines! {
    a_backup_is_restored_under_a_running_server,
    no_number_is_used_again_after_a_restore,
    the_audit_finds_what_was_changed_behind_its_back,
}

/// An office with something in every table of its database.
pub fn busy_office(store: &Store) -> Office {
    let office = Office::new(store);
    office.released(&moved(station(), "a", 250));
    office.checker.ok(
        "POST",
        "projects/1/revisions/2/comments",
        &json!({"element": "a", "text": "Süd ✓"}),
    );
    office.checker.ok(
        "POST",
        "projects/1/flashings",
        &json!({"release": 2, "units": ["interlocking"]}),
    );
    let mut overruled = saving(1, &moved(station(), "a", 240));
    overruled["choices"] = json!({"head": 2, "keep": {"objects/a": "theirs"}});
    office.root.ok("POST", "projects/1/revisions", &overruled);
    office.checker.ok(
        "POST",
        "projects/1/flashings",
        &json!({"release": 2, "units": ["onboard/freight"]}),
    );
    office.checker.ok("POST", "projects/1/flashings/2/correction", &json!({"reason": "Not yet"}));
    office.root.ok("POST", "tokens", &json!({"label": "CI"}));
    office
}

/// All that the API shows of a [`busy_office`].
pub fn contents(store: &Store) -> Vec<Value> {
    let server = store.serve(&[]);
    let root = server.log_in("root");
    assert!(verifies(&root, 2));
    assert_eq!(store.run(&["audit"], "").0, 0);
    let of_project = [
        "members",
        "revisions",
        "revisions/2/content",
        "revisions/2/comments",
        "revisions/2/merges",
        "merges/1/content",
        "releases",
        "flashings",
        "audit",
    ];
    let paths = ["accounts", "tokens", "projects"].map(String::from).into_iter();
    paths
        .chain(of_project.map(|path| format!("projects/1/{path}")))
        .map(|path| root.get(&path))
        .collect()
}

fn back_up(store: &Store) -> String {
    let path = store.folder.path().join("backup").display().to_string();
    assert_eq!(store.run(&["backup", "-o", &path], "").0, 0);
    path
}

fn a_backup_is_restored_under_a_running_server(store: &Store) {
    let office = busy_office(store);
    let (before, backup) = (contents(store), back_up(store));
    assert_eq!(store.run(&["backup", "-o", &backup], "").0, 1);
    office.designer.ok("POST", "projects/1/revisions", &saving(2, &station()));

    let whole = std::fs::read(&backup).unwrap();
    std::fs::write(store.folder.path().join("cut"), &whole[..whole.len() - 20]).unwrap();
    assert_eq!(
        [&["restore", &backup][..], &["restore", "cut", "--replace"]]
            .map(|arguments| store.run(arguments, "").0),
        [1, 1]
    );
    assert_eq!(office.designer.get("projects/1")["head"], 3);

    assert_eq!(store.run(&["restore", &backup, "--replace"], "").0, 0);
    assert_eq!(office.designer.get("projects/1")["head"], 2);
    assert_eq!(contents(store), before);
}

fn no_number_is_used_again_after_a_restore(store: &Store) {
    let office = Office::new(store);
    let backup = back_up(store);
    let new_project = json!({"message": "Another", "content": station()});
    let lost = moved(station(), "a", 250);
    office.root.ok("POST", "projects/1/revisions", &saving(1, &lost));
    office.root.ok("POST", "projects", &new_project);

    let next_numbers = |store: &Store, arguments: &[&str]| {
        assert_eq!(store.run(&[&["restore", &backup], arguments].concat(), "").0, 0);
        let server = store.serve(&[]);
        let root = server.log_in("root");
        let saved =
            root.ok("POST", "projects/1/revisions", &saving(1, &moved(station(), "A", 1250)));
        assert_eq!(
            root.refusal("POST", "projects/1/revisions", &saving(2, &lost)),
            "409 unknown-base"
        );
        let project = root.ok("POST", "projects", &new_project)["project"].take();
        [&saved["revision"]["number"], &project].map(|number| number.as_i64().unwrap())
    };
    assert_eq!(next_numbers(store, &["--replace"]), [3, 3]);
    // An empty database cannot know how far the numbers had gone.
    assert!(next_numbers(&Store::sqlite(), &[]).iter().all(|&number| number > 1001));
    assert_eq!(next_numbers(&Store::sqlite(), &["--skip-numbers", "10"]), [12, 12]);
    assert_eq!(next_numbers(store, &["--replace", "--skip-numbers", "0"]), [4, 4]);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn data_moves_from_one_engine_to_the_other_and_back() {
    let stores = [Store::sqlite(), Store::postgresql(), Store::sqlite()];
    let _serving = busy_office(&stores[0]);
    for [from, to] in stores.array_windows() {
        let (status, answer) = to.run(&["restore", &back_up(from)], "");
        assert_eq!(status, 0, "{answer}");
        assert_eq!(contents(to), contents(from));
    }
}

/// Runs SQL on the database directly, and returns whether the database allowed it.
pub fn behind_its_back(store: &Store, script: &str) -> bool {
    match &store.postgresql {
        Some(server) => server.send("postgres", script).is_ok(),
        None => {
            let file =
                rusqlite::Connection::open(store.folder.path().join(DATA).join("pointwork.sqlite"));
            file.unwrap().execute_batch(script).is_ok()
        }
    }
}

fn the_audit_finds_what_was_changed_behind_its_back(store: &Store) {
    drop(busy_office(store));
    let sound = store.run(&["audit"], "").1;
    let (head, last) = (sound["head"].as_str().unwrap(), &sound["entries"]);
    let changes = [
        (format!("DELETE FROM audit WHERE number = {last}"), format!("No entry has the hash {head}.")),
        ("UPDATE audit SET account = 'x' WHERE number = 5".into(), "Entry 5 does not match its hash.".into()),
        ("DELETE FROM audit WHERE number = 7".into(), "Entry 7 is missing.".into()),
        (
            "UPDATE revisions SET content = (SELECT content FROM revisions WHERE number = 1) WHERE number = 2".into(),
            "Revision 2 of project 1 is not as it was logged.".into(),
        ),
        ("UPDATE merges SET report = '{}'".into(), "Merge 1 of project 1 is not as it was logged.".into()),
    ];
    assert!(changes.iter().all(|(script, _)| !behind_its_back(store, script)));
    let disarm = match store.postgresql {
        Some(_) => "DROP FUNCTION refuse_change CASCADE",
        None => {
            "DROP TRIGGER audit_kept; DROP TRIGGER audit_unchanged; DROP TRIGGER revisions_unchanged;
             DROP TRIGGER merges_unchanged"
        }
    };
    assert!(behind_its_back(store, disarm));
    assert_eq!(store.run(&["audit", "--head", head], "").0, 0);
    for (change, finding) in changes {
        assert!(behind_its_back(store, &change));
        let (status, audit) = store.run(&["audit", "--head", head], "");
        assert!(
            status == 1 && audit["findings"].as_array().unwrap().contains(&finding.into()),
            "{audit}"
        );
    }
}
