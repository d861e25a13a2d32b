//! Changing what a node is, and which way its ports lie.

use super::{Arm, Change};
use crate::{Category, Id, Node, NodeKind, Points, Port, Slip};

/// What two tracks do where they cross.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Junction {
    Crossing,
    SingleSlip,
    DoubleSlip,
    /// One passes over the other, so there is no node.
    Bridge,
}

impl Change<'_> {
    pub fn set_junction(&mut self, node: &str, junction: Junction) {
        let Some(mut node) = self.project.nodes.get(node).cloned() else { return };
        let slip = match node.kind {
            NodeKind::SingleSlip(slip) | NodeKind::DoubleSlip(slip) => slip,
            NodeKind::Crossing => Slip::default(),
            NodeKind::BufferStop
            | NodeKind::OpenEnd
            | NodeKind::Connection
            | NodeKind::Points(_) => return,
        };
        node.kind = match junction {
            Junction::Crossing | Junction::Bridge => NodeKind::Crossing,
            Junction::SingleSlip => NodeKind::SingleSlip(slip),
            Junction::DoubleSlip => NodeKind::DoubleSlip(slip),
        };
        self.replace(node.clone());
        if junction == Junction::Bridge {
            self.dissolve(&node.id);
        }
    }

    /// Exchanges left and right at points, a crossing or a slip. The rails stay as they are.
    pub fn swap_sides(&mut self, node: &str) {
        self.exchange_sides(node);
        if let Some(mut node) = self.project.nodes.get(node).cloned() {
            node.sides_assumed = false;
            self.replace(node);
        }
    }

    /// As [`swap_sides`](Self::swap_sides), but sides that were assumed stay assumed.
    pub fn exchange_sides(&mut self, node: &str) {
        let Some(mut node) = self.project.nodes.get(node).cloned() else { return };
        self.rename_ports(&node.id, Port::mirrored);
        match &mut node.kind {
            NodeKind::Points(points) => *points = points.mirrored(),
            NodeKind::SingleSlip(_) => return self.swap_ends(&node.id),
            NodeKind::BufferStop
            | NodeKind::OpenEnd
            | NodeKind::Connection
            | NodeKind::Crossing
            | NodeKind::DoubleSlip(_) => {}
        }
        self.replace(node);
    }

    /// Exchanges the `a` and `b` ends. At a single slip, this moves the curve to the other side.
    pub fn swap_ends(&mut self, node: &Id) {
        self.rename_ports(node, Port::across);
        if let Some(mut node) = self.project.nodes.get(node).cloned() {
            node.swap_fouling_points();
            self.replace(node);
        }
    }

    fn rename_ports(&mut self, node: &Id, rename: impl Fn(Port) -> Port) {
        for arm in self.arms(node) {
            self.attach(&arm, node, rename(arm.port));
        }
        self.edit_records(|records, _| records.rename_ports(node, &rename));
    }

    /// Replaces a node by the simplest nodes that still serve the tracks at it.
    pub(super) fn dissolve(&mut self, node: &Id) {
        let Some(former) = self.project.nodes.get(node).cloned() else { return };
        let Node { kind, sides_assumed, .. } = former;
        let (mut arms, spot) = (self.arms(node), self.spot(node));
        if let NodeKind::Points(points) = kind
            && let Some(dead_leg) = points.dead_leg()
            && [Port::Toe, dead_leg.leg()]
                .iter()
                .all(|&port| arms.iter().any(|arm| arm.port == port))
        {
            let label = self.project.label(node);
            self.remark(format!("Fixed points {label} are gone, so their dead leg is now open."));
        }
        self.remove(Category::Node, node);

        // The arm with the most ways on is served first, so a slip leaves points where it can.
        let ports: Vec<Port> = arms.iter().map(|arm| arm.port).collect();
        arms.sort_by_key(|arm| ports.iter().filter(|&&port| kind.joins(arm.port, port)).count());
        let mut connections = Vec::new();
        while let Some(arm) = arms.pop() {
            let onward: Vec<_> =
                arms.extract_if(.., |other| kind.joins(arm.port, other.port)).collect();
            let simpler = match onward.len() {
                0 => NodeKind::OpenEnd,
                1 => NodeKind::Connection,
                _ => NodeKind::Points(points_within(kind, arm.port, &onward)),
            };
            let new = self.add_node(simpler, spot);
            if let [leg, _, ..] = &onward[..] {
                let fouling_point = former.stated_fouling_point(leg.port);
                self.replace(Node {
                    sides_assumed,
                    fouling_point,
                    ..Node::new(new.clone(), simpler)
                });
            }
            self.attach(&arm, &new, simpler.ports()[0]);
            for other in &onward {
                let leg = other.port.side().filter(|_| onward.len() > 1);
                self.attach(other, &new, leg.map_or(Port::B, |side| side.leg()));
            }
            connections.push(new);
        }
        for connection in connections {
            self.join(&connection);
        }
    }
}

/// The points that are left of a slip, with the speeds of its roads, and worked as it was.
fn points_within(slip: NodeKind, toe: Port, legs: &[Arm]) -> Points {
    let mut points = Points { worked: slip.worked().unwrap_or_default(), ..Points::default() };
    for leg in legs {
        let Some(side) = leg.port.side() else { continue };
        *points.speed_mut(side) = slip.speed(toe, leg.port);
        if slip.diverges(toe, leg.port) {
            points.diverging = Some(side);
        }
    }
    points
}
