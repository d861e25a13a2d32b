//! Reading the audit log.
//!
//! Generated clients name their methods by the operations' ids, so the ids stay as released.

use axum::extract::{Path, Query, State};
use pointwork_team::api::{AuditEntry, Page};

use super::paging::{Paged, Paging};
use crate::database::sql;
use crate::state::Server;

/// List the entries of the whole audit log
#[utoipa::path(get, path = "/api/audit", operation_id = "list_all_deeds", params(Paging), responses((status = OK, body = Page<AuditEntry>)))]
pub async fn list_audit_log(
    State(server): State<Server>,
    Query(paging): Query<Paging>,
) -> Paged<AuditEntry> {
    let query = "SELECT * FROM audit WHERE number <= $1 ORDER BY number DESC LIMIT $2";
    let entries = sql!(query, paging.latest(), paging.rows());
    paging.read::<AuditEntry>(&server, entries, |entry| entry.number).await
}

/// List a project's entries in the audit log
#[utoipa::path(get, path = "/api/projects/{project}/audit", operation_id = "list_deeds", params(Paging), responses((status = OK, body = Page<AuditEntry>)))]
pub async fn list_project_audit_log(
    State(server): State<Server>,
    Path(project): Path<i64>,
    Query(paging): Query<Paging>,
) -> Paged<AuditEntry> {
    let query =
        "SELECT * FROM audit WHERE project = $1 AND number <= $2 ORDER BY number DESC LIMIT $3";
    let entries = sql!(query, project, paging.latest(), paging.rows());
    paging.read::<AuditEntry>(&server, entries, |entry| entry.number).await
}
