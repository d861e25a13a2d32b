//! A sequential circuit of AND gates and inverters, whose latches all start off.

mod aiger;
mod simulation;

use std::ops::Not;

use foldhash::{HashMap, HashSet};

pub use simulation::Simulation;

/// A node's output, or its inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bit(u32);

impl Bit {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    pub fn of(node: usize) -> Self {
        Self(u32::try_from(2 * node).expect("the size of the logic is limited"))
    }

    #[inline]
    pub const fn node(self) -> usize {
        self.0 as usize / 2
    }

    #[inline]
    pub const fn is_inverted(self) -> bool {
        self.0 % 2 == 1
    }

    pub const fn inverted_if(self, invert: bool) -> Self {
        Self(self.0 ^ invert as u32)
    }
}

impl From<bool> for Bit {
    fn from(value: bool) -> Self {
        Self(value.into())
    }
}

impl Not for Bit {
    type Output = Self;

    fn not(self) -> Self {
        self.inverted_if(true)
    }
}

#[derive(Clone, Debug)]
pub enum Node {
    False,
    /// Free to take any value in each step.
    Input,
    Latch {
        next: Bit,
    },
    /// The operands are earlier nodes.
    And(Box<[Bit]>),
}

#[derive(Clone, Debug)]
pub struct Circuit {
    nodes: Vec<Node>,
    gates: HashMap<Box<[Bit]>, Bit>,
    /// The results of [`after`](Self::after) so far.
    successors: HashMap<usize, Bit>,
}

impl Default for Circuit {
    fn default() -> Self {
        Self::new()
    }
}

impl Circuit {
    pub fn new() -> Self {
        Self { nodes: vec![Node::False], gates: HashMap::default(), successors: HashMap::default() }
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    fn add(&mut self, node: Node) -> Bit {
        self.nodes.push(node);
        Bit::of(self.nodes.len() - 1)
    }

    pub fn input(&mut self) -> Bit {
        self.add(Node::Input)
    }

    /// A latch that stays off until it is given its [next value](Self::set_next).
    pub fn latch(&mut self) -> Bit {
        self.add(Node::Latch { next: Bit::FALSE })
    }

    /// An inverted `latch` stands for one that starts on.
    pub fn set_next(&mut self, latch: Bit, next: Bit) {
        let is_unread = !self.successors.contains_key(&latch.node());
        assert!(
            self.is_latch(latch.node()) && is_unread,
            "a latch's next value is set before it is read"
        );
        self.nodes[latch.node()] = Node::Latch { next: next.inverted_if(latch.is_inverted()) };
    }

    pub fn all(&mut self, bits: impl IntoIterator<Item = Bit>) -> Bit {
        let mut operands = Vec::from_iter(bits.into_iter().filter(|&bit| bit != Bit::TRUE));
        operands.sort_unstable();
        operands.dedup();
        match operands[..] {
            [] => Bit::TRUE,
            [only] | [only @ Bit::FALSE, ..] => only,
            _ if operands.windows(2).any(|pair| pair[0] == !pair[1]) => Bit::FALSE,
            _ => self.gates.get(&operands[..]).copied().unwrap_or_else(|| {
                let gate = self.add(Node::And(operands[..].into()));
                self.gates.insert(operands.into(), gate);
                gate
            }),
        }
    }

    pub fn any(&mut self, bits: impl IntoIterator<Item = Bit>) -> Bit {
        !self.none(bits)
    }

    pub fn none(&mut self, bits: impl IntoIterator<Item = Bit>) -> Bit {
        self.all(bits.into_iter().map(Not::not))
    }

    pub fn implies(&mut self, condition: Bit, consequence: Bit) -> Bit {
        self.any([!condition, consequence])
    }

    pub fn choose(&mut self, condition: Bit, then: Bit, otherwise: Bit) -> Bit {
        let cases = [self.all([condition, then]), self.all([!condition, otherwise])];
        self.any(cases)
    }

    pub fn at_most_one(&mut self, bits: impl IntoIterator<Item = Bit>) -> Bit {
        let (mut earlier, mut seconds) = (Bit::FALSE, Vec::new());
        for bit in bits {
            seconds.push(self.all([earlier, bit]));
            earlier = self.any([earlier, bit]);
        }
        self.none(seconds)
    }

    /// The value that a function of latches has after the step. Those latches must have their next
    /// values by now.
    pub fn after(&mut self, bit: Bit) -> Bit {
        let mut successors = std::mem::take(&mut self.successors);
        let after = self.substitute(bit, |next| next, &mut successors);
        self.successors = successors;
        after
    }

    /// A function of latches, with `value` in the place of every latch.
    pub fn with_all_latches(&mut self, bit: Bit, value: Bit) -> Bit {
        self.substitute(bit, |_| value, &mut HashMap::default())
    }

    /// `replace` is given each latch's next value. `copies` has the nodes that are done already.
    fn substitute(
        &mut self,
        bit: Bit,
        replace: impl Fn(Bit) -> Bit,
        copies: &mut HashMap<usize, Bit>,
    ) -> Bit {
        let mut met = HashSet::default();
        for node in self.cone([bit], |node| !copies.contains_key(&node) && met.insert(node)) {
            let copy = match &self.nodes[node] {
                Node::False => Bit::FALSE,
                Node::Input => unreachable!("a state is made of latches"),
                Node::Latch { next } => replace(*next),
                Node::And(operands) => {
                    let copy = |bit: &Bit| copies[&bit.node()].inverted_if(bit.is_inverted());
                    let operands = Vec::from_iter(operands.iter().map(copy));
                    self.all(operands)
                }
            };
            copies.insert(node, copy);
        }
        copies[&bit.node()].inverted_if(bit.is_inverted())
    }

    /// The nodes that `roots` depend on within one step, each after its operands. `is_new`
    /// is asked whenever a node is met, and must say yes at most once for each.
    pub fn cone(
        &self,
        roots: impl IntoIterator<Item = Bit>,
        mut is_new: impl FnMut(usize) -> bool,
    ) -> Vec<usize> {
        let mut open = Vec::from_iter(roots.into_iter().map(Bit::node));
        let mut cone = Vec::new();
        while let Some(node) = open.pop() {
            if is_new(node) {
                cone.push(node);
                if let Node::And(operands) = &self.nodes[node] {
                    open.extend(operands.iter().map(|operand| operand.node()));
                }
            }
        }
        cone.sort_unstable();
        cone
    }

    pub fn is_latch(&self, node: usize) -> bool {
        matches!(self.nodes[node], Node::Latch { .. })
    }
}
