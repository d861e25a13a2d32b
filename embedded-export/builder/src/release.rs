//! A project's images, bound together by their manifest.

use std::collections::BTreeSet;

use pointwork_compiler::{Compilation, VERSION};
use pointwork_image::Manifest;
use pointwork_image::container::Label;
use pointwork_layout::{Project, Unit};
use sha2::{Digest, Sha256};

use crate::{ExportError, Image, PrivateKey, SignError, Source, manifest, read_back, units};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Release {
    /// One for each unit.
    pub images: Vec<Image>,
    pub manifest: Image,
}

impl Release {
    pub const MANIFEST_FILE: &str = "release.manifest";

    /// Whether a file of this name, in a release's folder or archive, is taken to be a part of it.
    pub fn may_hold(path: &str) -> bool {
        let name = path.rsplit(['/', '\\']).next().unwrap_or_default().to_ascii_lowercase();
        // macOS leaves a hidden twin of each file.
        !name.starts_with("._")
            && [".bin", ".hex", ".manifest"].iter().any(|own| name.ends_with(own))
    }

    /// It has no signature yet. `compilation` must be that of `project`.
    pub fn build(project: &Project, compilation: &Compilation) -> Result<Self, ExportError> {
        check_unblocked(compilation)?;
        let (source, units) =
            (Source::new(project, compilation), pointwork_compiler::units::all(project));
        let payloads = units.iter().map(|unit| {
            let payload = units::write(source, unit)?;
            read_back::compare(&payload, source, unit).map_err(|own| misread(&unit.id, own))?;
            Ok(payload)
        });
        let payloads = payloads.collect::<Result<Vec<_>, ExportError>>()?;

        let id = release_id(&units, &payloads);
        // Digests and signatures are named by stem, so the manifest's is taken.
        let mut stems =
            BTreeSet::from_iter(Self::MANIFEST_FILE.split('.').take(1).map(String::from));
        let images = units.iter().zip(payloads).map(|(unit, payload)| {
            let label = Label {
                unit_id: &unit.id,
                security_counter: unit.security_counter,
                release_id: Some(&id),
                flash_address: unit.flash_address.0,
                slot_bytes: unit.slot_bytes.map(u32::from),
            };
            Image::wrap(file_stem(&unit.id, &mut stems) + ".bin", label, &payload)
        });
        let images = images.collect::<Result<Vec<_>, _>>()?;

        let payload = manifest::write(source, &images)?;
        read_back::compare_manifest(&payload, source, &images)
            .map_err(|own| misread(Manifest::UNIT_ID, own))?;
        let label = Label {
            unit_id: Manifest::UNIT_ID,
            security_counter: units.iter().map(|own| own.security_counter).max().unwrap_or(0),
            release_id: Some(&id),
            flash_address: 0,
            slot_bytes: None,
        };
        Ok(Self { manifest: Image::wrap(Self::MANIFEST_FILE.into(), label, &payload)?, images })
    }

    pub fn sign(&mut self, key: &PrivateKey) -> Result<(), SignError> {
        self.images.iter_mut().chain([&mut self.manifest]).try_for_each(|image| image.sign(key))
    }

    /// Each image as binary and as Intel HEX, and last the manifest.
    pub fn into_files(self) -> Vec<Image> {
        let images = self.images.into_iter().flat_map(|image| {
            let hex = image.to_hex();
            [image, hex]
        });
        images.chain([self.manifest]).collect()
    }
}

pub(crate) fn check_unblocked(compilation: &Compilation) -> Result<(), ExportError> {
    let errors = Vec::from_iter(compilation.errors().cloned());
    if errors.is_empty() { Ok(()) } else { Err(ExportError::Blocked(errors)) }
}

pub(crate) fn misread(unit: &str, difference: String) -> ExportError {
    ExportError::ReadBack { unit: unit.into(), difference }
}

/// It covers what the units get, and so not the drawing. The images' digests cannot serve, as each
/// image holds this id.
fn release_id(units: &[Unit], payloads: &[Vec<u8>]) -> [u8; 32] {
    let parts = units.iter().zip(payloads).map(|(unit, payload)| {
        let numbers =
            [unit.security_counter, unit.flash_address.0, unit.slot_bytes.map_or(0, u32::from)];
        let numbers = numbers.map(u32::to_le_bytes).concat();
        [&Sha256::digest(&*unit.id)[..], &numbers, &Sha256::digest(payload)].concat()
    });
    let version = Sha256::new_with_prefix(Sha256::digest(VERSION));
    BTreeSet::from_iter(parts).into_iter().fold(version, Sha256::chain_update).finalize().into()
}

/// It is safe in a shell too.
pub(crate) fn usual_stem(unit_id: &str) -> String {
    let safe = |letter: char| if letter.is_alphanumeric() { letter } else { '-' };
    let plain: String = unit_id.to_lowercase().chars().take(60).map(safe).collect();
    if plain.starts_with('-') { format!("unit{plain}") } else { plain }
}

/// Safe as a file name on any system, and not yet taken.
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
