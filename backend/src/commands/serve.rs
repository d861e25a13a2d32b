use std::io;
use std::net::TcpListener;

use pointwork_server::Site;

use super::storage::{self, Need};
use crate::arguments::Serve;
use crate::report::{Outcome, Report, failed};

const USUAL_PORT: u16 = 8080;
/// The ports to try. A browser keeps projects by port, so the same few are always tried in the same
/// order. 0 takes any free port.
const DEFAULT_PORTS: [u16; 6] = [USUAL_PORT, 8081, 8082, 8083, 8084, 0];

static SITE: Site = include!(concat!(env!("OUT_DIR"), "/site.rs"));

pub fn serve(options: &Serve, as_json: bool) -> Outcome {
    tracing_subscriber::fmt().json().flatten_event(true).with_writer(io::stderr).init();
    let port = options.port.unwrap_or(USUAL_PORT);
    let cannot_serve = |error| failed(format!("Cannot serve on {}:{port}: {error}", options.host));
    let ports = options.port.as_ref().map_or(&DEFAULT_PORTS[..], std::slice::from_ref);
    let listener = bind_first_free(&options.host, ports).map_err(cannot_serve)?;
    let socket = listener.local_addr().map_err(cannot_serve)?;
    let address = format!("http://{socket}/");
    let mut text = format!("Pointwork is at {address}\n");
    if options.port.is_none() && socket.port() != USUAL_PORT {
        text += &format!(
            "Port {USUAL_PORT} is taken. A browser keeps projects by port, so those that it keeps \
             for {USUAL_PORT} are not listed here. They are back when Pointwork is served there.\n"
        );
    }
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
        Report::bare(text, json).print(as_json);
        serving.await.map_err(cannot_serve)?;
        Ok(Report::bare(String::new(), String::new()))
    })
}

fn bind_first_free(host: &str, ports: &[u16]) -> io::Result<TcpListener> {
    let mut bound = Err(io::ErrorKind::AddrInUse.into());
    for &port in ports {
        bound = TcpListener::bind((host, port));
        if !bound.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::AddrInUse) {
            break;
        }
    }
    bound
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_taken_port_is_passed_over_unless_it_is_the_last() {
        let taken = TcpListener::bind("127.0.0.1:0").unwrap();
        let port = taken.local_addr().unwrap().port();
        let other = bind_first_free("127.0.0.1", &[port, 0]).unwrap();
        assert_ne!(other.local_addr().unwrap().port(), port);
        let refusal = bind_first_free("127.0.0.1", &[port]).unwrap_err();
        assert_eq!(refusal.kind(), io::ErrorKind::AddrInUse);
    }
}
