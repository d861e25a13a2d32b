//! Follows route keys, and keeps the table of their anchors.

use std::collections::{BTreeMap, BTreeSet};

use super::rails::Rails;
use super::search::{Guide, Way};
use crate::{RouteAnchor, RouteKey};

/// Ends the position string of a lost route or overlap, which therefore names no other.
pub const LOST: char = '?';

pub fn is_lost(positions: &str) -> bool {
    positions.ends_with(LOST)
}

/// Rewrites `keys`. Afterwards `anchors` holds one for each route that they name, and no others.
pub fn follow<'k>(
    keys: impl Iterator<Item = &'k mut RouteKey>,
    anchors: &mut Vec<RouteAnchor>,
    rails: &Rails<'_>,
) {
    let keys = Vec::from_iter(keys);
    let old_anchors = anchors.drain(..).map(|RouteAnchor { route, anchor }| (route, anchor));
    let mut old_anchors = BTreeMap::from_iter(old_anchors);
    let old_keys = BTreeSet::from_iter(keys.iter().map(|key| (**key).clone()));

    let mut new_keys = BTreeMap::new();
    for old in &old_keys {
        let (way, mut route) = (Way::Route { start: &old.start, end: &old.end }, old.clone());
        let mut anchor = old_anchors.remove(old);
        let walk = match &anchor {
            Some(anchor) => rails.find(way, anchor),
            None => rails.trace(way, Guide::Positions(&old.positions)),
        };
        if let Some(walk) = walk {
            anchor = Some(walk.anchor());
            route.positions = walk.positions;
        } else if !is_lost(&old.positions) {
            // Two lost routes keep two keys.
            while old_keys.contains(&route) {
                route.positions.push(LOST);
            }
        }
        anchors.extend(anchor.map(|anchor| RouteAnchor { route: route.clone(), anchor }));
        new_keys.insert(old, route);
    }
    anchors.sort_by(|a, b| a.route.cmp(&b.route));
    anchors.dedup_by(|a, b| a.route == b.route);
    for key in keys {
        *key = new_keys[&*key].clone();
    }
}
