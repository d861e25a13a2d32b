//! Keeps the comparison with the baseline in step with the project, while a panel shows it.
//!
//! The file worker does the work. An edit cancels a comparison that is under way, so no outdated
//! one arrives.

use std::rc::Rc;
use std::time::Duration;

use leptos::prelude::*;
use pointwork_editor::file_worker::{Answer, Request};
use pointwork_editor::worker::ViewContent;
use pointwork_layout::{Project, RouteKey};

use super::{App, Comparison, Tab};
use crate::worker::{FILE_WORKER, Job};

/// The wait after an edit. A drag edits the project at each move of the pointer, and each
/// comparison starts a worker.
const PAUSE: Duration = Duration::from_millis(120);

#[derive(Clone, Copy)]
pub struct Comparing {
    pub shown: RwSignal<ViewContent>,
    pub former_keys: RwSignal<Option<FormerKeys>>,
    /// Why the file worker has given no answer.
    pub failure: RwSignal<Option<String>>,
    /// Whether an answer is awaited.
    pub is_behind: RwSignal<bool>,
    pause: StoredValue<Option<TimeoutHandle>>,
    job: StoredValue<Job, LocalStorage>,
}

/// What the baseline calls the project's routes.
pub struct FormerKeys {
    /// The keys hold for as long as the project's layout has this fingerprint.
    pub layout: [u8; 32],
    /// For each route, its key in the project and its key in the baseline.
    pub keys: Vec<(RouteKey, RouteKey)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Question {
    Changes,
    FormerKeys,
}

impl Comparing {
    pub fn new() -> Self {
        Self {
            shown: RwSignal::default(),
            former_keys: RwSignal::new(None),
            failure: RwSignal::default(),
            is_behind: RwSignal::default(),
            pause: StoredValue::new(None),
            job: StoredValue::new_local(Job::default()),
        }
    }

    /// Drops the answers, which would still look right after either version gave way to another
    /// project.
    pub fn forget(self) {
        self.shown.set(ViewContent::Nothing);
        self.former_keys.set(None);
    }

    fn cancel(self) {
        if let Some(pause) = self.pause.get_value() {
            pause.clear();
        }
        self.job.read_value().cancel();
        self.failure.set(None);
    }
}

impl App {
    pub(super) fn follow_baseline(self) {
        let comparing = self.comparing;
        let question = Memo::new(move |_| match self.tab.get() {
            Tab::Compare => Some(Question::Changes),
            Tab::Braking if *self.braking.compared.read() == Some(Comparison::Baseline) => {
                Some(Question::FormerKeys)
            }
            _ => None,
        });
        Effect::new(move || {
            let question = question.get().filter(|_| self.baseline.read().is_some());
            comparing.cancel();
            comparing.is_behind.set(question.is_some());
            if question != Some(Question::Changes) {
                comparing.shown.set(ViewContent::Nothing);
            }
            if let Some(question) = question {
                self.document.track();
                let pause = set_timeout_with_handle(move || self.ask_file_worker(question), PAUSE);
                comparing.pause.set_value(pause.ok());
            }
        });
    }

    fn ask_file_worker(self, question: Question) {
        let comparing = self.comparing;
        let baseline = self.baseline.read_untracked();
        let Some(old) = baseline.as_ref().map(|baseline| baseline.project.to_json()) else {
            return;
        };
        let new = untrack(|| self.with_project(Project::to_json));
        let request = match question {
            Question::Changes => Request::Compare(old, new),
            Question::FormerKeys => Request::FormerKeys(old, new),
        };
        let layout = self.graph.read_untracked().fingerprint();
        let take = move |answer| {
            match answer {
                Ok(Answer::Changes(changes)) => comparing.shown.set(ViewContent::Changes(changes)),
                Ok(Answer::FormerKeys(keys)) => {
                    comparing.former_keys.set(Some(FormerKeys { layout, keys }))
                }
                Ok(_) => {}
                Err(cause) => {
                    comparing.forget();
                    comparing.failure.set(Some(cause));
                }
            }
            comparing.is_behind.set(false);
        };
        comparing.job.set_value(Job::start(FILE_WORKER, request, Rc::new(|_| {}), Rc::new(take)));
    }
}
