//! Which saves to open at the next start.

use leptos::prelude::window;
use web_sys::Storage;

use super::local;

/// A save's key: in session storage for this tab, and in local storage for a new one.
#[derive(Clone, Copy)]
pub struct Bookmark(&'static str);

impl Bookmark {
    /// The bookmark of the open project. Release 1 put a project's id here.
    pub const PROJECT: Self = Self("pointwork.current");
    /// The bookmark of the baseline. It is empty once the baseline has been dropped.
    pub const BASELINE: Self = Self("pointwork.baseline");

    /// The bookmarked keys, with this tab's key first.
    pub fn keys(self) -> Vec<String> {
        storages().filter_map(|storage| storage.get_item(self.0).ok()?).collect()
    }

    pub fn set(self, key: &str) {
        for storage in storages() {
            // An outdated bookmark would be worse than none.
            if storage.set_item(self.0, key).is_err() {
                let _ = storage.remove_item(self.0);
            }
        }
    }
}

fn storages() -> impl Iterator<Item = Storage> {
    [window().session_storage().ok().flatten(), local::storage()].into_iter().flatten()
}
