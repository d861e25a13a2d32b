//! The baseline, and its comparison with the project, which is kept up to date while a panel shows
//! it.
//!
//! The file worker does the work. An edit cancels a comparison that is under way, so no outdated
//! one arrives.

use std::ops::Deref;
use std::rc::Rc;
use std::time::Duration;

use leptos::prelude::*;
use pointwork_compiler::Graph;
use pointwork_drawing::Scene;
use pointwork_editor::file_worker::{Answer, Request};
use pointwork_editor::worker::ViewContent;
use pointwork_layout::{Project, RouteKey};

use super::{App, Comparison, Tab};
use crate::worker::{FILE_WORKER, Job};

/// The wait after an edit. A drag edits the project at each move of the pointer, and each
/// comparison starts a worker.
const PAUSE: Duration = Duration::from_millis(120);

/// Another version, to compare with.
pub struct Baseline {
    pub title: String,
    pub project: Project,
    pub scene: Scene,
    pub graph: Graph,
}

#[derive(Clone, Copy)]
pub struct Comparing {
    baseline: RwSignal<Option<Baseline>>,
    content: ReadSignal<ViewContent>,
    set_content: WriteSignal<ViewContent>,
    former_keys: RwSignal<Option<FormerKeys>>,
    failure: RwSignal<Option<String>>,
    is_behind: RwSignal<bool>,
    pause: StoredValue<Option<TimeoutHandle>>,
    job: StoredValue<Job, LocalStorage>,
}

/// What the baseline calls the project's routes.
pub(super) struct FormerKeys {
    /// The keys hold for as long as the project's layout has this fingerprint.
    pub layout: [u8; 32],
    /// For each route, its key in the project and its key in the baseline.
    pub keys: Vec<(RouteKey, RouteKey)>,
}

/// What the panel on show needs to know from the file worker.
#[derive(Clone, Copy, PartialEq)]
enum Question {
    Changes,
    FormerKeys,
}

impl Comparing {
    pub(super) fn new() -> Self {
        let (content, set_content) = signal(ViewContent::default());
        Self {
            baseline: RwSignal::new(None),
            content,
            set_content,
            former_keys: RwSignal::new(None),
            failure: RwSignal::default(),
            is_behind: RwSignal::default(),
            pause: StoredValue::new(None),
            job: StoredValue::new_local(Job::default()),
        }
    }

    /// The version to compare with. It outlasts the opening of another project, which may be the
    /// newer version.
    pub fn baseline(self) -> impl Deref<Target = Option<Baseline>> {
        self.baseline.read()
    }

    /// The changes since the baseline, once they have arrived.
    pub fn content(self) -> ReadSignal<ViewContent> {
        self.content
    }

    pub(super) fn former_keys(self) -> impl Deref<Target = Option<FormerKeys>> {
        self.former_keys.read()
    }

    /// Why the file worker has given no answer.
    pub fn failure(self) -> Option<String> {
        self.failure.get()
    }

    /// Whether an answer is awaited.
    pub fn is_behind(self) -> bool {
        self.is_behind.get()
    }

    /// Sets the baseline without storing it, for one that is stored already.
    pub fn set_baseline(self, mut project: Project, title: String) {
        project.complete_drawing();
        self.forget_answers();
        let (scene, graph) = (Scene::new(&project), Graph::new(&project));
        self.baseline.set(Some(Baseline { title, project, scene, graph }));
    }

    /// Drops the answers, which would still look right after either version gave way to another
    /// project.
    pub(super) fn forget_answers(self) {
        self.set_content.set(ViewContent::Nothing);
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
    pub fn compare_with(self, project: Project, title: String) {
        self.store.keep_baseline(&project, &title);
        self.comparing.set_baseline(project, title);
    }

    pub fn drop_baseline(self) {
        self.store.drop_baseline();
        self.comparing.forget_answers();
        self.comparing.baseline.set(None);
    }

    pub(super) fn follow_baseline(self) {
        let comparing = self.comparing;
        let question = Memo::new(move |_| match self.panels.tab() {
            Tab::Compare => Some(Question::Changes),
            Tab::Braking if self.braking.comparison() == Some(Comparison::Baseline) => {
                Some(Question::FormerKeys)
            }
            _ => None,
        });
        Effect::new(move || {
            let question = question.get().filter(|_| comparing.baseline().is_some());
            comparing.cancel();
            comparing.is_behind.set(question.is_some());
            if question != Some(Question::Changes) {
                comparing.set_content.set(ViewContent::Nothing);
            }
            if let Some(question) = question {
                self.project.track();
                let pause = set_timeout_with_handle(move || self.ask_file_worker(question), PAUSE);
                comparing.pause.set_value(pause.ok());
            }
        });
    }

    fn ask_file_worker(self, question: Question) {
        let comparing = self.comparing;
        let baseline = comparing.baseline.read_untracked();
        let Some(old) = baseline.as_ref().map(|baseline| baseline.project.to_json()) else {
            return;
        };
        let new = untrack(|| self.with_project(Project::to_json));
        let request = match question {
            Question::Changes => Request::Compare(old, new),
            Question::FormerKeys => Request::FormerKeys(old, new),
        };
        let layout = self.project.graph_untracked().fingerprint();
        let on_answer = move |answer| {
            match answer {
                Ok(Answer::Changes(changes)) => {
                    comparing.set_content.set(ViewContent::Changes(changes))
                }
                Ok(Answer::FormerKeys(keys)) => {
                    comparing.former_keys.set(Some(FormerKeys { layout, keys }))
                }
                Ok(_) => {}
                Err(cause) => {
                    comparing.forget_answers();
                    comparing.failure.set(Some(cause));
                }
            }
            comparing.is_behind.set(false);
        };
        comparing.job.set_value(Job::start(
            FILE_WORKER,
            request,
            Rc::new(|_| {}),
            Rc::new(on_answer),
        ));
    }
}
