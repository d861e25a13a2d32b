//! Switches and crossings as nodes.

use pointwork_layout::{Id, Length, NodeKind, NodePort, Points, Port, Side, Slip, Speed, Working};

use super::course::{Convention, is_incoming};
use super::fouling;
use super::states::States;
use super::working::Workings;
use super::{SourceTrack, name, survey};
use crate::draft::Draft;
use crate::xml::{Element, ElementExt};

/// A node that a track runs through.
pub struct Junction<'x> {
    pub offset: Length,
    /// The ports toward the track's begin and end.
    pub ports: [NodePort; 2],
    /// The other ports, each with its `<connection>`.
    pub branches: Vec<(Element<'x>, NodePort)>,
}

/// Reads the junctions of all tracks.
pub struct Junctions<'a, 'x> {
    convention: Convention,
    states: States,
    workings: &'a Workings<'x>,
}

impl<'a, 'x> Junctions<'a, 'x> {
    pub fn new(convention: Convention, states: States, workings: &'a Workings<'x>) -> Self {
        Self { convention, states, workings }
    }

    /// The junctions of a track, in order.
    pub fn on_track(&self, track: &SourceTrack<'x>, draft: &mut Draft<'x>) -> Vec<Junction<'x>> {
        let mut junctions = Vec::new();
        let lists = track.element.path("trackTopology/connections").into_iter();
        let elements = lists.flat_map(ElementExt::elements);
        for element in elements.filter(|element| matches!(element.tag(), "switch" | "crossing")) {
            let first = draft.nodes.len();
            let Some(stated) = track.offset(element, draft) else { continue };
            let offset = stated.clamp(Length::ZERO, track.length);
            if offset != stated {
                draft.notes.fault(element, "lies beyond its track, and was put at the nearer end");
            }
            let worked = self.workings.of(element, &mut draft.notes);
            let reader = Reader { element, offset, convention: self.convention, worked };
            match element.tag() {
                "switch" => junctions.extend(reader.switch(draft)),
                _ => junctions.extend(reader.crossing(draft)),
            }

            for number in first..draft.nodes.len() {
                let id = draft.nodes[number].id.clone();
                if !self.states.in_use(element) {
                    draft.close_junction(element, &id);
                }
                if track.closures.iter().any(|span| span.contains(&offset)) {
                    draft.bar_junction(&id);
                }
                if draft.nodes[number].kind.is_junction() {
                    fouling::read(element, &mut draft.nodes[number], &mut draft.notes);
                }
            }
        }
        // At one place, tracks join before they part: every train then reaches every branch.
        junctions.sort_by_key(|junction| (junction.offset, junction.ports[0].port == Port::Toe));
        junctions
    }
}

struct Reader<'x> {
    element: Element<'x>,
    offset: Length,
    convention: Convention,
    worked: Working,
}

impl<'x> Reader<'x> {
    /// Makes one set of points for each branch of the switch, so a three-way gives two.
    fn switch(&self, draft: &mut Draft<'x>) -> Vec<Junction<'x>> {
        let mut connections: Vec<_> = self.element.all("connection").collect();
        let turns = |connection: &Element<'_>| connection.side("course").is_some();
        // The connections that only repeat the road of the track itself.
        let mut through = Vec::new();
        if connections.len() == 3 && connections.iter().copied().filter(turns).count() == 1 {
            let assumption = "A switch with three connections was read as toe, straight and branch";
            draft.notes.assume(self.element, assumption);
            (connections, through) = connections.into_iter().partition(turns);
        }
        if let Some(&barred) = through.iter().find(|&&connection| !is_passable(connection)) {
            draft.notes.fault(barred, "is not passable, but routes run over it; forbid them");
        }
        let through_speed =
            through.into_iter().filter_map(|road| draft.notes.speed(road, "maxSpeed")).min();
        self.note_unknown_type(draft);
        if connections.is_empty() {
            draft.notes.fault(self.element, "has no <connection>, and was left out");
            return Vec::new();
        }
        let first_id = draft.id_of(self.element);
        let numbered = self.branches(&connections).into_iter().enumerate();
        let all = numbered.map(|(number, (connection, side))| {
            let id = if number == 0 { first_id.clone() } else { draft.derived_id(&first_id) };
            self.points(&id, connection, side, through_speed, draft)
        });
        all.collect()
    }

    /// A switch's own types tell only its shape. Another type may tell how it is worked.
    fn note_unknown_type(&self, draft: &mut Draft<'x>) {
        let word = self.element.word("type");
        let is_shape = matches!(
            word.strip_suffix("switch").unwrap_or(&word),
            "" | "ordinary" | "insidecurved" | "outsidecurved" | "threeway" | "other:unspecified"
        );
        if let Some(stated) = self.element.attr("type").filter(|_| !is_shape) {
            draft.notes.unknown_value(self.element, ("type", stated), "was read as ordinary");
        }
    }

    /// Each branch with its side of the track, if that is known, in their order along the track.
    fn branches(&self, connections: &[Element<'x>]) -> Vec<(Element<'x>, Option<Side>)> {
        let [a, b] = match *connections {
            [a, b] if is_incoming(a) == is_incoming(b) => [a, b],
            [only] => return vec![(only, self.convention.side(only))],
            [a, b] => return vec![(a, self.convention.side(a)), (b, self.convention.side(b))],
            _ => return connections.iter().map(|&connection| (connection, None)).collect(),
        };
        // A three-way. From the toe its legs are -1, 0 and 1. The track takes the one left over.
        let rank = |connection: Element<'x>| {
            connection
                .side("course")
                .and(self.convention.side(connection))
                .map_or(0, |side| side.pick(-1, 1))
        };
        let through_rank: i32 = -(rank(a) + rank(b));
        let side = |connection| {
            (rank(a) != rank(b))
                .then(|| if rank(connection) < through_rank { Side::Left } else { Side::Right })
        };
        let mut branches = vec![(a, side(a)), (b, side(b))];
        // From the toe, an outer leg must leave before an inner one.
        branches
            .sort_by_key(|&(connection, side)| (side, -(rank(connection) - through_rank).abs()));
        if is_incoming(a) {
            branches.reverse();
        }
        branches
    }

    fn points(
        &self,
        id: &Id,
        connection: Element<'x>,
        stated: Option<Side>,
        through_speed: Option<Speed>,
        draft: &mut Draft<'x>,
    ) -> Junction<'x> {
        if !matches!(connection.word("orientation").as_str(), "incoming" | "outgoing") {
            draft
                .notes
                .fault(connection, "is neither incoming nor outgoing, and was taken as outgoing");
        }
        let branch = stated.unwrap_or(Side::Right);
        let mut points = Points::default();
        let branch_is_straight = connection.word("course") == "straight";
        points.diverging = stated.map(|side| if branch_is_straight { side.other() } else { side });
        *points.speed_mut(branch) = draft.notes.speed(connection, "maxSpeed");
        *points.speed_mut(branch.other()) = through_speed;
        points.worked = self.worked;
        if !is_passable(connection) {
            draft.notes.assume(connection, "Points whose branch is not passable were fixed");
            points.fixed = Some(branch.other());
        }
        // Where both roads curve the same way, the words do not say which is the outer one.
        let both_turn = connection
            .side("course")
            .is_some_and(|course| self.element.side("trackContinueCourse") == Some(course));
        self.add_node(id, NodeKind::Points(points), stated.is_none() || both_turn, draft);

        let port = |port| NodePort::new(id.clone(), port);
        let mut ports = [port(Port::Toe), port(branch.other().leg())];
        if is_incoming(connection) {
            ports.reverse();
        }
        Junction { offset: self.offset, ports, branches: vec![(connection, port(branch.leg()))] }
    }

    fn crossing(&self, draft: &mut Draft<'x>) -> Option<Junction<'x>> {
        let (incoming, outgoing): (Vec<_>, Vec<_>) =
            self.element.all("connection").partition(|&connection| is_incoming(connection));
        let (&[incoming], &[outgoing]) = (&incoming[..], &outgoing[..]) else {
            draft.notes.fault(
                self.element,
                "needs one incoming and one outgoing <connection>, and was left out",
            );
            return None;
        };
        let speeds =
            [incoming, outgoing].map(|connection| draft.notes.speed(connection, "maxSpeed"));
        let speed = speeds.into_iter().flatten().min();
        let kind = self.crossing_kind(speed, draft);
        if kind == NodeKind::Crossing && speed.is_some() {
            draft.notes.speed_over_crossing(self.element);
        } else if speed.is_some() {
            let assumption = "The speed of a slip's connections holds on its curves only. Enter \
                              any limit on its straight roads";
            draft.notes.assume(self.element, assumption);
        }
        // At a plain crossing or a single slip, `passable` tells where there is no curve.
        if matches!(kind, NodeKind::DoubleSlip(_))
            && let Some(barred) = [incoming, outgoing].into_iter().find(|&end| !is_passable(end))
        {
            draft.notes.fault(barred, "is not passable, but routes run over it; forbid them");
        }

        // The straight roads join like sides. Only in a slip can the track itself take a curve.
        let [stated_in, stated_out] =
            [incoming, outgoing].map(|connection| self.convention.side(connection));
        let out_side = stated_out.or(stated_in).unwrap_or(Side::Right);
        let line_turns =
            self.element.side("trackContinueCourse").is_some() && kind != NodeKind::Crossing;
        let in_side = stated_in.filter(|_| line_turns).unwrap_or(out_side);
        let rear = |side: Side| side.pick(Port::ALeft, Port::ARight);
        let ahead = |side: Side| side.pick(Port::BLeft, Port::BRight);
        let mut ports =
            [rear(in_side.other()), ahead(out_side.other()), rear(in_side), ahead(out_side)];

        if matches!(kind, NodeKind::SingleSlip(_)) {
            let curve_leaves_rear = match [incoming, outgoing].map(is_passable) {
                _ if in_side != out_side => true,
                [false, true] => true,
                [true, false] => false,
                _ => {
                    let problem =
                        "does not say on which side its one curve lies, so that was guessed";
                    draft.notes.fault(self.element, problem);
                    true
                }
            };
            // The model's curve starts at `a_left`. If the real one does not, the ends swap names.
            if (ports[0] == Port::ALeft) != curve_leaves_rear {
                ports = ports.map(Port::across);
            }
        }
        let id = draft.id_of(self.element);
        self.add_node(
            &id,
            kind,
            kind != NodeKind::Crossing && stated_out.or(stated_in).is_none(),
            draft,
        );
        let [begin, end, from, to] = ports.map(|port| NodePort::new(id.clone(), port));
        let branches = vec![(incoming, from), (outgoing, to)];
        Some(Junction { offset: self.offset, ports: [begin, end], branches })
    }

    fn crossing_kind(&self, speed: Option<Speed>, draft: &mut Draft<'x>) -> NodeKind {
        let mut slip = Slip::default();
        slip.curve_speed = speed;
        slip.worked = self.worked;
        match self.element.word("type").as_str() {
            "doubleswitchcrossing" => NodeKind::DoubleSlip(slip),
            "simpleswitchcrossing" | "singleswitchcrossing" => NodeKind::SingleSlip(slip),
            "simplecrossing" => NodeKind::Crossing,
            _ => {
                draft
                    .notes
                    .assume(self.element, "A crossing of no known type was taken to have no slip");
                NodeKind::Crossing
            }
        }
    }

    fn add_node(&self, id: &Id, kind: NodeKind, sides_assumed: bool, draft: &mut Draft<'x>) {
        draft.add_node(id, name(self.element), kind).sides_assumed = sides_assumed;
        survey(id, self.element, draft);
    }
}

fn is_passable(connection: Element<'_>) -> bool {
    connection.attr("passable").is_none() || connection.flag("passable") == Some(true)
}
