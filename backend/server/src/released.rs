//! What a project's offered releases gave each unit, and which of that the units have now.

use std::collections::BTreeMap;

use pointwork_builder::Image;
use pointwork_builder::archive::{ArchivedFile, unpack};
use pointwork_image::container::Container;
use pointwork_reports::hex;
use serde::Deserialize;

use crate::database::{Connection, Database, sql};
use crate::digest::digest;
use crate::error::{Error, Result};
use crate::work::{Job, in_background};

/// What a release gives one unit.
#[derive(Clone, Deserialize)]
pub struct ReleasedUnit {
    pub release: i64,
    pub unit: String,
    pub counter: i64,
    /// The SHA-256 of the image's flash address and payload.
    pub tables_digest: String,
    /// The earlier release that made the unit's image, if the image is carried.
    pub origin: Option<i64>,
    /// The release id that the image names. Two images of a unit are the same if their ids are.
    pub named_release: String,
}

impl ReleasedUnit {
    pub fn new(image: &Image, release: i64, origin: Option<i64>) -> Self {
        let Container { label, payload, .. } = image.container();
        Self {
            release,
            unit: label.unit_id.into(),
            counter: label.security_counter.into(),
            tables_digest: digest([&label.flash_address.to_le_bytes(), payload].concat()),
            origin,
            named_release: named_release(image),
        }
    }

    /// The release that made the unit's image.
    pub fn maker(&self) -> i64 {
        self.origin.unwrap_or(self.release)
    }

    /// Why this image's security counter is too low beside those already released, if it is. A unit
    /// cannot tell which of two images with the same counter is the older.
    pub fn counter_fault(&self, released: &[Self]) -> Option<String> {
        let bars = |other: &&Self| {
            other.unit == self.unit
                && other.release != self.release
                && (other.counter > self.counter
                    || (other.counter == self.counter && other.tables_digest != self.tables_digest))
        };
        let Self { release, counter, .. } =
            released.iter().filter(bars).max_by_key(|other| other.counter)?;
        Some(format!(
            "The security counter of {} must be above {counter}, which release {release} has.",
            self.unit
        ))
    }
}

pub fn named_release(image: &Image) -> String {
    hex(image.container().label.release_id.map_or(&[], |id| id))
}

pub async fn is_offered(reader: &mut Connection, project: i64, number: i64) -> Result<bool> {
    let query =
        "SELECT number FROM releases WHERE project = $1 AND number = $2 AND offered_ms IS NOT NULL";
    Ok(sql!(query, project, number).first::<i64>(reader).await?.is_some())
}

/// The units of every offered release, in the order in which the releases were offered.
pub async fn units(reader: &mut Connection, project: i64) -> Result<Vec<ReleasedUnit>> {
    let query = "SELECT release, unit, counter, tables_digest, origin, maker.id AS named_release
                 FROM (SELECT project, release, unit, counter, tables_digest, origin
                       FROM released_units LEFT JOIN carried_images USING (project, release, unit)
                       WHERE project = $1) AS given
                 JOIN releases AS maker ON maker.project = $1 AND maker.number = coalesce(origin, release)
                 JOIN releases AS offered ON offered.project = $1 AND offered.number = release
                 ORDER BY offered.offered_ms, release";
    sql!(query, project).all(reader).await
}

/// For each image that an offered release carries, the release that made it.
pub fn origins(released: &[ReleasedUnit], number: i64) -> BTreeMap<String, i64> {
    let given = released.iter().filter(|given| given.release == number);
    given.filter_map(|given| Some((given.unit.clone(), given.origin?))).collect()
}

pub async fn keep(writer: &mut Connection, project: i64, units: &[ReleasedUnit]) -> Result<()> {
    for ReleasedUnit { release, unit, counter, tables_digest, .. } in units {
        let insert = "INSERT INTO released_units VALUES ($1, $2, $3, $4, $5)";
        sql!(insert, project, release, unit, counter, tables_digest).run(writer).await?;
    }
    Ok(())
}

/// What each unit was last recorded to be flashed with, by the unit's id.
pub async fn flashed(
    reader: &mut Connection,
    project: i64,
    released: &[ReleasedUnit],
) -> Result<BTreeMap<String, ReleasedUnit>> {
    #[derive(Deserialize)]
    struct Flashing {
        unit: String,
        release: i64,
    }
    let history = sql!(
        "SELECT unit, release FROM flashings WHERE project = $1
           AND number NOT IN (SELECT flashing FROM corrections WHERE project = $1) ORDER BY number",
        project
    );
    let history = history.all::<Flashing>(reader).await?;
    let latest = BTreeMap::from_iter(history.into_iter().map(|row| (row.unit, row.release)));
    let in_service =
        released.iter().filter(|given| latest.get(&given.unit) == Some(&given.release));
    Ok(in_service.map(|given| (given.unit.clone(), given.clone())).collect())
}

/// The zip of a release as it was first offered.
async fn first_archive(reader: &mut Connection, project: i64, number: i64) -> Result<Vec<u8>> {
    let archive =
        sql!("SELECT archive FROM releases WHERE project = $1 AND number = $2", project, number);
    let archive = archive.bytes(reader).await?;
    archive.ok_or_else(|| Error::missing(format!("release {number} with enough signatures")))
}

/// The zip of an offered release, with its latest signatures.
pub async fn archive(reader: &mut Connection, project: i64, number: i64) -> Result<Vec<u8>> {
    let renewed =
        sql!("SELECT archive FROM renewals WHERE project = $1 AND release = $2", project, number);
    match renewed.bytes(reader).await? {
        Some(archive) => Ok(archive),
        None => first_archive(reader, project, number).await,
    }
}

/// Works on the binary images of a release as it was first offered, one for each unit.
pub async fn with_images<T: Send + 'static>(
    database: &Database,
    (project, number): (i64, i64),
    work: impl FnOnce(Vec<Image>) -> T + Send + 'static,
) -> Result<T> {
    let archive = first_archive(&mut *database.reader().await?, project, number).await?;
    in_background(Job::Reading(archive.len()), move |client| {
        let mut images = Vec::new();
        let is_binary = |name: &str| name.ends_with(".bin");
        for file in unpack(&archive, is_binary, None).map_err(Error::internal)? {
            client.check_waiting()?;
            let ArchivedFile { name, content } = file.map_err(Error::internal)?;
            images.push(Image::read(name, content).map_err(Error::internal)?);
        }
        Ok(work(images))
    })
    .await
}
