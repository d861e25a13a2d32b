//! Net relations, and the groups of edge ends that they tie together.

use std::collections::{BTreeMap, HashMap};

use petgraph::unionfind::UnionFind;
use pointwork_layout::End;

use super::net::Net;
use crate::draft::Draft;
use crate::xml::{Element, ElementExt};

/// One end of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tip {
    pub edge: usize,
    pub end: End,
}

impl Tip {
    fn number(self) -> usize {
        2 * self.edge + self.end.pick(0, 1)
    }
}

pub struct Relations<'x> {
    by_id: HashMap<&'x str, [Tip; 2]>,
    /// The last passable relation at each tip.
    joints: HashMap<Tip, Element<'x>>,
    /// For each tip, the tips that a train can go on to.
    onward: Vec<Vec<Tip>>,
    unpassable: HashMap<Tip, Vec<Tip>>,
    /// Tips that meet, whether or not a train can pass between them.
    meeting: UnionFind<usize>,
    passable: UnionFind<usize>,
}

impl<'x> Relations<'x> {
    pub fn read(infrastructure: Element<'x>, net: &Net<'x>, draft: &mut Draft<'x>) -> Self {
        let tips = 2 * net.edges.len();
        let (meeting, passable) = (UnionFind::new(tips), UnionFind::new(tips));
        let mut relations = Self {
            by_id: HashMap::new(),
            joints: HashMap::new(),
            unpassable: HashMap::new(),
            onward: vec![Vec::new(); tips],
            meeting,
            passable,
        };
        for relation in infrastructure.path("topology/netRelations/netRelation") {
            let a = tip(relation, "elementA", "positionOnA", net, draft);
            let Some((a, b)) = a.zip(tip(relation, "elementB", "positionOnB", net, draft)) else {
                continue;
            };
            relations.by_id.extend(relation.attr("id").map(|id| (id, [a, b])));
            relations.meet(a, b);
            match relation.word("navigability").as_str() {
                "none" => {
                    for (from, to) in [(a, b), (b, a)] {
                        relations.unpassable.entry(from).or_default().push(to);
                    }
                    continue;
                }
                "both" => {}
                "ab" | "ba" => draft
                    .notes
                    .assume(relation, "A one-way relation was read as passable both ways"),
                "" => draft
                    .notes
                    .assume(relation, "A relation with no navigability was read as passable"),
                _ => {
                    draft.notes.fault(
                        relation,
                        "has an unknown navigability, and was read as not passable",
                    );
                    continue;
                }
            }
            if a != b && !relations.onward(a).contains(&b) {
                relations.joints.extend([(a, relation), (b, relation)]);
                relations.passable.union(a.number(), b.number());
                relations.onward[a.number()].push(b);
                relations.onward[b.number()].push(a);
            }
        }
        relations
    }

    /// The two tips of the relation that a branch element names.
    pub fn named_by(&self, branch: Element<'_>) -> Option<[Tip; 2]> {
        self.by_id.get(branch.attr("netRelationRef").or_else(|| branch.attr("ref"))?).copied()
    }

    pub fn tips_of(&self, relation: Element<'_>) -> Option<[Tip; 2]> {
        self.by_id.get(relation.attr("id")?).copied()
    }

    pub fn joint(&self, tip: Tip) -> Option<Element<'x>> {
        self.joints.get(&tip).copied()
    }

    pub fn onward(&self, tip: Tip) -> &[Tip] {
        &self.onward[tip.number()]
    }

    /// Whether a tip meets track that goes on, though no train can get from it to there.
    pub fn is_stranded(&self, tip: Tip) -> bool {
        self.onward(tip).is_empty()
            && self
                .unpassable
                .get(&tip)
                .into_iter()
                .flatten()
                .any(|&other| !self.onward(other).is_empty())
    }

    pub fn meet(&mut self, a: Tip, b: Tip) {
        self.meeting.union(a.number(), b.number());
    }

    /// The tips of each node. Only a crossing holds tips between which no train can pass.
    pub fn groups(&self) -> Vec<Vec<Tip>> {
        let tips =
            (0..self.onward.len() / 2).flat_map(|edge| End::BOTH.map(|end| Tip { edge, end }));
        let split = |group: Vec<Tip>| match group.len() {
            4 if group.iter().all(|&tip| self.onward(tip).len() == 1) => vec![group],
            _ => grouped(group, &self.passable),
        };
        grouped(tips.collect(), &self.meeting).into_iter().flat_map(split).collect()
    }
}

fn grouped(tips: Vec<Tip>, sets: &UnionFind<usize>) -> Vec<Vec<Tip>> {
    let mut groups = BTreeMap::<usize, Vec<Tip>>::new();
    for tip in tips {
        groups.entry(sets.find(tip.number())).or_default().push(tip);
    }
    groups.into_values().collect()
}

fn tip<'x>(
    relation: Element<'x>,
    tag: &str,
    position: &str,
    net: &Net<'x>,
    draft: &mut Draft<'x>,
) -> Option<Tip> {
    let Some(named) = relation.child(tag) else {
        draft.notes.fault(relation, &format!("has no <{tag}>, and was left out"));
        return None;
    };
    let edge = net.named_by(named, "ref", draft)?;
    let end = |at: f64| End::BOTH.into_iter().find(|end| at == end.pick(0.0, 1.0));
    Some(Tip { edge, end: draft.notes.required(relation, position, end)? })
}
