//! The lab's worker. It has one turn at a time, and the clock waits for a slow one.

use std::mem::take;
use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;
use pointwork_editor::file_worker::File;
use pointwork_editor::lab::{Answer, Request, STEP_MS, Turn, TurnResult, ViewOptions};
use pointwork_layout::lab::{Action, Script, Voting};

use super::{Lab, Phase, Station};
use crate::browser::random_bytes;
use crate::state::App;
use crate::worker::{LAB, Reply, WorkerHandle};

/// The worker, and what waits for its next turn.
#[derive(Default)]
pub(super) struct LabSession {
    worker: Option<WorkerHandle>,
    is_idle: bool,
    actions: Vec<(usize, Action)>,
    steps: u32,
    /// The name under which the run so far is to be kept as a scenario.
    record: Option<String>,
    /// What the page asked to see in the last turn.
    view_options: Option<ViewOptions>,
}

impl Lab {
    pub fn act(self, action: Action) {
        let station = self.view_options.read_untracked().station;
        self.session.write_value().actions.push((station, action));
        self.turn();
    }

    pub(super) fn stop(self, phase: Phase) {
        let session = take(&mut *self.session.write_value());
        if let Some(worker) = session.worker {
            worker.close();
        }
        self.turn_result.set(TurnResult::default());
        self.choose(None);
        self.phase.set(phase);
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
        self.start_lab_on(script, Vec::new());
    }

    /// Starts a run in which the interlocking boots from `images`, if there are any.
    pub(in crate::state) fn start_lab_on(self, script: Option<Script>, images: Vec<File>) {
        let (lab, project) = (self.lab, self.project.document_untracked().project().clone());
        lab.stop(Phase::Starting);
        lab.stations.update(|all| drop(all.splice(..all.len().min(1), [Station::new(project)])));
        if script.is_some() {
            self.show_station(0);
        }
        let script = script.unwrap_or_else(|| {
            let mut script = Script::default();
            script.voting = lab.voting.get_untracked();
            script
        });
        lab.voting.set(script.voting);
        lab.runs_opened_images.set(!images.is_empty());
        lab.is_running.set(true);
        // The signal that was being explained may have been deleted since.
        lab.view_options.update(|options| options.explained = None);
        let projects =
            lab.stations.read_untracked().iter().map(|station| station.project.clone()).collect();
        let request = match random_bytes() {
            Ok(seed) => Arc::new(Request::Start(projects, script, images, seed)),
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

    /// Starts a run from the beginning, with another number of channels.
    pub fn restart_lab_with_voting(self, voting: Voting) {
        self.lab.voting.set(voting);
        self.start_lab(None);
    }

    fn receive_lab_answer(self, answer: Answer) {
        let lab = self.lab;
        match answer {
            Answer::Started(catalogues) => lab.phase.set(Phase::Started(catalogues)),
            Answer::TurnResult(mut turn_result) => {
                if let Some(cause) = turn_result.refusal.take() {
                    self.notices.fail(cause);
                }
                if let Some(script) = turn_result.recorded.take() {
                    self.keep_scenario(script);
                }
                if let Some((has_passed, words)) = turn_result.verdict.take() {
                    lab.is_running.set(false);
                    lab.session.write_value().steps = 0;
                    if has_passed { self.notices.remark(words) } else { self.notices.fail(words) }
                }
                // Another station's states must not be laid over this one's plan.
                if turn_result.view_options.station == lab.view_options.read_untracked().station {
                    lab.turn_result.set(*turn_result);
                }
            }
            Answer::Tested(_) | Answer::Proof(_) => {}
        }
        lab.session.write_value().is_idle = true;
        lab.turn();
    }
}
