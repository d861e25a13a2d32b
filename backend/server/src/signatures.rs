//! The signatures that a release has gathered, and which of them still count.

use pointwork_builder::PublicKey;
use pointwork_team::api::Release;
use sqlx::Row;
use sqlx::any::AnyRow;

use crate::database::{Connection, sql};
use crate::error::{Error, Result};
use crate::signers::Signers;

#[derive(Clone, PartialEq)]
pub struct Signed {
    pub account: String,
    pub key_pem: String,
    /// The digest of the signed manifest. It is emptied when someone signs other bytes.
    pub manifest_digest: String,
    /// One signature for each image and then one for the manifest, end to end.
    pub signatures: Vec<u8>,
}

impl Signed {
    fn from_row(row: &AnyRow) -> Result<Self> {
        Ok(Self {
            account: row.try_get(0)?,
            key_pem: row.try_get(1)?,
            manifest_digest: row.try_get(2)?,
            signatures: row.try_get(3)?,
        })
    }

    pub fn key(&self) -> Result<PublicKey> {
        PublicKey::from_pem(&self.key_pem).map_err(Error::internal)
    }
}

/// The signatures that a release has gathered.
pub struct Gathered {
    /// The signatures that count. A signature counts while its signer could still make it.
    pub in_force: Vec<Signed>,
    pub lapsed: Vec<Signed>,
}

impl Gathered {
    pub async fn read(
        reader: &mut Connection,
        project: i64,
        release: i64,
        signers: &Signers,
    ) -> Result<Self> {
        let rows = sql!(
            "SELECT account, public_key, manifest_digest, signatures FROM signatures
             WHERE project = $1 AND release = $2 ORDER BY account",
            project,
            release
        );
        let rows = rows.0.fetch_all(reader).await?;
        let all = rows.iter().map(Signed::from_row).collect::<Result<Vec<_>>>()?;
        let (in_force, lapsed) = all.into_iter().partition(|signed| {
            !signed.manifest_digest.is_empty() && signers.include(&signed.account, &signed.key_pem)
        });
        Ok(Self { in_force, lapsed })
    }

    /// Whether fewer signatures count than the project needs.
    pub fn falls_short(&self, signers: &Signers) -> bool {
        self.in_force.len() < signers.threshold as usize
    }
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
    let signers = Signers::read(reader, project).await?;
    for release in &mut releases {
        let gathered = Gathered::read(reader, project, release.number, &signers).await?;
        release.falls_short = gathered.falls_short(&signers);
        release.signers = sorted_accounts(gathered.in_force);
        release.lapsed = sorted_accounts(gathered.lapsed);
    }
    Ok(releases)
}

/// The engines order text differently, so the API's order is made here.
fn sorted_accounts(signatures: Vec<Signed>) -> Vec<String> {
    let mut accounts = Vec::from_iter(signatures.into_iter().map(|signed| signed.account));
    accounts.sort();
    accounts
}

pub async fn release(
    reader: &mut Connection,
    project: i64,
    number: i64,
) -> Result<Option<Release>> {
    Ok(releases(reader, project, number, 1).await?.pop().filter(|found| found.number == number))
}
