//! Makes a node of each group of edge ends. Its kind follows from where a train can pass.

use std::collections::{HashMap, HashSet};

use pointwork_layout::{
    Code, End, Id, Length, Node, NodeKind, NodePort, Points, Port, Side, Slip, Track, Working,
};

use super::evidence::Evidence;
use super::extensions::fact;
use super::file::File;
use super::name;
use super::net::Net;
use super::relations::{Relations, Tip};
use super::states::States;
use super::working::Drives;
use crate::draft::Draft;
use crate::xml::{Element, ElementExt};

pub fn read<'x>(file: &File<'x>, net: &Net<'x>, states: &States<'_, 'x>, draft: &mut Draft<'x>) {
    let mut relations = Relations::read(file.infrastructure, net, draft);
    let evidence = Evidence::read(file, net, states, &mut relations, draft);
    let mut builder = Builder {
        file,
        net,
        states,
        relations: &relations,
        evidence,
        drives: Drives::new(file),
        draft,
        ports: HashMap::new(),
    };
    for group in relations.groups() {
        builder.build(group);
    }
    let Builder { mut ports, .. } = builder;
    let closed_edges = edges_of_closed_relations(file, states, &relations, draft);
    for (number, edge) in net.edges.iter().enumerate() {
        let [start, end] = End::BOTH.map(|end| {
            ports.remove(&Tip { edge: number, end }).unwrap_or_else(|| draft.open_end(&edge.id))
        });
        let mut track = Track::new(edge.id.clone(), start, end, edge.length);
        (track.name, track.length_assumed) =
            (edge.name.unwrap_or_default().into(), edge.length_assumed);
        track.out_of_use = edge.out_of_use || closed_edges.contains(&number);
        track.local_area.clone_from(&edge.local_area);
        draft.tracks.push(track);
    }
}

/// For each passable relation that is not in use, the edge whose closure bars it. At points that
/// is the leg, so that the other way stays open.
fn edges_of_closed_relations<'x>(
    file: &File<'x>,
    states: &States<'_, 'x>,
    relations: &Relations<'x>,
    draft: &mut Draft<'x>,
) -> HashSet<usize> {
    let mut edges = HashSet::new();
    for relation in file.infrastructure.path("topology/netRelations/netRelation") {
        let Some([a, b]) = relations.tips_of(relation) else { continue };
        if states.is_closed(relation) && relations.onward(a).contains(&b) {
            let assumption = "A relation that is not in use took one of its tracks out of use";
            draft.notes.assume(relation, assumption);
            let has_choice = |tip| relations.onward(tip).len() > 1;
            edges.insert(if has_choice(b) { a.edge } else { b.edge });
        }
    }
    edges
}

struct Builder<'a, 'x> {
    file: &'a File<'x>,
    net: &'a Net<'x>,
    states: &'a States<'a, 'x>,
    drives: Drives<'a, 'x>,
    relations: &'a Relations<'x>,
    evidence: Evidence<'x>,
    draft: &'a mut Draft<'x>,
    ports: HashMap<Tip, NodePort>,
}

impl<'x> Builder<'_, 'x> {
    fn build(&mut self, mut tips: Vec<Tip>) {
        let relations = self.relations;
        let mut sources =
            tips.iter().flat_map(|tip| self.evidence.junctions.get(tip)).flatten().copied();
        let source = sources.next();
        for other in sources.filter(|&other| Some(other) != source) {
            self.draft.notes.skip(other);
        }

        tips.sort_by_key(|&tip| {
            (std::cmp::Reverse(relations.onward(tip).len()), !self.evidence.is_toe(tip))
        });
        let ways: Vec<usize> = tips.iter().map(|&tip| relations.onward(tip).len()).collect();
        if let Some(source) = source.filter(|_| tips.len() < 3) {
            self.draft.notes.fault(
                source,
                "stands where fewer than three passable tracks meet, and was left out",
            );
        }
        match (&ways[..], &tips[..]) {
            ([0], &[tip]) => self.terminus(tip),
            ([1, 1], &[tip, _]) => self.connection(tip, tips),
            ([2, 1, 1], &[toe, a, b]) => self.points(source, toe, a, b),
            ([2, 2, 2], &[toe, a, b]) => {
                if !self.evidence.is_toe(toe) {
                    self.fault(toe, "meets two others with nothing to say which is the toe, so that was guessed");
                }
                self.points(source, toe, a, b);
            }
            ([3, 1, 1, 1], &[toe, a, b, c]) => self.three_way(source, toe, [a, b, c]),
            ([1, 1, 1, 1] | [2, 2, 1, 1] | [2, 2, 2, 2], _) => self.crossing(source, &tips),
            _ => {
                let problem = format!(
                    "is one of {} that meet in no known kind of junction; all were left open",
                    tips.len()
                );
                self.fault(tips[0], &problem);
                self.leave_open(&tips);
            }
        }
    }

    fn leave_open(&mut self, tips: &[Tip]) {
        let ends = Vec::from_iter(tips.iter().map(|&tip| {
            let port = self.draft.open_end(&self.net.edges[tip.edge].id);
            self.ports.insert(tip, port.clone());
            port.node
        }));
        self.draft.notes.refused_junction(&ends);
    }

    fn connection(&mut self, tip: Tip, mut tips: Vec<Tip>) {
        let relation = self.relations.joint(tip).filter(|_| self.file.is_ours);
        if let Some(stated) = relation.and_then(|relation| self.relations.tips_of(relation)) {
            tips = stated.into();
        }
        self.add(relation, NodeKind::Connection, false, &tips);
    }

    fn terminus(&mut self, tip: Tip) {
        if self.relations.is_stranded(tip) {
            self.fault(
                tip,
                "meets other track but has no passable relation; one is probably missing",
            );
        }
        let candidates = self.evidence.termini.get(&tip).into_iter().flatten();
        let best =
            candidates.min_by_key(|(distance, element)| (element.tag() != "bufferStop", *distance));
        match best.map(|&(_, element)| element) {
            Some(stop) if stop.tag() == "bufferStop" => {
                self.add(Some(stop), NodeKind::BufferStop, false, &[tip]);
            }
            Some(border) => {
                self.add(Some(border), NodeKind::OpenEnd, false, &[tip]);
            }
            None => {
                let assumption = "A track end that leads to nothing became an open end";
                self.draft.notes.assume(self.net.edges[tip.edge].element, assumption);
                self.add(None, NodeKind::OpenEnd, false, &[tip]);
            }
        }
    }

    fn points(&mut self, source: Option<Element<'x>>, toe: Tip, a: Tip, b: Tip) {
        let a_is_left = self.evidence.is_left(a, b, source);
        let (left, right) = if a_is_left.unwrap_or(true) { (a, b) } else { (b, a) };
        let mut points = Points::default();
        points.diverging = source.filter(|_| a_is_left.is_some()).and_then(|source| {
            source.side("branchCourse").or(source.side("continueCourse").map(Side::other))
        });
        (points.left_speed, points.right_speed) =
            (self.evidence.speed(toe, left), self.evidence.speed(toe, right));
        if let Some(source) = source {
            let lengths = ["leftBranch", "rightBranch"]
                .map(|tag| self.draft.notes.length(source.child(tag)?, "length"));
            // Other writers put 0 where they know no length.
            let extent = lengths.into_iter().flatten().max();
            points.extent = (extent.filter(|&extent| self.file.is_ours || extent > Length::ZERO))
                .or_else(|| fact(source, "extent_mm", self.draft));
            self.drives.complete_points(&mut points, source, a_is_left.is_some(), self.draft);
        }
        self.add(source, NodeKind::Points(points), a_is_left.is_none(), &[toe, left, right]);
    }

    /// A junction's element, with its halves if it has any.
    fn parts(&self, source: Element<'x>) -> Vec<Element<'x>> {
        let halves = source.attr("id").and_then(|id| self.evidence.halves.get(id));
        halves.into_iter().flatten().copied().chain([source]).collect()
    }

    /// How a three-way or a slip is worked.
    fn working(&mut self, source: Option<Element<'x>>) -> Working {
        let Some(source) = source else { return Working::Interlocking };
        self.drives.working(&self.parts(source), self.draft)
    }

    fn close_if_not_in_use(&mut self, source: Option<Element<'x>>, node: &Id) {
        if let Some(source) = source
            && !self.parts(source).into_iter().all(|part| self.states.is_in_use(part))
        {
            self.draft.close_junction(source, node);
        }
    }

    /// Adds a three-way as two sets of points. The first leads to the leftmost leg.
    fn three_way(&mut self, source: Option<Element<'x>>, toe: Tip, legs: [Tip; 3]) {
        let count = |holds: &dyn Fn(Tip) -> Option<bool>| {
            legs.into_iter().filter(|&other| holds(other) == Some(true)).count() as isize
        };
        let rank = |leg: Tip| {
            count(&|other| self.evidence.is_left(other, leg, source))
                - count(&|other| self.evidence.is_left(leg, other, source))
        };
        let mut ordered = legs;
        ordered.sort_by_key(|&leg| rank(leg));
        let [left, middle, right] = ordered;
        let assumed = rank(left) == rank(middle) || rank(middle) == rank(right);

        let (mut first, mut second) = (Points::default(), Points::default());
        first.worked = self.working(source);
        second.worked = first.worked;
        (first.diverging, second.diverging) = (Some(Side::Left), Some(Side::Right));
        first.left_speed = self.evidence.speed(toe, left);
        (second.left_speed, second.right_speed) =
            (self.evidence.speed(toe, middle), self.evidence.speed(toe, right));
        let first = self.add(source, NodeKind::Points(first), assumed, &[toe, left]);
        let id = self.draft.derived_id(&first);
        self.close_if_not_in_use(source, &id);
        self.draft.add_node(&id, source.and_then(name), NodeKind::Points(second)).sides_assumed =
            assumed;
        self.ports.extend(
            [(middle, Port::Left), (right, Port::Right)]
                .map(|(tip, port)| (tip, NodePort::new(id.clone(), port))),
        );
        self.draft.link(NodePort::new(first, Port::Right), NodePort::new(id, Port::Toe));
    }

    /// A crossing or slip, as two straight roads `a`-`b` and `c`-`d`, with `a` and `c` at one end.
    fn crossing(&mut self, source: Option<Element<'x>>, tips: &[Tip]) {
        let worked = self.working(source);
        let onward = |tip| self.relations.onward(tip);
        let is_left = |a, b| self.evidence.is_left(a, b, source);
        let a = tips[0];
        let others = |known: &[Tip]| {
            tips.iter().copied().filter(|tip| !known.contains(tip)).collect::<Vec<_>>()
        };
        let (b, c, d) = match *onward(a) {
            [b, d] => {
                let c = others(&[a, b, d])[0];
                let swap = match [b, d].map(|far| onward(far).len()) {
                    // A single slip's curve joins the two tips that have a choice.
                    [2, 1] => true,
                    [1, 2] => false,
                    _ if self.evidence.is_straight(a, b) || self.evidence.is_straight(c, d) => {
                        false
                    }
                    _ if self.evidence.is_straight(a, d) || self.evidence.is_straight(c, b) => true,
                    _ => is_left(a, c) != is_left(b, d),
                };
                if swap { (d, c, b) } else { (b, c, d) }
            }
            _ => {
                // Nothing depends on which ends of a plain crossing lie side by side.
                let (b, rest) = (onward(a)[0], others(&[a, onward(a)[0]]));
                if rest[0].end == a.end { (b, rest[0], rest[1]) } else { (b, rest[1], rest[0]) }
            }
        };
        let roads_known = tips.iter().any(|&tip| onward(tip).len() == 1)
            || self.evidence.is_straight(a, b)
            || self.evidence.is_straight(c, d)
            || is_left(a, c).and(is_left(b, d)).is_some();
        let a_is_left = is_left(a, c).or(is_left(b, d));

        let slowest = |roads: [(Tip, Tip); 2]| {
            roads.into_iter().filter_map(|(from, to)| self.evidence.speed(from, to)).min()
        };
        let mut slip = Slip::default();
        slip.worked = worked;
        (slip.straight_speed, slip.curve_speed) =
            (slowest([(a, b), (c, d)]), slowest([(a, d), (c, b)]));
        let kind = match [a, c].map(|tip| onward(tip).len()) {
            [1, _] => NodeKind::Crossing,
            [_, 1] => NodeKind::SingleSlip(slip),
            _ => NodeKind::DoubleSlip(slip),
        };
        if let (NodeKind::Crossing, Some(source), Some(_)) = (kind, source, slip.straight_speed) {
            self.draft.notes.speed_over_crossing(source);
        }
        // Either order keeps a single slip's curve, `a`-`d`, on `a_left` and `b_right`.
        let order = if a_is_left.unwrap_or(true) { [a, c, b, d] } else { [d, b, c, a] };
        let stated = self.stated_order(source, kind, tips);
        let is_known = stated.is_some() || (roads_known && a_is_left.is_some());
        self.add(source, kind, kind != NodeKind::Crossing && !is_known, &stated.unwrap_or(order));
    }

    /// The tips in the order of a crossing's ports, in a file that Pointwork wrote. The standard
    /// names no ends or sides of a crossing. The id of Pointwork's left road sorts first, and each
    /// road runs from its `a` end. That holds unless the rest of the file says otherwise.
    fn stated_order(
        &self,
        source: Option<Element<'x>>,
        kind: NodeKind,
        tips: &[Tip],
    ) -> Option<[Tip; 4]> {
        let mut branches =
            Vec::from_iter(source.filter(|_| self.file.is_ours)?.all("straightBranch"));
        branches.sort_by_key(|branch| branch.attr("netRelationRef"));
        let mut roads = branches.into_iter().map(|branch| self.relations.named_by(branch));
        let (left, right) = (roads.next()??, roads.next()??);
        let order = [left[0], right[0], left[1], right[1]];
        let ports = || order.into_iter().zip(kind.ports().iter().copied());
        let fits = |(tip, port)| {
            let onward = self.relations.onward(tip);
            ports().all(|(other, to)| onward.contains(&other) == kind.joins(port, to))
        };
        let is_mirrored =
            |end: &[Tip]| self.evidence.is_left(end[0], end[1], source) == Some(false);
        let is_whole = tips.iter().all(|tip| order.contains(tip));
        (is_whole && ports().all(fits) && !order.chunks(2).any(is_mirrored)).then_some(order)
    }

    /// Adds a node with `tips` on its ports, in their order.
    fn add(
        &mut self,
        source: Option<Element<'x>>,
        kind: NodeKind,
        sides_assumed: bool,
        tips: &[Tip],
    ) -> Id {
        let edge = &self.net.edges[tips[0].edge];
        let id = match source {
            Some(source) => self.file.restored(self.draft.id_of(source), self.draft),
            None => {
                self.draft.derived_id(&format!("{}.{}", edge.id, tips[0].end.pick("start", "end")))
            }
        };
        let mut node = Node::new(id.clone(), kind);
        (node.name, node.sides_assumed) =
            (source.and_then(name).unwrap_or_default().into(), sides_assumed);
        if let Some(source) = source {
            node.sides_assumed |= fact(source, "sides_assumed", self.draft).unwrap_or(false);
            node.turnout_type = fact(source, "turnout_type", self.draft).unwrap_or_default();
            node.fouling_point = fact(source, "fouling_point_mm", self.draft);
            node.fouling_point_a = fact(source, "fouling_point_a_mm", self.draft);
        }
        self.draft.nodes.push(node);
        self.close_if_not_in_use(source.filter(|_| kind.is_junction()), &id);
        self.ports.extend(
            tips.iter()
                .zip(kind.ports())
                .map(|(&tip, &port)| (tip, NodePort::new(id.clone(), port))),
        );
        let marks =
            edge.marks.iter().copied().filter(|&(share, _)| share == tips[0].end.pick(0.0, 1.0));
        for parent in marks
            .map(|(_, mark)| mark)
            .chain(source.and_then(|source| source.child("spotLocation")))
        {
            self.net.survey(&id, parent, self.draft);
        }
        id
    }

    fn fault(&mut self, tip: Tip, problem: &str) {
        let edge = &self.net.edges[tip.edge];
        let problem = format!("at its {} {problem}", tip.end.pick("start", "end"));
        self.draft.notes.error(Code::ImportFault, edge.element, Some(&edge.id), &problem);
    }
}
