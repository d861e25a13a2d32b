//! Hands out the portal's static files. All work happens in the browser.

use std::io;
use std::net::TcpListener;

use axum::Router;
use axum::http::{HeaderName, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;

use crate::arguments::Serve;
use crate::report::{Outcome, Report, failed};

const USUAL_PORT: u16 = 8080;

/// Each file's path and content.
static SITE: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/site.rs"));

/// The page holds a private key, so it may load and send nothing beyond this server. Only the map's
/// tiles, which are pictures, may come from elsewhere.
const GUARDS: [(HeaderName, &str); 3] = [
    (
        header::CONTENT_SECURITY_POLICY,
        "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; \
         img-src 'self' https: http://127.0.0.1:* http://localhost:*; \
         object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::CACHE_CONTROL, "no-cache"),
];

pub fn serve(options: &Serve, as_json: bool) -> Outcome {
    if SITE.is_empty() {
        return Err(failed("This binary was built without the portal.")
            .hint("Build it with the default features."));
    }
    let port = options.port.unwrap_or(USUAL_PORT);
    let listener = match TcpListener::bind((&*options.host, port)) {
        Err(error) if error.kind() == io::ErrorKind::AddrInUse && options.port.is_none() => {
            TcpListener::bind((&*options.host, 0))
        }
        bound => bound,
    };
    let served = listener.and_then(|listener| {
        let address = format!("http://{}/", listener.local_addr()?);
        let json = format!("{}\n", serde_json::json!({"address": address}));
        Report::bare(format!("Pointwork is at {address}\n"), json).print(as_json);
        run(listener)
    });
    served.map_err(|error| failed(format!("Cannot serve on {}:{port}: {error}", options.host)))?;
    Ok(Report::bare(String::new(), String::new()))
}

fn run(listener: TcpListener) -> io::Result<()> {
    listener.set_nonblocking(true)?;
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
        let router = Router::new().fallback(get(file));
        axum::serve(tokio::net::TcpListener::from_std(listener)?, router).await
    })
}

async fn file(uri: Uri) -> Response {
    let wanted = if uri.path() == "/" { "/index.html" } else { uri.path() };
    let Some(&(path, content)) = SITE.iter().find(|(path, _)| *path == wanted) else {
        return (StatusCode::NOT_FOUND, "There is no such page.").into_response();
    };
    let content_type = match path.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("svg") => "image/svg+xml",
        Some("wasm") => "application/wasm",
        _ => "application/octet-stream",
    };
    (GUARDS, [(header::CONTENT_TYPE, content_type)], content).into_response()
}
