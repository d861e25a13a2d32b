//! Laying track with a stroke. Points and crossings arise where it meets what is already drawn.

use super::{Arm, Change};
use crate::schematic::{TOUCH, elbow};
use crate::{
    Category, Edit, Id, Length, Node, NodeKind, NodePort, Points, Polyline, Port, Project, Side,
    Spot, Track, Vector, Working,
};

impl Project {
    /// The path of a stroke between two spots. It leaves and meets existing track at 45 degrees.
    pub fn stroke(&self, from: Spot, to: Spot) -> Vec<Spot> {
        let lines = self.lines();
        let is_on_track = |point: Vector| lines.iter().any(|line| line.touches(point));
        let path = |diagonal_first| -> Vec<Spot> {
            [from].into_iter().chain(elbow(from, to, diagonal_first)).chain([to]).collect()
        };
        let retraced = |path: &[Spot]| {
            let line = Polyline::through(path.iter().copied().map(Vector::from));
            let near_ends =
                line.iter().flat_map(|line| [line.at(5.0), line.at(line.length() - 5.0)]);
            near_ends.filter(|&(point, _)| is_on_track(point)).count()
        };
        let starts_on_plain_track = is_on_track(from.into()) && self.node_at(from).is_none();
        let (usual, other) = (path(starts_on_plain_track), path(!starts_on_plain_track));
        if retraced(&other) < retraced(&usual) { other } else { usual }
    }

    fn lines(&self) -> Vec<Polyline> {
        self.tracks.iter().filter_map(|track| self.schematic.line(track)).collect()
    }

    fn node_at(&self, spot: Spot) -> Option<&Id> {
        self.schematic.nodes.iter().find(|&(_, &at)| at == spot).map(|(id, _)| id)
    }
}

impl Change<'_> {
    /// Lays track along `path`, except where there is some already.
    pub fn draw(&mut self, path: &[Spot]) {
        let Some(stroke) = Polyline::through(path.iter().copied().map(Vector::from)) else {
            return;
        };
        let existing = self.project.lines();
        let meetings = existing.iter().flat_map(|line| stroke.meetings(line));
        let nodes = self.project.schematic.nodes.values().map(|&spot| Vector::from(spot));
        let contacts = meetings.chain(nodes.filter(|&node| stroke.touches(node)));
        let mut cuts: Vec<f64> = contacts.map(|point| stroke.nearest(point).0).collect();
        cuts.extend([0.0, stroke.length()]);
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|later, earlier| *later - *earlier <= 2.0 * TOUCH);

        let is_new = |piece: &Polyline| {
            let (middle, _) = piece.at(piece.length() / 2.0);
            !existing.iter().any(|line| line.touches(middle))
        };
        let pieces = cuts.windows(2).map(|cut| stroke.part(cut[0], cut[1])).filter(is_new);
        let pieces: Vec<Vec<Spot>> = pieces
            .map(|piece| piece.points().iter().map(|point| point.rounded()).collect())
            .collect();

        // What is there is opened first, so that the new track cannot be mistaken for it.
        let mut joints: Vec<(Spot, Option<Id>, Vec<Id>)> = Vec::new();
        for &spot in pieces.iter().flat_map(|piece| [&piece[0], &piece[piece.len() - 1]]) {
            if joints.iter().all(|joint| joint.0 != spot) {
                joints.push((spot, self.open_at(spot), Vec::new()));
            }
        }
        for piece in &pieces {
            for (spot, end) in self.lay(piece) {
                if let Some((_, _, new_ends)) = joints.iter_mut().find(|joint| joint.0 == spot) {
                    new_ends.push(end);
                }
            }
        }
        for (_, existing, new_ends) in joints {
            self.connect(existing, new_ends);
        }
    }

    /// The node at a spot. A track that passes there is split.
    pub(super) fn open_at(&mut self, spot: Spot) -> Option<Id> {
        if let Some(node) = self.project.node_at(spot) {
            return Some(node.clone());
        }
        let (track, line) = self.project.tracks.iter().find_map(|track| {
            let line = self.project.schematic.line(track).filter(|line| line.touches(spot.into()));
            Some((track.clone(), line?))
        })?;
        let offset = line.offset_at(line.nearest(spot.into()).0, track.length);
        Some(self.split_at(track, offset, Some(spot)))
    }

    /// Lays one track between two new open ends, and returns them.
    fn lay(&mut self, path: &[Spot]) -> Vec<(Spot, Id)> {
        let [first, bends @ .., last] = path else { return Vec::new() };
        let ends = [*first, *last].map(|spot| (spot, self.add_node(NodeKind::OpenEnd, Some(spot))));
        let [start, end] = ends.clone().map(|(_, node)| NodePort::new(node, Port::A));
        let drawn = Polyline::through(path.iter().copied().map(Vector::from));
        let length = drawn.map_or(Length::ZERO, |line| line.suggested_length());
        let mut track = Track::new(self.project.fresh_id("T"), start, end, length);
        track.length_assumed = true;
        self.set_bends(&track.id, bends.to_vec());
        self.insert(track);
        ends.into()
    }

    /// Joins loose ends to each other, and to the node that was at their spot if that can be done.
    pub(super) fn connect(&mut self, existing: Option<Id>, loose: Vec<Id>) {
        if let Some(node) = existing {
            if self.weld(&[std::slice::from_ref(&node), &loose].concat()) {
                return;
            }
            let label = self.project.label(&node).to_owned();
            self.remark(format!("No more track fits at {label}, so it is not connected there."));
        }
        self.weld(&loose);
    }

    /// Replaces nodes at one spot by the one node that their tracks call for, if there is one.
    fn weld(&mut self, nodes: &[Id]) -> bool {
        let leaving = |arm: &Arm| {
            let track = self.project.tracks.get(&arm.track);
            let line = track.and_then(|track| self.project.schematic.line(track));
            line.map_or_else(Vector::default, |line| line.leaving(arm.end))
        };
        let arms: Vec<Arm> = nodes.iter().flat_map(|node| self.arms(node)).collect();
        let directions: Vec<Vector> = arms.iter().map(leaving).collect();
        let Some((kind, ports)) = junction_for(&directions) else { return false };

        let first = self.project.nodes.get(&nodes[0]).cloned();
        let spot = self.spot(&nodes[0]);
        let coordinate = self.project.geometry.coordinates.get(&nodes[0]).copied();
        for node in nodes {
            self.remove(Category::Node, node);
        }
        let node = self.add_node(kind, spot);
        self.apply(Edit::Survey(node.clone(), coordinate));
        for (arm, port) in arms.iter().zip(ports) {
            self.attach(arm, &node, port);
        }
        if let Some(Node {
            id, kind: NodeKind::Points(points), turnout_type, fouling_point, ..
        }) = first
        {
            self.remark(format!("Points {id} became crossing {node}."));
            if points.restores_to.or(points.coupled_by).is_some() {
                self.remark(format!("{node} is neither self-restoring nor coupled."));
            }
            if points.fixed.is_some() || points.worked != Working::default() {
                self.remark(format!("{node} has no dead leg, and is not worked by hand."));
            }
            if fouling_point.is_some() || !turnout_type.is_empty() {
                self.remark(format!("The fouling points of {node} are assumed."));
            }
        }
        self.join(&node);
        true
    }
}

/// The node that tracks leaving in these directions make, and the port of each.
fn junction_for(directions: &[Vector]) -> Option<(NodeKind, Vec<Port>)> {
    let pairs = (0..directions.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
    let closeness = |&(a, b): &(usize, usize)| directions[a].dot(directions[b]);
    let (a, b) = pairs.max_by(|one, other| closeness(one).total_cmp(&closeness(other)))?;
    let left_first = |a: usize, b: usize| {
        if directions[a].cross(directions[b]) > 0.0 { [a, b] } else { [b, a] }
    };
    let others: Vec<usize> = (0..directions.len()).filter(|&arm| arm != a && arm != b).collect();
    let [left, right] = left_first(a, b);

    let (kind, order): (_, &[usize]) = match others[..] {
        [] => (NodeKind::Connection, &[a, b]),
        [toe] => {
            let lean = closeness(&(toe, left)) - closeness(&(toe, right));
            let diverging = if lean > 0.0 { Side::Left } else { Side::Right };
            let diverging = (lean.abs() > 1e-6).then_some(diverging);
            (NodeKind::Points(Points { diverging, ..Points::default() }), &[toe, left, right])
        }
        [c, d] => {
            let [far_left, far_right] = left_first(c, d);
            if closeness(&(left, far_left)).max(closeness(&(right, far_right))) > -0.5 {
                return None;
            }
            (NodeKind::Crossing, &[left, right, far_left, far_right])
        }
        _ => return None,
    };
    let port_of = |arm| Some(kind.ports()[order.iter().position(|&other| other == arm)?]);
    Some((kind, (0..directions.len()).map(port_of).collect::<Option<_>>()?))
}
