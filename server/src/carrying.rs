//! Which earlier images a revision's release may keep.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_builder::{Image, PublicKey, Release};
use pointwork_image::{Trust, verify};
use serde::Deserialize;

use crate::database::{Connection, sql};
use crate::error::{Error, Result};
use crate::released::{self, Unit};
use crate::work::{PARSING, aside};

/// For some units, the release that made an image of theirs.
pub type Origins = BTreeMap<String, i64>;

/// Earlier images, each of which is carried if its unit's data is unchanged.
#[derive(Default)]
pub struct Candidates {
    pub images: Vec<Image>,
    origins: Origins,
    /// The units whose images the project's signers no longer vouch for.
    pub lapsed: Vec<String>,
}

impl Candidates {
    /// Those that a revision's first signature has settled. Before that, each unit's image is the
    /// one that it is recorded to have, or else that of the latest release.
    pub async fn of_revision(reader: &mut Connection, project: i64, revision: i64) -> Result<Self> {
        let released = released::units(reader, project).await?;
        let wanted = match settled(reader, project, revision).await? {
            Some(origins) => origins,
            None => {
                let latest = released.last().map(|given| given.release);
                let assumed = released.iter().filter(|given| Some(given.release) == latest);
                let flashed = released::flashed(reader, project, &released).await?;
                assumed
                    .chain(flashed.values())
                    .map(|given| (given.unit.clone(), given.maker()))
                    .collect()
            }
        };
        // An image that a later one has overtaken could be replaced by that one at any time.
        let current = released.iter().filter(|given| {
            wanted.get(&given.unit) == Some(&given.release)
                && given.counter_fault(&released).is_none()
        });
        Self::load(
            reader,
            project,
            current.map(|given| (given.unit.clone(), given.release)).collect(),
        )
        .await
    }

    /// The server's own copies of the images that a signer's files carry. One that no offered
    /// release has made is left out, so that the files then differ from what the server builds.
    pub async fn of_files(reader: &mut Connection, project: i64, files: &[Image]) -> Result<Self> {
        let carried = pointwork_builder::carrying::carried_among(files).into_iter();
        let named = BTreeMap::from_iter(
            carried.map(|image| (image.unit_id(), released::named_release(image))),
        );
        let released = released::units(reader, project).await?;
        let makers = released.into_iter().filter(|given| {
            given.origin.is_none() && named.get(&*given.unit) == Some(&given.named_release)
        });
        Self::load(reader, project, makers.map(|given| (given.unit, given.release)).collect()).await
    }

    /// Each image comes from the release that made it. Later releases may have added signatures to
    /// their copies, which the copy in the unit lacks.
    async fn load(reader: &mut Connection, project: i64, origins: Origins) -> Result<Self> {
        let mut images = Vec::new();
        for origin in BTreeSet::from_iter(origins.values().copied()) {
            let made = released::images(reader, project, origin).await?;
            images.extend(
                made.into_iter().filter(|image| origins.get(image.unit_id()) == Some(&origin)),
            );
        }
        let (keys, threshold) =
            (signing_keys(reader, project).await?, threshold(reader, project).await?);
        aside(&PARSING, move || {
            let trust = Trust::new(&keys, threshold as usize);
            let (images, lapsed): (Vec<_>, Vec<_>) =
                images.into_iter().partition(|image| verify(image.bytes(), trust).is_ok());
            let lapsed = lapsed.iter().map(|image| image.unit_id().into()).collect();
            Ok(Self { images, origins, lapsed })
        })
        .await
    }

    /// What a release that was built with these candidates gives each unit.
    pub fn units(&self, release: &Release, number: i64) -> Vec<Unit> {
        let unit = |image: &Image| {
            let origin =
                self.origins.get(image.unit_id()).filter(|_| release.carries(image.unit_id()));
            Unit::new(image, number, origin.copied())
        };
        release.images.iter().map(unit).collect()
    }
}

/// `None` while nobody has signed the revision.
async fn settled(reader: &mut Connection, project: i64, revision: i64) -> Result<Option<Origins>> {
    #[derive(Deserialize)]
    struct Carried {
        unit: String,
        origin: i64,
    }
    let release =
        sql!("SELECT number FROM releases WHERE project = $1 AND number = $2", project, revision);
    if release.first::<i64>(reader).await?.is_none() {
        return Ok(None);
    }
    let query = "SELECT unit, origin FROM carried_images WHERE project = $1 AND release = $2";
    let rows = sql!(query, project, revision).all::<Carried>(reader).await?;
    Ok(Some(rows.into_iter().map(|row| (row.unit, row.origin)).collect()))
}

/// Records which of a release's images are carried, in place of any earlier record.
pub async fn settle(
    writer: &mut Connection,
    project: i64,
    release: i64,
    units: &[Unit],
) -> Result<()> {
    sql!("DELETE FROM carried_images WHERE project = $1 AND release = $2", project, release)
        .run(writer)
        .await?;
    for given in units {
        if let Some(origin) = given.origin {
            let insert = "INSERT INTO carried_images VALUES ($1, $2, $3, $4)";
            sql!(insert, project, release, &given.unit, origin).run(writer).await?;
        }
    }
    Ok(())
}

pub async fn threshold(reader: &mut Connection, project: i64) -> Result<u32> {
    let threshold = sql!("SELECT threshold FROM projects WHERE number = $1", project);
    Ok(threshold.first(reader).await?.unwrap_or(u32::MAX))
}

/// The keys of the members who may sign.
async fn signing_keys(reader: &mut Connection, project: i64) -> Result<Vec<[u8; 32]>> {
    let query = "SELECT public_key FROM members JOIN accounts ON name = account
                 WHERE project = $1 AND public_key IS NOT NULL
                   AND standing <> 'disabled' AND (role <> 'viewer' OR standing = 'administrator')";
    let keys = sql!(query, project).all::<String>(reader).await?;
    keys.iter()
        .map(|pem| Ok(PublicKey::from_pem(pem).map_err(Error::internal)?.to_bytes()))
        .collect()
}
