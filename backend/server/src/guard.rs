//! Whether a caller may do what it asks.

use std::future::ready;
use std::time::Duration;

use axum::body::Body;
use axum::extract::{RawPathParams, Request, State};
use axum::http::{HeaderMap, Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use futures_util::StreamExt;
use pointwork_team::api::{Role, api_name};
use serde_json::{Value, json};

use crate::caller::{Caller, header_text, is_local};
use crate::digest::digest;
use crate::error::{Error, Result};
use crate::state::Server;

/// How long a refused request may go on sending its body.
const MAX_DISCARD_TIME: Duration = Duration::from_secs(5);

#[derive(Clone, Copy)]
pub enum Rule {
    Public,
    Account,
    ServerAdministrator,
    /// The caller needs one of these roles in the project that the path names.
    Roles(&'static [Role]),
}

impl Rule {
    /// The rule as the OpenAPI description states it.
    pub fn stated(self) -> Value {
        match self {
            Self::Public => json!("public"),
            Self::Account => json!("account"),
            Self::ServerAdministrator => json!("server-administrator"),
            Self::Roles(roles) => json!(roles),
        }
    }
}

/// Refuses requests from another site's pages, or for a host that the server does not answer to. It
/// sees every request, also those for the portal's files.
pub async fn by_site(State(server): State<Server>, request: Request, next: Next) -> Response {
    match check_site(&server, request.headers()).await {
        Ok(()) => next.run(request).await,
        Err(refusal) => turn_away(request, refusal).await,
    }
}

async fn check_site(server: &Server, headers: &HeaderMap) -> Result<()> {
    let origin_host = header_text(headers, header::ORIGIN)
        .map(|origin| origin.split_once("://").map(|(_, host)| host));
    if origin_host.is_some_and(|host| host.is_none() || host != header_text(headers, header::HOST))
    {
        return Err(Error::forbidden(
            "foreign-origin",
            "The request comes from a page of another site.",
        ));
    } else if !is_local(headers) && !server.is_open_to_other_hosts().await {
        let message =
            "This server has no accounts, so it answers only at its own loopback address.";
        return Err(Error::forbidden("foreign-host", message));
    }
    Ok(())
}

/// Admits a request only if its caller meets the route's rule. It runs before any body is kept.
pub async fn by_rule(
    State((server, rule)): State<(Server, Rule)>,
    path: RawPathParams,
    mut request: Request,
    next: Next,
) -> Response {
    if matches!(rule, Rule::Public) {
        return next.run(request).await;
    }
    let project =
        path.iter().find(|(name, _)| *name == "project").and_then(|(_, value)| value.parse().ok());
    let caller = match admit(&server, rule, project, request.method(), request.headers()).await {
        Ok(caller) => caller,
        Err(refusal) => return turn_away(request, refusal).await,
    };
    request.extensions_mut().insert(caller.clone());
    let mut response = next.run(request).await;
    response.extensions_mut().insert(caller);
    response
}

async fn admit(
    server: &Server,
    rule: Rule,
    project: Option<i64>,
    method: &Method,
    headers: &HeaderMap,
) -> Result<Caller> {
    let mut reader = server.database.reader().await?;
    let stranger = || Error::new(StatusCode::UNAUTHORIZED, "login-required", "Log in first.");
    let caller = server.caller(&mut reader, headers).await?.ok_or_else(stranger)?;
    // Digests are compared, so that the time taken tells nothing.
    let sent = header_text(headers, "x-csrf-token").map(digest);
    if !method.is_safe() && caller.csrf_token().is_some_and(|token| Some(digest(token)) != sent) {
        return Err(Error::forbidden("csrf", "The request lacks its session's X-CSRF-Token."));
    }
    match rule {
        Rule::ServerAdministrator if !caller.is_administrator => {
            Err(Error::forbidden("forbidden", "Only an administrator of the server may do this."))
        }
        Rule::Roles(roles) => {
            let role =
                caller.role_in(&mut reader, project.ok_or(Error::missing("such project"))?).await?;
            let message = format!("A {} may not do this.", api_name(role));
            if roles.contains(&role) {
                Ok(caller)
            } else {
                Err(Error::forbidden("forbidden", message))
            }
        }
        _ => Ok(caller),
    }
}

async fn turn_away(request: Request, refusal: Error) -> Response {
    discard(request.into_body()).await;
    refusal.into_response()
}

/// Reads a body and throws it away. A body that is left unread breaks the connection, and its
/// sender would never learn the reason.
pub async fn discard(body: Body) {
    let discarding = body.into_data_stream().all(|chunk| ready(chunk.is_ok()));
    _ = tokio::time::timeout(MAX_DISCARD_TIME, discarding).await;
}
