//! Asks a SAT solver about one step of a circuit. It is given only the gates that a question needs.

use batsat::{Callbacks, ClauseKind, Lit, SolverInterface, SolverOpts, lbool};
use foldhash::{HashMap, HashSet};

use crate::circuit::{Bit, Circuit, Node};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Possible,
    Impossible,
    GaveUp,
}

/// Effort is counted in conflicts and not in seconds, so every machine reaches the same verdict.
struct Patience {
    conflicts_left: u64,
}

impl Callbacks for Patience {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            self.conflicts_left = self.conflicts_left.saturating_sub(1);
        }
    }

    fn stop(&self) -> bool {
        self.conflicts_left == 0
    }
}

/// Latches are as free as inputs here.
pub struct Solver {
    solver: batsat::Solver<Patience>,
    literals: HashMap<usize, Lit>,
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl Solver {
    pub fn new() -> Self {
        let solver = batsat::Solver::new(SolverOpts::default(), Patience { conflicts_left: 0 });
        Self { solver, literals: HashMap::default() }
    }

    pub fn size(&self) -> usize {
        self.literals.len()
    }

    pub fn assume_always(&mut self, circuit: &Circuit, bit: Bit) {
        self.assume_any(circuit, [bit]);
    }

    /// Assumes that at least one of these bits is always true.
    pub fn assume_any(&mut self, circuit: &Circuit, bits: impl IntoIterator<Item = Bit>) {
        let mut clause = Vec::from_iter(bits.into_iter().map(|bit| self.encode(circuit, bit)));
        self.solver.add_clause_reuse(&mut clause);
    }

    /// Makes a bit's [`value`](Self::value) known in later answers.
    pub fn learn_of(&mut self, circuit: &Circuit, bit: Bit) {
        self.encode(circuit, bit);
    }

    /// Whether all these bits can be true together.
    pub fn ask(&mut self, circuit: &Circuit, bits: &[Bit], max_conflicts: u64) -> Answer {
        let assumptions = Vec::from_iter(bits.iter().map(|&bit| self.encode(circuit, bit)));
        self.solver.cb_mut().conflicts_left = max_conflicts;
        match self.solver.solve_limited(&assumptions) {
            answer if answer == lbool::TRUE => Answer::Possible,
            answer if answer == lbool::FALSE => Answer::Impossible,
            _ => Answer::GaveUp,
        }
    }

    /// A bit's value in what was last found possible, if the solver had been given that bit.
    pub fn value(&self, bit: Bit) -> Option<bool> {
        let value = self.solver.value_lit(*self.literals.get(&bit.node())? ^ bit.is_inverted());
        (value != lbool::UNDEF).then(|| value == lbool::TRUE)
    }

    /// Whether one of the bits that were last found impossible together had a part in that.
    pub fn is_to_blame(&self, bit: Bit) -> bool {
        self.solver.unsat_core_contains_lit(self.literals[&bit.node()] ^ !bit.is_inverted())
    }

    fn encode(&mut self, circuit: &Circuit, bit: Bit) -> Lit {
        let mut met = HashSet::default();
        for node in
            circuit.cone([bit], |node| !self.literals.contains_key(&node) && met.insert(node))
        {
            let literal = Lit::new(self.solver.new_var_default(), true);
            self.literals.insert(node, literal);
            match &circuit.nodes()[node] {
                Node::False => _ = self.solver.add_clause_reuse(&mut vec![!literal]),
                Node::Input | Node::Latch { .. } => {}
                Node::And(operands) => {
                    let mut whole = vec![literal];
                    for operand in operands {
                        let operand = self.literals[&operand.node()] ^ operand.is_inverted();
                        self.solver.add_clause_reuse(&mut vec![!literal, operand]);
                        whole.push(!operand);
                    }
                    self.solver.add_clause_reuse(&mut whole);
                }
            }
        }
        self.literals[&bit.node()] ^ bit.is_inverted()
    }
}
