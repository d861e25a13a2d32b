//! Whether the server could save a revision now.

use std::time::Duration;

use axum::extract::State;
use axum::http::StatusCode;
use axum::routing::get;
use axum::{Json, Router};
use serde_json::{Value, json};
use tokio::sync::Mutex;
use tokio::time::{Instant, timeout};

use crate::Server;
use crate::database::Database;
use crate::error::{Error, Result};

/// How long the health check waits for its write. A monitor prefers a prompt no to a late yes.
const MAX_WAIT: Duration = Duration::from_secs(3);

/// Tests that the database takes a write. Anyone may ask, so callers take turns and share results,
/// and cannot crowd out real writes.
#[derive(Default)]
pub struct Probe {
    /// When the last write that succeeded had begun.
    last_success: Mutex<Option<Instant>>,
}

impl Probe {
    async fn write(&self, database: &Database) -> Result<()> {
        let asked = Instant::now();
        let mut last_success = self.last_success.lock().await;
        if last_success.is_none_or(|begun| begun <= asked) {
            let begun = Instant::now();
            database.writer().await?.commit_unlogged().await?;
            *last_success = Some(begun);
        }
        Ok(())
    }
}

/// Whether the server can write to its database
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
