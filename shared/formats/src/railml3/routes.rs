//! The file's own route table, for the audit.

use std::collections::HashMap;

use pointwork_layout::{End, NodePort};

use super::{extensions, interlocking};
use crate::draft::Draft;
use crate::xml::{Element, ElementExt};

pub fn read<'x>(infrastructure: Element<'x>, draft: &mut Draft<'x>) {
    let routes = Vec::from_iter(interlocking(infrastructure, "route"));
    if routes.is_empty() {
        return;
    }
    let root = infrastructure.document().root_element();
    let assets = root.all("interlocking").flat_map(|all| all.descendants());
    let assets: HashMap<_, _> =
        assets.filter_map(|asset| Some((asset.attr("id")?, asset))).collect();
    // Routes name the interlocking's elements, and those name the infrastructure's.
    let physical =
        |id: &'x str| assets.get(id).and_then(|asset| asset.reference("refersTo")).unwrap_or(id);
    let parents = super::members(infrastructure, "switchesIS").into_iter();
    let parents: HashMap<_, _> = parents
        .filter_map(|switch| switch.attr("id").zip(switch.attr("belongsToParent")))
        .collect();
    let tracks: HashMap<_, _> = draft
        .tracks
        .iter()
        .map(|track| (track.id.clone(), End::BOTH.map(|end| track.at(end).clone())))
        .collect();

    let leg = |position: Element<'x>| {
        let (switch, side) = (position.reference("refersToSwitch")?, position.side("inPosition")?);
        let node = parents.get(physical(switch)).copied().unwrap_or(physical(switch));
        let node = &*extensions::unescaped(node, position);
        // Writers differ in what they call left on a slip, but each names the track that it means.
        let branch = assets
            .get(switch)
            .and_then(|asset| asset.reference(side.pick("branchLeft", "branchRight")));
        let ends = branch
            .and_then(|track| tracks.get(&*extensions::unescaped(track, position)))
            .into_iter()
            .flatten();
        match Vec::from_iter(ends.filter(|end| &*end.node == node))[..] {
            [only] => only.clone(),
            _ => NodePort::new(node, side.leg()),
        }
        .into()
    };
    for route in routes {
        let ends = ["routeEntry", "routeExit"]
            .map(|tag| route.child(tag)?.reference("refersTo").map(physical));
        let ends = ends.map(|id| Some(extensions::unescaped(id?, route)));
        let ends = ends.each_ref().map(Option::as_deref);
        let positions = route.elements().filter(|child| child.tag().ends_with("SwitchInPosition"));
        let name = route.child("objectName").and_then(|name| name.attr("name"));
        let name = name.or_else(|| route.child("designator")?.attr("entry"));
        draft.add_listed_route(route, name, ends, positions.map(leg).collect());
    }
}
