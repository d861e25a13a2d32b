use std::io;
use std::net::TcpListener;

use pointwork_server::Site;

use super::storage::{self, Need};
use crate::arguments::Serve;
use crate::report::{Outcome, Report, failed};

const USUAL_PORT: u16 = 8080;

static SITE: Site = include!(concat!(env!("OUT_DIR"), "/site.rs"));

pub fn serve(options: &Serve, as_json: bool) -> Outcome {
    tracing_subscriber::fmt().json().flatten_event(true).with_writer(io::stderr).init();
    let port = options.port.unwrap_or(USUAL_PORT);
    let cannot_serve = |error| failed(format!("Cannot serve on {}:{port}: {error}", options.host));
    let listener = match TcpListener::bind((&*options.host, port)) {
        Err(error) if error.kind() == io::ErrorKind::AddrInUse && options.port.is_none() => {
            TcpListener::bind((&*options.host, 0))
        }
        bound => bound,
    };
    let listener = listener.map_err(cannot_serve)?;
    let address = format!("http://{}/", listener.local_addr().map_err(cannot_serve)?);
    storage::block_on(async {
        let database = match storage::open(&options.storage, Need::Any).await {
            // One engineer needs no database, and may have no home folder to keep one in.
            Err(cause) if options.storage.is_default() => {
                tracing::warn!(cause = cause.message, "serving the portal alone");
                None
            }
            database => Some(database?),
        };
        if SITE.is_empty() {
            tracing::warn!("this binary was built without the portal, and serves the API alone");
        }
        let serving = pointwork_server::serve(listener, SITE, database).map_err(cannot_serve)?;
        let json = format!("{}\n", serde_json::json!({"address": address}));
        Report::bare(format!("Pointwork is at {address}\n"), json).print(as_json);
        serving.await.map_err(cannot_serve)?;
        Ok(Report::bare(String::new(), String::new()))
    })
}
