//! Runs a circuit. Only what changes is computed again, so a step costs as much on a long line as
//! in one station.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};
use std::rc::Rc;

use super::{Bit, Circuit, Node};

#[derive(Clone)]
pub struct Simulation<'c> {
    circuit: &'c Circuit,
    values: Vec<bool>,
    /// For each node, the gates and latches that read it.
    readers: Rc<[Vec<u32>]>,
    stale_gates: BinaryHeap<Reverse<u32>>,
    stale_latches: Vec<u32>,
    /// The latches and inputs that differ from the last [`mark`](Self::mark).
    changed: BTreeSet<usize>,
}

impl<'c> Simulation<'c> {
    /// The start state, with every input off.
    pub fn new(circuit: &'c Circuit) -> Self {
        let mut simulation = Self {
            circuit,
            values: Vec::with_capacity(circuit.nodes.len()),
            readers: Rc::default(),
            stale_gates: BinaryHeap::new(),
            stale_latches: Vec::new(),
            changed: BTreeSet::new(),
        };
        let mut readers = vec![Vec::new(); circuit.nodes.len()];
        for (number, node) in (0..).zip(&circuit.nodes) {
            let (read, value) = match node {
                Node::False | Node::Input => (&[][..], false),
                Node::Latch { next } => {
                    simulation.stale_latches.push(number);
                    (std::slice::from_ref(next), false)
                }
                Node::And(operands) => {
                    (&operands[..], operands.iter().all(|&bit| simulation.value(bit)))
                }
            };
            for bit in read {
                readers[bit.node()].push(number);
            }
            simulation.values.push(value);
        }
        Self { readers: readers.into(), ..simulation }
    }

    pub fn value(&self, bit: Bit) -> bool {
        self.values[bit.node()] != bit.is_inverted()
    }

    /// Switches inputs on or off. They stay so until they are set again.
    pub fn set(&mut self, inputs: &[Bit], is_on: bool) {
        for &input in inputs {
            if self.value(input) != is_on {
                self.flip_source(input.node());
            }
        }
        self.settle();
    }

    /// Takes a step. Returns whether any latch has changed.
    pub fn step(&mut self) -> bool {
        let mut flipping = std::mem::take(&mut self.stale_latches);
        flipping.sort_unstable();
        flipping.dedup();
        flipping.retain(|&latch| {
            matches!(self.circuit.nodes[latch as usize], Node::Latch { next }
                if self.value(next) != self.values[latch as usize])
        });
        for &latch in &flipping {
            self.flip_source(latch as usize);
        }
        self.settle();
        !flipping.is_empty()
    }

    /// Takes a step with these inputs on for its length.
    pub fn step_with(&mut self, inputs: &[Bit]) -> bool {
        self.set(inputs, true);
        let has_changed = self.step();
        self.set(inputs, false);
        has_changed
    }

    /// Makes the present state the one that [`rewind`](Self::rewind) returns to.
    pub fn mark(&mut self) {
        self.changed.clear();
    }

    pub fn rewind(&mut self) {
        for node in self.changed.clone() {
            self.flip_source(node);
        }
        self.settle();
    }

    /// The latches and inputs that differ from the marked state.
    pub fn changed(&self) -> impl Iterator<Item = usize> {
        self.changed.iter().copied()
    }

    fn flip_source(&mut self, node: usize) {
        if !self.changed.remove(&node) {
            self.changed.insert(node);
        }
        if self.circuit.is_latch(node) {
            self.stale_latches.push(node as u32);
        }
        self.flip(node);
    }

    fn flip(&mut self, node: usize) {
        self.values[node] ^= true;
        for &reader in &self.readers[node] {
            match self.circuit.is_latch(reader as usize) {
                true => self.stale_latches.push(reader),
                false => self.stale_gates.push(Reverse(reader)),
            }
        }
    }

    fn settle(&mut self) {
        let mut last = None;
        while let Some(Reverse(gate)) = self.stale_gates.pop() {
            if last.replace(gate) != Some(gate)
                && let Node::And(operands) = &self.circuit.nodes[gate as usize]
                && operands.iter().all(|&bit| self.value(bit)) != self.values[gate as usize]
            {
                self.flip(gate as usize);
            }
        }
    }
}
