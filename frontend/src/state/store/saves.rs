//! All saves of this browser, wherever they are.
//!
//! They belong in the [`Database`]. Local storage holds what release 1 left, what a closing tab
//! could not wait for, and everything while there is no database. All of that moves at each start.

use std::cmp::Reverse;
use std::rc::Rc;

use leptos::prelude::*;
use pointwork_editor::autosave::{Save, SaveMetadata};
use wasm_bindgen_futures::spawn_local;

use super::database::Database;
use super::{Failure, local};

#[derive(Clone, Copy)]
pub struct Saves {
    database: RwSignal<Option<Database>, LocalStorage>,
}

impl Saves {
    pub async fn open() -> Self {
        let saves = Self { database: RwSignal::new_local(None) };
        saves.connect().await;
        saves
    }

    pub async fn connect(self) {
        let database = Database::open().await;
        if let Some(database) = &database {
            for save in local::saves() {
                // If this is cut short, the next start puts the same save under the same key.
                if database.put(&save).await.is_ok() {
                    remove_local_copies(&save);
                }
            }
        }
        self.database.set(database);
    }

    pub fn has_database(self) -> bool {
        self.database.read().is_some()
    }

    pub fn on_close(self, then: impl Fn() + 'static) {
        if let Some(database) = self.database.get_untracked() {
            database.on_close(then);
        }
    }

    /// Each save's key and particulars, the latest first. With a failure, the list lacks some.
    pub async fn list(self) -> (Vec<(String, SaveMetadata)>, Option<Failure>) {
        // Local storage is read first, since another tab may be moving saves out of it.
        let in_local =
            Vec::from_iter(local::saves().into_iter().map(|save| (save.key, save.metadata)));
        let in_database = match self.database.get_untracked() {
            Some(database) => database.list().await,
            None => Ok(Vec::new()),
        };
        let failure = in_database.as_ref().err().copied();
        let mut list = in_database.unwrap_or_default();
        list.retain(|(key, _)| in_local.iter().all(|(local_key, _)| local_key != key));
        list.extend(in_local);
        list.sort_by_key(|(_, metadata)| Reverse(metadata.saved_ms));
        (list, failure)
    }

    pub async fn text(self, key: &str) -> Result<Option<String>, Failure> {
        match (local::find(key), self.database.get_untracked()) {
            (None, Some(database)) => database.text(key).await,
            (save, _) => Ok(save.map(|save| save.text)),
        }
    }

    /// Stores a save. `then` is given the keys that were there before, and may be called before
    /// this returns.
    pub fn put(self, save: Rc<Save>, then: impl FnOnce(Result<Vec<String>, Failure>) + 'static) {
        let Some(database) = self.database.get_untracked() else { return then(local::put(&save)) };
        let writing = database.put(&save);
        spawn_local(async move { then(writing.await.inspect(|_| remove_local_copies(&save))) });
    }

    pub async fn delete(self, key: &str) -> Result<(), Failure> {
        local::remove(key);
        match self.database.get_untracked() {
            Some(database) => database.delete(key).await,
            None => Ok(()),
        }
    }
}

/// Removes from local storage a save that the database now has, and the saves that it replaces.
fn remove_local_copies(save: &Save) {
    for key in save.metadata.replaces.iter().chain([&save.key]) {
        local::remove(key);
    }
}
