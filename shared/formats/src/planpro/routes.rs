//! The file's own routes. It states no positions, so they follow from the edges that a route
//! covers.

use std::collections::{BTreeSet, HashMap, HashSet};

use pointwork_layout::{End, Id, Length, NodePort, Port};

use super::net::Net;
use super::state::{Item, State};
use crate::draft::{Draft, Notes, Source};

pub fn add<'x>(state: &State<'x>, net: &Net<'x>, draft: &mut Draft<'x>) {
    let path_of = |item: Item<'x>| item.word("ID_Fstr_Fahrweg");
    let overlaps = HashSet::<_>::from_iter(state.all("Fstr_DWeg").map(path_of));
    let routes = HashMap::<_, _>::from_iter(
        state.all("Fstr_Zug_Rangier").map(|route| (path_of(route), route)),
    );
    for path in state.all("Fstr_Fahrweg") {
        let route = routes.get(&path.guid_key());
        if route.is_none() && overlaps.contains(&path.guid_key()) {
            draft.notes.skip_many("overlap".into(), 1);
            continue;
        }
        let [start, end] = ["ID_Start", "ID_Ziel"]
            .map(|attribute| endpoint(state, net, path, attribute, &mut draft.notes));
        let name = route.and_then(|route| route.value("Fstr_Bezeichnung"));
        let legs = legs(path, net, &mut draft.notes);
        draft.add_listed_route(path, name, [start.as_deref(), end.as_deref()], legs);
    }
}

/// A signal or a buffer stop, which the route may name through a `Markanter_Punkt`.
fn endpoint<'x>(
    state: &State<'x>,
    net: &Net<'x>,
    path: Item<'x>,
    attribute: &str,
    notes: &mut Notes,
) -> Option<Id> {
    let mark = state.follow(path, attribute, "Markanter_Punkt");
    let named = |kind| {
        state
            .follow(path, attribute, kind)
            .or_else(|| state.follow(mark?, "ID_Markante_Stelle", kind))
    };
    if let Some(signal) = named("Signal") {
        return signal.source_id().map(Id::from);
    }
    let stop = named("Gleis_Abschluss")?;
    let node = net.spots(stop, notes).first().and_then(|&spot| net.dead_end_at(spot));
    node.cloned().or(stop.source_id().map(Id::from))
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
