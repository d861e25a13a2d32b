mod proof;
mod since;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use pointwork_builder::{Image, PrivateKey, Release};
use pointwork_layout::{Code, Diagnostic};
use pointwork_reports::ColumnSpec::{Number, Text};
use serde::Serialize;
use serde_json::json;

use self::proof::PassingProof;
use self::since::Since;
use crate::arguments::Export;
use crate::outputs::{Batch, FolderLock};
use crate::progress;
use crate::release::{self, Built, nothing_written, second_opinion};
use crate::report::{Outcome, Report, table};

/// One unit's files.
#[derive(Serialize)]
struct UnitFiles {
    unit: String,
    security_counter: u32,
    bytes: usize,
    bin: String,
    hex: String,
    /// Whether the unit keeps its earlier image, and need not be flashed.
    carried: bool,
}

pub fn export(options: &Export) -> Outcome {
    let mut proof = PassingProof::SKIPPED;
    let (since, built) = progress::shown(|reach| {
        let since = options.since.as_deref();
        let since =
            since.map(|folder| Since::read(folder, options.trust.as_deref())).transpose()?;
        let built = release::build(&options.file, &options.amendments, |project, compilation| {
            let earlier = since.iter().flat_map(Since::trusted_images);
            let release = Release::build_since(project, compilation, earlier)?;
            if !options.no_proof {
                proof = PassingProof::of(&release, project, compilation, reach);
            }
            Ok(release)
        })?;
        Ok::<_, Diagnostic>((since, built))
    })?;
    let keys = options.passphrases.unlock(&options.keys)?;
    progress::shown(|_| sign_and_write(options, since.as_ref(), built, &proof, &keys))
}

fn sign_and_write(
    options: &Export,
    since: Option<&Since>,
    built: Built,
    proof: &PassingProof,
    keys: &[PrivateKey],
) -> Outcome {
    let Built { project, release, mut diagnostics } = built;
    if let Some((since, release)) = since.zip(release.as_ref()) {
        diagnostics.splice(..0, since.check(release, &project, keys));
    }
    let Some(mut release) = release.filter(|_| !diagnostics.iter().any(Diagnostic::is_error))
    else {
        let text = "Errors block the export. Nothing was written.\n".into();
        return Ok(Report::new(text, json!({"images": []}), diagnostics));
    };
    release.images.iter().chain([&release.manifest]).try_for_each(second_opinion)?;
    keys.iter().try_for_each(|key| release.sign(key)).map_err(nothing_written)?;
    diagnostics.extend(release.images.iter().filter_map(Image::check_flash_address));
    let _lock = FolderLock::wait_for(&options.output)?;
    diagnostics.extend(lost_signatures(&options.output, &release.manifest));

    let id = release.manifest.container().label.release_id.map(|id| pointwork_reports::hex(id));
    let removed = since.map_or(Vec::new(), |since| since.earlier.removed_units(&release));
    let images = Vec::from_iter(
        release.images.iter().map(|image| UnitFiles::new(image, &release, &options.output)),
    );
    let manifest = options.output.join(release.manifest.name()).to_string_lossy().into_owned();
    let (mut batch, mut written) = (Batch::new(), Vec::new());
    for file in release.into_files() {
        // The earlier release's files may have been read, to carry images from them.
        batch
            .write_in_place(written.push_mut(options.output.join(file.name())), &file.content())?;
    }
    for path in since.map_or(Vec::new(), |since| since.replaced_files(&options.output, &written)) {
        batch.remove(path);
    }
    batch.commit()?;
    diagnostics.extend(left_over(&options.output, &written)?);
    // This comes last, where a terminal keeps it in sight.
    diagnostics.extend(proof.warning.clone());

    let units = |carried: bool| {
        Vec::from_iter(
            images.iter().filter(|image| image.carried == carried).map(|image| &*image.unit),
        )
    };
    let (to_flash, carried) = (units(false), units(true));
    let header =
        [Text("Unit"), Number("Counter"), Number("Bytes"), Text("Binary"), Text("Intel HEX")];
    let mut text = table(header, images.iter().map(UnitFiles::row));
    text += &format!("Manifest: {manifest}\n");
    text += &proof.line();
    if since.is_some() {
        text += &since::summary(&to_flash, &carried, &removed);
    }
    if project.trains.is_empty() {
        text += "The project has no train, so there is no on-board image. Add one with --train.\n";
    }
    let data = json!({"images": images, "manifest": manifest, "release": id,
                      "flash": to_flash, "carried": carried, "removed": removed, "proof": proof});
    Ok(Report::new(text, data, diagnostics))
}

impl UnitFiles {
    fn new(image: &Image, release: &Release, folder: &Path) -> Self {
        let bin = folder.join(image.name());
        Self {
            unit: image.unit_id().into(),
            security_counter: image.container().label.security_counter,
            bytes: image.bytes().len(),
            hex: bin.with_extension("hex").to_string_lossy().into_owned(),
            bin: bin.to_string_lossy().into_owned(),
            carried: release.carries(image.unit_id()),
        }
    }

    fn row(&self) -> [String; 5] {
        let Self { unit, security_counter, bytes, bin, hex, .. } = self;
        [unit.clone(), security_counter.to_string(), bytes.to_string(), bin.clone(), hex.clone()]
    }
}

/// Warnings of what the signed release in `folder` loses if `manifest` and its images are written
/// there.
fn lost_signatures(folder: &Path, manifest: &Image) -> Vec<Diagnostic> {
    let Ok(earlier) = release::read_image(&folder.join(manifest.name())) else { return Vec::new() };
    let (earlier, now) = (earlier.container(), manifest.container());
    let keys = earlier.signers().map(|signer| signer.key);
    if earlier.digest != now.digest {
        let keys = Vec::from_iter(keys.map(|key| key.to_string()));
        let message = format!(
            "The folder held another release, with security counter {} and signed by {}. This one has replaced it.",
            earlier.label.security_counter,
            keys.join(" and ")
        );
        let warning = Diagnostic::warning(Code::StaleImage, message)
            .hint("To keep each release, export each to a folder of its own.");
        return if keys.is_empty() { Vec::new() } else { vec![warning] };
    }
    let warning = |key| {
        let message = format!(
            "The folder held this very release, signed by key {key}. That signature is gone."
        );
        Diagnostic::warning(Code::StaleImage, message)
            .hint("`pointwork sign` adds a signature, and keeps the others.")
    };
    keys.filter(|&key| now.signers().all(|kept| kept.key != key)).map(warning).collect()
}

fn left_over(folder: &Path, written: &[PathBuf]) -> Result<Vec<Diagnostic>, Diagnostic> {
    let warning = |path: &PathBuf| {
        let message =
            format!("{} is not part of this export, and was left as it is.", path.display());
        Diagnostic::warning(Code::StaleImage, message)
    };
    let written = BTreeSet::from_iter(written);
    Ok(release::paths(folder)?.iter().filter(|path| !written.contains(path)).map(warning).collect())
}
