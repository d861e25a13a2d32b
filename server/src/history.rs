//! Revisions, as they are stored.

use std::io::{self, Write};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use pointwork_layout::Project;
use pointwork_team::api::{Review, Revision};
use serde_json::json;

use crate::audit::{SAVED, digest};
use crate::caller::Caller;
use crate::database::{Connection, Writer, now_ms, sql};
use crate::error::{Error, Result};

const NAME_LETTERS: usize = 200;

/// A project's file as Pointwork saves it, ready to be stored.
pub struct Content {
    pub fingerprint: String,
    name: String,
    packed: Vec<u8>,
}

impl Content {
    pub fn of(project: &Project) -> Result<Self> {
        let (file, mut packer) =
            (project.to_json(), GzEncoder::new(Vec::new(), Compression::fast()));
        packer.write_all(file.as_bytes())?;
        let name = project.name.chars().filter(|&own| own != '\0').take(NAME_LETTERS).collect();
        Ok(Self { fingerprint: digest(file), name, packed: packer.finish()? })
    }
}

pub fn unpacked(packed: &[u8]) -> Result<String> {
    Ok(io::read_to_string(GzDecoder::new(packed))?)
}

pub fn opened(packed: &[u8]) -> Result<Project> {
    Project::from_json(&unpacked(packed)?).map_err(Error::internal)
}

pub async fn packed(reader: &mut Connection, project: i64, number: i64) -> Result<Vec<u8>> {
    let query =
        sql!("SELECT content FROM revisions WHERE project = $1 AND number = $2", project, number);
    query.bytes(reader).await?.ok_or_else(|| Error::missing(format!("revision {number}")))
}

/// From `latest` back.
pub async fn list(
    reader: &mut Connection,
    project: i64,
    latest: i64,
    most: i64,
) -> Result<Vec<Revision>> {
    sql!(
        "SELECT number, author, at_ms, message, fingerprint, base, coalesce(review, 'draft') AS review, reviewer
         FROM revisions LEFT JOIN reviews ON reviews.project = revisions.project AND revision = number
         WHERE revisions.project = $1 AND number <= $2 ORDER BY number DESC LIMIT $3",
        project, latest, most
    )
    .all(reader)
    .await
}

pub async fn find(reader: &mut Connection, project: i64, number: i64) -> Result<Revision> {
    let found = list(reader, project, number, 1).await?.pop().filter(|own| own.number == number);
    found.ok_or_else(|| Error::missing(format!("revision {number}")))
}

pub async fn head(reader: &mut Connection, project: i64) -> Result<Revision> {
    list(reader, project, i64::MAX, 1).await?.pop().ok_or_else(|| Error::missing("such project"))
}

/// Where a new revision comes from.
pub struct Origin<'a> {
    pub author: &'a Caller,
    pub message: &'a str,
    pub base: Option<i64>,
}

pub async fn commit(
    mut writer: Writer,
    project: i64,
    number: i64,
    Origin { author, message, base }: Origin<'_>,
    Content { fingerprint, name, packed }: Content,
) -> Result<Revision> {
    let (insert, at_ms) =
        ("INSERT INTO revisions VALUES ($1, $2, $3, $4, $5, $6, $7, $8)", now_ms());
    sql!(insert, project, number, &author.name, at_ms, message, &fingerprint, base, packed)
        .run(&mut writer)
        .await?;
    let update = "UPDATE projects SET head = $2, name = $3 WHERE number = $1";
    sql!(update, project, number, name).run(&mut writer).await?;
    let detail =
        json!({"revision": number, "base": base, "message": message, "fingerprint": fingerprint});
    writer.commit(author.did(Some(project), SAVED, detail)).await?;
    let (author, message) = (author.name.clone(), message.into());
    Ok(Revision {
        number,
        author,
        at_ms,
        message,
        fingerprint,
        base,
        review: Review::Draft,
        reviewer: None,
    })
}
