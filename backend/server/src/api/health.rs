//! Whether the server could save a revision now.

use std::time::Duration;

use axum::extract::State;
use axum::http::StatusCode;
use axum::routing::get;
use axum::{Json, Router};
use serde_json::{Value, json};
use tokio::time::timeout;

use crate::error::{Error, Result};
use crate::state::Server;

/// How long the health check waits for its write. A monitor prefers a prompt no to a late yes.
const MAX_WAIT: Duration = Duration::from_secs(3);

/// Check that the server can write to its database
#[utoipa::path(get, path = "/api/health", responses((status = OK, body = Object)))]
pub async fn health(State(server): State<Server>) -> Result<Json<Value>> {
    let written = timeout(MAX_WAIT, server.probe.write(&server.database)).await;
    written.map_err(|_| Error::database("it takes no write in time"))??;
    Ok(Json(json!({"status": "ok", "version": env!("CARGO_PKG_VERSION")})))
}

/// The health route of a server that has no database, and hands out the portal alone.
pub fn without_database() -> Router {
    let message = "This server has no database, and hands out the portal alone. Its log says why.";
    let refuse = async move || Error::new(StatusCode::SERVICE_UNAVAILABLE, "no-database", message);
    Router::new().route("/api/health", get(refuse))
}
