//! Any number of trains, of any length.
//!
//! No train is counted or named. A section has a vehicle or not, and a train that has taken a
//! proceed aspect has the sections *ahead* of its front, up to the next signal and over the overlap.
//! It never runs anywhere else, so trains meet only if what they have ahead does. All behind a
//! front is just vehicles, which leave a section at any time. Any vehicle at a signal may start from
//! it, so trains also turn back and divide.
//!
//! A move on sight may run up to vehicles that stand at its end signal. Those may start from that
//! signal while the move is still on its way.

use std::collections::BTreeMap;

use super::trackside::Trackside;
use super::{Builder, Choice};
use crate::circuit::{Bit, Circuit};
use crate::rails::{Path, PathId, Rails, SectionId, SignalId, Way};

/// The track that a train runs with one permission.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Run {
    Path(PathId),
    /// From beyond the plan to this signal.
    Line(SignalId),
}

impl Run {
    pub fn sections(self, rails: &Rails) -> &[SectionId] {
        match self {
            Self::Path(path) => &rails[path].way.sections,
            Self::Line(signal) => rails[signal].line.as_ref().map_or(&[], |line| &line.sections),
        }
    }

    fn occupied_destination(self, rails: &Rails) -> Option<SectionId> {
        match self {
            Self::Path(path) => rails[path].occupied_destination(),
            Self::Line(_) => None,
        }
    }

    fn end(self, rails: &Rails) -> Option<SignalId> {
        match self {
            Self::Path(path) => rails[path].end,
            Self::Line(signal) => Some(signal),
        }
    }
}

/// Unless it is said otherwise, every bit is of the state before the step.
pub struct Trains {
    vehicles: Vec<Bit>,
    /// For each path, and for each signal's line: a latch for each section that is still ahead, and
    /// one more for as long as the train has not stood or gone on. Empty if no train may run there.
    on_paths: Vec<Vec<Bit>>,
    on_lines: Vec<Vec<Bit>>,
    /// For each path: whether a train takes it in this step.
    takes: Vec<Bit>,
    /// For each pace of each path: whether the train that has last taken the path keeps to it.
    paces: Vec<Vec<Bit>>,
    signals: Vec<AtSignal>,
    /// For each section: the runs that lead into it, and whether a vehicle appears in this step.
    entries: Vec<Vec<Entry>>,
    appearances: Vec<Bit>,
    /// For the stages at which a path has a foul section: whether a front is on its way through
    /// that stage's section, or has been there and the section has had a vehicle ever since.
    tails: BTreeMap<(PathId, usize), Bit>,
}

/// A run's way into a section.
#[derive(Clone, Copy)]
pub struct Entry {
    pub run: Run,
    pub stage: usize,
    /// Whether a front comes in this way in this step.
    pub enters: Bit,
}

#[derive(Clone, Copy)]
pub struct AtSignal {
    /// A train in rear of the signal may be unable to stop at it.
    pub is_committed: Bit,
    /// A train stands at the signal, or has its way up to it.
    pub has_train: Bit,
    /// A train has its way up to the signal, and nothing is in the last section yet.
    pub is_far: Bit,
    /// This shunting signal is cleared as part of a train's path, and permits nothing itself.
    pub is_on_the_way: Bit,
}

impl Trains {
    pub(super) fn new(builder: &mut Builder<'_>, trackside: &Trackside) -> Self {
        let Builder { rails, circuit, .. } = builder;
        let mut latches = |count: usize| Vec::from_iter((0..count).map(|_| circuit.latch()));
        let mut trains = Self {
            vehicles: latches(rails.sections.len()),
            on_paths: Vec::from_iter(rails.paths.iter().map(|path| {
                let stages = path.way.sections.len();
                latches(if path.is_allowed && stages > 0 { stages + 1 } else { 0 })
            })),
            on_lines: Vec::from_iter(rails.signals.iter().map(|signal| {
                latches(signal.line.as_ref().map_or(0, |line| line.sections.len() + 1))
            })),
            takes: vec![Bit::FALSE; rails.paths.len()],
            paces: Vec::new(),
            signals: Vec::new(),
            entries: Vec::new(),
            appearances: Vec::new(),
            tails: BTreeMap::new(),
        };
        trains.signals = trains.survey_signals(rails, circuit, trackside);
        trains.move_trains(builder, trackside);
        trains.paces = trains.remember_paces(builder, trackside);
        trains.tails = trains.follow_tails(builder);
        trains
    }

    pub fn vehicle(&self, section: SectionId) -> Bit {
        self.vehicles[section.0]
    }

    pub fn ahead(&self, run: Run) -> &[Bit] {
        match run {
            Run::Path(path) => &self.on_paths[path.0],
            Run::Line(signal) => &self.on_lines[signal.0],
        }
    }

    /// Whether a train has this run, and has not yet stood or gone on.
    pub fn is_running(&self, run: Run) -> Bit {
        self.ahead(run).last().copied().unwrap_or(Bit::FALSE)
    }

    /// Whether a train has this run, and is not yet in its last section.
    pub fn is_short_of_end(&self, run: Run) -> Bit {
        self.ahead(run).iter().nth_back(1).copied().unwrap_or(Bit::FALSE)
    }

    /// Whether a train has this run, and neither it nor what it runs up to is in the last section.
    fn is_far(&self, rails: &Rails, circuit: &mut Circuit, run: Run) -> Bit {
        let standing =
            run.occupied_destination(rails).map_or(Bit::FALSE, |last| self.vehicle(last));
        circuit.all([self.is_short_of_end(run), !standing])
    }

    /// Whether a train has this path, and may have yet to leave the section at a stage that has a
    /// foul section. In the last section, that lasts until the train stands or goes on.
    pub fn is_yet_to_leave(&self, path: PathId, stage: usize) -> Bit {
        self.tails.get(&(path, stage)).copied().unwrap_or(self.on_paths[path.0][stage + 1])
    }

    pub fn entries(&self, section: SectionId) -> &[Entry] {
        &self.entries[section.0]
    }

    /// Whether a vehicle that no path has brought comes into a section in this step.
    pub fn appears(&self, section: SectionId) -> Bit {
        self.appearances[section.0]
    }

    /// Whether a train has this path, and is still in rear of its signal.
    pub fn is_committed_to(&self, path: PathId) -> Bit {
        self.on_paths[path.0].first().copied().unwrap_or(Bit::FALSE)
    }

    pub fn takes(&self, path: PathId) -> Bit {
        self.takes[path.0]
    }

    pub fn keeps_to(&self, path: PathId, pace: usize) -> Bit {
        self.paces[path.0][pace]
    }

    /// Whether a train on a path would overrun its end by this one of its overlaps.
    pub fn would_overrun(
        &self,
        circuit: &mut Circuit,
        trackside: &Trackside,
        path: PathId,
        overlap: &Way,
    ) -> Bit {
        let leads = trackside.leads_along(circuit, overlap);
        circuit.all([leads, self.keeps_to(path, overlap.pace)])
    }

    pub fn at(&self, signal: SignalId) -> AtSignal {
        self.signals[signal.0]
    }

    /// The paths on which a train may run.
    pub fn paths<'s>(&'s self, rails: &'s Rails) -> impl Iterator<Item = (PathId, &'s Path)> {
        let paths = rails.paths.iter().enumerate().map(|(at, path)| (PathId(at), path));
        paths.filter(|(id, _)| !self.on_paths[id.0].is_empty())
    }

    pub fn lines(&self) -> impl Iterator<Item = Run> {
        let lines = (0..self.on_lines.len()).map(|signal| Run::Line(SignalId(signal)));
        lines.filter(|&line| !self.ahead(line).is_empty())
    }

    /// For each section, the latches that say that it is ahead of a train on one of these runs.
    pub fn ahead_by_section(
        &self,
        rails: &Rails,
        runs: impl Iterator<Item = Run>,
    ) -> Vec<Vec<Bit>> {
        let mut by_section = vec![Vec::new(); rails.sections.len()];
        for run in runs {
            for (section, &ahead) in run.sections(rails).iter().zip(self.ahead(run)) {
                by_section[section.0].push(ahead);
            }
        }
        by_section
    }

    fn survey_signals(
        &self,
        rails: &Rails,
        circuit: &mut Circuit,
        trackside: &Trackside,
    ) -> Vec<AtSignal> {
        let mut cleared_past = vec![Vec::new(); rails.signals.len()];
        for (_, path) in self.paths(rails).filter(|(_, path)| rails[path.start].is_main) {
            let leads = trackside.leads_to_end(circuit, rails, path);
            for passed in &path.way.passed {
                cleared_past[passed.0]
                    .push(circuit.all([trackside.shows_proceed(path.start), leads]));
            }
        }
        let of_signal = |(at, cleared_past): (usize, Vec<Bit>)| {
            let (signal, line) = (&rails.signals[at], Run::Line(SignalId(at)));
            let arriving = signal.arriving.iter().map(|&path| Run::Path(path));
            let far = arriving.clone().chain([line]).map(|run| self.is_far(rails, circuit, run));
            let far = Vec::from_iter(far);
            let is_far = circuit.any(far);
            let is_waiting =
                signal.waiting.map(|section| circuit.all([self.vehicle(section), !is_far]));
            let from_line = signal.line.as_ref().map(|plan| {
                let is_beyond_plan =
                    if plan.is_too_short { Bit::FALSE } else { self.ahead(line)[0] };
                circuit.all([self.is_running(line), !is_beyond_plan])
            });
            AtSignal {
                is_committed: circuit
                    .any(signal.leaving.iter().map(|&path| self.is_committed_to(path))),
                has_train: circuit.any(
                    arriving.map(|run| self.is_running(run)).chain(is_waiting).chain(from_line),
                ),
                is_far,
                is_on_the_way: circuit.any(cleared_past),
            }
        };
        cleared_past.into_iter().enumerate().map(of_signal).collect()
    }

    fn move_trains(&mut self, builder: &mut Builder<'_>, trackside: &Trackside) {
        let rails = builder.rails;
        let paths = Vec::from_iter(self.paths(rails).map(|(id, _)| Run::Path(id)));
        let mut moves = Moves {
            occupying: vec![Vec::new(); rails.sections.len()],
            passing: vec![Vec::new(); rails.signals.len()],
            entries: vec![Vec::new(); rails.sections.len()],
        };
        let runs = Vec::from_iter(paths.iter().copied().chain(self.lines()));
        let remaining =
            Vec::from_iter(runs.iter().map(|&run| self.advance(builder, run, &mut moves)));

        // The line block, which is not in this logic, keeps arriving and leaving trains apart.
        let on_paths = self.ahead_by_section(rails, paths.iter().copied());
        let on_lines = self.ahead_by_section(rails, self.lines());
        let mut just_sent = vec![Vec::new(); rails.sections.len()];
        // The lines come first, since a path asks what they are after the step.
        for (run, mut remaining) in runs.iter().copied().zip(remaining).rev() {
            let begins = match run {
                Run::Line(signal) => {
                    let sections = run.sections(rails).iter();
                    let others = sections.flat_map(|section| {
                        let ahead = on_paths[section.0].iter().chain(&on_lines[section.0]);
                        ahead.chain([&self.vehicles[section.0]]).chain(&just_sent[section.0])
                    });
                    let is_free = builder.circuit.none(others.copied());
                    let wish = builder.choice(Choice::Arrives(signal));
                    for section in run.sections(rails) {
                        just_sent[section.0].push(wish);
                    }
                    builder.circuit.all([
                        wish,
                        is_free,
                        !self.is_running(run),
                        !self.at(signal).is_committed,
                    ])
                }
                Run::Path(path) => {
                    let arriving =
                        run.sections(rails).iter().flat_map(|section| &on_lines[section.0]);
                    let arriving = Vec::from_iter(
                        arriving.flat_map(|&ahead| [ahead, builder.circuit.after(ahead)]),
                    );
                    let is_free = builder.circuit.none(arriving);
                    let commits = self.commits(builder, trackside, rails[path].start);
                    let leads = trackside.leads_to_end(&mut builder.circuit, rails, &rails[path]);
                    self.takes[path.0] = builder.circuit.all([commits, leads, is_free]);
                    self.takes[path.0]
                }
            };
            // What passes the end of a move on sight may be the train that stood there before.
            let end = run.end(rails).filter(|_| run.occupied_destination(rails).is_none());
            if let (Some(end), Some(running)) = (end, remaining.last_mut()) {
                let stays = builder.circuit.none(moves.passing[end.0].iter().copied());
                *running = builder.circuit.all([*running, stays]);
            }
            for (&latch, remains) in self.ahead(run).iter().zip(remaining) {
                let next = builder.circuit.any([begins, remains]);
                builder.circuit.set_next(latch, next);
            }
        }

        for (at, signal) in rails.signals.iter().enumerate() {
            let Some(section) = signal.waiting else { continue };
            let may_go_on = self.may_go_on(builder, SignalId(at));
            let waits = [self.vehicle(section), may_go_on, !self.signals[at].is_far];
            moves.occupying[section.0].push(builder.circuit.all(waits));
        }
        for (at, occupying) in moves.occupying.into_iter().enumerate() {
            let [appears, leaves] = [Choice::Appears(SectionId(at)), Choice::Leaves(SectionId(at))]
                .map(|choice| builder.choice(choice));
            let circuit = &mut builder.circuit;
            let is_ahead = circuit.any(on_paths[at].iter().chain(&on_lines[at]).copied());
            let is_ahead = circuit.after(is_ahead);
            let by_choice =
                [circuit.all([appears, !is_ahead]), circuit.all([self.vehicles[at], !leaves])];
            let next = circuit.any(occupying.into_iter().chain(by_choice));
            circuit.set_next(self.vehicles[at], next);
            self.appearances.push(by_choice[0]);
        }
        self.entries = moves.entries;
    }

    /// A driver keeps to the speed that was shown when the train took the signal.
    fn remember_paces(&self, builder: &mut Builder<'_>, trackside: &Trackside) -> Vec<Vec<Bit>> {
        let Builder { rails, circuit, .. } = builder;
        let of_path = |(path, &takes): (&Path, &Bit)| {
            let told = trackside.paces(circuit, path);
            let mut kept = Vec::from_iter(told[1..].iter().map(|&is_told| {
                let latch = circuit.latch();
                let next = circuit.choose(takes, is_told, latch);
                circuit.set_next(latch, next);
                latch
            }));
            kept.insert(0, circuit.none(kept.clone()));
            kept
        };
        rails.paths.iter().zip(&self.takes).map(of_path).collect()
    }

    fn follow_tails(&self, builder: &mut Builder<'_>) -> BTreeMap<(PathId, usize), Bit> {
        let (Builder { rails, circuit, .. }, mut tails) = (builder, BTreeMap::new());
        for (id, path) in self.paths(rails) {
            let stages = path.way.fouls.iter().map(|foul| foul.stage);
            for stage in stages.filter(|stage| stage + 1 < path.way.sections.len()) {
                tails.entry((id, stage)).or_insert_with(|| {
                    let (tail, ahead) = (circuit.latch(), &self.on_paths[id.0]);
                    let [is_occupied, is_bound_there] =
                        [self.vehicle(path.way.sections[stage]), ahead[stage + 1]]
                            .map(|bit| circuit.after(bit));
                    let remains = circuit.all([tail, !ahead[stage], is_occupied]);
                    let next = circuit.any([is_bound_there, remains]);
                    circuit.set_next(tail, next);
                    tail
                });
            }
        }
        tails
    }

    fn commits(&self, builder: &mut Builder<'_>, trackside: &Trackside, signal: SignalId) -> Bit {
        let AtSignal { is_committed, has_train, is_on_the_way, .. } = self.at(signal);
        let wish = builder.choice(Choice::Commits(signal));
        builder.circuit.all([
            wish,
            trackside.shows_proceed(signal),
            has_train,
            !is_committed,
            !is_on_the_way,
        ])
    }

    /// While this holds, the train in rear of the signal does not vanish.
    fn may_go_on(&self, builder: &mut Builder<'_>, signal: SignalId) -> Bit {
        let wish = builder.choice(Choice::Commits(signal));
        builder.circuit.any([wish, self.at(signal).is_committed])
    }

    /// Moves the front of the train on a run. Returns what that leaves of each of the run's latches.
    fn advance(&self, builder: &mut Builder<'_>, run: Run, moves: &mut Moves) -> Vec<Bit> {
        let (rails, ahead) = (builder.rails, self.ahead(run));
        let sections = run.sections(rails);
        let [advances, wants_to_stand] =
            [Choice::Advances(run), Choice::Stands(run)].map(|choice| builder.choice(choice));
        // A train gives up its furthest way first. At its signal it remains as a waiting vehicle.
        let must_run_on = run.end(rails).map_or(Bit::FALSE, |end| {
            let may_go_on = self.may_go_on(builder, end);
            let can_wait =
                rails[end].waiting.is_some_and(|waiting| sections.last() == Some(&waiting));
            let is_far = self.is_far(rails, &mut builder.circuit, run);
            let is_at_signal = builder.circuit.all([can_wait.into(), !is_far]);
            builder.circuit.all([may_go_on, !is_at_signal])
        });
        let circuit = &mut builder.circuit;
        let stands = circuit.all([wants_to_stand, !must_run_on]);
        let mut is_behind = match run {
            Run::Path(path) => self.at(rails[path].start).is_far,
            Run::Line(_) => Bit::FALSE,
        };
        let mut remaining = Vec::new();
        for (stage, section) in sections.iter().enumerate() {
            let enters = circuit.all([advances, !stands, ahead[stage], !is_behind]);
            let has_front = circuit.all([!ahead[stage], ahead[stage + 1]]);
            moves.occupying[section.0].extend([enters, has_front]);
            moves.entries[section.0].push(Entry { run, stage, enters });
            if let (Run::Path(path), 0) = (run, stage) {
                moves.passing[rails[path].start.0].push(enters);
            }
            remaining.push(circuit.all([ahead[stage], !stands, !enters]));
            is_behind = ahead[stage];
        }
        remaining.push(circuit.all([self.is_running(run), !stands]));
        remaining
    }
}

/// What the fronts do in a step.
struct Moves {
    /// For each section, the reasons for which it must have a vehicle afterwards.
    occupying: Vec<Vec<Bit>>,
    /// For each signal, the moves past it.
    passing: Vec<Vec<Bit>>,
    entries: Vec<Vec<Entry>>,
}
