//! Keeps the compiler's results in step with the project.
//!
//! The worker has one request at a time. Edits made meanwhile wait and go together, and an answer
//! that they have outdated is dropped.

use leptos::prelude::*;
use pointwork_editor::document::Document;
use pointwork_editor::results::{Request, Results};
use pointwork_layout::RouteKey;

use super::Notice;
use crate::worker::{Line, Reply};

#[derive(Clone, Copy)]
pub struct Compiling {
    pub results: RwSignal<Results>,
    /// Whether `results` are older than the project.
    pub is_behind: RwSignal<bool>,
    document: RwSignal<Document>,
    chosen_route: RwSignal<Option<RouteKey>>,
    notice: RwSignal<Option<Notice>>,
    link: StoredValue<Link, LocalStorage>,
}

#[derive(Default)]
struct Link {
    line: Option<Line>,
    is_idle: bool,
    /// The worker's copy is of another project.
    must_reopen: bool,
    is_first_answer: bool,
}

impl Compiling {
    pub fn start(
        document: RwSignal<Document>,
        chosen_route: RwSignal<Option<RouteKey>>,
        notice: RwSignal<Option<Notice>>,
    ) -> Self {
        let link = StoredValue::new_local(Link::default());
        let own = Self {
            results: RwSignal::default(),
            is_behind: RwSignal::new(true),
            document,
            chosen_route,
            notice,
            link,
        };
        match Line::open(move |reply| own.receive(reply)) {
            Ok(line) => link.write_value().line = Some(line),
            Err(_) => own.receive(Reply::Failed("this browser allows no web worker".into())),
        }
        own
    }

    /// After another project has been opened.
    pub fn restart(self) {
        self.link.update_value(|link| (link.must_reopen, link.is_first_answer) = (true, true));
        self.results.set(Results::default());
        self.chosen_route.set(None);
        self.request();
    }

    pub fn request(self) {
        self.is_behind.set(true);
        let mut link = self.link.write_value();
        if !std::mem::take(&mut link.is_idle) {
            return;
        }
        let mut document = self.document.write_untracked();
        let edits = document.take_unsent();
        let reopen = std::mem::take(&mut link.must_reopen);
        let request = if reopen {
            Request::Open(document.project().clone().into())
        } else {
            Request::Apply(edits)
        };
        link.line.iter().for_each(|line| line.send(&request));
    }

    fn receive(self, reply: Reply) {
        if let Reply::Failed(cause) = reply {
            // Tables of an earlier state would look right, so none are shown.
            self.results.set(Results::default());
            let text = format!(
                "The compiler has stopped ({cause}). Save your project, and reload the page."
            );
            return self.notice.set(Some(Notice::Failure(text)));
        }
        self.link.write_value().is_idle = true;
        if self.link.read_value().must_reopen || self.document.read_untracked().has_unsent() {
            self.request();
        } else if let Reply::Compiled(results) = reply {
            if std::mem::take(&mut self.link.write_value().is_first_answer) {
                let with_a_choice = results.routes.iter().find(|route| !route.positions.is_empty());
                self.chosen_route
                    .set(with_a_choice.or(results.routes.first()).map(|route| results.key(route)));
            }
            self.results.set(results);
            self.is_behind.set(false);
        }
    }
}
