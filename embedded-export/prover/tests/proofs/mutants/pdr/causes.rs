//! Works out which few inputs of a circuit explain what a solver has found.

use foldhash::{HashMap, HashSet};
use pointwork_prover::internals::{Bit, Circuit, Node, Solver};

pub struct Causes<'a> {
    circuit: &'a Circuit,
    solver: &'a Solver,
    /// What it costs to rely on an input or an inverted input.
    price: &'a dyn Fn(Bit) -> u32,
    costs: HashMap<usize, u32>,
}

impl<'a> Causes<'a> {
    /// Some inputs and inverted inputs that are true in the solver's last answer. They give the `effects`
    /// their values there, whatever the other inputs are.
    pub fn of(
        effects: &[Bit],
        circuit: &'a Circuit,
        solver: &'a Solver,
        price: &'a dyn Fn(Bit) -> u32,
    ) -> Vec<Bit> {
        let mut this = Self { circuit, solver, price, costs: HashMap::default() };
        let (mut open, mut met, mut causes) = (effects.to_vec(), HashSet::default(), Vec::new());
        while let Some(node) = open.pop().map(Bit::node) {
            let is_on = this.is_true(Bit::of(node));
            match &circuit.nodes()[node] {
                _ if !met.insert(node) => {}
                Node::And(operands) if is_on => open.extend(operands),
                Node::And(operands) => {
                    let off = operands.iter().filter(|&&bit| solver.value(bit) == Some(false));
                    open.extend(off.min_by_key(|bit| {
                        if met.contains(&bit.node()) { 0 } else { this.cost(bit.node()) }
                    }));
                }
                Node::Input | Node::Latch { .. } => causes.push(Bit::of(node).inverted_if(!is_on)),
                Node::False => {}
            }
        }
        causes
    }

    /// About what the causes of a node's value cost.
    fn cost(&mut self, node: usize) -> u32 {
        if let Some(&cost) = self.costs.get(&node) {
            return cost;
        }
        let (is_on, solver) = (self.is_true(Bit::of(node)), self.solver);
        let cost = match &self.circuit.nodes()[node] {
            Node::And(operands) => {
                let causes = operands.iter().filter(|&&bit| solver.value(bit) == Some(is_on));
                let costs = causes.map(|bit| self.cost(bit.node()));
                if is_on { costs.fold(0, u32::saturating_add) } else { costs.min().unwrap_or(0) }
            }
            Node::Input | Node::Latch { .. } => (self.price)(Bit::of(node).inverted_if(!is_on)),
            Node::False => 0,
        };
        self.costs.insert(node, cost);
        cost
    }

    fn is_true(&self, bit: Bit) -> bool {
        self.solver.value(bit) == Some(true)
    }
}
