//! Proposing, approving and rejecting revisions.

use axum::extract::{Path, State};
use axum::{Extension, Json};
use pointwork_team::api::{Approval, Proof, ProofResult, Remark, Review, Revision, api_name};
use serde_json::{Value, json};

use super::comments::{MAX_COMMENT_LETTERS, add_comment};
use crate::caller::Caller;
use crate::database::{Connection, sql};
use crate::error::{Error, Result, checked_text};
use crate::state::Server;
use crate::{gate, history, proving, signing};

const REVIEWED: &str = "reviewed";

/// Put a revision up for review
#[utoipa::path(post, path = "/api/projects/{project}/revisions/{revision}/proposal", request_body = Remark, responses((status = OK, body = Revision)))]
pub async fn propose(
    State(server): State<Server>,
    Extension(caller): Extension<Caller>,
    Path(at): Path<(i64, i64)>,
    Json(remark): Json<Remark>,
) -> Result<Json<Revision>> {
    decide(&server, &caller, at, Review::Proposed, remark).await
}

/// Approve a proposed revision. It must hold none of the caller's work since the last approval, and
/// must pass the proof gate. An approved revision is approved again only to state a missing reason
#[utoipa::path(post, path = "/api/projects/{project}/revisions/{revision}/approval", request_body = Approval, responses((status = OK, body = Revision)))]
pub async fn approve(
    State(server): State<Server>,
    Extension(caller): Extension<Caller>,
    Path(at): Path<(i64, i64)>,
    Json(Approval { text, reason }): Json<Approval>,
) -> Result<Json<Revision>> {
    let (project, number) = at;
    // Spaces, dashes and invisible characters state nothing.
    let reason = reason.as_deref().filter(|reason| reason.contains(char::is_alphanumeric));
    let reason =
        reason.map(|reason| checked_text("reason", reason, MAX_COMMENT_LETTERS)).transpose()?;
    // The loop repeats only if the gate has been turned on meanwhile.
    loop {
        let mut reader = server.database.reader().await?;
        find_approvable(&mut reader, &caller, at, reason).await?;
        let was_gated = gate::is_on(&mut reader, project).await?;
        drop(reader);
        let proof = match was_gated || reason.is_some() {
            true => Some(proving::of_revision(&server, at).await?),
            false => None,
        };

        let mut writer = server.database.writer().await?;
        let revision = find_approvable(&mut writer, &caller, at, reason).await?;
        match (gate::is_on(&mut writer, project).await?, &proof) {
            (true, Some(proof)) => gate::check(number, proof, reason)?,
            (true, None) => continue,
            (false, _) => {}
        }
        let undecided = proof.as_ref().filter(|proof| proof.result == ProofResult::Undecided);
        if revision.review == Review::Approved && !lacks_reason(&mut writer, at, undecided).await? {
            return Err(wrong_state(&revision, Review::Approved));
        }
        let (revision, mut detail) =
            record(&mut writer, &caller, project, revision, Review::Approved, text).await?;
        if let Some((proof, reason)) = undecided.zip(reason) {
            gate::keep_reason(&mut writer, at, proof, reason).await?;
        }
        detail["proof"] = json!(proof.map(|proof| proof.result));
        detail["reason"] = json!(reason);
        writer.commit(caller.audit_event(Some(project), REVIEWED, detail)).await?;
        return Ok(Json(revision));
    }
}

/// Finds a revision that the caller may approve, if its proof allows.
async fn find_approvable(
    reader: &mut Connection,
    caller: &Caller,
    (project, number): (i64, i64),
    reason: Option<&str>,
) -> Result<Revision> {
    let revision = history::find(reader, project, number).await?;
    match (revision.review, reason) {
        (Review::Proposed, _) | (Review::Approved, Some(_)) => {}
        (Review::Draft | Review::Rejected, _) | (Review::Approved, None) => {
            return Err(wrong_state(&revision, Review::Approved));
        }
    }
    check_four_eyes(reader, caller, project, number).await?;
    Ok(revision)
}

async fn lacks_reason(
    reader: &mut Connection,
    at: (i64, i64),
    undecided: Option<&Proof>,
) -> Result<bool> {
    let Some(proof) = undecided else { return Ok(false) };
    Ok(gate::reason_for(reader, at, proof).await?.is_none())
}

/// Reject a revision that is proposed, or approved and not yet released
#[utoipa::path(post, path = "/api/projects/{project}/revisions/{revision}/rejection", request_body = Remark, responses((status = OK, body = Revision)))]
pub async fn reject(
    State(server): State<Server>,
    Extension(caller): Extension<Caller>,
    Path(at): Path<(i64, i64)>,
    Json(remark): Json<Remark>,
) -> Result<Json<Revision>> {
    decide(&server, &caller, at, Review::Rejected, remark).await
}

/// Proposes or rejects a revision.
async fn decide(
    server: &Server,
    caller: &Caller,
    (project, number): (i64, i64),
    review: Review,
    Remark { text }: Remark,
) -> Result<Json<Revision>> {
    use Review::{Approved, Draft, Proposed, Rejected};
    let mut writer = server.database.writer().await?;
    let revision = history::find(&mut writer, project, number).await?;
    match (revision.review, review) {
        (Draft | Rejected, Proposed) | (Proposed, Rejected) => {}
        (Approved, Rejected) => signing::withdraw(&mut writer, project, number).await?,
        _ => return Err(wrong_state(&revision, review)),
    }
    let (revision, detail) = record(&mut writer, caller, project, revision, review, text).await?;
    writer.commit(caller.audit_event(Some(project), REVIEWED, detail)).await?;
    Ok(Json(revision))
}

fn wrong_state(revision: &Revision, wanted: Review) -> Error {
    let (now, wanted) = (api_name(revision.review), api_name(wanted));
    let message = format!("Revision {} cannot go from {now} to {wanted}.", revision.number);
    Error::refused("wrong-state", message)
}

/// Stores a decision with its remark, and forgets any earlier approver's reason. Gives the revision
/// as it now is, and the detail for the audit log.
async fn record(
    writer: &mut Connection,
    caller: &Caller,
    project: i64,
    revision: Revision,
    review: Review,
    text: Option<String>,
) -> Result<(Revision, Value)> {
    let number = revision.number;
    let put = "INSERT INTO reviews (project, revision, review, reviewer) VALUES ($1, $2, $3, $4)
               ON CONFLICT (project, revision)
               DO UPDATE SET review = $3, reviewer = $4, reason = NULL, report_digest = NULL";
    sql!(put, project, number, api_name(review), &caller.name).run(writer).await?;
    let text = text.as_deref().map(str::trim).filter(|text| !text.is_empty());
    if let Some(text) = text {
        add_comment(writer, caller, (project, number), None, text).await?;
    }
    let detail = json!({"revision": number, "review": review, "fingerprint": revision.fingerprint, "text": text});
    Ok((Revision { review, reviewer: Some(caller.name.clone()), ..revision }, detail))
}

/// Refuses an approver who wrote this revision, or any since the last approved one. Otherwise a
/// colleague's trifling save would let anyone approve their own work.
async fn check_four_eyes(
    reader: &mut Connection,
    caller: &Caller,
    project: i64,
    number: i64,
) -> Result<()> {
    let authored = sql!(
        "SELECT number FROM revisions WHERE project = $1 AND number <= $2 AND author = $3 AND number >
           (SELECT coalesce(max(revision), 0) FROM reviews WHERE project = $1 AND revision < $2 AND review = 'approved')
         ORDER BY number DESC LIMIT 1",
        project, number, &caller.name
    );
    let message = match authored.first::<i64>(reader).await? {
        None => return Ok(()),
        Some(revision) if revision == number => "You cannot approve your own revision.".into(),
        Some(revision) => {
            format!("It holds your revision {revision}, which someone else must approve first.")
        }
    };
    Err(Error::forbidden("own-work", message))
}
