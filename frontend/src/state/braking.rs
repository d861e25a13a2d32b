//! Which train is shown where, and against what.

use std::mem::take;

use leptos::prelude::*;
use pointwork_compiler::{Profile, Route};
use pointwork_editor::forms::SetAside;
use pointwork_editor::{adding, samples};
use pointwork_layout::{Change, Id, National, RouteKey, Scenario, Train};

use super::{App, Baseline};

#[derive(Clone, PartialEq)]
pub enum Comparison {
    Train(Id),
    /// The same train under the standard's default national values.
    Defaults,
    /// The same train on the same route, in the version that the project is compared with.
    Baseline,
}

#[derive(Clone, Copy)]
pub struct Braking {
    pub train: RwSignal<Id>,
    pub compared: RwSignal<Option<Comparison>>,
    /// The calculator's track and target. Its train and national values are the project's.
    pub scenario: RwSignal<Scenario>,
    pub uses_calculator: RwSignal<bool>,
    pub hidden_curves: RwSignal<Vec<&'static str>>,
}

impl Braking {
    pub fn new() -> Self {
        Self {
            train: RwSignal::default(),
            compared: RwSignal::default(),
            scenario: RwSignal::new(samples::scenario()),
            uses_calculator: RwSignal::default(),
            hidden_curves: RwSignal::default(),
        }
    }
}

impl App {
    /// The project's trains, or the samples while it has none.
    pub fn trains(self) -> Vec<Train> {
        let trains = self.with_project(|project| project.trains.to_vec());
        if trains.is_empty() { samples::trains() } else { trains }
    }

    pub fn train(self) -> Train {
        let mut trains = self.trains();
        trains.swap_remove(
            trains.iter().position(|train| train.id == *self.braking.train.read()).unwrap_or(0),
        )
    }

    /// Adds a train beside the project's other trains, and shows it.
    pub fn add_train(self, train: Train) {
        let id = self.change(|change| adding::add_train(change, train));
        self.in_document(|document| document.set_aside.forget(&format!("train {id}")));
        self.braking.train.set(id);
    }

    /// Makes one step of the history, for a form whose choices set values aside.
    pub fn change_setting_aside(
        self,
        work: &dyn Fn(&mut Change<'_>, &mut SetAside) -> Result<Id, String>,
    ) -> Result<Id, String> {
        let mut set_aside = self.in_document(|document| take(&mut document.set_aside));
        let outcome = self.try_change(|change| work(change, &mut set_aside));
        self.in_document(|document| document.set_aside = set_aside);
        outcome
    }

    pub fn national(self) -> National {
        self.with_project(|project| project.national.clone())
    }

    pub fn scenario(self, train: Train, national: National) -> Scenario {
        let mut scenario = self.braking.scenario.get();
        (scenario.train, scenario.national) = (train, national);
        scenario
    }

    /// A train's braking profile on the chosen route, or in the calculator. The error is for the
    /// engineer to read.
    pub fn profile(
        self,
        train: Train,
        national: National,
        in_calculator: bool,
    ) -> Result<Profile, String> {
        let profile = if in_calculator {
            Profile::of_scenario(&self.scenario(train, national))
        } else {
            let route = self.route.read();
            let route = route.as_ref().ok_or("Choose a route to see its braking curves.")?;
            self.with_project(|project| {
                Profile::new(project, &self.graph.read(), route, &train, &national)
            })
        };
        profile.map_err(|error| error.message)
    }

    pub fn compared_profile(self, in_calculator: bool) -> Option<Result<Profile, String>> {
        let (train, national) = match self.braking.compared.get()? {
            Comparison::Train(id) => {
                (self.trains().into_iter().find(|train| train.id == id)?, self.national())
            }
            Comparison::Defaults => (self.train(), National::default()),
            Comparison::Baseline if in_calculator => return None,
            Comparison::Baseline => return self.baseline_profile(),
        };
        Some(self.profile(train, national, in_calculator))
    }

    fn baseline_profile(self) -> Option<Result<Profile, String>> {
        let route = self.baseline_route()?.ok()?;
        let (baseline, train) = (self.baseline.read(), self.train());
        let Baseline { project, graph, .. } = baseline.as_ref()?;
        let train = project.trains.get(&train.id).unwrap_or(&train);
        let profile = Profile::new(project, graph, &route, train, &project.national);
        Some(profile.map_err(|error| error.message))
    }

    /// The route of the baseline that runs on the same track as the chosen one, whatever its index
    /// and its positions, or else why there is none. `None` until the file worker has answered.
    pub fn baseline_route(self) -> Option<Result<Route, String>> {
        if let Some(cause) = self.comparing.failure.get() {
            return Some(Err(cause));
        }
        let (baseline, former) = (self.baseline.read(), self.comparing.former_keys.read());
        let (graph, layout) = (&baseline.as_ref()?.graph, self.graph.read().fingerprint());
        let former = former.as_ref().filter(|former| former.layout == layout)?;
        let former_route = |key: &RouteKey| {
            let (_, old_key) = former.keys.iter().find(|(new_key, _)| new_key == key)?;
            Route::with_key(graph, old_key)
        };
        let mut chain = former_route(&self.chosen_route.get()?);
        for key in self.onward_routes.get() {
            chain = chain.and_then(|chain| chain.followed_by(&former_route(&key)?));
        }
        Some(chain.ok_or_else(|| "The baseline has no route on this track.".into()))
    }
}
