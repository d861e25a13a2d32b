//! What one part of the Export panel has asked of the file worker.

use std::rc::Rc;

use leptos::prelude::*;
use pointwork_editor::file_worker::Answer;

use super::SealedRequest;
use crate::worker::{FILE_WORKER, Job};

#[derive(Clone, Copy, Default)]
pub struct WorkerTask {
    is_busy: RwSignal<bool>,
    fault: RwSignal<String>,
}

impl WorkerTask {
    pub fn is_busy(self) -> bool {
        self.is_busy.get()
    }

    /// Whether the part of the panel that owns this task has gone.
    pub fn is_disposed(self) -> bool {
        self.fault.is_disposed()
    }

    pub fn show_fault(self, cause: String) {
        self.fault.set(cause);
    }

    pub fn clear_fault(self) {
        self.fault.set(String::new());
    }

    /// Sends a request to the file worker. An answer that arrives after this part of the panel has
    /// gone is dropped.
    pub fn ask(self, SealedRequest(request): SealedRequest, then: impl Fn(Answer) + 'static) {
        self.clear_fault();
        self.is_busy.set(true);
        let finish = move |outcome| match (self.is_busy.try_set(false), outcome) {
            (None, Ok(answer)) => then(answer),
            (None, Err(cause)) => self.show_fault(cause),
            (Some(_), _) => {}
        };
        Job::start(FILE_WORKER, request, Rc::new(drop), Rc::new(finish));
    }

    pub fn status(self) -> AnyView {
        view! {
            <p class="reason" role="alert">{self.fault}</p>
            {move || self.is_busy.get().then(|| view! { <p class="quiet" role="status">"Working…"</p> })}
        }
        .into_any()
    }
}
