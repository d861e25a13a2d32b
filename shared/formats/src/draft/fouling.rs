//! Gives each junction the fouling point that the source marks beside its legs.

use std::collections::{HashMap, VecDeque};

use pointwork_layout::{
    Direction, End, Feature, Id, Length, Node, NodeKind, NodePort, Object, ObjectKind, Port, Track,
};

use super::{Draft, Source};

/// No junction has its fouling point further away than this.
pub const MAX_FOULING_DISTANCE: Length = Length::from_whole_metres(250);
/// A mark that is nearer than this to a junction belongs to another, further back.
const MIN_FOULING_DISTANCE: Length = Length::from_whole_metres(10);
/// The two places of one fouling point are equally far from their junction, to within this.
const PAIR_TOLERANCE: Length = Length::from_whole_metres(2);
/// A search from a mark passes at most this many tracks.
const MAX_STEPS: usize = 200;

/// A board or a clearance point, until all tracks are joined.
pub(super) struct FoulingMark {
    id: Id,
    name: String,
    /// A track and an offset for each of the tracks that it stands beside.
    places: Vec<(Id, Length)>,
    /// The junction that the source says it belongs to.
    junction: Option<Id>,
    /// Which of the junction's legs it lies on, if the source says that too.
    leg: Option<Port>,
}

/// A way from a place to a leg of a junction.
#[derive(Clone, Copy)]
struct Approach {
    node: usize,
    leg: Port,
    distance: Length,
    /// The direction in which the way leaves the place.
    direction: Direction,
    /// The way passes no other junction.
    is_direct: bool,
}

impl Approach {
    fn is_at_same_end(self, other: Self) -> bool {
        (self.node, self.leg.is_at_a()) == (other.node, other.leg.is_at_a())
    }

    fn is_level_with(self, other: Self) -> bool {
        self.is_at_same_end(other) && (self.distance - other.distance).abs() <= PAIR_TOLERANCE
    }
}

impl<'x> Draft<'x> {
    /// Keeps a fouling point, which some formats call a clearance point. `junction` is the node, and
    /// perhaps the leg, that the source gives it to.
    pub fn add_fouling_point(
        &mut self,
        element: impl Source<'x>,
        name: Option<&str>,
        places: Vec<(Id, Length)>,
        junction: Option<(Id, Option<Port>)>,
    ) {
        let (id, name) = (self.id_of(element), name.unwrap_or_default().to_owned());
        let (junction, leg) = junction.unzip();
        self.fouling_marks.push(FoulingMark { id, name, places, junction, leg: leg.flatten() });
    }

    /// Of several marks at one end of a junction, the furthest counts. A mark whose junction is in
    /// doubt becomes a reference point.
    pub(super) fn settle_fouling_marks(&mut self) {
        let marks = std::mem::take(&mut self.fouling_marks);
        if marks.is_empty() {
            return;
        }
        let rails = Rails::new(&self.nodes, &self.tracks);
        let approaches = Vec::from_iter(marks.iter().map(|mark| {
            Vec::from_iter(mark.places.iter().map(|(track, at)| rails.approaches(track, *at)))
        }));
        let mut direct = HashMap::<_, Vec<Approach>>::new();
        for approach in approaches.iter().flatten().flatten().filter(|way| way.is_direct) {
            direct.entry((approach.node, approach.leg)).or_default().push(*approach);
        }
        let has_twin = |approach: &Approach| {
            let mut beside =
                direct.get(&(approach.node, approach.leg.mirrored())).into_iter().flatten();
            beside.any(|twin| twin.is_level_with(*approach))
        };
        for (mark, places) in marks.into_iter().zip(&approaches) {
            let mut owners = named_owner(&mark, places, &self.nodes);
            if owners.is_empty() {
                owners = match &places[..] {
                    [only] => owner_of_place(only, has_twin),
                    _ => owners_of_board(places),
                };
            }
            for Approach { node, leg, distance, .. } in &owners {
                let Node { fouling_point, fouling_point_a, .. } = &mut self.nodes[*node];
                let stated = if leg.is_at_a() { fouling_point_a } else { fouling_point };
                *stated = Some(*distance).max(*stated);
            }
            if owners.is_empty() {
                self.keep_as_reference_points(mark);
            }
        }
    }

    fn keep_as_reference_points(&mut self, mark: FoulingMark) {
        let assumption = "A fouling point whose junction is not certain became a reference point";
        self.notes.assume(("fouling point", &*mark.id), assumption);
        for (number, (track, offset)) in mark.places.into_iter().enumerate() {
            let id = if number == 0 { mark.id.clone() } else { self.derived_id(&mark.id) };
            let kind = ObjectKind::ReferencePoint(Feature::Other);
            self.objects.push_mut(Object::new(id, track, offset, kind)).name = mark.name.clone();
        }
    }
}

/// The way from each place to the junction that the source names.
fn named_owner(mark: &FoulingMark, places: &[Vec<Approach>], nodes: &[Node]) -> Vec<Approach> {
    let is_named = |approach: &Approach| {
        mark.junction.as_ref() == Some(&nodes[approach.node].id)
            && mark.leg.is_none_or(|leg| leg == approach.leg)
    };
    let nearest = |ways: &Vec<Approach>| {
        ways.iter().copied().filter(is_named).min_by_key(|approach| approach.distance)
    };
    places.iter().filter_map(nearest).collect()
}

/// The junction of a mark on one track. Between two junctions, it is the one whose other leg has a
/// mark at the same distance.
fn owner_of_place(ways: &[Approach], has_twin: impl Fn(&Approach) -> bool) -> Vec<Approach> {
    let is_possible = |way: &Approach| way.is_direct && way.distance >= MIN_FOULING_DISTANCE;
    let mut owners = Vec::from_iter(ways.iter().copied().filter(is_possible));
    if ways.iter().filter(|way| way.is_direct).count() > 1 {
        owners.retain(has_twin);
    }
    if owners.len() == 1 { owners } else { Vec::new() }
}

/// The junctions of a board that stands between tracks: all its places are equally far from the
/// junction, and some lie on each leg. A slip that is drawn as points around a crossing has several
/// such junctions, one behind the other.
fn owners_of_board(places: &[Vec<Approach>]) -> Vec<Approach> {
    let explains_all = |way: &Approach| {
        let mut level = places.iter().flatten().filter(|other| other.is_level_with(*way));
        level.any(|other| other.leg != way.leg)
            && places.iter().all(|ways| ways.iter().any(|other| other.is_level_with(*way)))
    };
    let first = places.first().into_iter().flatten().copied();
    let mut owners = Vec::from_iter(first.filter(explains_all));
    let Some(&nearest) = owners.iter().min_by_key(|way| way.distance) else { return owners };
    owners.retain(|way| {
        way.direction == nearest.direction && way.distance <= nearest.distance + nearest.distance
    });
    let level = |way: &&Approach| owners.iter().any(|owner| owner.is_level_with(**way));
    places.iter().flatten().filter(level).copied().collect()
}

struct Rails<'d> {
    nodes: HashMap<&'d Id, (usize, NodeKind)>,
    tracks: HashMap<&'d Id, &'d Track>,
    leaving: HashMap<(&'d Id, Port), (&'d Track, End)>,
}

impl<'d> Rails<'d> {
    fn new(nodes: &'d [Node], tracks: &'d [Track]) -> Self {
        let ends = tracks.iter().flat_map(|track| End::BOTH.map(|end| (track, end)));
        Self {
            nodes: nodes.iter().enumerate().map(|(at, node)| (&node.id, (at, node.kind))).collect(),
            tracks: tracks.iter().map(|track| (&track.id, track)).collect(),
            leaving: ends
                .map(|(track, end)| ((&track.at(end).node, track.at(end).port), (track, end)))
                .collect(),
        }
    }

    /// Every way from a place to the leg of a junction that is near enough.
    fn approaches(&self, track: &Id, offset: Length) -> Vec<Approach> {
        let Some(&track) = self.tracks.get(track) else { return Vec::new() };
        let mut open = VecDeque::from([
            (&track.start, offset, Direction::Backward, true),
            (&track.end, track.length - offset, Direction::Forward, true),
        ]);
        let mut found = Vec::new();
        for _ in 0..MAX_STEPS {
            let Some((NodePort { node: id, port, .. }, distance, direction, is_direct)) =
                open.pop_front()
            else {
                break;
            };
            let Some(&(node, kind)) = self.nodes.get(id) else { continue };
            if distance > MAX_FOULING_DISTANCE {
                continue;
            }
            if port.side().is_some() && distance > Length::ZERO {
                found.push(Approach { node, leg: *port, distance, direction, is_direct });
            }
            let is_direct = is_direct && !kind.is_junction();
            for (next, end) in kind.exits(*port).filter_map(|exit| self.leaving.get(&(id, exit))) {
                open.push_back((
                    next.at(end.other()),
                    distance + next.length,
                    direction,
                    is_direct,
                ));
            }
        }
        found
    }
}
