//! Saving, reading, comparing and restoring revisions.

use axum::extract::{Path, Query, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::{Extension, Json};
use pointwork_compiler::compile;
use pointwork_inspection::site_work;
use pointwork_reports::Labels;
use pointwork_reports::compare::Comparison;
use pointwork_team::api::{Merge, NewRestoration, Page, Revision, Save, Saved};

use super::paging::{Paged, Paging};
use crate::caller::Caller;
use crate::database::Writer;
use crate::error::{Error, Result, checked_text};
use crate::history::{self, Origin};
use crate::intake::LargeJson;
use crate::packed::{Content, Packed, StoredVersion};
use crate::state::Server;
use crate::work::{Job, in_background};
use crate::{merges, saving};

pub const MAX_MESSAGE_LETTERS: usize = 2000;

/// List a project's revisions
#[utoipa::path(get, path = "/api/projects/{project}/revisions", params(Paging), responses((status = OK, body = Page<Revision>)))]
pub async fn list_revisions(
    State(server): State<Server>,
    Path(project): Path<i64>,
    Query(paging): Query<Paging>,
) -> Paged<Revision> {
    let mut reader = server.database.reader().await?;
    paging.page(
        history::list(&mut reader, project, paging.latest(), paging.rows()).await?,
        |revision| revision.number,
    )
}

/// Get one revision
#[utoipa::path(get, path = "/api/projects/{project}/revisions/{revision}", responses((status = OK, body = Revision)))]
pub async fn show_revision(
    State(server): State<Server>,
    Path((project, revision)): Path<(i64, i64)>,
) -> Result<Json<Revision>> {
    history::find(&mut *server.database.reader().await?, project, revision).await.map(Json)
}

/// Get a revision's project file
#[utoipa::path(get, path = "/api/projects/{project}/revisions/{revision}/content", responses((status = OK, body = Object)))]
pub async fn show_content(
    State(server): State<Server>,
    Path((project, revision)): Path<(i64, i64)>,
) -> Result<impl IntoResponse> {
    let packed = Packed::load(
        &mut *server.database.reader().await?,
        project,
        StoredVersion::Revision(revision),
    )
    .await?;
    project_file(packed).await
}

async fn project_file(packed: Packed) -> Result<impl IntoResponse> {
    let file = in_background(Job::Reading(packed.file_bytes()), move |_| packed.file()).await?;
    Ok(([(header::CONTENT_TYPE, "application/json")], file))
}

/// List the merges that ended in a revision, with what each has overruled
#[utoipa::path(get, path = "/api/projects/{project}/revisions/{revision}/merges", params(Paging), responses((status = OK, body = Page<Merge>)))]
pub async fn list_merges(
    State(server): State<Server>,
    Path((project, revision)): Path<(i64, i64)>,
    Query(paging): Query<Paging>,
) -> Paged<Merge> {
    let mut reader = server.database.reader().await?;
    history::find(&mut reader, project, revision).await?;
    let merges = merges::list(&mut reader, (project, revision), paging.latest(), paging.rows());
    paging.page(merges.await?, |merge| merge.number)
}

/// Get the project file that a merge's author sent, before anything in it was overruled
#[utoipa::path(get, path = "/api/projects/{project}/merges/{merge}/content", responses((status = OK, body = Object)))]
pub async fn show_sent_content(
    State(server): State<Server>,
    Path((project, merge)): Path<(i64, i64)>,
) -> Result<impl IntoResponse> {
    let packed =
        Packed::load(&mut *server.database.reader().await?, project, StoredVersion::Merge(merge))
            .await?;
    project_file(packed).await
}

/// Compare a revision with an older one, as `pointwork diff --json` does
#[utoipa::path(get, path = "/api/projects/{project}/revisions/{revision}/diff/{older}", responses((status = OK, body = Object)))]
pub async fn compare(
    State(server): State<Server>,
    Path((project, revision, older)): Path<(i64, i64, i64)>,
) -> Result<Response> {
    let mut reader = server.database.reader().await?;
    let old = Packed::load(&mut reader, project, StoredVersion::Revision(older)).await?;
    let new = Packed::load(&mut reader, project, StoredVersion::Revision(revision)).await?;
    drop(reader);
    in_background(Job::Compiling(old.file_bytes() + new.file_bytes()), move |client| {
        let [old, new] = [old.open()?, new.open()?];
        client.check_waiting()?;
        let before = compile(&old);
        client.check_waiting()?;
        let after = compile(&new);
        client.check_waiting()?;
        let (old, new) = (Labels::new(&old, &before), Labels::new(&new, &after));
        let comparison = Comparison::new(&old, &new, site_work(&old, &new));
        Ok(Json(comparison).into_response())
    })
    .await
}

/// Save a revision, merged with any that were saved since its base
#[utoipa::path(post, path = "/api/projects/{project}/revisions", request_body = Save, responses(
    (status = CREATED, body = Saved),
    (status = OK, body = Saved, description = "No revision was made. The latest holds all of it that was to be kept."),
))]
pub async fn save(
    State(server): State<Server>,
    Extension(author): Extension<Caller>,
    Path(project): Path<i64>,
    LargeJson(mut save): LargeJson<Save>,
) -> Result<(StatusCode, Json<Saved>)> {
    save.message = checked_text("message", &save.message, MAX_MESSAGE_LETTERS)?.into();
    let (status, saved) = saving::save(&server, &author, project, save).await?;
    Ok((status, Json(saved)))
}

/// Commits a revision that needs no merge.
pub async fn created(
    mut writer: Writer,
    project: i64,
    origin: Origin<'_>,
    content: &Content,
) -> Result<(StatusCode, Json<Saved>)> {
    let number = history::add(&mut writer, project, origin, content).await?;
    let revision = history::find(&mut writer, project, number).await?;
    writer.commit_unlogged().await?;
    let saved = Saved { project, revision, is_merged: false, notes: Vec::new(), merge: None };
    Ok((StatusCode::CREATED, Json(saved)))
}

/// Save an old revision as the latest
#[utoipa::path(post, path = "/api/projects/{project}/revisions/{revision}/restoration", request_body = NewRestoration, responses((status = CREATED, body = Saved)))]
pub async fn restore(
    State(server): State<Server>,
    Extension(author): Extension<Caller>,
    Path((project, old)): Path<(i64, i64)>,
    Json(NewRestoration { head }): Json<NewRestoration>,
) -> Result<(StatusCode, Json<Saved>)> {
    let packed =
        Packed::load(&mut *server.database.reader().await?, project, StoredVersion::Revision(old))
            .await?;
    let content =
        in_background(Job::Reading(packed.file_bytes()), move |_| Content::of(&packed.open()?))
            .await?;
    let mut writer = server.database.writer().await?;
    let latest = history::head(&mut writer, project).await?.number;
    if latest != head {
        let message =
            format!("Nothing was restored. The latest revision is now {latest}: look at it first.");
        return Err(Error::refused("head-moved", message));
    }
    let origin =
        Origin { author: &author, message: &format!("Restore revision {old}"), base: Some(head) };
    created(writer, project, origin, &content).await
}
