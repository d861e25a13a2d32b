//! The run in the lab, and how it is looked at. [`session`] talks to the lab's worker.

mod session;
mod stations;
mod testing;

use std::ops::Deref;
use std::sync::Arc;

use leptos::prelude::*;
use pointwork_editor::lab::{
    Catalogue, MenuItem, MenuSubject, Panel, Tested, TurnResult, ViewOptions, Viewpoint,
};
use pointwork_layout::lab::{Order, Script, Voting};
use pointwork_layout::{Id, Project, Vector};

use super::{Panels, Tab, derived};
use session::LabSession;
use stations::Station;

/// A scenario that is played to be watched runs fast enough to end in about this time.
const MAX_WATCHING_MS: u32 = 30_000;

#[derive(Clone, PartialEq)]
pub enum Phase {
    Off,
    Starting,
    Started(Vec<Catalogue>),
    Failed(String),
}

#[derive(Clone, Copy)]
pub struct Lab {
    phase: RwSignal<Phase>,
    stations: RwSignal<Vec<Arc<Station>>>,
    shown_station: Memo<Option<Arc<Station>>>,
    view_options: RwSignal<ViewOptions>,
    turn_result: RwSignal<TurnResult>,
    clicked_end: RwSignal<Option<Id>>,
    hovered_item: RwSignal<Option<MenuItem>>,
    is_running: RwSignal<bool>,
    speed: RwSignal<u32>,
    voting: RwSignal<Voting>,
    runs_opened_images: RwSignal<bool>,
    last_test: RwSignal<Option<(Tested, Project)>>,
    session: StoredValue<LabSession, LocalStorage>,
}

impl Lab {
    pub(super) fn new(panels: Panels) -> Self {
        let (phase, stations) = (RwSignal::new(Phase::Off), RwSignal::new(Vec::new()));
        let view_options = RwSignal::new(ViewOptions::default());
        let station = Memo::new(move |_| {
            let is_on = panels.tab() == Tab::Lab && !matches!(*phase.read(), Phase::Failed(_));
            is_on.then(|| view_options.read().station)
        });
        Self {
            phase,
            stations,
            shown_station: derived(move || stations.read().get(station.get()?).cloned()),
            view_options,
            turn_result: RwSignal::default(),
            clicked_end: RwSignal::default(),
            hovered_item: RwSignal::default(),
            is_running: RwSignal::new(true),
            speed: RwSignal::new(1),
            voting: RwSignal::default(),
            runs_opened_images: RwSignal::default(),
            last_test: RwSignal::default(),
            session: StoredValue::new_local(LabSession::default()),
        }
    }

    pub fn phase(self) -> impl Deref<Target = Phase> {
        self.phase.read()
    }

    /// The stations of the run. The first is the open project.
    pub fn stations(self) -> impl Deref<Target = Vec<Arc<Station>>> {
        self.stations.read()
    }

    /// The station that is drawn in place of the plan.
    pub fn shown_station(self) -> impl Deref<Target = Option<Arc<Station>>> {
        self.shown_station.read()
    }

    pub fn is_shown(self) -> bool {
        self.shown_station.read().is_some()
    }

    pub fn view_options(self) -> impl Deref<Target = ViewOptions> {
        self.view_options.read()
    }

    pub fn turn_result(self) -> impl Deref<Target = TurnResult> {
        self.turn_result.read()
    }

    /// The end of a route that has been clicked, while its variants wait for a choice.
    pub fn clicked_end(self) -> Option<Id> {
        self.clicked_end.get()
    }

    pub fn hovered_item(self) -> impl Deref<Target = Option<MenuItem>> {
        self.hovered_item.read()
    }

    pub fn is_running(self) -> bool {
        self.is_running.get()
    }

    /// How many steps the clock makes in each turn.
    pub fn speed(self) -> u32 {
        self.speed.get()
    }

    pub fn voting(self) -> Voting {
        self.voting.get()
    }

    /// Whether the interlocking boots from a release that was opened, and not from the project's.
    pub fn runs_opened_images(self) -> bool {
        self.runs_opened_images.get()
    }

    /// The outcome of the last test, with the project that was tested.
    pub fn last_test(self) -> Option<(Tested, Project)> {
        self.last_test.get()
    }

    /// Lets a run that has failed start again, with the same stations.
    pub fn clear_failure(self) {
        if matches!(*self.phase.read_untracked(), Phase::Failed(_)) {
            self.phase.set(Phase::Off);
        }
    }

    /// Ends the run and forgets its stations, as when another project is opened.
    pub fn close(self) {
        self.stop(Phase::Off);
        self.stations.set(Vec::new());
        self.view_options.set(ViewOptions::default());
        self.last_test.set(None);
    }

    pub fn choose(self, subject: Option<MenuSubject>) {
        self.clicked_end.set(None);
        self.hover(None);
        self.view_options.update(|options| options.subject = subject);
    }

    /// Gives an order at the CTC console or the station's panel, whichever is in view.
    pub fn order(self, order: Order) {
        let viewpoint = self.view_options.read_untracked().viewpoint;
        self.act(viewpoint.gives(order));
    }

    pub fn choose_item(self, item: &MenuItem) {
        if item.end().is_some() {
            self.choose(None);
        }
        self.act(item.action.clone());
    }

    pub fn hover(self, item: Option<MenuItem>) {
        self.hovered_item.set(item);
    }

    pub fn choose_viewpoint(self, viewpoint: Viewpoint) {
        self.view_options.update(|options| options.viewpoint = viewpoint);
    }

    /// Chooses the train to put down, by its place in the station's catalogue.
    pub fn choose_train(self, train: usize) {
        self.view_options.update(|options| options.train = train);
    }

    pub fn open_panel(self, panel: Panel) {
        self.view_options.update(|options| options.panel = panel);
    }

    /// Shows why a signal is at stop, until another panel is opened.
    pub fn explain(self, signal: Id) {
        self.view_options
            .update(|options| (options.panel, options.explained) = (Panel::Why, Some(signal)));
    }

    /// Chooses the view and the speed at which a scenario is best followed.
    pub(super) fn prepare_to_watch(self, script: &Script) {
        let is_fast_enough = |speed: &u32| script.until_ms / speed <= MAX_WATCHING_MS;
        self.speed.set([1, 5].into_iter().find(is_fast_enough).unwrap_or(20));
        self.choose_viewpoint(Viewpoint::Station);
        self.open_panel(Panel::Log);
    }

    pub fn resize_chart(self, size: Vector) {
        self.view_options.update(|options| options.chart_size = (size.x, size.y));
    }

    pub fn pause_or_run(self) {
        self.is_running.update(|is_running| *is_running = !*is_running);
    }

    pub fn choose_speed(self, speed: u32) {
        self.speed.set(speed);
    }
}
