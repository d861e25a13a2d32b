//! The lab, as the page works it. It runs in a separate WebAssembly module, which is loaded only
//! when it is needed.

mod trials;
mod why;

use pointwork_builder::ExportError;
pub use pointwork_lab::view::{
    Aspect, CabView, LabSnapshot, Menu, MenuItem, MenuSubject, RouteView, SignalView, Viewpoint,
};
use pointwork_lab::{Lab, LabStation};
pub use pointwork_lab::{STEP_MS, clock};
use pointwork_layout::lab::{Action, Script};
use pointwork_layout::{Id, Identified, Project, Vector};
use pointwork_reports::Sheet;
use serde::{Deserialize, Serialize};

use crate::file_worker::{File, parsed};
use crate::proof::{self, ProofView};
pub use trials::{Test, Tested};
pub use why::Explanation;

/// A request to the lab's worker. Where a request has 32 bytes, they seed a throwaway signing key.
#[derive(Serialize, Deserialize)]
pub enum Request {
    /// Starts a run with a project for each station. The first station plays the script, and all
    /// stations vote as the script says. If there are any files, the first station's interlocking
    /// boots from the release in them.
    Start(Vec<Project>, Script, Vec<File>, [u8; 32]),
    Turn(Turn),
    Test(Box<Project>, Test, [u8; 32]),
    /// Proves a project, which travels as its file. If there are any other files, the logic is that
    /// of the release in them.
    Prove(String, Vec<File>),
}

/// One turn of a run: each action is done at its station, and then the clock moves on.
#[derive(Serialize, Deserialize)]
pub struct Turn {
    pub actions: Vec<(usize, Action)>,
    pub steps: u32,
    pub view_options: ViewOptions,
    /// The name under which all that has been done at the first station is to be kept.
    pub record: Option<String>,
}

/// What the page shows.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ViewOptions {
    pub station: usize,
    pub viewpoint: Viewpoint,
    pub subject: Option<MenuSubject>,
    pub train: usize,
    pub panel: Panel,
    pub chart_size: (f64, f64),
    /// The signal that [`Panel::Why`] explains.
    pub explained: Option<Id>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Panel {
    #[default]
    Log,
    Telegrams,
    Links,
    Chart,
    Why,
    Scenarios,
    Tests,
}

#[derive(Serialize, Deserialize)]
pub enum Answer {
    Started(Vec<Catalogue>),
    TurnResult(Box<TurnResult>),
    Tested(Box<Tested>),
    Proof(Box<ProofView>),
}

/// What there is to choose from at a station.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Catalogue {
    pub subjects: Vec<(MenuSubject, String)>,
    pub trains: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TurnResult {
    pub view_options: ViewOptions,
    pub snapshot: LabSnapshot,
    /// The control mode of every station, as the centre knows it.
    pub modes: Vec<String>,
    pub menu: Option<Menu>,
    pub sheet: Sheet,
    pub chart: String,
    pub why: Explanation,
    /// Why an action could not be done.
    pub refusal: Option<String>,
    pub recorded: Option<Script>,
    /// Whether the script passed, and a report. It is given only in the turn in which the script
    /// ends.
    pub verdict: Option<(bool, String)>,
}

/// The worker's state for one run. Its stations are never freed, since the page ends the worker
/// with the run.
#[derive(Default)]
pub struct Session {
    stations: Vec<Lab<'static>>,
    /// What each of the `stations` runs on.
    layouts: Vec<&'static LabStation>,
    playing: Option<Script>,
}

impl Session {
    pub fn answer(&mut self, request: Request, progress: &dyn Fn(f64)) -> Result<Answer, String> {
        match request {
            Request::Start(projects, script, images, seed) => {
                self.start(projects, script, images, &seed)
            }
            Request::Turn(turn) => {
                self.turn(turn).map(|turn_result| Answer::TurnResult(turn_result.into()))
            }
            Request::Test(project, test, seed) => Ok(Answer::Tested(
                test.run(&project, &build_station(*project.clone(), &seed)?, progress).into(),
            )),
            Request::Prove(project, images) => {
                Ok(Answer::Proof(proof::prove(&parsed(&project)?, images, progress)?.into()))
            }
        }
    }

    fn start(
        &mut self,
        projects: Vec<Project>,
        script: Script,
        images: Vec<File>,
        seed: &[u8; 32],
    ) -> Result<Answer, String> {
        let mut catalogues = Vec::new();
        let mut image = proof::read_interlocking(images)?;
        for project in projects {
            let mut station = build_station(project, seed)?;
            if let Some(image) = image.take() {
                let refused = |error| format!("The lab cannot run {}: {error}.", image.name());
                station.flash_interlocking(&image).map_err(refused)?;
            }
            let station: &LabStation = Box::leak(station.into());
            let trains = station.project.trains.iter().map(|train| train.label().into()).collect();
            catalogues.push(Catalogue { subjects: station.menu_subjects(), trains });
            self.layouts.push(station);
            self.stations.push(match self.stations.is_empty() {
                true => Lab::playing(station, &script),
                false => Lab::new(station, script.voting),
            });
        }
        self.playing =
            Some(script).filter(|script| script.until_ms > 0 || !script.steps.is_empty());
        Ok(Answer::Started(catalogues))
    }

    fn turn(
        &mut self,
        Turn { actions, steps, view_options, record }: Turn,
    ) -> Result<TurnResult, String> {
        const UNKNOWN: &str = "The lab has no such station.";
        let mut turn_result = TurnResult::default();
        for (station, action) in actions {
            if let Err(cause) = self.stations.get_mut(station).ok_or(UNKNOWN)?.act(action) {
                turn_result.refusal = Some(format!("That cannot be done: {cause}."));
            }
        }
        for _ in 0..steps {
            for station in &mut self.stations {
                station.step();
            }
            let first = self.stations.first_mut().ok_or(UNKNOWN)?;
            if let Some(script) = self.playing.take_if(|script| first.has_played(script)) {
                let replay = first.judge(&script);
                let findings = Vec::from_iter(replay.findings());
                // The run may be a violation that only the prover can see, which has not "passed".
                let verdict = match findings.is_empty() {
                    true => "It ran as recorded, and the monitor found nothing.",
                    false => replay.verdict(),
                };
                let words = format!("{}: {verdict}\n{}", script.name, findings.join("\n"));
                turn_result.verdict = Some((findings.is_empty(), words.trim_end().into()));
                break;
            }
        }
        let lab = self.stations.get(view_options.station).ok_or(UNKNOWN)?;
        match view_options.panel {
            Panel::Log => turn_result.sheet = lab.log(),
            Panel::Telegrams => turn_result.sheet = lab.telegrams(),
            Panel::Links => turn_result.sheet = lab.counters(),
            Panel::Chart => {
                turn_result.chart = lab
                    .chart()
                    .markup(Vector::new(view_options.chart_size.0, view_options.chart_size.1))
            }
            Panel::Why => {
                if let Some(signal) = &view_options.explained {
                    turn_result.why =
                        Explanation::new(self.layouts[view_options.station], lab, signal);
                }
            }
            Panel::Scenarios | Panel::Tests => {}
        }
        Ok(TurnResult {
            snapshot: lab.snapshot(view_options.viewpoint),
            modes: self
                .stations
                .iter()
                .map(|station| station.mode(Viewpoint::Centre).1.into())
                .collect(),
            menu: view_options
                .subject
                .as_ref()
                .and_then(|subject| lab.menu(subject, view_options.viewpoint, view_options.train)),
            recorded: record.map(|name| self.stations[0].script(&name)),
            view_options,
            ..turn_result
        })
    }
}

fn build_station(project: Project, seed: &[u8; 32]) -> Result<LabStation, String> {
    let name = project.name.clone();
    LabStation::new(project, seed).map_err(|error| {
        let first = match &error {
            ExportError::Blocked(errors) => errors.first().map(|diagnostic| &*diagnostic.message),
            _ => None,
        };
        format!("{name} has no images to run, as {error}. {}", first.unwrap_or_default())
    })
}
