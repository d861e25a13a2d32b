//! What the functional elements say about the bare topology: names, sides, roads and speeds.

use std::collections::{BTreeMap, HashMap, HashSet};

use pointwork_layout::{End, Length, Speed};

use super::file::File;
use super::locations::Spot;
use super::net::Net;
use super::relations::{Relations, Tip};
use super::states::States;
use crate::draft::Draft;
use crate::xml::{Element, ElementExt};

/// How far from the end of its edge a buffer stop or border may stand and still be that end.
const END_REACH: Length = Length::from_whole_metres(1);

#[derive(Default)]
pub struct Evidence<'x> {
    /// The switches and crossings at each tip.
    pub junctions: BTreeMap<Tip, Vec<Element<'x>>>,
    /// The buffer stops and open borders nearest to each tip, with their distance from it.
    pub termini: BTreeMap<Tip, Vec<(Length, Element<'x>)>>,
    /// The two halves of each slip that has them, by the slip's id.
    pub halves: HashMap<&'x str, Vec<Element<'x>>>,
    left_of: HashSet<[Tip; 2]>,
    /// The left and right edge of each switch, by its id. The interlocking names legs by their edge
    /// alone.
    edge_left_of: HashSet<(&'x str, [usize; 2])>,
    toes: HashSet<Tip>,
    straight: HashSet<[Tip; 2]>,
    speeds: HashMap<[Tip; 2], Speed>,
}

fn unordered(a: Tip, b: Tip) -> [Tip; 2] {
    [a.min(b), a.max(b)]
}

impl<'x> Evidence<'x> {
    pub fn read(
        file: &File<'x>,
        net: &Net<'x>,
        states: &States<'_, 'x>,
        relations: &mut Relations<'x>,
        draft: &mut Draft<'x>,
    ) -> Self {
        let mut evidence = Self::default();
        for element in [file.members("switchesIS"), file.members("crossings")].concat() {
            evidence.read_junction(element, net, relations, draft);
        }
        for switch in file.assets("switchIL") {
            let [left, right] =
                ["branchLeft", "branchRight"].map(|tag| net.number(switch.reference(tag)?));
            let legs = left.zip(right).map(<[usize; 2]>::from);
            evidence.edge_left_of.extend(switch.reference("refersTo").zip(legs));
        }
        let (open, inner): (Vec<_>, Vec<_>) = file
            .members("borders")
            .into_iter()
            .partition(|border| border.flag("isOpenEnd") == Some(true));
        for border in inner {
            draft.notes.skip(border);
        }
        for element in [file.members("bufferStops"), open].concat() {
            if element.tag() == "bufferStop" && !states.is_in_use(element) {
                draft.notes.assume(element, "A buffer stop that is not in use was left out");
                continue;
            }
            let Some(Spot { edge, offset, .. }) = net.spot(element, draft) else {
                draft.notes.skip(element);
                continue;
            };
            let ends = End::BOTH.map(|end| {
                (end.pick(offset, net.edges[edge].length - offset).abs(), Tip { edge, end })
            });
            let dead_ends = ends.into_iter().filter(|&(_, tip)| relations.onward(tip).is_empty());
            let nearest = dead_ends.min();
            if element.tag() == "bufferStop"
                && nearest.is_none_or(|(distance, _)| distance > END_REACH)
            {
                draft.notes.fault(
                    element,
                    "does not stand at the end of a track, so routes run past its place",
                );
            }
            match nearest {
                Some((distance, tip)) => {
                    evidence.termini.entry(tip).or_default().push((distance, element))
                }
                None => draft.notes.skip(element),
            }
        }
        evidence
    }

    fn read_junction(
        &mut self,
        element: Element<'x>,
        net: &Net<'x>,
        relations: &mut Relations<'x>,
        draft: &mut Draft<'x>,
    ) {
        let mut tips = Vec::new();
        for branch in element.elements() {
            let Some([a, b]) = relations.named_by(branch) else {
                if branch.tag().ends_with("Branch") {
                    draft.notes.fault(
                        element,
                        &format!("has a <{}> that names no relation", branch.tag()),
                    );
                }
                continue;
            };
            tips.extend([a, b]);
            if branch.tag() == "straightBranch" {
                self.straight.insert(unordered(a, b));
            }
            let speeds =
                ["branchingSpeed", "joiningSpeed"].map(|name| draft.notes.speed(branch, name));
            let earlier = self.speed(a, b);
            if let Some(speed) = speeds.into_iter().chain([earlier]).flatten().min() {
                self.speeds.insert(unordered(a, b), speed);
            }
        }
        for pair in tips.windows(2) {
            relations.meet(pair[0], pair[1]);
        }

        // The toe is the tip that both branches share. The spot location may lie on a leg.
        let [left, right] =
            ["leftBranch", "rightBranch"].map(|tag| relations.named_by(element.child(tag)?));
        if let Some((left, right)) = left.zip(right) {
            let leg = |branch: [Tip; 2], other: [Tip; 2]| {
                branch.into_iter().find(|tip| !other.contains(tip))
            };
            self.toes.extend(left.into_iter().find(|tip| right.contains(tip)));
            self.left_of.extend(leg(left, right).zip(leg(right, left)).map(<[Tip; 2]>::from));
        }
        if let Some(slip) = element.attr("belongsToParent") {
            self.halves.entry(slip).or_default().push(element);
        }
        if element.word("type") == "switchcrossingpart" {
            return;
        }
        let located = || {
            let Spot { edge, offset, .. } = net.spot(element, draft)?;
            Some(Tip {
                edge,
                end: if offset.share_of(net.edges[edge].length) < 0.5 {
                    End::Start
                } else {
                    End::End
                },
            })
        };
        match tips.first().copied().or_else(located) {
            Some(tip) => self.junctions.entry(tip).or_default().push(element),
            None => draft.notes.skip(element),
        }
    }

    /// Whether `a` lies left of `b`, for a train that leaves `junction` by either. `None` if the
    /// file does not say, or says both.
    pub fn is_left(&self, a: Tip, b: Tip, junction: Option<Element<'x>>) -> Option<bool> {
        let id = junction.and_then(|junction| junction.attr("id")).filter(|_| a.edge != b.edge);
        let by_tips = |a, b| self.left_of.contains(&[a, b]);
        let by_edges = |a: Tip, b: Tip| {
            id.is_some_and(|id| self.edge_left_of.contains(&(id, [a.edge, b.edge])))
        };
        let answers = [[by_tips(a, b), by_tips(b, a)], [by_edges(a, b), by_edges(b, a)]];
        let mut answers =
            answers.into_iter().filter(|[left, right]| left != right).map(|[left, _]| left);
        answers.next().filter(|&first| answers.all(|other| other == first))
    }

    pub fn is_toe(&self, tip: Tip) -> bool {
        self.toes.contains(&tip)
    }

    pub fn is_straight(&self, a: Tip, b: Tip) -> bool {
        self.straight.contains(&unordered(a, b))
    }

    pub fn speed(&self, a: Tip, b: Tip) -> Option<Speed> {
        self.speeds.get(&unordered(a, b)).copied()
    }
}
