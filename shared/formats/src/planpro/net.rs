//! The topological edges, and places and stretches on them.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use pointwork_layout::{Alignment, Direction, End, Id, Length, NodePort};

use super::state::{Item, State};
use crate::draft::{Draft, Facing, Notes, snapped};
use crate::xml::ElementExt;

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
    pub pieces: Vec<(Id, Range<Length>)>,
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

    pub fn is_leg(&self, arm: Arm) -> bool {
        matches!(&*self.joint(arm), "links" | "rechts")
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

    /// The project's node, if the spot is exactly at a node that has no other edge.
    pub fn dead_end_at(&self, spot: Spot) -> Option<&Id> {
        let mut ends =
            End::BOTH.into_iter().filter(|&end| self.distance(spot, end) == Length::ZERO);
        let end = ends.find(|&end| self.beside((spot.edge, end)).next().is_none())?;
        Some(&self.ports[&(spot.edge, end)].node)
    }

    /// Where a point object is. It may be on several edges.
    pub fn spots(&self, item: Item<'x>, notes: &mut Notes) -> Vec<Spot> {
        if item.0.child("Punkt_Objekt_TOP_Kante").is_none() {
            notes.fault(item, "is on no edge, and was left out");
        }
        let spots = item.0.all("Punkt_Objekt_TOP_Kante").map(Item).filter_map(|place| {
            let edge = self.edge_of(place, notes)?;
            let offset = self.offset(place, "Abstand", edge, notes)?;
            Some(Spot { edge, offset, facing: place.facing("Wirkrichtung") })
        });
        spots.collect()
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

    /// A spot's track, and its offset on that track. An object exactly at a cut stands in rear of
    /// the cut.
    pub fn locate(&self, spot: Spot, direction: Option<Direction>) -> (Id, Length) {
        let pieces = &self.edges[spot.edge].pieces;
        let before = pieces.partition_point(|(_, span)| {
            span.end < spot.offset
                || (span.end == spot.offset && direction == Some(Direction::Backward))
        });
        let (track, span) = &pieces[before.min(pieces.len() - 1)];
        (track.clone(), spot.offset - span.start)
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

pub fn node_attribute(end: End) -> &'static str {
    end.pick("ID_TOP_Knoten_A", "ID_TOP_Knoten_B")
}
