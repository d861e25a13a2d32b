//! What connects to what: nodes with named ports, and tracks that join two ports.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Id, is_default};
use crate::{Length, Speed};

/// The [extent](Points::extent) that is assumed for points that state none. It is that of a 1:9
/// turnout with a radius of 300 m.
pub const USUAL_EXTENT: Length = Length::from_whole_metres(33);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Node {
    pub id: Id,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    pub kind: NodeKind,
    /// Left and right were not in the source, and nobody has confirmed them yet.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sides_assumed: bool,
    /// For points: the name of one of the rule book's turnout types.
    #[serde(default, skip_serializing_if = "is_default")]
    pub turnout_type: String,
    /// How far the fouling point lies from the node: along the legs of points, or along the `b` legs
    /// of a crossing or slip. Without it, one is derived or assumed.
    #[serde(rename = "fouling_point_mm", default, skip_serializing_if = "is_default")]
    pub fouling_point: Option<Length>,
    /// How far the fouling point lies along the `a` legs of a crossing or slip.
    #[serde(rename = "fouling_point_a_mm", default, skip_serializing_if = "is_default")]
    pub fouling_point_a: Option<Length>,
}

impl Node {
    pub fn new(id: impl Into<Id>, kind: NodeKind) -> Self {
        Self {
            id: id.into(),
            name: String::new(),
            kind,
            sides_assumed: false,
            turnout_type: String::new(),
            fouling_point: None,
            fouling_point_a: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum NodeKind {
    /// A track end that stops vehicles. Its only port is `a`.
    BufferStop,
    /// A place where the track goes on beyond the project. Its only port is `a`.
    OpenEnd,
    /// A joint in plain track, between the ports `a` and `b`.
    Connection,
    /// Points with the ports `toe`, `left` and `right`. The sides are as seen from the toe.
    Points(Points),
    /// A crossing, which joins `a_left` with `b_left`, and `a_right` with `b_right`.
    Crossing,
    /// A crossing that also joins `a_left` with `b_right`.
    SingleSlip(Slip),
    /// A crossing that joins either `a` port with either `b` port.
    DoubleSlip(Slip),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Points {
    /// The leg that curves away from the straight. Engineers call this the hand of the points.
    #[serde(skip_serializing_if = "is_default")]
    pub diverging: Option<Side>,
    /// The leg that a spring holds. Facing trains can take no other.
    #[serde(skip_serializing_if = "is_default")]
    pub sprung: Option<Side>,
    /// The leg in which the points are clamped. No train can use the other leg, in either direction.
    #[serde(skip_serializing_if = "is_default")]
    pub fixed: Option<Side>,
    #[serde(skip_serializing_if = "is_default")]
    pub worked: Working,
    #[serde(rename = "left_speed_kmh", skip_serializing_if = "is_default")]
    pub left_speed: Option<Speed>,
    #[serde(rename = "right_speed_kmh", skip_serializing_if = "is_default")]
    pub right_speed: Option<Speed>,
    /// How far the turnout reaches along each leg, from the tips of its blades at the node.
    #[serde(rename = "extent_mm", skip_serializing_if = "is_default")]
    pub extent: Option<Length>,
    /// The leg to which the interlocking returns the points, once they are free and clear.
    #[serde(skip_serializing_if = "is_default")]
    pub restores_to: Option<Side>,
    /// The points are coupled with the next points or derailer along this leg. Both lie for a move
    /// along that track, or neither does.
    #[serde(skip_serializing_if = "is_default")]
    pub coupled_by: Option<Side>,
}

impl Points {
    pub fn speed(&self, leg: Side) -> Option<Speed> {
        leg.pick(self.left_speed, self.right_speed)
    }

    pub fn speed_mut(&mut self, leg: Side) -> &mut Option<Speed> {
        leg.pick(&mut self.left_speed, &mut self.right_speed)
    }

    /// The leg that fixed points close.
    pub fn dead_leg(&self) -> Option<Side> {
        self.fixed.map(Side::other)
    }

    /// The only position in which the points ever rest: they are fixed in it, or a spring holds
    /// them there and no machine can overcome it.
    pub fn only_position(&self) -> Option<Side> {
        match self.worked {
            Working::Interlocking => self.fixed,
            Working::Hand | Working::KeyLocked => self.fixed.or(self.sprung),
        }
    }

    /// The same points with left and right exchanged.
    pub fn mirrored(self) -> Self {
        Self {
            diverging: self.diverging.map(Side::other),
            sprung: self.sprung.map(Side::other),
            fixed: self.fixed.map(Side::other),
            worked: self.worked,
            left_speed: self.right_speed,
            right_speed: self.left_speed,
            extent: self.extent,
            restores_to: self.restores_to.map(Side::other),
            coupled_by: self.coupled_by.map(Side::other),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Slip {
    #[serde(rename = "straight_speed_kmh", skip_serializing_if = "is_default")]
    pub straight_speed: Option<Speed>,
    #[serde(rename = "curve_speed_kmh", skip_serializing_if = "is_default")]
    pub curve_speed: Option<Speed>,
    #[serde(skip_serializing_if = "is_default")]
    pub worked: Working,
}

/// How points, a slip or a derailer are moved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Working {
    /// The interlocking moves and locks them.
    #[default]
    Interlocking,
    /// Someone moves them on site, so the interlocking cannot hold them.
    Hand,
    /// Someone moves them on site, with a key that the interlocking holds while a route locks them.
    KeyLocked,
}

impl Working {
    /// Whether the interlocking can keep such a device where it lies.
    pub const fn can_be_held(self) -> bool {
        match self {
            Self::Interlocking | Self::KeyLocked => true,
            Self::Hand => false,
        }
    }
}

impl NodeKind {
    /// The ports of such a node. Each takes one end of a track.
    pub const fn ports(&self) -> &'static [Port] {
        use Port::*;
        match self {
            Self::BufferStop | Self::OpenEnd => &[A],
            Self::Connection => &[A, B],
            Self::Points(_) => &[Toe, Left, Right],
            Self::Crossing | Self::SingleSlip(_) | Self::DoubleSlip(_) => {
                &[ALeft, ARight, BLeft, BRight]
            }
        }
    }

    /// Whether the rails lead from one port to the other.
    pub fn joins(&self, from: Port, to: Port) -> bool {
        use Port::*;
        let roads: &[(Port, Port)] = match self {
            Self::BufferStop | Self::OpenEnd => &[],
            Self::Connection => &[(A, B)],
            Self::Points(_) => &[(Toe, Left), (Toe, Right)],
            Self::Crossing => &[(ALeft, BLeft), (ARight, BRight)],
            Self::SingleSlip(_) => &[(ALeft, BLeft), (ARight, BRight), (ALeft, BRight)],
            Self::DoubleSlip(_) => {
                &[(ALeft, BLeft), (ARight, BRight), (ALeft, BRight), (ARight, BLeft)]
            }
        };
        roads.contains(&(from, to)) || roads.contains(&(to, from))
    }

    /// How the node's blades are moved. `None` if it has none.
    pub const fn worked(&self) -> Option<Working> {
        match self {
            Self::Points(points) => Some(points.worked),
            Self::SingleSlip(slip) | Self::DoubleSlip(slip) => Some(slip.worked),
            Self::BufferStop | Self::OpenEnd | Self::Connection | Self::Crossing => None,
        }
    }

    /// Whether this is a node where tracks branch or cross: points, a crossing or a slip.
    pub const fn is_junction(&self) -> bool {
        self.ports().len() > 2
    }

    /// The ports that a vehicle may leave by, once it has entered by `from`.
    pub fn exits(self, from: Port) -> impl Iterator<Item = Port> {
        self.ports().iter().copied().filter(move |&to| self.joins(from, to))
    }

    /// The speed over points or a slip, from one port to the other.
    pub fn speed(&self, from: Port, to: Port) -> Option<Speed> {
        match self {
            Self::Points(points) => points.speed(from.side().or(to.side())?),
            Self::SingleSlip(slip) | Self::DoubleSlip(slip) => {
                if from.across() == to {
                    slip.straight_speed
                } else {
                    slip.curve_speed
                }
            }
            Self::BufferStop | Self::OpenEnd | Self::Connection | Self::Crossing => None,
        }
    }

    /// Whether the way from one port to the other is known to leave the straight.
    pub fn diverges(&self, from: Port, to: Port) -> bool {
        match self {
            Self::Points(points) => points.diverging == from.side().or(to.side()),
            Self::SingleSlip(_) | Self::DoubleSlip(_) => from.across() != to,
            Self::BufferStop | Self::OpenEnd | Self::Connection | Self::Crossing => false,
        }
    }

    /// The prefix of the id that a new node of this kind gets.
    pub(crate) const fn id_prefix(&self) -> &'static str {
        match self {
            Self::BufferStop | Self::OpenEnd => "E",
            Self::Connection => "J",
            Self::Points(_) => "P",
            Self::Crossing | Self::SingleSlip(_) | Self::DoubleSlip(_) => "X",
        }
    }

    pub const fn noun(&self) -> &'static str {
        match self {
            Self::BufferStop => "buffer stop",
            Self::OpenEnd => "open end",
            Self::Connection => "connection",
            Self::Points(_) => "points",
            Self::Crossing => "crossing",
            Self::SingleSlip(_) => "single slip",
            Self::DoubleSlip(_) => "double slip",
        }
    }
}

/// A crossing or slip has two ends, `a` and `b`. Left and right there are as a train sees them
/// when it leaves by that end.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "snake_case")]
pub enum Port {
    A,
    B,
    Toe,
    Left,
    Right,
    ALeft,
    ARight,
    BLeft,
    BRight,
}

impl Port {
    /// The side of a leg. `None` for a port that has no neighbour at its end of the node.
    pub const fn side(self) -> Option<Side> {
        match self {
            Self::A | Self::B | Self::Toe => None,
            Self::Left | Self::ALeft | Self::BLeft => Some(Side::Left),
            Self::Right | Self::ARight | Self::BRight => Some(Side::Right),
        }
    }

    /// Whether the port is at the node's `a` end, where points have their toe.
    pub const fn is_at_a(self) -> bool {
        matches!(self, Self::A | Self::Toe | Self::ALeft | Self::ARight)
    }

    /// The port at the other end of a crossing's or slip's straight road.
    pub const fn across(self) -> Self {
        match self {
            Self::A | Self::B | Self::Toe | Self::Left | Self::Right => self,
            Self::ALeft => Self::BLeft,
            Self::ARight => Self::BRight,
            Self::BLeft => Self::ALeft,
            Self::BRight => Self::ARight,
        }
    }

    /// The port beside this one, at the same end of the node.
    pub const fn mirrored(self) -> Self {
        match self {
            Self::A | Self::B | Self::Toe => self,
            Self::Left => Self::Right,
            Self::Right => Self::Left,
            Self::ALeft => Self::ARight,
            Self::ARight => Self::ALeft,
            Self::BLeft => Self::BRight,
            Self::BRight => Self::BLeft,
        }
    }
}

impl fmt::Display for Port {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "snake_case")]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub fn other(self) -> Self {
        self.pick(Self::Right, Self::Left)
    }

    /// Returns the value that is given for this side.
    pub fn pick<T>(self, left: T, right: T) -> T {
        if self == Self::Left { left } else { right }
    }

    /// The port of points on this side.
    pub fn leg(self) -> Port {
        self.pick(Port::Left, Port::Right)
    }
}

/// A direction of travel on a track. Forward is from its start to its end.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "snake_case")]
pub enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub const BOTH: [Self; 2] = [Self::Forward, Self::Backward];

    pub fn reversed(self) -> Self {
        self.pick(Self::Backward, Self::Forward)
    }

    /// Returns the value that is given for this direction.
    pub fn pick<T>(self, forward: T, backward: T) -> T {
        if self == Self::Forward { forward } else { backward }
    }
}

/// One of a track's two ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum End {
    Start,
    End,
}

impl End {
    pub const BOTH: [Self; 2] = [Self::Start, Self::End];

    pub fn other(self) -> Self {
        self.pick(Self::End, Self::Start)
    }

    /// Returns the value that is given for this end.
    pub fn pick<T>(self, start: T, end: T) -> T {
        if self == Self::Start { start } else { end }
    }

    /// The direction of a train that enters the track here.
    pub fn inward(self) -> Direction {
        self.pick(Direction::Forward, Direction::Backward)
    }
}

#[derive(
    Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema,
)]
#[serde(deny_unknown_fields)]
pub struct NodePort {
    pub node: Id,
    pub port: Port,
}

impl NodePort {
    pub fn new(node: impl Into<Id>, port: Port) -> Self {
        Self { node: node.into(), port }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Track {
    pub id: Id,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    pub start: NodePort,
    pub end: NodePort,
    /// The real length. It may be zero, as between the two points of a three-way.
    #[serde(rename = "length_mm")]
    pub length: Length,
    /// The length came from a drawing or a default, and nobody has confirmed it yet.
    #[serde(default, skip_serializing_if = "is_default")]
    pub length_assumed: bool,
    /// The track is closed or not yet built, so no route over it can be set.
    #[serde(default, skip_serializing_if = "is_default")]
    pub out_of_use: bool,
    /// The name of the local shunting area that the track belongs to, if any.
    #[serde(default, skip_serializing_if = "is_default")]
    pub local_area: String,
}

impl Track {
    pub fn new(id: impl Into<Id>, start: NodePort, end: NodePort, length: Length) -> Self {
        Self {
            id: id.into(),
            name: String::new(),
            start,
            end,
            length,
            length_assumed: false,
            out_of_use: false,
            local_area: String::new(),
        }
    }

    /// The node and port that one end of the track is joined to.
    pub fn at(&self, end: End) -> &NodePort {
        end.pick(&self.start, &self.end)
    }

    pub fn at_mut(&mut self, end: End) -> &mut NodePort {
        end.pick(&mut self.start, &mut self.end)
    }

    /// Whether an offset lies on the track, both ends included.
    pub fn holds(&self, offset: Length) -> bool {
        (Length::ZERO..=self.length).contains(&offset)
    }
}
