//! Autosave in the browser.
//!
//! Each save has a key of its own, and removes only the saves that it follows from. So no tab can
//! overwrite another's work: if two change one project, there are two copies.
//!
//! The database answers later, and a closing tab cannot wait. The saves that are still unconfirmed
//! then go to local storage too, where the next start finds them.

mod baseline;
mod bookmark;
mod database;
mod local;
mod opening;
mod persistence;
mod saves;
mod tabs;

use std::fmt;
use std::rc::Rc;
use std::time::Duration;

use leptos::ev;
use leptos::prelude::*;
use pointwork_editor::autosave::{self, Save, SaveMetadata};
use pointwork_editor::bridge::Origin;
use pointwork_layout::Project;
use wasm_bindgen_futures::spawn_local;

use super::{Notices, OpenProject};
use crate::browser::{download, file_stem, random_id};
use bookmark::Bookmark;
pub use local::storage as local;
pub use opening::LastVisit;
use persistence::Persistence;
pub use saves::Saves;
use tabs::Tabs;

pub const THEME_KEY: &str = "pointwork.theme";

/// A project with more tracks takes long enough to save that it waits for a pause in the work.
const MAX_TRACKS_AT_ONCE: usize = 400;
const PAUSE: Duration = Duration::from_millis(2000);

const OPEN_IN_ANOTHER_TAB: &str =
    "This project is open in another tab too. If both change it, each keeps its own copy.";
const SAVED_BY_ANOTHER_TAB: &str =
    "Another tab has saved this project, so this tab goes on in a copy. Both are under Projects.";

/// A stored project, as this tab knows it.
#[derive(Clone)]
pub struct Slot {
    /// The key of the latest save, which may be unconfirmed.
    key: String,
    /// The keys of earlier saves that may still be stored.
    earlier_keys: Vec<String>,
    origin: Option<Origin>,
}

impl Slot {
    fn keys(&self) -> impl Iterator<Item = &String> {
        self.earlier_keys.iter().chain([&self.key])
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum SaveStatus {
    /// Nothing has been changed, so nothing needs keeping.
    Untouched,
    Pending,
    Saved,
    Failed(Failure),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Failure {
    Full,
    Blocked,
    Broken,
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Full => "This browser's storage is full",
            Self::Blocked => "This browser blocks storage",
            Self::Broken => "This browser's storage has failed",
        })
    }
}

/// The keys that were stored before a save, or why it failed.
type Outcome = Result<Vec<String>, Failure>;

#[derive(Clone, Copy)]
pub struct Store {
    status: RwSignal<SaveStatus>,
    origin: RwSignal<Option<Origin>>,
    openings: RwSignal<u32>,
    persistence: Persistence,
    saves: Saves,
    slot: StoredValue<Option<Slot>>,
    /// Whether the open project has changed since its latest save was begun.
    is_edited: StoredValue<bool>,
    /// The saves that are not yet confirmed, in the order in which they were begun.
    unconfirmed: StoredValue<Vec<Rc<Save>>, LocalStorage>,
    timer: StoredValue<Option<TimeoutHandle>>,
    tabs: Tabs,
    project: OpenProject,
    notices: Notices,
}

impl Store {
    pub(super) fn new(saves: Saves, project: OpenProject, notices: Notices) -> Self {
        let store = Self {
            status: RwSignal::new(SaveStatus::Untouched),
            origin: RwSignal::default(),
            openings: RwSignal::default(),
            persistence: Persistence::new(),
            saves,
            slot: StoredValue::new(None),
            is_edited: StoredValue::new(false),
            unconfirmed: StoredValue::new_local(Vec::new()),
            timer: StoredValue::new(None),
            tabs: Tabs::new(),
            project,
            notices,
        };
        store
            .tabs
            .listen(move |key| store.is_open(key), move || store.notices.fail(OPEN_IN_ANOTHER_TAB));
        store.watch_database();
        window_event_listener(ev::beforeunload, move |event| {
            if !store.back_up_unconfirmed() {
                event.prevent_default();
            }
        });
        // A tab may be closed or discarded without `beforeunload`.
        window_event_listener(ev::pagehide, move |_| _ = store.back_up_unconfirmed());
        window_event_listener(ev::visibilitychange, move |_| _ = store.back_up_unconfirmed());
        store
    }

    pub fn status(self) -> SaveStatus {
        self.status.get()
    }

    /// Whether the latest save has failed.
    pub fn has_failed_untracked(self) -> bool {
        matches!(self.status.get_untracked(), SaveStatus::Failed(_))
    }

    /// The revision on the team server that the open project goes back to.
    pub fn origin(self) -> Option<Origin> {
        self.origin.get()
    }

    /// Has the calling effect run again when the origin is set.
    pub fn track_origin(self) {
        self.origin.track();
    }

    /// How many projects have been opened.
    pub fn openings(self) -> u32 {
        self.openings.get()
    }

    pub fn has_database(self) -> bool {
        self.saves.has_database()
    }

    /// Whether the browser may clear the saves, since it has not granted persistent storage.
    pub fn lacks_persistence(self) -> bool {
        self.persistence.is_lacking()
    }

    /// Whether this is a save of the open project.
    pub fn is_open(self, key: &str) -> bool {
        self.slot.read_value().iter().flat_map(Slot::keys).any(|open| open == key)
    }

    pub fn open_slot(self) -> Option<Slot> {
        self.slot.get_value()
    }

    /// Sets the project's revision on the team server, and stores it at once: the next save on the
    /// server goes by it.
    pub fn set_origin(self, origin: Origin) {
        self.origin.set(Some(origin));
        self.mark_edited();
        self.flush();
    }

    /// Takes on a newly opened project. `slot` is its place in the store, if it has one.
    pub(super) fn adopt(self, slot: Option<Slot>) {
        self.is_edited.set_value(false);
        self.status.set(if slot.is_some() { SaveStatus::Saved } else { SaveStatus::Untouched });
        self.origin.set(slot.as_ref().and_then(|slot| slot.origin.clone()));
        self.openings.update(|count| *count += 1);
        if let Some(slot) = &slot {
            Bookmark::PROJECT.set(&slot.key);
            self.tabs.announce_opened(&slot.key);
            self.persistence.request();
        }
        self.slot.set_value(slot);
    }

    pub fn note_edit(self) {
        self.mark_edited();
        if let Some(timer) = self.timer.get_value() {
            timer.clear();
        }
        let document = self.project.document_untracked();
        if document.is_provisional() || document.project().tracks.len() > MAX_TRACKS_AT_ONCE {
            self.timer.set_value(set_timeout_with_handle(move || self.flush(), PAUSE).ok());
        } else {
            self.flush();
        }
    }

    /// Whether the open project may be replaced: no save has failed, or the engineer gives it up.
    /// A save that fails after the project was left is rescued.
    pub fn may_leave(self) -> bool {
        self.flush();
        if !self.has_failed_untracked() {
            return true;
        }
        let question = "The open project could not be kept in this browser. Leave it all the same?";
        let is_given_up = window().confirm_with_message(question).unwrap_or(false);
        if is_given_up {
            self.unconfirmed.write_value().retain(|save| !self.is_open(&save.key));
        }
        is_given_up
    }

    pub async fn delete(self, key: &str) {
        if let Err(failure) = self.saves.delete(key).await {
            self.notices.fail(format!("{failure}, so the project was not deleted."));
        }
        // There may now be room for a save that has failed.
        self.flush();
    }

    fn mark_edited(self) {
        self.is_edited.set_value(true);
        if !self.has_failed_untracked() {
            self.status.set(SaveStatus::Pending);
        }
    }

    /// Begins a save of the open project, if there is need.
    fn flush(self) {
        if !self.is_edited.get_value() && !self.has_failed_untracked() {
            return;
        }
        self.is_edited.set_value(false);
        let slot = self.slot.get_value();
        let id = slot.as_ref().map_or_else(random_id, |slot| autosave::id_of(&slot.key).into());
        let earlier_keys = Vec::from_iter(slot.iter().flat_map(Slot::keys).cloned());
        let origin = self.origin.get_untracked();
        let save = {
            let document = self.project.document_untracked();
            let metadata = SaveMetadata {
                name: document.project().name.clone(),
                origin: origin.clone(),
                replaces: earlier_keys.clone(),
                ..SaveMetadata::default()
            };
            new_save(&id, document.project(), metadata)
        };
        Bookmark::PROJECT.set(&save.key);
        self.slot.set_value(Some(Slot { key: save.key.clone(), earlier_keys, origin }));
        self.write(save, move |save, outcome| self.finish_save(save, outcome));
    }

    /// Writes a save, and calls `then` with the outcome unless the save has been given up.
    fn write(self, save: Save, then: impl FnOnce(&Save, Outcome) + 'static) {
        let save = Rc::new(save);
        self.unconfirmed.write_value().push(save.clone());
        self.saves.put(save.clone(), move |outcome| {
            let place =
                self.unconfirmed.read_value().iter().position(|other| other.key == save.key);
            let Some(place) = place else { return };
            self.unconfirmed.write_value().remove(place);
            if outcome.is_ok() {
                self.persistence.request();
            }
            then(&save, outcome);
        });
    }

    fn finish_save(self, save: &Save, outcome: Outcome) {
        let is_latest = self.slot.read_value().as_ref().is_some_and(|slot| slot.key == save.key);
        match outcome {
            Ok(keys_before) => {
                if let Some(slot) = &mut *self.slot.write_value() {
                    slot.earlier_keys.retain(|key| !save.metadata.replaces.contains(key));
                }
                if is_latest {
                    let is_edited = self.is_edited.get_value();
                    self.status.set(if is_edited {
                        SaveStatus::Pending
                    } else {
                        SaveStatus::Saved
                    });
                }
                if save.was_overtaken(&keys_before) {
                    self.notices.fail(SAVED_BY_ANOTHER_TAB);
                }
            }
            Err(failure) if self.is_open(&save.key) => self.status.set(SaveStatus::Failed(failure)),
            Err(_) if self.is_superseded(save) => {}
            Err(failure) => self.rescue(save, failure),
        }
    }

    fn is_superseded(self, save: &Save) -> bool {
        self.unconfirmed
            .read_value()
            .iter()
            .any(|later| later.metadata.replaces.contains(&save.key))
    }

    /// Rescues the failed last save of a project that is no longer open, and so cannot be saved
    /// again. It goes to local storage, or else is downloaded.
    fn rescue(self, save: &Save, failure: Failure) {
        let name = &save.metadata.name;
        if local::put(save).is_ok() {
            self.notices
                .fail(format!("{failure}. “{name}” is under Projects, but save it as a file."));
        } else if let Ok(project) = autosave::unpack(&save.text) {
            download(&(file_stem(name) + ".json"), project.to_json().as_bytes());
            self.notices
                .fail(format!("{failure}, so “{name}” was not kept. It was downloaded instead."));
        }
    }

    /// Copies unconfirmed saves to local storage, as the tab may be about to go. Returns whether
    /// all work is safe.
    fn back_up_unconfirmed(self) -> bool {
        self.flush();
        let mut is_safe = !self.has_failed_untracked();
        // The latest comes first, as it needs the room most.
        for save in self.unconfirmed.get_value().iter().rev() {
            is_safe &= self.is_superseded(save) || local::put(save).is_ok();
        }
        is_safe
    }

    /// A database that the browser has closed may have lost the open project, so it is saved again.
    fn watch_database(self) {
        self.saves.on_close(move || {
            spawn_local(async move {
                self.saves.connect().await;
                self.watch_database();
                if self.slot.read_value().is_some() {
                    self.note_edit();
                }
            });
        });
    }
}

/// Packs a project as a save with the present time and a new stamp.
fn new_save(id: &str, project: &Project, metadata: SaveMetadata) -> Save {
    let metadata =
        SaveMetadata { saved_ms: js_sys::Date::now() as u64, stamp: random_id(), ..metadata };
    Save::of_text(id, autosave::pack(project, &metadata))
}
