//! The chosen route, the routes that continue it, and the route under the pointer.

use std::ops::Deref;

use leptos::prelude::*;
use pointwork_compiler::Route;
use pointwork_layout::RouteKey;

use super::{App, OpenProject};

#[derive(Clone, Copy)]
pub struct RouteChoice {
    chosen: RwSignal<Option<RouteKey>>,
    onward: RwSignal<Vec<RouteKey>>,
    chain: Memo<Option<Route>>,
    hovered: RwSignal<Option<RouteKey>>,
}

impl RouteChoice {
    pub(super) fn new(project: OpenProject) -> Self {
        let (chosen, onward) = (RwSignal::new(None), RwSignal::new(Vec::new()));
        let chain = Memo::new(move |_| {
            let find = |key: &RouteKey| Route::with_key(&project.graph(), key);
            let mut chain = find(chosen.read().as_ref()?)?;
            for key in onward.read().iter() {
                let Some(longer) = find(key).and_then(|next| chain.followed_by(&next)) else {
                    break;
                };
                chain = longer;
            }
            Some(chain)
        });
        Self { chosen, onward, chain, hovered: RwSignal::default() }
    }

    pub fn chosen(self) -> impl Deref<Target = Option<RouteKey>> {
        self.chosen.read()
    }

    pub(super) fn chosen_untracked(self) -> Option<RouteKey> {
        self.chosen.get_untracked()
    }

    pub fn is_chosen(self, key: &RouteKey) -> bool {
        self.chosen.read().as_ref() == Some(key)
    }

    /// The routes that continue the chosen one.
    pub fn onward(self) -> impl Deref<Target = Vec<RouteKey>> {
        self.onward.read()
    }

    /// The chosen route joined with those that continue it, as far as the project still has them.
    pub fn chain(self) -> impl Deref<Target = Option<Route>> {
        self.chain.read()
    }

    pub fn hovered(self) -> impl Deref<Target = Option<RouteKey>> {
        self.hovered.read()
    }

    /// Has the calling effect run again when another route is chosen, or the chain is edited.
    pub fn track(self) {
        self.chosen.track();
        self.onward.track();
    }

    /// Chooses a route. The selection and the view stay as they are.
    pub fn choose(self, key: RouteKey) {
        self.drop_all_onward();
        self.chosen.set(Some(key));
    }

    /// Chooses the route that a newly opened project shows first, if it has any.
    pub(super) fn choose_initial(self, key: Option<RouteKey>) {
        self.chosen.set(key);
    }

    pub fn choose_none(self) {
        self.chosen.set(None);
    }

    pub fn add_onward(self, key: RouteKey) {
        self.onward.write().push(key);
    }

    pub fn drop_last_onward(self) {
        self.onward.write().pop();
    }

    pub(super) fn drop_all_onward(self) {
        self.onward.set(Vec::new());
    }

    pub fn hover(self, key: Option<RouteKey>) {
        self.hovered.set(key);
    }
}

impl App {
    /// Chooses a route in place of the selection, and brings it into view.
    pub fn go_to_route(self, key: RouteKey) {
        self.selection.clear();
        self.show_route(key);
    }

    /// Chooses a route and brings it into view. The selection stays.
    pub fn show_route(self, key: RouteKey) {
        self.reveal([&key.start, &key.end]);
        self.route.choose(key);
    }
}
