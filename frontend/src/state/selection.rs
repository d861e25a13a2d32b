//! The selected elements and the chosen route.

use std::collections::BTreeSet;

use leptos::prelude::*;
use pointwork_editor::fields::Property;
use pointwork_layout::{Change, Id, RouteKey};

use super::{App, Notice};

impl App {
    pub fn select(self, ids: BTreeSet<Id>) {
        if *self.selection.read_untracked() != ids {
            self.selection.set(ids);
        }
    }

    /// Makes a choice for the property `list` of the selected elements, as one step of the
    /// history.
    pub fn choose_for_selection(
        self,
        list: Property,
        work: &dyn Fn(&mut Change<'_>) -> Result<(), String>,
    ) -> Result<(), String> {
        let ids = self.selection.get_untracked();
        let remarks = self.in_document(|document| document.choose(list, &ids, work))?;
        // What the last choice took away may be back.
        self.notice.update(|notice| drop(notice.take_if(|old| matches!(old, Notice::Remark(_)))));
        self.tell(&remarks);
        Ok(())
    }

    /// Selects an element, and brings it into view.
    pub fn go_to(self, id: &Id) {
        self.go_to_all(vec![id.clone()]);
    }

    pub fn go_to_all(self, mut ids: Vec<Id>) {
        ids.retain(|id| self.with_project(|project| project.element(id).is_some()));
        if !ids.is_empty() {
            self.show(ids.into_iter().collect());
        }
    }

    /// Selects these elements and brings them into view. An empty set clears the selection.
    pub fn show(self, ids: BTreeSet<Id>) {
        self.reveal(&ids);
        self.select(ids);
    }

    fn reveal<'i>(self, ids: impl IntoIterator<Item = &'i Id>) {
        let area = self.with_project(|project| self.scene.read().bounds_of(project, ids));
        if let Some(area) = area {
            self.viewport.reveal(area);
        }
    }

    /// Chooses a route in place of the selection, and brings it into view.
    pub fn choose_route(self, key: RouteKey) {
        self.select(BTreeSet::new());
        self.show_route(key);
    }

    /// Chooses a route and brings it into view. The selection stays.
    pub fn show_route(self, key: RouteKey) {
        self.reveal([&key.start, &key.end]);
        self.light_route(key);
    }

    /// Chooses a route. The selection and the view stay as they are.
    pub fn light_route(self, key: RouteKey) {
        self.onward_routes.set(Vec::new());
        self.chosen_route.set(Some(key));
    }

    /// Whether the chosen route conflicts with the route that has this key.
    pub fn excludes(self, key: &RouteKey) -> bool {
        self.compiling.detail.read().as_ref().is_some_and(|detail| detail.excluded.contains(key))
    }
}
