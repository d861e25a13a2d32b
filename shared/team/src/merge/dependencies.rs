//! Which changes rely on each other, and so can only be kept together.

use std::collections::{BTreeMap, HashMap};
use std::mem::{Discriminant, discriminant};

use petgraph::unionfind::UnionFind;
use pointwork_layout::{Node, NodePort, Object, Port, Range, RangeKind, Track};

use super::changes::{Change, changes_course};
use super::version::SETTINGS;
use crate::api::Side;

pub struct Group<'c> {
    /// The group's changes, in the order in which they were given.
    pub changes: Vec<&'c Change<'c>>,
    pub has_clash: bool,
}

/// A fact that one change can rely on, and another alter. Each holds the id of its element.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Premise<'v> {
    Existence(&'v str),
    /// The ports that a node has.
    NodeKind(&'v str),
    /// The track at one port of a node. A port takes only one.
    Port(&'v str, Port),
    /// Which track is at which of a node's ports. That is what its left and right mean.
    Arms(&'v str),
    /// The nodes at which a track starts and ends.
    Course(&'v str),
    Length(&'v str),
    /// The track that an object or a range is on. That is what its direction means.
    HostTrack(&'v str),
    /// Which ranges of one kind a track has.
    Profile(&'v str, Discriminant<RangeKind>),
    /// A train's model. That decides which of its brakes' values count.
    BrakeModel(&'v str),
    CoordinateSystem,
}

/// What one side's version of a field alters, and what it relies on.
#[derive(Default)]
struct Premises<'v> {
    altered: Vec<Premise<'v>>,
    relied_on: Vec<Premise<'v>>,
}

impl<'v> Premises<'v> {
    fn of(change: &Change<'v>, side: Side) -> Self {
        let (difference, mut premises) = (change.difference, Self::default());
        let (id, field) = (&*difference.name, change.field.name());
        match difference.list {
            // Joining two tracks can pass a name on, and that holds only for the joined track.
            "tracks" if field == "name" && !change.is_by(side.other()) => {
                let [old, new] = before_and_after(change, side);
                if changes_course(old, new) {
                    premises.relied_on.push(Premise::Course(id));
                }
            }
            _ if field == "name" => {}
            "nodes" => premises.add_node(id, field, before_and_after(change, side)),
            "tracks" => premises.add_track(id, field, before_and_after(change, side)),
            "objects" => premises.add_object(id, field, before_and_after(change, side)),
            "ranges" => premises.add_range(change, side),
            "trains" if matches!(field, "length_m" | "v_max_kmh" | "l_antenna_front_m") => {}
            "trains" => {
                if field == "model" {
                    premises.altered.push(Premise::BrakeModel(id));
                }
                premises.relied_on.push(Premise::BrakeModel(id));
            }
            "schematic/nodes" => premises.relied_on.push(Premise::Existence(id)),
            "schematic/bends" => premises.relied_on.push(Premise::Course(id)),
            "geometry/coordinates" => {
                premises.relied_on.extend([Premise::Existence(id), Premise::CoordinateSystem]);
            }
            "geometry/alignments" => {
                premises.rely_on_track(id);
                premises.relied_on.push(Premise::CoordinateSystem);
            }
            SETTINGS if id == "geometry/coordinate_system" => {
                premises.altered.push(Premise::CoordinateSystem);
            }
            _ => {}
        }
        let parts = difference.parts();
        if matches!(difference.list, "nodes" | "objects")
            && parts[0].is_some() != side.pick(parts).is_some()
        {
            premises.altered.push(Premise::Existence(id));
        }
        premises
    }

    fn rely_on_track(&mut self, track: &'v str) {
        self.relied_on.extend([Premise::Course(track), Premise::Length(track)]);
    }

    fn add_node(&mut self, id: &'v str, field: &str, nodes: [Option<&Node>; 2]) {
        let [old, new] = nodes.map(|node| node.map(|node| discriminant(&node.kind)));
        if matches!(field, "" | "kind") && old != new {
            self.altered.push(Premise::NodeKind(id));
        }
        if !matches!(field, "extent_mm" | "turnout_type") {
            self.relied_on.push(Premise::Arms(id));
        }
    }

    fn add_track(&mut self, id: &'v str, field: &str, [old, new]: [Option<&'v Track>; 2]) {
        let has_ends = matches!(field, "" | "start" | "end");
        if has_ends {
            let ends = |track: Option<&'v Track>| -> Vec<&'v NodePort> {
                track.into_iter().flat_map(|track| [&track.start, &track.end]).collect()
            };
            let (old_ends, new_ends) = (ends(old), ends(new));
            let left = old_ends.iter().filter(|end| !new_ends.contains(end));
            let reached = new_ends.iter().filter(|end| !old_ends.contains(end));
            let is_loop = |ends: &[&NodePort]| matches!(ends, [a, b] if a.node == b.node);
            let of_loop = old_ends.iter().filter(|_| is_loop(&old_ends) && old_ends != new_ends);
            for end in left.chain(reached).chain(of_loop) {
                let port = Premise::Port(&end.node, end.port);
                self.altered.extend([port, Premise::Arms(&end.node)]);
                self.relied_on.extend([
                    port,
                    Premise::NodeKind(&end.node),
                    Premise::Arms(&end.node),
                ]);
            }
        }
        let alters_course = has_ends && changes_course(old, new);
        if alters_course {
            self.altered.push(Premise::Course(id));
        }
        let length = |track: Option<&Track>| track.map(|track| track.length);
        if matches!(field, "" | "length_mm") && length(old) != length(new) {
            self.altered.push(Premise::Length(id));
        }
        if alters_course || !has_ends {
            self.rely_on_track(id);
        }
    }

    fn add_object(&mut self, id: &'v str, field: &str, objects: [Option<&'v Object>; 2]) {
        // These mean the same wherever the object stands, and whichever way its track runs.
        if !matches!(
            field,
            "type"
                | "cannot_show_stop"
                | "repeater"
                | "end_only"
                | "passed_by"
                | "release_speed"
                | "danger_point_mm"
                | "balises"
                | "number"
                | "worked"
        ) {
            let tracks = objects.map(|object| object.map(|object| &*object.track));
            self.add_lineside(id, field == "offset_mm", tracks);
        }
    }

    fn add_range(&mut self, change: &Change<'v>, side: Side) {
        let (id, is_span) = (&*change.difference.name, change.field.name() == "from_mm");
        let [old, new] = before_and_after::<Range>(change, side);
        self.add_lineside(id, is_span, [old, new].map(|range| range.map(|range| &*range.track)));

        if change.field.is_whole() {
            self.altered.extend(old.into_iter().chain(new).map(profile));
        }
        // Setting a value over part of a range cuts it into several. A new value for the whole
        // range from the other side would then reach only one of the pieces.
        let other = side.other().pick(change.difference.typed::<Range>());
        if let Some((old, other)) = old.zip(other)
            && (old.from, old.to) != (other.from, other.to)
        {
            self.relied_on.push(profile(old));
        }
    }

    fn add_lineside(&mut self, id: &'v str, is_place: bool, tracks: [Option<&'v str>; 2]) {
        for track in tracks.into_iter().flatten() {
            self.rely_on_track(track);
        }
        self.relied_on.push(Premise::HostTrack(id));
        if is_place && tracks[0] != tracks[1] {
            self.altered.push(Premise::HostTrack(id));
        }
    }
}

fn before_and_after<'v, T: 'static>(change: &Change<'v>, side: Side) -> [Option<&'v T>; 2] {
    let versions = change.difference.typed();
    [versions[0], side.pick(versions)]
}

fn profile(range: &Range) -> Premise<'_> {
    Premise::Profile(&range.track, discriminant(&range.kind))
}

/// Joins each change with those that alter its premises. Returns the changes that clash.
fn join_by_premises(changes: &[Change<'_>], sets: &mut UnionFind<usize>) -> Vec<usize> {
    let sided = || {
        let numbered = changes.iter().enumerate();
        numbered.flat_map(|(at, change)| change.sides().map(move |side| (at, change, side)))
    };
    let mut alterations = HashMap::<_, Vec<_>>::new();
    for (at, change, side) in sided() {
        for premise in Premises::of(change, side).altered {
            alterations.entry(premise).or_default().push((at, side));
        }
    }

    let mut clashes = Vec::new();
    for (at, change, side) in sided() {
        // Equal values under different premises mean different things: one side corrects a
        // gradient's sign, and the other reverses its track. Only a removal always means the same.
        let is_gone = matches!(change.difference.parts(), [_, None, None]);
        let mut is_clash = change.is_contested();
        for premise in Premises::of(change, side).relied_on {
            for &(altering, altering_side) in alterations.get(&premise).into_iter().flatten() {
                // An alteration that both sides have made is known to each of them.
                let is_unseen = side != altering_side && !changes[altering].is_agreed;
                is_clash |= is_unseen && !is_gone;
                sets.union(at, altering);
            }
        }
        if is_clash {
            clashes.push(at);
        }
    }
    clashes
}

/// Joins the changed ranges of one kind on one track. Setting a value cuts and adds several, and
/// some from each side would leave gaps and overlaps that neither has made.
fn join_by_profiles(changes: &[Change<'_>], sets: &mut UnionFind<usize>) {
    let mut firsts = HashMap::new();
    for (at, change) in
        changes.iter().enumerate().filter(|(_, change)| change.field.name() != "name")
    {
        for range in change.difference.typed().into_iter().flatten() {
            sets.union(at, *firsts.entry(profile(range)).or_insert(at));
        }
    }
}

/// Groups the changes that rely on each other. The groups are in the order of their first changes.
pub fn groups<'c>(changes: &'c [Change<'c>]) -> Vec<Group<'c>> {
    let mut sets = UnionFind::new(changes.len());
    let clashes = join_by_premises(changes, &mut sets);
    join_by_profiles(changes, &mut sets);

    let (mut groups, mut group_of_set) = (Vec::new(), BTreeMap::new());
    for (at, change) in changes.iter().enumerate() {
        let group = *group_of_set.entry(sets.find_mut(at)).or_insert_with(|| {
            groups.push(Group { changes: Vec::new(), has_clash: false });
            groups.len() - 1
        });
        groups[group].changes.push(change);
    }
    for at in clashes {
        groups[group_of_set[&sets.find_mut(at)]].has_clash = true;
    }
    groups
}
