//! The signing desk: keys, building a release, checking one and signing it.
//!
//! It runs in a module of its own, which is loaded only when it is needed. It keeps nothing from one
//! request to the next.

use std::fmt::Display;
use std::io::{Cursor, Read};

use base64::prelude::{BASE64_STANDARD, Engine};
use pointwork_builder::review::{self, Extent};
use pointwork_builder::{Image, KeyError, PrivateKey, Release, export, flashed};
use pointwork_compiler::compile;
use pointwork_image::TrustStore;
use pointwork_image::container::{Container, in_slot};
use pointwork_layout::Project;
use pointwork_reports::{Inspection, Sheet};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

const MOST_UNPACKED_MB: u64 = 512;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct File {
    pub name: String,
    #[serde(serialize_with = "to_base64", deserialize_with = "from_base64")]
    pub content: Vec<u8>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Key {
    pub id: String,
    pub private_pem: String,
    pub public_pem: String,
}

/// A project travels as its file, which is what a manifest's fingerprint is of.
#[derive(Serialize, Deserialize)]
pub enum Request {
    /// From random bytes.
    NewKey([u8; 32]),
    /// With its passphrase, or an empty one.
    ReadKey(File, String),
    /// With a passphrase and random bytes.
    Protect(Key, String, [u8; 32]),
    Export(String, Key),
    /// Compares the files with the project, and signs them with the key if nothing is found.
    Review(Vec<File>, String, Option<Key>),
    Inspect(File, Option<Key>),
}

#[derive(Serialize, Deserialize)]
pub enum Answer {
    Key(Key),
    Download(File),
    Listing(Listing),
    Inspection(Vec<Sheet>),
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Listing {
    pub images: Vec<Listed>,
    /// Any of them forbids signing.
    pub findings: Vec<String>,
    /// How it stands, if there is no finding.
    pub verdict: String,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Listed {
    pub file: File,
    pub unit: String,
    pub security_counter: u32,
    pub bytes: usize,
    pub signers: Vec<String>,
}

pub fn answer(request: Request) -> Result<Answer, String> {
    Ok(match request {
        Request::NewKey(seed) => Answer::Key(Key::of(&PrivateKey::from_seed(&seed))),
        Request::ReadKey(File { name, content }, passphrase) => {
            let text = pointwork_formats::read_text(&content).map_err(about(&name))?;
            let key = match PrivateKey::from_pem(&text) {
                Err(KeyError::Encrypted) if !passphrase.is_empty() => {
                    PrivateKey::from_protected_pem(&text, &passphrase)
                }
                key => key,
            };
            Answer::Key(Key::of(&key.map_err(about(&name))?))
        }
        Request::Protect(key, passphrase, random) => {
            let halves = random.as_chunks().0;
            let content =
                key.private()?.to_protected_pem(&passphrase, [halves[0], halves[1]]).into();
            Answer::Download(File { name: key.file_name("pem"), content })
        }
        Request::Export(project, key) => {
            let project = Project::from_json(&project).map_err(about("The project"))?;
            let release =
                export(&project, &compile(&project), &[key.private()?]).map_err(unsigned)?;
            let verdict =
                "Each image was read back and compared with the project before it was signed.";
            Answer::Listing(Listing::new(&release.into_files(), Vec::new(), verdict))
        }
        Request::Review(files, project, key) => Answer::Listing(review(files, &project, key)?),
        Request::Inspect(File { name, content }, key) => {
            let (_, bytes) = flashed(content).map_err(about(&name))?;
            let known = Vec::from_iter(
                key.map(|own| own.private()).transpose()?.map(|own| own.public().to_bytes()),
            );
            Answer::Inspection(Inspection::new(&bytes, &known).map_err(about(&name))?.sheets())
        }
    })
}

fn review(files: Vec<File>, project: &str, key: Option<Key>) -> Result<Listing, String> {
    let files = files.into_iter().map(unzipped).collect::<Result<Vec<_>, _>>()?.concat();
    let extent = if files.len() == 1 { Extent::Part } else { Extent::Whole };
    let (mut images, mut findings) = (Vec::new(), Vec::new());
    let mut damaged = Vec::new();
    for file in files {
        match Image::read(&file.name, file.content.clone()) {
            Ok(image) => images.push(image),
            Err(error) => {
                findings.push(about(&file.name)(error));
                damaged.extend(Listed::new(file));
            }
        }
    }
    findings.extend(review::one_release(&images, extent).iter().map(ToString::to_string));

    let mut verdict = "A trust store cannot be rebuilt. Inspect its keys before you sign it.";
    if images.iter().any(|own| own.container().label.unit_id != TrustStore::UNIT_ID) {
        let project = Project::from_json(project).map_err(about("The project"))?;
        match Release::build(&project, &compile(&project)) {
            Ok(rebuilt) => findings
                .extend(review::differences(&images, &rebuilt).iter().map(ToString::to_string)),
            Err(error) => findings.push(format!("The open project cannot be compared: {error}.")),
        }
        verdict = "The open project compiles to these very bytes. Their signatures are not verified here.";
    }
    if let Some(key) = key.filter(|_| findings.is_empty()) {
        let key = key.private()?;
        images.iter_mut().try_for_each(|image| image.sign(&key)).map_err(unsigned)?;
    }
    let mut listing = Listing::new(&images, findings, verdict);
    listing.images.splice(..0, damaged);
    Ok(listing)
}

/// The images of a zip archive without their folders, or else the file itself.
fn unzipped(file: File) -> Result<Vec<File>, String> {
    if !file.content.starts_with(b"PK") {
        return Ok(vec![file]);
    }
    let mut archive = zip::ZipArchive::new(Cursor::new(file.content)).map_err(about(&file.name))?;
    let (mut files, mut room) = (Vec::new(), MOST_UNPACKED_MB << 20);
    for at in 0..archive.len() {
        let entry = archive.by_index(at).map_err(about(&file.name))?;
        let name = entry.name().rsplit(['/', '\\']).next().unwrap_or_default().to_owned();
        if !Release::may_hold(&name) {
            continue;
        }
        let mut content = Vec::new();
        let size = entry.take(room + 1).read_to_end(&mut content).map_err(about(&file.name))?;
        let too_large = || format!("{}: it unpacks to more than {MOST_UNPACKED_MB} MB", file.name);
        room = room.checked_sub(size as u64).ok_or_else(too_large)?;
        files.push(File { name, content });
    }
    if files.is_empty() { Err(format!("{}: it holds no image", file.name)) } else { Ok(files) }
}

impl Key {
    fn of(key: &PrivateKey) -> Self {
        Self {
            id: key.public().to_string(),
            private_pem: key.to_pem(),
            public_pem: key.public().to_pem(),
        }
    }

    fn private(&self) -> Result<PrivateKey, String> {
        PrivateKey::from_pem(&self.private_pem).map_err(about("The key"))
    }

    pub fn file_name(&self, extension: &str) -> String {
        format!("key-{}.{extension}", self.id)
    }
}

impl Listing {
    fn new(images: &[Image], findings: Vec<String>, verdict: &str) -> Self {
        let files =
            images.iter().map(|own| File { name: own.name().into(), content: own.content() });
        Self { images: files.filter_map(Listed::new).collect(), findings, verdict: verdict.into() }
    }
}

impl Listed {
    /// `None` if it is too damaged to be shown.
    fn new(file: File) -> Option<Self> {
        let (_, bytes) = flashed(file.content.clone()).ok()?;
        let found = Container::describe(in_slot(&bytes).ok()?).ok()?;
        Some(Self {
            file,
            unit: found.label.unit_id.into(),
            security_counter: found.label.security_counter,
            bytes: bytes.len(),
            signers: found.signers().map(|own| own.key.to_string()).collect(),
        })
    }
}

fn about<E: Display>(name: &str) -> impl Fn(E) -> String {
    move |error| format!("{name}: {error}")
}

fn unsigned(error: impl Display) -> String {
    format!("Nothing was signed: {error}.")
}

fn to_base64<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&BASE64_STANDARD.encode(bytes))
}

fn from_base64<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u8>, D::Error> {
    BASE64_STANDARD.decode(String::deserialize(deserializer)?).map_err(de::Error::custom)
}
