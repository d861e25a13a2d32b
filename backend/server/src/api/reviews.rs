//! Proposing, discussing, approving and rejecting revisions.

use axum::extract::{Path, Query, State};
use axum::http::StatusCode;
use axum::{Extension, Json};
use pointwork_team::api::{Comment, NewComment, Page, Remark, Review, Revision, api_name};
use serde_json::json;

use super::paging::{Paged, Paging};
use crate::caller::Caller;
use crate::clock::now_ms;
use crate::database::{Connection, sql};
use crate::error::{Error, Result, checked_text};
use crate::packed::{Packed, StoredVersion};
use crate::state::Server;
use crate::work::{Job, in_background};
use crate::{history, signing};

const MAX_COMMENT_LETTERS: usize = 10_000;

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

/// Approve a proposed revision. It must hold none of the caller's work since the last approval
#[utoipa::path(post, path = "/api/projects/{project}/revisions/{revision}/approval", request_body = Remark, responses((status = OK, body = Revision)))]
pub async fn approve(
    State(server): State<Server>,
    Extension(caller): Extension<Caller>,
    Path(at): Path<(i64, i64)>,
    Json(remark): Json<Remark>,
) -> Result<Json<Revision>> {
    decide(&server, &caller, at, Review::Approved, remark).await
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
        (Proposed, Approved) => check_four_eyes(&mut writer, caller, project, number).await?,
        (Approved, Rejected) => signing::withdraw(&mut writer, project, number).await?,
        (now, _) => {
            let message = format!(
                "Revision {number} cannot go from {} to {}.",
                api_name(now),
                api_name(review)
            );
            return Err(Error::refused("wrong-state", message));
        }
    }
    let put = "INSERT INTO reviews VALUES ($1, $2, $3, $4)
               ON CONFLICT (project, revision) DO UPDATE SET review = $3, reviewer = $4";
    sql!(put, project, number, api_name(review), &caller.name).run(&mut writer).await?;
    let text = text.as_deref().map(str::trim).filter(|text| !text.is_empty());
    if let Some(text) = text {
        add_comment(&mut writer, caller, (project, number), None, text).await?;
    }
    let detail = json!({"revision": number, "review": review, "fingerprint": revision.fingerprint, "text": text});
    writer.commit(caller.audit_event(Some(project), "reviewed", detail)).await?;
    Ok(Json(Revision { review, reviewer: Some(caller.name.clone()), ..revision }))
}

/// Refuses an approver who wrote this revision, or any since the last approved one. Otherwise a
/// colleague's trifling save would let anyone approve their own work.
async fn check_four_eyes(
    writer: &mut Connection,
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
    let message = match authored.first::<i64>(writer).await? {
        None => return Ok(()),
        Some(revision) if revision == number => "You cannot approve your own revision.".into(),
        Some(revision) => {
            format!("It holds your revision {revision}, which someone else must approve first.")
        }
    };
    Err(Error::forbidden("own-work", message))
}

async fn add_comment(
    writer: &mut Connection,
    author: &Caller,
    (project, revision): (i64, i64),
    element: Option<String>,
    text: &str,
) -> Result<Comment> {
    let (text, at_ms) = (checked_text("comment", text, MAX_COMMENT_LETTERS)?, now_ms());
    let last = sql!(
        "SELECT max(number) FROM comments WHERE project = $1 AND revision = $2",
        project,
        revision
    );
    let number = last.next_number(writer).await?;
    let insert = "INSERT INTO comments VALUES ($1, $2, $3, $4, $5, $6, $7)";
    sql!(insert, project, revision, number, &author.name, at_ms, element.clone(), text)
        .run(writer)
        .await?;
    Ok(Comment { number, author: author.name.clone(), at_ms, element, text: text.into() })
}

/// Comment on a revision, or on one of its elements
#[utoipa::path(post, path = "/api/projects/{project}/revisions/{revision}/comments", request_body = NewComment, responses((status = CREATED, body = Comment)))]
pub async fn comment(
    State(server): State<Server>,
    Extension(caller): Extension<Caller>,
    Path((project, revision)): Path<(i64, i64)>,
    Json(NewComment { element, text }): Json<NewComment>,
) -> Result<(StatusCode, Json<Comment>)> {
    let packed = Packed::load(
        &mut *server.database.reader().await?,
        project,
        StoredVersion::Revision(revision),
    )
    .await?;
    if let Some(id) = element.clone() {
        checked_text("element", &id, MAX_COMMENT_LETTERS)?;
        in_background(Job::Reading(packed.file_bytes()), move |_| {
            match packed.open()?.element(&id) {
                Some(_) => Ok(()),
                None => Err(Error::invalid(format!("Revision {revision} has no element {id}."))),
            }
        })
        .await?;
    }
    let mut writer = server.database.writer().await?;
    let comment = add_comment(&mut writer, &caller, (project, revision), element, &text).await?;
    let detail = json!({"revision": revision, "element": comment.element, "text": comment.text});
    writer.commit(caller.audit_event(Some(project), "commented", detail)).await?;
    Ok((StatusCode::CREATED, Json(comment)))
}

/// List a revision's comments
#[utoipa::path(get, path = "/api/projects/{project}/revisions/{revision}/comments", params(Paging), responses((status = OK, body = Page<Comment>)))]
pub async fn list_comments(
    State(server): State<Server>,
    Path((project, revision)): Path<(i64, i64)>,
    Query(paging): Query<Paging>,
) -> Paged<Comment> {
    let mut reader = server.database.reader().await?;
    history::find(&mut reader, project, revision).await?;
    let query = "SELECT * FROM comments WHERE project = $1 AND revision = $2 AND number <= $3 ORDER BY number DESC LIMIT $4";
    let comments = sql!(query, project, revision, paging.latest(), paging.rows());
    paging.page(comments.all(&mut reader).await?, |comment| comment.number)
}
