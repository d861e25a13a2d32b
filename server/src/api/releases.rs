//! Gathering a release's signatures, and offering its images.

use axum::extract::{Path, Query, State};
use axum::http::header;
use axum::response::IntoResponse;
use axum::{Extension, Json};
use base64::prelude::{BASE64_STANDARD, Engine};
use pointwork_builder::{Image, PublicKey};
use pointwork_layout::FlashAddress;
use pointwork_reports::hex;
use pointwork_team::api::{
    EarlierImage, EarlierImages, Page, Release, ReleaseContents, ReleasedImage, Review, Signing,
    Warning,
};
use serde_json::json;
use sqlx::Row;

use super::paging::{Paged, Paging};
use crate::audit::digest;
use crate::caller::Caller;
use crate::carrying::{self, Candidates};
use crate::database::{Connection, now_ms, sql};
use crate::error::{Error, Result};
use crate::work::{COMPILING, PARSING, aside};
use crate::{Server, history, release, released};

async fn list(
    reader: &mut Connection,
    project: i64,
    latest: i64,
    most: i64,
) -> Result<Vec<Release>> {
    let query = "SELECT number, id, offered_ms FROM releases WHERE project = $1 AND number <= $2 ORDER BY number DESC LIMIT $3";
    let mut releases = sql!(query, project, latest, most).all::<Release>(reader).await?;
    for release in &mut releases {
        let signers = "SELECT account FROM signatures WHERE project = $1 AND release = $2";
        release.signers = sql!(signers, project, release.number).all(reader).await?;
        release.signers.sort();
    }
    Ok(releases)
}

async fn find(reader: &mut Connection, project: i64, number: i64) -> Result<Option<Release>> {
    Ok(list(reader, project, number, 1).await?.pop().filter(|own| own.number == number))
}

async fn check_unreleased(reader: &mut Connection, project: i64, number: i64) -> Result<()> {
    match find(reader, project, number).await?.and_then(|own| own.offered_ms) {
        Some(_) => {
            Err(Error::refused("released", format!("Revision {number} is released already.")))
        }
        None => Ok(()),
    }
}

/// Forgets the signatures of a release that is not yet offered.
pub async fn withdraw(writer: &mut Connection, project: i64, number: i64) -> Result<()> {
    check_unreleased(writer, project, number).await?;
    sql!("DELETE FROM signatures WHERE project = $1 AND release = $2", project, number)
        .run(writer)
        .await?;
    carrying::settle(writer, project, number, &[]).await?;
    sql!("DELETE FROM releases WHERE project = $1 AND number = $2", project, number)
        .run(writer)
        .await
        .map(drop)
}

/// The caller's key, if the revision may be signed.
async fn check_signable(
    reader: &mut Connection,
    caller: &Caller,
    project: i64,
    number: i64,
) -> Result<PublicKey> {
    if history::find(reader, project, number).await?.review != Review::Approved {
        return Err(Error::refused("not-approved", format!("Revision {number} is not approved.")));
    }
    check_unreleased(reader, project, number).await?;
    let key = sql!(
        "SELECT public_key FROM members WHERE project = $1 AND account = $2",
        project,
        &caller.name
    );
    let words = "The project knows no key of yours. Give its administrator your public key.";
    let key = key
        .first::<Option<String>>(reader)
        .await?
        .flatten()
        .ok_or(Error::refused("no-key", words))?;
    PublicKey::from_pem(&key).map_err(Error::internal)
}

/// A signature counts while its signer could still make it, and is of these very bytes: another
/// version of Pointwork builds others.
async fn signatures_in_force(
    writer: &mut Connection,
    (project, number): (i64, i64),
    manifest_digest: &str,
) -> Result<Vec<(PublicKey, Vec<u8>)>> {
    sql!(
        "DELETE FROM signatures WHERE project = $1 AND release = $2 AND (manifest_digest <> $3 OR NOT EXISTS (
           SELECT 1 FROM members JOIN accounts ON name = members.account
           WHERE members.project = $1 AND name = signatures.account AND members.public_key = signatures.public_key
             AND standing <> 'disabled' AND (role <> 'viewer' OR standing = 'administrator')))",
        project, number, manifest_digest
    )
    .run(writer)
    .await?;
    let query = "SELECT public_key, signatures FROM signatures WHERE project = $1 AND release = $2";
    let rows = sql!(query, project, number).0.fetch_all(writer).await?;
    let read = |row: sqlx::any::AnyRow| {
        Ok((
            PublicKey::from_pem(&row.try_get::<String, _>(0)?).map_err(Error::internal)?,
            row.try_get(1)?,
        ))
    };
    rows.into_iter().map(read).collect()
}

/// Sign an approved revision's release. With the last signature that it needs, it is verified and offered
#[utoipa::path(post, path = "/api/projects/{project}/releases", request_body = Signing, responses((status = OK, body = Release)))]
pub async fn sign(
    State(server): State<Server>,
    Extension(caller): Extension<Caller>,
    Path(project): Path<i64>,
    Json(Signing { revision: number, files }): Json<Signing>,
) -> Result<Json<Release>> {
    let mut reader = server.database.reader().await?;
    let key = check_signable(&mut reader, &caller, project, number).await?;
    let packed = history::packed(&mut reader, project, number).await?;
    let files = aside(&PARSING, move || release::decoded(files)).await?;
    let candidates = Candidates::of_files(&mut reader, project, &files).await?;
    drop(reader);
    if let Some(unit) = candidates.lapsed.first() {
        let words = format!(
            "The image that {unit} has cannot be carried: too few of its signers can still sign for the project."
        );
        return Err(release::refused("signers-lapsed", words));
    }
    let (pem, key_id) = (key.to_pem(), key.to_string());
    let (built, units, signatures) = aside(&COMPILING, move || {
        let built = release::build(&packed, &candidates.images)?;
        let signatures = release::signatures(&built, &files, &key)?;
        let units = candidates.units(&built, number);
        Ok((built, units, signatures))
    })
    .await?;
    let (id, manifest_digest) =
        (released::named_release(&built.manifest), hex(built.manifest.container().digest));

    let mut writer = server.database.writer().await?;
    check_signable(&mut writer, &caller, project, number).await?;
    let released = released::units(&mut writer, project).await?;
    if let Some(fault) = units.iter().find_map(|own| own.counter_fault(&released)) {
        return Err(Error::refused("counter", fault));
    }
    let put = "INSERT INTO releases (project, number, id) VALUES ($1, $2, $3) ON CONFLICT (project, number) DO UPDATE SET id = $3";
    sql!(put, project, number, &id).run(&mut writer).await?;
    carrying::settle(&mut writer, project, number, &units).await?;
    let put = "INSERT INTO signatures VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT (project, release, account)
               DO UPDATE SET public_key = $4, manifest_digest = $5, signatures = $6";
    sql!(put, project, number, &caller.name, pem, &manifest_digest, signatures)
        .run(&mut writer)
        .await?;

    let signed = signatures_in_force(&mut writer, (project, number), &manifest_digest).await?;
    let threshold = carrying::threshold(&mut writer, project).await?;
    let (mut action, mut detail) =
        ("release-signed", json!({"release": number, "id": id, "key_id": key_id}));
    if signed.len() >= threshold as usize {
        let archive = aside(&COMPILING, move || release::seal(built, &signed, threshold)).await?;
        (action, detail["archive_sha256"]) = ("release-offered", digest(&archive).into());
        let offer =
            "UPDATE releases SET offered_ms = $3, archive = $4 WHERE project = $1 AND number = $2";
        sql!(offer, project, number, now_ms(), archive).run(&mut writer).await?;
        released::keep(&mut writer, project, units).await?;
    }
    let release =
        find(&mut writer, project, number).await?.ok_or(Error::missing("such release"))?;
    writer.commit(caller.did(Some(project), action, detail)).await?;
    Ok(Json(release))
}

/// A project's releases, also those that still lack signatures
#[utoipa::path(get, path = "/api/projects/{project}/releases", params(Paging), responses((status = OK, body = Page<Release>)))]
pub async fn list_releases(
    State(server): State<Server>,
    Path(project): Path<i64>,
    Query(paging): Query<Paging>,
) -> Paged<Release> {
    let mut reader = server.database.reader().await?;
    paging.page(list(&mut reader, project, paging.latest(), paging.rows()).await?, |own| own.number)
}

/// One release
#[utoipa::path(get, path = "/api/projects/{project}/releases/{release}", responses((status = OK, body = Release)))]
pub async fn show_release(
    State(server): State<Server>,
    Path((project, number)): Path<(i64, i64)>,
) -> Result<Json<Release>> {
    let found = find(&mut *server.database.reader().await?, project, number).await?;
    found.map(Json).ok_or_else(|| Error::missing(format!("release {number}")))
}

/// An offered release's images and manifest, as a zip
#[utoipa::path(get, path = "/api/projects/{project}/releases/{release}/images", responses((status = OK, content_type = "application/zip")))]
pub async fn download(
    State(server): State<Server>,
    Path((project, number)): Path<(i64, i64)>,
) -> Result<impl IntoResponse> {
    let archive = released::archive(&mut *server.database.reader().await?, project, number).await?;
    let name = format!("attachment; filename=\"project-{project}-release-{number}.zip\"");
    Ok((
        [(header::CONTENT_TYPE, "application/zip".into()), (header::CONTENT_DISPOSITION, name)],
        archive,
    ))
}

/// What an offered release gives each unit, and what to know before flashing it
#[utoipa::path(get, path = "/api/projects/{project}/releases/{release}/contents", responses((status = OK, body = ReleaseContents)))]
pub async fn show_contents(
    State(server): State<Server>,
    Path((project, number)): Path<(i64, i64)>,
) -> Result<Json<ReleaseContents>> {
    let mut reader = server.database.reader().await?;
    let images = released::images(&mut reader, project, number).await?;
    let origins = released::origins(&released::units(&mut reader, project).await?, number);
    let listed = images.iter().map(|image| {
        let label = image.container().label;
        ReleasedImage {
            unit: label.unit_id.into(),
            file: image.name().into(),
            security_counter: label.security_counter,
            flash_address: FlashAddress(label.flash_address).to_string(),
            keeps_image_of: origins.get(label.unit_id).copied(),
        }
    });
    let warnings = images.iter().filter_map(|image| {
        let warning = image.check_flash_address()?;
        let (code, message) = (warning.code.to_string(), warning.message);
        Some(Warning { code, unit: image.unit_id().into(), message })
    });
    Ok(Json(ReleaseContents { images: listed.collect(), warnings: warnings.collect() }))
}

/// The earlier images that this revision's release keeps for each unit whose data is unchanged
#[utoipa::path(get, path = "/api/projects/{project}/revisions/{revision}/earlier-images", responses((status = OK, body = EarlierImages)))]
pub async fn show_candidates(
    State(server): State<Server>,
    Path((project, revision)): Path<(i64, i64)>,
) -> Result<Json<EarlierImages>> {
    let mut reader = server.database.reader().await?;
    history::find(&mut reader, project, revision).await?;
    let candidates = Candidates::of_revision(&mut reader, project, revision).await?;
    let encoded = |image: &Image| EarlierImage {
        unit: image.unit_id().into(),
        content: BASE64_STANDARD.encode(image.bytes()),
    };
    Ok(Json(EarlierImages { images: candidates.images.iter().map(encoded).collect() }))
}
