//! Who is calling.

use std::net::IpAddr;
use std::sync::atomic::Ordering::Relaxed;

use axum::http::uri::Authority;
use axum::http::{HeaderMap, header};
use pointwork_team::api::{AccountStatus, Role};
use serde::Deserialize;
use serde_json::Value;

use crate::accounts;
use crate::audit::AuditEvent;
use crate::clock::now_ms;
use crate::database::{Connection, sql};
use crate::digest::digest;
use crate::error::{Error, Result};
use crate::state::Server;

pub const COOKIE: &str = "pointwork_session";
/// The account name of the one engineer on a server that has no accounts.
const LOCAL: &str = "(local)";

#[derive(Clone)]
pub struct Caller {
    pub name: String,
    pub is_administrator: bool,
    /// The secret in the caller's session cookie, if the request came with one.
    pub session: Option<String>,
}

impl Caller {
    /// An event for the audit log, with this caller as its account.
    pub fn audit_event(
        &self,
        project: Option<i64>,
        action: &'static str,
        detail: Value,
    ) -> AuditEvent<'_> {
        AuditEvent { account: &self.name, project, action, detail }
    }

    /// The session's CSRF token. A page of another site can make a browser send the cookie, but
    /// cannot know the token.
    pub fn csrf_token(&self) -> Option<String> {
        self.session.as_ref().map(|secret| digest(format!("csrf {secret}")))
    }

    /// The caller's role in a project. A caller with no role is not told that the project exists.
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

/// A header's value, which is empty if it is not visible ASCII.
pub fn header_text(headers: &HeaderMap, name: impl header::AsHeaderName) -> Option<&str> {
    headers.get(name).map(|value| value.to_str().unwrap_or_default())
}

/// Whether a request names a loopback host and has passed no proxy. The socket cannot tell: a web
/// page can reach loopback under another host name, and a proxy can lead anyone there.
pub fn is_local(headers: &HeaderMap) -> bool {
    let host = header_text(headers, header::HOST).and_then(|host| host.parse::<Authority>().ok());
    let is_loopback = |authority: Authority| {
        authority.host().eq_ignore_ascii_case("localhost")
            || authority
                .host()
                .trim_matches(['[', ']'])
                .parse()
                .is_ok_and(|address: IpAddr| address.is_loopback())
    };
    let is_passed_on = |name: &header::HeaderName| {
        ["forwarded", "x-forwarded-", "x-real-ip", "via"]
            .iter()
            .any(|prefix| name.as_str().starts_with(prefix))
    };
    host.is_some_and(is_loopback) && !headers.keys().any(is_passed_on)
}

fn bearer_token(headers: &HeaderMap) -> Option<&str> {
    let (scheme, token) = header_text(headers, header::AUTHORIZATION)?.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then_some(token.trim())
}

/// The session cookie's name for the request's port. A browser sends a host's cookies to all its
/// ports, so each port needs a different name.
pub fn cookie_name_for_port(headers: &HeaderMap) -> Option<String> {
    let port = header_text(headers, header::HOST)?.parse::<Authority>().ok()?.port_u16()?;
    Some(format!("{COOKIE}_{port}"))
}

fn session_cookie(headers: &HeaderMap) -> Option<&str> {
    let named = |wanted: &str| {
        let lines = headers.get_all(header::COOKIE).iter();
        let lines = lines.filter_map(|line| str::from_utf8(line.as_bytes()).ok());
        let mut cookies =
            lines.flat_map(|line| line.split(';')).filter_map(|pair| pair.trim().split_once('='));
        cookies.find(|(name, _)| *name == wanted).map(|(_, secret)| secret)
    };
    cookie_name_for_port(headers).and_then(|name| named(&name)).or_else(|| named(COOKIE))
}

impl Server {
    pub async fn needs_login(&self, reader: &mut Connection) -> Result<bool> {
        let needs_login = !self.is_on_loopback || accounts::exist(reader).await?;
        self.needed_login.store(needs_login, Relaxed);
        Ok(needs_login)
    }

    /// Whether requests for other hosts than loopback are let in. A yes may be out of date, or a
    /// guess while the database is away. That gives away only the portal's files, since
    /// [`Self::caller`] asks afresh.
    pub async fn is_open_to_other_hosts(&self) -> bool {
        let ask = async { self.needs_login(&mut *self.database.reader().await?).await };
        self.needed_login.load(Relaxed) || ask.await.unwrap_or(true)
    }

    pub async fn caller(
        &self,
        reader: &mut Connection,
        headers: &HeaderMap,
    ) -> Result<Option<Caller>> {
        #[derive(Deserialize)]
        struct Holder {
            name: String,
            standing: AccountStatus,
        }
        let token = bearer_token(headers);
        let session = session_cookie(headers).filter(|_| token.is_none());
        if let Some(secret) = token.or(session) {
            let holder = sql!(
                "SELECT name, standing FROM credentials JOIN accounts ON name = account
                 WHERE hash = $1 AND (until_ms IS NULL OR until_ms > $2) AND standing <> 'disabled'",
                digest(secret),
                now_ms()
            );
            if let Some(Holder { name, standing }) = holder.first(reader).await? {
                self.needed_login.store(true, Relaxed);
                let is_administrator = standing == AccountStatus::Administrator;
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
