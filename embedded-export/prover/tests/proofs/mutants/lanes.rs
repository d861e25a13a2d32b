//! Runs a circuit many times at once, with one bit of each word for each run.

use pointwork_prover::internals::{Bit, Circuit, Node};

pub const LANES: usize = 512;
pub type Word = [u64; LANES / 64];
pub const NO_LANE: Word = [0; _];

pub struct Lanes {
    /// The operands and the readers of all nodes, and where each node's begin.
    operands: Vec<Bit>,
    readers: Vec<u32>,
    starts: Vec<[u32; 2]>,
    /// Each latch, with its next value.
    latches: Vec<(Bit, Bit)>,
    /// For each node: whether its rise is reported, and whether its fall is.
    is_watched: Vec<[bool; 2]>,
    values: Vec<Word>,
    values_at_start: Vec<Word>,
    /// One bit for each gate that must be computed again, and from `first_latch` on, for each latch.
    stale: Vec<u64>,
    first_latch: usize,
    /// The watched bits that have become true, each with the lanes in which it has.
    pub risen: Vec<(Bit, Word)>,
}

impl Lanes {
    /// `latches` are inputs of the circuit, each with its next value.
    pub fn new(circuit: &Circuit, latches: Vec<(Bit, Bit)>, watched: &[Bit]) -> Self {
        let count = circuit.nodes().len();
        let operands_of = |node: usize| match &circuit.nodes()[node] {
            Node::And(operands) => &operands[..],
            _ => &[],
        };
        let mut readers_of = vec![Vec::new(); count];
        for node in 0..count {
            for operand in operands_of(node) {
                readers_of[operand.node()].push(node as u32);
            }
        }
        let first_latch = count.next_multiple_of(64);
        for (at, (_, next)) in latches.iter().enumerate() {
            readers_of[next.node()].push((first_latch + at) as u32);
        }
        let mut lanes = Self {
            operands: Vec::new(),
            readers: Vec::new(),
            starts: vec![[0, 0]],
            is_watched: vec![[false; 2]; count],
            values: vec![NO_LANE; count],
            values_at_start: Vec::new(),
            stale: vec![0; (first_latch + latches.len()).div_ceil(64)],
            first_latch,
            latches,
            risen: Vec::new(),
        };
        for (node, readers) in readers_of.into_iter().enumerate() {
            lanes.operands.extend(operands_of(node));
            lanes.readers.extend(readers);
            lanes.starts.push([lanes.operands.len() as u32, lanes.readers.len() as u32]);
            lanes.stale[node / 64] |= u64::from(!operands_of(node).is_empty()) << (node % 64);
        }
        lanes.settle();
        for bit in watched {
            lanes.is_watched[bit.node()][usize::from(bit.is_inverted())] = true;
        }
        Self { values_at_start: lanes.values.clone(), ..lanes }
    }

    /// Turns every input and latch off.
    pub fn start_cold(&mut self) {
        self.values.copy_from_slice(&self.values_at_start);
        self.risen.clear();
        self.stale.fill(0);
        for at in self.first_latch..self.first_latch + self.latches.len() {
            self.stale[at / 64] |= 1 << (at % 64);
        }
    }

    pub fn set(&mut self, node: usize, value: Word) {
        let old = std::mem::replace(&mut self.values[node], value);
        if old.iter().zip(value).fold(0, |changed, (old, new)| changed | old ^ new) == 0 {
            return;
        }
        let readers = self.starts[node][1] as usize..self.starts[node + 1][1] as usize;
        for &reader in &self.readers[readers] {
            self.stale[reader as usize / 64] |= 1 << (reader % 64);
        }
        let [rise, fall] = self.is_watched[node];
        if rise {
            self.risen.push((Bit::of(node), std::array::from_fn(|at| value[at] & !old[at])));
        }
        if fall {
            self.risen.push((!Bit::of(node), std::array::from_fn(|at| old[at] & !value[at])));
        }
    }

    /// Computes the gates from the inputs and the latches.
    pub fn settle(&mut self) {
        for at in 0..self.first_latch / 64 {
            while self.stale[at] != 0 {
                let gate = 64 * at + self.stale[at].trailing_zeros() as usize;
                self.stale[at] &= self.stale[at] - 1;
                let operands = self.starts[gate][0] as usize..self.starts[gate + 1][0] as usize;
                let mut value = [u64::MAX; _];
                for &operand in &self.operands[operands] {
                    let operand = self.value(operand);
                    value = std::array::from_fn(|at| value[at] & operand[at]);
                }
                self.set(gate, value);
            }
        }
    }

    /// Gives the latches their next values. The gates must have settled.
    pub fn step(&mut self) {
        let stale = ones(self.stale[self.first_latch / 64..].iter().copied());
        let stale = stale.map(|at| self.latches[at]);
        let changes = Vec::from_iter(stale.map(|(latch, next)| (latch, self.value(next))));
        self.stale[self.first_latch / 64..].fill(0);
        for (latch, next) in changes {
            self.set(latch.node(), next);
        }
    }

    #[inline(always)]
    fn value(&self, bit: Bit) -> Word {
        let (value, inversion) =
            (&self.values[bit.node()], u64::from(bit.is_inverted()).wrapping_neg());
        std::array::from_fn(|at| value[at] ^ inversion)
    }
}

pub fn add_lane(word: &mut Word, lane: usize) {
    word[lane / 64] |= 1 << (lane % 64);
}

/// The places of the bits that are set.
pub fn ones(words: impl IntoIterator<Item = u64>) -> impl Iterator<Item = usize> {
    words.into_iter().enumerate().flat_map(|(at, mut bits)| {
        std::iter::from_fn(move || {
            let lane = (bits != 0).then(|| 64 * at + bits.trailing_zeros() as usize);
            bits &= bits.wrapping_sub(1);
            lane
        })
    })
}
