//! The proofs that the database keeps.

use std::collections::BTreeMap;

use pointwork_compiler::VERSION;
use pointwork_team::api::Proof;
use serde::Deserialize;
use serde_json::json;

use crate::database::{Connection, Database, sql};
use crate::error::{Error, Result};
use crate::history;

/// The key of an offered release's images. They never change, so their proof can be found without
/// unpacking them for their digest.
pub const OFFERED: &str = "offered";

/// What this version of Pointwork has proved of one revision.
pub struct StoredProofs {
    at: (i64, i64),
    fingerprint: String,
    /// Each proof, by the digest of its images' payloads or by [`OFFERED`].
    proofs: BTreeMap<String, Proof>,
}

impl StoredProofs {
    pub async fn read(reader: &mut Connection, (project, number): (i64, i64)) -> Result<Self> {
        #[derive(Deserialize)]
        struct Row {
            images_key: String,
            report: String,
        }
        let fingerprint = history::find(reader, project, number).await?.fingerprint;
        let query = "SELECT images_key, report FROM proofs
                     WHERE project = $1 AND revision = $2 AND version = $3";
        let mut proofs = BTreeMap::new();
        for row in sql!(query, project, number, VERSION).all::<Row>(reader).await? {
            let proof = serde_json::from_str(&row.report).map_err(Error::internal)?;
            proofs.insert(row.images_key, proof);
        }
        Ok(Self { at: (project, number), fingerprint, proofs })
    }

    pub fn worst(&self) -> Option<Proof> {
        self.proofs.values().max_by_key(|proof| proof.result).cloned()
    }

    /// The worst proof, provided that the images with this key have been proved too.
    pub fn worst_with(&self, images_key: &str) -> Option<Proof> {
        self.proofs.contains_key(images_key).then(|| self.worst())?
    }

    /// Stores a proof, and gives the worst that the revision now has.
    pub async fn add(self, database: &Database, images_key: &str, proof: &Proof) -> Result<Proof> {
        let ((project, number), mut writer) = (self.at, database.writer().await?);
        // Another server on this database may have made the same proof meanwhile.
        let insert = "INSERT INTO proofs VALUES ($1, $2, $3, $4, $5) ON CONFLICT DO NOTHING";
        let report = json!(proof).to_string();
        sql!(insert, project, number, VERSION, images_key, report).run(&mut writer).await?;
        let now = Self::read(&mut writer, self.at).await?;
        // A restore may have given the number to another revision while the prover ran.
        let worst = now.worst().filter(|_| now.fingerprint == self.fingerprint);
        let worst =
            worst.ok_or_else(|| Error::internal("a revision was replaced during its proof"))?;
        writer.commit_unlogged().await?;
        Ok(worst)
    }
}
