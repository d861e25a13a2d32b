//! What the team's panel may ask of the page. It is a module of its own, loaded when it is first shown.

use serde::{Deserialize, Serialize};

use crate::file_worker::Key;

/// The id of the panel's element. The page's function hangs on that under the same name, and an
/// event of that name says that its state has changed.
pub const TEAM: &str = "team";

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
pub enum Ask {
    State,
    /// The state, with the project's file.
    File,
    /// The open project now goes back to this revision.
    Saved(Origin),
    /// A file. It takes the place of the open project if that has the fingerprint given, and is
    /// otherwise kept beside it.
    Open(String, Origin, Option<String>),
    /// A file that goes back to no revision. It is kept beside the open project.
    OpenCopy(String),
    /// A file, and its title.
    CompareWith(String, String),
    GoTo(String),
    ShowKey,
    /// In every tab.
    ForgetKey,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct State {
    pub name: String,
    pub fingerprint: String,
    pub origin: Option<Origin>,
    /// The id of the one element that is selected.
    pub selected: Option<String>,
    pub key: Option<Key>,
    pub file: String,
    /// It is another for each project that is opened.
    pub opening: u32,
}

impl State {
    pub fn is_changed(&self) -> bool {
        self.origin.as_ref().is_none_or(|own| own.unchanged != self.fingerprint)
    }
}
