//! What people do for themselves: logging in and out, their password and their tokens.

use axum::extract::{Path, Query, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::IntoResponse;
use axum::{Extension, Json};
use pointwork_team::api::{
    AccountChange, AccountStatus, Login, NewToken, Page, PasswordChange, Session, Token,
};
use serde_json::json;

use super::paging::{Paged, Paging};
use crate::accounts;
use crate::caller::{COOKIE, Caller, cookie_name_for_port, header_text};
use crate::clock::now_ms;
use crate::database::sql;
use crate::digest::digest;
use crate::error::{Error, Result, checked_text};
use crate::state::Server;

const SESSION_SECONDS: i64 = 12 * 3600;

fn session(caller: Option<&Caller>, needs_login: bool) -> Json<Session> {
    Json(Session {
        account: caller.map(|caller| caller.name.clone()),
        is_administrator: caller.is_some_and(|caller| caller.is_administrator),
        needs_login,
        csrf_token: caller.and_then(Caller::csrf_token),
    })
}

fn cookie(headers: &HeaderMap, secret: &str, seconds: i64) -> [(header::HeaderName, String); 1] {
    let is_https =
        |name| header_text(headers, name).is_some_and(|value| value.starts_with("https"));
    let secure = if is_https("origin") || is_https("x-forwarded-proto") { "; Secure" } else { "" };
    // A script sends no origin, and gets the name that the API's description states.
    let name = cookie_name_for_port(headers).filter(|_| headers.contains_key(header::ORIGIN));
    let name = name.as_deref().unwrap_or(COOKIE);
    [(
        header::SET_COOKIE,
        format!("{name}={secret}; Path=/; Max-Age={seconds}; HttpOnly; SameSite=Strict{secure}"),
    )]
}

/// Get the caller's account, and whether a login is needed
#[utoipa::path(get, path = "/api/session", responses((status = OK, body = Session)))]
pub async fn show_session(
    State(server): State<Server>,
    headers: HeaderMap,
) -> Result<Json<Session>> {
    let mut reader = server.database.reader().await?;
    let caller = server.caller(&mut reader, &headers).await?;
    Ok(session(caller.as_ref(), server.needs_login(&mut reader).await?))
}

/// Log in, and get a session cookie that lasts 12 hours
#[utoipa::path(post, path = "/api/session", request_body = Login, responses((status = OK, body = Session)))]
pub async fn log_in(
    State(server): State<Server>,
    headers: HeaderMap,
    Json(login): Json<Login>,
) -> Result<impl IntoResponse> {
    let name = accounts::checked_name(&login.name).map_err(|_| accounts::wrong_password())?;
    let proved = accounts::prove(&server.database, &name, login.password).await?;
    let mut writer = server.database.writer().await?;
    // The password may have been changed while it was checked.
    if accounts::password_hash(&mut writer, &name).await? != Some(proved) {
        return Err(accounts::wrong_password());
    }
    sql!("DELETE FROM login_attempts WHERE name = $1", &name).run(&mut writer).await?;
    sql!("DELETE FROM credentials WHERE until_ms < $1", now_ms()).run(&mut writer).await?;
    let until_ms = Some(now_ms() + SESSION_SECONDS * 1000);
    let (_, secret) = accounts::issue(&mut writer, &name, until_ms, None).await?;
    let is_administrator =
        accounts::find(&mut writer, &name).await?.standing == AccountStatus::Administrator;
    let (cookie, caller) = (
        cookie(&headers, &secret, SESSION_SECONDS),
        Caller { name, is_administrator, session: Some(secret) },
    );
    writer.commit(caller.audit_event(None, "logged-in", json!({}))).await?;
    Ok((cookie, session(Some(&caller), true)))
}

/// Log out
#[utoipa::path(delete, path = "/api/session", responses((status = NO_CONTENT)))]
pub async fn log_out(
    State(server): State<Server>,
    Extension(caller): Extension<Caller>,
    headers: HeaderMap,
) -> Result<impl IntoResponse> {
    if let Some(secret) = &caller.session {
        let mut writer = server.database.writer().await?;
        sql!("DELETE FROM credentials WHERE hash = $1", digest(secret)).run(&mut writer).await?;
        writer.commit(caller.audit_event(None, "logged-out", json!({}))).await?;
    }
    Ok((StatusCode::NO_CONTENT, cookie(&headers, "", 0)))
}

/// Change the caller's password. This ends all the caller's sessions and tokens
#[utoipa::path(put, path = "/api/password", request_body = PasswordChange, responses((status = NO_CONTENT)))]
pub async fn change_password(
    State(server): State<Server>,
    Extension(Caller { name, .. }): Extension<Caller>,
    Json(PasswordChange { old, new }): Json<PasswordChange>,
) -> Result<StatusCode> {
    accounts::prove(&server.database, &name, old).await?;
    let change = AccountChange { password: Some(new), standing: None };
    accounts::change(&server.database, &name, &name, change).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// List the caller's API tokens
#[utoipa::path(get, path = "/api/tokens", params(Paging), responses((status = OK, body = Page<Token>)))]
pub async fn list_tokens(
    State(server): State<Server>,
    Extension(caller): Extension<Caller>,
    Query(paging): Query<Paging>,
) -> Paged<Token> {
    let tokens = sql!(
        "SELECT number, label, at_ms FROM credentials
         WHERE account = $1 AND label IS NOT NULL AND number <= $2 ORDER BY number DESC LIMIT $3",
        caller.name,
        paging.latest(),
        paging.rows()
    );
    paging.read::<Token>(&server, tokens, |token| token.number).await
}

/// Make an API token, which can do all that its account can
#[utoipa::path(post, path = "/api/tokens", request_body = NewToken, responses((status = CREATED, body = Token)))]
pub async fn add_token(
    State(server): State<Server>,
    Extension(caller): Extension<Caller>,
    Json(NewToken { label }): Json<NewToken>,
) -> Result<(StatusCode, Json<Token>)> {
    let label = checked_text("label", &label, 200)?;
    let mut writer = server.database.writer().await?;
    if !accounts::exist(&mut writer).await? {
        return Err(Error::refused("no-accounts", "A server with no accounts needs no token."));
    }
    let (number, secret) = accounts::issue(&mut writer, &caller.name, None, Some(label)).await?;
    writer
        .commit(caller.audit_event(None, "token-made", json!({"token": number, "label": label})))
        .await?;
    let token = Token { number, label: label.into(), at_ms: now_ms(), secret: Some(secret) };
    Ok((StatusCode::CREATED, Json(token)))
}

/// Revoke one of the caller's API tokens
#[utoipa::path(delete, path = "/api/tokens/{token}", responses((status = NO_CONTENT)))]
pub async fn revoke_token(
    State(server): State<Server>,
    Extension(caller): Extension<Caller>,
    Path(token): Path<i64>,
) -> Result<StatusCode> {
    let mut writer = server.database.writer().await?;
    let delete = "DELETE FROM credentials WHERE number = $1 AND account = $2 AND label IS NOT NULL";
    if sql!(delete, token, &caller.name).run(&mut writer).await? == 0 {
        return Err(Error::missing(format!("token {token} of yours")));
    }
    writer.commit(caller.audit_event(None, "token-revoked", json!({"token": token}))).await?;
    Ok(StatusCode::NO_CONTENT)
}
