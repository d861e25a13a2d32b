//! Gathering a release's signatures, and offering its images.

use axum::extract::{Path, Query, State};
use axum::http::header;
use axum::response::{IntoResponse, Response};
use axum::{Extension, Json};
use base64::prelude::{BASE64_STANDARD, Engine};
use pointwork_builder::Image;
use pointwork_layout::FlashAddress;
use pointwork_team::api::{
    EarlierImage, EarlierImages, Page, Release, ReleaseContents, ReleasedImage, Signatures,
    SignedFiles, Warning,
};

use super::paging::{Paged, Paging};
use crate::caller::Caller;
use crate::carrying::{Candidates, Origins};
use crate::error::{Error, Result};
use crate::intake::LargeJson;
use crate::state::Server;
use crate::submission::Submission;
use crate::work::{Job, in_background};
use crate::{history, released, signatures, signing};

/// Sign an approved revision's release by sending its signed files, if they fit in a request
#[utoipa::path(post, path = "/api/projects/{project}/releases", request_body = SignedFiles, responses((status = OK, body = Release)))]
pub async fn sign(
    State(server): State<Server>,
    Extension(caller): Extension<Caller>,
    Path(project): Path<i64>,
    LargeJson(SignedFiles { revision, files }): LargeJson<SignedFiles>,
) -> Result<Json<Release>> {
    let at = (project, revision);
    signing::check_signable(&server.database, &caller, at).await?;
    let job = Job::Reading(files.values().map(String::len).sum());
    let submission = in_background(job, move |_| Submission::of_files(files)).await?;
    signing::sign(&server, &caller, at, submission).await.map(Json)
}

/// Sign an approved revision's release. With enough signatures, it is verified and offered
#[utoipa::path(post, path = "/api/projects/{project}/releases/{release}/signatures", request_body = Signatures, responses((status = OK, body = Release)))]
pub async fn add_signatures(
    State(server): State<Server>,
    Extension(caller): Extension<Caller>,
    Path(at): Path<(i64, i64)>,
    LargeJson(signatures): LargeJson<Signatures>,
) -> Result<Json<Release>> {
    signing::check_signable(&server.database, &caller, at).await?;
    let submission =
        in_background(Job::Light, move |_| Submission::of_signatures(signatures)).await?;
    signing::sign(&server, &caller, at, submission).await.map(Json)
}

/// List a project's releases, including those that still lack signatures
#[utoipa::path(get, path = "/api/projects/{project}/releases", params(Paging), responses((status = OK, body = Page<Release>)))]
pub async fn list_releases(
    State(server): State<Server>,
    Path(project): Path<i64>,
    Query(paging): Query<Paging>,
) -> Paged<Release> {
    let mut reader = server.database.reader().await?;
    let releases = signatures::releases(&mut reader, project, paging.latest(), paging.rows());
    paging.page(releases.await?, |release| release.number)
}

/// Get one release
#[utoipa::path(get, path = "/api/projects/{project}/releases/{release}", responses((status = OK, body = Release)))]
pub async fn show_release(
    State(server): State<Server>,
    Path((project, number)): Path<(i64, i64)>,
) -> Result<Json<Release>> {
    let found = signatures::release(&mut *server.database.reader().await?, project, number).await?;
    found.map(Json).ok_or_else(|| Error::missing(format!("release {number}")))
}

/// Download an offered release's images and manifest as a zip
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

/// List an offered release's image for each unit, with the warnings to read before flashing
#[utoipa::path(get, path = "/api/projects/{project}/releases/{release}/contents", responses((status = OK, body = ReleaseContents)))]
pub async fn show_contents(
    State(server): State<Server>,
    Path((project, number)): Path<(i64, i64)>,
) -> Result<Json<ReleaseContents>> {
    let released = released::units(&mut *server.database.reader().await?, project).await?;
    let origins = released::origins(&released, number);
    let list = move |images: Vec<Image>| contents(&images, &origins);
    released::with_images(&server.database, (project, number), list).await.map(Json)
}

fn contents(images: &[Image], origins: &Origins) -> ReleaseContents {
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
    ReleaseContents { images: listed.collect(), warnings: warnings.collect() }
}

/// Get the earlier images that this revision's release keeps for each unit whose data is unchanged
#[utoipa::path(get, path = "/api/projects/{project}/revisions/{revision}/earlier-images", responses((status = OK, body = EarlierImages)))]
pub async fn show_candidates(
    State(server): State<Server>,
    Path((project, revision)): Path<(i64, i64)>,
) -> Result<Response> {
    history::find(&mut *server.database.reader().await?, project, revision).await?;
    let images = Candidates::of_revision(&server.database, project, revision).await?.images;
    let job = Job::Reading(images.iter().map(|image| image.bytes().len()).sum());
    let encoded = |image: Image| EarlierImage {
        unit: image.unit_id().into(),
        content: BASE64_STANDARD.encode(image.bytes()),
    };
    in_background(job, move |_| {
        Ok(Json(EarlierImages { images: images.into_iter().map(encoded).collect() })
            .into_response())
    })
    .await
}
