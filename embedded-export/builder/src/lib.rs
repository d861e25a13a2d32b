//! Writes a project's images, reads each back and compares it with its source, and signs it.

mod balises;
mod container;
mod control;
pub mod hex;
mod interlocking;
mod keys;
mod narrow;
mod onboard;
mod payload;
mod read_back;

use std::collections::BTreeSet;

use pointwork_compiler::Compilation;
use pointwork_layout::{Diagnostic, Project};
use thiserror::Error;

pub use keys::{KeyError, PrivateKey, PublicKey};

/// The signed image of one unit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Image {
    /// `interlocking`; `onboard/` and the train's id; or `balise/` and the group's id.
    pub unit_id: String,
    /// Safe as a file name on any system, and unique within one export.
    pub file_stem: String,
    pub bytes: Vec<u8>,
}

impl Image {
    /// The `.bin` and the `.hex` file, each as its name and content.
    pub fn files(&self) -> [(String, Vec<u8>); 2] {
        [
            (format!("{}.bin", self.file_stem), self.bytes.clone()),
            (format!("{}.hex", self.file_stem), hex::encode(&self.bytes).into_bytes()),
        ]
    }
}

#[derive(Clone, Debug, PartialEq, Error)]
#[non_exhaustive]
pub enum ExportError {
    #[error("errors block the export: {} in all", .0.len())]
    Blocked(Vec<Diagnostic>),
    #[error("no key was given to sign with")]
    NoKey,
    #[error("the {0} does not fit the image format")]
    TooLarge(&'static str),
    #[error(
        "the image for {unit} does not read back as its source ({difference}), so it was not signed"
    )]
    ReadBack { unit: String, difference: String },
}

/// One image for the interlocking, each train and each balise group. `compilation` must be that of `project`.
/// The same project and keys give the same bytes.
pub fn export(
    project: &Project,
    compilation: &Compilation,
    keys: &[PrivateKey],
) -> Result<Vec<Image>, ExportError> {
    let errors: Vec<_> = compilation.errors().cloned().collect();
    if !errors.is_empty() {
        return Err(ExportError::Blocked(errors));
    }
    if keys.is_empty() {
        return Err(ExportError::NoKey);
    }
    let source = Source { project, compilation };
    let (mut images, mut stems) = (Vec::new(), BTreeSet::new());
    let mut sign =
        |unit_id: String, payload: Vec<u8>, compare: &dyn Fn(&[u8]) -> Result<(), String>| {
            let failed = |difference| ExportError::ReadBack { unit: unit_id.clone(), difference };
            compare(&payload).map_err(failed)?;
            let bytes = container::sign(&unit_id, &payload, keys)?;
            read_back::compare_signed(&bytes, &unit_id, &payload, keys).map_err(failed)?;
            images.push(Image { file_stem: file_stem(&unit_id, &mut stems), unit_id, bytes });
            Ok::<_, ExportError>(())
        };
    let compare = |payload: &[u8]| read_back::compare(payload, source);
    sign("interlocking".into(), interlocking::write(source)?, &compare)?;
    for (train, profiles) in project.trains.iter().zip(&compilation.braking) {
        sign(format!("onboard/{}", train.id), onboard::write(source, train, profiles)?, &compare)?;
    }
    let fingerprint = compilation.graph.fingerprint();
    for group in &compilation.balises {
        let compare =
            |payload: &[u8]| read_back::balises::compare(payload, source, group, fingerprint);
        sign(
            format!("balise/{}", project.objects[group.object].id),
            balises::write(source, group, fingerprint)?,
            &compare,
        )?;
    }
    Ok(images)
}

#[derive(Clone, Copy)]
struct Source<'a> {
    project: &'a Project,
    compilation: &'a Compilation,
}

fn file_stem(unit_id: &str, taken: &mut BTreeSet<String>) -> String {
    let safe = |letter: char| {
        if letter.is_ascii_alphanumeric() { letter.to_ascii_lowercase() } else { '-' }
    };
    let plain: String = unit_id.chars().take(64).map(safe).collect();
    let numbered = (2..).map(|number| format!("{plain}-{number}"));
    [plain.clone()]
        .into_iter()
        .chain(numbered)
        .find(|stem| taken.insert(stem.clone()))
        .unwrap_or_default()
}
