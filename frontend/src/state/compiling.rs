//! Keeps the compiler's results in step with the project.
//!
//! The worker has one request at a time. Edits made meanwhile wait and go together, and an answer
//! that they have outdated is dropped.

use std::mem::take;

use leptos::prelude::*;
use pointwork_editor::document::Document;
use pointwork_editor::results::Results;
use pointwork_editor::worker::{Answer, Request, RouteDetail, View, ViewContent};
use pointwork_layout::RouteKey;

use super::Notice;
use crate::worker::{Reply, WorkerHandle};

/// Why there are no results. Empty ones would read as a project without a fault.
#[derive(Clone, Copy, PartialEq)]
pub enum Outage {
    /// The open project has not been compiled yet.
    Starting,
    /// The compiler's worker has failed, and stays stopped until the page is loaded again.
    Stopped,
}

#[derive(Clone, Copy)]
pub struct Compiling {
    pub results: RwSignal<Results>,
    pub outage: RwSignal<Option<Outage>>,
    /// The long table that a panel wants. `shown` is the one that has arrived.
    pub view: RwSignal<Option<View>>,
    pub shown: RwSignal<ViewContent>,
    /// The details of the route that was chosen when the last request went out.
    pub detail: RwSignal<Option<RouteDetail>>,
    /// Whether the results, the table or the details are older than the project, or than what is
    /// wanted.
    pub is_behind: RwSignal<bool>,
    document: RwSignal<Document>,
    chosen_route: RwSignal<Option<RouteKey>>,
    notice: RwSignal<Option<Notice>>,
    session: StoredValue<CompilerSession, LocalStorage>,
}

#[derive(Default)]
struct CompilerSession {
    worker: Option<WorkerHandle>,
    is_idle: bool,
    /// Whether the worker's copy is of another project.
    must_reopen: bool,
    is_first_answer: bool,
    /// The route and the view of the last request.
    asked: (Option<RouteKey>, Option<View>),
}

impl Compiling {
    pub fn start(
        document: RwSignal<Document>,
        chosen_route: RwSignal<Option<RouteKey>>,
        notice: RwSignal<Option<Notice>>,
    ) -> Self {
        let session = StoredValue::new_local(CompilerSession::default());
        let compiling = Self {
            results: RwSignal::default(),
            outage: RwSignal::new(Some(Outage::Starting)),
            view: RwSignal::default(),
            shown: RwSignal::default(),
            detail: RwSignal::default(),
            is_behind: RwSignal::new(true),
            document,
            chosen_route,
            notice,
            session,
        };
        let worker = WorkerHandle::open("boot.js", move |reply| compiling.receive(reply));
        session.write_value().worker = worker;
        Effect::new(move || {
            if (chosen_route.get(), compiling.view.get()) != session.read_value().asked {
                compiling.request();
            }
        });
        compiling
    }

    /// Starts afresh after another project has been opened.
    pub fn restart(self) {
        self.session
            .update_value(|session| (session.must_reopen, session.is_first_answer) = (true, true));
        self.forget(self.outage.get_untracked().unwrap_or(Outage::Starting));
        self.chosen_route.set(None);
        self.request();
    }

    pub fn request(self) {
        self.is_behind.set(true);
        let mut session = self.session.write_value();
        if !take(&mut session.is_idle) {
            return;
        }
        let mut document = self.document.write_untracked();
        let edits = document.take_unsent();
        let open = take(&mut session.must_reopen).then(|| document.project().clone().into());
        session.asked = self.wanted();
        let (route, view) = session.asked.clone();
        let request =
            Request { edits: if open.is_some() { Vec::new() } else { edits }, open, route, view };
        if let Some(worker) = &session.worker {
            worker.send(&request);
        }
    }

    fn wanted(self) -> (Option<RouteKey>, Option<View>) {
        (self.chosen_route.get_untracked(), self.view.get_untracked())
    }

    /// Clears all results, since tables of an earlier state would look right.
    fn forget(self, outage: Outage) {
        self.outage.set(Some(outage));
        self.results.set(Results::default());
        self.shown.set(ViewContent::Nothing);
        self.detail.set(None);
    }

    fn receive(self, reply: Reply<Answer>) {
        if let Reply::Failed(cause) = reply {
            self.forget(Outage::Stopped);
            let text = format!(
                "The compiler has stopped ({cause}). Save your project, and reload the page."
            );
            return self.notice.set(Some(Notice::Failure(text)));
        }
        self.session.write_value().is_idle = true;
        if self.session.read_value().must_reopen || self.document.read_untracked().has_unsent() {
            return self.request();
        }
        let Reply::Answered(answer) = reply else { return };
        self.adopt(*answer);
        if self.session.with_value(|session| session.asked != self.wanted()) {
            self.request();
        } else {
            self.is_behind.set(false);
        }
    }

    fn adopt(self, Answer { results, shown, route }: Answer) {
        if let Some(results) = results {
            if take(&mut self.session.write_value().is_first_answer) {
                let with_a_choice = results.routes.iter().find(|route| !route.positions.is_empty());
                self.chosen_route
                    .set(with_a_choice.or(results.routes.first()).map(|route| results.key(route)));
            }
            self.results.set(results);
            self.outage.set(None);
        }
        if let Some(shown) = shown {
            self.shown.set(shown);
        }
        self.detail.set(route);
    }
}
