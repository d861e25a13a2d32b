//! The file's own routes. It states no positions, so they follow from the edges that a route
//! covers.

mod rails;

use std::collections::{BTreeSet, HashMap, HashSet};

use pointwork_layout::{End, Id, Length, NodePort, Port};

use super::net::Net;
use super::state::{Item, State};
use crate::draft::{Draft, Notes, Source};
use rails::Rails;

/// A `Fstr_Fahrweg` that is no overlap.
struct Route<'x> {
    path: Item<'x>,
    is_shunting: bool,
    name: Option<String>,
    start: Option<Id>,
    end: Option<Id>,
    /// The plan's name for the end.
    target: Option<&'x str>,
}

pub fn add<'x>(state: &State<'x>, net: &Net<'x>, draft: &mut Draft<'x>) {
    let mut routes = read(state, net, &mut draft.notes);
    for path in move_ends_off_signs(&mut routes, &Rails::new(draft)) {
        let assumption = "A route that ends where no signal stands is audited up to the next signal \
                          or track end";
        draft.notes.assume(path, assumption);
    }
    name_track_ends(&routes, draft);
    for Route { path, name, start, end, .. } in routes {
        let legs = legs(path, net, &mut draft.notes);
        draft.add_listed_route(path, name.as_deref(), [start.as_deref(), end.as_deref()], legs);
    }
}

fn read<'x>(state: &State<'x>, net: &Net<'x>, notes: &mut Notes) -> Vec<Route<'x>> {
    let path_of = |item: Item<'x>| item.word("ID_Fstr_Fahrweg");
    let overlaps = HashSet::<_>::from_iter(state.all("Fstr_DWeg").map(path_of));
    let uses = HashMap::<_, _>::from_iter(
        state.all("Fstr_Zug_Rangier").map(|route| (path_of(route), route)),
    );
    let mut routes = Vec::new();
    for path in state.all("Fstr_Fahrweg") {
        let route = uses.get(&path.guid_key());
        if route.is_none() && overlaps.contains(&path.guid_key()) {
            notes.skip_many("overlap".into(), 1);
            continue;
        }
        // Version 1.9 also gives the kind as a code, such as RR for an ordinary shunting route.
        let is_shunting = route.is_some_and(|route| {
            route.has("Fstr_Rangier") || route.word("Fstr_Art").starts_with('r')
        });
        let ends = ["ID_Start", "ID_Ziel"].map(|attribute| endpoint(state, path, attribute));
        let name = match ends.map(|end| end?.name()) {
            [Some(start), Some(end)] => Some(format!("{start}/{end}")),
            _ => None,
        };
        let [start, end] = ends.map(|end| project_id(end?, net));
        let target = ends[1].and_then(Item::name);
        routes.push(Route { path, is_shunting, name, start, end, target });
    }
    routes
}

/// A signal or a track end, which the route may name through a `Markanter_Punkt`.
fn endpoint<'x>(state: &State<'x>, path: Item<'x>, attribute: &str) -> Option<Item<'x>> {
    let mark = state.follow(path, attribute, "Markanter_Punkt");
    ["Signal", "Gleis_Abschluss"].into_iter().find_map(|kind| {
        state
            .follow(path, attribute, kind)
            .or_else(|| state.follow(mark?, "ID_Markante_Stelle", kind))
    })
}

/// A `Gleis_Abschluss` at the end of its edge has become the node that is there.
fn project_id<'x>(endpoint: Item<'x>, net: &Net<'x>) -> Option<Id> {
    let spot = net.sound_spots(endpoint).next().filter(|_| endpoint.noun() == "Gleis_Abschluss");
    let node = spot.and_then(|spot| net.dead_end_at(spot));
    node.cloned().or(endpoint.source_id().map(Id::from))
}

/// No derived route ends at a sign, such as a fictitious signal. So a listed route is given the end
/// of the route that runs on past the sign. Returns the paths that this lengthens.
fn move_ends_off_signs<'x>(routes: &mut [Route<'x>], rails: &Rails<'_>) -> Vec<Item<'x>> {
    let mut lengthened = Vec::new();
    for route in routes {
        for id in [&mut route.start, &mut route.end].into_iter().flatten() {
            if let Some(board) = rails.board_at(id) {
                *id = board.clone();
            }
        }
        if let Some(end) = route.end.as_ref().and_then(|id| rails.end_beyond(id, route.is_shunting))
        {
            route.end = Some(end.clone());
            lengthened.push(route.path);
        }
    }
    lengthened
}

/// A track end takes the name of the first target that it stands in for, a train route's if any.
fn name_track_ends(routes: &[Route<'_>], draft: &mut Draft<'_>) {
    let (shunting, trains): (Vec<_>, Vec<_>) = routes.iter().partition(|route| route.is_shunting);
    let mut targets = HashMap::new();
    for route in trains.into_iter().chain(shunting) {
        if let (Some(end), Some(target)) = (&route.end, route.target) {
            targets.entry(end).or_insert(target);
        }
    }
    for node in &mut draft.nodes {
        if let Some(&target) = targets.get(&node.id) {
            node.name = target.into();
        }
    }
}

fn legs<'x>(path: Item<'x>, net: &Net<'x>, notes: &mut Notes) -> Vec<Option<NodePort>> {
    let mut reached = BTreeSet::new();
    for stretch in net.stretches(path, notes) {
        let length = net.edges[stretch.edge].length;
        if stretch.span.is_empty() && length > Length::ZERO {
            continue;
        }
        let ends = End::BOTH
            .into_iter()
            .filter(|end| end.pick(stretch.span.start == Length::ZERO, stretch.span.end == length));
        reached.extend(ends.map(|end| &net.ports[&(stretch.edge, end)]));
    }
    let is_passed = |leg: &&&NodePort| {
        leg.port.side().is_some() && reached.contains(&NodePort::new(leg.node.clone(), Port::Toe))
    };
    reached.iter().filter(is_passed).map(|&leg| Some(leg.clone())).collect()
}
