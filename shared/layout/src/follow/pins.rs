//! Follows pinned codes.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::take;

use super::rails::Rails;
use super::search::{Guide, Way};
use super::{PinKey, PinSubject, Renaming};
use crate::PinnedCodes;
use crate::lab::Lie;

pub fn follow(pins: &mut PinnedCodes, rails: &Rails<'_>) {
    let keys =
        pins.lists().into_iter().flat_map(BTreeMap::keys).filter_map(|key| PinKey::parse(key));
    let routes =
        keys.map(|key| key.subject).filter(|subject| matches!(subject, PinSubject::Route { .. }));
    let routes = BTreeMap::from_iter(routes.map(|route| (route.to_string(), route)));

    let (mut old_anchors, mut followed) = (take(&mut pins.anchors), BTreeMap::new());
    let mut found = BTreeSet::new();
    for (spelling, mut route) in routes {
        let mut anchor = old_anchors.remove(&spelling);
        let PinSubject::Route { start, end, facing, lost_marks } = &mut route else { continue };
        let way = Way::Route { start, end };
        let walk = match &anchor {
            Some(anchor) => rails.find(way, anchor),
            None if *lost_marks > 0 => None,
            None => rails.trace(way, Guide::Facing(facing)),
        };
        if let Some(walk) = walk {
            anchor = Some(walk.anchor());
            (*facing, *lost_marks) = (walk.facing, 0);
            found.insert(spelling.clone());
        } else if anchor.is_some() {
            *lost_marks = (*lost_marks).max(1);
        }
        followed.insert(spelling, (route, anchor));
    }

    // No two pins may end under one key, or a number would be forgotten and given out again. A
    // route that was found has the first claim.
    let mut claims = Vec::from_iter(followed);
    claims.sort_by_key(|(spelling, _)| !found.contains(spelling));
    let (mut taken, mut new_subjects) = (BTreeSet::new(), BTreeMap::new());
    for (spelling, (mut route, anchor)) in claims {
        while !taken.insert(route.to_string()) {
            if let PinSubject::Route { lost_marks, .. } = &mut route {
                *lost_marks += 1;
            }
        }
        pins.anchors.extend(anchor.map(|anchor| (route.to_string(), anchor)));
        if route.to_string() != spelling {
            new_subjects.insert(spelling, route);
        }
    }
    if !new_subjects.is_empty() {
        rewrite_keys(pins, |subject| {
            let is_route = matches!(subject, PinSubject::Route { .. });
            if let Some(new) = new_subjects.get(&subject.to_string()).filter(|_| is_route) {
                *subject = new.clone();
            }
        });
    }
}

pub fn rename_ports(pins: &mut PinnedCodes, renaming: &Renaming<'_>) {
    pins.rewrite_subjects(|subject| match subject {
        PinSubject::Machine(machine, normal) => {
            if let Some(side) = normal.side() {
                *normal = Lie::toward(renaming.machine(machine, side));
            }
        }
        PinSubject::Route { facing, .. } => {
            for (machine, side) in facing {
                *side = renaming.machine(machine, *side);
            }
        }
        PinSubject::Station
        | PinSubject::Section(_)
        | PinSubject::Interval(..)
        | PinSubject::Signal(_) => {}
    });
}

impl PinnedCodes {
    /// Rewrites the subject of every pin and anchor. Two subjects must not become one.
    #[doc(hidden)]
    pub fn rewrite_subjects(&mut self, rewrite: impl Fn(&mut PinSubject)) {
        rewrite_keys(self, &rewrite);
        for (spelling, anchor) in take(&mut self.anchors) {
            let rewritten = PinSubject::parse_route(&spelling).map(|mut route| {
                rewrite(&mut route);
                route.to_string()
            });
            self.anchors.insert(rewritten.unwrap_or(spelling), anchor);
        }
    }

    pub(super) fn lists(&self) -> [&BTreeMap<String, u16>; 3] {
        [&self.type_1, &self.type_2_indications, &self.type_2_commands]
    }
}

fn rewrite_keys(pins: &mut PinnedCodes, rewrite: impl Fn(&mut PinSubject)) {
    let rewritten = |spelling: String| {
        let Some(mut key) = PinKey::parse(&spelling) else { return spelling };
        rewrite(&mut key.subject);
        key.to_string()
    };
    for list in [&mut pins.type_1, &mut pins.type_2_indications, &mut pins.type_2_commands] {
        *list = take(list).into_iter().map(|(key, number)| (rewritten(key), number)).collect();
    }
    pins.retired = take(&mut pins.retired).into_iter().map(rewritten).collect();
}
