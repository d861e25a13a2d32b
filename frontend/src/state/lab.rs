//! The run in the lab. Its worker has one turn at a time, and the clock waits for a slow one.

use std::mem::take;
use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;
use pointwork_drawing::Scene;
use pointwork_editor::adding::add_scenario;
use pointwork_editor::lab::{
    Answer, Catalogue, MenuItem, MenuSubject, Panel, Request, STEP_MS, Test, Tested, Turn,
    TurnResult, ViewOptions,
};
use pointwork_layout::lab::{Action, Order, Script, Voting};
use pointwork_layout::{Id, Project, Vector};

use super::{App, Tab, derived};
use crate::browser::random_bytes;
use crate::worker::{LAB, Reply, WorkerHandle};

/// A project as it was when the run started.
pub struct Station {
    pub project: Project,
    pub scene: Scene,
}

#[derive(Clone, PartialEq)]
pub enum Phase {
    Off,
    Starting,
    Started(Vec<Catalogue>),
    Failed(String),
}

#[derive(Clone, Copy)]
pub struct Lab {
    pub phase: RwSignal<Phase>,
    /// The stations of the run. The first is the open project.
    pub stations: RwSignal<Vec<Arc<Station>>>,
    /// The station that is drawn in place of the plan.
    pub shown: Memo<Option<Arc<Station>>>,
    pub view_options: RwSignal<ViewOptions>,
    pub turn_result: RwSignal<TurnResult>,
    /// The end that has been clicked, while its variants wait for a choice.
    pub end: RwSignal<Option<Id>>,
    pub hovered: RwSignal<Option<MenuItem>>,
    pub is_running: RwSignal<bool>,
    /// How many steps the clock makes in each turn.
    pub speed: RwSignal<u32>,
    pub voting: RwSignal<Voting>,
    /// The outcome of the last test, with the project that was tested.
    pub tested: RwSignal<Option<(Tested, Project)>>,
    session: StoredValue<LabSession, LocalStorage>,
}

#[derive(Default)]
struct LabSession {
    worker: Option<WorkerHandle>,
    is_idle: bool,
    actions: Vec<(usize, Action)>,
    steps: u32,
    record: Option<String>,
    /// What the page asked to see in the last turn.
    view_options: Option<ViewOptions>,
}

impl Lab {
    pub fn new(tab: RwSignal<Tab>) -> Self {
        let (phase, stations) = (RwSignal::new(Phase::Off), RwSignal::new(Vec::new()));
        let view_options = RwSignal::new(ViewOptions::default());
        let station = Memo::new(move |_| {
            let is_on = tab.get() == Tab::Lab && !matches!(*phase.read(), Phase::Failed(_));
            is_on.then(|| view_options.read().station)
        });
        Self {
            phase,
            stations,
            shown: derived(move || stations.read().get(station.get()?).cloned()),
            view_options,
            turn_result: RwSignal::default(),
            end: RwSignal::default(),
            hovered: RwSignal::default(),
            is_running: RwSignal::new(true),
            speed: RwSignal::new(1),
            voting: RwSignal::default(),
            tested: RwSignal::default(),
            session: StoredValue::new_local(LabSession::default()),
        }
    }

    pub fn is_shown(self) -> bool {
        self.shown.read().is_some()
    }

    /// Ends the run and forgets its stations, as when another project is opened.
    pub fn close(self) {
        self.stop(Phase::Off);
        self.stations.set(Vec::new());
        self.view_options.set(ViewOptions::default());
        self.tested.set(None);
    }

    fn stop(self, phase: Phase) {
        let session = take(&mut *self.session.write_value());
        if let Some(worker) = session.worker {
            worker.close();
        }
        self.turn_result.set(TurnResult::default());
        self.choose(None);
        self.phase.set(phase);
    }

    pub fn choose(self, thing: Option<MenuSubject>) {
        self.end.set(None);
        self.hovered.set(None);
        self.view_options.update(|options| options.thing = thing);
    }

    pub fn act(self, action: Action) {
        let station = self.view_options.read_untracked().station;
        self.session.write_value().actions.push((station, action));
        self.turn();
    }

    /// Gives an order at the CTC console or the station's panel, whichever is in view.
    pub fn order(self, order: Order) {
        let viewpoint = self.view_options.read_untracked().viewpoint;
        self.act(viewpoint.gives(order));
    }

    pub fn take_up(self, offer: &MenuItem) {
        if offer.end().is_some() {
            self.choose(None);
        }
        self.act(offer.action.clone());
    }

    pub fn step(self) {
        self.is_running.set(false);
        self.session.write_value().steps += 1;
        self.turn();
    }

    pub fn record(self, name: String) {
        self.session.write_value().record = Some(name);
        self.turn();
    }

    /// Keeps time and follows the page for as long as the calling panel is on show.
    pub fn keep_time(self) {
        let tick = move || {
            if self.is_running.get_untracked() {
                self.session.write_value().steps = self.speed.get_untracked();
                self.turn();
            }
        };
        let timer = set_interval_with_handle(tick, Duration::from_millis(STEP_MS.into()));
        on_cleanup(move || {
            if let Ok(timer) = timer {
                timer.clear();
            }
        });
        Effect::new(move || {
            self.view_options.track();
            self.turn();
        });
    }

    fn turn(self) {
        let (mut session, view_options) =
            (self.session.write_value(), self.view_options.get_untracked());
        let has_work = session.steps > 0 || !session.actions.is_empty() || session.record.is_some();
        if session.is_idle && (has_work || session.view_options.as_ref() != Some(&view_options)) {
            (session.is_idle, session.view_options) = (false, Some(view_options.clone()));
            let (actions, steps) = (take(&mut session.actions), take(&mut session.steps));
            let request =
                Request::Turn(Turn { actions, steps, view_options, record: session.record.take() });
            if let Some(worker) = &session.worker {
                worker.send(&request);
            }
        }
    }
}

impl App {
    /// Starts a run from the beginning, with the project as it is now.
    pub fn start_lab(self, script: Option<Script>) {
        let (lab, project) = (self.lab, self.document.read_untracked().project().clone());
        lab.stop(Phase::Starting);
        lab.stations.update(|all| drop(all.splice(..all.len().min(1), [station(project)])));
        if script.is_some() {
            self.show_station(0);
        }
        let script = script.unwrap_or_else(|| {
            let mut script = Script::default();
            script.voting = lab.voting.get_untracked();
            script
        });
        lab.voting.set(script.voting);
        lab.is_running.set(true);
        let projects =
            lab.stations.read_untracked().iter().map(|station| station.project.clone()).collect();
        let request = match random_bytes() {
            Ok(seed) => Arc::new(Request::Start(projects, script, seed)),
            Err(cause) => return lab.stop(Phase::Failed(cause)),
        };
        let worker =
            WorkerHandle::open(LAB, move |reply: Reply<Result<Answer, String>>| match reply {
                Reply::Ready => {
                    if let Some(worker) = &lab.session.read_value().worker {
                        worker.send(&*request);
                    }
                }
                Reply::Progress(_) => {}
                Reply::Answered(answer) => match *answer {
                    Ok(answer) => self.receive_lab_answer(answer),
                    Err(cause) => lab.stop(Phase::Failed(cause)),
                },
                Reply::Failed(cause) => {
                    lab.stop(Phase::Failed(format!("The lab has stopped: {cause}.")))
                }
            });
        lab.session.write_value().worker = worker;
    }

    fn receive_lab_answer(self, answer: Answer) {
        let lab = self.lab;
        match answer {
            Answer::Started(catalogues) => lab.phase.set(Phase::Started(catalogues)),
            Answer::TurnResult(mut turn_result) => {
                if let Some(cause) = turn_result.refusal.take() {
                    self.fail(cause);
                }
                if let Some(script) = turn_result.recorded.take() {
                    self.keep_scenario(script);
                }
                if let Some((has_passed, words)) = turn_result.verdict.take() {
                    lab.is_running.set(false);
                    lab.session.write_value().steps = 0;
                    if has_passed { self.remark(words) } else { self.fail(words) }
                }
                // Another station's states must not be laid over this one's plan.
                if turn_result.view_options.station == lab.view_options.read_untracked().station {
                    lab.turn_result.set(*turn_result);
                }
            }
            Answer::Tested(_) => {}
        }
        lab.session.write_value().is_idle = true;
        lab.turn();
    }

    pub fn keep_scenario(self, script: Script) {
        self.change(|change| add_scenario(change, script));
    }

    pub fn add_station(self, name: &str, content: Result<Vec<u8>, String>) {
        self.read_file(name, content, None, move |mut project, _| {
            project.complete_drawing();
            self.lab.stations.write().push(station(project));
            self.start_lab(None);
            let last = self.lab.stations.read_untracked().len() - 1;
            self.show_station(last);
        });
    }

    pub fn remove_station(self, at: usize) {
        self.show_station(0);
        self.lab.stations.write().remove(at);
        self.start_lab(None);
    }

    pub fn show_station(self, at: usize) {
        let lab = self.lab;
        if lab.view_options.read_untracked().station != at {
            lab.turn_result.set(TurnResult::default());
            lab.choose(None);
            lab.view_options.update(|options| (options.station, options.train) = (at, 0));
            self.fit_all();
        }
    }

    /// A click on the end of a route from the chosen signal sets it, or asks which variant.
    pub fn click_in_lab(self, point: Vector) {
        let (lab, Some(station)) = (self.lab, self.lab.shown.get()) else { return };
        let (Station { project, scene }, frame) = (&*station, self.frame.read());
        let hit = scene.pick(project, &frame, point).filter(|id| project.tracks.get(id).is_none());
        let offers = lab
            .turn_result
            .read()
            .menu
            .iter()
            .flat_map(|menu| menu.items.clone())
            .collect::<Vec<_>>();
        let is_current = lab.turn_result.read().view_options.thing == lab.view_options.read().thing;
        let ends_there =
            |offer: &&MenuItem| is_current && hit.is_some() && offer.end() == hit.as_ref();
        let has_menu = |id: &Id| match &*lab.phase.read() {
            Phase::Started(all) => {
                all.get(lab.view_options.read().station).is_some_and(|catalogue| {
                    catalogue
                        .things
                        .iter()
                        .any(|(thing, _)| *thing == MenuSubject::Element(id.clone()))
                })
            }
            _ => false,
        };
        match Vec::from_iter(offers.iter().filter(ends_there))[..] {
            [only] => lab.take_up(only),
            [_, ..] => lab.end.set(hit),
            [] => lab.choose(hit.filter(has_menu).map(MenuSubject::Element).or_else(|| {
                let (track, offset) = scene.pick_place(project, &frame, point)?;
                Some(MenuSubject::Place(track, offset))
            })),
        }
    }

    /// Runs a test beside the run, on the project as it is now.
    pub fn test_in_lab(self, doing: &str, test: Test) {
        let project = self.with_project(Project::clone);
        let request = match random_bytes() {
            Ok(seed) => Request::Test(project.clone().into(), test, seed),
            Err(cause) => return self.fail(cause),
        };
        self.lab.tested.set(None);
        self.lab.view_options.update(|options| options.panel = Panel::Tests);
        self.run_job(doing.into(), LAB, request, move |answer| {
            if let Answer::Tested(tested) = answer {
                self.lab.tested.set(Some((*tested, project.clone())));
            }
            Ok(())
        });
    }

    /// Whether the open project differs from `then` in more than its scenarios.
    pub fn has_changed_since(self, then: &Project) -> bool {
        let mut now = self.with_project(Project::clone);
        now.scenarios.clone_from(&then.scenarios);
        now != *then
    }
}

fn station(project: Project) -> Arc<Station> {
    Arc::new(Station { scene: Scene::new(&project), project })
}
