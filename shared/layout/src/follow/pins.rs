//! Follows pinned codes.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::take;

use super::rails::Rails;
use super::search::{Guide, Way};
use super::{PinKey, PinSubject, Renaming};
use crate::PinnedCodes;
use crate::lab::Lie;

pub fn follow(pins: &mut PinnedCodes, rails: &Rails<'_>) {
    let mut routes = BTreeMap::new();
    for key in
        pins.lists().into_iter().flat_map(BTreeMap::keys).filter_map(|key| PinKey::parse(key))
    {
        if let PinSubject::Route { .. } = key.subject {
            routes.insert(key.subject.to_string(), key.subject);
        }
    }

    let (mut old_anchors, mut found, mut not_found) =
        (take(&mut pins.anchors), Vec::new(), Vec::new());
    for (spelling, mut route) in routes {
        let anchor = old_anchors.remove(&spelling);
        let PinSubject::Route { start, end, facing, lost_marks } = &mut route else { continue };
        let way = Way::Route { start, end };
        let walk = match &anchor {
            Some(anchor) => rails.find(way, anchor),
            None if *lost_marks > 0 => None,
            None => rails.trace(way, Guide::Facing(facing)),
        };
        if let Some(walk) = walk {
            let anchor = Some(walk.anchor());
            (*facing, *lost_marks) = (walk.facing, 0);
            found.push((spelling, route, anchor));
        } else {
            if anchor.is_some() && *lost_marks == 0 {
                *lost_marks = 1;
            }
            not_found.push((spelling, route, anchor));
        }
    }

    // No two pins may end under one key, or a number would be forgotten and given out again. A
    // route that was found has the first claim.
    let (mut taken, mut new_subjects) = (BTreeSet::new(), BTreeMap::new());
    for (spelling, mut route, anchor) in found.into_iter().chain(not_found) {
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
}

fn rewrite_keys(pins: &mut PinnedCodes, rewrite: impl Fn(&mut PinSubject)) {
    let rewritten = |spelling: String| {
        let Some(mut key) = PinKey::parse(&spelling) else { return spelling };
        rewrite(&mut key.subject);
        key.to_string()
    };
    for list in [&mut pins.type_1, &mut pins.type_2_indications, &mut pins.type_2_commands] {
        for (key, number) in take(list) {
            list.insert(rewritten(key), number);
        }
    }
    for key in take(&mut pins.retired) {
        pins.retired.insert(rewritten(key));
    }
}
