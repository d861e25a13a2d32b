//! Hands out the portal's static files.

use axum::Router;
use axum::http::{HeaderName, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use axum::routing::any;

/// Each file's path and content.
pub type Site = &'static [(&'static str, &'static [u8])];

/// The page holds a private key, so it may load and send nothing beyond this server. Only the map's
/// tiles, which are pictures, may come from elsewhere.
pub const GUARDS: [(HeaderName, &str); 4] = [
    (
        header::CONTENT_SECURITY_POLICY,
        "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; \
         img-src 'self' https: http://127.0.0.1:* http://localhost:*; \
         object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::REFERRER_POLICY, "strict-origin"),
    (header::CACHE_CONTROL, "private, no-cache"),
];

pub fn router(site: Site) -> Router {
    Router::new().fallback(any(async move |uri: Uri| file(site, uri.path())))
}

fn file(site: Site, path: &str) -> Response {
    let wanted = if path == "/" { "/index.html" } else { path };
    let Some(&(path, content)) = site.iter().find(|(path, _)| *path == wanted) else {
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
    ([(header::CONTENT_TYPE, content_type)], content).into_response()
}
