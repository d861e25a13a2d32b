//! Fifty clients on loopback, each with its own copy of Arna. Nine requests in ten read the latest
//! revision's file, and the tenth saves an edit. The clients share the machine with the server.

#[path = "../tests/server/support.rs"]
#[allow(dead_code)]
mod support;

use std::thread;
use std::time::{Duration, Instant};

use pointwork_layout::Project;
use serde_json::json;
use support::{Client, Store};

const CLIENTS: u32 = 50;
const REQUESTS: u32 = 200;

/// A project on the server.
struct Work<'a> {
    client: Client,
    file: &'a str,
    path: String,
    head: u32,
}

impl<'a> Work<'a> {
    fn new(client: Client, file: &'a str) -> Self {
        let new =
            json!({"message": "First", "content": file.parse::<serde_json::Value>().unwrap()});
        let path = format!("projects/{}", client.ok("POST", "projects", &new)["project"]);
        Self { client, file, path, head: 1 }
    }

    fn timed(&self, method: &str, rest: &str, body: &str) -> Duration {
        let start = Instant::now();
        let answer =
            self.client.send(method, &format!("{}{rest}", self.path), body.as_bytes()).unwrap();
        assert_eq!(answer.status, if body.is_empty() { 200 } else { 201 });
        start.elapsed()
    }

    fn read(&self) -> Duration {
        self.timed("GET", &format!("/revisions/{}/content", self.head), "")
    }

    fn save(&mut self) -> Duration {
        let content = self.file.replacen("\"name\": \"", &format!("\"name\": \"{} ", self.head), 1);
        let body =
            format!(r#"{{"base": {}, "message": "An edit", "content": {content}}}"#, self.head);
        self.head += 1;
        self.timed("POST", "/revisions", &body)
    }

    /// Opens the project as the portal does: its summary, its history's first page and the latest
    /// file.
    fn open(&self) -> Duration {
        self.timed("GET", "", "") + self.timed("GET", "/revisions", "") + self.read()
    }
}

fn spread(mut times: Vec<Duration>) -> String {
    times.sort();
    let [median, high] = [50, 95].map(|percent| times[times.len() * percent / 100]);
    format!("median {median:.1?}, 95th percentile {high:.1?}")
}

fn crowd(projects: &mut [Work<'_>], pause: Duration) {
    let run = |(number, work): (u32, &mut Work<'_>)| {
        thread::sleep(pause * number / CLIENTS);
        let request = |turn: u32| {
            thread::sleep(pause);
            if (turn + number).is_multiple_of(10) {
                (true, work.save())
            } else {
                (false, work.read())
            }
        };
        Vec::from_iter((0..REQUESTS).map(request))
    };
    let start = Instant::now();
    let times = thread::scope(|scope| {
        let clients =
            Vec::from_iter((0..).zip(projects).map(|numbered| scope.spawn(move || run(numbered))));
        Vec::from_iter(clients.into_iter().flat_map(|client| client.join().unwrap()))
    });
    let rate = times.len() as f64 / start.elapsed().as_secs_f64();
    let [reads, saves] = [false, true].map(|kind| {
        spread(
            times.iter().filter(|(is_save, _)| *is_save == kind).map(|&(_, time)| time).collect(),
        )
    });
    println!(
        "  pausing {pause:?}, {rate:.0} requests a second\n    reads: {reads}\n    saves: {saves}"
    );
}

fn main() {
    let folder = std::env::var("POINTWORK_REFERENCE").expect("POINTWORK_REFERENCE is set");
    let source = std::fs::read(format!("{folder}/layouts/railml2/arna.railml")).unwrap();
    let file =
        pointwork_formats::read_project(&source, "arna").as_ref().map(Project::to_json).unwrap();
    for (engine, store) in [("SQLite", Store::sqlite()), ("PostgreSQL", Store::postgresql())] {
        println!("{engine}, with a file of {} bytes", file.len());
        let server = store.serve(&[]);
        server.stranger().add_account("root");
        let root = server.log_in("root");
        let client = |name: String| {
            root.add_account(&name);
            server.log_in(&name)
        };
        let mut projects = Vec::from_iter(
            (0..CLIENTS).map(|number| Work::new(client(format!("user{number}")), &file)),
        );
        for pause in [100, 0] {
            crowd(&mut projects, Duration::from_millis(pause));
        }
        for revisions in [10, 1000] {
            let mut work = Work::new(root.clone(), &file);
            for _ in 1..revisions {
                work.save();
            }
            println!(
                "  opening with {revisions} revisions: {}",
                spread((0..500).map(|_| work.open()).collect())
            );
        }
    }
}
