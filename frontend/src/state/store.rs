//! Autosave in the browser's local storage.
//!
//! If another tab has saved the same project meanwhile, this tab goes on in a copy. Storage has no
//! lock, so two tabs can also save at once. Each therefore announces which save it has replaced, and
//! of two that name the same, the one that lost saves again.

use std::cmp::Reverse;
use std::time::Duration;

use leptos::ev;
use leptos::prelude::*;
use pointwork_editor::autosave::{self, About};
use pointwork_editor::bridge::Origin;
use pointwork_editor::document::Document;
use pointwork_layout::Project;
use wasm_bindgen::prelude::*;
use web_sys::{BroadcastChannel, MessageEvent, Storage};

use super::Notice;
use crate::browser::random_id;

/// Followed by the project's id.
const PROJECT_KEY: &str = "pointwork.project.";
/// The id of the open project: in session storage for this tab, in local storage for a new one.
const CURRENT_KEY: &str = "pointwork.current";
pub const THEME_KEY: &str = "pointwork.theme";
const CHANNEL: &str = "pointwork.tabs";

/// A project with more tracks takes long enough to save that it waits for a pause in the work.
const MOST_TRACKS_AT_ONCE: usize = 400;
/// For a write in one tab to show in the others.
const SETTLING: Duration = Duration::from_millis(500);
const PAUSE: Duration = Duration::from_millis(2000);

/// A stored project, and the save of it that this tab knows.
#[derive(Clone)]
pub struct Slot {
    pub id: String,
    stamp: String,
    origin: Option<Origin>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Saving {
    /// Nothing has been changed, so nothing needs keeping.
    Untouched,
    Pending,
    Saved,
    Failed(&'static str),
}

#[derive(Clone, Copy)]
pub struct Store {
    pub saving: RwSignal<Saving>,
    pub origin: RwSignal<Option<Origin>>,
    /// How many projects have been opened.
    pub openings: RwSignal<u32>,
    slot: StoredValue<Option<Slot>>,
    /// The stamps of the saves that this tab has replaced.
    replaced: StoredValue<Vec<String>>,
    timer: StoredValue<Option<TimeoutHandle>>,
    tabs: StoredValue<Option<BroadcastChannel>, LocalStorage>,
    document: RwSignal<Document>,
    notice: RwSignal<Option<Notice>>,
}

pub fn local() -> Option<Storage> {
    window().local_storage().ok().flatten()
}

fn session() -> Option<Storage> {
    window().session_storage().ok().flatten()
}

fn stored(id: &str) -> Option<String> {
    local()?.get_item(&format!("{PROJECT_KEY}{id}")).ok().flatten()
}

/// The id and the particulars of each stored project, the latest first.
pub fn list() -> Vec<(String, About)> {
    let Some(storage) = local() else { return Vec::new() };
    let keys = (0..storage.length().unwrap_or(0)).filter_map(|at| storage.key(at).ok().flatten());
    let ids = keys.filter_map(|key| key.strip_prefix(PROJECT_KEY).map(String::from));
    let mut projects = Vec::from_iter(
        ids.filter_map(|id| Some((stored(&id)?, id)))
            .map(|(text, id)| (id, autosave::about(&text))),
    );
    projects.sort_by_key(|(_, about)| Reverse(about.saved_ms));
    projects
}

/// One that cannot be read stays in the store as it is.
pub fn load(id: &str) -> Result<(Project, Slot), String> {
    let text = stored(id).ok_or("That project is no longer in this browser.")?;
    let About { name, stamp, origin, .. } = autosave::about(&text);
    let project = autosave::unpack(&text);
    Ok((
        project
            .map_err(|error| format!("The stored project “{name}” cannot be opened: {error}"))?,
        Slot { id: id.into(), stamp, origin },
    ))
}

pub fn last_open() -> Option<String> {
    [session(), local()]
        .into_iter()
        .flatten()
        .filter_map(|storage| storage.get_item(CURRENT_KEY).ok()?)
        .find(|id| stored(id).is_some())
}

impl Store {
    pub fn new(document: RwSignal<Document>, notice: RwSignal<Option<Notice>>) -> Self {
        let store = Self {
            saving: RwSignal::new(Saving::Untouched),
            origin: RwSignal::default(),
            openings: RwSignal::default(),
            slot: StoredValue::new(None),
            replaced: StoredValue::default(),
            timer: StoredValue::new(None),
            tabs: StoredValue::new_local(BroadcastChannel::new(CHANNEL).ok()),
            document,
            notice,
        };
        let on_message = Closure::<dyn Fn(MessageEvent)>::new(move |message: MessageEvent| {
            store.hear(&message.data().as_string().unwrap_or_default());
        });
        let on_message = on_message.into_js_value();
        store
            .tabs
            .read_value()
            .iter()
            .for_each(|tabs| tabs.set_onmessage(Some(on_message.unchecked_ref())));
        window_event_listener(ev::beforeunload, move |event| {
            if !store.flush() {
                event.prevent_default();
            }
        });
        window_event_listener(ev::visibilitychange, move |_| _ = store.flush());
        store
    }

    pub fn open_id(self) -> Option<String> {
        self.slot.get_value().map(|slot| slot.id)
    }

    pub fn open_slot(self) -> Option<Slot> {
        self.slot.get_value()
    }

    /// It is stored at once: the next save on the server goes by it.
    pub fn set_origin(self, origin: Origin) {
        self.origin.set(Some(origin));
        self.saving.set(Saving::Pending);
        self.flush();
    }

    /// After a project has been opened.
    pub fn adopt(self, slot: Option<Slot>) {
        self.saving.set(if slot.is_some() { Saving::Saved } else { Saving::Untouched });
        self.origin.set(slot.as_ref().and_then(|own| own.origin.clone()));
        self.openings.update(|own| *own += 1);
        slot.iter().for_each(|slot| self.say(&format!("opened {}", slot.id)));
        self.remember(slot);
    }

    pub fn note_edit(self) {
        if !matches!(self.saving.get_untracked(), Saving::Failed(_)) {
            self.saving.set(Saving::Pending);
        }
        self.timer.get_value().into_iter().for_each(|timer| timer.clear());
        let document = self.document.read_untracked();
        if document.is_provisional() || document.project().tracks.len() > MOST_TRACKS_AT_ONCE {
            self.timer.set_value(set_timeout_with_handle(move || _ = self.flush(), PAUSE).ok());
        } else {
            self.flush();
        }
    }

    /// Whether the open project may be replaced: it is saved, or the engineer gives it up.
    pub fn may_leave(self) -> bool {
        let question = "The open project could not be kept in this browser. Leave it all the same?";
        self.flush() || window().confirm_with_message(question).unwrap_or(false)
    }

    pub fn delete(self, id: &str) {
        local()
            .into_iter()
            .for_each(|storage| drop(storage.remove_item(&format!("{PROJECT_KEY}{id}"))));
        self.flush();
    }

    /// Saves now if there is need. Returns whether all work is safe.
    fn flush(self) -> bool {
        if matches!(self.saving.get_untracked(), Saving::Pending | Saving::Failed(_)) {
            self.saving.set(self.save().map_or_else(Saving::Failed, |()| Saving::Saved));
        }
        !matches!(self.saving.get_untracked(), Saving::Failed(_))
    }

    /// Whether the stored project is no longer the save that this tab knows.
    fn is_overtaken(self) -> bool {
        let differs = |slot: &Slot| {
            stored(&slot.id).is_some_and(|text| autosave::about(&text).stamp != slot.stamp)
        };
        self.slot.read_value().as_ref().is_some_and(differs)
    }

    fn save(self) -> Result<(), &'static str> {
        let storage = local().ok_or("This browser blocks storage")?;
        let overtaken = self.is_overtaken();
        let id = self.open_id().filter(|_| !overtaken).unwrap_or_else(random_id);

        let document = self.document.read_untracked();
        let about = About {
            name: document.project().name.clone(),
            saved_ms: js_sys::Date::now() as u64,
            stamp: random_id(),
            origin: self.origin.get_untracked(),
        };
        let text = autosave::pack(document.project(), &about);
        storage
            .set_item(&format!("{PROJECT_KEY}{id}"), &text)
            .map_err(|_| "This browser's storage is full")?;
        if let Some(Slot { stamp, .. }) = self.slot.get_value().filter(|_| !overtaken) {
            self.say(&format!("replaced {stamp}"));
            self.replaced.write_value().push(stamp);
        }
        self.remember(Some(Slot { id, stamp: about.stamp, origin: about.origin }));
        if overtaken {
            self.report("Another tab has saved this project, so this tab goes on in a copy. Both are under Projects.");
        }
        Ok(())
    }

    fn remember(self, slot: Option<Slot>) {
        if let Some(slot) = &slot {
            for storage in [session(), local()].into_iter().flatten() {
                // Losing this only means that the next visit starts on the sample.
                let _ = storage.set_item(CURRENT_KEY, &slot.id);
            }
        }
        self.slot.set_value(slot);
    }

    fn say(self, message: &str) {
        self.tabs.read_value().iter().for_each(|tabs| drop(tabs.post_message(&message.into())));
    }

    fn hear(self, message: &str) {
        if let Some(stamp) = message.strip_prefix("replaced ") {
            if self.replaced.read_value().iter().any(|own| own == stamp) {
                let rescue = move || {
                    if self.is_overtaken() {
                        self.note_edit();
                    }
                };
                set_timeout(rescue, SETTLING);
            }
            return;
        }
        let Some((verb, id)) =
            message.split_once(' ').filter(|(_, id)| self.open_id().as_deref() == Some(id))
        else {
            return;
        };
        if verb == "opened" {
            self.say(&format!("holding {id}"));
        }
        self.report(
            "This project is open in another tab too. If both change it, each keeps its own copy.",
        );
    }

    fn report(self, text: &str) {
        self.notice.set(Some(Notice::Failure(text.into())));
    }
}
