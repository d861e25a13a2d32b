//! The file worker: what the portal does with foreign files, documents, keys, releases and comparisons.
//!
//! It runs in a module of its own, which is loaded only when it is needed. It keeps nothing from one
//! request to the next.

mod comparing;
mod documents;
mod files;
mod signing;

use std::fmt::Display;
use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use pointwork_builder::PrivateKey;
use pointwork_layout::lab::Script;
use pointwork_layout::{Edit, Project, RouteKey};
use pointwork_reports::Sheet;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

pub use comparing::Changes;
pub use documents::Paper;
pub use files::Format;
pub use signing::{Basis, Key, ListedImage, Listing};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct File {
    pub name: String,
    #[serde(serialize_with = "to_base64", deserialize_with = "from_base64")]
    pub content: Vec<u8>,
}

/// A project travels as its file, which is what a manifest's fingerprint is of.
#[derive(Serialize, Deserialize)]
pub enum Request {
    /// A layout, or else a train or a table for the project, if one comes along. With the kinds of
    /// railway to take from OpenStreetMap.
    Open(File, Option<String>, Vec<String>),
    /// With the stem of the file's name.
    Convert(String, Format, String),
    /// With the file's name.
    Write(String, Paper, String),
    /// With the archive's name.
    Archive(Vec<File>, String),
    OpenTrain(File),
    OpenScript(File),
    /// The large example, which is not worth the page's first download.
    ValleyLine,
    /// An old version and a new one.
    Compare(String, String),
    /// What an old version calls the routes of a new one.
    FormerKeys(String, String),
    /// From random bytes.
    NewKey([u8; 32]),
    /// With its passphrase, or an empty one.
    ReadKey(File, String),
    /// With a passphrase and random bytes.
    Protect(Key, String, [u8; 32]),
    Export(String, Key, Basis),
    /// As `Export`, for the team server, which builds the images itself.
    Sign(String, Key, Basis),
    /// Compares the files with the project, and signs them with the key if nothing is found.
    Review(Vec<File>, String, Option<Key>),
    Inspect(File, Option<Key>),
}

#[derive(Serialize, Deserialize)]
pub enum Answer {
    /// With what there is to say about its import.
    Project(String, String),
    Train(String),
    Script(Script),
    /// For the project that came with the request, and what they do.
    Edits(Vec<Edit>, String),
    Changes(Changes),
    /// Each a route's key in the new version, and its key in the old.
    FormerKeys(Vec<(RouteKey, RouteKey)>),
    Key(Key),
    /// With what the file could not hold.
    Download(File, String),
    /// The name of the paper that has been written.
    Written(String),
    Listing(Listing),
    /// The signed manifest, and each image's signature under the image's name.
    Signatures(File, Vec<File>),
    Inspection(Vec<Sheet>),
}

/// `progress` is told the share of an import that is done. A paper is written to `out`.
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
        Request::Write(project, paper, name) => {
            documents::write(&parsed(&project)?, paper, &name, out)?;
            Answer::Written(name)
        }
        Request::Archive(files, name) => {
            Answer::Download(documents::archive(files, name)?, String::new())
        }
        Request::OpenTrain(File { name, content }) => Answer::Train(
            pointwork_formats::read_train(&content, &name).map_err(about(&name))?.to_json(),
        ),
        Request::OpenScript(File { name, content }) => {
            Answer::Script(pointwork_formats::read_script(&content, &name).map_err(about(&name))?)
        }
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
        Request::NewKey(seed) => Answer::Key(Key::of(&PrivateKey::from_seed(&seed))),
        Request::ReadKey(file, passphrase) => Answer::Key(Key::read(&file, &passphrase)?),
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

fn parsed(project: &str) -> Result<Project, String> {
    Project::from_json(project).map_err(about("The project"))
}

fn about<E: Display>(name: &str) -> impl Fn(E) -> String {
    move |error| format!("{name}: {error}")
}

fn to_base64<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&BASE64_STANDARD.encode(bytes))
}

fn from_base64<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u8>, D::Error> {
    BASE64_STANDARD.decode(String::deserialize(deserializer)?).map_err(de::Error::custom)
}
