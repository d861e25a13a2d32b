//! Takes a station from its image and its project to a verdict.

mod aiger;
mod wording;

use std::collections::BTreeSet;

use pointwork_image::{Content, Payload, Refusal};
use pointwork_layout::{Length, Names, Project};
use pointwork_vital::logic::{Kind, Label, Restart, Role};
use thiserror::Error;

use crate::circuit::Simulation;
use crate::counterexample::Narrator;
use crate::exceptions::Exceptions;
use crate::induction::{self, Induction, Map};
use crate::model::{Claim, Model};
use crate::rails::{Rails, RailsError};
use crate::search::{self, LONG_RUNS, SHORT_RUNS, Trace};
use crate::trial::{Letdown, Trials};
use crate::wiring::{NUMBERED, Wiring};
use crate::{Counterexample, Excuses, Proof, Size, Verdict, assumptions};

/// The prover needs about a kilobyte for each step of a cycle.
const MAX_CYCLE_STEPS: usize = 4_000_000;
const MAX_TOPICS_TO_GUESS_AT: usize = 3;

#[derive(Clone, Debug, PartialEq, Error)]
pub enum ProofError {
    #[error("the image cannot be read: {0}")]
    Refused(#[from] Refusal),
    #[error("the image is not an interlocking's")]
    NoInterlocking,
    #[error(
        "the image has no logic, so its unit works by the control table, which cannot be proved"
    )]
    NoLogic,
    #[error("the layout has no route that may be set, so there is nothing to prove")]
    NoRoutes,
    #[error("the logic takes {0} steps a cycle, and the prover can hold {MAX_CYCLE_STEPS}")]
    TooLarge(usize),
    #[error("the logic's variable {0} is wired in a way that the prover does not know")]
    Unsupported(usize),
    #[error(transparent)]
    Rails(#[from] RailsError),
}

pub struct Prover<'a> {
    project: &'a Project,
    rails: Rails,
    wiring: Wiring<'a>,
    excuses: Excuses,
    model: Model,
    /// What [`prove`](Self::prove) has found.
    findings: Option<(Induction, Vec<Letdown>)>,
}

impl<'a> Prover<'a> {
    /// `payload` is that of an interlocking's image. It need not have been made from `project`.
    pub fn new(
        project: &'a Project,
        payload: &'a [u8],
        excuses: Excuses,
    ) -> Result<Self, ProofError> {
        let (payload, Content::Interlocking(tables)) = Payload::open(payload)? else {
            return Err(ProofError::NoInterlocking);
        };
        let (table, logic) = tables.control.zip(tables.logic).ok_or(ProofError::NoLogic)?;
        if logic.equations.cycle_steps() > MAX_CYCLE_STEPS {
            return Err(ProofError::TooLarge(logic.equations.cycle_steps()));
        }
        let mut rails = Rails::read(project)?;
        if rails.allowed_paths().next().is_none() {
            return Err(ProofError::NoRoutes);
        }
        rails.number_namesakes(table.sections.iter().filter_map(|section| {
            let first = section.stretches.of(table.stretches)?.first()?;
            let track = payload.text(table.tracks[first.track.get() as usize].id)?;
            Some((payload.text(section.id)?, track, Length::from_mm(first.from_mm.get())))
        }));
        let wiring = Wiring::new(&rails, &payload, &table, logic);
        check_wiring(&rails, &wiring)?;
        let model = Model::new(&rails, &wiring, &excuses);
        Ok(Self { project, rails, wiring, excuses, model, findings: None })
    }

    /// What the numbers in a [`Counterexample`] refer to.
    pub fn rails(&self) -> &Rails {
        &self.rails
    }

    #[doc(hidden)]
    pub fn parts(&self) -> (&Wiring<'a>, &Model) {
        (&self.wiring, &self.model)
    }

    /// `progress` is told a share from 0 to 1, which never falls.
    pub fn prove(&mut self, progress: &mut dyn FnMut(f64)) -> Proof {
        let mut shown = 0.0;
        let mut report = |from: f64, to: f64, share: f64| {
            shown = f64::max(shown, from + (to - from) * share);
            progress(shown);
        };
        let map = Map::new(&self.model);
        let mut induction =
            induction::prove(&self.model, &map, &mut |share| report(0.0, 0.8, share));
        let mut trace = None;
        if !induction.is_complete() {
            trace = search::find(&self.model, &map, &induction, SHORT_RUNS, &mut |share| {
                report(0.8, 0.85, share)
            });
        }
        if !induction.is_complete() && trace.is_none() {
            self.guess_harder(&induction);
            // The new lemmas have new neighbours.
            let map = Map::new(&self.model);
            let second = induction::prove(&self.model, &map, &mut |share| report(0.85, 0.9, share));
            induction = Induction { dropped: induction.dropped, ..second };
            if !induction.is_complete() {
                trace = search::find(&self.model, &map, &induction, LONG_RUNS, &mut |share| {
                    report(0.9, 0.95, share)
                });
            }
        }
        let Self { rails, wiring, model, .. } = &*self;
        let mut trials = Trials::new(rails, wiring, model);
        let mut letdowns = Vec::from_iter(rails.allowed_paths().filter_map(|path| {
            report(0.95, 1.0, path.0 as f64 / rails.paths.len() as f64);
            trials.try_path(path, &self.excuses).err()
        }));
        letdowns.extend((0..rails.local_areas.len()).filter_map(|at| trials.try_area(at).err()));
        let proof = self.conclude(&induction, trace, &letdowns);
        self.findings = Some((induction, letdowns));
        proof
    }

    /// The first lemmas to fail are the cause, and the rest fall with them.
    fn guess_harder(&mut self, induction: &Induction) {
        let mut topics = Vec::from_iter(induction.dropped.iter().map(|lemma| lemma.about));
        topics.dedup();
        for topic in BTreeSet::from_iter(topics.into_iter().take(MAX_TOPICS_TO_GUESS_AT)) {
            self.model.guess_pairs(&self.rails, &self.wiring, topic);
        }
    }

    /// The lemmas that could not be proved, each in a line. They show where an undecided proof
    /// gave way.
    pub fn dropped_lemmas(&self) -> impl Iterator<Item = String> {
        let dropped = self.findings.iter().flat_map(|(induction, _)| &induction.dropped);
        dropped.map(|lemma| format!("{}: {}", self.topic_name(lemma.about), lemma.says))
    }

    fn conclude(&self, induction: &Induction, trace: Option<Trace>, letdowns: &[Letdown]) -> Proof {
        let Self { project, rails, wiring, model, .. } = self;
        let names = Names::new(project);
        let broken = trace.as_ref().map(|trace| self.goals_broken_by(trace)).unwrap_or_default();
        let goals =
            model.goals.iter().zip(&induction.open).enumerate().map(|(at, (goal, open))| {
                let result = match (broken.contains(&at), open.is_empty()) {
                    (true, _) => Verdict::Violated,
                    (false, true) => Verdict::Proved,
                    (false, false) => Verdict::Undecided,
                };
                self.property(&names, goal.claim, result, None)
            });
        let mut letdown_of = letdowns.iter().peekable();
        let areas = (0..rails.local_areas.len()).map(Claim::LocalAreaWorks);
        let tried = rails.allowed_paths().map(Claim::RouteWorks).chain(areas).map(|claim| {
            let letdown = letdown_of.next_if(|letdown| letdown.claim == claim);
            let result = if letdown.is_some() { Verdict::Violated } else { Verdict::Proved };
            self.property(&names, claim, result, letdown)
        });
        let properties = Vec::from_iter(goals.chain(tried));

        let path_name = &|path| self.path_name(&names, path);
        let narrator = Narrator { rails, wiring, model };
        let steps = match (trace, letdowns.first()) {
            (Some(trace), _) => Some(narrator.tell(&trace, std::iter::empty())),
            (None, Some(letdown)) => {
                Some(narrator.tell(&letdown.trace, Trials::standing_choices(model)))
            }
            (None, None) => None,
        };
        let first_violated =
            properties.iter().position(|property| property.result == Verdict::Violated);
        Proof {
            result: properties
                .iter()
                .map(|property| property.result)
                .max()
                .unwrap_or(Verdict::Proved),
            counterexample: first_violated
                .zip(steps)
                .map(|(property, steps)| Counterexample { property, steps }),
            properties,
            assumptions: assumptions::assumptions(project, rails, wiring.cycle_ms),
            exceptions: Exceptions {
                project,
                rails,
                wiring,
                names: &names,
                excuses: &self.excuses,
                path_name,
            }
            .list(),
            size: Size {
                variables: wiring.variables.len(),
                lemmas_proved: induction.lemmas.iter().map(Vec::len).sum(),
                lemmas_dropped: induction.dropped.len(),
            },
        }
    }

    /// The goals that the last step of a trace breaks.
    fn goals_broken_by(&self, trace: &Trace) -> Vec<usize> {
        let mut simulation = Simulation::new(&self.model.circuit);
        let Some((last, earlier)) = trace.split_last() else { return Vec::new() };
        for choices in earlier {
            simulation.step_with(&self.model.inputs(choices.iter().copied()));
        }
        simulation.set(&self.model.inputs(last.iter().copied()), true);
        let is_broken = |&goal: &usize| {
            self.model.goals[goal].breaches.iter().any(|&breach| simulation.value(breach))
        };
        (0..self.model.goals.len()).filter(is_broken).collect()
    }
}

/// The model reads outputs from latches, and takes a unit that is off to drive nothing.
/// An output that opens an area which the rails lack would send shunters where nothing is proved.
fn check_wiring(rails: &Rails, wiring: &Wiring<'_>) -> Result<(), ProofError> {
    let lamp_failures = [Role::CautionLampFailed, Role::ClearLampFailed, Role::DistantLampFailed];
    let inputs =
        [[Role::DetectedClear, Role::ReportedOccupied, Role::Detected], lamp_failures].concat();
    let drives = [
        Role::Driven,
        Role::ShowsCaution,
        Role::ShowsClear,
        Role::DistantShowsClear,
        Role::ShowsMarkerLight,
        Role::ShowsSpeed,
        Role::ShowsDirection,
        Role::AnnouncesSpeed,
        Role::DistantAnnouncesSpeed,
        Role::AreaOpen,
    ];
    let areas = rails.local_areas.iter().filter_map(|area| wiring.of_area(Role::AreaOpen, area));
    let areas = BTreeSet::from_iter(areas);
    let wired = [&inputs[..], &drives, &[Role::Locked]].concat();
    let odd = wiring.variables.iter().enumerate().position(|(number, variable)| {
        let (role, kind) = (variable.label.role, variable.kind);
        // A unit might take a label with a stray detail for an output that the model does not see.
        let plain = Label { detail: 0, ..variable.label };
        let is_plain = NUMBERED.contains(&role)
            || variable.label
                == variable.label.state().map_or(plain, |state| plain.with_state(state));
        wiring.variable(variable.label) != Some(number)
            || (!is_plain && (role.is_order() || wired.contains(&role)))
            || inputs.contains(&role) != (kind == Kind::Input)
            || role.is_order() != (kind == Kind::Order)
            || (drives.contains(&role)
                && kind != Kind::Latch { is_on_when_cold: false, restart: Restart::Off })
            || (role == Role::AreaOpen && !areas.contains(&number))
            || (role == Role::Locked && !matches!(kind, Kind::Latch { .. }))
    });
    odd.map_or(Ok(()), |number| Err(ProofError::Unsupported(number)))
}
