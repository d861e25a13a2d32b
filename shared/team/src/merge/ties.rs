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
    /// A track's ends and length, or a node's kind and sides.
    Form(&'p str),
    /// Of a node. It takes one track.
    Port(&'p str, &'p str),
    /// Which track is at which of a node's ports. That is what its left and right mean.
    Arms(&'p str),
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

    /// Both sides have changed it, each in its own way. Two anchors differ only if their route is
    /// lost, which is an error with either, so nobody is asked to choose between them.
    fn is_contested(&self) -> bool {
        let is_anchor = matches!(words(self.key)[..], ["decisions", "anchors", _]);
        self.sides().count() == 2 && !self.is_agreed() && !is_anchor
    }

    /// The track and the kind of each version, if it is a range.
    fn profiles(&self) -> impl Iterator<Item = (&'p str, &'p str)> {
        let is_range = self.key[0] == "ranges";
        let versions = [self.base, self.mine, self.theirs].into_iter().flatten();
        versions.filter(move |_| is_range).filter_map(|own| own["track"].as_str().zip(kind(own)))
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
            ["nodes", id] if self.alters(new, &["kind", "sides_assumed"]) => {
                moved.push(Ground::Form(id));
                rested_on.push(Ground::Arms(id));
            }
            ["tracks", id] if self.alters(new, &["start", "end", "length_mm"]) => {
                moved.push(Ground::Form(id));
                for end in versions().flat_map(ends).filter(|_| self.alters(new, &["start", "end"]))
                {
                    let [node, port] =
                        ["node", "port"].map(|own| end[own].as_str().unwrap_or_default());
                    moved.extend([Ground::Port(node, port), Ground::Arms(node)]);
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

/// The word for an element's kind, which the file writes alone or as the key of its data.
fn kind(element: &Value) -> Option<&str> {
    let kind = &element["kind"];
    kind.as_str().or_else(|| kind.as_object()?.keys().next().map(String::as_str))
}

/// Joins each change with those that move its ground. Returns the changes that clash.
fn tie_grounds(changes: &[Change<'_>], sets: &mut UnionFind<usize>) -> Vec<usize> {
    let (mut movers, mut resting) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
    let mut clashes = Vec::new();
    for (at, change) in changes.iter().enumerate() {
        for (side, new) in change.sides() {
            let [moved, rested_on] = change.grounds(new);
            moved.into_iter().for_each(|own| movers.entry(own).or_default().push((at, side)));
            resting.extend(rested_on.into_iter().map(|own| (at, side, own)));
        }
        clashes.extend(change.is_contested().then_some(at));
    }
    for (at, side, ground) in resting {
        // Equal values on different ground mean different things: one side corrects a gradient's
        // sign, and the other reverses its track. Only a removal means the same on any.
        let is_gone = changes[at].mine.is_none() && changes[at].theirs.is_none();
        for &(mover, movers_side) in movers.get(&ground).into_iter().flatten() {
            // What both sides have done, each knows of.
            let is_unseen = side != movers_side && !changes[mover].is_agreed();
            clashes.extend((is_unseen && !is_gone).then_some(at));
            sets.union(at, mover);
        }
    }
    clashes
}

/// Joins the changed ranges of one kind on one track. Setting a value cuts and adds several, and
/// some from each side would leave gaps and overlaps that neither has made.
fn tie_profiles(changes: &[Change<'_>], sets: &mut UnionFind<usize>) {
    let mut firsts = BTreeMap::new();
    for (at, change) in changes.iter().enumerate() {
        for profile in change.profiles() {
            sets.union(at, *firsts.entry(profile).or_insert(at));
        }
    }
}

pub fn groups<'c, 'p>(changes: &'c [Change<'p>]) -> Vec<Group<'c, 'p>> {
    let mut sets = UnionFind::new(changes.len());
    let clashes = tie_grounds(changes, &mut sets);
    tie_profiles(changes, &mut sets);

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

/// A decision names its route by its signals and the positions of points. Other track, or a signal
/// that stands elsewhere, can give those another meaning.
pub fn doubt(changes: &[Change<'_>]) -> Option<String> {
    let done_by = |side: Side| {
        let unshared = changes.iter().filter(|own| !own.is_agreed());
        unshared.filter(move |own| own.sides().any(|own| own.0 == side))
    };
    let decides = |change: &Change<'_>| {
        matches!(words(change.key)[..], ["decisions", "forbidden_routes" | "overlaps", _])
    };
    let reroutes = |change: &Change<'_>| match words(change.key)[..] {
        ["nodes" | "tracks", _] => true,
        ["objects", _] => {
            let mut versions = [change.base, change.mine, change.theirs].into_iter().flatten();
            versions.any(|own| kind(own) == Some("signal"))
                && change.sides().any(|(_, new)| change.alters(new, &["track", "kind"]))
        }
        _ => false,
    };
    let crosses = |(one, other)| done_by(one).any(decides) && done_by(other).any(reroutes);
    let note = "One version forbade routes or chose overlaps, and the other changed the track or \
                its signals. Check those decisions.";
    [(Side::Mine, Side::Theirs), (Side::Theirs, Side::Mine)]
        .into_iter()
        .any(crosses)
        .then(|| note.into())
}
