//! Who is calling, and whether they may.

use std::future::ready;
use std::net::IpAddr;
use std::time::Duration;

use axum::extract::{RawPathParams, Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use futures_util::StreamExt;
use pointwork_team::api::{Role, Standing, word};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::audit::{Deed, digest};
use crate::database::{Connection, now_ms, sql};
use crate::error::{Error, Result};
use crate::{Server, accounts};

pub const COOKIE: &str = "pointwork_session";
/// The one engineer of a server that has no accounts.
pub const LOCAL: &str = "(local)";
/// How long a refused request may go on sending.
const DISCARDING: Duration = Duration::from_secs(5);

#[derive(Clone, Copy)]
pub enum Rule {
    Public,
    Account,
    ServerAdministrator,
    /// In the project that the path names.
    Roles(&'static [Role]),
}

impl Rule {
    /// As the API's description states it.
    pub fn stated(self) -> Value {
        match self {
            Self::Public => json!("public"),
            Self::Account => json!("account"),
            Self::ServerAdministrator => json!("server-administrator"),
            Self::Roles(roles) => json!(roles),
        }
    }
}

#[derive(Clone)]
pub struct Caller {
    pub name: String,
    pub is_administrator: bool,
    /// The secret of its cookie, if it came with one.
    pub session: Option<String>,
}

impl Caller {
    pub fn did(&self, project: Option<i64>, action: &'static str, detail: Value) -> Deed<'_> {
        Deed { account: &self.name, project, action, detail }
    }

    /// A page of another site can make a browser send the cookie, but cannot know this.
    pub fn csrf_token(&self) -> Option<String> {
        self.session.as_ref().map(|secret| digest(format!("csrf {secret}")))
    }

    /// One who has none is not told that the project exists.
    pub async fn role_in(&self, reader: &mut Connection, project: i64) -> Result<Role> {
        let role = match self.is_administrator {
            true => sql!("SELECT 'administrator' FROM projects WHERE number = $1", project),
            false => sql!(
                "SELECT role FROM members WHERE project = $1 AND account = $2",
                project,
                &self.name
            ),
        };
        role.first(reader)
            .await?
            .ok_or_else(|| Error::missing(format!("project {project} for you")))
    }
}

pub fn text(headers: &HeaderMap, name: impl header::AsHeaderName) -> Option<&str> {
    headers.get(name).map(|own| own.to_str().unwrap_or_default())
}

/// A web page can reach loopback under a name of its own, and a proxy can lead anyone there.
fn is_local(headers: &HeaderMap) -> bool {
    let host = text(headers, header::HOST).and_then(|own| own.parse::<Authority>().ok());
    let is_loopback = |own: Authority| {
        own.host().eq_ignore_ascii_case("localhost")
            || own
                .host()
                .trim_matches(['[', ']'])
                .parse()
                .is_ok_and(|own: IpAddr| own.is_loopback())
    };
    let is_passed_on = |name: &header::HeaderName| {
        ["forwarded", "x-forwarded-", "x-real-ip", "via"]
            .iter()
            .any(|own| name.as_str().starts_with(own))
    };
    host.is_some_and(is_loopback) && !headers.keys().any(is_passed_on)
}

impl Server {
    pub async fn needs_login(&self, reader: &mut Connection) -> Result<bool> {
        Ok(!self.is_on_loopback || accounts::exist(reader).await?)
    }

    pub async fn caller(
        &self,
        reader: &mut Connection,
        headers: &HeaderMap,
    ) -> Result<Option<Caller>> {
        #[derive(Deserialize)]
        struct Holder {
            name: String,
            standing: Standing,
        }
        let token = text(headers, header::AUTHORIZATION).and_then(|own| own.split_once(' '));
        let token =
            token.filter(|own| own.0.eq_ignore_ascii_case("bearer")).map(|own| own.1.trim());
        let cookies = headers
            .get_all(header::COOKIE)
            .iter()
            .filter_map(|own| str::from_utf8(own.as_bytes()).ok());
        let mut cookies =
            cookies.flat_map(|own| own.split(';')).filter_map(|own| own.trim().split_once('='));
        let session =
            cookies.find(|own| own.0 == COOKIE).map(|own| own.1).filter(|_| token.is_none());
        if let Some(secret) = token.or(session) {
            let holder = sql!(
                "SELECT name, standing FROM credentials JOIN accounts ON name = account
                 WHERE hash = $1 AND (until_ms IS NULL OR until_ms > $2) AND standing <> 'disabled'",
                digest(secret),
                now_ms()
            );
            if let Some(Holder { name, standing }) = holder.first(reader).await? {
                let is_administrator = standing == Standing::Administrator;
                return Ok(Some(Caller {
                    name,
                    is_administrator,
                    session: session.map(Into::into),
                }));
            }
        }
        let is_alone = is_local(headers) && !self.needs_login(reader).await?;
        Ok(is_alone.then(|| Caller { name: LOCAL.into(), is_administrator: true, session: None }))
    }
}

/// For every request, the portal's files included.
pub async fn at_the_door(State(server): State<Server>, request: Request, next: Next) -> Response {
    match check_site(&server, request.headers()).await {
        Ok(()) => next.run(request).await,
        Err(refusal) => turn_away(request, refusal).await,
    }
}

async fn check_site(server: &Server, headers: &HeaderMap) -> Result<()> {
    let origin = text(headers, header::ORIGIN).map(|own| own.split_once("://").map(|own| own.1));
    if origin.is_some_and(|own| own.is_none() || own != text(headers, header::HOST)) {
        return Err(Error::forbidden(
            "foreign-origin",
            "The request comes from a page of another site.",
        ));
    } else if !is_local(headers)
        && !server.needs_login(&mut *server.database.reader().await?).await?
    {
        let words = "This server has no accounts, so it answers only at its own loopback address.";
        return Err(Error::forbidden("foreign-host", words));
    }
    Ok(())
}

/// It runs before any body is kept.
pub async fn by_rule(
    State((server, rule)): State<(Server, Rule)>,
    path: RawPathParams,
    mut request: Request,
    next: Next,
) -> Response {
    if matches!(rule, Rule::Public) {
        return next.run(request).await;
    }
    let project = path.iter().find(|own| own.0 == "project").and_then(|own| own.1.parse().ok());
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
    let sent = text(headers, "x-csrf-token").map(digest);
    if !method.is_safe() && caller.csrf_token().is_some_and(|own| Some(digest(own)) != sent) {
        return Err(Error::forbidden("csrf", "The request lacks its session's X-CSRF-Token."));
    }
    match rule {
        Rule::ServerAdministrator if !caller.is_administrator => {
            Err(Error::forbidden("forbidden", "Only an administrator of the server may do this."))
        }
        Rule::Roles(roles) => {
            let role =
                caller.role_in(&mut reader, project.ok_or(Error::missing("such project"))?).await?;
            let words = format!("A {} may not do this.", word(role));
            if roles.contains(&role) {
                Ok(caller)
            } else {
                Err(Error::forbidden("forbidden", words))
            }
        }
        _ => Ok(caller),
    }
}

/// A body that is left unread breaks the connection, and its sender would never learn the reason.
async fn turn_away(request: Request, refusal: Error) -> Response {
    let discarding = request.into_body().into_data_stream().all(|own| ready(own.is_ok()));
    _ = tokio::time::timeout(DISCARDING, discarding).await;
    refusal.into_response()
}
