//! The connection to the page that this panel lies in.

use js_sys::{Function, Reflect};
use leptos::prelude::*;
use pointwork_editor::bridge::{PageRequest, ReleaseSignatures, SIGN, State, TEAM};
use pointwork_editor::file_worker::File;
use pointwork_frontend::browser::with_element;
use wasm_bindgen::prelude::*;

const NO_ANSWER: &str = "The page does not answer. Load it again.";

/// Sends a request to the page, which answers at once with its state after the request.
pub fn ask(request: &PageRequest) -> Result<State, String> {
    let answer = document().get_element_by_id(TEAM).and_then(|place| {
        let serve: Function = Reflect::get(&place, &TEAM.into()).ok()?.dyn_into().ok()?;
        let answer = serve.call1(&place, &serde_json::to_string(request).ok()?.into()).ok()?;
        serde_json::from_str(&answer.as_string()?).ok()
    });
    answer.unwrap_or(Err(NO_ANSWER.into()))
}

/// Has the page build the release of a project's file, and sign it with the key that it holds.
pub async fn sign(project: String, earlier_images: &[File]) -> Result<ReleaseSignatures, String> {
    let answer = async {
        let place = document().get_element_by_id(TEAM)?;
        let sign: Function = Reflect::get(&place, &SIGN.into()).ok()?.dyn_into().ok()?;
        let earlier_images = serde_json::to_string(earlier_images).ok()?;
        let (sender, receiver) = futures_channel::oneshot::channel();
        let callback = Closure::once_into_js(move |answer: String| drop(sender.send(answer)));
        sign.call3(&place, &project.into(), &earlier_images.into(), &callback).ok()?;
        serde_json::from_str(&receiver.await.ok()?).ok()
    };
    answer.await.unwrap_or(Err(NO_ANSWER.into()))
}

/// Calls `then` when the page's state changes, and whenever the panel comes into view.
pub fn on_change(then: impl Fn() + 'static) {
    let listener = Closure::<dyn Fn()>::new(then).into_js_value();
    with_element(TEAM, |panel| {
        _ = panel.add_event_listener_with_callback(TEAM, listener.unchecked_ref())
    });
}
