//! Follows route keys, and keeps the table of their anchors.

use std::collections::{BTreeMap, HashMap};

use super::rails::Rails;
use super::search::{Guide, Way};
use crate::{RouteAnchor, RouteKey};

/// The mark that is appended to the position string of a lost route or overlap. No real position
/// string holds it, so a marked key cannot name another route.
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
    let mut stored = BTreeMap::new();
    for key in &keys {
        stored.insert((**key).clone(), None);
    }
    for RouteAnchor { route, anchor } in anchors.drain(..) {
        stored.entry(route).and_modify(|slot| *slot = Some(anchor));
    }

    let (mut new_keys, mut followed) = (HashMap::new(), BTreeMap::new());
    for (old, anchor) in &stored {
        let (way, mut route) = (Way::Route { start: &old.start, end: &old.end }, old.clone());
        let walk = match anchor {
            Some(anchor) => rails.find(way, anchor),
            None => rails.trace(way, Guide::Positions(&old.positions)),
        };
        let mut anchor = anchor.clone();
        if let Some(walk) = walk {
            anchor = Some(walk.anchor());
            route.positions = walk.positions;
        } else if !is_lost(&old.positions) {
            // Marks are added until the key is unique, so that two lost routes do not merge.
            while stored.contains_key(&route) {
                route.positions.push(LOST);
            }
        }
        followed.insert(route.clone(), anchor);
        new_keys.insert(old, route);
    }
    anchors.extend(
        followed
            .into_iter()
            .filter_map(|(route, anchor)| Some(RouteAnchor { route, anchor: anchor? })),
    );
    for key in keys {
        *key = new_keys[&*key].clone();
    }
}
