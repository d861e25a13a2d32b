//! The proof. It has a worker of its own, so files can be opened and saved while it runs.

use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

use leptos::prelude::*;
use pointwork_editor::file_worker::File;
use pointwork_editor::lab::{Answer, Request};
use pointwork_editor::proof::ProofView;
use pointwork_frontend::widgets::commit_focused_field;
use pointwork_layout::Project;

use super::{App, OpenProject, Tab};
use crate::browser::ReadFile;
use crate::worker::{Job, LAB};

/// A proof that has ended, with what it was given.
pub struct FinishedProof {
    project: Project,
    /// The files of the release whose logic was proved. There are none for the project's own logic.
    images: Vec<File>,
    /// The verdict, or why there is none.
    pub outcome: Result<ProofView, String>,
}

#[derive(Clone, Copy)]
pub struct Proving {
    /// The share of the running proof that is done.
    progress: RwSignal<Option<f64>>,
    finished: RwSignal<Option<Arc<FinishedProof>>>,
    is_outdated: Memo<bool>,
    job: StoredValue<Job, LocalStorage>,
}

impl Proving {
    pub(super) fn new(project: OpenProject) -> Self {
        let finished = RwSignal::new(None::<Arc<FinishedProof>>);
        Self {
            progress: RwSignal::default(),
            finished,
            is_outdated: Memo::new(move |_| {
                finished.get().is_some_and(|proof| project.has_changed_since(&proof.project))
            }),
            job: StoredValue::new_local(Job::default()),
        }
    }

    /// The share of the proof that is done, from 0 to 1. `None` if no proof is running.
    pub fn share_done(self) -> Option<f64> {
        self.progress.get()
    }

    pub fn finished(self) -> impl Deref<Target = Option<Arc<FinishedProof>>> {
        self.finished.read()
    }

    /// Whether the project has changed since the finished proof began.
    pub fn is_outdated(self) -> bool {
        self.is_outdated.get()
    }

    /// Reads the result, if there is one that holds for the project as it is now.
    pub fn with_current<T>(self, read: impl FnOnce(&ProofView) -> T) -> Option<T> {
        let finished = self.finished.get().filter(|_| !self.is_outdated())?;
        finished.outcome.as_ref().ok().map(read)
    }

    /// Stops a running proof, and forgets any result.
    pub fn cancel(self) {
        self.job.read_value().cancel();
        self.progress.set(None);
        self.finished.set(None);
    }
}

impl App {
    /// Proves the open project. With `images`, the logic is theirs.
    pub fn prove(self, images: Vec<File>) {
        commit_focused_field();
        let (proving, project) = (self.proving, self.with_project(Project::clone));
        proving.cancel();
        proving.progress.set(Some(0.0));
        self.highlight.clear();
        self.panels.open_tab(Tab::Proof);
        let request = Request::Prove(project.to_json(), images.clone());
        let finish = move |answer: Result<Answer, String>| {
            let outcome = answer.and_then(|answer| match answer {
                Answer::Proof(view) => Ok(*view),
                _ => Err("The prover gave no answer.".into()),
            });
            let (project, images) = (project.clone(), images.clone());
            proving.progress.set(None);
            proving.finished.set(Some(Arc::new(FinishedProof { project, images, outcome })));
        };
        let progress = move |share| proving.progress.set(Some(share));
        proving.job.set_value(Job::start(LAB, request, Rc::new(progress), Rc::new(finish)));
    }

    pub fn prove_images(self, files: Vec<ReadFile>) {
        let mut images = Vec::new();
        for (name, content) in files {
            match content {
                Ok(content) => images.push(File { name, content }),
                Err(cause) => return self.notices.fail(format!("{name}: {cause}")),
            }
        }
        self.prove(images);
    }

    /// Goes to the place of a row in the proof's panel.
    pub fn go_to_proof_place(self, row: usize) {
        let Some(Some(place)) = self.proving.with_current(|view| view.places.get(row).cloned())
        else {
            return;
        };
        self.select_and_reveal(place.elements.into_iter().collect());
        let area = self.with_project(|project| {
            self.project.scene().bounds_of_stretches(project, &place.stretches)
        });
        if let Some(area) = area {
            self.plan.viewport().reveal(area);
        }
        self.highlight.show_stretches(place.stretches);
    }

    /// Plays the run that shows the violation, on the logic that was proved.
    pub fn play_violation(self) {
        let script = self.proving.with_current(|view| view.script.clone()).flatten();
        if let (Some(script), Some(proof)) = (script, self.proving.finished.get()) {
            self.lab.prepare_to_watch(&script);
            self.start_lab_on(Some(script), proof.images.clone());
            self.panels.open_tab(Tab::Lab);
        }
    }
}
