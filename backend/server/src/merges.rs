//! The record of each merge. It keeps the version that was sent, so that what was overruled is
//! never lost.

use pointwork_team::api::{Conflict, Merge, Side};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::audit::{self, MERGED};
use crate::clock::now_ms;
use crate::database::{Connection, sql};
use crate::digest::digest;
use crate::error::{Error, Result};
use crate::history::Origin;
use crate::packed::Content;

#[derive(Serialize, Deserialize)]
pub struct Report {
    /// The conflicts that were decided.
    pub conflicts: Vec<Conflict>,
    pub notes: Vec<String>,
}

pub struct NewMerge {
    pub head: i64,
    pub sent: Content,
    pub request_digest: String,
    pub report: Report,
}

/// Adds a merge and its entry in the audit log, and gives the merge's number.
pub async fn add(
    writer: &mut Connection,
    (project, revision): (i64, i64),
    Origin { author, message, base }: Origin<'_>,
    NewMerge { head, sent, request_digest, report }: &NewMerge,
) -> Result<i64> {
    let last = sql!("SELECT max(number) FROM merges WHERE project = $1", project);
    let (number, text) = (last.next_number(writer).await?, json!(report).to_string());
    sql!(
        "INSERT INTO merges VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13)",
        project,
        number,
        revision,
        &author.name,
        now_ms(),
        message,
        base,
        head,
        &sent.fingerprint,
        request_digest,
        report.conflicts.len() as i64,
        &text,
        &*sent.packed.0
    )
    .run(writer)
    .await?;
    let decision = |conflict: &Conflict| {
        let overruled = match conflict.kept {
            Some(Side::Mine) => json!(conflict.colleagues),
            _ => json!([author.name]),
        };
        json!({"conflict": conflict.id, "kept": conflict.kept, "overruled": overruled})
    };
    let detail = json!({
        "merge": number, "revision": revision, "base": base, "head": head, "message": message,
        "fingerprint": sent.fingerprint, "report_sha256": digest(text),
        "decided": Vec::from_iter(report.conflicts.iter().map(decision)),
    });
    audit::append(writer, author.audit_event(Some(project), MERGED, detail)).await?;
    Ok(number)
}

/// Up to `max_rows` of the merges that ended in a revision, from merge number `latest` back.
pub async fn list(
    reader: &mut Connection,
    (project, revision): (i64, i64),
    latest: i64,
    max_rows: i64,
) -> Result<Vec<Merge>> {
    #[derive(Deserialize)]
    struct Row {
        number: i64,
        author: String,
        at_ms: i64,
        message: String,
        base: i64,
        head: i64,
        fingerprint: String,
        report: String,
    }
    let rows = sql!(
        "SELECT number, author, at_ms, message, base, head, fingerprint, report FROM merges
         WHERE project = $1 AND revision = $2 AND number <= $3 ORDER BY number DESC LIMIT $4",
        project,
        revision,
        latest,
        max_rows
    );
    let read = |Row { number, author, at_ms, message, base, head, fingerprint, report }| {
        let Report { conflicts, notes } = serde_json::from_str(&report).map_err(Error::internal)?;
        Ok(Merge {
            number,
            author,
            at_ms,
            message,
            base,
            head,
            revision,
            fingerprint,
            conflicts,
            notes,
        })
    };
    rows.all(reader).await?.into_iter().map(read).collect()
}

/// A merge that this very request has made before.
pub async fn made_by(
    reader: &mut Connection,
    project: i64,
    request_digest: &str,
) -> Result<Option<Merge>> {
    #[derive(Deserialize)]
    struct Row {
        number: i64,
        revision: i64,
    }
    let query = "SELECT number, revision FROM merges WHERE project = $1 AND request_digest = $2";
    match sql!(query, project, request_digest).first(reader).await? {
        Some(Row { number, revision }) => {
            Ok(list(reader, (project, revision), number, 1).await?.pop())
        }
        None => Ok(None),
    }
}
