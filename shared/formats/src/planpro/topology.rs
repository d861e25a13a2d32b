//! Nodes, from how the edges say that they join them.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_layout::{Id, NodeKind, NodePort, Points, Port};

use super::components::{Component, Role};
use super::net::{Arm, Net, Spot, node_attribute};
use super::points;
use super::state::{Item, State};
use crate::draft::{Draft, Notes, Source, turnout_type};

/// The values of `TOP_Anschluss` that make no points.
const PLAIN_JOINTS: [&str; 9] = [
    "",
    "ende",
    "ende_bestdig",
    "meridiansprung",
    "rb_grenze",
    "schnitt",
    "sonstige",
    "streckenwechsel",
    "verbindung",
];

/// A `W_Kr_Anlage`: points, a crossing or a slip, as its components show it.
pub struct Junction<'x> {
    pub item: Item<'x>,
    /// The keys of the nodes at its blades.
    pub nodes: BTreeSet<String>,
    /// Where its roads cross.
    pub crossing: Vec<Spot>,
    /// The names of its elements.
    pub names: BTreeSet<&'x str>,
    /// Whether trains may run over the place where its roads cross.
    pub is_crossing_in_use: bool,
}

pub fn add_nodes<'x>(
    state: &State<'x>,
    net: &mut Net<'x>,
    components: &[Component<'x>],
    draft: &mut Draft<'x>,
) -> Vec<Junction<'x>> {
    let blades = blades_by_node(components, net, &mut draft.notes);
    let mut ports = BTreeMap::new();
    for (key, arms) in &net.arms {
        let (edge, end) = (net.edges[arms[0].0].item, arms[0].1);
        let node = state.follow(edge, node_attribute(end), "TOP_Knoten");
        let source = node.unwrap_or(edge);
        let Some((mut kind, arm_ports)) = kind(net, arms) else {
            let joints = Vec::from_iter(arms.iter().map(|&arm| net.joint(arm))).join(", ");
            let problem = format!("has edges that meet as [{joints}], and they were not joined");
            draft.notes.fault(source, &problem);
            let ends = Vec::from_iter(arms.iter().map(|&arm| {
                let port = draft.open_end(key);
                ports.insert(arm, port.clone());
                port.node
            }));
            draft.notes.refused_junction(&ends);
            continue;
        };
        let blades = blades.get(key);
        if let Some(blades) = blades {
            kind = NodeKind::Points(points::read(blades, &mut draft.notes));
        }
        let id = match node {
            Some(node) => draft.id_of(node),
            None => draft.derived_id(key),
        };
        let name = blades.and_then(|blades| blades.name.as_deref());
        // A slip's blades lie further from their fouling point than a turnout's of the same form.
        let turnout =
            blades.filter(|blades| !blades.is_of_slip()).and_then(|blades| blades.junction);
        let form = turnout.and_then(|turnout| turnout.value("W_Kr_Grundform"));
        draft.add_node(&id, name.or_else(|| node?.value("Knotenname")), kind).turnout_type =
            form.map(turnout_type).unwrap_or_default();
        // Points that the plan itself fixes in one leg can still be run over.
        let is_fixed = matches!(kind, NodeKind::Points(points) if points.fixed.is_some());
        if let Some(blades) = blades.filter(|blades| !blades.is_in_use() && !is_fixed) {
            draft.close_junction(blades.item, &id);
        } else if node.is_some_and(|node| !node.is_in_use()) && !is_fixed {
            draft.close_junction(source, &id);
        }
        add_missing_arm(source, &id, kind, &arm_ports, draft);
        if kind == NodeKind::OpenEnd && net.port(arms[0]).is_some() {
            draft.notes.assume(source, "Points that have only one edge were read as an open end");
        }
        ports.extend(
            arms.iter().zip(arm_ports).map(|(&arm, port)| (arm, NodePort::new(id.clone(), port))),
        );
    }
    net.ports = ports;
    junctions(state, net, components, &mut draft.notes)
}

/// The kind of node that these arms form, and the port of each arm.
fn kind(net: &Net<'_>, arms: &[Arm]) -> Option<(NodeKind, Vec<Port>)> {
    let is_plain = |arm| PLAIN_JOINTS.contains(&&*net.joint(arm));
    let can_join = |arm| is_plain(arm) || net.port(arm) == Some(Port::Toe);
    match *arms {
        [_] => Some((NodeKind::OpenEnd, vec![Port::A])),
        [a, b] if can_join(a) && can_join(b) => {
            Some((NodeKind::Connection, vec![Port::A, Port::B]))
        }
        _ => {
            let ports = arms.iter().map(|&arm| net.port(arm)).collect::<Option<Vec<_>>>()?;
            let is_each_once = BTreeSet::from_iter(&ports).len() == ports.len();
            is_each_once.then_some((NodeKind::Points(Points::default()), ports))
        }
    }
}

/// Completes points at the border of the plan, since vehicles can come in over the missing arm.
fn add_missing_arm<'x>(
    source: Item<'x>,
    node: &Id,
    kind: NodeKind,
    joined: &[Port],
    draft: &mut Draft<'x>,
) {
    for &port in kind.ports().iter().filter(|port| !joined.contains(port)) {
        draft.notes.assume(source, "Points that lack an edge were given an open end there");
        let end = draft.open_end(node);
        draft.link(NodePort::new(node.clone(), port), end);
    }
}

fn blades_by_node<'c, 'x>(
    components: &'c [Component<'x>],
    net: &Net<'x>,
    notes: &mut Notes,
) -> BTreeMap<String, &'c Component<'x>> {
    let mut by_node = BTreeMap::new();
    for blades in components.iter().filter(|component| component.role == Role::Blades) {
        match net.points_at(&blades.spots) {
            Some(node) if by_node.contains_key(&node) => {
                notes.fault(blades.item, "is at points that have other blades, and was left out");
            }
            Some(node) => _ = by_node.insert(node, blades),
            // The plan ends here, and the note on the node says so.
            None if blades.spots.iter().all(|&spot| net.dead_arm_at(spot).is_some()) => {}
            None => notes.fault(blades.item, "is at no points, and was left out"),
        }
    }
    by_node
}

/// The junctions that the components belong to.
fn junctions<'x>(
    state: &State<'x>,
    net: &Net<'x>,
    components: &[Component<'x>],
    notes: &mut Notes,
) -> Vec<Junction<'x>> {
    let new = |item: Item<'x>| {
        let (nodes, crossing, names) = Default::default();
        Junction { item, nodes, crossing, names, is_crossing_in_use: item.is_in_use() }
    };
    let mut junctions =
        BTreeMap::from_iter(state.all("W_Kr_Anlage").map(|item| (item.start(), new(item))));
    let placed = junctions.values_mut().filter(|junction| junction.item.is_placed());
    for junction in placed {
        junction.crossing = net.spots(junction.item, notes);
    }
    for component in components {
        let whole = component.junction.unwrap_or(component.item);
        let junction = junctions.entry(whole.start()).or_insert_with(|| new(whole));
        junction.names.extend(component.element.and_then(Item::name));
        match component.role {
            Role::Blades => junction.nodes.extend(net.points_at(&component.spots)),
            Role::Crossing => {
                junction.crossing.extend(&component.spots);
                junction.is_crossing_in_use &= component.is_in_use();
            }
            Role::Derailer | Role::Special => {}
        }
    }
    junctions.into_values().collect()
}

impl Junction<'_> {
    /// The name that its elements share. The ends of the slip 60W28 are 60W28AB and 60W28CD.
    pub fn name(&self) -> Option<&str> {
        let name = self.names.first()?.trim_end_matches(|c: char| !c.is_ascii_digit());
        Some(name).filter(|name| !name.is_empty())
    }
}
