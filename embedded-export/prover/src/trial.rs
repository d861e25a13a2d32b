//! Shows that every allowed route can be set, run and freed, by doing so in the model.

mod local_areas;

use foldhash::HashSet;
use pointwork_layout::Code;
use pointwork_vital::logic::{Kind, Role, Variable};

use crate::circuit::{Bit, Simulation};
use crate::model::{Choice, Claim, Model, Run};
use crate::rails::{MachineId, PathId, Rails, SignalId, Working};
use crate::search::Trace;
use crate::wiring::Wiring;
use crate::{Device, Excuses};

/// With every timer running out as soon as it may, the logic comes to rest within this many steps.
const MAX_SETTLING_STEPS: usize = 20;

/// A run after which something that should be so is not.
pub struct Letdown {
    pub claim: Claim,
    pub trace: Trace,
    pub expected: Bit,
    pub what: Setback,
    /// The number of the other overlap that the route was asked for with.
    pub choice: Option<usize>,
}

/// The ways in which a route or a local area can fail its trial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setback {
    NotInImage,
    NeverClears,
    NeverClearsTowardVehicle,
    HeldAfterCancelling,
    LeadsAnotherWay,
    HeldBehindTrain,
    AreaNotInImage,
    NeverOpens,
    IgnoresShunter,
    HeldAfterReturn,
    LeavesRouteUnusable,
}

/// A route, and the number of the overlap that the operator chooses in place of the usual one.
#[derive(Clone, Copy)]
struct Setting {
    path: PathId,
    choice: Option<usize>,
}

pub struct Trials<'a> {
    rails: &'a Rails,
    wiring: &'a Wiring<'a>,
    model: &'a Model,
    simulation: Simulation<'a>,
    /// The latches that are on while anything is held.
    locks: HashSet<usize>,
    /// The steps that the unit takes to come to rest after its cold start.
    idle_steps: usize,
    trace: Trace,
    /// The runs from the last path that was tried onward.
    pub runs: Vec<Trace>,
}

type Outcome = Result<(), (Bit, Setback)>;

impl<'a> Trials<'a> {
    pub fn new(rails: &'a Rails, wiring: &'a Wiring<'a>, model: &'a Model) -> Self {
        Self::with(rails, wiring, model, Simulation::new(&model.circuit))
    }

    /// `simulation` must be of the model's circuit, and must not have taken a step.
    pub fn with(
        rails: &'a Rails,
        wiring: &'a Wiring<'a>,
        model: &'a Model,
        mut simulation: Simulation<'a>,
    ) -> Self {
        let machines = (0..rails.machines.len()).map(|at| Device::Machine(MachineId(at)));
        let devices =
            machines.chain((0..rails.signals.len()).map(|at| Device::Signal(SignalId(at))));
        let locks = devices.map(|device| model.trackside.is_locked(device).node()).collect();
        simulation.set(&model.inputs(Self::standing_choices(model)), true);
        let (trace, runs) = Default::default();
        let mut trials =
            Self { rails, wiring, model, simulation, locks, idle_steps: 0, trace, runs };
        trials.settle();
        trials.simulation.mark();
        Self { idle_steps: trials.trace.len(), ..trials }
    }

    /// The choices that are taken in every step of a trial, and that its trace does not repeat.
    pub fn standing_choices(model: &Model) -> impl Iterator<Item = Choice> {
        model.unit.timers.keys().map(|&timer| Choice::Expires(timer))
    }

    /// Where `check` says that no train can wait at the signal, the route need only clear without
    /// one. Where it says that the route has no section, it must not clear at all, which is proved.
    pub fn try_path(&mut self, path: PathId, excuses: &Excuses) -> Result<(), Letdown> {
        self.runs.clear();
        let signal = &self.rails[self.rails[path].start];
        if self.rails[path].way.sections.is_empty()
            && excuses.has(&signal.id, Code::RouteWithoutSection)
        {
            return Ok(());
        }
        let wiring = self.wiring;
        let mut choices = [None].into_iter().chain(wiring.choices(path).map(Some));
        choices.try_for_each(|choice| self.try_setting(Setting { path, choice }, excuses))
    }

    fn try_setting(&mut self, setting: Setting, excuses: &Excuses) -> Result<(), Letdown> {
        let (rails, Setting { path, choice }) = (self.rails, setting);
        let signal = &rails[rails[path].start];
        let mut attempt = |trial: fn(&mut Self, Setting) -> Outcome| {
            let outcome = self.attempt(Claim::RouteWorks(path), |trials| {
                trials.lay_machines_wrong(path);
                trials.lay_key_locked(setting);
                trial(trials, setting)
            });
            outcome.map_err(|letdown| Letdown { choice, ..letdown })
        };
        attempt(Self::set_and_cancel)?;
        if rails[path].must_clear_toward_vehicles {
            attempt(Self::set_toward_vehicle)?;
        }
        let can_have_train = signal.waiting.is_some() || signal.line.is_some();
        match attempt(Self::run_train) {
            Err(letdown)
                if letdown.what == Setback::NeverClears
                    && excuses.has(&signal.id, Code::ApproachNeededClear) =>
            {
                Ok(())
            }
            outcome if can_have_train => outcome,
            _ => Ok(()),
        }
    }

    fn attempt(
        &mut self,
        claim: Claim,
        trial: impl FnOnce(&mut Self) -> Outcome,
    ) -> Result<(), Letdown> {
        self.simulation.rewind();
        self.trace.truncate(self.idle_steps);
        let outcome = trial(self);
        self.runs.push(self.trace.clone());
        outcome.map_err(|(expected, what)| Letdown {
            claim,
            trace: self.trace.clone(),
            expected,
            what,
            choice: None,
        })
    }

    /// So that no machine lies right by chance.
    fn lay_machines_wrong(&mut self, path: PathId) {
        let path = &self.rails[path];
        for need in
            path.way.needs.iter().filter(|need| self.rails[need.machine].states[0] == need.state)
        {
            let other = self.rails[need.machine].states[1];
            self.order(self.wiring.of_device(
                Role::ThrowOrder,
                Device::Machine(need.machine),
                Some(other),
            ));
        }
    }

    /// Lays the key-locked machines on site, as the logic first asks for each in order to set the route.
    fn lay_key_locked(&mut self, Setting { path, choice }: Setting) {
        let (rails, wiring) = (self.rails, self.wiring);
        let has_keys = rails.machines.iter().any(|machine| machine.working == Working::Key);
        let chosen = choice.and_then(|number| wiring.of_path(Role::ChoiceAvailable, path, number));
        let gates = wiring.of_path(Role::NewlySet, path, 0).into_iter().chain(chosen);
        let mut open = Vec::from_iter(gates.filter(|_| has_keys));
        let (mut met, mut laid) = (HashSet::default(), HashSet::default());
        while let Some(number) = open.pop() {
            let Variable { label, kind } = wiring.variables[number];
            if label.role == Role::Movable {
                if let Some(Device::Machine(machine)) = wiring.devices[label.subject as usize]
                    && rails[machine].working == Working::Key
                    && laid.insert(machine)
                    && let Some(state) = label.state()
                {
                    self.lay_by_hand(machine, state);
                }
            } else if kind == Kind::Gate && met.insert(number) {
                open.extend(Vec::from_iter(wiring.read_by(number)).into_iter().rev());
            }
        }
    }

    fn set_and_cancel(&mut self, setting: Setting) -> Outcome {
        self.set(setting)?;
        self.order(self.wiring.of_device(
            Role::CancelOrder,
            Device::Signal(self.rails[setting.path].start),
            None,
        ));
        self.expect_freed(Setback::HeldAfterCancelling)
    }

    fn set_toward_vehicle(&mut self, setting: Setting) -> Outcome {
        self.act(self.rails[setting.path].occupied_destination().map(Choice::Appears));
        self.set(setting).map_err(|(expected, _)| (expected, Setback::NeverClearsTowardVehicle))
    }

    fn run_train(&mut self, setting: Setting) -> Outcome {
        let path = setting.path;
        let (start, run) = (self.rails[path].start, Run::Path(path));
        let mut behind = self.rails[start].waiting;
        self.act([behind.map_or(Choice::Arrives(start), Choice::Appears)]);
        self.set(setting)?;
        self.act([Choice::Commits(start)]);
        self.expect(self.model.trains.is_committed_to(path), Setback::LeadsAnotherWay)?;
        for &section in run.sections(self.rails) {
            self.act([Choice::Advances(run)]);
            self.act(behind.replace(section).map(Choice::Leaves));
        }
        self.act([Choice::Stands(run)]);
        self.expect_freed(Setback::HeldBehindTrain)?;
        self.act(behind.map(Choice::Leaves));
        self.set(setting)
    }

    fn set(&mut self, Setting { path, choice }: Setting) -> Outcome {
        let role = if choice.is_some() { Role::ChooseOrder } else { Role::SetOrder };
        let order = self.wiring.of_path(role, path, choice.unwrap_or(0));
        self.order(order);
        let otherwise = if order.is_some() { Setback::NeverClears } else { Setback::NotInImage };
        self.expect(self.model.trackside.shows_proceed(self.rails[path].start), otherwise)
    }

    fn expect(&self, expected: Bit, otherwise: Setback) -> Outcome {
        if self.simulation.value(expected) { Ok(()) } else { Err((expected, otherwise)) }
    }

    fn expect_freed(&self, otherwise: Setback) -> Outcome {
        let mut locked = self.simulation.changed().filter(|latch| self.locks.contains(latch));
        locked.try_for_each(|latch| self.expect(!Bit::of(latch), otherwise))
    }

    fn order(&mut self, variable: Option<usize>) {
        self.act(variable.into_iter().flat_map(|variable| self.model.unit.ordering(variable)));
    }

    fn act(&mut self, choices: impl IntoIterator<Item = Choice>) {
        let choices = Vec::from_iter(choices);
        self.simulation.step_with(&self.model.inputs(choices.iter().copied()));
        self.trace.push(choices);
        self.settle();
    }

    fn settle(&mut self) {
        for _ in 0..MAX_SETTLING_STEPS {
            if !self.simulation.step() {
                return;
            }
            self.trace.push(Vec::new());
        }
    }
}
