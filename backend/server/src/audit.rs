//! The audit log. Each entry's hash covers the one before, so none can be changed unnoticed.
//! [`integrity`](crate::integrity) checks that.

use pointwork_team::api::AuditEntry;
use serde_json::{Value, json};

use crate::clock::now_ms;
use crate::database::{Connection, Writer, sql};
use crate::digest::digest;
use crate::error::Result;

/// The account name that is logged for someone who has the database itself, and so needs no
/// account.
pub const OPERATOR: &str = "(command line)";
pub(crate) const SAVED: &str = "revision-saved";
pub(crate) const MERGED: &str = "versions-merged";

pub(crate) struct AuditEvent<'a> {
    pub account: &'a str,
    pub project: Option<i64>,
    pub action: &'static str,
    pub detail: Value,
}

/// An entry's hash, which covers the hash of the entry `before` it.
pub(crate) fn chained_hash(before: &str, entry: &AuditEntry) -> String {
    let AuditEntry { number, at_ms, account, project, action, detail, .. } = entry;
    digest(json!([before, number, at_ms, account, project, action, detail]).to_string())
}

pub(crate) async fn append(writer: &mut Connection, event: AuditEvent<'_>) -> Result<()> {
    let last = sql!("SELECT * FROM audit ORDER BY number DESC LIMIT 1").first::<AuditEntry>(writer);
    let (number, before) = last.await?.map(|entry| (entry.number, entry.hash)).unwrap_or_default();
    let entry = AuditEntry {
        number: number + 1,
        at_ms: now_ms(),
        account: event.account.into(),
        project: event.project,
        action: event.action.into(),
        detail: event.detail.to_string(),
        hash: String::new(),
    };
    let hash = chained_hash(&before, &entry);
    let AuditEntry { number, at_ms, account, project, action, detail, .. } = entry;
    sql!(
        "INSERT INTO audit VALUES ($1, $2, $3, $4, $5, $6, $7)",
        number,
        at_ms,
        account,
        project,
        action,
        detail,
        hash
    )
    .run(writer)
    .await
    .map(drop)
}

impl Writer {
    /// Commits the change together with its entry in the audit log.
    pub(crate) async fn commit(mut self, event: AuditEvent<'_>) -> Result<()> {
        append(&mut self, event).await?;
        self.commit_unlogged().await
    }
}
