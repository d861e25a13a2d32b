//! Builds a revision's release, takes signatures into it, and verifies it as a unit would.

use std::fmt::Display;

use axum::http::StatusCode;
use pointwork_builder::archive::ArchiveWriter;
use pointwork_builder::{ExportError, Image, Release};
use pointwork_checker::Policy;
use pointwork_compiler::compile;
use pointwork_cross_check::check_image;
use pointwork_image::Trust;

use crate::error::{Error, Result};
use crate::packed::Packed;
use crate::signatures::Signed;
use crate::work::Client;

pub fn refused(code: &'static str, cause: impl Display) -> Error {
    Error::new(StatusCode::UNPROCESSABLE_ENTITY, code, cause)
}

/// Builds a project's release, which carries each `earlier` image whose unit's data is unchanged.
pub fn build(client: &Client, packed: &Packed, earlier: &[Image]) -> Result<Release> {
    let project = packed.open()?;
    client.check_waiting()?;
    let compilation = compile(&project);
    client.check_waiting()?;
    Release::build_since(&project, &compilation, earlier)
        .map_err(|error| Error::refused("not-exportable", why_no_images(&error)))
}

pub fn why_no_images(error: &ExportError) -> String {
    let first = if let ExportError::Blocked(errors) = error { errors.first() } else { None };
    let first = first.map_or("", |diagnostic| &diagnostic.message);
    format!("The revision has no images, as {error}. {first}").trim_end().into()
}

/// A release's images, and then its manifest.
pub fn signed_files(release: &Release) -> impl Iterator<Item = &Image> {
    release.images.iter().chain([&release.manifest])
}

/// Attaches the signatures, and gives the zip of the release's files if both channels accept each.
pub fn seal(
    client: &Client,
    mut release: Release,
    signed: &[Signed],
    threshold: u32,
) -> Result<Vec<u8>> {
    let mut keys = Vec::new();
    for signed in signed {
        let (key, images) =
            (signed.key()?, release.images.iter_mut().chain([&mut release.manifest]));
        for (image, signature) in images.zip(signed.signatures.as_chunks().0) {
            image.attach(&key, signature).map_err(unverified)?;
        }
        keys.push(key.to_bytes());
    }
    client.check_waiting()?;
    verify(&release, &keys, threshold)?;
    zipped(client, release)
}

fn unverified(cause: impl Display) -> Error {
    refused("not-verified", format!("The release is refused: {cause}."))
}

fn verify(release: &Release, keys: &[[u8; 32]], threshold: u32) -> Result<()> {
    let policy = Policy { trusted: keys, revoked: &[], threshold, unit_id: None, least_counter: 0 };
    let manifest = check_image(release.manifest.bytes(), policy).map_err(unverified)?;
    for image in signed_files(release) {
        let first = pointwork_image::verify(image.bytes(), Trust::new(keys, threshold as usize));
        first.and_then(|verified| verified.open()).map_err(unverified)?;
    }
    for image in &release.images {
        let second = check_image(image.bytes(), policy).map_err(unverified)?;
        second.check_release(&manifest).map_err(unverified)?;
    }
    Ok(())
}

fn zipped(client: &Client, release: Release) -> Result<Vec<u8>> {
    let mut archive = ArchiveWriter::compressed();
    for file in release.into_files() {
        client.check_waiting()?;
        archive.add(file.name(), &file.content()).map_err(Error::internal)?;
    }
    archive.finish().map_err(Error::internal)
}
