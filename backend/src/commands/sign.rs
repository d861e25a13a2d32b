use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use base64::prelude::{BASE64_STANDARD, Engine};
use pointwork_builder::review::{self, Extent};
use pointwork_builder::{Image, PublicKey, Release, SignError, carrying};
use pointwork_image::TrustStore;
use pointwork_image::container::KeyId;
use pointwork_layout::{Code, Diagnostic};
use pointwork_reports::ColumnSpec::{Number, Text};
use pointwork_reports::interfaces::Hex;
use serde_json::json;

use crate::arguments::Sign;
use crate::outputs::{Batch, FolderLock};
use crate::release::{self, nothing_written, second_opinion};
use crate::report::{Outcome, Report, failed, table, unreadable};
use crate::{files, keys, progress};

pub fn sign(options: &Sign) -> Outcome {
    let (paths, examined) =
        release::read_all(&options.path, &FolderLock::wait_for(&options.path)?)?;
    let mut diagnostics = progress::shown(|_| examine(&examined, options))?;
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Ok(Report::new("Nothing was signed.\n".into(), json!({"signed": []}), diagnostics));
    }
    if let Some(folder) = &options.digests {
        let digests = BTreeMap::from_iter(
            paths.iter().map(|path| beside(folder, path, "digest")).zip(&examined),
        );
        let mut batch = Batch::new();
        digests.iter().try_for_each(|(path, image)| batch.write(path, image.container().digest))?;
        batch.commit()?;
        return Ok(Report::of_files(&Vec::from_iter(digests.into_keys()), diagnostics));
    }

    // The lock is not held while the passphrase is asked for. So the files are read again: a
    // colleague may have signed them meanwhile, or a newer export may have replaced them.
    let keys = options.passphrases.unlock(&options.keys)?;
    let lock = FolderLock::wait_for(&options.path)?;
    let (paths, mut images) = release::read_all(&options.path, &lock)?;
    if !images.iter().map(identity).eq(examined.iter().map(identity)) {
        let message = format!(
            "{} has changed since it was checked. Nothing was signed.",
            options.path.display()
        );
        return Err(
            failed(message).hint("It holds another release now. Check that one, and sign again.")
        );
    }
    for key in keys {
        diagnostics.extend(check_signer(&images, &key.public()));
        images.iter_mut().try_for_each(|image| image.sign(&key)).map_err(nothing_written)?;
    }
    if let Some((source, signer)) = options.attach.as_ref().zip(options.signer.as_ref()) {
        let signer = keys::read_public(signer)?;
        diagnostics.extend(check_signer(&images, &signer));
        attach(&mut images, &paths, source, &signer)?;
    }
    let mut batch = Batch::new();
    for (path, image) in paths.iter().zip(&images) {
        batch.write_in_place(path, &image.content())?;
    }
    batch.commit()?;

    let signed = images.iter().map(|image| {
        (image.name(), image.container().label.unit_id, image.container().signers().count())
    });
    let rows =
        signed.clone().map(|(file, unit, signers)| [file.into(), unit.into(), signers.to_string()]);
    let text = table([Text("Signed"), Text("Unit"), Number("Signers")], rows)
        + &super::trust::contents(&images[0]);
    let listed = Vec::from_iter(
        signed.map(|(file, unit, signers)| json!({"file": file, "unit": unit, "signers": signers})),
    );
    Ok(Report::new(text, json!({"signed": listed}), diagnostics))
}

/// A file's path and its signed digest. Further signatures change neither.
fn identity(image: &Image) -> (&str, &[u8; 32]) {
    (image.name(), image.container().digest)
}

/// What a checker should know before signing. An error forbids the signing.
fn examine(images: &[Image], options: &Sign) -> Result<Vec<Diagnostic>, Diagnostic> {
    let extent = if options.path.is_dir() { Extent::Whole } else { Extent::Part };
    let mut findings = review::one_release(images, extent);
    let mut diagnostics = Vec::new();
    if let Some(project) = &options.project {
        let built = release::build(project, &options.amendments, |project, compilation| {
            Release::rebuild(project, compilation, images)
        })?;
        findings
            .extend(built.release.iter().flat_map(|rebuilt| review::differences(images, rebuilt)));
        diagnostics.extend(built.diagnostics.into_iter().filter(Diagnostic::is_error));
    } else if images.iter().any(|image| image.container().label.unit_id != TrustStore::UNIT_ID) {
        let warning =
            Diagnostic::warning(Code::NotRebuilt, "The images were not compared with a project.");
        diagnostics
            .push(warning.hint("With --project, they are built again and must be the same."));
    }
    if findings.is_empty() {
        images.iter().try_for_each(second_opinion)?;
    }
    let errors =
        findings.iter().map(|finding| Diagnostic::error(Code::ImageRefused, finding.to_string()));
    Ok(errors.chain(diagnostics).collect())
}

fn check_signer(images: &[Image], key: &PublicKey) -> Option<Diagnostic> {
    carrying::check_signer(carrying::carried_among(images), KeyId::of(&key.to_bytes()))
}

fn attach(
    images: &mut [Image],
    paths: &[PathBuf],
    source: &Path,
    signer: &PublicKey,
) -> Result<(), Diagnostic> {
    if images.len() > 1 && !source.is_dir() {
        return Err(failed(
            "A release needs a folder of signatures, with a NAME.sig for each NAME.digest.",
        ));
    }
    images.iter_mut().zip(paths).try_for_each(|(image, path)| {
        let file = if source.is_dir() { beside(source, path, "sig") } else { source.into() };
        image.attach(signer, &read_signature(&file)?).map_err(|error| match error {
            SignError::WrongSignature { .. } => unreadable(&file, error)
                .hint("Sign the 32 bytes of the digest themselves, with plain Ed25519."),
            _ => nothing_written(error),
        })
    })
}

/// The path of an image's digest or signature in `folder`. Its `.bin` and `.hex` have one digest,
/// and so share these files.
fn beside(folder: &Path, image: &Path, extension: &str) -> PathBuf {
    folder.join(image.file_name().unwrap_or_default()).with_extension(extension)
}

/// Reads a signature. OpenSSL writes raw bytes, and hardware modules often give hex or Base64.
fn read_signature(path: &Path) -> Result<[u8; 64], Diagnostic> {
    let bytes = files::read(path)?;
    let text = pointwork_formats::read_text(&bytes).unwrap_or_default();
    let hex = text.parse::<Hex>().ok().filter(|hex| hex.digits == 128).map(|hex| hex.bytes);
    let base64 = BASE64_STANDARD.decode(String::from_iter(text.split_whitespace())).ok();
    let mut forms = [Some(bytes), hex, base64].into_iter().flatten();
    forms.find_map(|form| form.try_into().ok()).ok_or_else(|| {
        unreadable(path, "it is no Ed25519 signature: that has 64 bytes, raw or in hex or Base64")
    })
}
