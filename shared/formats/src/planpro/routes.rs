//! The file's own routes, for the audit.

use std::collections::{BTreeSet, HashMap, HashSet};

use pointwork_layout::{Direction, Id, Length};

use super::net::Net;
use super::paths::{self, Way};
use super::posts::Posts;
use super::state::{Item, State};
use crate::draft::{Draft, Notes, Source};

/// Adds each `Fstr_Fahrweg` that is no overlap. One that both trains and shunting moves use is
/// two routes.
pub fn add<'x>(state: &State<'x>, net: &Net<'x>, posts: &Posts, draft: &mut Draft<'x>) {
    let path_of = |item: Item<'x>| item.word("ID_Fstr_Fahrweg");
    let overlaps = HashSet::<_>::from_iter(state.all("Fstr_DWeg").map(path_of));
    let mut uses = HashMap::<_, BTreeSet<bool>>::new();
    for route in state.all("Fstr_Zug_Rangier") {
        uses.entry(path_of(route)).or_default().insert(is_shunting(route));
    }
    let passable = passable_signals(state, net, posts);
    for path in state.all("Fstr_Fahrweg") {
        let uses = match uses.remove(&path.guid_key()) {
            Some(uses) => uses,
            None if overlaps.contains(&path.guid_key()) => continue,
            None => BTreeSet::from([false]),
        };
        let ends = ["ID_Start", "ID_Ziel"].map(|attribute| endpoint(state, path, attribute));
        let way = paths::way(path, ends[0], net, &mut draft.notes);
        let [start, end] = ends.map(|end| project_id(end?, net));
        let end = end.map(|end| posts.end(end));
        for (number, is_shunting) in uses.into_iter().enumerate() {
            let kind = if is_shunting { " (shunting)" } else { "" };
            let name = match ends.map(|end| end?.name()) {
                [Some(start), Some(end)] => Some(format!("{start}/{end}{kind}")),
                _ => None,
            };
            let start = start.clone().map(|start| posts.start(start, is_shunting));
            let ends = [start.as_deref(), end.as_deref()];
            let legs = way.legs.iter().cloned().map(Some).collect();
            let Some(route) = draft.add_listed_route(path, name.as_deref(), ends, legs) else {
                continue;
            };
            if number > 0 {
                route.id = format!("{}.shunting", route.id).into();
            }
            if !is_shunting {
                route.passes = passed(&way, &passable, [&route.start, &route.end]);
            }
        }
    }
}

/// PlanPro 1.9 has one attribute for both kinds, whose values for shunting begin with R.
fn is_shunting(route: Item<'_>) -> bool {
    route.has("Fstr_Rangier") || route.word("Fstr_Art").starts_with('r')
}

/// The signals that can be switched off, in running order, by their edge and direction.
type Passable = HashMap<(usize, Direction), Vec<(Length, Id)>>;

fn passable_signals<'x>(state: &State<'x>, net: &Net<'x>, posts: &Posts) -> Passable {
    let mut passable = Passable::new();
    for signal in state.all("Signal") {
        let Some(id) = signal.source_id().filter(|id| posts.is_passable(id)) else { continue };
        for spot in net.spots(signal, &mut Notes::new("")) {
            let Some(direction) = spot.facing.direction() else { continue };
            let signals = passable.entry((spot.edge, direction)).or_default();
            signals.push((direction.pick(spot.offset, -spot.offset), id.into()));
            signals.sort();
        }
    }
    passable
}

/// Those of the signals on a way's edges that lie between its ends.
fn passed(way: &Way, passable: &Passable, [start, end]: [&Id; 2]) -> Vec<Id> {
    let on_edges = way.edges.iter().filter_map(|edge| Some((edge.0, passable.get(edge)?)));
    let signals = on_edges.flat_map(|(edge, signals)| signals.iter().map(move |at| (edge, at)));
    let covered = signals.filter(|&(edge, (offset, _))| way.covers(edge, offset.abs()));
    covered.map(|(_, (_, id))| id.clone()).filter(|id| id != start && id != end).collect()
}

/// A signal or a track end, which the route may name through a `Markanter_Punkt`.
pub fn endpoint<'x>(state: &State<'x>, path: Item<'x>, attribute: &str) -> Option<Item<'x>> {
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
