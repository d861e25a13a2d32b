//! What stands where chains end. Bearings decide, and tags only choose among what they allow.

use std::collections::BTreeMap;

use pointwork_layout::map::{Course, Pose};
use pointwork_layout::{End, Id, Node, NodeKind, NodePort, Points, Port, Side, Slip, Vector};

use super::extract::Extract;
use super::network::{OsmNetwork, SAME_WAY};
use super::tags::{State, Tags};
use super::working::{is_sprung, working};
use super::{blades, lineside};
use crate::draft::Draft;

/// The cosine of 105°: no road through a node turns by more than 75°.
const OPPOSITE: f64 = -0.26;
/// In metres: how far from the node a track's bearing is taken.
const NEAR: f64 = 8.0;
/// In metres: how far from the node a track's curve is measured.
const FAR: f64 = 30.0;
/// In radians: by how much more than the other a leg must turn to be the diverging one.
const CLEARLY_MORE: f64 = 0.02;

/// A chain as it leaves a node.
struct Arm {
    chain: usize,
    end: End,
    course: Option<Course>,
    /// The direction in which the arm leaves: a unit vector, or zero if the chain has no course.
    way: Vector,
    is_out_of_use: bool,
}

struct Meeting<'a, 'x> {
    tags: &'a Tags,
    ports: &'a mut BTreeMap<(usize, End), NodePort>,
    draft: &'a mut Draft<'x>,
}

/// Adds the nodes. Returns the start and the end of each chain.
pub fn add(
    extract: &Extract,
    network: &OsmNetwork<'_>,
    draft: &mut Draft<'_>,
) -> Vec<[NodePort; 2]> {
    let mut arms_at = BTreeMap::<i64, Vec<Arm>>::new();
    for (number, chain) in network.chains.iter().enumerate() {
        for end in End::BOTH {
            let course = chain.course.as_ref().map(|course| course.from_end(end));
            let way =
                course.as_ref().map(|course| chord(course, NEAR).direction()).unwrap_or_default();
            arms_at.entry(chain.node(end)).or_default().push(Arm {
                chain: number,
                end,
                course,
                way,
                is_out_of_use: chain.is_out_of_use(),
            });
        }
    }
    let mut ports = BTreeMap::new();
    for (&node, arms) in &arms_at {
        let tags = match extract.nodes.get(&node) {
            Some(tags) => tags,
            None => &Tags::untagged(node),
        };
        Meeting { tags, ports: &mut ports, draft }.join(arms);
    }
    let ends = |chain| End::BOTH.map(|end| ports[&(chain, end)].clone());
    (0..network.chains.len()).map(ends).collect()
}

impl Meeting<'_, '_> {
    fn join(&mut self, arms: &[Arm]) {
        let is_buffer_stop = self.tags.is_working("buffer_stop");
        match arms {
            [_] => drop(self.end_all(arms)),
            [_, _] if is_buffer_stop => {
                self.assume("A buffer stop in the middle of a track ends it on both sides");
                self.end_all(arms);
            }
            _ if self.tags.is_turntable() => {
                let (node, noun) = (self.tags.id(), &self.tags.railway);
                let message =
                    format!("Tracks end at the {noun} at node {node}, and were not joined.");
                let ends = self.end_all(arms);
                self.draft.notes.left_open(&ends, message);
            }
            [a, b] if a.way.dot(b.way) <= SAME_WAY => self.connection(a, b),
            _ if arms.len() <= 4 && arms.iter().all(|arm| arms[0].way.dot(arm.way) > 0.0) => {
                self.assume("Tracks that all leave a node the same way were not joined");
                self.end_all(arms);
            }
            _ => {
                let joined = match arms {
                    _ if is_buffer_stop => None,
                    [a, b, c] => self.three([a, b, c]),
                    [a, b, c, d] => {
                        self.three_way([a, b, c, d]).or_else(|| self.diamond([a, b, c, d]))
                    }
                    _ => None,
                };
                if joined.is_none() {
                    let problem = format!(
                        "has {} tracks that form no points, crossing or slip, and they were not joined",
                        arms.len()
                    );
                    self.draft.notes.fault(self.tags, &problem);
                    self.end_all(arms);
                }
            }
        }
    }

    fn three(&mut self, [a, b, c]: [&Arm; 3]) -> Option<()> {
        let choices = [[a, b, c], [b, c, a], [c, a, b]].into_iter();
        let [toe, first, second] =
            choices.max_by(|x, y| closeness(x[1], x[2]).total_cmp(&closeness(y[1], y[2])))?;
        let is_crossing = self.tags.railway == "railway_crossing";
        if is_crossing || !(faces(toe, first) && faces(toe, second)) {
            let is_first = closeness(toe, first) < closeness(toe, second);
            let (through, other) = if is_first { (first, second) } else { (second, first) };
            if !faces(toe, through) {
                return None;
            }
            self.assume(if is_crossing {
                "A crossing with three tracks joins only the two in line"
            } else {
                "A track that meets another at more than 75° was not joined to it"
            });
            self.connection(toe, through);
            self.end_all(std::slice::from_ref(other));
            return Some(());
        }
        if matches!(&*self.tags.word("railway:switch"), "single_slip" | "double_slip" | "three_way")
        {
            self.assume("A slip or three-way with only three tracks was read as points");
        }
        let ([left, right], is_sure) = left_and_right(first, second);
        let mut points = self.points([toe, left, right]);
        let usual = match (left.is_out_of_use, right.is_out_of_use) {
            (false, true) => Some(Side::Left),
            (true, false) => Some(Side::Right),
            (false, false) | (true, true) => points.diverging.map(Side::other),
        };
        let id = self.new_id();
        blades::hold(&mut points, &id, usual, self.tags, &mut self.draft.notes);
        let ports = [(Port::Toe, toe), (Port::Left, left), (Port::Right, right)];
        self.place_as(&id, NodeKind::Points(points), &ports).sides_assumed = !is_sure;
        Some(())
    }

    fn points(&mut self, arms: [&Arm; 3]) -> Points {
        let tagged = match &*self.tags.word("railway:turnout_side") {
            "left" => Some(Side::Left),
            "right" => Some(Side::Right),
            _ => None,
        };
        let mut points = Points::default();
        points.diverging = tagged;
        if tagged.is_none() && self.tags.word("railway:switch") != "wye" {
            points.diverging = more_curved(arms);
            if points.diverging.is_some() {
                self.assume("The leg that turns more was taken as the diverging one");
            }
        }
        let [straight, diverging] = blades::speeds(self.tags, &mut self.draft.notes);
        // A speed on the wrong leg could be too high, so without the tag both get the lower.
        let lower = diverging.map(|speed| straight.map_or(speed, |other| speed.min(other)));
        for side in [Side::Left, Side::Right] {
            let is_straight = points.diverging == Some(side.other());
            *points.speed_mut(side) = match tagged {
                Some(_) if is_straight => straight,
                Some(_) => diverging,
                None => lower.or(straight.filter(|_| is_straight)),
            };
        }
        if straight.is_some() && points.diverging.is_none() && lower.is_none() {
            self.assume("A speed for the straight leg was left out where neither leg is straight");
        }
        points
    }

    fn three_way(&mut self, [a, b, c, d]: [&Arm; 4]) -> Option<()> {
        let mut choices = [[a, b, c, d], [b, c, d, a], [c, d, a, b], [d, a, b, c]].into_iter();
        let [toe, mut legs @ ..] =
            choices.find(|[toe, legs @ ..]| legs.iter().all(|leg| faces(toe, leg)))?;
        let mut is_sure = true;
        for at in [0, 1, 0] {
            let (pair, is_clear) = left_and_right(legs[at], legs[at + 1]);
            legs[at..at + 2].copy_from_slice(&pair);
            is_sure &= is_clear;
        }
        self.assume("A three-way became two points, of which the first leads to its left leg");
        let [straight, diverging] = blades::speeds(self.tags, &mut self.draft.notes);
        let [mut first, mut second] = [Points::default(); 2];
        (first.diverging, first.left_speed) = (Some(Side::Left), diverging);
        (second.diverging, second.right_speed) = (Some(Side::Right), diverging);
        second.left_speed = straight;
        let halves = [
            (first, Side::Right, [(Port::Toe, toe), (Port::Left, legs[0])]),
            (second, Side::Left, [(Port::Left, legs[1]), (Port::Right, legs[2])]),
        ];
        let [first, second] = halves.map(|(mut points, straight_leg, ports)| {
            let id = self.new_id();
            blades::hold(&mut points, &id, Some(straight_leg), self.tags, &mut self.draft.notes);
            self.place_as(&id, NodeKind::Points(points), &ports).sides_assumed = !is_sure;
            id
        });
        self.draft.link(NodePort::new(first, Port::Right), NodePort::new(second, Port::Toe));
        Some(())
    }

    fn diamond(&mut self, [a, b, c, d]: [&Arm; 4]) -> Option<()> {
        let merit =
            |order: &[&Arm; 4]| closeness(order[0], order[1]) + closeness(order[2], order[3]);
        let choices = [[a, b, c, d], [a, c, b, d], [a, d, b, c]].into_iter();
        let [a, b, c, d] = choices.max_by(|x, y| merit(x).total_cmp(&merit(y)))?;
        let (([a_left, a_right], is_a_sure), ([b_left, b_right], is_b_sure)) =
            (left_and_right(a, b), left_and_right(c, d));
        if !(faces(a_left, b_left) && faces(a_right, b_right)) {
            return None;
        }

        let mut slip = Slip::default();
        [slip.straight_speed, slip.curve_speed] = blades::speeds(self.tags, &mut self.draft.notes);
        let has_room_for_curves = faces(a_left, b_right) && faces(a_right, b_left);
        let mut kind = match (&*self.tags.railway, &*self.tags.word("railway:switch")) {
            (_, "double_slip") => NodeKind::DoubleSlip(slip),
            (_, "single_slip") => NodeKind::SingleSlip(slip),
            ("railway_crossing", _) => NodeKind::Crossing,
            ("switch", _) if has_room_for_curves => {
                self.assume("A switch with two tracks at each end was read as a double slip");
                NodeKind::DoubleSlip(slip)
            }
            _ => {
                self.assume("Four tracks that meet with no tag for it were read as a crossing");
                NodeKind::Crossing
            }
        };
        if let NodeKind::SingleSlip(slip) | NodeKind::DoubleSlip(slip) = &mut kind {
            slip.worked = working(self.tags, &mut self.draft.notes);
            if self.tags.state != State::InUse {
                self.assume("A slip that is out of use became a crossing");
                kind = NodeKind::Crossing;
            } else if is_sprung(self.tags) {
                self.assume("A sprung slip was taken to be worked by hand");
            }
        }
        if kind == NodeKind::Crossing && slip != Slip::default() {
            self.draft.notes.speed_over_crossing(self.tags);
        }
        let ports = [
            (Port::ALeft, a_left),
            (Port::ARight, a_right),
            (Port::BLeft, b_left),
            (Port::BRight, b_right),
        ];
        let is_single_slip = matches!(kind, NodeKind::SingleSlip(_));
        let node = self.place(kind, &ports);
        node.sides_assumed = is_single_slip || !(is_a_sure && is_b_sure);
        if is_single_slip {
            let id = node.id.clone();
            let doubt = format!(
                "The source does not say which curve single slip {id} has, so one was chosen."
            );
            self.draft.notes.doubt(
                &id,
                doubt,
                "Check it on site: routes over the curve may not exist.",
            );
        }
        Some(())
    }

    fn connection(&mut self, a: &Arm, b: &Arm) {
        self.place(NodeKind::Connection, &[(Port::A, a), (Port::B, b)]);
    }

    fn end_all(&mut self, arms: &[Arm]) -> Vec<Id> {
        let is_stop = self.tags.is_working("buffer_stop");
        let kind = if is_stop { NodeKind::BufferStop } else { NodeKind::OpenEnd };
        arms.iter().map(|arm| self.place(kind, &[(Port::A, arm)]).id.clone()).collect()
    }

    fn new_id(&mut self) -> Id {
        let ending = if lineside::claims_id(self.tags) { ".node" } else { "" };
        self.draft.derived_id(&format!("{}{ending}", self.tags.id()))
    }

    fn place(&mut self, kind: NodeKind, arms: &[(Port, &Arm)]) -> &mut Node {
        let id = self.new_id();
        self.place_as(&id, kind, arms)
    }

    fn place_as(&mut self, id: &Id, kind: NodeKind, arms: &[(Port, &Arm)]) -> &mut Node {
        for &(port, arm) in arms {
            self.ports.insert((arm.chain, arm.end), NodePort::new(id.clone(), port));
        }
        let name = self.tags.get("ref").filter(|_| !lineside::claims_id(self.tags));
        self.draft.add_node(id, name, kind)
    }

    fn assume(&mut self, assumption: &str) {
        self.draft.notes.assume(self.tags, assumption);
    }
}

fn chord(course: &Course, reach: f64) -> Pose {
    // Half way at most, since a loop comes back to where it began.
    Pose::toward(course.at(0.0).point, course.at(reach.min(course.length() / 2.0)).point)
}

fn closeness(a: &Arm, b: &Arm) -> f64 {
    a.way.dot(b.way)
}

fn faces(a: &Arm, b: &Arm) -> bool {
    closeness(a, b) < OPPOSITE
}

/// The two arms as left and right, and whether they part enough to be sure of that.
fn left_and_right<'a>(a: &'a Arm, b: &'a Arm) -> ([&'a Arm; 2], bool) {
    let side = a.course.as_ref().zip(b.course.as_ref()).and_then(|(a, b)| a.side_from(b));
    let is_left = side.map_or(b.way.cross(a.way) >= 0.0, |side| side == Side::Left);
    (if is_left { [a, b] } else { [b, a] }, side.is_some())
}

fn more_curved([toe, left, right]: [&Arm; 3]) -> Option<Side> {
    let ahead = chord(toe.course.as_ref()?, FAR).reversed();
    let turn = |leg: &Arm| Some(ahead.turn_to(chord(leg.course.as_ref()?, FAR)).abs());
    let excess = turn(left)? - turn(right)?;
    (excess.abs() > CLEARLY_MORE).then_some(if excess > 0.0 { Side::Left } else { Side::Right })
}
