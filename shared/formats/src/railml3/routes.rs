//! The file's own route table, for the audit.

use std::collections::HashMap;

use pointwork_layout::{End, NodePort};

use super::file::File;
use crate::draft::Draft;
use crate::xml::{Element, ElementExt};

pub fn read<'x>(file: &File<'x>, draft: &mut Draft<'x>) {
    let routes = file.assets("route");
    if routes.is_empty() {
        return;
    }
    let tracks: HashMap<_, _> = draft
        .tracks
        .iter()
        .map(|track| (track.id.clone(), End::BOTH.map(|end| track.at(end).clone())))
        .collect();

    let leg = |position: Element<'x>| {
        let (switch, side) = (position.reference("refersToSwitch")?, position.side("inPosition")?);
        let physical = file.physical(switch);
        let slip = file.get(physical).and_then(|half| half.attr("belongsToParent"));
        let node = &*file.unescaped(slip.unwrap_or(physical));
        // Writers differ in what they call left on a slip, but each names the track that it means.
        let branch = file
            .get(switch)
            .and_then(|asset| asset.reference(side.pick("branchLeft", "branchRight")));
        let ends =
            branch.and_then(|track| tracks.get(&*file.unescaped(track))).into_iter().flatten();
        match Vec::from_iter(ends.filter(|end| &*end.node == node))[..] {
            [only] => only.clone(),
            _ => NodePort::new(node, side.leg()),
        }
        .into()
    };
    for &route in routes {
        let ends = ends(file, route).map(|id| Some(file.unescaped(id?)));
        let ends = ends.each_ref().map(Option::as_deref);
        let positions = route.elements().filter(|child| child.tag().ends_with("SwitchInPosition"));
        let name = route.child("objectName").and_then(|name| name.attr("name"));
        let name = name.or_else(|| route.child("designator")?.attr("entry"));
        draft.add_listed_route(route, name, ends, positions.map(leg).collect());
    }
}

/// The ids of the infrastructure's elements at which a route starts and ends.
pub fn ends<'x>(file: &File<'x>, route: Element<'x>) -> [Option<&'x str>; 2] {
    ["routeEntry", "routeExit"]
        .map(|tag| Some(file.physical(route.child(tag)?.reference("refersTo")?)))
}
