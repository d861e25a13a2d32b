//! What the team's panel may ask of the page. The panel is a separate WebAssembly module, loaded
//! when it is first shown.

use serde::{Deserialize, Serialize};

use crate::file_worker::File;

/// The id of the panel's element. It also names the element's property that holds the page's
/// function, and the event that says that the page's state has changed.
pub const TEAM: &str = "team";

/// The element's property that holds the page's function for signing a release. The function takes
/// the project's file, the earlier images as JSON, and a callback. It calls that once, with a
/// `Result<ReleaseSignatures, String>` as JSON.
pub const SIGN: &str = "signRelease";

/// Why nothing can be signed while the page holds no key.
pub const NO_KEY: &str = "Load your key under Export first.";

#[derive(Serialize, Deserialize)]
pub struct ReleaseSignatures {
    /// The signed manifest.
    pub manifest: File,
    /// Each image's signature, under the image's name.
    pub images: Vec<File>,
}

/// The revision on the team server that a project in the browser goes back to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    pub project: i64,
    pub revision: i64,
    pub fingerprint: String,
    /// The fingerprint in the browser, where a missing drawing has been added.
    pub unchanged: String,
    /// The fingerprints of the versions that have been sent since. Any of them may have been saved.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sent: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub enum PageRequest {
    State,
    /// Asks for the state, with the project's file.
    File,
    /// The open project now goes back to this revision.
    Saved(Origin),
    /// Opens a project's file. It takes the place of the open project if that has the fingerprint
    /// given, and is otherwise kept beside it.
    Open(String, Origin, Option<String>),
    /// Opens a project's file that goes back to no revision. The open project is kept beside it.
    OpenCopy(String),
    /// Compares the open project with a file. Holds the file and its title.
    CompareWith(String, String),
    GoTo(String),
    ShowKey,
    /// Forgets the signing key in every tab.
    ForgetKey,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct State {
    pub name: String,
    pub fingerprint: String,
    pub origin: Option<Origin>,
    /// The id of the one element that is selected.
    pub selected: Option<String>,
    /// Whether the page holds a signing key. The key itself never leaves the page.
    pub has_key: bool,
    pub file: String,
    /// A number that changes each time a project is opened.
    pub opening: u32,
}

impl State {
    pub fn is_changed(&self) -> bool {
        self.origin.as_ref().is_none_or(|origin| origin.unchanged != self.fingerprint)
    }
}
