//! Projects and their members.

use axum::extract::{Path, Query, State};
use axum::http::StatusCode;
use axum::{Extension, Json};
use pointwork_builder::PublicKey;
use pointwork_team::api::{Member, Membership, NewProject, Page, Policy, Project, Saved, api_name};
use serde_json::json;

use super::paging::{Paged, Paging};
use super::revisions::{MAX_MESSAGE_LETTERS, created};
use crate::caller::Caller;
use crate::database::{Connection, sql};
use crate::error::{Error, Result, checked_text};
use crate::history::Origin;
use crate::intake::LargeJson;
use crate::packed::{Content, received};
use crate::state::Server;
use crate::work::{Job, in_background};
use crate::{accounts, numbering};

const DEFAULT_THRESHOLD: i64 = 2;

async fn list(
    reader: &mut Connection,
    caller: &Caller,
    latest: i64,
    max_rows: i64,
) -> Result<Vec<Project>> {
    let projects = match caller.is_administrator {
        true => sql!(
            "SELECT *, 'administrator' AS role FROM projects WHERE number <= $1 ORDER BY number DESC LIMIT $2",
            latest,
            max_rows
        ),
        false => sql!(
            "SELECT projects.*, role FROM projects JOIN members ON project = number
             WHERE number <= $1 AND account = $3 ORDER BY number DESC LIMIT $2",
            latest,
            max_rows,
            &caller.name
        ),
    };
    projects.all(reader).await
}

/// List the caller's projects
#[utoipa::path(get, path = "/api/projects", params(Paging), responses((status = OK, body = Page<Project>)))]
pub async fn list_projects(
    State(server): State<Server>,
    Extension(caller): Extension<Caller>,
    Query(paging): Query<Paging>,
) -> Paged<Project> {
    let mut reader = server.database.reader().await?;
    paging.page(list(&mut reader, &caller, paging.latest(), paging.rows()).await?, |project| {
        project.number
    })
}

/// Get one project
#[utoipa::path(get, path = "/api/projects/{project}", responses((status = OK, body = Project)))]
pub async fn show_project(
    State(server): State<Server>,
    Extension(caller): Extension<Caller>,
    Path(project): Path<i64>,
) -> Result<Json<Project>> {
    let found = list(&mut *server.database.reader().await?, &caller, project, 1).await?.pop();
    found
        .filter(|candidate| candidate.number == project)
        .map(Json)
        .ok_or(Error::missing("such project"))
}

/// Add a project with its first revision. The caller becomes its administrator
#[utoipa::path(post, path = "/api/projects", request_body = NewProject, responses((status = CREATED, body = Saved)))]
pub async fn add_project(
    State(server): State<Server>,
    Extension(author): Extension<Caller>,
    LargeJson(NewProject { message, content }): LargeJson<NewProject>,
) -> Result<(StatusCode, Json<Saved>)> {
    let message = checked_text("message", &message, MAX_MESSAGE_LETTERS)?;
    let job = Job::Reading(content.get().len());
    let content = in_background(job, move |_| Content::of(&received(content.get())?)).await?;
    let mut writer = server.database.writer().await?;
    let project = numbering::next_project(&mut writer).await?;
    sql!("INSERT INTO projects VALUES ($1, '', 0, $2, 'on')", project, DEFAULT_THRESHOLD)
        .run(&mut writer)
        .await?;
    let member = "INSERT INTO members (project, account, role) SELECT $1, name, 'administrator' FROM accounts WHERE name = $2";
    sql!(member, project, &author.name).run(&mut writer).await?;
    created(writer, project, Origin { author: &author, message, base: None }, &content).await
}

/// Set how many members must sign a release
#[utoipa::path(put, path = "/api/projects/{project}/policy", request_body = Policy, responses((status = NO_CONTENT)))]
pub async fn set_policy(
    State(server): State<Server>,
    Extension(caller): Extension<Caller>,
    Path(project): Path<i64>,
    Json(policy): Json<Policy>,
) -> Result<StatusCode> {
    if policy.threshold == 0 {
        return Err(Error::invalid("A release needs at least one signature."));
    }
    let (mut writer, threshold) = (server.database.writer().await?, i64::from(policy.threshold));
    sql!("UPDATE projects SET threshold = $2 WHERE number = $1", project, threshold)
        .run(&mut writer)
        .await?;
    writer.commit(caller.audit_event(Some(project), "policy-set", json!(policy))).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// List a project's members
#[utoipa::path(get, path = "/api/projects/{project}/members", params(Paging), responses((status = OK, body = Page<Member>)))]
pub async fn list_members(
    State(server): State<Server>,
    Path(project): Path<i64>,
    Query(paging): Query<Paging>,
) -> Paged<Member> {
    let members = sql!(
        "SELECT number, name, role, key_id FROM members JOIN accounts ON name = account
         WHERE project = $1 AND number <= $2 ORDER BY number DESC LIMIT $3",
        project,
        paging.latest(),
        paging.rows()
    );
    paging.read::<Member>(&server, members, |member| member.number).await
}

/// Give an account a role, and name the key that it signs with
#[utoipa::path(put, path = "/api/projects/{project}/members/{name}", request_body = Membership, responses((status = NO_CONTENT)))]
pub async fn put_member(
    State(server): State<Server>,
    Extension(caller): Extension<Caller>,
    Path((project, name)): Path<(i64, String)>,
    Json(Membership { role, public_key }): Json<Membership>,
) -> Result<StatusCode> {
    let key =
        public_key.as_deref().filter(|pem| !pem.is_empty()).map(PublicKey::from_pem).transpose();
    let key = key.map_err(|error| Error::invalid(format!("The key is refused: {error}.")))?;
    let mut writer = server.database.writer().await?;
    let name = accounts::find(&mut writer, &name).await?.name;
    let put = "INSERT INTO members (project, account, role) VALUES ($1, $2, $3)
               ON CONFLICT (project, account) DO UPDATE SET role = $3";
    sql!(put, project, &name, api_name(role)).run(&mut writer).await?;
    let mut detail = json!({"name": name, "role": role});
    if public_key.is_some() {
        let (pem, id) = key.map(|key| (key.to_pem(), key.to_string())).unzip();
        let holder =
            "SELECT account FROM members WHERE project = $1 AND account <> $2 AND public_key = $3";
        if let Some(holder) =
            sql!(holder, project, &name, pem.clone()).first::<String>(&mut writer).await?
        {
            return Err(Error::refused("key-taken", format!("That is the key of {holder}.")));
        }
        let old =
            sql!("SELECT key_id FROM members WHERE project = $1 AND account = $2", project, &name);
        let old = old.first::<Option<String>>(&mut writer).await?.flatten();
        if old.is_some() && old != id {
            detail["revoked_key_id"] = json!(old);
        }
        detail["key_id"] = json!(id);
        let update =
            "UPDATE members SET public_key = $3, key_id = $4 WHERE project = $1 AND account = $2";
        sql!(update, project, &name, pem, id).run(&mut writer).await?;
    }
    writer.commit(caller.audit_event(Some(project), "member-set", detail)).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Take an account out of a project
#[utoipa::path(delete, path = "/api/projects/{project}/members/{name}", responses((status = NO_CONTENT)))]
pub async fn remove_member(
    State(server): State<Server>,
    Extension(caller): Extension<Caller>,
    Path((project, name)): Path<(i64, String)>,
) -> Result<StatusCode> {
    let (name, mut writer) = (accounts::checked_name(&name)?, server.database.writer().await?);
    let delete = sql!("DELETE FROM members WHERE project = $1 AND account = $2", project, &name);
    if delete.run(&mut writer).await? == 0 {
        return Err(Error::missing(format!("member {name}")));
    }
    writer
        .commit(caller.audit_event(Some(project), "member-removed", json!({"name": name})))
        .await?;
    Ok(StatusCode::NO_CONTENT)
}
