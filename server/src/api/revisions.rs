//! Saving, reading, comparing and restoring revisions.

use axum::extract::{Path, Query, State};
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use axum::{Extension, Json};
use pointwork_compiler::compile;
use pointwork_layout::Project;
use pointwork_reports::Wording;
use pointwork_reports::compare::Comparison;
use pointwork_team::api::{Clash, Page, Restoring, Revision, Save, Saved};
use pointwork_team::merge;
use serde_json::value::RawValue;

use super::paging::{Paged, Paging};
use crate::Server;
use crate::caller::Caller;
use crate::error::{Error, Result, checked_text};
use crate::history::{self, Content, Origin};
use crate::work::{COMPILING, PARSING, aside};

pub const MESSAGE_LETTERS: usize = 2000;

pub async fn parsed(file: Box<RawValue>) -> Result<(Project, Content)> {
    aside(&PARSING, move || {
        let project = Project::from_json(file.get());
        let project = project.map_err(|error| Error::invalid(format!("The content, {error}")))?;
        Content::of(&project).map(|content| (project, content))
    })
    .await
}

/// A project's history
#[utoipa::path(get, path = "/api/projects/{project}/revisions", params(Paging), responses((status = OK, body = Page<Revision>)))]
pub async fn list_revisions(
    State(server): State<Server>,
    Path(project): Path<i64>,
    Query(paging): Query<Paging>,
) -> Paged<Revision> {
    let mut reader = server.database.reader().await?;
    paging.page(history::list(&mut reader, project, paging.latest(), paging.rows()).await?, |own| {
        own.number
    })
}

/// One revision
#[utoipa::path(get, path = "/api/projects/{project}/revisions/{revision}", responses((status = OK, body = Revision)))]
pub async fn show_revision(
    State(server): State<Server>,
    Path((project, revision)): Path<(i64, i64)>,
) -> Result<Json<Revision>> {
    history::find(&mut *server.database.reader().await?, project, revision).await.map(Json)
}

/// A revision's project file
#[utoipa::path(get, path = "/api/projects/{project}/revisions/{revision}/content", responses((status = OK, body = Object)))]
pub async fn show_content(
    State(server): State<Server>,
    Path((project, revision)): Path<(i64, i64)>,
) -> Result<impl IntoResponse> {
    let packed = history::packed(&mut *server.database.reader().await?, project, revision).await?;
    let file = aside(&PARSING, move || history::unpacked(&packed)).await?;
    Ok(([(header::CONTENT_TYPE, "application/json")], file))
}

/// What has changed from an older revision, as `pointwork diff --json` gives it
#[utoipa::path(get, path = "/api/projects/{project}/revisions/{revision}/diff/{older}", responses((status = OK, body = Object)))]
pub async fn compare(
    State(server): State<Server>,
    Path((project, revision, older)): Path<(i64, i64, i64)>,
) -> Result<Json<Comparison>> {
    let mut reader = server.database.reader().await?;
    let old = history::packed(&mut reader, project, older).await?;
    let new = history::packed(&mut reader, project, revision).await?;
    drop(reader);
    aside(&COMPILING, move || {
        let [old, new] = [history::opened(&old)?, history::opened(&new)?];
        let [before, after] = [&old, &new].map(compile);
        Ok(Json(Comparison::new(&Wording::new(&old, &before), &Wording::new(&new, &after))))
    })
    .await
}

/// Save a revision, merged with any that were saved since its base
#[utoipa::path(post, path = "/api/projects/{project}/revisions", request_body = Save, responses(
    (status = CREATED, body = Saved),
    (status = OK, body = Saved, description = "The latest revision holds all of it already."),
))]
pub async fn save(
    State(server): State<Server>,
    Extension(author): Extension<Caller>,
    Path(project): Path<i64>,
    Json(save): Json<Save>,
) -> Result<(StatusCode, Json<Saved>)> {
    let message = checked_text("message", &save.message, MESSAGE_LETTERS)?;
    let (mine, mut content) = parsed(save.content).await?;
    let (sent, mut notes) = (content.fingerprint.clone(), Vec::new());

    let mut writer = server.database.writer().await?;
    let head = history::head(&mut writer, project).await?;
    let base = history::list(&mut writer, project, save.base, 1).await?.pop().filter(|own| {
        own.number == save.base
            && save.base_fingerprint.iter().all(|known| *known == own.fingerprint)
    });
    let Some(base) = base else {
        let words =
            format!("Nothing was saved. The project has no revision {} as you know it.", save.base);
        return Err(Error::refused("unknown-base", words));
    };
    if base.fingerprint != head.fingerprint {
        let old = history::packed(&mut writer, project, base.number).await?;
        let theirs = history::packed(&mut writer, project, head.number).await?;
        let head = head.number;
        let keep =
            save.choices.filter(|own| own.head == head).map(|own| own.keep).unwrap_or_default();
        (content, notes) = aside(&PARSING, move || {
            let merged = merge([&history::opened(&old)?, &mine, &history::opened(&theirs)?], &keep);
            let merged = merged.map_err(|conflicts| Error::clash(Clash { head, conflicts }))?;
            Ok((Content::of(&merged.project)?, merged.notes))
        })
        .await?;
    }
    let is_merged = content.fingerprint != sent;
    if content.fingerprint == head.fingerprint {
        return Ok((StatusCode::OK, Json(Saved { project, revision: head, is_merged, notes })));
    }
    let origin = Origin { author: &author, message, base: Some(base.number) };
    let revision = history::commit(writer, project, head.number + 1, origin, content).await?;
    Ok((StatusCode::CREATED, Json(Saved { project, revision, is_merged, notes })))
}

/// Save an old revision as the latest
#[utoipa::path(post, path = "/api/projects/{project}/revisions/{revision}/restoration", request_body = Restoring, responses((status = CREATED, body = Saved)))]
pub async fn restore(
    State(server): State<Server>,
    Extension(author): Extension<Caller>,
    Path((project, old)): Path<(i64, i64)>,
    Json(Restoring { head }): Json<Restoring>,
) -> Result<(StatusCode, Json<Saved>)> {
    let packed = history::packed(&mut *server.database.reader().await?, project, old).await?;
    let content = aside(&PARSING, move || Content::of(&history::opened(&packed)?)).await?;
    let mut writer = server.database.writer().await?;
    let latest = history::head(&mut writer, project).await?.number;
    if latest != head {
        let words =
            format!("Nothing was restored. The latest revision is now {latest}: look at it first.");
        return Err(Error::refused("head-moved", words));
    }
    let origin =
        Origin { author: &author, message: &format!("Restore revision {old}"), base: Some(head) };
    let revision = history::commit(writer, project, head + 1, origin, content).await?;
    Ok((
        StatusCode::CREATED,
        Json(Saved { project, revision, is_merged: false, notes: Vec::new() }),
    ))
}
