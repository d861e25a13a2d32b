//! Keys, building a release, checking one and signing it.

use std::collections::BTreeSet;
use std::fmt::Display;

use pointwork_builder::archive::{self, ArchivedFile};
use pointwork_builder::carrying::{self, Earlier};
use pointwork_builder::review::{self, Extent};
use pointwork_builder::{Image, KeyError, PrivateKey, Release, flashed};
use pointwork_compiler::compile;
use pointwork_image::TrustStore;
use pointwork_image::container::{Container, KeyId, in_slot};
use pointwork_inspection::Inspection;
use pointwork_layout::{Diagnostic, Limit, Project};
use pointwork_reports::Sheet;
use serde::{Deserialize, Serialize};

use super::{Answer, File, prefix_error};

#[derive(Clone, Serialize, Deserialize)]
pub struct SigningKey {
    pub id: String,
    pub private_pem: String,
    pub public_pem: String,
}

/// Where an export finds earlier images, to keep for the units whose data is unchanged.
#[derive(Clone, Serialize, Deserialize)]
pub enum Basis {
    Nothing,
    /// The files of the release in service, or their zip.
    Release(Vec<File>),
    /// Images that the team server has chosen.
    Images(Vec<File>),
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Listing {
    pub images: Vec<ListedImage>,
    /// The faults that were found. Any finding forbids signing.
    pub findings: Vec<String>,
    pub warnings: Vec<String>,
    /// What was checked, to show if there is no finding.
    pub verdict: String,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct ListedImage {
    pub file: File,
    pub unit: String,
    pub security_counter: u32,
    pub bytes: usize,
    pub signers: Vec<String>,
    /// Whether the unit has this image from an earlier release, and need not be flashed.
    pub is_carried: bool,
    /// Whether a flashing tool would write the image to address 0.
    pub lacks_address: bool,
}

pub fn build(project: &Project, key: &SigningKey, basis: Basis) -> Result<Listing, String> {
    let (release, warnings) = signed_release(project, &key.private()?, basis)?;
    let carried = unit_ids(release.carried_images());
    let verdict = "Each image was read back and compared with the project before it was signed.";
    Ok(Listing { warnings, ..Listing::new(&release.into_files(), &carried, verdict) })
}

pub fn signatures(project: &Project, key: &SigningKey, basis: Basis) -> Result<Answer, String> {
    let key = key.private()?;
    let (Release { images, manifest, .. }, _) = signed_release(project, &key, basis)?;
    let signature = |image: &Image| {
        let signer = image.container().signers().find(|signer| signer.key == key_id(&key))?;
        Some(File { name: image.name().into(), content: signer.signature.into() })
    };
    let manifest = File { name: manifest.name().into(), content: manifest.content() };
    Ok(Answer::Signatures(manifest, images.iter().filter_map(signature).collect()))
}

/// Builds and signs a release, and returns it with its warnings.
fn signed_release(
    project: &Project,
    key: &PrivateKey,
    basis: Basis,
) -> Result<(Release, Vec<String>), String> {
    let (earlier, chosen) = match basis {
        Basis::Nothing => (None, Vec::new()),
        Basis::Release(files) => {
            let earlier = Earlier::new(read_images(files)?);
            let unusable =
                |cause| format!("Nothing can be carried from the earlier release. {cause}");
            (Some(earlier.map_err(unusable)?), Vec::new())
        }
        Basis::Images(files) => (None, read_images(files)?),
    };
    let candidates = earlier.as_ref().map_or(&*chosen, Earlier::images);
    let mut release =
        Release::build_since(project, &compile(project), candidates).map_err(unsigned)?;
    let mut diagnostics =
        earlier.as_ref().map_or(Vec::new(), |earlier| earlier.check_successor(&release, project));
    if let Some(error) = diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
        return Err(format!("Nothing was signed. {}", with_hint(error)));
    }
    diagnostics.extend(release.check_logic());
    diagnostics.extend(carrying::check_signer(release.carried_images(), key_id(key)));
    release.sign(key).map_err(unsigned)?;

    let mut warnings = Vec::from_iter(diagnostics.iter().map(with_hint));
    let removed = earlier.as_ref().map_or(Vec::new(), |earlier| earlier.removed_units(&release));
    if !removed.is_empty() {
        warnings.push(format!("No longer in the release: {}.", removed.join(", ")));
    }
    Ok((release, warnings))
}

/// Reads image files, or the zip of a release.
pub fn read_images(files: Vec<File>) -> Result<Vec<Image>, String> {
    let files = files.into_iter().map(unzipped).collect::<Result<Vec<_>, _>>()?.concat();
    files
        .into_iter()
        .map(|File { name, content }| Image::read(&name, content).map_err(prefix_error(&name)))
        .collect()
}

fn unit_ids<'a>(images: impl IntoIterator<Item = &'a Image>) -> BTreeSet<String> {
    images.into_iter().map(|image| image.unit_id().into()).collect()
}

fn key_id(key: &PrivateKey) -> KeyId {
    KeyId::of(&key.public().to_bytes())
}

fn with_hint(diagnostic: &Diagnostic) -> String {
    match &diagnostic.hint {
        Some(hint) => format!("{} {hint}", diagnostic.message),
        None => diagnostic.message.clone(),
    }
}

pub fn inspect(
    File { name, content }: File,
    key: Option<SigningKey>,
) -> Result<Vec<Sheet>, String> {
    let (_, bytes) = flashed(content).map_err(prefix_error(&name))?;
    let known =
        key.map(|key| key.private()).transpose()?.map(|private| private.public().to_bytes());
    Ok(Inspection::new(&bytes, known.as_slice()).map_err(prefix_error(&name))?.sheets())
}

pub fn review(
    files: Vec<File>,
    project: &Project,
    key: Option<SigningKey>,
) -> Result<Listing, String> {
    let files = files.into_iter().map(unzipped).collect::<Result<Vec<_>, _>>()?.concat();
    let extent = if files.len() == 1 { Extent::Part } else { Extent::Whole };
    let (mut images, mut damaged, mut findings) = (Vec::new(), Vec::new(), Vec::new());
    for file in files {
        match Image::read(&file.name, file.content.clone()) {
            Ok(image) => images.push(image),
            Err(error) => {
                findings.push(prefix_error(&file.name)(error));
                damaged.extend(ListedImage::new(file));
            }
        }
    }
    findings.extend(review::one_release(&images, extent).iter().map(ToString::to_string));

    let carried = unit_ids(carrying::carried_among(&images));
    let mut verdict = "A trust store cannot be rebuilt. Inspect its keys before you sign it.";
    if images.iter().any(|image| image.container().label.unit_id != TrustStore::UNIT_ID) {
        match Release::rebuild(project, &compile(project), &images) {
            Ok(rebuilt) => findings
                .extend(review::differences(&images, &rebuilt).iter().map(ToString::to_string)),
            Err(error) => findings.push(format!("The open project cannot be compared: {error}.")),
        }
        verdict = match carried.is_empty() {
            true => {
                "The open project compiles to these very bytes. Their signatures are not verified here."
            }
            false => {
                "The open project compiles to these very bytes, and to the data of each carried image. Their signatures are not verified here."
            }
        };
    }
    let mut warnings = Vec::new();
    if let Some(key) = key.filter(|_| findings.is_empty()) {
        let key = key.private()?;
        let warning = carrying::check_signer(carrying::carried_among(&images), key_id(&key));
        warnings.extend(warning.as_ref().map(with_hint));
        images.iter_mut().try_for_each(|image| image.sign(&key)).map_err(unsigned)?;
    }
    let mut listing = Listing { findings, warnings, ..Listing::new(&images, &carried, verdict) };
    listing.images.splice(..0, damaged);
    Ok(listing)
}

/// The images of a zip archive without their folders, or else the file itself.
fn unzipped(file: File) -> Result<Vec<File>, String> {
    if !file.content.starts_with(b"PK") {
        return Ok(vec![file]);
    }
    let mut files = Vec::new();
    let entries = archive::unpack(&file.content, Release::may_hold, Some(Limit::UnpackedBytes));
    for entry in entries.map_err(prefix_error(&file.name))? {
        let ArchivedFile { name, content } = entry.map_err(prefix_error(&file.name))?;
        files.push(File { name, content });
    }
    if files.is_empty() { Err(format!("{}: it holds no image", file.name)) } else { Ok(files) }
}

impl SigningKey {
    pub(super) fn of(key: &PrivateKey) -> Self {
        Self {
            id: key.public().to_string(),
            private_pem: key.to_pem(),
            public_pem: key.public().to_pem(),
        }
    }

    pub(super) fn read(File { name, content }: &File, passphrase: &str) -> Result<Self, String> {
        let text = pointwork_formats::read_text(content).map_err(|_| KeyError::NotPem);
        let key = text.and_then(|text| match PrivateKey::from_pem(&text) {
            Err(KeyError::Encrypted) if !passphrase.is_empty() => {
                PrivateKey::from_protected_pem(&text, passphrase)
            }
            key => key,
        });
        Ok(Self::of(&key.map_err(prefix_error(name))?))
    }

    pub(super) fn protected(&self, passphrase: &str, random: [u8; 32]) -> Result<File, String> {
        let halves = random.as_chunks().0;
        let content = self.private()?.to_protected_pem(passphrase, [halves[0], halves[1]]).into();
        Ok(File { name: self.file_name("pem"), content })
    }

    fn private(&self) -> Result<PrivateKey, String> {
        PrivateKey::from_pem(&self.private_pem).map_err(prefix_error("The key"))
    }

    pub fn file_name(&self, extension: &str) -> String {
        format!("key-{}.{extension}", self.id)
    }
}

impl Listing {
    fn new(images: &[Image], carried: &BTreeSet<String>, verdict: &str) -> Self {
        let listed = images.iter().filter_map(|image| {
            Some(ListedImage {
                is_carried: carried.contains(image.unit_id()),
                lacks_address: image.check_flash_address().is_some(),
                ..ListedImage::new(File { name: image.name().into(), content: image.content() })?
            })
        });
        Self { images: listed.collect(), verdict: verdict.into(), ..Self::default() }
    }
}

impl ListedImage {
    /// Describes an image file, or returns `None` if it is too damaged to be shown.
    fn new(file: File) -> Option<Self> {
        let (_, bytes) = flashed(file.content.clone()).ok()?;
        let found = Container::describe(in_slot(&bytes).ok()?).ok()?;
        Some(Self {
            file,
            unit: found.label.unit_id.into(),
            security_counter: found.label.security_counter,
            bytes: bytes.len(),
            signers: found.signers().map(|signer| signer.key.to_string()).collect(),
            is_carried: false,
            lacks_address: false,
        })
    }
}

fn unsigned(error: impl Display) -> String {
    format!("Nothing was signed: {error}.")
}
