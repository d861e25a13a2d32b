//! The release in service, from which `export --since` carries images.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use pointwork_builder::carrying::{self, Earlier};
use pointwork_builder::{Image, PrivateKey, Release};
use pointwork_image::container::KeyId;
use pointwork_image::{Refusal, TrustStore};
use pointwork_layout::{Code, Diagnostic, Project};

use crate::outputs::FolderLock;
use crate::release::{self, read_image, refused};
use crate::report::{printable, unreadable};

pub struct Since {
    pub earlier: Earlier,
    folder: PathBuf,
    paths: Vec<PathBuf>,
    /// The units whose earlier images the trust store refuses, and why.
    untrusted: Vec<(String, Refusal)>,
}

impl Since {
    pub fn read(folder: &Path, trust_store: Option<&Path>) -> Result<Self, Diagnostic> {
        let hint = "--since needs the folder of the whole, signed release that is in service. \
                    Without it, every unit gets a new image.";
        let (paths, earlier) = read_release(folder).map_err(|fault| fault.hint(hint))?;
        let mut untrusted = Vec::new();
        if let Some(path) = trust_store {
            let file = read_image(path)?;
            let store =
                TrustStore::open(file.bytes()).map_err(|cause| refused(file.name(), cause))?;
            for image in earlier.images() {
                if let Err(refusal) = pointwork_image::verify(image.bytes(), store.trust) {
                    untrusted.push((image.unit_id().into(), refusal));
                }
            }
        }
        Ok(Self { earlier, folder: folder.into(), paths, untrusted })
    }

    /// The images that may be carried.
    pub fn trusted_images(&self) -> impl Iterator<Item = &Image> {
        let untrusted = BTreeSet::from_iter(self.untrusted.iter().map(|(unit, _)| &**unit));
        self.earlier.images().iter().filter(move |image| !untrusted.contains(image.unit_id()))
    }

    /// What to know before `release` is signed with `keys`. An error forbids the signing.
    pub fn check(
        &self,
        release: &Release,
        project: &Project,
        keys: &[PrivateKey],
    ) -> Vec<Diagnostic> {
        let mut diagnostics = self.earlier.check_successor(release, project);
        for key in keys {
            let key = KeyId::of(&key.public().to_bytes());
            diagnostics.extend(carrying::check_signer(release.carried_images(), key));
        }
        diagnostics.extend(self.untrusted.iter().map(|(unit, refusal)| {
            let message = format!(
                "The trust store refuses the earlier image of {unit}, so it is not kept: {refusal}."
            );
            Diagnostic::warning(Code::EarlierReleaseDiffers, message).at(&unit.as_str().into())
        }));
        diagnostics
    }

    /// The earlier release's files that must go if `written` are put into `output`. A release that
    /// is written over the earlier one replaces it whole, since a removed unit's file would mix the
    /// two.
    pub fn replaced_files(&self, output: &Path, written: &[PathBuf]) -> Vec<&PathBuf> {
        let folders = output.canonicalize().ok().zip(self.folder.canonicalize().ok());
        if folders.is_none_or(|(output, earlier)| output != earlier) {
            return Vec::new();
        }
        // Some file systems take two spellings for one name.
        let folded = |path: &Path| Some(path.file_name()?.to_string_lossy().to_lowercase());
        let written = BTreeSet::from_iter(written.iter().map(|path| folded(path)));
        self.paths.iter().filter(|path| !written.contains(&folded(path))).collect()
    }
}

fn read_release(folder: &Path) -> Result<(Vec<PathBuf>, Earlier), Diagnostic> {
    if !folder.is_dir() {
        return Err(unreadable(folder, "it is no folder"));
    }
    let (paths, files) = release::read_all(folder, &FolderLock::wait_for(folder)?)?;
    let earlier = Earlier::new(files).map_err(|cause| {
        let message = format!("Nothing can be carried from {}. {cause}", folder.display());
        Diagnostic::error(Code::ImageRefused, message)
    })?;
    Ok((paths, earlier))
}

/// The lines that say what to do on site.
pub fn summary(to_flash: &[&str], carried: &[&str], removed: &[&str]) -> String {
    let line = |title: &str, units: &[&str]| match units {
        [] => format!("{title}: none\n"),
        _ => format!("{title} ({}): {}\n", units.len(), printable(&units.join(", "))),
    };
    let mut text = line("To flash", to_flash) + &line("Carried, with no need to flash", carried);
    if !removed.is_empty() {
        text += &line("No longer in the release", removed);
    }
    text
}
