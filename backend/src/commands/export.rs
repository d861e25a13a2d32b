use std::collections::BTreeSet;

use pointwork_builder::{Image, PrivateKey};
use pointwork_layout::{Code, Diagnostic};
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

    let earlier = release::read_image(&options.output.join(release.manifest.name()));
    if let Ok(earlier) = earlier.as_ref().map(Image::container) {
        let now = release.manifest.container();
        let lost = earlier.signers().filter(|own| {
            earlier.digest == now.digest && !now.signers().any(|kept| kept.key == own.key)
        });
        diagnostics.extend(lost.map(|own| {
            let message = format!(
                "The folder held this very release, signed by key {}. That signature is gone.",
                own.key
            );
            Diagnostic::warning(Code::StaleImage, message)
                .hint("`pointwork sign` adds a signature, and keeps the others.")
        }));
    }

    let id = release.manifest.container().label.release_id.map(|id| pointwork_reports::hex(id));
    let (files, mut written) = (release.into_files(), Vec::new());
    for file in &files {
        let path = options.output.join(file.name());
        files::write(&path, &file.content())?;
        written.push(path);
    }
    let current = BTreeSet::from_iter(&written);
    for path in release::paths(&options.output)?.iter().filter(|path| !current.contains(path)) {
        let message =
            format!("{} is not part of this export, and was left as it is.", path.display());
        diagnostics.push(Diagnostic::warning(Code::StaleImage, message));
    }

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
