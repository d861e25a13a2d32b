//! Checks the step from the release in service to a new one that keeps ("carries") some of its
//! images.
//!
//! [`Earlier`] is the release in service, [`Release::build_since`] builds the next, and
//! [`Earlier::check_successor`] reports the problems of replacing one with the other.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_compiler::Compilation;
use pointwork_image::container::KeyId;
use pointwork_image::{Content, Manifest, Payload};
use pointwork_layout::{Code, Diagnostic, Project};
use thiserror::Error;

use crate::review::{self, Extent, Finding};
use crate::{ExportError, Image, Release};

/// A complete release in which every file has a signature. The signatures are not verified.
#[derive(Clone, Debug)]
pub struct Earlier {
    images: Vec<Image>,
    project_name: String,
}

/// Why files cannot be the release in service.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum EarlierError {
    #[error("{0}")]
    NotOneRelease(Finding),
    #[error("The release's manifest is missing.")]
    NoManifest,
    #[error("Nobody has signed {0}, so no unit can have it in service.")]
    Unsigned(String),
}

impl Earlier {
    /// Checks that `files` are one complete, signed release. An image may come as binary, as Intel
    /// HEX or as both.
    pub fn new(files: Vec<Image>) -> Result<Self, EarlierError> {
        let mut findings = review::one_release(&files, Extent::Whole);
        // Without its manifest, a release with carried images also looks like a mix.
        findings.sort_by_key(|finding| !matches!(finding, Finding::ManifestMissing(_)));
        if let Some(finding) = findings.into_iter().next() {
            return Err(EarlierError::NotOneRelease(finding));
        }
        let project_name = files.iter().find_map(project_name).ok_or(EarlierError::NoManifest)?;
        let mut by_unit = BTreeMap::<String, Image>::new();
        for file in files {
            let container = file.container();
            let signers = container.signers().count();
            if signers == 0 {
                return Err(EarlierError::Unsigned(file.name().into()));
            }
            // Either of an image's two files may be the one that was flashed.
            let twin = by_unit.get(container.label.unit_id);
            if twin.is_none_or(|twin| signers < twin.container().signers().count()) {
                by_unit.insert(container.label.unit_id.into(), file);
            }
        }
        by_unit.remove(Manifest::UNIT_ID);
        Ok(Self { images: by_unit.into_values().collect(), project_name })
    }

    /// The release's images, one for each unit.
    pub fn images(&self) -> &[Image] {
        &self.images
    }

    /// The units that have no image in `next`.
    pub fn removed_units(&self, next: &Release) -> Vec<&str> {
        let remaining = BTreeSet::from_iter(next.images.iter().map(Image::unit_id));
        self.images.iter().map(Image::unit_id).filter(|unit| !remaining.contains(unit)).collect()
    }

    /// The problems of replacing this release with `next`, which is built from `project`. An error
    /// among them forbids the replacement.
    pub fn check_successor(&self, next: &Release, project: &Project) -> Vec<Diagnostic> {
        let other_project = (self.project_name != project.name).then(|| {
            let message = format!(
                "The earlier release is of the project “{}”, and this is “{}”.",
                self.project_name, project.name
            );
            Diagnostic::warning(Code::EarlierReleaseDiffers, message)
                .hint("The list of units to flash holds only if they have that release now.")
        });
        self.check_counters(next).into_iter().chain(other_project).collect()
    }

    fn check_counters(&self, next: &Release) -> Option<Diagnostic> {
        let earlier =
            BTreeMap::from_iter(self.images.iter().map(|old| (old.unit_id(), old.container())));
        let (mut lowered, mut not_raised, mut highest) = (Vec::new(), Vec::new(), 0);
        for new in next.images.iter().map(Image::container) {
            let unit = new.label.unit_id;
            let Some(old) = earlier.get(unit) else { continue };
            let (old_counter, new_counter) =
                (old.label.security_counter, new.label.security_counter);
            if new_counter < old_counter {
                lowered.push(unit);
            } else if new_counter == old_counter && new.payload != old.payload {
                not_raised.push(unit);
            } else {
                continue;
            }
            highest = highest.max(old_counter);
        }
        let diagnostic = if !lowered.is_empty() {
            let message = format!(
                "The security counter is below the earlier release's for {}. A unit refuses such \
                 an image as a rollback.",
                name_first_few(&lowered)
            );
            Diagnostic::error(Code::CounterNotRaised, message)
        } else if !not_raised.is_empty() {
            let message = format!(
                "The security counter is the same as the earlier release's for {}. A unit would \
                 still accept its old image in place of the new one.",
                name_first_few(&not_raised)
            );
            Diagnostic::warning(Code::CounterNotRaised, message)
        } else {
            return None;
        };
        Some(diagnostic.hint(format!("Raise the project's security counter above {highest}.")))
    }
}

impl Release {
    /// Builds the release that `files` should be, for [`differences`](crate::review::differences).
    /// An image that their manifest lists as carried is taken over only if its data is what the
    /// project gives.
    pub fn rebuild(
        project: &Project,
        compilation: &Compilation,
        files: &[Image],
    ) -> Result<Self, ExportError> {
        Self::build_since(project, compilation, carried_among(files))
    }
}

/// A warning if signing with `key` adds a signature to carried images: the copies in the units,
/// which nobody flashes again, will lack it.
pub fn check_signer<'a>(
    carried: impl IntoIterator<Item = &'a Image>,
    key: KeyId,
) -> Option<Diagnostic> {
    let lacks_key = |image: &&Image| image.container().signers().all(|signer| signer.key != key);
    let units = BTreeSet::from_iter(carried.into_iter().filter(lacks_key).map(Image::unit_id));
    (!units.is_empty()).then(|| {
        let message = format!(
            "Key {key} had not signed the carried image of {}. The files get its signature, but \
             the copies in the units lack it.",
            name_first_few(&Vec::from_iter(units))
        );
        Diagnostic::warning(Code::EarlierReleaseDiffers, message)
            .hint("If the units no longer trust enough of the earlier signers, flash these too.")
    })
}

/// The files that a manifest among them lists as carried from an earlier release.
pub fn carried_among(files: &[Image]) -> Vec<&Image> {
    let Some((_, manifest)) = files.iter().find_map(open_manifest) else { return Vec::new() };
    let is_carried = |file: &&Image| {
        let container = file.container();
        manifest.carries(&container.label, container.digest)
    };
    files.iter().filter(is_carried).collect()
}

fn open_manifest(file: &Image) -> Option<(Payload<'_>, Manifest<'_>)> {
    if file.unit_id() != Manifest::UNIT_ID {
        return None;
    }
    match Payload::open(file.container().payload) {
        Ok((payload, Content::Manifest(manifest))) => Some((payload, manifest)),
        _ => None,
    }
}

fn project_name(file: &Image) -> Option<String> {
    let (payload, manifest) = open_manifest(file)?;
    payload.text(manifest.origin.project).map(String::from)
}

/// Names the first few units, and says how many more there are.
fn name_first_few(units: &[&str]) -> String {
    const MAX_NAMED: usize = 5;
    match units.split_at_checked(MAX_NAMED) {
        Some((named, rest)) if !rest.is_empty() => {
            format!("{} and {} more", named.join(", "), rest.len())
        }
        _ => units.join(", "),
    }
}
