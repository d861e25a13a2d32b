//! The page's lines to its web workers.

use std::cell::OnceCell;
use std::rc::Rc;

use js_sys::Uint8Array;
use pointwork_editor::desk;
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker, WorkerOptions, WorkerType};

pub enum Reply<A> {
    Ready,
    Answered(Box<A>),
    Failed(String),
}

pub struct Line(Worker);

impl Line {
    /// `None` if the worker cannot be started, which `on_reply` has then been told.
    pub fn open<A: DeserializeOwned>(
        script: &str,
        on_reply: impl Fn(Reply<A>) + Clone + 'static,
    ) -> Option<Self> {
        let options = WorkerOptions::new();
        options.set_type(WorkerType::Module);
        let Ok(worker) = Worker::new_with_options(script, &options) else {
            on_reply(Reply::Failed("this browser allows no web worker".into()));
            return None;
        };
        let on_failure = on_reply.clone();
        let on_message = Closure::<dyn Fn(MessageEvent)>::new(move |message: MessageEvent| {
            if message.data().is_null() {
                return on_reply(Reply::Ready);
            }
            let bytes = Uint8Array::new(&message.data()).to_vec();
            let failed = |_| Reply::Failed(String::from_utf8_lossy(&bytes).into_owned());
            on_reply(serde_json::from_slice(&bytes).map_or_else(failed, Reply::Answered));
        });
        let on_error = Closure::<dyn Fn()>::new(move || {
            on_failure(Reply::Failed("its worker stopped, or could not be loaded".into()))
        });
        worker.set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
        worker.set_onerror(Some(on_error.into_js_value().unchecked_ref()));
        Some(Self(worker))
    }

    pub fn send(&self, request: &impl Serialize) {
        let bytes = serde_json::to_vec(request).unwrap_or_default();
        self.0.post_message(&Uint8Array::from(&*bytes)).unwrap_throw();
    }
}

/// Each request has a worker of its own, which ends with its answer and takes its memory along.
pub fn ask_desk(request: desk::Request, then: Rc<dyn Fn(Result<desk::Answer, String>)>) {
    let (line, request) = (Rc::new(OnceCell::<Line>::new()), Rc::new(request));
    let own = line.clone();
    let opened = Line::open("desk-boot.js", move |reply| {
        let outcome = match reply {
            Reply::Ready => return own.get().into_iter().for_each(|line| line.send(&*request)),
            Reply::Answered(answer) => *answer,
            Reply::Failed(cause) => Err(format!("The signing desk has failed: {cause}.")),
        };
        own.get().into_iter().for_each(|line| line.0.terminate());
        then(outcome);
    });
    opened.into_iter().for_each(|opened| _ = line.set(opened));
}
