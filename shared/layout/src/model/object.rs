//! Things that stand at one place on a track.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Direction, Id, Side, Working, is_default};
use crate::{Gradient, Length, Speed};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Object {
    pub id: Id,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    pub track: Id,
    /// The distance from the start of the track.
    #[serde(rename = "offset_mm")]
    pub offset: Length,
    pub kind: ObjectKind,
    /// The names of the train detection sections that meet here.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sections: SectionNames,
}

/// The names of the sections on the two sides of a detector. An empty name is derived.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct SectionNames {
    /// The section toward the track's end.
    #[serde(skip_serializing_if = "is_default")]
    pub forward: String,
    /// The section toward the track's start.
    #[serde(skip_serializing_if = "is_default")]
    pub backward: String,
}

impl SectionNames {
    pub fn toward(&self, direction: Direction) -> &str {
        direction.pick(&self.forward, &self.backward)
    }

    pub fn toward_mut(&mut self, direction: Direction) -> &mut String {
        direction.pick(&mut self.forward, &mut self.backward)
    }

    /// The same names, on a track that runs the other way.
    pub fn reversed(self) -> Self {
        Self { forward: self.backward, backward: self.forward }
    }
}

impl Object {
    pub fn new(id: impl Into<Id>, track: impl Into<Id>, offset: Length, kind: ObjectKind) -> Self {
        let (name, sections) = Default::default();
        Self { id: id.into(), name, track: track.into(), offset, kind, sections }
    }

    /// The direction of the train routes that start and end here, if any do.
    pub fn route_direction(&self) -> Option<Direction> {
        match self.kind {
            ObjectKind::Signal(signal) => signal.kind.bounds_routes().then_some(signal.direction),
            ObjectKind::Detector
            | ObjectKind::BaliseGroup(_)
            | ObjectKind::Derailer(_)
            | ObjectKind::ReferencePoint(_) => None,
        }
    }

    /// Whether this is a main signal or marker board that such routes run past.
    pub fn is_passed_by(&self, routes: PassedBy) -> bool {
        matches!(self.kind, ObjectKind::Signal(signal)
            if signal.kind.bounds_routes() && signal.passed_by == Some(routes))
    }

    /// The direction of the shunting routes that end here, if any do.
    #[doc(hidden)]
    pub fn shunting_direction(&self) -> Option<Direction> {
        self.governed_direction().filter(|_| !self.is_passed_by(PassedBy::Shunting))
    }

    /// The direction of the train and shunting moves that stop here, if any do.
    pub fn governed_direction(&self) -> Option<Direction> {
        match self.kind {
            ObjectKind::Signal(signal) => signal.kind.stops_moves().then_some(signal.direction),
            ObjectKind::Detector
            | ObjectKind::BaliseGroup(_)
            | ObjectKind::Derailer(_)
            | ObjectKind::ReferencePoint(_) => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ObjectKind {
    Signal(Signal),
    /// The boundary of a train detection section.
    Detector,
    BaliseGroup(BaliseGroup),
    Derailer(Derailer),
    /// A surveyed feature that a train can locate itself by.
    ReferencePoint(Feature),
}

impl ObjectKind {
    pub const fn signal(kind: SignalKind, direction: Direction) -> Self {
        Self::Signal(Signal {
            kind,
            direction,
            danger_point: None,
            release_speed: None,
            cannot_show_stop: false,
            overlap_gradient: None,
            overlap_choice: None,
            calls_on: false,
            repeater: false,
            sighting: None,
            end_only: false,
            passed_by: None,
        })
    }

    pub const fn balise_group(direction: Option<Direction>, balises: Option<u8>) -> Self {
        Self::BaliseGroup(BaliseGroup { direction, balises, number: None })
    }

    pub const fn derailer(direction: Option<Direction>, side: Option<Side>) -> Self {
        Self::Derailer(Derailer { direction, side, worked: Working::Interlocking, restores: false })
    }

    pub const fn direction(&self) -> Option<Direction> {
        match self {
            Self::Signal(signal) => Some(signal.direction),
            Self::BaliseGroup(group) => group.direction,
            Self::Derailer(derailer) => derailer.direction,
            Self::Detector | Self::ReferencePoint(_) => None,
        }
    }

    /// The same object turned to face the other way.
    pub fn reversed(mut self) -> Self {
        match &mut self {
            Self::Signal(signal) => signal.direction = signal.direction.reversed(),
            Self::BaliseGroup(group) => group.direction = group.direction.map(Direction::reversed),
            Self::Derailer(derailer) => {
                derailer.direction = derailer.direction.map(Direction::reversed);
                derailer.side = derailer.side.map(Side::other);
            }
            Self::Detector | Self::ReferencePoint(_) => {}
        }
        self
    }

    /// What the id of a new object begins with.
    pub(crate) const fn id_prefix(&self) -> &'static str {
        match self {
            Self::Signal(signal) => match signal.kind {
                SignalKind::Main => "S",
                SignalKind::MarkerBoard => "M",
                SignalKind::Distant => "V",
                SignalKind::Shunting => "Sh",
                SignalKind::Sign => "Sg",
            },
            Self::Detector => "D",
            Self::BaliseGroup(_) => "B",
            Self::Derailer(_) => "Dr",
            Self::ReferencePoint(_) => "Rp",
        }
    }

    pub const fn noun(&self) -> &'static str {
        match self {
            Self::Signal(signal) => signal.kind.noun(),
            Self::Detector => "detector",
            Self::BaliseGroup(_) => "balise group",
            Self::Derailer(_) => "derailer",
            Self::ReferencePoint(_) => "reference point",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Signal {
    #[serde(rename = "type")]
    pub kind: SignalKind,
    /// The direction of the trains that it governs.
    pub direction: Direction,
    /// How far beyond the signal its overlaps reach. Without it, they are as long as the rules ask.
    #[serde(rename = "danger_point_mm", default, skip_serializing_if = "is_default")]
    pub danger_point: Option<Length>,
    /// The release speed. Without it, one is computed.
    #[serde(default, skip_serializing_if = "is_default")]
    pub release_speed: Option<ReleaseSpeed>,
    /// Nothing on the ground shows stop at the interlocking's order, as the signal is virtual or a
    /// fixed board. It bounds routes and sections as its kind says, but protects no flank.
    #[serde(default, skip_serializing_if = "is_default")]
    pub cannot_show_stop: bool,
    /// Routes may end here if the rule book allows it, but none can be set from here. This makes a
    /// stop board, a limit of shunt, or a signal that shows trains nothing but stop.
    #[serde(default, skip_serializing_if = "is_default")]
    pub end_only: bool,
    /// The routes that run past this main signal or marker board, which then shows its marker light.
    #[serde(default, skip_serializing_if = "is_default")]
    pub passed_by: Option<PassedBy>,
    /// The gradient that governs the overlaps beyond the signal, for its trains. Without it, that is
    /// the mean gradient before the signal.
    #[serde(rename = "overlap_gradient_per_mille", default, skip_serializing_if = "is_default")]
    pub overlap_gradient: Option<Gradient>,
    /// The operator may choose among the overlaps beyond the signal, down to those for this speed.
    #[serde(rename = "overlap_choice_kmh", default, skip_serializing_if = "is_default")]
    pub overlap_choice: Option<Speed>,
    /// This shunting signal calls trains on, past the main signal on whose post it is.
    #[serde(default, skip_serializing_if = "is_default")]
    pub calls_on: bool,
    /// This distant signal only repeats what a signal in rear has announced, so it may stand nearer
    /// to its main signal than the braking distance.
    #[serde(default, skip_serializing_if = "is_default")]
    pub repeater: bool,
    /// From how far a driver can see the signal. Without it, the sighting is not checked.
    #[serde(rename = "sighting_mm", default, skip_serializing_if = "is_default")]
    pub sighting: Option<Length>,
}

/// The routes for which a main signal is switched off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum PassedBy {
    /// Some train routes end at the signal, and others run past it.
    Trains,
    /// All shunting routes run past the signal, so it is a target for trains alone.
    Shunting,
}

impl Signal {
    /// Whether this is a main signal with lamps for stop, caution and clear.
    #[doc(hidden)]
    pub fn has_lamps(&self) -> bool {
        self.kind == SignalKind::Main && !self.cannot_show_stop
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ReleaseSpeed {
    #[serde(rename = "kmh")]
    Given(Speed),
    /// The national value V_NVREL.
    National,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum SignalKind {
    Main,
    /// An ETCS marker board. It starts and ends routes as a main signal does.
    MarkerBoard,
    Distant,
    Shunting,
    /// A board or indicator with no part in routes.
    Sign,
}

impl SignalKind {
    pub const ALL: [Self; 5] =
        [Self::Main, Self::MarkerBoard, Self::Distant, Self::Shunting, Self::Sign];

    pub const fn bounds_routes(self) -> bool {
        match self {
            Self::Main | Self::MarkerBoard => true,
            Self::Distant | Self::Shunting | Self::Sign => false,
        }
    }

    /// Whether train or shunting moves must stop at such a signal.
    const fn stops_moves(self) -> bool {
        match self {
            Self::Main | Self::MarkerBoard | Self::Shunting => true,
            Self::Distant | Self::Sign => false,
        }
    }

    pub const fn noun(self) -> &'static str {
        match self {
            Self::Main => "main signal",
            Self::MarkerBoard => "marker board",
            Self::Distant => "distant signal",
            Self::Shunting => "shunting signal",
            Self::Sign => "sign",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct BaliseGroup {
    /// The nominal direction.
    #[serde(skip_serializing_if = "is_default")]
    pub direction: Option<Direction>,
    #[serde(skip_serializing_if = "is_default")]
    pub balises: Option<u8>,
    /// NID_BG. Without it, one is derived from the id.
    #[serde(skip_serializing_if = "is_default")]
    pub number: Option<u16>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Derailer {
    /// The direction of the vehicles that it derails.
    #[serde(skip_serializing_if = "is_default")]
    pub direction: Option<Direction>,
    /// The side to which it throws vehicles, looking forward along the track.
    #[serde(skip_serializing_if = "is_default")]
    pub side: Option<Side>,
    #[serde(skip_serializing_if = "is_default")]
    pub worked: Working,
    /// The interlocking puts it back on the rail, once it is free and clear.
    #[serde(skip_serializing_if = "is_default")]
    pub restores: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Feature {
    Blades,
    Frog,
    GuardRail,
    Other,
}
