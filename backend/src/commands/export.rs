use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use pointwork_builder::{Image, PrivateKey};
use pointwork_layout::{Code, Diagnostic, Limit};
use serde_json::json;

use crate::arguments::Export;
use crate::release::{self, Built, nothing_written, second_opinion};
use crate::report::{Outcome, Report, table};
use crate::{files, progress};

pub fn export(options: &Export) -> Outcome {
    let built = progress::shown(|_| release::build(&options.file, &options.amendments))?;
    let keys = options.passphrases.unlock(&options.keys)?;
    progress::shown(|_| sign_and_write(options, built, &keys))
}

fn sign_and_write(options: &Export, built: Built, keys: &[PrivateKey]) -> Outcome {
    let Built { project, release, mut diagnostics } = built;
    let Some(mut release) = release else {
        let text = "Errors block the export. Nothing was written.\n".into();
        return Ok(Report::new(text, json!({"images": []}), diagnostics));
    };
    release.images.iter().chain([&release.manifest]).try_for_each(second_opinion)?;
    keys.iter().try_for_each(|key| release.sign(key)).map_err(nothing_written)?;
    release.images.iter().try_for_each(check_size)?;
    diagnostics.extend(lost_signatures(&options.output, &release.manifest));

    let id = release.manifest.container().label.release_id.map(|id| pointwork_reports::hex(id));
    let (files, mut written) = (release.into_files(), Vec::new());
    for file in &files {
        files::write(written.push_mut(options.output.join(file.name())), &file.content())?;
    }
    diagnostics.extend(left_over(&options.output, &written)?);

    let names = Vec::from_iter(written.iter().map(|path| path.to_string_lossy().into_owned()));
    let (pairs, manifest) = (names.as_chunks().0, names.last().map_or("", |own| own));
    let (mut rows, mut listed) = (Vec::new(), Vec::new());
    for (image, [bin, hex]) in files.iter().step_by(2).zip(pairs) {
        let (label, bytes) = (image.container().label, image.bytes().len());
        let (unit, counter) = (label.unit_id, label.security_counter);
        listed.push(json!({"unit": unit, "security_counter": counter, "bytes": bytes, "bin": bin, "hex": hex}));
        rows.push([unit.into(), counter.to_string(), bytes.to_string(), bin.clone(), hex.clone()]);
    }
    let mut text =
        table(["Unit", "Counter", "Bytes", "Binary", "Intel HEX"], &["Counter", "Bytes"], rows);
    text += &format!("Manifest: {manifest}\n");
    if project.trains.is_empty() {
        text += "The project has no train, so there is no on-board image. Add one with --train.\n";
    }
    Ok(Report::new(
        text,
        json!({"images": listed, "manifest": manifest, "release": id}),
        diagnostics,
    ))
}

/// What `verify` would not read is not written.
fn check_size(image: &Image) -> Result<(), Diagnostic> {
    let fits = Limit::FileBytes.check(image.bytes().len());
    fits.map_err(|cause| nothing_written(format!("{}: {cause}", image.name())))
}

/// The signatures that writing `manifest` would take from the same release in `folder`.
fn lost_signatures(folder: &Path, manifest: &Image) -> Vec<Diagnostic> {
    let Ok(earlier) = release::read_image(&folder.join(manifest.name())) else { return Vec::new() };
    let (earlier, now) = (earlier.container(), manifest.container());
    let lost = earlier.signers().filter(|own| {
        earlier.digest == now.digest && !now.signers().any(|kept| kept.key == own.key)
    });
    let warning = |key| {
        let message = format!(
            "The folder held this very release, signed by key {key}. That signature is gone."
        );
        Diagnostic::warning(Code::StaleImage, message)
            .hint("`pointwork sign` adds a signature, and keeps the others.")
    };
    lost.map(|own| warning(own.key)).collect()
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
