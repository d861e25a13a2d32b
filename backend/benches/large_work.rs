//! The server's largest jobs, and how long another project's saves take beside each.
//! `cargo xtask bench` makes a line of 40 MB, and names it in `POINTWORK_LINE`.

#[path = "../tests/server/office.rs"]
#[allow(dead_code)]
mod office;
#[path = "../tests/server/support.rs"]
#[allow(dead_code)]
mod support;

use std::io::Write;
use std::net::TcpStream;
use std::time::{Duration, Instant};
use std::{fs, thread};

use office::{Office, moved, saving, signatures_since, station};
use pointwork_test_projects::throat;
use serde_json::{Value, json};
use support::{Client, Server, Store};

fn main() {
    let path = std::env::var("POINTWORK_LINE").expect("cargo xtask bench sets POINTWORK_LINE");
    let line = fs::read_to_string(path).unwrap();
    for (engine, new_store) in
        [("SQLite", Store::sqlite as fn() -> _), ("PostgreSQL", Store::postgresql)]
    {
        println!("{engine}");
        merge_and_compare(&new_store(), &line);
        release(&new_store());
    }
}

fn merge_and_compare(store: &Store, line: &str) {
    let renamed = |name: &str| line.replacen("\"name\": \"", &format!("\"name\": \"{name} "), 1);
    let slowed = line.replacen("\"line_speed_kmh\": 100", "\"line_speed_kmh\": 90", 1);
    let save = |file: &str| format!(r#"{{"base": 1, "message": "An edit", "content": {file}}}"#);
    let server = store.serve(&[]);
    let first = format!(r#"{{"message": "First", "content": {line}}}"#);
    server.stranger().ok("POST", "projects", &json!({"message": "First", "content": station()}));
    expect(&server.stranger(), 201, "POST", "projects", &first);
    expect(&server.stranger(), 201, "POST", "projects/2/revisions", &save(&slowed));
    drop(server);

    // A new server, so that its peak of memory is that of the merge.
    let server = store.serve(&[]);
    let (client, mine) = (server.stranger(), save(&renamed("Mine")));
    let title = format!("merging {:.1} MB", line.len() as f64 / 1e6);
    beside(&server, &client, &title, || {
        expect(&client, 201, "POST", "projects/2/revisions", &mine)
    });
    beside(&server, &client, "ten such merges whose clients hang up, and one more", || {
        for _ in 0..10 {
            send_and_hang_up(&server, &save(&renamed("Hasty")));
        }
        expect(&client, 409, "POST", "projects/2/revisions", &save(&renamed("Last")));
    });
    beside(&server, &client, "compiling and comparing two such revisions", || {
        expect(&client, 200, "GET", "projects/2/revisions/3/diff/2", "");
    });
}

fn release(store: &Store) {
    let office = Office::new(store);
    let content: Value = throat(44, 50).to_json().parse().unwrap();
    office.root.ok("POST", "projects", &json!({"message": "First", "content": content}));
    let mut signatures = Vec::new();
    for role in ["designer", "checker"] {
        let member = json!({"role": role, "public_key": office::key(role).public().to_pem()});
        office.root.ok("PUT", &format!("projects/2/members/{role}"), &member);
        signatures.push(signatures_since(&[], &content, role));
    }
    office.designer.ok("POST", "projects/2/revisions/1/proposal", &json!({}));
    let approval = json!({"reason": "A benchmark, whether or not the proof is decided"});
    office.checker.ok("POST", "projects/2/revisions/1/approval", &approval);
    let title = format!(
        "releasing 2,200 routes, by two requests of {} bytes",
        signatures[0].to_string().len()
    );
    beside(&office.server, &office.root, &title, || {
        let path = "projects/2/releases/1/signatures";
        office.designer.ok("POST", path, &signatures[0]);
        assert!(office.checker.ok("POST", path, &signatures[1])["offered_ms"].is_i64());
    });
}

fn expect(client: &Client, status: u16, method: &str, path: &str, body: &str) {
    let answer = client.send(method, path, body.as_bytes()).unwrap();
    assert_eq!(answer.status, status, "{}", String::from_utf8_lossy(&answer.bytes));
}

fn send_and_hang_up(server: &Server, body: &str) {
    let address = server.address.trim_start_matches("http://").trim_end_matches('/');
    let mut stream = TcpStream::connect(address).unwrap();
    let head = "POST /api/projects/2/revisions HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json";
    write!(stream, "{head}\r\nContent-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    thread::sleep(Duration::from_millis(300));
}

/// Runs the job, while project 1 gets a save every 20 ms.
fn beside(server: &Server, client: &Client, title: &str, job: impl FnOnce() + Send) {
    let mut saves = Vec::new();
    let time = thread::scope(|scope| {
        let start = Instant::now();
        let job = scope.spawn(move || {
            job();
            start.elapsed()
        });
        let mut head = client.get("projects/1")["head"].as_i64().unwrap();
        while !job.is_finished() {
            let (save, start) =
                (saving(head, &moved(station(), "a", 100 + head as u32 % 2)), Instant::now());
            head = client.ok("POST", "projects/1/revisions", &save)["revision"]["number"]
                .as_i64()
                .unwrap();
            saves.push(start.elapsed());
            thread::sleep(Duration::from_millis(20));
        }
        job.join().unwrap()
    });
    saves.sort();
    let (high, worst) = (saves[saves.len() * 95 / 100], saves[saves.len() - 1]);
    println!("  {title}: {time:.1?}, peak of memory so far {}", peak_of_memory(server));
    println!("    {} saves beside it: 95th percentile {high:.1?}, worst {worst:.1?}", saves.len());
}

/// The server's peak of memory, which only Linux tells.
fn peak_of_memory(server: &Server) -> String {
    let status = fs::read_to_string(format!("/proc/{}/status", server.process.id()));
    let kib = status.ok().and_then(|status| {
        let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
        line.trim().trim_end_matches(" kB").parse::<f64>().ok()
    });
    kib.map_or("unknown".into(), |kib| format!("{:.0} MB", kib * 1024.0 / 1e6))
}
