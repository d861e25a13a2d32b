//! Nodes, from how the edges say that they join them.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_layout::{End, NodeKind, NodePort, Points, Port, Side};

use super::net::{Arm, Net, Spot, node_attribute};
use super::state::{Item, State};
use crate::draft::{Draft, Notes, Source};

/// A `W_Kr_Anlage`: points, a crossing or a slip, as its components show it.
pub struct Junction<'x> {
    pub item: Item<'x>,
    /// The keys of the nodes at its blades.
    pub nodes: BTreeSet<String>,
    /// Where its roads cross.
    pub crossing: Vec<Spot>,
}

/// A `Zungenpaar` component, with the element that names it.
type Blades<'x> = (Item<'x>, Option<Item<'x>>);

pub fn add_nodes<'x>(
    state: &State<'x>,
    net: &mut Net<'x>,
    draft: &mut Draft<'x>,
) -> Vec<Junction<'x>> {
    let (junctions, blades) = components(state, net, &mut draft.notes);
    let mut ports = BTreeMap::new();
    for (key, arms) in &net.arms {
        let (edge, end) = (net.edges[arms[0].0].item, arms[0].1);
        let node = state.follow(edge, node_attribute(end), "TOP_Knoten");
        let Some((mut kind, arm_ports)) = kind(net, arms) else {
            let joints = Vec::from_iter(arms.iter().map(|&arm| net.joint(arm))).join(", ");
            let problem = format!("has edges that meet as [{joints}], and they were not joined");
            draft.notes.fault(node.unwrap_or(edge), &problem);
            ports.extend(arms.iter().map(|&arm| (arm, draft.open_end(key))));
            continue;
        };
        if kind == NodeKind::OpenEnd && (net.is_leg(arms[0]) || net.joint(arms[0]) == "spitze")
            || kind == NodeKind::Connection && arms.iter().any(|&arm| net.is_leg(arm))
        {
            draft
                .notes
                .assume(node.unwrap_or(edge), "Points that lack an edge were read as plain track");
        }
        let blades = blades.get(key);
        if let (NodeKind::Points(points), Some(&(component, _))) = (&mut kind, blades) {
            points.left_speed = component.speed("Geschwindigkeit_L", &mut draft.notes);
            points.right_speed = component.speed("Geschwindigkeit_R", &mut draft.notes);
            points.diverging = match &*component.word("Stammgleis") {
                "links" => Some(Side::Right),
                "rechts" => Some(Side::Left),
                _ => None,
            };
        }
        let id = match node {
            Some(node) => draft.id_of(node),
            None => draft.derived_id(key),
        };
        draft.add_node(&id, blades.and_then(|pair| pair.1?.name()), kind);
        ports.extend(
            arms.iter().zip(arm_ports).map(|(&arm, port)| (arm, NodePort::new(id.clone(), port))),
        );
    }
    net.ports = ports;
    junctions
}

/// The kind of node that these arms form, and the port of each arm.
fn kind(net: &Net<'_>, arms: &[Arm]) -> Option<(NodeKind, Vec<Port>)> {
    match *arms {
        [_] => Some((NodeKind::OpenEnd, vec![Port::A])),
        [a, b] if !(net.is_leg(a) && net.is_leg(b)) => {
            Some((NodeKind::Connection, vec![Port::A, Port::B]))
        }
        [_, _, _] => {
            let ports = arms.iter().map(|&arm| match &*net.joint(arm) {
                "spitze" => Some(Port::Toe),
                "links" => Some(Port::Left),
                "rechts" => Some(Port::Right),
                _ => None,
            });
            let (kind, ports) =
                (NodeKind::Points(Points::default()), ports.collect::<Option<Vec<_>>>()?);
            kind.ports().iter().all(|port| ports.contains(port)).then_some((kind, ports))
        }
        _ => None,
    }
}

/// The junctions that the components belong to, and the blades at each node.
fn components<'x>(
    state: &State<'x>,
    net: &Net<'x>,
    notes: &mut Notes,
) -> (Vec<Junction<'x>>, BTreeMap<String, Blades<'x>>) {
    let new = |item| Junction { item, nodes: BTreeSet::new(), crossing: Vec::new() };
    let mut junctions =
        BTreeMap::from_iter(state.all("W_Kr_Anlage").map(|item| (item.start(), new(item))));
    for junction in junctions
        .values_mut()
        .filter(|junction| junction.item.find("Punkt_Objekt_TOP_Kante").is_some())
    {
        junction.crossing = net.spots(junction.item, notes);
    }
    let mut blades = BTreeMap::new();
    for component in state
        .all("W_Kr_Gsp_Komponente")
        .filter(|component| component.find("Entgleisungsschuh").is_none())
    {
        let element = state.follow(component, "ID_W_Kr_Gsp_Element", "W_Kr_Gsp_Element");
        let whole = element
            .and_then(|element| state.follow(element, "ID_W_Kr_Anlage", "W_Kr_Anlage"))
            .unwrap_or(component);
        let junction = junctions.entry(whole.start()).or_insert_with(|| new(whole));
        let spots = net.spots(component, notes);
        if component.find("Kreuzung").is_some() || is_diamond(whole) {
            junction.crossing.extend(spots);
        } else if let Some(node) = nearest_points(net, &spots) {
            junction.nodes.insert(node.clone());
            blades.insert(node, (component, element));
        } else {
            notes.assume(component, "A component of points on no edge of any points was left out");
        }
    }
    (junctions.into_values().collect(), blades)
}

pub fn is_diamond(junction: Item<'_>) -> bool {
    matches!(&*junction.word("W_Kr_Art"), "kr" | "flachkreuzung")
}

/// The key of the node that blades at these spots belong to: the nearest with three edges. Of two
/// equally near, it is the node whose toe the edge is.
fn nearest_points(net: &Net<'_>, spots: &[Spot]) -> Option<String> {
    let ends = spots
        .iter()
        .flat_map(|&spot| End::BOTH.map(|end| (net.distance(spot, end), (spot.edge, end))));
    let at_points = ends.filter(|&(_, arm)| net.beside(arm).count() == 2);
    let (_, arm) = at_points.min_by_key(|&(distance, arm)| (distance, net.is_leg(arm)))?;
    Some(net.node_key(arm))
}
