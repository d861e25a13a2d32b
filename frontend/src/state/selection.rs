//! The selected elements. The plan, the map and the tables share them.

use std::collections::BTreeSet;
use std::ops::Deref;

use leptos::prelude::*;
use pointwork_layout::Id;

use super::App;

#[derive(Clone, Copy)]
pub struct Selection {
    ids: RwSignal<BTreeSet<Id>>,
}

impl Selection {
    pub(super) fn new() -> Self {
        Self { ids: RwSignal::default() }
    }

    /// Borrows the ids. An edit may change the selection, so code that edits takes a copy instead.
    pub fn ids(self) -> impl Deref<Target = BTreeSet<Id>> {
        self.ids.read()
    }

    pub fn to_set(self) -> BTreeSet<Id> {
        self.ids.get()
    }

    pub fn to_set_untracked(self) -> BTreeSet<Id> {
        self.ids.get_untracked()
    }

    pub fn contains(self, id: &Id) -> bool {
        self.ids.read().contains(id)
    }

    pub fn is_empty(self) -> bool {
        self.ids.read().is_empty()
    }

    /// Has the calling effect run again when the selection changes.
    pub fn track(self) {
        self.ids.track();
    }

    pub fn select(self, ids: BTreeSet<Id>) {
        if *self.ids.read_untracked() != ids {
            self.ids.set(ids);
        }
    }

    pub fn clear(self) {
        self.select(BTreeSet::new());
    }

    /// Clears the selection for another project. Readers are notified even if it was empty.
    pub(super) fn reset(self) {
        self.ids.set(BTreeSet::new());
    }
}

impl App {
    /// Selects an element, and brings it into view.
    pub fn go_to(self, id: &Id) {
        self.go_to_all(vec![id.clone()]);
    }

    pub fn go_to_all(self, mut ids: Vec<Id>) {
        ids.retain(|id| self.with_project(|project| project.element(id).is_some()));
        if !ids.is_empty() {
            self.select_and_reveal(ids.into_iter().collect());
        }
    }

    /// Selects these elements and brings them into view. An empty set clears the selection.
    pub fn select_and_reveal(self, ids: BTreeSet<Id>) {
        self.reveal(&ids);
        self.selection.select(ids);
    }

    pub(super) fn reveal<'i>(self, ids: impl IntoIterator<Item = &'i Id>) {
        let area = self.with_project(|project| self.project.scene().bounds_of(project, ids));
        if let Some(area) = area {
            self.plan.viewport().reveal(area);
        }
    }
}
