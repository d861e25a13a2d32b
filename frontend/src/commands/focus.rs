//! Which keys are the plan's, and which belong to the control that has the focus.

use std::cell::Cell;

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event};

use super::{CANCEL, OPEN, REDO, SAVE, SEARCH, SHORTCUTS, UNDO};
use crate::browser::{focus, focus_is_in};

thread_local! {
    /// Whether the last click or focus was on the plan. It decides while nothing has the focus, as
    /// after a click on a chart, or when the focused field has gone.
    static WAS_LAST_ON_PLAN: Cell<bool> = const { Cell::new(true) };
}

pub fn watch_focus() {
    // A dialog lies over the plan, and leaves the keys to it.
    let note = |event: &Event| WAS_LAST_ON_PLAN.set(is_in(event, ".canvas, dialog"));
    window_event_listener(ev::focusin, move |event| note(&event));
    window_event_listener(ev::pointerdown, move |event| note(&event));
    // Whoever clicks a button on the plan goes on working there.
    window_event_listener(ev::click, |event| {
        if event.detail() > 0 && is_in(&event, ".canvas button") {
            focus("plan");
        }
    });
}

fn is_in(event: &Event, selector: &str) -> bool {
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    target.is_some_and(|target| target.closest(selector).is_ok_and(|found| found.is_some()))
}

pub fn plan_has_keys() -> bool {
    focus_is_in("#plan, #map") || (!focus_is_in("body *") && WAS_LAST_ON_PLAN.get())
}

/// Whether a key may act beyond what has the focus.
pub(super) fn lets_through(chord: &str) -> bool {
    let takes_text = || focus_is_in("input:not([type=checkbox], [type=range]), textarea, select");
    if [SAVE.key, OPEN.key, CANCEL.key].contains(&chord) {
        true
    } else if [UNDO.key, REDO.key].contains(&chord) {
        focus_is_in(".of-project, select:not(.field *)") || !takes_text()
    } else if [SEARCH.key, SHORTCUTS.key].contains(&chord) {
        !takes_text()
    } else {
        plan_has_keys()
    }
}
