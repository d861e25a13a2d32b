//! The plan of each edge, from its `GEO_Kante` objects.

use std::collections::{BTreeMap, HashMap};

use pointwork_layout::map::Curve;
use pointwork_layout::{End, MapPoint, Plan, Vector};

use super::curves;
use super::net::{Net, node_attribute};
use super::state::{Item, State};
use crate::draft::{Draft, Notes};

/// The surveyed points of one coordinate system.
#[derive(Default)]
struct Places {
    /// The place of each `GEO_Knoten`, by its key.
    nodes: HashMap<String, Vector>,
    /// The inner points of each polyline, by the key of its `GEO_Kante`.
    polylines: HashMap<String, Vec<Vector>>,
}

pub fn trace<'x>(state: &State<'x>, net: &mut Net<'x>, draft: &mut Draft<'x>) {
    let places = places(state, draft);
    let mut links = HashMap::<String, Vec<Item<'x>>>::new();
    for link in state.all("GEO_Kante") {
        links.entry(link.word("ID_GEO_Art")).or_default().push(link);
    }
    for edge in &mut net.edges {
        let Some(links) = links.get(&edge.item.guid_key()) else { continue };
        let ends = End::BOTH.map(|end| {
            let node = state.follow(edge.item, node_attribute(end), "TOP_Knoten")?;
            Some(
                state
                    .follow(node, "ID_GEO_Knoten", "GEO_Knoten")
                    .map_or_else(|| node.word("ID_GEO_Knoten"), Item::guid_key),
            )
        });
        match chain(links, ends, &places, &mut draft.notes) {
            Some(curves) if curves.iter().all(|curve| curve.length < 0.001) => {}
            Some(curves) => edge.alignment.plan = Some(Plan::of_curves(&curves)),
            None => draft.notes.assume(
                edge.item,
                "An edge whose GEO_Kante objects do not lead from its node A to its node B has no alignment",
            ),
        }
    }
}

/// The places in the coordinate system that most points use.
fn places<'x>(state: &State<'x>, draft: &mut Draft<'x>) -> Places {
    let mut by_system = BTreeMap::<_, Places>::new();
    for point in state.all("GEO_Punkt") {
        let names = [
            "GEO_Koordinatensystem",
            "GEO_KoordinatenSystem_LSys",
            "GEO_KoordinatenSystem_Sonstige",
        ];
        let mut stated = names.into_iter().filter_map(|name| point.value(name));
        let system = stated.find(|name| !name.eq_ignore_ascii_case("sonstige"));
        let [east, north] = ["GK_X", "GK_Y"].map(|axis| point.length(axis, &mut draft.notes));
        let (Some(east), Some(north)) = (east, north) else { continue };
        let place = MapPoint(east, north).into();
        if let Some(node) = point.key("ID_GEO_Knoten") {
            by_system.entry(system).or_default().nodes.insert(node, place);
        } else if let Some(link) = point.key("ID_GEO_Kante") {
            by_system.entry(system).or_default().polylines.entry(link).or_default().push(place);
        }
    }
    let has_several = by_system.len() > 1;
    let (system, places) =
        by_system.into_iter().max_by_key(|(_, places)| places.nodes.len()).unwrap_or_default();
    if has_several {
        let system = system.unwrap_or("the unnamed one");
        draft.notes.assume_once(format!(
            "The file has several coordinate systems, and only {system} was read."
        ));
    }
    draft.geometry.coordinate_system = system.map(Into::into);
    places
}

/// An edge's links as curves, from its start to its end. The file has them in any order, running
/// either way.
fn chain(
    links: &[Item<'_>],
    [start, end]: [Option<String>; 2],
    places: &Places,
    notes: &mut Notes,
) -> Option<Vec<Curve>> {
    let nodes = Vec::from_iter(
        links.iter().map(|link| ["ID_GEO_Knoten_A", "ID_GEO_Knoten_B"].map(|end| link.word(end))),
    );
    let mut links_at = HashMap::<&String, Vec<usize>>::new();
    // Each list is taken from its end, and a link that starts at the node has the first turn.
    for side in [1, 0] {
        for (link, ends) in nodes.iter().enumerate() {
            links_at.entry(&ends[side]).or_default().push(link);
        }
    }
    let (mut at, mut chain) = (start.as_ref()?, Vec::new());
    for _ in links {
        let link = links_at.get_mut(at)?.pop()?;
        let [a, b] = &nodes[link];
        let ends = [*places.nodes.get(a)?, *places.nodes.get(b)?];
        let between = places.polylines.get(&links[link].guid_key()).map_or(&[][..], Vec::as_slice);
        let curves = curves::of_link(links[link], ends, between, notes)?;
        if a == at {
            chain.extend(curves);
            at = b;
        } else {
            chain.extend(curves.iter().rev().map(Curve::reversed));
            at = a;
        }
        links_at.get_mut(at)?.retain(|&other| other != link);
    }
    (*at == end?).then_some(chain)
}
