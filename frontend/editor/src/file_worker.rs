//! The file worker: what the portal does with foreign files, documents, keys, releases and
//! comparisons.
//!
//! It runs in a separate WebAssembly module, which is loaded only when it is needed. It keeps
//! nothing from one request to the next.

mod account;
mod comparing;
mod documents;
mod files;
mod signing;

use std::fmt::Display;
use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use pointwork_builder::PrivateKey;
use pointwork_layout::lab::Script;
use pointwork_layout::{Edit, Project, RouteKey, RuleBook};
use pointwork_reports::Sheet;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

pub use comparing::Changes;
pub use documents::OutputDocument;
pub use files::Format;
pub(crate) use signing::read_images;
pub use signing::{Basis, ListedImage, Listing, SigningKey};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct File {
    pub name: String,
    #[serde(serialize_with = "to_base64", deserialize_with = "from_base64")]
    pub content: Vec<u8>,
}

/// A job for the file worker. A project travels as its file, which is what a manifest's fingerprint
/// is taken of.
#[derive(Serialize, Deserialize)]
pub enum Request {
    /// Opens a file as a layout, or else as a train or a table for the open project. Holds the
    /// file, the open project if any, and the kinds of railway to take from OpenStreetMap.
    Open(File, Option<String>, Vec<String>),
    /// Converts a project to another format. The last field is the stem of the file's name.
    Convert(String, Format, String),
    /// Writes a document about a project. The last field is the file's name.
    Write(String, OutputDocument, String),
    /// Packs files into a zip archive of the given name.
    Archive(Vec<File>, String),
    OpenTrain(File),
    OpenScript(File),
    OpenRuleBook(File),
    /// Fetches the large example, which is not worth the page's first download.
    ValleyLine,
    /// Compares an old version of a project with a new one.
    Compare(String, String),
    /// Asks which keys an old version of a project gives the routes of a new one.
    FormerKeys(String, String),
    /// Makes a signing key from random bytes.
    NewKey([u8; 32]),
    /// Reads a key file with its passphrase, which may be empty.
    ReadKey(File, String),
    /// Encrypts a key with a passphrase and random bytes.
    Protect(SigningKey, String, [u8; 32]),
    Export(String, SigningKey, Basis),
    /// Signs as `Export` does, but gives only the signatures: the team server builds the images
    /// itself.
    Sign(String, SigningKey, Basis),
    /// Compares the files with the project, and signs them with the key if nothing is found.
    Review(Vec<File>, String, Option<SigningKey>),
    Inspect(File, Option<SigningKey>),
}

#[derive(Serialize, Deserialize)]
pub enum Answer {
    /// A project's file, and a report on its import.
    Project(String, String),
    Train(String),
    Script(Script),
    RuleBook(Box<RuleBook>),
    /// Edits for the project that came with the request, and a report of what they do.
    Edits(Vec<Edit>, String),
    Changes(Changes),
    /// For each route, its key in the new version and its key in the old.
    FormerKeys(Vec<(RouteKey, RouteKey)>),
    Key(SigningKey),
    /// A file to download, and a report of what it could not hold.
    Download(File, String),
    /// The name of the document that has been written.
    Written(String),
    Listing(Listing),
    /// The signed manifest, and each image's signature under the image's name.
    Signatures(File, Vec<File>),
    Inspection(Vec<Sheet>),
}

/// Carries out a request. `progress` is told the share of an import that is done. An
/// [`OutputDocument`] is written to `out`.
pub fn answer(
    request: Request,
    progress: &dyn Fn(f64),
    out: &mut dyn Write,
) -> Result<Answer, String> {
    Ok(match request {
        Request::Open(file, open, railways) => {
            files::open(&file, open.as_deref(), railways, progress)?
        }
        Request::Convert(project, format, stem) => {
            files::convert(&parsed(&project)?, format, &stem)?
        }
        Request::Write(project, document, name) => {
            documents::write(&parsed(&project)?, document, &name, out)?;
            Answer::Written(name)
        }
        Request::Archive(files, name) => {
            Answer::Download(documents::archive(files, name)?, String::new())
        }
        Request::OpenTrain(File { name, content }) => Answer::Train(
            pointwork_formats::read_train(&content, &name).map_err(prefix_error(&name))?.to_json(),
        ),
        Request::OpenScript(File { name, content }) => Answer::Script(
            pointwork_formats::read_script(&content, &name).map_err(prefix_error(&name))?,
        ),
        Request::OpenRuleBook(File { name, content }) => Answer::RuleBook(
            pointwork_formats::read_rule_book(&content).map_err(prefix_error(&name))?.into(),
        ),
        Request::ValleyLine => Answer::Project(
            include_str!("../../../examples/valley-line.json").into(),
            String::new(),
        ),
        Request::Compare(old, new) => {
            Answer::Changes(comparing::changes([parsed(&old)?, parsed(&new)?]))
        }
        Request::FormerKeys(old, new) => {
            Answer::FormerKeys(comparing::former_keys([parsed(&old)?, parsed(&new)?]))
        }
        Request::NewKey(seed) => Answer::Key(SigningKey::of(&PrivateKey::from_seed(&seed))),
        Request::ReadKey(file, passphrase) => Answer::Key(SigningKey::read(&file, &passphrase)?),
        Request::Protect(key, passphrase, random) => {
            Answer::Download(key.protected(&passphrase, random)?, String::new())
        }
        Request::Export(project, key, basis) => {
            Answer::Listing(signing::build(&parsed(&project)?, &key, basis)?)
        }
        Request::Sign(project, key, basis) => signing::signatures(&parsed(&project)?, &key, basis)?,
        Request::Review(files, project, key) => {
            Answer::Listing(signing::review(files, &parsed(&project)?, key)?)
        }
        Request::Inspect(file, key) => Answer::Inspection(signing::inspect(file, key)?),
    })
}

pub(crate) fn parsed(project: &str) -> Result<Project, String> {
    Project::from_json(project).map_err(prefix_error("The project"))
}

fn prefix_error<E: Display>(name: &str) -> impl Fn(E) -> String {
    move |error| format!("{name}: {error}")
}

fn to_base64<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&BASE64_STANDARD.encode(bytes))
}

fn from_base64<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u8>, D::Error> {
    BASE64_STANDARD.decode(String::deserialize(deserializer)?).map_err(de::Error::custom)
}
