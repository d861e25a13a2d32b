//! Asks the browser not to clear the saves when it runs short of space.

use js_sys::Promise;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};

use crate::browser::call_method;

#[derive(Clone, Copy)]
pub struct Persistence {
    is_lacking: RwSignal<bool>,
    has_asked: StoredValue<bool>,
}

impl Persistence {
    pub(super) fn new() -> Self {
        Self { is_lacking: RwSignal::new(false), has_asked: StoredValue::new(false) }
    }

    /// Whether the browser has not granted persistent storage. It is false until there is something
    /// to keep.
    pub fn is_lacking(self) -> bool {
        self.is_lacking.get()
    }

    /// Asks for persistent storage. A browser may put the question to its user, so it is asked
    /// once, and only if there are saves.
    pub(super) fn request(self) {
        if self.has_asked.get_value() {
            return;
        }
        self.has_asked.set_value(true);
        spawn_local(async move {
            if !ask("persisted").await {
                // The user may never answer.
                self.is_lacking.set(true);
                self.is_lacking.set(!ask("persist").await);
            }
        });
    }
}

/// Calls a method of the storage manager. Over plain HTTP from another host there is none, and so
/// the answer is no.
async fn ask(method: &str) -> bool {
    let Ok(answer) = call_method(&window().navigator().storage(), method, &[]) else {
        return false;
    };
    JsFuture::from(answer.unchecked_into::<Promise>()).await.is_ok_and(|answer| answer.is_truthy())
}
