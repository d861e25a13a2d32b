//! The plan of each edge, from its `GEO_Kante` objects.

use std::collections::{BTreeMap, HashMap};

use pointwork_layout::map::{Curve, Pose};
use pointwork_layout::{End, Length, MapPoint, Plan, Vector};

use super::net::{Net, node_attribute};
use super::state::{Item, State};
use crate::draft::{Draft, Notes};

/// The place of each `GEO_Knoten`, by its key.
type Places = HashMap<String, Vector>;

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
        match curves(links, ends, &places, &mut draft.notes) {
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
        if let (Some(node), Some(east), Some(north)) = (point.key("ID_GEO_Knoten"), east, north) {
            by_system.entry(system).or_default().insert(node, MapPoint(east, north).into());
        }
    }
    let has_several = by_system.len() > 1;
    let (system, places) =
        by_system.into_iter().max_by_key(|(_, places)| places.len()).unwrap_or_default();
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
fn curves(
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
    let (mut at, mut curves) = (start.as_ref()?, Vec::new());
    while curves.len() < links.len() {
        let link = links_at.get_mut(at)?.pop()?;
        let [a, b] = &nodes[link];
        let (curve, far) = (
            curve(links[link], [*places.get(a)?, *places.get(b)?], notes)?,
            if a == at { b } else { a },
        );
        curves.push(if a == at { curve } else { curve.reversed() });
        links_at.get_mut(far)?.retain(|&other| other != link);
        at = far;
    }
    (*at == end?).then_some(curves)
}

/// A link's curve from its node A to its node B. The direction comes from those nodes, since
/// `GEO_Richtungswinkel` is optional.
fn curve(link: Item<'_>, [from, to]: [Vector; 2], notes: &mut Notes) -> Option<Curve> {
    let (chord, form) = (Curve::straight(from, to), link.word("GEO_Form"));
    // PlanPro's radius is positive in a curve to the right.
    let [first, last] = ["GEO_Radius_A", "GEO_Radius_B"].map(|attribute| {
        let radius = link.length(attribute, notes).filter(|&radius| radius != Length::ZERO);
        radius.map(|radius| -1.0 / radius.metres())
    });
    let curvatures = match (&*form, first.or(last)) {
        ("gerade" | "km_sprung", _) => return Some(chord),
        _ if form.starts_with("richtgerade") => return Some(chord),
        (_, None) => {
            notes.assume(link, "A GEO_Kante with no radius was read as a straight");
            return Some(chord);
        }
        ("kreisbogen", Some(curvature)) => [curvature; 2],
        _ => {
            if form != "klothoide" {
                let form = link.value("GEO_Form").unwrap_or("that is not stated");
                notes.assume(
                    link,
                    &format!("A GEO_Kante of the form {form} was read as a clothoid"),
                );
            }
            [first, last].map(Option::unwrap_or_default)
        }
    };
    let length = link.length("GEO_Laenge", notes)?.metres();
    let turns =
        curvatures.iter().any(|curvature| (curvature * length).abs() > std::f64::consts::TAU);
    let is_usable = length >= 0.0 && !turns;
    if !is_usable {
        return None;
    }
    let level = Curve { start: Pose::default(), length, curvatures };
    let swing = Pose::toward(Vector::default(), level.end().point).heading;
    Some(Curve { start: Pose { point: from, heading: chord.start.heading - swing }, ..level })
}
