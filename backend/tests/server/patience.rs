//! Clients that fall silent, and a database that is locked or gone.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

use crate::office::{Office, moved, saving, station};
use crate::support::{DATA, Server, Store};

/// Far beyond any of the server's time-outs. It only keeps a failing test from hanging.
const MAX_WAIT: Duration = Duration::from_secs(90);

fn connect(server: &Server, sent: &str) -> TcpStream {
    let address = server.address.trim_start_matches("http://").trim_end_matches('/');
    let mut stream = TcpStream::connect(address).unwrap();
    stream.set_read_timeout(Some(MAX_WAIT)).unwrap();
    stream.write_all(sent.as_bytes()).unwrap();
    stream
}

/// All that comes until the server closes the connection.
fn last_words(mut stream: TcpStream) -> String {
    let mut words = String::new();
    stream.read_to_string(&mut words).unwrap();
    words
}

const POST: &str =
    "POST /api/projects HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n";

#[test]
fn silent_and_dawdling_clients_are_let_go() {
    let store = Store::sqlite();
    let server = store.serve(&[]);
    let half_a_body = format!("{POST}Content-Length: 1000\r\n\r\n{{");
    let idle = "GET /api/health HTTP/1.1\r\nHost: localhost\r\n\r\n";
    let streams = ["", POST, idle, &half_a_body].map(|sent| connect(&server, sent));

    let mut dawdler = connect(&server, &half_a_body);
    let sent = (0..MAX_WAIT.as_secs()).take_while(|_| {
        thread::sleep(Duration::from_secs(1));
        dawdler.write_all(b" ").is_ok()
    });
    assert!(sent.count() < MAX_WAIT.as_secs() as usize);

    let [nothing, half_the_headers, idle, half_a_body] = streams.map(last_words);
    assert_eq!([nothing, half_the_headers], ["", ""]);
    assert!(idle.starts_with("HTTP/1.1 200"), "{idle}");
    assert!(half_a_body.starts_with("HTTP/1.1 408"), "{half_a_body}");
}

#[test]
fn a_body_of_no_stated_size_is_taken_whole() {
    let store = Store::sqlite();
    let server = store.serve(&[]);
    let body = json!({"message": "First", "content": station()}).to_string() + &" ".repeat(3 << 20);
    let request = format!(
        "{POST}Connection: close\r\nTransfer-Encoding: chunked\r\n\r\n{:x}\r\n{body}\r\n0\r\n\r\n",
        body.len()
    );
    let answer = last_words(connect(&server, &request));
    assert!(answer.starts_with("HTTP/1.1 201"), "{answer}");
}

/// While `lock` lives, writes are refused and reads go on.
fn holds_up_writes_alone<Lock>(office: &Office, lock: Lock) {
    let (designer, save) = (&office.designer, saving(1, &moved(station(), "A", 1250)));
    assert_eq!(designer.refusal("POST", "projects/1/revisions", &save), "503 database");
    assert_eq!(designer.refusal("GET", "health", &Value::Null), "503 database");
    assert_eq!(designer.get("projects/1")["head"], 1);
    drop(lock);
    assert_eq!(designer.ok("POST", "projects/1/revisions", &save)["revision"]["number"], 2);
    assert_eq!(designer.get("health")["status"], "ok");
}

#[test]
fn a_locked_or_deleted_sqlite_file_is_told() {
    let store = Store::sqlite();
    let office = Office::new(&store);
    let file = store.folder.path().join(DATA).join("pointwork.sqlite");
    let lock = rusqlite::Connection::open(&file).unwrap();
    lock.execute_batch("BEGIN IMMEDIATE").unwrap();
    holds_up_writes_alone(&office, lock);

    std::fs::remove_file(file).unwrap();
    assert_eq!(office.designer.refusal("GET", "health", &Value::Null), "503 database");
    let save = saving(2, &station());
    assert_eq!(office.designer.refusal("POST", "projects/1/revisions", &save), "503 database");
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_locked_or_stopped_postgresql_is_told() {
    /// Ends the session that holds the lock.
    struct Lock<'a>(&'a pointwork_test_databases::Server);
    impl Drop for Lock<'_> {
        fn drop(&mut self) {
            self.0
                .send("postgres", &format!("SELECT pg_terminate_backend(pid) {SLEEPER}"))
                .unwrap();
        }
    }
    const SLEEPER: &str = "FROM pg_stat_activity WHERE wait_event = 'PgSleep'";

    let mut store = Store::postgresql();
    let office = Office::new(&store);
    let postgresql = store.postgresql.take().unwrap();
    thread::scope(|scope| {
        let locking = "BEGIN; UPDATE pen SET turn = turn; SELECT pg_sleep(90);";
        scope.spawn(|| postgresql.send("postgres", locking));
        while postgresql.send("postgres", &format!("SELECT pid {SLEEPER}")).unwrap().is_empty() {}
        holds_up_writes_alone(&office, Lock(&postgresql));
    });

    drop(postgresql);
    let stranger = office.server.stranger();
    assert_eq!(stranger.refusal("GET", "health", &Value::Null), "503 database");
    let page = stranger.with("host", "office.example").fetch("GET", "no-such-page", &[]).unwrap();
    assert_eq!(page.status, 404);
}
