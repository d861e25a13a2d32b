//! Carries one version's records over to the layout of another, for a merge. No list of edits lies
//! between the two, so swapped sides and joined tracks are read from the rails.

use super::Records;
use super::rails::Rails;
use crate::{Edit, End, Id, Node, NodeKind, Port, Project, RouteAnchor};

type Rename = fn(Port) -> Port;

/// Every way in which edits can rename the ports of a junction, the likeliest first.
const RENAMES: [Rename; 4] =
    [|port| port, Port::mirrored, Port::across, |port| port.mirrored().across()];

/// Rewrites what `version` stores about its own rails, so that it is true of those of `layout`.
pub fn carry(version: &mut Project, layout: &Project) {
    let mut records = Records::of(version);
    records.follow(version);
    let (old, new) = (Rails::new(version), Rails::new(layout));
    for node in &version.nodes {
        let Some(rename) = renaming(node, &old, &new) else { continue };
        if node.kind.ports().iter().any(|&port| rename(port) != port) {
            records.rename_ports(&node.id, &rename);
        }
        for &port in node.kind.ports() {
            let tracks = old.leg_from(&node.id, port).zip(new.leg_from(&node.id, rename(port)));
            // Deleting a track would have changed this node too. So the old track was joined to the
            // one that is now at this port.
            if let Some((then, now)) = tracks
                && layout.tracks.get(&then.track.id).is_none()
                && has_end_at(version, &now.track.id, &then.far_port().node)
                && layout.nodes.get(&then.far_port().node).is_none()
            {
                records.join_tracks(&now.track.id, &then.track.id);
            }
        }
    }
    records.follow(layout);
    let edits = records.into_edits(version);
    version.apply(Edit::Sequence(edits));
}

/// Gives each key of `version` that has no anchor the one that it has in `base`.
///
/// Release 1 never rewrote a key, so a key that it left as it was still means the route of `base`.
pub fn inherit_anchors(version: &mut Project, base: &Project) {
    let mut inherited = Records::of(base);
    inherited.follow(base);
    inherit(&mut version.decisions.anchors, &inherited.decisions.anchors);
    for overlap in version.decisions.overlaps.iter_mut().filter(|overlap| overlap.anchor.is_none())
    {
        let mut of_base = inherited.decisions.overlaps.iter();
        let same =
            of_base.find(|old| old.route == overlap.route && old.positions == overlap.positions);
        overlap.anchor = same.and_then(|old| old.anchor.clone());
    }
    for script in &mut version.scenarios {
        if let Some(old) = inherited.scripts.iter().find(|old| old.steps == script.steps) {
            inherit(&mut script.anchors, &old.anchors);
        }
    }
    for (route, anchor) in inherited.pins.anchors {
        version.pinned_codes.anchors.entry(route).or_insert(anchor);
    }
}

fn inherit(anchors: &mut Vec<RouteAnchor>, of_base: &[RouteAnchor]) {
    for old in of_base {
        if anchors.iter().all(|anchored| anchored.route != old.route) {
            anchors.push(old.clone());
        }
    }
}

fn has_end_at(project: &Project, track: &Id, node: &Id) -> bool {
    let track = project.tracks.get(track);
    track.is_some_and(|track| End::BOTH.into_iter().any(|end| track.at(end).node == *node))
}

/// The renaming under which most of a node's ports keep their tracks. `None` if the node is gone.
fn renaming(node: &Node, old: &Rails<'_>, new: &Rails<'_>) -> Option<Rename> {
    let now =
        new.project.nodes.get(&node.id).filter(|now| now.kind.ports() == node.kind.ports())?;
    let evidence = |rename: &Rename| {
        let keeps_track = |&&port: &&Port| {
            let tracks = old.leg_from(&node.id, port).zip(new.leg_from(&node.id, rename(port)));
            tracks.is_some_and(|(then, now)| then.track.id == now.track.id)
        };
        // If both legs have new tracks, the diverging side and the speeds of points may still show
        // whether the sides were swapped.
        let keeps_data = if let NodeKind::Points(points) = node.kind
            && rename(Port::Left) != Port::Left
        {
            now.kind == NodeKind::Points(points.mirrored())
        } else {
            now.kind == node.kind
        };
        (node.kind.ports().iter().filter(keeps_track).count(), keeps_data)
    };
    // `max_by_key` takes the last of equals, so the list is reversed.
    RENAMES.into_iter().rev().max_by_key(evidence)
}
