//! The portal's files. The server runs in this process, with a site of two small files.

use std::io::read_to_string;
use std::net::TcpListener;

use flate2::read::GzDecoder;
use pointwork_server::{Database, Site};
use tokio::runtime::Runtime;

use crate::support::{Client, DATA, Store, password};

const PAGE: &str = "<title>Pointwork</title>";
static SITE: Site = &[("/index.html", PAGE.as_bytes()), ("/portal.js", b"start()")];

fn serve(runtime: &Runtime, database: Option<Database>) -> Client {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}/", listener.local_addr().unwrap());
    let _entered = runtime.enter();
    runtime.spawn(pointwork_server::serve(listener, SITE, database).unwrap());
    Client::new(address)
}

#[test]
fn a_file_is_not_sent_to_one_who_has_it() {
    let runtime = Runtime::new().unwrap();
    let browser = serve(&runtime, None);
    let first = browser.fetch("GET", "", &[]).unwrap();
    let tag = first.headers["etag"].to_str().unwrap();

    let returning = browser.with("if-none-match", &format!("\"another\", {tag}"));
    let again = returning.fetch("GET", "", &[]).unwrap();
    assert_eq!((again.status, again.bytes.len()), (304, 0));
    assert_eq!(returning.fetch("GET", "portal.js", &[]).unwrap().bytes, b"start()");
}

#[test]
fn files_are_compressed_for_other_machines_that_accept_it() {
    let runtime = Runtime::new().unwrap();
    let colleague = serve(&runtime, None).with("host", "station.example");
    let page =
        |accepted| colleague.with("accept-encoding", accepted).fetch("GET", "", &[]).unwrap();
    for accepted in ["gzip, deflate, br", "br;q=1.0, GZIP ; q=0.5"] {
        let answer = page(accepted);
        assert_eq!(answer.headers["content-encoding"], "gzip");
        assert_eq!(read_to_string(GzDecoder::new(&answer.bytes[..])).unwrap(), PAGE);
    }
    for accepted in ["identity", "br, gzip;q=0"] {
        assert_eq!(page(accepted).bytes, PAGE.as_bytes(), "{accepted}");
    }
}

#[test]
fn the_portal_is_served_while_the_database_is_away() {
    let (runtime, store) = (Runtime::new().unwrap(), Store::sqlite());
    assert_eq!(store.run(&["account", "add", "first"], &password("first")).0, 0);
    let folder = store.folder.path().join(DATA);
    let database = runtime.block_on(Database::in_folder(&folder)).unwrap();
    let local = serve(&runtime, Some(database.clone()));
    assert_eq!(local.get("health")["status"], "ok");

    runtime.block_on(database.close());
    let colleague = local.with("host", "station.example");
    assert_eq!(colleague.fetch("GET", "", &[]).unwrap().bytes, PAGE.as_bytes());
    assert!(colleague.send("GET", "health", &[]).unwrap().status >= 500);
}
