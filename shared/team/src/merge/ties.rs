//! Which changes rest on each other.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;
use serde_json::Value;

use super::parts::{Key, words};
use crate::api::Side;

/// A part that either side has changed. It is `None` where it does not exist.
pub struct Change<'p> {
    pub key: &'p Key,
    pub base: Option<&'p Value>,
    pub mine: Option<&'p Value>,
    pub theirs: Option<&'p Value>,
}

pub struct Group<'c, 'p> {
    /// By their keys.
    pub changes: Vec<&'c Change<'p>>,
    pub has_clash: bool,
}

/// What one change can take from under another.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Ground<'p> {
    Existence(&'p str),
    /// A track's ends and length, or a node's kind.
    Form(&'p str),
    /// Of a node. It takes one track.
    Port(&'p str, &'p str),
    CoordinateSystem,
}

impl<'p> Change<'p> {
    pub fn sides(&self) -> impl Iterator<Item = (Side, Option<&'p Value>)> {
        let both = [(Side::Mine, self.mine), (Side::Theirs, self.theirs)];
        both.into_iter().filter(|own| own.1 != self.base)
    }

    fn is_agreed(&self) -> bool {
        self.mine == self.theirs
    }

    fn alters(&self, new: Option<&Value>, fields: &[&str]) -> bool {
        fields.iter().any(|&field| self.base.map(|own| &own[field]) != new.map(|own| &own[field]))
    }

    /// What this version of it moves, and what it rests on.
    fn grounds(&self, new: Option<&'p Value>) -> [Vec<Ground<'p>>; 2] {
        let versions = || self.base.into_iter().chain(new);
        let ends = |track: &'p Value| [&track["start"], &track["end"]];
        let (mut moved, mut rested_on) = (Vec::new(), Vec::new());
        match words(self.key)[..] {
            ["nodes", id] if self.alters(new, &["kind"]) => moved.push(Ground::Form(id)),
            ["tracks", id] if self.alters(new, &["start", "end", "length_mm"]) => {
                moved.push(Ground::Form(id));
                for end in versions().flat_map(ends).filter(|_| self.alters(new, &["start", "end"]))
                {
                    let [node, port] =
                        ["node", "port"].map(|own| end[own].as_str().unwrap_or_default());
                    moved.push(Ground::Port(node, port));
                    rested_on.extend([Ground::Form(node), Ground::Port(node, port)]);
                }
            }
            ["objects" | "ranges", _]
                if self.alters(new, &["track", "offset_mm", "from_mm", "to_mm", "kind"]) =>
            {
                rested_on
                    .extend(versions().filter_map(|own| own["track"].as_str()).map(Ground::Form));
            }
            ["schematic", "nodes", id] => rested_on.push(Ground::Existence(id)),
            ["schematic", "bends", id] => rested_on.push(Ground::Form(id)),
            ["geometry", "coordinate_system"] => moved.push(Ground::CoordinateSystem),
            ["geometry", "coordinates", id] => {
                rested_on.extend([Ground::Existence(id), Ground::CoordinateSystem]);
            }
            ["geometry", "alignments", id] => {
                rested_on.extend([Ground::Form(id), Ground::CoordinateSystem]);
            }
            _ => {}
        }
        if let ["nodes" | "tracks" | "objects", id] = words(self.key)[..]
            && self.base.is_some() != new.is_some()
        {
            moved.push(Ground::Existence(id));
        }
        [moved, rested_on]
    }
}

pub fn groups<'c, 'p>(changes: &'c [Change<'p>]) -> Vec<Group<'c, 'p>> {
    let (mut movers, mut resting) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
    let mut clashes = Vec::new();
    for (at, change) in changes.iter().enumerate() {
        for (side, new) in change.sides() {
            let [moved, rested_on] = change.grounds(new);
            moved.into_iter().for_each(|own| movers.entry(own).or_default().push((at, side)));
            resting.extend(rested_on.into_iter().map(|own| (at, side, own)));
        }
        clashes.extend((change.sides().count() == 2 && !change.is_agreed()).then_some(at));
    }
    let mut sets = UnionFind::new(changes.len());
    for (at, side, ground) in resting {
        for &(mover, movers_side) in movers.get(&ground).into_iter().flatten() {
            // What both sides have done, each knows of.
            let is_unseen = !changes[at].is_agreed() && !changes[mover].is_agreed();
            clashes.extend((side != movers_side && is_unseen).then_some(at));
            sets.union(at, mover);
        }
    }
    let mut groups = BTreeMap::new();
    for (at, change) in changes.iter().enumerate() {
        let new = || Group { changes: Vec::new(), has_clash: false };
        groups.entry(sets.find_mut(at)).or_insert_with(new).changes.push(change);
    }
    for at in clashes {
        groups.entry(sets.find_mut(at)).and_modify(|own| own.has_clash = true);
    }
    let mut groups = Vec::from_iter(groups.into_values());
    groups.sort_by_key(|own| own.changes[0].key);
    groups
}

/// A decision names its route by the positions of points, which other track can give another meaning.
pub fn doubt(changes: &[Change<'_>]) -> Option<String> {
    let is_done_by = |side: Side, is_meant: fn(&[&str]) -> bool| {
        let by_side = |own: &&Change<'_>| !own.is_agreed() && own.sides().any(|own| own.0 == side);
        changes.iter().filter(by_side).any(|own| is_meant(&words(own.key)))
    };
    let crosses = |(one, other)| {
        is_done_by(one, |key| matches!(key, ["decisions", "forbidden_routes" | "overlaps", _]))
            && is_done_by(other, |key| matches!(key, ["nodes" | "tracks", _]))
    };
    let words = "One version forbade routes or chose overlaps, and the other changed the track. Check those decisions.";
    [(Side::Mine, Side::Theirs), (Side::Theirs, Side::Mine)]
        .into_iter()
        .any(crosses)
        .then(|| words.into())
}
