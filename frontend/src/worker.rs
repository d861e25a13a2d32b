//! The compiler's web worker, and the page's line to it. Messages are JSON in byte arrays.

use js_sys::Uint8Array;
use pointwork_editor::worker::{self, Answer, Request};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent, Worker, WorkerOptions, WorkerType};

/// Runs in the worker. Its first message is null, and says that it is listening.
pub fn serve() {
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    let (mut compiler, reply_to) = (worker::Worker::default(), scope.clone());
    let listener = Closure::<dyn FnMut(MessageEvent)>::new(move |message: MessageEvent| {
        // The page treats anything but an answer as a failure.
        let reply = match serde_json::from_slice(&bytes_of(&message)) {
            Ok(request) => serde_json::to_vec(&compiler.answer(request)).unwrap_or_default(),
            Err(error) => error.to_string().into_bytes(),
        };
        reply_to.post_message(&Uint8Array::from(&*reply)).unwrap_throw();
    });
    scope.set_onmessage(Some(listener.into_js_value().unchecked_ref()));
    scope.post_message(&JsValue::NULL).unwrap_throw();
}

pub enum Reply {
    Ready,
    Answered(Box<Answer>),
    Failed(String),
}

pub struct Line(Worker);

impl Line {
    pub fn open(on_reply: impl Fn(Reply) + Copy + 'static) -> Result<Self, JsValue> {
        let options = WorkerOptions::new();
        options.set_type(WorkerType::Module);
        let worker = Worker::new_with_options("boot.js", &options)?;
        let on_message = Closure::<dyn Fn(MessageEvent)>::new(move |message: MessageEvent| {
            if message.data().is_null() {
                return on_reply(Reply::Ready);
            }
            let bytes = bytes_of(&message);
            let failed = |_| Reply::Failed(String::from_utf8_lossy(&bytes).into_owned());
            on_reply(serde_json::from_slice(&bytes).map_or_else(failed, Reply::Answered));
        });
        let on_error =
            Closure::<dyn Fn()>::new(move || on_reply(Reply::Failed("its worker stopped".into())));
        worker.set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
        worker.set_onerror(Some(on_error.into_js_value().unchecked_ref()));
        Ok(Self(worker))
    }

    pub fn send(&self, request: &Request) {
        let bytes = serde_json::to_vec(request).unwrap_or_default();
        self.0.post_message(&Uint8Array::from(&*bytes)).unwrap_throw();
    }
}

fn bytes_of(message: &MessageEvent) -> Vec<u8> {
    Uint8Array::new(&message.data()).to_vec()
}
