//! A web worker's end of its connection to the page. Messages are JSON in byte arrays.

use js_sys::Uint8Array;
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

/// Answers the page's requests. The worker's first message is null, and says that it is listening.
/// A bare number reports progress.
pub fn serve<R: DeserializeOwned, A: Serialize>(
    mut answer: impl FnMut(R, &dyn Fn(f64)) -> A + 'static,
) {
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    let reply_to = scope.clone();
    let listener = Closure::<dyn FnMut(MessageEvent)>::new(move |message: MessageEvent| {
        let progress = |share: f64| reply_to.post_message(&share.into()).unwrap_throw();
        // The page treats anything but an answer as a failure.
        let reply = match crate::message::read(&Uint8Array::new(&message.data()).to_vec()) {
            Ok(request) => serde_json::to_vec(&answer(request, &progress)).unwrap_or_default(),
            Err(cause) => cause.into_bytes(),
        };
        reply_to.post_message(&Uint8Array::from(&*reply)).unwrap_throw();
    });
    scope.set_onmessage(Some(listener.into_js_value().unchecked_ref()));
    scope.post_message(&JsValue::NULL).unwrap_throw();
}
