//! The page's connections to its web workers.

use std::cell::RefCell;
use std::rc::Rc;

use js_sys::Uint8Array;
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::{File, MessageEvent, Worker, WorkerOptions, WorkerType};

/// The scripts that start the modules which are loaded when needed.
pub const FILE_WORKER: &str = "file-worker-boot.js";
pub const LAB: &str = "lab-boot.js";

pub enum Reply<A> {
    Ready,
    /// The share of the work that is done, from 0 to 1.
    Progress(f64),
    Answered(Box<A>),
    Failed(String),
}

pub struct WorkerHandle(Worker);

impl WorkerHandle {
    /// Starts a worker. Returns `None` if it cannot be started, which `on_reply` has then been
    /// told.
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
            } else if let Some(share) = message.data().as_f64() {
                return on_reply(Reply::Progress(share));
            } else if let Some(file) = message.data().dyn_ref::<File>() {
                return crate::browser::download_blob(&file.name(), file);
            }
            let bytes = Uint8Array::new(&message.data()).to_vec();
            let failed = |_| Reply::Failed(String::from_utf8_lossy(&bytes).into_owned());
            on_reply(crate::message::read(&bytes).map_or_else(failed, Reply::Answered));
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

    /// Ends the worker. No reply comes after this.
    pub fn close(self) {
        self.0.set_onmessage(None);
        self.0.terminate();
    }
}

/// One request. It has a worker of its own, which ends with it and takes its memory along.
#[derive(Clone, Default)]
pub struct Job(Rc<RefCell<Option<WorkerHandle>>>);

impl Job {
    pub fn start<A: DeserializeOwned + 'static>(
        script: &str,
        request: impl Serialize + 'static,
        progress: Rc<dyn Fn(f64)>,
        then: Rc<dyn Fn(Result<A, String>)>,
    ) -> Self {
        let (job, request) = (Self::default(), Rc::new(request));
        let running = job.clone();
        let worker = WorkerHandle::open(script, move |reply| {
            let outcome = match reply {
                Reply::Ready => {
                    if let Some(worker) = &*running.0.borrow() {
                        worker.send(&*request);
                    }
                    return;
                }
                Reply::Progress(share) => return progress(share),
                Reply::Answered(answer) => *answer,
                Reply::Failed(cause) => Err(format!("This could not be done: {cause}.")),
            };
            running.cancel();
            then(outcome);
        });
        job.0.replace(worker);
        job
    }

    /// Stops the job. No answer comes after this.
    pub fn cancel(&self) {
        if let Some(worker) = self.0.take() {
            worker.close();
        }
    }
}
