//! Comments on a revision.

use axum::extract::{Path, Query, State};
use axum::http::StatusCode;
use axum::{Extension, Json};
use pointwork_team::api::{Comment, NewComment, Page};
use serde_json::json;

use super::paging::{Paged, Paging};
use crate::caller::Caller;
use crate::clock::now_ms;
use crate::database::{Connection, sql};
use crate::error::{Error, Result, checked_text};
use crate::history;
use crate::packed::{Packed, StoredVersion};
use crate::state::Server;
use crate::work::{Job, in_background};

pub const MAX_COMMENT_LETTERS: usize = 10_000;

pub async fn add_comment(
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
