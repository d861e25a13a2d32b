//! Takes in requests' bodies, within limits of size, time and memory.

use std::time::Duration;

use axum::Json;
use axum::body::{Body, Bytes, HttpBody};
use axum::extract::{FromRequest, Request, State};
use axum::http::StatusCode;
use axum::middleware::Next;
use axum::response::Response;
use futures_util::{FutureExt, StreamExt};
use serde::de::DeserializeOwned;
use tokio::sync::SemaphorePermit;
use tokio::time::{Instant, timeout_at};

use crate::connections::MAX_SILENCE;
use crate::error::{Error, Result};
use crate::guard::discard;
use crate::work::{Budget, Job, MAX_SMALL_BYTES, MIB, in_background};

pub const MAX_BODY_BYTES: usize = 64 * MIB;
/// The limit for routes that need no login. It is just enough for logging in.
pub const MAX_PUBLIC_BODY_BYTES: usize = 16 << 10;
/// The lowest rate for a body. A slower sender only holds memory that others wait for.
const MIN_BYTES_PER_SECOND: u64 = 10_000;

static SMALL_BODIES: Budget = Budget::new(128 * MIB);
static LARGE_BODIES: Budget = Budget::new(2 * MAX_BODY_BYTES);

/// Receives the whole body before the handler runs. The body's share of memory is held until the
/// request is answered.
pub async fn with_whole_body(
    State(max_bytes): State<usize>,
    request: Request,
    next: Next,
) -> Result<Response> {
    let (head, mut body) = request.into_parts();
    match receive(&mut body, max_bytes).await {
        Ok((bytes, _shares)) => Ok(next.run(Request::from_parts(head, bytes.into())).await),
        Err(refusal) => {
            discard(body).await;
            Err(refusal)
        }
    }
}

async fn receive(
    body: &mut Body,
    max_bytes: usize,
) -> Result<(Bytes, Vec<SemaphorePermit<'static>>)> {
    let stated = body.size_hint().exact().map(|bytes| usize::try_from(bytes).unwrap_or(usize::MAX));
    // A body of no stated size counts as small until it turns out not to be.
    let mut room = stated.unwrap_or(MAX_SMALL_BYTES.min(max_bytes));
    if room > max_bytes {
        return Err(too_large());
    }
    let budget = if room <= MAX_SMALL_BYTES { &SMALL_BODIES } else { &LARGE_BODIES };
    let mut shares = vec![budget.share(room).await?];

    let (mut bytes, mut deadline) = (Vec::with_capacity(room), Instant::now() + MAX_SILENCE);
    let mut chunks = std::mem::take(body).into_data_stream();
    let outcome = loop {
        let Some(chunk) = timeout_at(deadline, chunks.next()).await.map_err(|_| too_slow())? else {
            break Ok((bytes.into(), shares));
        };
        let chunk = chunk.map_err(|_| broken_off())?;
        if bytes.len() + chunk.len() > max_bytes {
            break Err(too_large());
        } else if bytes.len() + chunk.len() > room {
            room = max_bytes;
            shares.push(LARGE_BODIES.share(room).await?);
            deadline = Instant::now() + MAX_SILENCE;
        }
        bytes.extend_from_slice(&chunk);
        let earned = Duration::from_micros(chunk.len() as u64 * 1_000_000 / MIN_BYTES_PER_SECOND);
        deadline = (deadline + earned).min(Instant::now() + MAX_SILENCE);
    };
    *body = Body::from_stream(chunks);
    outcome
}

fn too_large() -> Error {
    let (mib, kib) = (MAX_BODY_BYTES / MIB, MAX_PUBLIC_BODY_BYTES >> 10);
    let message = format!("The body is beyond the limit of {mib} MiB, or {kib} KiB for a login.");
    Error::new(StatusCode::PAYLOAD_TOO_LARGE, "too-large", message)
}

fn too_slow() -> Error {
    let message = "The body came too slowly. Nothing was done.";
    Error::new(StatusCode::REQUEST_TIMEOUT, "timeout", message)
}

fn broken_off() -> Error {
    Error::new(StatusCode::BAD_REQUEST, "invalid", "The body broke off. Nothing was done.")
}

/// As [`Json`], for a body so large that reading it would hold up other requests.
pub struct LargeJson<T>(pub T);

impl<T: DeserializeOwned + Send + 'static, S: Sync> FromRequest<S> for LargeJson<T> {
    type Rejection = Error;

    async fn from_request(request: Request, _: &S) -> Result<Self> {
        in_background(Job::Light, |_| {
            // `with_whole_body` has run, so there is nothing to wait for.
            let read = Json::from_request(request, &()).now_or_never();
            match read.ok_or_else(|| Error::internal("the body was not taken in"))? {
                Ok(Json(value)) => Ok(Self(value)),
                Err(refusal) => Err(Error::new(refusal.status(), "invalid", refusal.body_text())),
            }
        })
        .await
    }
}
