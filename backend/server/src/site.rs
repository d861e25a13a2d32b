//! Hands out the portal's static files.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::{Arc, OnceLock};

use axum::Router;
use axum::body::Bytes;
use axum::http::{HeaderMap, HeaderName, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use axum::routing::any;
use flate2::Compression;
use flate2::write::GzEncoder;
use tokio::sync::OnceCell;

use crate::caller::is_local;
use crate::digest::digest;
use crate::error::Result;
use crate::work::{Job, in_background};

/// Each file's path and content.
pub type Site = &'static [(&'static str, &'static [u8])];

/// The security headers of every answer. The page holds a private key, so it may load and send
/// nothing beyond this server. Only the map's tiles, which are pictures, may come from elsewhere.
pub const SECURITY_HEADERS: [(HeaderName, &str); 4] = [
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

struct File {
    content_type: &'static str,
    content: &'static [u8],
    /// The ETag and the gzipped copy are made when first needed, so that the server starts at once.
    tag: OnceLock<String>,
    gzipped: OnceCell<Bytes>,
}

pub fn router(site: Site) -> Router {
    let files = site.iter().map(|&(path, content)| (path, File::new(path, content)));
    let files = Arc::new(BTreeMap::from_iter(files));
    Router::new().fallback(any(async move |uri: Uri, headers: HeaderMap| {
        match files.get(if uri.path() == "/" { "/index.html" } else { uri.path() }) {
            Some(file) => file.answer(&headers).await.into_response(),
            None => (StatusCode::NOT_FOUND, "There is no such page.").into_response(),
        }
    }))
}

impl File {
    fn new(path: &str, content: &'static [u8]) -> Self {
        let content_type = match path.rsplit('.').next() {
            Some("html") => "text/html; charset=utf-8",
            Some("css") => "text/css; charset=utf-8",
            Some("js") => "text/javascript; charset=utf-8",
            Some("svg") => "image/svg+xml",
            Some("wasm") => "application/wasm",
            _ => "application/octet-stream",
        };
        Self { content_type, content, tag: OnceLock::new(), gzipped: OnceCell::new() }
    }

    async fn answer(&self, request: &HeaderMap) -> Result<Response> {
        let tag = self.tag.get_or_init(|| format!("\"{}\"", digest(self.content)));
        // The tag is weak, since it stands for the content whether that is compressed or not.
        let caching =
            [(header::ETAG, format!("W/{tag}")), (header::VARY, "accept-encoding".into())];
        let mut known_tags = header_items(request, header::IF_NONE_MATCH);
        if known_tags.any(|known| known == "*" || known.trim_start_matches("W/") == tag) {
            return Ok((StatusCode::NOT_MODIFIED, caching).into_response());
        }
        let content_type = [(header::CONTENT_TYPE, self.content_type)];
        // On the server's own machine, compressing takes longer than sending.
        if is_local(request) || !accepts_gzip(request) {
            return Ok((caching, content_type, self.content).into_response());
        }
        let content = self.content;
        let gzipped =
            self.gzipped.get_or_try_init(|| in_background(Job::Light, move |_| gzip(content)));
        let encoding = [(header::CONTENT_ENCODING, "gzip")];
        Ok((caching, content_type, encoding, gzipped.await?.clone()).into_response())
    }
}

fn gzip(content: &[u8]) -> Result<Bytes> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(content)?;
    Ok(encoder.finish()?.into())
}

/// Whether the client takes gzip. A coding with the weight `q=0` is listed in order to refuse it.
fn accepts_gzip(request: &HeaderMap) -> bool {
    header_items(request, header::ACCEPT_ENCODING).any(|item| {
        let (coding, weight) = item.split_once(';').unwrap_or((item, "q=1"));
        let weight = weight.split_once('=').and_then(|(_, weight)| weight.trim().parse().ok());
        coding.trim().eq_ignore_ascii_case("gzip") && weight.is_some_and(|weight: f32| weight > 0.0)
    })
}

/// The items of a header that is a list, on however many lines it came.
fn header_items(request: &HeaderMap, name: HeaderName) -> impl Iterator<Item = &str> {
    let lines = request.get_all(name).into_iter().filter_map(|line| line.to_str().ok());
    lines.flat_map(|line| line.split(',')).map(str::trim)
}
