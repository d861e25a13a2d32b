//! Keeps the compiler's results in step with the project.
//!
//! The worker has one request at a time. Edits made meanwhile wait and go together, and an answer
//! that they have outdated is dropped.

use std::mem::take;
use std::ops::Deref;

use leptos::prelude::*;
use pointwork_editor::results::Results;
use pointwork_editor::worker::{Answer, Request, RouteDetail, View, ViewContent};
use pointwork_layout::RouteKey;

use super::{Notices, OpenProject, RouteChoice};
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
    results: RwSignal<Results>,
    outage: RwSignal<Option<Outage>>,
    /// The long table that a panel wants.
    wanted_view: RwSignal<Option<View>>,
    is_overriding: RwSignal<bool>,
    content: ReadSignal<ViewContent>,
    set_content: WriteSignal<ViewContent>,
    route_detail: RwSignal<Option<RouteDetail>>,
    is_behind: RwSignal<bool>,
    project: OpenProject,
    route: RouteChoice,
    notices: Notices,
    session: StoredValue<CompilerSession, LocalStorage>,
}

#[derive(Default)]
struct CompilerSession {
    worker: Option<WorkerHandle>,
    is_idle: bool,
    /// Whether the worker's copy is of another project.
    must_reopen: bool,
    is_first_answer: bool,
    /// The route and the view of the last request, and whether the form for overrides was open.
    asked: (Option<RouteKey>, Option<View>, bool),
}

impl Compiling {
    pub(super) fn start(project: OpenProject, route: RouteChoice, notices: Notices) -> Self {
        let session = StoredValue::new_local(CompilerSession::default());
        let (content, set_content) = signal(ViewContent::default());
        let compiling = Self {
            results: RwSignal::default(),
            outage: RwSignal::new(Some(Outage::Starting)),
            wanted_view: RwSignal::default(),
            is_overriding: RwSignal::default(),
            content,
            set_content,
            route_detail: RwSignal::default(),
            is_behind: RwSignal::new(true),
            project,
            route,
            notices,
            session,
        };
        let worker = WorkerHandle::open("boot.js", move |reply| compiling.receive(reply));
        session.write_value().worker = worker;
        Effect::new(move || {
            let (view, is_overriding) =
                (compiling.wanted_view.get(), compiling.is_overriding.get());
            if (route.chosen().clone(), view, is_overriding) != session.read_value().asked {
                compiling.request();
            }
        });
        compiling
    }

    pub fn results(self) -> impl Deref<Target = Results> {
        self.results.read()
    }

    pub fn outage(self) -> Option<Outage> {
        self.outage.get()
    }

    /// The long table that has arrived last. It may not yet be the one that is wanted.
    pub fn content(self) -> ReadSignal<ViewContent> {
        self.content
    }

    /// The details of the route that was chosen when the last request went out.
    pub fn route_detail(self) -> impl Deref<Target = Option<RouteDetail>> {
        self.route_detail.read()
    }

    /// Whether the chosen route conflicts with the route that has this key.
    pub fn excludes(self, key: &RouteKey) -> bool {
        self.route_detail.read().as_ref().is_some_and(|detail| detail.excluded.contains(key))
    }

    /// Whether the results, the table or the details are older than the project, or than what is
    /// wanted.
    pub fn is_behind(self) -> bool {
        self.is_behind.get()
    }

    /// Has the compiler send a long table, for as long as the calling panel is on show.
    pub fn want(self, view: impl Fn() -> View + 'static) {
        Effect::new(move || self.wanted_view.set(Some(view())));
        on_cleanup(move || self.wanted_view.set(None));
    }

    /// Has the compiler send the overrides that the chosen route could have, for as long as the calling
    /// form is on show.
    pub fn want_possible_overrides(self) {
        Effect::new(move || self.is_overriding.set(true));
        on_cleanup(move || self.is_overriding.set(false));
    }

    /// Starts afresh after another project has been opened.
    pub(super) fn restart(self) {
        self.session
            .update_value(|session| (session.must_reopen, session.is_first_answer) = (true, true));
        self.forget(self.outage.get_untracked().unwrap_or(Outage::Starting));
        self.route.choose_none();
        self.request();
    }

    pub(super) fn request(self) {
        self.is_behind.set(true);
        let mut session = self.session.write_value();
        if !take(&mut session.is_idle) {
            return;
        }
        let edits = self.project.take_unsent_edits();
        let document = self.project.document_untracked();
        let open = take(&mut session.must_reopen).then(|| document.project().clone().into());
        session.asked = self.wanted();
        let (route, view, is_overriding) = session.asked.clone();
        let request = Request {
            edits: if open.is_some() { Vec::new() } else { edits },
            open,
            route,
            view,
            is_overriding,
        };
        if let Some(worker) = &session.worker {
            worker.send(&request);
        }
    }

    fn wanted(self) -> (Option<RouteKey>, Option<View>, bool) {
        (
            self.route.chosen_untracked(),
            self.wanted_view.get_untracked(),
            self.is_overriding.get_untracked(),
        )
    }

    /// Clears all results, since tables of an earlier state would look right.
    fn forget(self, outage: Outage) {
        self.outage.set(Some(outage));
        self.results.set(Results::default());
        self.set_content.set(ViewContent::Nothing);
        self.route_detail.set(None);
    }

    fn receive(self, reply: Reply<Answer>) {
        if let Reply::Failed(cause) = reply {
            self.forget(Outage::Stopped);
            let text = format!(
                "The compiler has stopped ({cause}). Save your project, and reload the page."
            );
            return self.notices.fail(text);
        }
        self.session.write_value().is_idle = true;
        if self.session.read_value().must_reopen || self.project.document_untracked().has_unsent() {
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
                self.route.choose_initial(results.initial_route());
            }
            self.results.set(results);
            self.outage.set(None);
        }
        if let Some(shown) = shown {
            self.set_content.set(shown);
        }
        self.route_detail.set(route);
    }
}
