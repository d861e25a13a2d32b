//! A project's images, bound together by their manifest.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_compiler::{Compilation, VERSION};
use pointwork_image::Manifest;
use pointwork_image::container::Label;
use pointwork_layout::{Diagnostic, Project, Unit};
use sha2::{Digest, Sha256};

use crate::error::{check_unblocked, misread};
use crate::image::label_of;
use crate::interlocking::Shortfall;
use crate::units::Written;
use crate::{
    ExportError, Image, PrivateKey, SignError, Source, UnitData, manifest, read_back, units,
};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Release {
    /// The images, one for each unit.
    pub images: Vec<Image>,
    pub manifest: Image,
    /// The units whose images were taken from an earlier release.
    carried: BTreeSet<String>,
    /// The interlockings whose images have no room for the logic.
    without_logic: Vec<Shortfall>,
}

/// What a release gives one unit, before the release has its id.
struct Part<'a> {
    unit: Unit,
    payload: Vec<u8>,
    /// An earlier image that takes the place of a new one.
    carried: Option<&'a Image>,
}

impl Release {
    pub const MANIFEST_FILE: &str = "release.manifest";

    /// Whether a file of this name, in a release's folder or archive, counts as part of the
    /// release.
    pub fn may_hold(path: &str) -> bool {
        let name = path.rsplit(['/', '\\']).next().unwrap_or_default().to_ascii_lowercase();
        // macOS leaves a hidden twin of each file.
        !name.starts_with("._")
            && [".bin", ".hex", ".manifest"].iter().any(|extension| name.ends_with(extension))
    }

    /// Builds a release that has no signature yet. `compilation` must be that of `project`.
    pub fn build(project: &Project, compilation: &Compilation) -> Result<Self, ExportError> {
        Self::build_since(project, compilation, [])
    }

    /// Builds a release as [`build`](Self::build) does, but a unit whose data is unchanged keeps
    /// its image from `earlier`, with that image's signatures.
    pub fn build_since<'a>(
        project: &Project,
        compilation: &Compilation,
        earlier: impl IntoIterator<Item = &'a Image>,
    ) -> Result<Self, ExportError> {
        check_unblocked(compilation)?;
        let source = Source::new(project, compilation);
        let earlier =
            BTreeMap::from_iter(earlier.into_iter().map(|image| (image.unit_id(), image)));
        let (mut parts, mut without_logic) = (Vec::new(), Vec::new());
        for unit in pointwork_compiler::units::all(project) {
            let Written { payload, logic, shortfall } = units::write(source, &unit)?;
            match shortfall {
                Some(shortfall) if logic.is_some() => return Err(shortfall.error()),
                Some(shortfall) => without_logic.push(shortfall),
                None => {}
            }
            read_back::compare(&payload, source, &unit, logic.as_ref())
                .map_err(|cause| misread(&unit.id, cause))?;
            let mut carried = None;
            if let Some(&image) = earlier.get(&*unit.id)
                && UnitData::new(project, unit.clone(), &payload)?.is_served_by(image)
            {
                carried = Some(image);
            }
            parts.push(Part { unit, payload, carried });
        }
        Self::assemble(source, parts, without_logic)
    }

    fn assemble(
        source: Source<'_>,
        parts: Vec<Part<'_>>,
        without_logic: Vec<Shortfall>,
    ) -> Result<Self, ExportError> {
        let id = release_id(&parts);
        // Digest and signature files are named by stem, so no image may have the manifest's stem.
        let mut stems =
            BTreeSet::from_iter(Self::MANIFEST_FILE.split('.').take(1).map(String::from));
        let (mut images, mut carried) = (Vec::new(), BTreeSet::new());
        for part in parts {
            let name = file_stem(&part.unit.id, &mut stems) + ".bin";
            images.push(match part.carried {
                Some(image) => {
                    carried.insert(image.unit_id().into());
                    image.to_binary(name)
                }
                None => Image::wrap(name, label_of(&part.unit, &id), &part.payload)?,
            });
        }

        let payload = manifest::write(source, &id, &images)?;
        read_back::compare_manifest(&payload, source, &id, &images)
            .map_err(|cause| misread(Manifest::UNIT_ID, cause))?;
        let counters = images.iter().map(|image| image.container().label.security_counter);
        let label = Label {
            unit_id: Manifest::UNIT_ID,
            security_counter: counters.max().unwrap_or(0),
            release_id: Some(&id),
            flash_address: 0,
            slot_bytes: None,
        };
        let manifest = Image::wrap(Self::MANIFEST_FILE.into(), label, &payload)?;
        Ok(Self { images, manifest, carried, without_logic })
    }

    /// Whether this unit keeps its earlier image, and so need not be flashed.
    pub fn carries(&self, unit_id: &str) -> bool {
        self.carried.contains(unit_id)
    }

    pub fn carried_images(&self) -> impl Iterator<Item = &Image> {
        self.images.iter().filter(|image| self.carries(image.unit_id()))
    }

    /// Whether every interlocking's image carries its logic.
    #[doc(hidden)]
    pub const fn has_logic(&self) -> bool {
        self.without_logic.is_empty()
    }

    /// A warning for each interlocking whose image has no room for its logic.
    pub fn check_logic(&self) -> impl Iterator<Item = Diagnostic> {
        self.without_logic.iter().map(Shortfall::warning)
    }

    pub fn sign(&mut self, key: &PrivateKey) -> Result<(), SignError> {
        self.images.iter_mut().chain([&mut self.manifest]).try_for_each(|image| image.sign(key))
    }

    /// The release's files: each image as binary and as Intel HEX, and last the manifest.
    pub fn into_files(self) -> Vec<Image> {
        let images = self.images.into_iter().flat_map(|image| {
            let hex = image.to_hex();
            [image, hex]
        });
        images.chain([self.manifest]).collect()
    }
}

/// A manifest that lists just one image, from any release. It is for the lab, whose units boot only
/// what a manifest lists.
#[doc(hidden)]
pub fn manifest_for(
    project: &Project,
    compilation: &Compilation,
    image: &Image,
) -> Result<Image, ExportError> {
    let listed = image.container().label;
    let id = listed.release_id.unwrap_or(&[0; 32]);
    let payload =
        manifest::write(Source::new(project, compilation), id, std::slice::from_ref(image))?;
    let label = Label {
        unit_id: Manifest::UNIT_ID,
        release_id: Some(id),
        flash_address: 0,
        slot_bytes: None,
        ..listed
    };
    Image::wrap(Release::MANIFEST_FILE.into(), label, &payload)
}

impl Part<'_> {
    /// What a new image adds to the release's id. The image's digest cannot serve, because the
    /// digest covers that id.
    fn summary(&self) -> Vec<u8> {
        let Self { unit, payload, .. } = self;
        let numbers =
            [unit.security_counter, unit.flash_address.0, unit.slot_bytes.map_or(0, u32::from)];
        let numbers = numbers.map(u32::to_le_bytes).concat();
        [&Sha256::digest(&*unit.id)[..], &numbers, &Sha256::digest(payload)].concat()
    }
}

/// The release's id. It covers what the units get, and so not the drawing.
fn release_id(parts: &[Part<'_>]) -> [u8; 32] {
    let summaries = Vec::from_iter(parts.iter().map(Part::summary));
    let id_if_all_new = id_over(summaries.iter().map(Vec::as_slice));
    // If the carried images are the very ones that would be built, this is the same release again.
    let is_as_if_new = |part: &Part<'_>| {
        part.carried.map(Image::container).is_none_or(|image| {
            image.label == label_of(&part.unit, &id_if_all_new) && image.payload == part.payload
        })
    };
    if parts.iter().all(is_as_if_new) {
        return id_if_all_new;
    }
    id_over(parts.iter().zip(&summaries).map(|(part, summary)| match part.carried {
        Some(image) => &image.container().digest[..],
        None => summary,
    }))
}

fn id_over<'a>(images: impl Iterator<Item = &'a [u8]>) -> [u8; 32] {
    let version = Sha256::new_with_prefix(Sha256::digest(VERSION));
    BTreeSet::from_iter(images).into_iter().fold(version, Sha256::chain_update).finalize().into()
}

/// The file stem that a unit gets unless the stem is taken. It needs no quoting in a shell.
pub(crate) fn usual_stem(unit_id: &str) -> String {
    let safe = |letter: char| if letter.is_alphanumeric() { letter } else { '-' };
    let plain: String = unit_id.to_lowercase().chars().take(60).map(safe).collect();
    if plain.starts_with('-') { format!("unit{plain}") } else { plain }
}

/// A file stem that is safe on any system and not yet taken. It is added to `taken`.
fn file_stem(unit_id: &str, taken: &mut BTreeSet<String>) -> String {
    let plain = usual_stem(unit_id);
    // Windows keeps these for its devices, whatever the extension.
    let is_device = |stem: &str| match stem.strip_suffix(|last: char| last.is_ascii_digit()) {
        Some(port) => ["com", "lpt"].contains(&port),
        None => ["aux", "con", "nul", "prn"].contains(&stem),
    };
    let numbered = (2..).map(|number| format!("{plain}-{number}"));
    [plain.clone()]
        .into_iter()
        .chain(numbered)
        .find(|stem| !is_device(stem) && taken.insert(stem.clone()))
        .unwrap_or_default()
}
