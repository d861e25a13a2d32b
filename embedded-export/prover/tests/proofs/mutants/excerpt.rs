//! Copies what a question needs of one step of a circuit. Constants are folded on the way.

use foldhash::HashMap;
use pointwork_prover::internals::{Bit, Circuit, Node};

pub struct Excerpt<'c> {
    whole: &'c Circuit,
    /// The copy. Latches are inputs here.
    pub circuit: Circuit,
    copies: Vec<Option<Bit>>,
    /// The latches that have been copied so far, each with its next value. Both are of the whole.
    latches: Vec<(Bit, Bit)>,
    /// For the node of each copied input or latch, the bit of the whole.
    pub sources: HashMap<usize, Bit>,
}

impl<'c> Excerpt<'c> {
    pub fn new(whole: &'c Circuit) -> Self {
        let copies = vec![None; whole.nodes().len()];
        Self {
            whole,
            circuit: Circuit::new(),
            copies,
            latches: Vec::new(),
            sources: HashMap::default(),
        }
    }

    /// Puts a bit of the copy in the place of an input or a latch.
    pub fn fix(&mut self, source: Bit, value: Bit) {
        self.copies[source.node()] = Some(value.inverted_if(source.is_inverted()));
    }

    /// Holds the latches that are not yet fixed or copied at their start value.
    pub fn fix_at_start(&mut self) {
        for node in (0..self.copies.len()).filter(|&node| self.whole.is_latch(node)) {
            self.copies[node].get_or_insert(Bit::FALSE);
        }
    }

    pub fn copy(&mut self, bit: Bit) -> Bit {
        let node = bit.node();
        let copy = self.copies[node].unwrap_or_else(|| match &self.whole.nodes()[node] {
            Node::False => Bit::FALSE,
            Node::Input => self.copy_source(node),
            Node::Latch { next } => {
                self.latches.push((Bit::of(node), *next));
                self.copy_source(node)
            }
            Node::And(operands) => {
                let copies = operands
                    .iter()
                    .map(|&bit| Some(self.copy(bit)).filter(|&bit| bit != Bit::FALSE));
                copies.collect::<Option<Vec<_>>>().map_or(Bit::FALSE, |bits| self.circuit.all(bits))
            }
        });
        self.copies[node] = Some(copy);
        copy.inverted_if(bit.is_inverted())
    }

    fn copy_source(&mut self, node: usize) -> Bit {
        let input = self.circuit.input();
        self.sources.insert(input.node(), Bit::of(node));
        input
    }

    /// Copies all that the latches so far depend on. Returns each latch's copy and next value.
    pub fn close(&mut self) -> Vec<(Bit, Bit)> {
        let mut copies = Vec::new();
        while let Some(&(latch, next)) = self.latches.get(copies.len()) {
            copies.push((self.copy(latch), self.copy(next)));
        }
        copies
    }

    pub fn copy_of(&self, bit: Bit) -> Option<Bit> {
        Some(self.copies[bit.node()]?.inverted_if(bit.is_inverted()))
    }
}
