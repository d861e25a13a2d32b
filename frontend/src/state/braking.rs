//! Which train is shown where, and against what.

use std::ops::Deref;

use leptos::prelude::*;
use pointwork_compiler::{Profile, Route};
use pointwork_editor::{adding, samples};
use pointwork_layout::{Id, National, RouteKey, Scenario, Train};

use super::comparing::Baseline;
use super::{App, HiddenCurves};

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
    train: RwSignal<Id>,
    comparison: RwSignal<Option<Comparison>>,
    case: RwSignal<Scenario>,
    uses_calculator: RwSignal<bool>,
    hidden_curves: HiddenCurves,
}

impl Braking {
    pub(super) fn new() -> Self {
        Self {
            train: RwSignal::default(),
            comparison: RwSignal::default(),
            case: RwSignal::new(samples::scenario()),
            uses_calculator: RwSignal::default(),
            hidden_curves: HiddenCurves::new(&[]),
        }
    }

    pub fn comparison(self) -> Option<Comparison> {
        self.comparison.get()
    }

    /// The calculator's track and target. Its train and national values are not used.
    pub fn case(self) -> impl Deref<Target = Scenario> {
        self.case.read()
    }

    /// The calculator's track and target, with this train and these national values.
    pub fn scenario(self, train: Train, national: National) -> Scenario {
        let mut scenario = self.case.get();
        (scenario.train, scenario.national) = (train, national);
        scenario
    }

    /// Whether the curves are those of the calculator's case, and not of the chosen route.
    pub fn uses_calculator(self) -> bool {
        self.uses_calculator.get()
    }

    pub fn hidden_curves(self) -> HiddenCurves {
        self.hidden_curves
    }

    pub fn choose_train(self, id: Id) {
        self.train.set(id);
    }

    pub fn choose_comparison(self, comparison: Option<Comparison>) {
        self.comparison.set(comparison);
    }

    pub fn enter_case(self, case: Scenario) {
        self.case.set(case);
    }

    pub fn use_calculator(self, is_used: bool) {
        self.uses_calculator.set(is_used);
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
        self.forget_set_aside(&format!("train {id}"));
        self.braking.choose_train(id);
    }

    pub fn national(self) -> National {
        self.with_project(|project| project.national.clone())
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
            Profile::of_scenario(&self.braking.scenario(train, national))
        } else {
            let route = self.route.chain();
            let route = route.as_ref().ok_or("Choose a route to see its braking curves.")?;
            self.with_project(|project| {
                Profile::new(project, &self.project.graph(), route, &train, &national)
            })
        };
        profile.map_err(|error| error.message)
    }

    pub fn compared_profile(self, in_calculator: bool) -> Option<Result<Profile, String>> {
        let (train, national) = match self.braking.comparison()? {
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
        let (baseline, train) = (self.comparing.baseline(), self.train());
        let Baseline { project, graph, .. } = baseline.as_ref()?;
        let train = project.trains.get(&train.id).unwrap_or(&train);
        let profile = Profile::new(project, graph, &route, train, &project.national);
        Some(profile.map_err(|error| error.message))
    }

    /// The route of the baseline that runs on the same track as the chosen one, whatever its index
    /// and its positions, or else why there is none. `None` until the file worker has answered.
    pub fn baseline_route(self) -> Option<Result<Route, String>> {
        if let Some(cause) = self.comparing.failure() {
            return Some(Err(cause));
        }
        let (baseline, former) = (self.comparing.baseline(), self.comparing.former_keys());
        let (graph, layout) = (&baseline.as_ref()?.graph, self.project.graph().fingerprint());
        let former = former.as_ref().filter(|former| former.layout == layout)?;
        let former_route = |key: &RouteKey| {
            let (_, old_key) = former.keys.iter().find(|(new_key, _)| new_key == key)?;
            Route::with_key(graph, old_key)
        };
        let mut chain = former_route(self.route.chosen().as_ref()?);
        for key in self.route.onward().iter() {
            chain = chain.and_then(|chain| chain.followed_by(&former_route(key)?));
        }
        Some(chain.ok_or_else(|| "The baseline has no route on this track.".into()))
    }
}
