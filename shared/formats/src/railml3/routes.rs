//! The file's own route table, for the audit.

use std::collections::HashMap;

use pointwork_layout::{End, Id, ListedGuard, NodePort, Track};

use super::file::File;
use crate::draft::Draft;
use crate::xml::{Element, ElementExt};

pub fn read<'x>(file: &File<'x>, draft: &mut Draft<'x>) {
    let routes = file.assets("route");
    if routes.is_empty() {
        return;
    }
    let legs = Legs::new(file, draft);
    for &route in routes {
        let ends = ends(file, route).map(|id| Some(file.unescaped(id?)));
        let ends = ends.each_ref().map(Option::as_deref);
        let positions = route.elements().filter(|child| child.tag().ends_with("SwitchInPosition"));
        let positions = positions.map(|position| legs.named_by(position)).collect();
        if let Some(listed) = draft.add_listed_route(route, name(route), ends, positions) {
            listed.guards = guards(file, &legs, route);
        }
    }
}

/// The name of a route, an overlap or a section.
pub fn name(asset: Element<'_>) -> Option<&str> {
    let name = ["objectName", "assetName"].into_iter().find_map(|tag| asset.child(tag));
    name.and_then(|name| name.attr("name")).or_else(|| asset.child("designator")?.attr("entry"))
}

/// Finds the leg that a switch's position stands for.
pub struct Legs<'f, 'x> {
    file: &'f File<'x>,
    tracks: HashMap<Id, [NodePort; 2]>,
}

impl<'f, 'x> Legs<'f, 'x> {
    pub fn new(file: &'f File<'x>, draft: &Draft<'x>) -> Self {
        let ends = |track: &Track| (track.id.clone(), End::BOTH.map(|end| track.at(end).clone()));
        Self { file, tracks: draft.tracks.iter().map(ends).collect() }
    }

    pub fn named_by(&self, position: Element<'x>) -> Option<NodePort> {
        let file = self.file;
        let (switch, side) = (position.reference("refersToSwitch")?, position.side("inPosition")?);
        let physical = file.physical(switch);
        let slip = file.get(physical).and_then(|half| half.attr("belongsToParent"));
        let node = &*file.unescaped(slip.unwrap_or(physical));
        // Writers differ in what they call left on a slip, but each names the track that it means.
        let branch = file
            .get(switch)
            .and_then(|asset| asset.reference(side.pick("branchLeft", "branchRight")));
        let ends =
            branch.and_then(|track| self.tracks.get(&*file.unescaped(track))).into_iter().flatten();
        Some(match Vec::from_iter(ends.filter(|end| &*end.node == node))[..] {
            [only] => only.clone(),
            _ => NodePort::new(node, side.leg()),
        })
    }
}

/// What the relations of a route ask for, if the route uses them for flank protection.
fn guards<'x>(file: &File<'x>, legs: &Legs<'_, 'x>, route: Element<'x>) -> Vec<ListedGuard> {
    let is_for_flanks = |link: &Element<'_>| {
        link.attributes().any(|usage| usage.value().eq_ignore_ascii_case("inFlankProtection"))
    };
    let relations = route.all("additionalRelation").filter(is_for_flanks);
    let conditions = relations.filter_map(|link| file.named_by(link, "ref"));
    let conditions = conditions.flat_map(ElementExt::elements);
    let states = conditions.filter(|condition| condition.flag("isNegated") != Some(true));
    let guards = states.flat_map(ElementExt::elements).filter_map(|state| {
        if let Some(leg) = legs.named_by(state) {
            return Some(ListedGuard::new(leg.node, leg.port.side()));
        }
        let device = state.reference("refersToSignal").or(state.reference("refersToDerailer"))?;
        Some(ListedGuard::new(&*file.unescaped(file.physical(device)), None))
    });
    guards.collect()
}

/// The ids of the infrastructure's elements at which a route starts and ends.
pub fn ends<'x>(file: &File<'x>, route: Element<'x>) -> [Option<&'x str>; 2] {
    ["routeEntry", "routeExit"]
        .map(|tag| Some(file.physical(route.child(tag)?.reference("refersTo")?)))
}
