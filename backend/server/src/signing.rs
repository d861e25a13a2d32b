//! Takes a member's signatures into a release. The release is built, proved and sealed before
//! the database's writer is taken.

use std::sync::Arc;

use pointwork_builder::PublicKey;
use pointwork_reports::hex;
use pointwork_team::api::{Release, Review};
use serde_json::json;

use crate::caller::Caller;
use crate::carrying::{self, Candidates};
use crate::clock::now_ms;
use crate::database::{Connection, Database, sql};
use crate::digest::digest;
use crate::error::{Error, Result};
use crate::packed::{Packed, StoredVersion};
use crate::proving::{self, Interlockings};
use crate::released::{self, ReleasedUnit};
use crate::signatures::{self, Gathered, Signed};
use crate::signers::Signers;
use crate::state::Server;
use crate::submission::Submission;
use crate::work::{Job, in_background};
use crate::{gate, history, release};

/// Everything in the database that decides what a signature does.
#[derive(PartialEq)]
struct SigningState {
    fingerprint: String,
    key_pem: String,
    threshold: u32,
    /// The other members' signatures that count.
    others: Vec<Signed>,
    /// Whether the release is offered already. It then has too few signatures, and is signed again.
    is_offered: bool,
    is_gated: bool,
}

/// The server's build of the release, which the caller's signatures fit.
struct CheckedRelease {
    release: pointwork_builder::Release,
    units: Vec<ReleasedUnit>,
    interlockings: Interlockings,
    signed: Signed,
    job: Job,
}

/// The release's zip, and its SHA-256.
struct Sealed {
    archive: Vec<u8>,
    sha256: String,
}

/// Fails if the caller may not sign, which spares the work of reading what was sent.
pub async fn check_signable(database: &Database, caller: &Caller, at: (i64, i64)) -> Result<()> {
    SigningState::read(&mut *database.reader().await?, caller, at).await.map(drop)
}

pub async fn sign(
    server: &Server,
    caller: &Caller,
    at: (i64, i64),
    submission: Submission,
) -> Result<Release> {
    let (database, submission) = (&server.database, Arc::new(submission));
    // The loop repeats only if someone has signed, or changed the members or the gate, meanwhile.
    loop {
        let state = SigningState::read(&mut *database.reader().await?, caller, at).await?;
        let checked = Arc::new(check(database, caller, at, &state, submission.clone()).await?);
        let proof = match state.is_gated {
            true => Some(proving::of_release(server, at, &checked.interlockings).await?),
            false => None,
        };
        let sealed = seal(checked.clone(), &state).await?;

        let mut writer = database.writer().await?;
        if SigningState::read(&mut writer, caller, at).await? == state {
            let mut detail = json!({
                "release": at.1,
                "id": released::named_release(&checked.release.manifest),
                "key_id": checked.signed.key()?.to_string(),
            });
            if let Some(proof) = &proof {
                let reason = gate::reason_for(&mut writer, at, proof).await?;
                gate::check(at.1, proof, reason.as_deref())?;
                detail["proof"] = json!(proof.result);
            }
            if let Some(Sealed { sha256, .. }) = &sealed {
                detail["archive_sha256"] = json!(sha256);
            }
            let action = match state.is_offered {
                true => renew(&mut writer, at, &checked, sealed).await?,
                false => gather(&mut writer, at, &checked, sealed).await?,
            };
            let release = signatures::release(&mut writer, at.0, at.1).await?;
            writer.commit(caller.audit_event(Some(at.0), action, detail)).await?;
            return release.ok_or(Error::missing("such release"));
        }
    }
}

impl SigningState {
    async fn read(
        reader: &mut Connection,
        caller: &Caller,
        (project, number): (i64, i64),
    ) -> Result<Self> {
        let revision = history::find(reader, project, number).await?;
        if revision.review != Review::Approved {
            let message = format!("Revision {number} is not approved.");
            return Err(Error::refused("not-approved", message));
        }
        let is_offered = released::is_offered(reader, project, number).await?;
        let signers = Signers::read(reader, project).await?;
        let gathered = Gathered::read(reader, project, number, &signers).await?;
        if is_offered && !gathered.falls_short(&signers) {
            return Err(released_already(number));
        }
        let query = "SELECT public_key FROM members WHERE project = $1 AND account = $2";
        let key_pem = sql!(query, project, &caller.name).first::<Option<String>>(reader).await?;
        let message = "The project knows no key of yours. Give its administrator your public key.";
        let mut others = gathered.in_force;
        others.retain(|signed| signed.account != caller.name);
        Ok(Self {
            fingerprint: revision.fingerprint,
            key_pem: key_pem.flatten().ok_or(Error::refused("no-key", message))?,
            threshold: signers.threshold,
            others,
            is_offered,
            is_gated: gate::is_on(reader, project).await?,
        })
    }
}

fn released_already(number: i64) -> Error {
    Error::refused("released", format!("Revision {number} is released already."))
}

async fn check(
    database: &Database,
    caller: &Caller,
    (project, number): (i64, i64),
    state: &SigningState,
    submission: Arc<Submission>,
) -> Result<CheckedRelease> {
    let candidates = match state.is_offered {
        true => Candidates::of_offered(database, project, number).await?,
        false => Candidates::named(database, project, &submission.carried()).await?,
    };
    if let Some(unit) = candidates.lapsed.first() {
        let message = format!(
            "The image that {unit} has cannot be carried: too few of its signers can still sign for the project."
        );
        return Err(release::refused("signers-lapsed", message));
    }
    let packed =
        Packed::load(&mut *database.reader().await?, project, StoredVersion::Revision(number))
            .await?;
    let (account, key_pem) = (caller.name.clone(), state.key_pem.clone());
    let job = Job::Compiling(packed.file_bytes());
    in_background(job, move |client| {
        let release = release::build(client, &packed, &candidates.images)?;
        let key = PublicKey::from_pem(&key_pem).map_err(Error::internal)?;
        let signatures = submission.signatures(&release, &key)?;
        let manifest_digest = hex(release.manifest.container().digest);
        let signed = Signed { account, key_pem, manifest_digest, signatures };
        let (units, interlockings) =
            (candidates.units(&release, number), Interlockings::among(&release.images));
        Ok(CheckedRelease { release, units, interlockings, signed, job })
    })
    .await
}

/// Verifies and zips the release with all its signatures. `None` while it has too few.
async fn seal(checked: Arc<CheckedRelease>, state: &SigningState) -> Result<Option<Sealed>> {
    let (mut signatures, threshold) = (state.others.clone(), state.threshold);
    signatures.retain(|signed| signed.manifest_digest == checked.signed.manifest_digest);
    signatures.push(checked.signed.clone());
    if signatures.len() < threshold as usize {
        return Ok(None);
    }
    in_background(checked.job, move |client| {
        let archive = release::seal(client, checked.release.clone(), &signatures, threshold)?;
        let sha256 = digest(&archive);
        Ok(Some(Sealed { archive, sha256 }))
    })
    .await
}

/// Stores signatures for a release that is not yet offered. Gives the action for the audit log.
async fn gather(
    writer: &mut Connection,
    (project, number): (i64, i64),
    CheckedRelease { release, units, signed, .. }: &CheckedRelease,
    sealed: Option<Sealed>,
) -> Result<&'static str> {
    let released = released::units(writer, project).await?;
    if let Some(fault) = units.iter().find_map(|unit| unit.counter_fault(&released)) {
        return Err(Error::refused("counter", fault));
    }
    let put = "INSERT INTO releases (project, number, id) VALUES ($1, $2, $3) ON CONFLICT (project, number) DO UPDATE SET id = $3";
    sql!(put, project, number, released::named_release(&release.manifest)).run(writer).await?;
    carrying::settle(writer, project, number, units).await?;
    signatures::add(writer, project, number, signed).await?;

    let Some(Sealed { archive, .. }) = sealed else { return Ok("release-signed") };
    let offer =
        "UPDATE releases SET offered_ms = $3, archive = $4 WHERE project = $1 AND number = $2";
    sql!(offer, project, number, now_ms(), archive).run(writer).await?;
    released::keep(writer, project, units).await?;
    Ok("release-offered")
}

/// Stores signatures for an offered release that has too few, and changes nothing else of it. Gives
/// the action for the audit log.
async fn renew(
    writer: &mut Connection,
    (project, number): (i64, i64),
    CheckedRelease { signed, .. }: &CheckedRelease,
    sealed: Option<Sealed>,
) -> Result<&'static str> {
    let query = "SELECT account FROM signatures WHERE project = $1 AND release = $2 AND manifest_digest = $3";
    if sql!(query, project, number, &signed.manifest_digest)
        .first::<String>(writer)
        .await?
        .is_none()
    {
        let message = format!(
            "Release {number} was made by another version of Pointwork, so this one cannot sign it again. Release a new revision."
        );
        return Err(release::refused("other-bytes", message));
    }
    signatures::add(writer, project, number, signed).await?;

    let Some(Sealed { archive, .. }) = sealed else { return Ok("release-signed") };
    let put = "INSERT INTO renewals VALUES ($1, $2, $3) ON CONFLICT (project, release) DO UPDATE SET archive = $3";
    sql!(put, project, number, archive).run(writer).await?;
    Ok("release-renewed")
}

/// Forgets the signatures of a release that is not yet offered.
pub async fn withdraw(writer: &mut Connection, project: i64, number: i64) -> Result<()> {
    if released::is_offered(writer, project, number).await? {
        return Err(released_already(number));
    }
    sql!("DELETE FROM signatures WHERE project = $1 AND release = $2", project, number)
        .run(writer)
        .await?;
    carrying::settle(writer, project, number, &[]).await?;
    sql!("DELETE FROM releases WHERE project = $1 AND number = $2", project, number)
        .run(writer)
        .await
        .map(drop)
}
