//! The file's own routes. It states no positions, so they follow from the edges that a route
//! covers.

mod boards;

use std::collections::{BTreeSet, HashSet};

use pointwork_layout::{End, Id, Length, NodePort, Port};

use super::net::Net;
use super::state::{Item, State};
use crate::draft::{Draft, Notes, Source};

/// A `Fstr_Fahrweg` that is no overlap.
struct Route<'x> {
    path: Item<'x>,
    name: Option<String>,
    start: Option<Id>,
    end: Option<Id>,
}

pub fn add<'x>(state: &State<'x>, net: &Net<'x>, draft: &mut Draft<'x>) {
    let boards = boards::take_over(draft);
    for Route { path, name, start, end } in read(state, net, &mut draft.notes) {
        let [start, end] =
            [start, end].map(|id| id.map(|id| boards.get(&id).cloned().unwrap_or(id)));
        let legs = legs(path, net, &mut draft.notes);
        draft.add_listed_route(path, name.as_deref(), [start.as_deref(), end.as_deref()], legs);
    }
}

fn read<'x>(state: &State<'x>, net: &Net<'x>, notes: &mut Notes) -> Vec<Route<'x>> {
    let path_of = |item: Item<'x>| item.word("ID_Fstr_Fahrweg");
    let overlaps = HashSet::<_>::from_iter(state.all("Fstr_DWeg").map(path_of));
    let used = HashSet::<_>::from_iter(state.all("Fstr_Zug_Rangier").map(path_of));
    let mut routes = Vec::new();
    for path in state.all("Fstr_Fahrweg") {
        if !used.contains(&path.guid_key()) && overlaps.contains(&path.guid_key()) {
            notes.skip_many("overlap".into(), 1);
            continue;
        }
        let ends = ["ID_Start", "ID_Ziel"].map(|attribute| endpoint(state, path, attribute));
        let name = match ends.map(|end| end?.name()) {
            [Some(start), Some(end)] => Some(format!("{start}/{end}")),
            _ => None,
        };
        let [start, end] = ends.map(|end| project_id(end?, net));
        routes.push(Route { path, name, start, end });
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
