//! Builds a revision's release, takes signatures into it, and verifies it as a unit would.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{Cursor, Write};

use axum::http::StatusCode;
use base64::prelude::{BASE64_STANDARD, Engine};
use pointwork_builder::review::{self, Extent};
use pointwork_builder::{ExportError, Image, PublicKey, Release};
use pointwork_checker::{Policy, check_image};
use pointwork_compiler::compile;
use pointwork_image::Trust;
use pointwork_image::container::KeyId;
use zip::write::{SimpleFileOptions, ZipWriter};

use crate::error::{Error, Result};
use crate::history;

pub fn refused(code: &'static str, cause: impl Display) -> Error {
    Error::new(StatusCode::UNPROCESSABLE_ENTITY, code, cause)
}

/// It carries each of the `earlier` images whose unit's data is unchanged.
pub fn build(packed: &[u8], earlier: &[Image]) -> Result<Release> {
    let project = history::opened(packed)?;
    Release::build_since(&project, &compile(&project), earlier).map_err(|error| {
        let first = if let ExportError::Blocked(errors) = &error { errors.first() } else { None };
        let first = first.map_or("", |own| &own.message);
        Error::refused(
            "not-exportable",
            format!("The revision has no images, as {error}. {first}").trim_end(),
        )
    })
}

fn all(release: &Release) -> impl Iterator<Item = &Image> {
    release.images.iter().chain([&release.manifest])
}

/// Files by name, in Base64.
pub fn decoded(files: BTreeMap<String, String>) -> Result<Vec<Image>> {
    let read = |(name, content): (String, String)| {
        let damaged = |cause: &dyn Display| Error::invalid(format!("{name}: {cause}"));
        let content = BASE64_STANDARD.decode(content).map_err(|cause| damaged(&cause))?;
        Image::read(&name, content).map_err(|cause| damaged(&cause))
    };
    files.into_iter().map(read).collect()
}

/// This key's signatures in the files, which must be those of the release.
pub fn signatures(release: &Release, files: &[Image], key: &PublicKey) -> Result<Vec<u8>> {
    let findings = review::differences(files, release).into_iter();
    if let Some(finding) = findings.chain(review::one_release(files, Extent::Whole)).next() {
        return Err(refused(
            "other-bytes",
            format!("These are not the revision's images. {finding}"),
        ));
    }
    let (id, files) =
        (KeyId::of(&key.to_bytes()), Vec::from_iter(files.iter().map(Image::container)));
    let signature = |ours: &Image| {
        let digest = ours.container().digest;
        let mut signers =
            files.iter().filter(|own| own.digest == digest).flat_map(|own| own.signers());
        let signer = signers.find(|own| own.key == id && own.is_by(&key.to_bytes(), digest));
        let unsigned =
            || refused("wrong-key", format!("{} is not signed with your key, {key}.", ours.name()));
        Ok(*signer.ok_or_else(unsigned)?.signature)
    };
    Ok(all(release).map(signature).collect::<Result<Vec<_>>>()?.concat())
}

/// Gives the zip of all its files, if both channels accept each with these signatures.
pub fn seal(
    mut release: Release,
    signed: &[(PublicKey, Vec<u8>)],
    threshold: u32,
) -> Result<Vec<u8>> {
    for (key, signatures) in signed {
        let images = release.images.iter_mut().chain([&mut release.manifest]);
        for (image, signature) in images.zip(signatures.as_chunks().0) {
            image.attach(key, signature).map_err(unverified)?;
        }
    }
    let keys = Vec::from_iter(signed.iter().map(|(key, _)| key.to_bytes()));
    verify(&release, &keys, threshold)?;
    zipped(release)
}

fn unverified(cause: impl Display) -> Error {
    refused("not-verified", format!("The release is refused: {cause}."))
}

fn verify(release: &Release, keys: &[[u8; 32]], threshold: u32) -> Result<()> {
    let policy = Policy { trusted: keys, revoked: &[], threshold, unit_id: None, least_counter: 0 };
    let manifest = check_image(release.manifest.bytes(), policy).map_err(unverified)?;
    for image in all(release) {
        let first = pointwork_image::verify(image.bytes(), Trust::new(keys, threshold as usize));
        first.and_then(|own| own.open()).map_err(unverified)?;
    }
    for image in &release.images {
        let second = check_image(image.bytes(), policy);
        second.and_then(|own| own.check_release(&manifest)).map_err(unverified)?;
    }
    Ok(())
}

fn zipped(release: Release) -> Result<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for file in release.into_files() {
        archive.start_file(file.name(), SimpleFileOptions::default()).map_err(Error::internal)?;
        archive.write_all(&file.content())?;
    }
    Ok(archive.finish().map_err(Error::internal)?.into_inner())
}
