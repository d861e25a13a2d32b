//! Which earlier images a revision's release may keep.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_builder::{Image, Release};
use pointwork_image::{Trust, verify};
use serde::Deserialize;

use crate::database::{Connection, Database, sql};
use crate::error::Result;
use crate::released::{self, ReleasedUnit};
use crate::signers::Signers;

/// By unit id, the number of the release that made the unit's image.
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
    /// The candidates that a revision's first signature has settled. Before that signature, each
    /// unit's image is the one that it is recorded to have, or else that of the latest release.
    pub async fn of_revision(database: &Database, project: i64, revision: i64) -> Result<Self> {
        let mut reader = database.reader().await?;
        let released = released::units(&mut reader, project).await?;
        if released.iter().any(|given| given.release == revision) {
            drop(reader);
            return Self::of_offered(database, project, revision).await;
        }
        let wanted = match settled(&mut reader, project, revision).await? {
            Some(origins) => origins,
            None => {
                let latest = released.last().map(|given| given.release);
                let assumed = released.iter().filter(|given| Some(given.release) == latest);
                let flashed = released::flashed(&mut reader, project, &released).await?;
                assumed
                    .chain(flashed.values())
                    .map(|given| (given.unit.clone(), given.maker()))
                    .collect()
            }
        };
        drop(reader);
        // A unit would at any time accept a later image in place of one that has been overtaken.
        let current = released.iter().filter(|given| {
            wanted.get(&given.unit) == Some(&given.release)
                && given.counter_fault(&released).is_none()
        });
        let origins = current.map(|given| (given.unit.clone(), given.release)).collect();
        Self::load(database, project, origins).await
    }

    /// The images that an offered release has carried. The release is signed again with these
    /// images, whoever signed them.
    pub async fn of_offered(database: &Database, project: i64, number: i64) -> Result<Self> {
        let released = released::units(&mut *database.reader().await?, project).await?;
        let origins = released::origins(&released, number);
        released::with_images(database, (project, number), move |mut images| {
            images.retain(|image| origins.contains_key(image.unit_id()));
            Self { images, origins, lapsed: Vec::new() }
        })
        .await
    }

    /// The server's copies of the images that a signer carries, each named by its unit and the id
    /// of its release. An image that no offered release has made is left out, so that what was
    /// signed then differs from what the server builds.
    pub async fn named(
        database: &Database,
        project: i64,
        carried: &BTreeMap<String, String>,
    ) -> Result<Self> {
        let released = released::units(&mut *database.reader().await?, project).await?;
        let makers = released.into_iter().filter(|given| {
            given.origin.is_none() && carried.get(&given.unit) == Some(&given.named_release)
        });
        let origins = makers.map(|given| (given.unit, given.release)).collect();
        Self::load(database, project, origins).await
    }

    /// Loads each image from the release that made it. Later releases may have added signatures to
    /// their copies, which the copy in the unit lacks.
    async fn load(database: &Database, project: i64, origins: Origins) -> Result<Self> {
        let signers = Signers::read(&mut *database.reader().await?, project).await?;
        let (keys, threshold) = (signers.keys()?, signers.threshold as usize);
        let mut candidates = Self { origins, ..Self::default() };
        for origin in BTreeSet::from_iter(candidates.origins.values().copied()) {
            let (origins, keys) = (candidates.origins.clone(), keys.clone());
            let sort = move |images: Vec<Image>| -> (Vec<_>, Vec<_>) {
                (images.into_iter())
                    .filter(|image| origins.get(image.unit_id()) == Some(&origin))
                    .partition(|image| verify(image.bytes(), Trust::new(&keys, threshold)).is_ok())
            };
            let (images, lapsed) = released::with_images(database, (project, origin), sort).await?;
            candidates.images.extend(images);
            candidates.lapsed.extend(lapsed.iter().map(|image| image.unit_id().into()));
        }
        Ok(candidates)
    }

    /// What a release that was built with these candidates gives each unit.
    pub fn units(&self, release: &Release, number: i64) -> Vec<ReleasedUnit> {
        let unit = |image: &Image| {
            let origin =
                self.origins.get(image.unit_id()).filter(|_| release.carries(image.unit_id()));
            ReleasedUnit::new(image, number, origin.copied())
        };
        release.images.iter().map(unit).collect()
    }
}

/// The origins of the images that a revision's release carries. `None` while nobody has signed it.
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
    units: &[ReleasedUnit],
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
