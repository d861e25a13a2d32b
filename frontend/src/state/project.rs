//! The open project with its history, and what is derived from it at once.

use std::ops::Deref;

use leptos::prelude::*;
use pointwork_compiler::Graph;
use pointwork_drawing::Scene;
use pointwork_editor::document::Document;
use pointwork_layout::{Edit, Project};

use super::derived;

/// Views can only read it. They change it through the methods in [`super::editing`].
#[derive(Clone, Copy)]
pub struct OpenProject {
    document: RwSignal<Document>,
    scene: Memo<Scene>,
    graph: Memo<Graph>,
}

impl OpenProject {
    pub(super) fn new() -> Self {
        let document = RwSignal::new(Document::new(Project::default()));
        Self {
            document,
            scene: derived(move || Scene::new(document.read().project())),
            graph: derived(move || Graph::new(document.read().project())),
        }
    }

    pub fn document(self) -> impl Deref<Target = Document> {
        self.document.read()
    }

    pub fn document_untracked(self) -> impl Deref<Target = Document> {
        self.document.read_untracked()
    }

    pub fn scene(self) -> impl Deref<Target = Scene> {
        self.scene.read()
    }

    pub fn graph(self) -> impl Deref<Target = Graph> {
        self.graph.read()
    }

    pub fn graph_untracked(self) -> impl Deref<Target = Graph> {
        self.graph.read_untracked()
    }

    /// Whether the project differs from `then` in more than its scenarios.
    pub fn has_changed_since(self, then: &Project) -> bool {
        let mut now = self.document().project().clone();
        now.scenarios.clone_from(&then.scenarios);
        now != *then
    }

    /// Has the calling effect run again after each edit.
    pub fn track(self) {
        self.document.track();
    }

    pub(super) fn replace(self, project: Project) {
        self.document.set(Document::new(project));
    }

    /// Returns the result of `work`, and whether it changed the project. Readers are notified only
    /// if it did.
    pub(super) fn edit<T>(self, work: impl FnOnce(&mut Document) -> T) -> (T, bool) {
        let mut document = self.document.write();
        let revision_before = document.revision();
        let value = work(&mut document);
        let has_changed = document.revision() != revision_before;
        if !has_changed {
            document.untrack();
        }
        (value, has_changed)
    }

    /// Takes the edits that the compiler has not had yet. The project stays as it is, so no reader
    /// is notified.
    pub(super) fn take_unsent_edits(self) -> Vec<Edit> {
        self.document.write_untracked().take_unsent()
    }
}
