//! Both evaluators, side by side on the same inputs.

use fastrand::Rng;
use pointwork_checker::logic::{CheckedPayload, Evaluator};
use pointwork_image::{Content, Interlocking, Payload};
use pointwork_vital::logic::{Kind, Label, Literal, Logic, Memory, NoRoom, Role, Start};

use crate::Objection;
use crate::trackside::Trackside;

/// A trial takes about this many steps in each channel, as far as the limits on its cycles allow.
const STEP_BUDGET: usize = 8_000_000;
const MIN_CYCLES: usize = 32;
const MAX_CYCLES: usize = 512;
const RARE_ORDERS: [Role; 4] =
    [Role::SectionBlockOrder, Role::DeviceBlockOrder, Role::FreeOrder, Role::ForceOrder];
const LIFTINGS: [(Role, Role); 3] = [
    (Role::SectionBlockOrder, Role::SectionUnblockOrder),
    (Role::DeviceBlockOrder, Role::DeviceUnblockOrder),
    (Role::HandOverOrder, Role::ReturnOrder),
];

pub struct Trial<'a> {
    logic: Logic<'a>,
    /// The first channel's memory.
    values: Vec<u8>,
    timers: Vec<u32>,
    second_channel: Evaluator<'a>,
    trackside: Trackside<'a>,
    /// The numbers of the variables that ask for a route, and those of the other usual orders.
    route_orders: Vec<usize>,
    other_orders: Vec<usize>,
    rare_orders: Vec<usize>,
    hand_over_orders: Vec<usize>,
    /// The order that lifts the one block, or gives back the one area. With more blocks, few signals would ever clear.
    unblocking: Option<usize>,
    cycle_ms: u32,
    random: Rng,
}

impl<'a> Trial<'a> {
    /// The seed of the trial that every image gets, so that its verdict is always the same.
    pub const USUAL_SEED: u64 = 1;

    /// Starts each channel cold on its own reading of a payload.
    pub fn new(first: &'a [u8], second: CheckedPayload<'a>, seed: u64) -> Result<Self, Objection> {
        let Content::Interlocking(Interlocking {
            control: Some(table), logic: Some(stored), ..
        }) = Payload::open(first)?.1
        else {
            return Err(Objection::NotRun);
        };
        let logic = stored.equations;
        let orders = |roles: &[Role]| {
            let variables = logic.variables().enumerate();
            let orders = variables.filter(|(_, variable)| {
                variable.kind == Kind::Order && roles.contains(&variable.label.role)
            });
            orders.map(|(number, _)| number).collect()
        };
        let mut random = Rng::with_seed(seed);
        let mut trial = Self {
            logic,
            values: vec![0; logic.variable_count()],
            timers: vec![0; logic.timer_count()],
            second_channel: Evaluator::start(second, second.memory_size().unwrap_or(0))?,
            trackside: Trackside::new(table, &logic, random.fork()),
            route_orders: orders(&[Role::SetOrder, Role::ChooseOrder]),
            other_orders: orders(&[Role::CancelOrder, Role::ThrowOrder, Role::LocalThrowOrder]),
            rare_orders: orders(&RARE_ORDERS),
            hand_over_orders: orders(&[Role::HandOverOrder]),
            unblocking: None,
            cycle_ms: stored.needs.cycle_ms.get(),
            random,
        };
        trial.start_first_channel(Start::Cold)?;
        Ok(trial)
    }

    /// The length of the trial that every image gets. Larger logic gets fewer cycles.
    pub fn usual_cycles(&self) -> usize {
        (STEP_BUDGET / self.logic.cycle_steps().max(1)).clamp(MIN_CYCLES, MAX_CYCLES)
    }

    /// Compares every variable after every cycle, with a restart after three quarters of them.
    /// Returns, for each variable, the number of cycles in which it was true.
    pub fn run(mut self, cycles: usize) -> Result<Vec<usize>, Objection> {
        let mut cycles_true = vec![0; self.values.len()];
        for cycle in 0..cycles {
            if cycle == cycles - cycles / 4 {
                self.start_first_channel(Start::Restart)?;
                self.second_channel.restart()?;
            }
            self.cycle_both_channels()?;
            for (variable, count) in cycles_true.iter_mut().enumerate() {
                let value = Literal::of(variable).is_true(&self.values);
                if value != self.second_channel.value(variable as u32) {
                    return Err(Objection::Differ { cycle, variable });
                }
                *count += usize::from(value);
            }
            self.trackside.advance(&self.values);
        }
        Ok(cycles_true)
    }

    fn start_first_channel(&mut self, start: Start) -> Result<(), Objection> {
        let memory = Memory { values: &mut self.values, timers: &mut self.timers };
        self.logic.start(memory, start).map_err(|NoRoom| Objection::NotRun)
    }

    fn cycle_both_channels(&mut self) -> Result<(), Objection> {
        let (elapsed_ms, order) = (self.next_elapsed_ms(), self.next_order());
        let trackside = &self.trackside;
        let memory = Memory { values: &mut self.values, timers: &mut self.timers };
        let first = self.logic.cycle(memory, elapsed_ms, order, |input| trackside.read(input));
        first.map_err(|NoRoom| Objection::NotRun)?;
        self.second_channel.cycle(elapsed_ms, order.map(|number| number as u32), |input| {
            let role = u8::try_from(input.role).ok().and_then(Role::from_code);
            let (subject, detail) = (input.subject, input.detail);
            role.is_some_and(|role| trackside.read(Label { role, subject, detail }))
        })?;
        Ok(())
    }

    /// Most times are a whole number of cycles, so that timers also meet their delays exactly. Some
    /// are long, so that the slowest timers run out within a short trial.
    fn next_elapsed_ms(&mut self) -> u32 {
        match self.random.u8(..16) {
            0 => self.random.u32(..200_000),
            1 => self.cycle_ms.saturating_mul(600),
            _ => self.cycle_ms.saturating_mul(self.random.u32(..=15)),
        }
    }

    fn rare_order(&mut self) -> Option<usize> {
        // Among all that can be blocked, the few areas would hardly ever get a turn.
        let is_for_area = !self.hand_over_orders.is_empty() && self.random.bool();
        let orders = if is_for_area { &self.hand_over_orders } else { &self.rare_orders };
        let order = *self.random.choice(orders)?;
        let label = self.logic.variable(order)?.label;
        let lifting = LIFTINGS.into_iter().find(|&(block, _)| block == label.role);
        self.unblocking = lifting.and_then(|(_, role)| self.logic.find(Label { role, ..label }));
        Some(order)
    }

    fn next_order(&mut self) -> Option<usize> {
        match self.random.u8(..4) {
            0 if self.random.bool() => None,
            0 => self.unblocking.take().or_else(|| self.rare_order()),
            1 => self.random.choice(&self.other_orders).copied(),
            _ => self.random.choice(&self.route_orders).copied(),
        }
    }
}
