//! A revision's proof, and the gate that holds a project's releases to it.

use std::time::Duration;

use axum::extract::{Path, State};
use axum::http::StatusCode;
use axum::{Extension, Json};
use pointwork_compiler::VERSION;
use pointwork_team::api::{ProofGate, ProofGateSetting, ProofStatus};
use serde_json::json;
use tokio::time::timeout;

use crate::caller::Caller;
use crate::database::sql;
use crate::error::{Error, Result};
use crate::state::Server;
use crate::{gate, proving};

/// A browser has few connections, and must not spend them all on waiting for proofs.
const MAX_WAIT: Duration = Duration::from_secs(3);

/// Get the server's proof of a revision. The first request starts the proof
#[utoipa::path(get, path = "/api/projects/{project}/revisions/{revision}/proof", responses((status = OK, body = ProofStatus)))]
pub async fn show_proof(
    State(server): State<Server>,
    Path(at): Path<(i64, i64)>,
) -> Result<Json<ProofStatus>> {
    let proof = timeout(MAX_WAIT, proving::of_revision(&server, at)).await.ok().transpose()?;
    let reason = match &proof {
        Some(proof) => gate::reason_for(&mut *server.database.reader().await?, at, proof).await?,
        None => None,
    };
    Ok(Json(ProofStatus { version: VERSION.into(), proof, reason }))
}

/// Turn a project's proof gate on. It cannot be turned off again
#[utoipa::path(put, path = "/api/projects/{project}/proof-gate", request_body = ProofGateSetting, responses((status = NO_CONTENT)))]
pub async fn set_proof_gate(
    State(server): State<Server>,
    Extension(caller): Extension<Caller>,
    Path(project): Path<i64>,
    Json(setting): Json<ProofGateSetting>,
) -> Result<StatusCode> {
    let mut writer = server.database.writer().await?;
    match (gate::is_on(&mut writer, project).await?, setting.proof_gate) {
        (true, ProofGate::On) | (false, ProofGate::Off) => {}
        (true, ProofGate::Off) => {
            let message = "The proof gate is on, and cannot be turned off.";
            return Err(Error::refused("gate-stays-on", message));
        }
        (false, ProofGate::On) => {
            let update = sql!("UPDATE projects SET proof_gate = 'on' WHERE number = $1", project);
            update.run(&mut writer).await?;
            let event = caller.audit_event(Some(project), "proof-gate-set", json!(setting));
            writer.commit(event).await?;
        }
    }
    Ok(StatusCode::NO_CONTENT)
}
