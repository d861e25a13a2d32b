//! Proves a revision's interlocking images, and keeps the proof.
//!
//! A review proves the images that the revision gives when all are new. A signature proves the
//! images that it covers, which are mostly the same bytes and then cost nothing. Where they differ,
//! the worst of the revision's proofs counts.

mod report;

use std::sync::Arc;

use pointwork_builder::{Image, Release};
use pointwork_compiler::{VERSION, compile};
use pointwork_image::{Content, Payload};
use pointwork_layout::Project;
use pointwork_prover::{Excuses, ProofError, Prover};
use pointwork_team::api::Proof;
use serde::Deserialize;
use serde_json::json;

use crate::database::{Connection, sql};
use crate::digest::digest;
use crate::error::{Error, Result};
use crate::packed::{Packed, StoredVersion};
use crate::state::Server;
use crate::work::{Job, in_background};
use crate::{history, release};

type ProverOutcome = std::result::Result<pointwork_prover::Proof, ProofError>;

/// Proves the payload of an interlocking's image on a project's rails.
pub type ProveFn = Arc<dyn Fn(&Project, &[u8], Excuses) -> ProverOutcome + Send + Sync>;

pub fn prove_payload(project: &Project, payload: &[u8], excuses: Excuses) -> ProverOutcome {
    Ok(Prover::new(project, payload, excuses)?.prove(&mut |_| {}))
}

/// The images of a release that the prover must look at.
#[derive(Clone)]
pub struct Interlockings {
    images: Arc<[Image]>,
    payloads_digest: String,
}

impl Interlockings {
    pub fn of(release: &Release) -> Self {
        // An image that cannot be read is kept, so that the prover refuses it.
        let may_be_interlocking = |image: &&Image| {
            let opened = Payload::open(image.container().payload);
            matches!(opened, Ok((_, Content::Interlocking(_))) | Err(_))
        };
        let images = Arc::from_iter(release.images.iter().filter(may_be_interlocking).cloned());
        let digests = images.iter().map(|image: &Image| digest(image.container().payload));
        Self { payloads_digest: digest(String::from_iter(digests)), images }
    }
}

/// The proof that a revision's review shows.
pub async fn of_revision(server: &Server, at: (i64, i64)) -> Result<Proof> {
    find_or_prove(server, at, None).await
}

/// The proof of a revision, once these very images of its release have been through the prover.
pub async fn of_release(server: &Server, at: (i64, i64), images: &Interlockings) -> Result<Proof> {
    find_or_prove(server, at, Some(images.clone())).await
}

async fn find_or_prove(
    server: &Server,
    (project, number): (i64, i64),
    given: Option<Interlockings>,
) -> Result<Proof> {
    let database = &server.database;
    let revision = history::find(&mut *database.reader().await?, project, number).await?;
    let fingerprint = revision.fingerprint;
    let turn = server.proof_queues.take_turn(fingerprint.clone()).await;
    let mut reader = database.reader().await?;
    if let Some(proof) = find(&mut reader, &fingerprint, given.as_ref()).await? {
        return Ok(proof);
    }
    let packed = Packed::load(&mut reader, project, StoredVersion::Revision(number)).await?;
    drop(reader);

    // A proof can outlast a client's patience, so it goes on in a task that no request owns.
    let server = server.clone();
    let task = tokio::spawn(async move {
        let _turn = turn;
        let proof = prove_and_keep(&server, packed, &fingerprint, given).await;
        proof.inspect_err(|error| tracing::warn!(project, revision = number, %error, "no proof"))
    });
    task.await.map_err(Error::internal)?
}

/// The worst of a project file's proofs. `None` if there is none, or none of the `wanted` images.
async fn find(
    reader: &mut Connection,
    fingerprint: &str,
    wanted: Option<&Interlockings>,
) -> Result<Option<Proof>> {
    #[derive(Deserialize)]
    struct Row {
        payloads_digest: String,
        report: String,
    }
    let query = "SELECT payloads_digest, report FROM proofs
                 WHERE fingerprint = $1 AND version = $2 ORDER BY payloads_digest";
    let rows = sql!(query, fingerprint, VERSION).all::<Row>(reader).await?;
    if let Some(wanted) = wanted
        && !rows.iter().any(|row| row.payloads_digest == wanted.payloads_digest)
    {
        return Ok(None);
    }
    let proofs = rows.iter().map(|row| serde_json::from_str(&row.report).map_err(Error::internal));
    Ok(proofs.collect::<Result<Vec<Proof>>>()?.into_iter().max_by_key(|proof| proof.result))
}

async fn prove_and_keep(
    server: &Server,
    packed: Packed,
    fingerprint: &str,
    given: Option<Interlockings>,
) -> Result<Proof> {
    let (payloads_digest, proof) = match prepare(packed.clone(), given).await? {
        Preparation::Ready(Interlockings { images, payloads_digest }, excuses) => {
            let payload_bytes = images.iter().map(|image| image.container().payload.len()).max();
            let (job, prove) = (Job::Proving(payload_bytes.unwrap_or(0)), server.prove.clone());
            let proof = in_background(job, move |_| {
                Ok(report::of_images(&prove, &packed.open()?, &images, &excuses))
            });
            (payloads_digest, proof.await?)
        }
        Preparation::NoImages(cause) => (String::new(), report::undecided(cause)),
    };
    let mut writer = server.database.writer().await?;
    // Another server on this database may have made the same proof meanwhile.
    let insert = "INSERT INTO proofs VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING";
    let report = json!(proof).to_string();
    sql!(insert, fingerprint, VERSION, payloads_digest, report).run(&mut writer).await?;
    let worst = find(&mut writer, fingerprint, None).await?;
    writer.commit_unlogged().await?;
    worst.ok_or_else(|| Error::internal("a proof was not stored"))
}

enum Preparation {
    Ready(Interlockings, Excuses),
    /// The revision cannot be exported, for this reason.
    NoImages(String),
}

/// Compiles the revision for its warnings, and builds its images unless they are `given`.
async fn prepare(packed: Packed, given: Option<Interlockings>) -> Result<Preparation> {
    in_background(Job::Compiling(packed.file_bytes()), move |_| {
        let project = packed.open()?;
        let compilation = compile(&project);
        let interlockings = match given {
            Some(interlockings) => interlockings,
            None => match Release::build(&project, &compilation) {
                Ok(release) => Interlockings::of(&release),
                Err(error) => return Ok(Preparation::NoImages(release::why_no_images(&error))),
            },
        };
        Ok(Preparation::Ready(interlockings, Excuses::new(&compilation.diagnostics)))
    })
    .await
}
