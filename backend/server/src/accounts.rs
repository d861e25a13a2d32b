//! Accounts, their passwords, and the secrets that stand for them.

use argon2::Argon2;
use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher, PasswordVerifier};
use axum::http::StatusCode;
use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use pointwork_team::api::{Account, api_name};
pub use pointwork_team::api::{AccountChange, AccountStatus, NewAccount};
use serde_json::json;

use crate::audit::AuditEvent;
use crate::clock::now_ms;
use crate::database::{Connection, Database, sql};
use crate::digest::digest;
use crate::error::{Error, Result};
use crate::work::{Job, in_background};

const PASSWORD_LETTERS: std::ops::RangeInclusive<usize> = 10..=1000;
/// How often one name may be tried within [`THROTTLE_MS`].
const MAX_ATTEMPTS: i64 = 5;
pub(crate) const THROTTLE_MS: i64 = 5 * 60_000;

/// Checks an account's name and gives it in lower case. Only plain ASCII is allowed, so that no
/// name can pass for another, or for one that the server uses itself.
pub(crate) fn checked_name(name: &str) -> Result<String> {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"._-@".contains(&byte);
    let name = name.trim();
    if name.len() > 64 || !name.starts_with(char::is_alphanumeric) || !name.bytes().all(is_plain) {
        let message =
            "A name has up to 64 ASCII letters and digits, with any of . _ - @ after the first.";
        return Err(Error::invalid(message));
    }
    Ok(name.to_ascii_lowercase())
}

async fn hashed(password: String) -> Result<String> {
    if !PASSWORD_LETTERS.contains(&password.chars().count()) {
        let (min, max) = PASSWORD_LETTERS.into_inner();
        return Err(Error::invalid(format!("A password has {min} to {max} characters.")));
    }
    in_background(Job::Hashing, move |_| hash(&password)).await
}

fn hash(password: &str) -> Result<String> {
    Ok(Argon2::default().hash_password(password.as_bytes()).map_err(Error::internal)?.to_string())
}

pub(crate) async fn exist(reader: &mut Connection) -> Result<bool> {
    Ok(sql!("SELECT number FROM accounts LIMIT 1").first::<i64>(reader).await?.is_some())
}

pub(crate) async fn find(reader: &mut Connection, name: &str) -> Result<Account> {
    let query =
        sql!("SELECT number, name, standing FROM accounts WHERE name = $1", checked_name(name)?);
    query.first(reader).await?.ok_or_else(|| Error::missing(format!("account {name}")))
}

pub async fn add(database: &Database, by: &str, new: NewAccount) -> Result<Account> {
    let (name, hash) = (checked_name(&new.name)?, hashed(new.password).await?);
    let mut writer = database.writer().await?;
    let number = sql!("SELECT max(number) FROM accounts").next_number(&mut writer).await?;
    let standing = if number == 1 {
        AccountStatus::Administrator
    } else {
        new.standing.unwrap_or(AccountStatus::Member)
    };
    let insert = "INSERT INTO accounts VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING";
    if sql!(insert, &name, number, api_name(standing), hash).run(&mut writer).await? == 0 {
        return Err(Error::refused("name-taken", format!("There is an account {name} already.")));
    }
    let detail = json!({"name": name, "standing": standing});
    writer
        .commit(AuditEvent { account: by, project: None, action: "account-added", detail })
        .await?;
    Ok(Account { number, name, standing })
}

pub async fn change(
    database: &Database,
    by: &str,
    name: &str,
    change: AccountChange,
) -> Result<Account> {
    let hash = match change.password {
        Some(password) => Some(hashed(password).await?),
        None => None,
    };
    let mut writer = database.writer().await?;
    let mut account = find(&mut writer, name).await?;
    account.standing = change.standing.unwrap_or(account.standing);
    let (name, has_new_password) = (&account.name, hash.is_some());
    let update = "UPDATE accounts SET standing = $2, password_hash = coalesce($3, password_hash) WHERE name = $1";
    sql!(update, name, api_name(account.standing), hash).run(&mut writer).await?;
    let administrators =
        sql!("SELECT number FROM accounts WHERE standing = 'administrator' LIMIT 1");
    if administrators.first::<i64>(&mut writer).await?.is_none() {
        return Err(Error::refused("last-administrator", "The server must keep an administrator."));
    }
    if has_new_password || account.standing == AccountStatus::Disabled {
        sql!("DELETE FROM credentials WHERE account = $1", name).run(&mut writer).await?;
        sql!("DELETE FROM login_attempts WHERE name = $1", name).run(&mut writer).await?;
    }
    let detail =
        json!({"name": name, "standing": account.standing, "has_new_password": has_new_password});
    writer
        .commit(AuditEvent { account: by, project: None, action: "account-changed", detail })
        .await?;
    Ok(account)
}

/// Checks a password, and returns the stored hash that it fits.
///
/// An attempt counts before it is judged, so that many at once gain nothing. A name that has no
/// account takes as long as a wrong password, and gets the same answer.
pub(crate) async fn prove(database: &Database, name: &str, password: String) -> Result<String> {
    let mut writer = database.writer().await?;
    sql!("DELETE FROM login_attempts WHERE at_ms < $1", now_ms() - THROTTLE_MS)
        .run(&mut writer)
        .await?;
    let attempts = sql!("SELECT count(*) FROM login_attempts WHERE name = $1", name);
    if attempts.first(&mut writer).await? >= Some(MAX_ATTEMPTS) {
        let message = format!("Too many attempts. Wait for {} minutes.", THROTTLE_MS / 60_000);
        return Err(Error::new(StatusCode::TOO_MANY_REQUESTS, "throttled", message));
    }
    sql!("INSERT INTO login_attempts VALUES ($1, $2)", name, now_ms()).run(&mut writer).await?;
    let stored = password_hash(&mut writer, name).await?;
    writer.commit_unlogged().await?;

    let fitting = in_background(Job::Hashing, move |_| {
        let Some(stored) = stored else { return hash(&password).map(|_| None) };
        let parsed = PasswordHash::new(&stored).map_err(Error::internal)?;
        Ok(Argon2::default().verify_password(password.as_bytes(), &parsed).ok().map(|()| stored))
    });
    fitting.await?.ok_or_else(|| {
        tracing::warn!(name, "wrong password");
        wrong_password()
    })
}

pub(crate) fn wrong_password() -> Error {
    Error::new(StatusCode::UNAUTHORIZED, "wrong-password", "The name or the password is wrong.")
}

pub(crate) async fn password_hash(reader: &mut Connection, name: &str) -> Result<Option<String>> {
    let query = "SELECT password_hash FROM accounts WHERE name = $1 AND standing <> 'disabled'";
    sql!(query, name).first(reader).await
}

/// Stores a new credential: a session, which has `until_ms`, or an API token, which has a `label`.
/// Returns the credential's number and its secret.
pub(crate) async fn issue(
    writer: &mut Connection,
    name: &str,
    until_ms: Option<i64>,
    label: Option<&str>,
) -> Result<(i64, String)> {
    let mut random = [0; 32];
    getrandom::fill(&mut random).map_err(Error::internal)?;
    let secret = format!("pw_{}", BASE64_URL_SAFE_NO_PAD.encode(random));
    // The credential takes the number of the audit entry that logs it, so no number is reused.
    let number = sql!("SELECT max(number) FROM audit").next_number(writer).await?;
    let insert = "INSERT INTO credentials VALUES ($1, $2, $3, $4, $5, $6)";
    sql!(insert, digest(&secret), number, name, now_ms(), until_ms, label).run(writer).await?;
    Ok((number, secret))
}
