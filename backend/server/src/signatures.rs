//! The signatures that a release has gathered, and which of them still count.

use pointwork_builder::PublicKey;
use pointwork_team::api::Release;
use sqlx::Row;

use crate::carrying;
use crate::database::{Connection, sql};
use crate::error::{Error, Result};

#[derive(Clone, PartialEq)]
pub struct Signed {
    pub account: String,
    pub key_pem: String,
    pub manifest_digest: String,
    /// One signature for each image and then one for the manifest, end to end.
    pub signatures: Vec<u8>,
}

impl Signed {
    pub fn key(&self) -> Result<PublicKey> {
        PublicKey::from_pem(&self.key_pem).map_err(Error::internal)
    }
}

/// A release's signatures that count. A signature counts while its signer could still make it.
pub async fn in_force(reader: &mut Connection, project: i64, release: i64) -> Result<Vec<Signed>> {
    let rows = sql!(
        "SELECT account, public_key, manifest_digest, signatures
         FROM signatures JOIN members USING (project, account, public_key) JOIN accounts ON name = account
         WHERE project = $1 AND release = $2 AND manifest_digest <> ''
           AND standing <> 'disabled' AND (role <> 'viewer' OR standing = 'administrator')
         ORDER BY account",
        project, release
    );
    let read = |row: sqlx::any::AnyRow| {
        Ok(Signed {
            account: row.try_get(0)?,
            key_pem: row.try_get(1)?,
            manifest_digest: row.try_get(2)?,
            signatures: row.try_get(3)?,
        })
    };
    rows.0.fetch_all(reader).await?.into_iter().map(read).collect()
}

/// Stores a member's signatures. Earlier signatures of other bytes lapse: another version of
/// Pointwork may have built the release differently.
pub async fn add(writer: &mut Connection, project: i64, release: i64, new: &Signed) -> Result<()> {
    let Signed { account, key_pem, manifest_digest, signatures } = new;
    let lapse = "UPDATE signatures SET manifest_digest = ''
                 WHERE project = $1 AND release = $2 AND manifest_digest <> $3";
    sql!(lapse, project, release, manifest_digest).run(writer).await?;
    let put = "INSERT INTO signatures VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT (project, release, account)
               DO UPDATE SET public_key = $4, manifest_digest = $5, signatures = $6";
    sql!(put, project, release, account, key_pem, manifest_digest, signatures).run(writer).await?;
    Ok(())
}

/// Up to `max_rows` releases from number `latest` back, each with its signers.
pub async fn releases(
    reader: &mut Connection,
    project: i64,
    latest: i64,
    max_rows: i64,
) -> Result<Vec<Release>> {
    let query = "SELECT number, id, offered_ms FROM releases WHERE project = $1 AND number <= $2 ORDER BY number DESC LIMIT $3";
    let mut releases = sql!(query, project, latest, max_rows).all::<Release>(reader).await?;
    let threshold = carrying::threshold(reader, project).await?;
    for release in &mut releases {
        let counting = in_force(reader, project, release.number).await?;
        let query = "SELECT account FROM signatures WHERE project = $1 AND release = $2";
        let mut accounts = sql!(query, project, release.number).all::<String>(reader).await?;
        accounts.sort();
        (release.signers, release.lapsed) = accounts
            .into_iter()
            .partition(|name| counting.iter().any(|signed| signed.account == *name));
        release.falls_short = release.signers.len() < threshold as usize;
    }
    Ok(releases)
}

pub async fn release(
    reader: &mut Connection,
    project: i64,
    number: i64,
) -> Result<Option<Release>> {
    Ok(releases(reader, project, number, 1).await?.pop().filter(|found| found.number == number))
}
