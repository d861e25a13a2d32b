//! Checks that files form one release, and that they match their project. Signatures are not
//! checked here.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use pointwork_image::container::Container;
use pointwork_image::{Content, Manifest, Payload, Refusal};
use thiserror::Error;

use crate::release::usual_stem;
use crate::unit_data::{DataDifference, checks_fingerprint, data_difference};
use crate::{Image, Release};

#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum Finding {
    #[error("{name}: {refusal}")]
    Refused { name: String, refusal: Refusal },
    #[error("{0} and {1} are for different layouts.")]
    OtherLayout(String, String),
    #[error("{0} is of a release, and that release's manifest is missing.")]
    ManifestMissing(String),
    #[error("{0} and {1} are different manifests.")]
    TwoManifests(String, String),
    #[error("The manifest lists an image for {0}, which is missing.")]
    ImageMissing(String),
    #[error("{0} is a trust store. That is handled on its own, and never under an image's name.")]
    StrayTrustStore(String),
    #[error("{name} holds the image for {unit}, under the name of another unit's.")]
    Misnamed { name: String, unit: String },
    #[error("{name} is not what the project compiles to: {cause}.")]
    NotRebuilt { name: String, cause: &'static str },
}

impl Finding {
    /// The file that the finding is about, or `None` if it is about the release as a whole.
    pub fn file(&self) -> Option<&str> {
        match self {
            Self::Refused { name, .. }
            | Self::StrayTrustStore(name)
            | Self::Misnamed { name, .. }
            | Self::NotRebuilt { name, .. } => Some(name),
            Self::OtherLayout(..)
            | Self::ManifestMissing(_)
            | Self::TwoManifests(..)
            | Self::ImageMissing(_) => None,
        }
    }

    /// The word by which the manual names this finding.
    pub const fn reason(&self) -> &'static str {
        match self {
            Self::Refused { refusal, .. } => refusal.reason(),
            Self::OtherLayout(..) | Self::TwoManifests(..) => Refusal::OtherRelease.reason(),
            Self::StrayTrustStore(_) | Self::Misnamed { .. } => "misplaced",
            Self::ManifestMissing(_) | Self::ImageMissing(_) => "incomplete",
            Self::NotRebuilt { .. } => "not-rebuilt",
        }
    }
}

/// How much of a release the files are meant to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Whole,
    Part,
}

#[derive(Clone, Copy)]
struct Opened<'a> {
    name: &'a str,
    container: Container<'a>,
    payload: Payload<'a>,
    content: Content<'a>,
}

/// Finds what keeps the files from being sound parts of one release. A trust store may only come
/// alone: among images, it would be signed unseen.
pub fn one_release<'a>(files: impl IntoIterator<Item = &'a Image>, extent: Extent) -> Vec<Finding> {
    let (files, mut opened, mut findings) = (Vec::from_iter(files), Vec::new(), Vec::new());
    for file in &files {
        let (name, container) = (file.name(), file.container());
        match Payload::open(container.payload) {
            Ok((_, Content::TrustStore(_))) if files.len() == 1 && !Release::may_hold(name) => {}
            Ok((_, Content::TrustStore(_))) => findings.push(Finding::StrayTrustStore(name.into())),
            Ok((payload, content)) => opened.push(Opened { name, container, payload, content }),
            Err(refusal) => findings.push(Finding::Refused { name: name.into(), refusal }),
        }
    }
    findings.extend(misnamed(&opened));
    findings.extend(other_layout(&opened));

    let (manifests, images): (Vec<_>, Vec<_>) =
        opened.into_iter().partition(|file| matches!(file.content, Content::Manifest(_)));
    findings.extend(
        differing(&manifests, |file| file.container.digest)
            .map(|(a, b)| Finding::TwoManifests(a, b)),
    );
    let stray = |name: &str| Finding::Refused { name: name.into(), refusal: Refusal::OtherRelease };
    let Some(Opened { content: Content::Manifest(manifest), payload, .. }) = manifests.first()
    else {
        let named = images.iter().find(|image| image.container.label.release_id.is_some());
        let mixed =
            differing(&images, |image| image.container.label.release_id).map(|pair| stray(&pair.1));
        let missing = named
            .filter(|_| extent == Extent::Whole)
            .map(|image| Finding::ManifestMissing(image.name.into()));
        findings.extend(missing.or(mixed));
        return findings;
    };
    let is_listed =
        |image: &Opened<'_>| manifest.lists(&image.container.label, image.container.digest);
    findings.extend(images.iter().filter(|image| !is_listed(image)).map(|image| stray(image.name)));
    if extent == Extent::Whole {
        let present = BTreeSet::from_iter(images.iter().map(|image| image.container.label.unit_id));
        let listed = manifest.images.iter().filter_map(|image| payload.text(image.unit_id));
        findings.extend(
            listed.filter(|id| !present.contains(id)).map(|id| Finding::ImageMissing(id.into())),
        );
    }
    findings
}

/// All files must be for one layout, except carried images whose units never look at the
/// fingerprint.
fn other_layout(files: &[Opened<'_>]) -> Option<Finding> {
    let manifest = files.iter().find_map(|file| {
        let Content::Manifest(manifest) = file.content else { return None };
        Some(manifest)
    });
    let must_agree = |file: &&Opened<'_>| {
        let Container { label, digest, .. } = &file.container;
        checks_fingerprint(&file.content)
            || !manifest.is_some_and(|manifest| manifest.carries(label, digest))
    };
    let files = Vec::from_iter(files.iter().filter(must_agree).copied());
    let (first, second) = differing(&files, |file| file.payload.layout_fingerprint)?;
    Some(Finding::OtherLayout(first, second))
}

/// Finds images that bear another unit's file name, since flashing goes by that name. Any other
/// name is allowed.
fn misnamed(files: &[Opened<'_>]) -> Vec<Finding> {
    let images = files.iter().filter(|file| !matches!(file.content, Content::Manifest(_)));
    let images = Vec::from_iter(images.map(|image| {
        let stem = Path::new(image.name).file_stem().unwrap_or_default();
        (image.name, image.container.label.unit_id, stem.to_string_lossy().to_lowercase())
    }));
    let in_use = BTreeSet::from_iter(images.iter().map(|(_, unit, _)| usual_stem(unit)));
    let named = BTreeSet::from_iter(images.iter().map(|(_, unit, stem)| (*unit, &**stem)));
    let is_name_for_unit = |unit: &str, stem: &str| {
        let usual = usual_stem(unit);
        // A unit gets a number only where it cannot have its usual name.
        let is_numbered = stem
            .rsplit_once('-')
            .is_some_and(|(plain, number)| plain == usual && number.parse::<u32>().is_ok());
        stem == usual || (is_numbered && !named.contains(&(unit, &*usual)))
    };
    let wrong = images
        .iter()
        .filter(|(_, unit, stem)| in_use.contains(stem) && !is_name_for_unit(unit, stem));
    wrong
        .map(|&(name, unit, _)| Finding::Misnamed { name: name.into(), unit: unit.into() })
        .collect()
}

/// The names of two files that differ in `key`.
fn differing<'a, K: PartialEq>(
    files: &[Opened<'a>],
    key: impl Fn(&Opened<'a>) -> K,
) -> Option<(String, String)> {
    let pair = files.windows(2).find(|pair| key(&pair[0]) != key(&pair[1]))?;
    Some((pair[0].name.into(), pair[1].name.into()))
}

/// The files that differ from those of `rebuilt`, signatures aside. Each image names its release,
/// so one real change makes all differ. Only the files nearest to the cause are reported.
pub fn differences(files: &[Image], rebuilt: &Release) -> Vec<Finding> {
    let ours = rebuilt.images.iter().chain([&rebuilt.manifest]).map(Image::container);
    let ours = BTreeMap::from_iter(ours.map(|image| (image.label.unit_id, image)));
    let found = Vec::from_iter(files.iter().filter_map(|file| {
        let theirs = file.container();
        Some((file.name(), difference(&theirs, ours.get(theirs.label.unit_id))?))
    }));
    let nearest = found.iter().map(|(_, (reach, _))| *reach).min();
    let told = found.into_iter().filter(|(_, (reach, _))| Some(*reach) == nearest);
    told.map(|(name, (_, cause))| Finding::NotRebuilt { name: name.into(), cause }).collect()
}

/// Where the cause of a difference lies, from the nearest to the furthest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Unit,
    Release,
    Project,
}

fn difference(
    theirs: &Container<'_>,
    ours: Option<&Container<'_>>,
) -> Option<(Reach, &'static str)> {
    let place = |image: &Container<'_>| (image.label.flash_address, image.label.slot_bytes);
    Some(match ours {
        None => (Reach::Unit, "the project has no such unit"),
        Some(ours) if ours.digest == theirs.digest => return None,
        Some(_) if theirs.label.unit_id == Manifest::UNIT_ID => (
            Reach::Project,
            "it was made from another version of the project, from an imported file of another \
             name, or by another version of Pointwork",
        ),
        Some(ours) if let Some(difference) = data_difference(theirs.payload, ours.payload) => {
            (Reach::Unit, describe(difference))
        }
        Some(ours) if ours.label.security_counter != theirs.label.security_counter => {
            (Reach::Unit, "its security counter differs")
        }
        Some(ours) if place(ours) != place(theirs) => {
            (Reach::Unit, "its flash address or slot differs")
        }
        Some(ours) if ours.payload != theirs.payload => {
            (Reach::Release, "its data is the same, but it is of another version of the layout")
        }
        Some(_) => {
            (Reach::Release, "its tables are the same, but other units of its release differ")
        }
    })
}

fn describe(difference: DataDifference) -> &'static str {
    match difference {
        DataDifference::Tables => "its tables differ",
        DataDifference::Logic => "its logic differs",
        DataDifference::LacksLogic => {
            "it lacks the logic, as it was made by an earlier version of Pointwork or for a smaller \
             slot"
        }
        DataDifference::LacksMeanings => {
            "it was made by an earlier version of Pointwork, and lacks the meanings of its codes"
        }
    }
}
