//! What every answer has: the guarding headers, one shape for errors, and a line in the log.

use std::time::Instant;

use axum::Router;
use axum::body::to_bytes;
use axum::extract::Request;
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::{Next, from_fn};
use axum::response::{IntoResponse, Response};

use crate::accounts::THROTTLE_MS;
use crate::caller::{Caller, header_text};
use crate::error::Error;
use crate::site::SECURITY_HEADERS;

pub fn with_one_error_shape(router: Router) -> Router {
    router.layer(from_fn(finish))
}

async fn finish(request: Request, next: Next) -> Response {
    let (method, path, start) =
        (request.method().clone(), request.uri().path().to_owned(), Instant::now());
    let mut response = next.run(request).await;
    if path.starts_with("/api/") {
        let account = response.extensions().get::<Caller>().map(|caller| &*caller.name);
        let (status, ms) = (response.status().as_u16(), start.elapsed().as_millis() as u64);
        tracing::info!(%method, path, status, ms, account, "request");
        response = reshaped(response).await;
    }
    let (status, headers) = (response.status(), response.headers_mut());
    for (name, value) in SECURITY_HEADERS {
        headers.insert(name, HeaderValue::from_static(value));
    }
    if status == StatusCode::TOO_MANY_REQUESTS {
        headers.insert(header::RETRY_AFTER, (THROTTLE_MS / 1000).into());
    }
    response
}

/// Gives the framework's refusals, which are plain text, the API's error shape.
async fn reshaped(response: Response) -> Response {
    let status = response.status();
    if status.as_u16() < 400
        || header_text(response.headers(), header::CONTENT_TYPE) == Some("application/json")
    {
        return response;
    }
    let (parts, body) = response.into_parts();
    let body = to_bytes(body, usize::MAX).await.unwrap_or_default();
    let error = match status {
        StatusCode::NOT_FOUND => Error::missing("such route"),
        StatusCode::METHOD_NOT_ALLOWED => {
            Error::new(status, "wrong-method", "The route has no such method.")
        }
        _ => Error::new(status, "invalid", String::from_utf8_lossy(&body)),
    };
    let mut response = error.into_response();
    if let Some(methods) = parts.headers.get(header::ALLOW) {
        response.headers_mut().insert(header::ALLOW, methods.clone());
    }
    response
}
