//! Revisions, as they are stored.

use pointwork_team::api::Revision;
use serde_json::json;

use crate::audit::{self, SAVED};
use crate::caller::Caller;
use crate::clock::now_ms;
use crate::database::{Connection, sql};
use crate::error::{Error, Result};
use crate::numbering;
use crate::packed::Content;

/// Up to `max_rows` revisions, from number `latest` back.
pub async fn list(
    reader: &mut Connection,
    project: i64,
    latest: i64,
    max_rows: i64,
) -> Result<Vec<Revision>> {
    sql!(
        "SELECT number, author, at_ms, message, fingerprint, base, coalesce(review, 'draft') AS review, reviewer,
           (SELECT count(*) FROM merges WHERE project = $1 AND revision = revisions.number) AS merges,
           (SELECT CAST(coalesce(sum(decided_conflicts), 0) AS BIGINT) FROM merges
            WHERE project = $1 AND revision = revisions.number) AS decided_conflicts
         FROM revisions LEFT JOIN reviews ON reviews.project = revisions.project AND revision = number
         WHERE revisions.project = $1 AND number <= $2 ORDER BY number DESC LIMIT $3",
        project, latest, max_rows
    )
    .all(reader)
    .await
}

pub async fn find(reader: &mut Connection, project: i64, number: i64) -> Result<Revision> {
    let found =
        list(reader, project, number, 1).await?.pop().filter(|revision| revision.number == number);
    found.ok_or_else(|| Error::missing(format!("revision {number}")))
}

pub async fn head(reader: &mut Connection, project: i64) -> Result<Revision> {
    list(reader, project, i64::MAX, 1).await?.pop().ok_or_else(|| Error::missing("such project"))
}

/// Where a new revision comes from.
#[derive(Clone, Copy)]
pub struct Origin<'a> {
    pub author: &'a Caller,
    pub message: &'a str,
    pub base: Option<i64>,
}

/// Adds the project's next revision and its entry in the audit log, and gives its number.
pub async fn add(
    writer: &mut Connection,
    project: i64,
    Origin { author, message, base }: Origin<'_>,
    Content { fingerprint, name, packed }: &Content,
) -> Result<i64> {
    let number = numbering::next_revision(writer, project).await?;
    let insert = "INSERT INTO revisions VALUES ($1, $2, $3, $4, $5, $6, $7, $8)";
    sql!(insert, project, number, &author.name, now_ms(), message, fingerprint, base, &*packed.0)
        .run(writer)
        .await?;
    let update = "UPDATE projects SET head = $2, name = $3 WHERE number = $1";
    sql!(update, project, number, name).run(writer).await?;
    let detail =
        json!({"revision": number, "base": base, "message": message, "fingerprint": fingerprint});
    audit::append(writer, author.audit_event(Some(project), SAVED, detail)).await?;
    Ok(number)
}
