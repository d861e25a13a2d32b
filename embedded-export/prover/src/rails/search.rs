//! Tries each way onward in turn, depth first and left before right.

use foldhash::HashSet;
use pointwork_layout::{Length, NodeKind, Side};

use super::network::{Joint, Network, Passage, Step};

/// What a train passes at most once: a junction, or one straight road of a crossing or single slip.
type Road = (usize, Option<Side>);

pub struct Search<'a> {
    network: &'a Network,
    /// The walk so far, and its length at the end of each step.
    steps: Vec<Step>,
    lengths: Vec<Length>,
    passed: HashSet<Road>,
    /// The steps still to try, each with the number of steps that come before it.
    open: Vec<(usize, Step)>,
}

impl<'a> Search<'a> {
    /// A search for a train that has already made the moves in `behind`.
    pub fn new(network: &'a Network, first: Step, behind: &[Passage]) -> Self {
        let passed = behind.iter().flat_map(|&passage| roads(network, passage)).collect();
        Self { network, steps: Vec::new(), lengths: Vec::new(), passed, open: vec![(0, first)] }
    }

    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    pub fn length(&self) -> Length {
        self.lengths.last().copied().unwrap_or_default()
    }

    /// Takes the next step that is still to try, after going back to where it starts.
    pub fn advance(&mut self) -> Option<Step> {
        let (depth, step) = self.open.pop()?;
        while self.steps.len() > depth {
            for road in self.last_roads() {
                self.passed.remove(&road);
            }
            self.steps.pop();
            self.lengths.pop();
        }
        self.steps.push(step);
        self.lengths.push(self.length() + self.network[step].length());
        self.passed.extend(self.last_roads());
        Some(step)
    }

    /// Notes the ways on from the last step, over junctions only where `may_pass` agrees. Returns
    /// whether there is any.
    pub fn branch(&mut self, may_pass: impl Fn(Passage) -> bool) -> bool {
        let Some(&step) = self.steps.last() else { return false };
        let (network, depth, already_open) = (self.network, self.steps.len(), self.open.len());
        if let Joint::Junction(node, from) = network.ahead(step) {
            for to in network.nodes[node].route_exits(from) {
                let passage = Passage { node, from, to };
                let is_new = roads(network, passage).iter().all(|road| !self.passed.contains(road));
                if is_new && may_pass(passage) {
                    self.open.push((depth, network.nodes[node].leg(to)));
                }
            }
            self.open[already_open..].reverse();
        } else if let Some(next) = network.next(step).filter(|&next| next != self.steps[0]) {
            self.open.push((depth, next));
        }
        self.open.len() > already_open
    }

    /// The roads by which the walk came to its last step.
    fn last_roads(&self) -> impl Iterator<Item = Road> + use<> {
        let last_two = self.steps.last_chunk();
        let passage = last_two.and_then(|&[step, next]| self.network.passage(step, next));
        passage.map(|passage| roads(self.network, passage)).into_iter().flatten()
    }
}

/// The road at each end of a move. They differ only on the curve of a single slip.
fn roads(network: &Network, Passage { node, from, to }: Passage) -> [Road; 2] {
    let has_two = matches!(network.nodes[node].kind, NodeKind::Crossing | NodeKind::SingleSlip(_));
    [from, to].map(|port| (node, port.side().filter(|_| has_two)))
}
