//! Nothing that was acknowledged is lost.

use std::process::Command;
use std::sync::mpsc;
use std::thread;

use serde_json::{Value, json};

use crate::office::{saving, station};
use crate::support::{Client, Store};

crate::on_both_engines! {
    a_server_that_is_killed_fifty_times_loses_no_revision,
    twenty_writers_on_two_processes_lose_no_update,
    a_server_that_is_told_to_stop_ends_well,
}

/// Adds a detector to revision 1, so that every save but the first is a merge.
fn adding(id: &str) -> Value {
    let mut content = station();
    let detector = json!({"id": id, "track": "T1", "offset_mm": 1000, "kind": "detector"});
    content["objects"].as_array_mut().unwrap().push(detector);
    saving(1, &content)
}

fn start(client: &Client) {
    client.ok("POST", "projects", &json!({"message": "First", "content": station()}));
}

/// Each of `saved` is a detector's id, and the revision that was answered.
fn assert_kept(store: &Store, client: &Client, saved: &[(String, Value)]) {
    let latest =
        client.get(&format!("projects/1/revisions/{}/content", client.get("projects/1")["head"]));
    for (id, revision) in saved {
        assert_eq!(client.get(&format!("projects/1/revisions/{}", revision["number"])), *revision);
        assert!(
            latest["objects"].as_array().unwrap().iter().any(|object| object["id"] == **id),
            "{id}"
        );
    }
    let (status, audit) = store.run(&["audit"], "");
    assert_eq!(status, 0, "{audit}");
}

fn a_server_that_is_killed_fifty_times_loses_no_revision(store: &Store) {
    start(&store.serve(&[]).stranger());
    let mut saved = Vec::new();
    for round in 0..50 {
        let (server, (acknowledge, acknowledged)) = (store.serve(&[]), mpsc::channel());
        thread::scope(|scope| {
            for writer in 0..4 {
                let (client, acknowledge) = (server.stranger(), acknowledge.clone());
                scope.spawn(move || {
                    for id in (0..).map(|number| format!("X{round}-{writer}-{number}")) {
                        let Some(answer) =
                            client.attempt("POST", "projects/1/revisions", &adding(&id))
                        else {
                            break;
                        };
                        assert_eq!(answer.status, 201, "{}", answer.json);
                        acknowledge.send((id, answer.json["revision"].clone())).unwrap();
                    }
                });
            }
            drop(acknowledge);
            // The other writers are in the middle of theirs, at another point in each round.
            saved.push(acknowledged.recv().unwrap());
            thread::sleep(std::time::Duration::from_micros(round * 700));
            drop(server);
            saved.extend(acknowledged);
        });
    }
    assert_kept(store, &store.serve(&[]).stranger(), &saved);
}

fn twenty_writers_on_two_processes_lose_no_update(store: &Store) {
    let servers = thread::scope(|scope| {
        [(); 2].map(|()| scope.spawn(|| store.serve(&[]))).map(|starting| starting.join().unwrap())
    });
    start(&servers[0].stranger());
    let write = |writer: usize| {
        let client = servers[writer % 2].stranger();
        let save = |id: String| {
            (client.ok("POST", "projects/1/revisions", &adding(&id))["revision"].take(), id)
        };
        Vec::from_iter(
            (0..5)
                .map(|number| save(format!("X{writer}-{number}")))
                .map(|(revision, id)| (id, revision)),
        )
    };
    let saved = thread::scope(|scope| {
        let writers = Vec::from_iter((0..20).map(|writer| scope.spawn(move || write(writer))));
        Vec::from_iter(writers.into_iter().flat_map(|writer| writer.join().unwrap()))
    });
    assert_eq!(servers[1].stranger().get("projects/1")["head"], 101);
    assert_kept(store, &servers[1].stranger(), &saved);
}

fn a_server_that_is_told_to_stop_ends_well(store: &Store) {
    let mut server = store.serve(&[]);
    assert_eq!(server.stranger().get("health")["status"], "ok");
    Command::new("sh").args(["-c", &format!("kill {}", server.process.id())]).status().unwrap();
    assert!(server.process.wait().unwrap().success());

    let log = std::fs::read_to_string(store.folder.path().join("log")).unwrap();
    let mut lines = log.lines().map(|line| line.parse::<Value>().unwrap());
    assert!(lines.any(|entry| entry["path"] == "/api/health" && entry["status"] == 200));
}
