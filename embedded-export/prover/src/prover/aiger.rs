//! The whole problem for a second solver.

use super::Prover;
use crate::circuit::{Bit, Circuit};
use crate::trial::{Letdown, Trials};

impl Prover<'_> {
    /// The model as binary AIGER, with one output that is 1 in a bad state.
    ///
    /// The lemmas that [`prove`](Self::prove) kept are folded in, but not assumed: the first state
    /// in which one fails is bad too. So the other solver proves them again, and they only spare it
    /// the search.
    pub fn aiger(&self) -> Vec<u8> {
        let mut circuit = self.model.circuit.clone();
        let proved =
            self.findings.iter().flat_map(|(induction, _)| induction.lemmas.iter().flatten());
        let lemmas_hold = circuit.all(proved.clone().map(|lemma| lemma.holds));
        let breaches = self.model.goals.iter().flat_map(|goal| goal.breaches.iter().copied());
        let goes_wrong = circuit.any(breaches.chain(proved.map(|lemma| !lemma.holds_after)));
        // Asking this of the latches themselves would cost ABC a clause for each of them.
        let always_off = circuit.latch();
        let hold_at_start = circuit.with_all_latches(lemmas_hold, always_off);
        let letdown = self.findings.as_ref().and_then(|(_, letdowns)| letdowns.first());
        let bad = [
            !hold_at_start,
            circuit.all([lemmas_hold, goes_wrong]),
            letdown.map_or(Bit::FALSE, |letdown| self.replay(&mut circuit, letdown)),
        ];
        let bad = circuit.any(bad);
        circuit.to_aiger(bad)
    }

    /// That a route works is not a property of states. But its failed trial is one: the inputs have
    /// been just those of the trial, and what was expected is not so.
    fn replay(&self, circuit: &mut Circuit, letdown: &Letdown) -> Bit {
        let standing = Vec::from_iter(Trials::standing_choices(&self.model));
        let is_first_step = !circuit.latch();
        circuit.set_next(is_first_step, Bit::FALSE);
        let mut has_followed = is_first_step;
        for choices in &letdown.trace {
            let inputs = self.model.choices.iter().map(|(choice, input)| {
                input.inverted_if(!choices.contains(choice) && !standing.contains(choice))
            });
            let follows = circuit.all(inputs.chain([has_followed]));
            has_followed = circuit.latch();
            circuit.set_next(has_followed, follows);
        }
        circuit.all([has_followed, !letdown.expected])
    }
}
