//! What the plan draws: the open project, its graph, or a station of the lab.

use std::ops::Deref;

use leptos::prelude::*;
use pointwork_drawing::Frame;

use super::{Lab, OpenProject, Viewport, derived};

#[derive(Clone, Copy)]
pub struct PlanState {
    viewport: Viewport,
    frame: Memo<Frame>,
    shows_graph: RwSignal<bool>,
}

impl PlanState {
    pub(super) fn new(project: OpenProject, lab: Lab) -> Self {
        let shows_graph = RwSignal::new(false);
        let viewport = Viewport::new(Memo::new(move |_| match &*lab.shown_station() {
            Some(station) => station.scene.bounds(),
            None => project.scene().bounds(),
        }));
        let frame = derived(move || {
            let (scene, document, window) = (project.scene(), project.document(), viewport.drawn());
            if let Some(station) = &*lab.shown_station() {
                station.scene.plan(&station.project, window)
            } else if shows_graph.get() {
                scene.graph(document.project(), &project.graph(), window)
            } else {
                scene.plan(document.project(), window)
            }
        });
        Self { viewport, frame, shows_graph }
    }

    pub fn viewport(self) -> Viewport {
        self.viewport
    }

    /// The drawing of the part that is in view.
    pub fn frame(self) -> impl Deref<Target = Frame> {
        self.frame.read()
    }

    pub fn shows_graph(self) -> bool {
        self.shows_graph.get()
    }

    pub fn toggle_graph(self) {
        self.shows_graph.update(|shown| *shown = !*shown);
    }

    pub fn fit_all(self) {
        self.viewport.fit_content();
    }
}
