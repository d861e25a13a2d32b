//! Proves a revision's interlocking images, and keeps the proof.
//!
//! A review proves the images of the revision's offered release, or else new ones. A signature
//! proves the images that it covers, which are mostly the same bytes and then cost nothing. Where
//! they differ, the worst of the revision's proofs counts.

mod report;
mod stored;

use std::sync::Arc;

use pointwork_builder::{Image, Release};
use pointwork_compiler::compile;
use pointwork_layout::Project;
use pointwork_prover::{Excuses, ProofError, Prover};
use pointwork_team::api::Proof;

use crate::digest::digest;
use crate::error::{Error, Result};
use crate::packed::{Packed, StoredVersion};
use crate::state::Server;
use crate::work::{Job, in_background};
use crate::{release, released};
use stored::{OFFERED, StoredProofs};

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
    pub fn among(images: &[Image]) -> Self {
        let images =
            Arc::from_iter(images.iter().filter(|image| image.may_be_interlocking()).cloned());
        let digests = images.iter().map(|image: &Image| digest(image.container().payload));
        Self { payloads_digest: digest(String::from_iter(digests)), images }
    }
}

/// Which of a revision's images are to be proved.
enum Subject {
    /// Those that the revision gives when all are new.
    New,
    /// Those of its offered release, which another version of Pointwork may have built.
    Offered,
    Given(Interlockings),
}

/// The proof that a revision's review shows.
pub async fn of_revision(server: &Server, (project, number): (i64, i64)) -> Result<Proof> {
    let is_offered =
        released::is_offered(&mut *server.database.reader().await?, project, number).await?;
    let subject = if is_offered { Subject::Offered } else { Subject::New };
    find_or_prove(server, (project, number), subject).await
}

/// The proof of a revision, once these very images of its release have been through the prover.
pub async fn of_release(server: &Server, at: (i64, i64), images: &Interlockings) -> Result<Proof> {
    find_or_prove(server, at, Subject::Given(images.clone())).await
}

async fn find_or_prove(server: &Server, at: (i64, i64), subject: Subject) -> Result<Proof> {
    let turn = server.proof_queues.take_turn(at).await;
    let stored = StoredProofs::read(&mut *server.database.reader().await?, at).await?;
    let known = match &subject {
        Subject::New => stored.worst(),
        Subject::Offered => stored.worst_with(OFFERED),
        Subject::Given(images) => stored.worst_with(&images.payloads_digest),
    };
    if let Some(proof) = known {
        return Ok(proof);
    }
    // A proof can outlast a client's patience, so it goes on in a task that no request owns.
    let server = server.clone();
    let task = tokio::spawn(async move {
        let _turn = turn;
        let proof = prove_and_keep(&server, at, subject, stored).await;
        proof.inspect_err(
            |error| tracing::warn!(project = at.0, revision = at.1, %error, "no proof"),
        )
    });
    task.await.map_err(Error::internal)?
}

async fn prove_and_keep(
    server: &Server,
    at: (i64, i64),
    subject: Subject,
    stored: StoredProofs,
) -> Result<Proof> {
    let (images_key, proof) = match subject {
        Subject::New => prove(server, at, None).await?,
        Subject::Given(images) => prove(server, at, Some(images)).await?,
        Subject::Offered => {
            let pick = |images: Vec<Image>| Interlockings::among(&images);
            let images = released::with_images(&server.database, at, pick).await?;
            let proof = match stored.worst_with(&images.payloads_digest) {
                Some(proof) => proof,
                None => prove(server, at, Some(images)).await?.1,
            };
            (OFFERED.into(), proof)
        }
    };
    stored.add(&server.database, &images_key, &proof).await
}

/// Proves the `given` images, or else new ones. Gives the digest of their payloads with the proof.
async fn prove(
    server: &Server,
    (project, number): (i64, i64),
    given: Option<Interlockings>,
) -> Result<(String, Proof)> {
    let version = StoredVersion::Revision(number);
    let packed = Packed::load(&mut *server.database.reader().await?, project, version).await?;
    match prepare(packed.clone(), given).await? {
        Preparation::Ready(Interlockings { images, payloads_digest }, excuses) => {
            let payload_bytes = images.iter().map(|image| image.container().payload.len()).max();
            let (job, prove) = (Job::Proving(payload_bytes.unwrap_or(0)), server.prove.clone());
            let proof = in_background(job, move |_| {
                Ok(report::of_images(&prove, &packed.open()?, &images, &excuses))
            });
            Ok((payloads_digest, proof.await?))
        }
        Preparation::NoImages(cause) => Ok((String::new(), report::undecided(cause))),
    }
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
                Ok(release) => Interlockings::among(&release.images),
                Err(error) => return Ok(Preparation::NoImages(release::why_no_images(&error))),
            },
        };
        Ok(Preparation::Ready(interlockings, Excuses::new(&compilation.diagnostics)))
    })
    .await
}
