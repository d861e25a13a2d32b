//! The topological edges, and places and stretches on them.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use pointwork_layout::{Alignment, Direction, End, Id, Length, NodePort, Port, RangeKind};

use super::state::{Item, State};
use crate::draft::{Draft, Facing, Notes, Source, snapped};
use crate::xml::ElementExt;

/// Blades belong to points whose node is no further away than this.
const BLADES_REACH: Length = Length::from_whole_metres(50);
/// What is this near to the end of an edge stands at the end.
const END_REACH: Length = Length::from_mm(10);

pub struct Net<'x> {
    pub edges: Vec<Edge<'x>>,
    /// The arms of each `TOP_Knoten`, by its key.
    pub arms: BTreeMap<String, Vec<Arm>>,
    /// The project's port at each arm. It is filled when the nodes are added.
    pub ports: BTreeMap<Arm, NodePort>,
    numbers: HashMap<String, usize>,
}

pub struct Edge<'x> {
    pub item: Item<'x>,
    pub id: Id,
    pub length: Length,
    pub alignment: Alignment,
    /// The tracks that the edge is cut into, from its node A. It is filled when the tracks are
    /// added.
    pub pieces: Vec<Piece>,
}

pub struct Piece {
    pub id: Id,
    /// The track's number in the draft.
    pub track: usize,
    /// Where the track lies on its edge.
    pub span: Range<Length>,
}

/// An edge's number, and one of its ends.
pub type Arm = (usize, End);

#[derive(Clone, Copy)]
pub struct Spot {
    pub edge: usize,
    pub offset: Length,
    pub facing: Facing,
}

pub struct Stretch {
    pub edge: usize,
    pub span: Range<Length>,
    pub facing: Facing,
}

impl<'x> Net<'x> {
    pub fn new(state: &State<'x>, draft: &mut Draft<'x>) -> Self {
        let mut net = Self {
            edges: Vec::new(),
            arms: BTreeMap::new(),
            ports: BTreeMap::new(),
            numbers: HashMap::new(),
        };
        for item in state.all("TOP_Kante") {
            let Some(length) = item.required_length("TOP_Laenge", &mut draft.notes) else {
                continue;
            };
            let [Some(start), Some(end)] = End::BOTH.map(|end| item.key(node_attribute(end)))
            else {
                draft.notes.fault(item, "lacks a node, and was left out");
                continue;
            };
            if length < Length::ZERO {
                draft.notes.fault(item, "has a negative length, and was left out");
                continue;
            }
            let number = net.edges.len();
            net.arms.entry(start).or_default().push((number, End::Start));
            net.arms.entry(end).or_default().push((number, End::End));
            net.numbers.insert(item.guid_key(), number);
            let (id, alignment) = (draft.id_of(item), Alignment::default());
            net.edges.push(Edge { item, id, length, alignment, pieces: Vec::new() });
        }
        net
    }

    /// How the edge says that it joins its node, such as `spitze` or `links`.
    pub fn joint(&self, (edge, end): Arm) -> String {
        self.edges[edge].item.word(end.pick("TOP_Anschluss_A", "TOP_Anschluss_B"))
    }

    /// The port that the arm has at points.
    pub fn port(&self, arm: Arm) -> Option<Port> {
        match &*self.joint(arm) {
            "spitze" => Some(Port::Toe),
            "links" => Some(Port::Left),
            "rechts" => Some(Port::Right),
            _ => None,
        }
    }

    pub fn is_leg(&self, arm: Arm) -> bool {
        self.port(arm).and_then(Port::side).is_some()
    }

    pub fn node_key(&self, (edge, end): Arm) -> String {
        self.edges[edge].item.word(node_attribute(end))
    }

    /// The other arms at this arm's node.
    pub fn beside(&self, arm: Arm) -> impl Iterator<Item = Arm> {
        self.arms[&self.node_key(arm)].iter().copied().filter(move |&other| other != arm)
    }

    /// How far a spot is from an end of its edge.
    pub fn distance(&self, spot: Spot, end: End) -> Length {
        end.pick(spot.offset, self.edges[spot.edge].length - spot.offset)
    }

    /// The arm that a spot is at, if its node has no other edge.
    pub fn dead_arm_at(&self, spot: Spot) -> Option<Arm> {
        let ends = End::BOTH.into_iter().filter(|&end| self.distance(spot, end) <= END_REACH);
        ends.map(|end| (spot.edge, end)).find(|&arm| self.beside(arm).next().is_none())
    }

    /// The project's node, if the spot is at a node that has no other edge.
    pub fn dead_end_at(&self, spot: Spot) -> Option<&Id> {
        Some(&self.ports[&self.dead_arm_at(spot)?].node)
    }

    /// The key of the node that blades at these spots belong to. Of two equally near points, it is
    /// the one that more of the spots are at, and then the one whose toe the edge is.
    pub fn points_at(&self, spots: &[Spot]) -> Option<String> {
        let is_at_points =
            |arm| self.beside(arm).any(|other| self.is_leg(arm) || self.is_leg(other));
        let ends = spots
            .iter()
            .flat_map(|&spot| End::BOTH.map(|end| (self.distance(spot, end), (spot.edge, end))));
        let near = ends.filter(|&(distance, arm)| distance <= BLADES_REACH && is_at_points(arm));
        let mut nodes = BTreeMap::<_, Vec<_>>::new();
        for (distance, arm) in near {
            nodes.entry(self.node_key(arm)).or_default().push((distance, self.is_leg(arm)));
        }
        let nearest = nodes.into_iter().min_by_key(|(_, arms)| {
            arms.iter().min().map(|&(distance, is_leg)| (distance, Reverse(arms.len()), is_leg))
        });
        nearest.map(|(key, _)| key)
    }

    /// Where a point object is. It may be on several edges.
    pub fn spots(&self, item: Item<'x>, notes: &mut Notes) -> Vec<Spot> {
        if !item.is_placed() {
            notes.fault(item, "is on no edge, and was left out");
        }
        let spots = item.0.all("Punkt_Objekt_TOP_Kante").map(Item).filter_map(|place| {
            let edge = self.edge_of(place, notes)?;
            let offset = self.offset(place, "Abstand", edge, notes)?;
            Some(Spot { edge, offset, facing: place.facing("Wirkrichtung") })
        });
        spots.collect()
    }

    /// As [`Self::spots`], for a use that nothing depends on. A faulty place is passed over.
    pub fn sound_spots(&self, item: Item<'x>) -> impl Iterator<Item = Spot> {
        item.0.all("Punkt_Objekt_TOP_Kante").map(Item).filter_map(|place| {
            let edge = *self.numbers.get(&place.key("ID_TOP_Kante")?)?;
            let offset = Length::from_metres(place.value("Abstand")?.parse().ok()?)?;
            let is_on_edge = (Length::ZERO..=self.edges[edge].length).contains(&offset);
            is_on_edge.then_some(Spot { edge, offset, facing: Facing::Unknown })
        })
    }

    /// What an area object covers.
    pub fn stretches(&self, item: Item<'x>, notes: &mut Notes) -> Vec<Stretch> {
        let stretches = item.0.all("Bereich_Objekt_Teilbereich").map(Item).filter_map(|part| {
            let edge = self.edge_of(part, notes)?;
            let [a, b] = ["Begrenzung_A", "Begrenzung_B"]
                .map(|attribute| self.offset(part, attribute, edge, notes));
            Some(Stretch {
                edge,
                span: a?.min(b?)..a?.max(b?),
                facing: part.facing("Richtungsbezug"),
            })
        });
        stretches.collect()
    }

    /// As [`Self::stretches`], for an area that no table depends on. A fault is only a warning.
    pub fn loose_stretches(&self, item: Item<'x>, notes: &mut Notes) -> Vec<Stretch> {
        let mut faults = Notes::new("");
        let stretches = self.stretches(item, &mut faults);
        if !faults.into_diagnostics().is_empty() {
            let kind = item.noun();
            notes.assume(item, &format!("A {kind} was cut down to its part on known edges"));
        }
        stretches
    }

    /// The tracks that a span of an edge covers, each with the offsets of its part.
    pub fn pieces(
        &self,
        edge: usize,
        span: Range<Length>,
    ) -> impl Iterator<Item = (&Piece, Range<Length>)> {
        self.edges[edge].pieces.iter().filter_map(move |piece| {
            let Range { start, end } = piece.span;
            let part = span.start.max(start) - start..span.end.min(end) - start;
            (!part.is_empty()).then_some((piece, part))
        })
    }

    /// Adds a range over a span of an edge, with the id and the name of the object that states it.
    pub fn add_range(
        &self,
        source: Item<'x>,
        edge: usize,
        span: Range<Length>,
        kind: RangeKind,
        draft: &mut Draft<'x>,
    ) {
        let id = source.source_id().unwrap_or(source.noun());
        for (piece, span) in self.pieces(edge, span) {
            draft.add_named_range(id, source.name(), &piece.id, span, kind);
        }
    }

    /// A spot's track. An object exactly at a cut stands in rear of the cut.
    pub fn piece_at(&self, spot: Spot, direction: Option<Direction>) -> &Piece {
        let pieces = &self.edges[spot.edge].pieces;
        let before = pieces.partition_point(|Piece { span, .. }| {
            span.end < spot.offset
                || (span.end == spot.offset && direction == Some(Direction::Backward))
        });
        &pieces[before.min(pieces.len() - 1)]
    }

    /// A spot's track, and its offset on that track.
    pub fn locate(&self, spot: Spot, direction: Option<Direction>) -> (Id, Length) {
        let piece = self.piece_at(spot, direction);
        (piece.id.clone(), spot.offset - piece.span.start)
    }

    fn edge_of(&self, place: Item<'x>, notes: &mut Notes) -> Option<usize> {
        let edge = place.key("ID_TOP_Kante").and_then(|key| self.numbers.get(&key).copied());
        if edge.is_none() {
            notes.fault(place, "names no usable edge, and was left out");
        }
        edge
    }

    fn offset(
        &self,
        place: Item<'x>,
        attribute: &str,
        edge: usize,
        notes: &mut Notes,
    ) -> Option<Length> {
        let length = self.edges[edge].length;
        let offset = snapped(place.required_length(attribute, notes)?, length);
        let within = offset.clamp(Length::ZERO, length);
        if within != offset {
            notes.fault(
                place,
                &format!(
                    "has {attribute} {offset} on an edge of {length}, and was moved to its end"
                ),
            );
        }
        Some(within)
    }
}

/// Where an object stands that can have only one place.
pub fn first_spot(item: Item<'_>, spots: &[Spot], notes: &mut Notes) -> Option<Spot> {
    if spots.len() > 1 {
        let assumption =
            "A detector, balise group or derailer on several edges was put on the first";
        notes.assume(item, assumption);
    }
    spots.first().copied()
}

pub fn node_attribute(end: End) -> &'static str {
    end.pick("ID_TOP_Knoten_A", "ID_TOP_Knoten_B")
}
