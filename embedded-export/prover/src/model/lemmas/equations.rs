//! Lemmas that follow from one equation: what must be so while a latch is on, and what makes it so.

use foldhash::HashMap;
use pointwork_vital::logic::{Kind, Literal, Restart, Role};

use super::{Guesser, Topic};
use crate::Device;
use crate::circuit::Bit;

/// An equation reads inputs and previous values, which a state does not hold. So a state can only
/// bound it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Bound {
    /// Whether the bound follows from the equation, or the equation from the bound.
    is_upper: bool,
    /// Whether the bound must also last through a restart.
    is_lasting: bool,
}

type Bounds = HashMap<(usize, Bound), Bit>;

impl Guesser<'_, '_> {
    pub(super) fn of_equations(&mut self) {
        let (wiring, unit) = (self.builder.wiring, self.parts.unit);
        let mut bounds = Bounds::default();
        for (number, variable) in wiring.variables.iter().enumerate() {
            let (about, latch) = (Topic::of(variable.label), unit.latch(Some(number)));
            let mut bound = |guesser: &mut Self, is_upper, is_lasting| {
                let bound = Bound { is_upper, is_lasting };
                let bit = guesser.bound_equation(&bounds, number, bound);
                bounds.insert((number, bound), bit);
                bit
            };
            // What is off after a restart, and what that says while it is on.
            let mut fleeting = None;
            match variable.kind {
                Kind::Input | Kind::Order => {}
                Kind::Gate => {
                    for (is_upper, is_lasting) in
                        [(false, false), (false, true), (true, false), (true, true)]
                    {
                        bound(self, is_upper, is_lasting);
                    }
                }
                Kind::Latch { restart: Restart::Kept, .. } => {
                    let (upper, lower) = (bound(self, true, true), bound(self, false, true));
                    self.guess(about, "a latch is on only as its equation allows", &[latch], upper);
                    self.guess(about, "a latch is on as its equation demands", &[lower], latch);
                }
                Kind::Latch { restart: Restart::On, .. } => {
                    self.guess(about, "a restart sets the latch", &[unit.has_restarted], latch);
                }
                Kind::Latch { restart: Restart::Off, .. } => {
                    let conditions = [bound(self, false, false), !unit.has_restarted];
                    self.guess(about, "a latch is on as its equation demands", &conditions, latch);
                    fleeting = Some(latch);
                }
                Kind::Timer { .. } => {
                    let is_running = unit.timers[&number].is_running;
                    self.guess(about, "a timer that has run out is running", &[latch], is_running);
                    fleeting = Some(is_running);
                }
            }
            if let Some(is_on) = fleeting {
                let upper = bound(self, true, false);
                let consequence = self.builder.circuit.all([upper, !unit.has_restarted]);
                self.guess(about, "it is on only as its equation allows", &[is_on], consequence);
            }
        }
    }

    fn bound_equation(&mut self, bounds: &Bounds, number: usize, bound: Bound) -> Bit {
        let literals = self.builder.wiring.logic.terms(number).flatten();
        let literals = literals.map(|literal| self.bound_literal(bounds, literal, bound)).collect();
        self.builder.equation(number, literals)
    }

    fn bound_literal(&self, bounds: &Bounds, literal: Literal, bound: Bound) -> Bit {
        let wiring = self.builder.wiring;
        let bound = Bound { is_upper: bound.is_upper != literal.is_negated, ..bound };
        let variable = wiring.variables[literal.variable];
        let latch = |restart| {
            let worst = if bound.is_upper { Restart::Off } else { Restart::On };
            (!bound.is_lasting || restart != worst)
                .then(|| self.parts.unit.latch(Some(literal.variable)))
        };
        let known = match variable.kind {
            _ if literal.is_previous => None,
            Kind::Gate => Some(bounds[&(literal.variable, bound)]),
            Kind::Latch { restart, .. } => latch(restart),
            Kind::Timer { .. } => latch(Restart::Off),
            // A machine is detected only where it lies.
            Kind::Input
                if variable.label.role == Role::Detected && bound.is_upper && !bound.is_lasting =>
            {
                match wiring.devices[variable.label.subject as usize].zip(variable.label.state()) {
                    Some((Device::Machine(machine), state)) => {
                        Some(self.parts.trackside.lies(machine, state))
                    }
                    Some((Device::Signal(_), _)) | None => None,
                }
            }
            Kind::Input | Kind::Order => None,
        };
        known.unwrap_or(bound.is_upper.into()).inverted_if(literal.is_negated)
    }
}
