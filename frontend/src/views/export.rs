//! Building a release, checking one and signing it. The key never leaves this browser.

mod images;
mod inspect;
mod key;

use std::rc::Rc;

use leptos::prelude::*;
use pointwork_editor::file_worker::{Answer, Request};

use crate::worker::Job;

#[component]
pub fn Export() -> impl IntoView {
    view! { <key::Key /><images::Images /> }
}

/// What one part of the panel has asked of the file worker.
#[derive(Clone, Copy, Default)]
struct WorkerTask {
    is_busy: RwSignal<bool>,
    fault: RwSignal<String>,
}

impl WorkerTask {
    /// Sends a request to the file worker. An answer that arrives after this part of the panel has
    /// gone is dropped.
    fn ask(self, request: Request, then: impl Fn(Answer) + 'static) {
        self.fault.set(String::new());
        self.is_busy.set(true);
        let finish = move |outcome| match (self.is_busy.try_set(false), outcome) {
            (None, Ok(answer)) => then(answer),
            (None, Err(cause)) => self.fault.set(cause),
            (Some(_), _) => {}
        };
        Job::start(crate::worker::FILE_WORKER, request, Rc::new(drop), Rc::new(finish));
    }

    fn status(self) -> AnyView {
        view! {
            <p class="reason" role="alert">{self.fault}</p>
            {move || self.is_busy.get().then(|| view! { <p class="quiet" role="status">"Working…"</p> })}
        }
        .into_any()
    }
}
