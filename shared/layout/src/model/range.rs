//! Things that hold over a stretch of one track.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Direction, Id, Side, SpecialBrake, is_default};
use crate::{Gradient, Length, Speed};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Range {
    pub id: Id,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    pub track: Id,
    /// The distance from the start of the track. It is less than `to_mm`.
    #[serde(rename = "from_mm")]
    pub from: Length,
    #[serde(rename = "to_mm")]
    pub to: Length,
    pub kind: RangeKind,
}

impl Range {
    pub fn new(
        id: impl Into<Id>,
        track: impl Into<Id>,
        span: std::ops::Range<Length>,
        kind: RangeKind,
    ) -> Self {
        let (from, to) = (span.start, span.end);
        Self { id: id.into(), name: String::new(), track: track.into(), from, to, kind }
    }

    /// The part between two offsets of its track, if there is one.
    pub fn clipped(&self, from: Length, to: Length) -> Option<Self> {
        let (from, to) = (self.from.max(from), self.to.min(to));
        (from < to).then(|| Self {
            from,
            to,
            kind: self.kind.advanced(from - self.from),
            ..self.clone()
        })
    }

    /// The same stretch of rail after its track, of the given length, has been turned round.
    pub fn reversed(&self, track_length: Length) -> Self {
        let kind = self.kind.advanced(self.to - self.from).reversed();
        Self { from: track_length - self.to, to: track_length - self.from, kind, ..self.clone() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum RangeKind {
    /// A gradient, positive where the track rises toward its end.
    #[serde(rename = "gradient_per_mille")]
    Gradient(Gradient),
    /// The line speed. It replaces the project's.
    Speed(SpeedLimit),
    /// A temporary or conditional limit. It can only lower the line speed.
    SpeedRestriction(SpeedLimit),
    ReducedAdhesion,
    /// The brake must not be used here.
    BrakeInhibition(SpecialBrake),
    Platform(Platform),
    Kilometrage(Kilometrage),
}

impl RangeKind {
    pub const fn noun(&self) -> &'static str {
        match self {
            Self::Gradient(_) => "gradient",
            Self::Speed(_) => "speed",
            Self::SpeedRestriction(_) => "speed restriction",
            Self::ReducedAdhesion => "reduced adhesion",
            Self::BrakeInhibition(_) => "brake inhibition",
            Self::Platform(_) => "platform",
            Self::Kilometrage(_) => "kilometrage",
        }
    }

    pub fn is_line_speed(&self, direction: Direction) -> bool {
        match self {
            Self::Speed(limit) => limit.applies(direction),
            Self::Gradient(_)
            | Self::SpeedRestriction(_)
            | Self::ReducedAdhesion
            | Self::BrakeInhibition(_)
            | Self::Platform(_)
            | Self::Kilometrage(_) => false,
        }
    }

    /// The gradient that the range states. Track with no such range is taken as level.
    #[doc(hidden)]
    pub const fn gradient(&self) -> Option<Gradient> {
        match self {
            Self::Gradient(gradient) => Some(*gradient),
            Self::Speed(_)
            | Self::SpeedRestriction(_)
            | Self::ReducedAdhesion
            | Self::BrakeInhibition(_)
            | Self::Platform(_)
            | Self::Kilometrage(_) => None,
        }
    }

    /// What holds for the part of a range that begins `distance` further along.
    pub fn advanced(mut self, distance: Length) -> Self {
        match &mut self {
            Self::Kilometrage(kilometrage) => kilometrage.start = kilometrage.after(distance),
            Self::Gradient(_)
            | Self::Speed(_)
            | Self::SpeedRestriction(_)
            | Self::ReducedAdhesion
            | Self::BrakeInhibition(_)
            | Self::Platform(_) => {}
        }
        self
    }

    /// The same facts, told in the other direction.
    pub fn reversed(mut self) -> Self {
        match &mut self {
            Self::Gradient(gradient) => *gradient = -*gradient,
            Self::Speed(limit) | Self::SpeedRestriction(limit) => {
                limit.direction = limit.direction.map(Direction::reversed);
            }
            Self::ReducedAdhesion | Self::BrakeInhibition(_) => {}
            Self::Platform(platform) => platform.side = platform.side.map(Side::other),
            Self::Kilometrage(kilometrage) => kilometrage.rising = kilometrage.rising.reversed(),
        }
        self
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SpeedLimit {
    #[serde(rename = "kmh")]
    pub speed: Speed,
    /// The direction in which the limit holds. Without one, it holds both ways.
    #[serde(default, skip_serializing_if = "is_default")]
    pub direction: Option<Direction>,
}

impl SpeedLimit {
    pub const fn new(speed: Speed, direction: Option<Direction>) -> Self {
        Self { speed, direction }
    }

    pub fn applies(&self, direction: Direction) -> bool {
        self.direction.is_none_or(|limited| limited == direction)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Platform {
    /// The platform's side, looking forward along the track.
    #[serde(skip_serializing_if = "is_default")]
    pub side: Option<Side>,
}

impl Platform {
    pub const fn on(side: Option<Side>) -> Self {
        Self { side }
    }
}

/// The line's own measure of position. It may jump, and no length is ever taken from it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Kilometrage {
    /// The kilometrage where the range begins.
    #[serde(rename = "start_mm")]
    pub start: Length,
    pub rising: Direction,
}

impl Kilometrage {
    pub const fn new(start: Length, rising: Direction) -> Self {
        Self { start, rising }
    }

    pub fn after(&self, distance: Length) -> Length {
        self.start + self.rising.pick(distance, -distance)
    }
}

/// The parts of `span` that none of `ranges` covers.
pub fn gaps<'p>(
    ranges: impl Iterator<Item = &'p Range>,
    span: std::ops::Range<Length>,
) -> Vec<std::ops::Range<Length>> {
    // Most ranges go on from the span's start in order, and these need no list.
    let (mut reached, mut covered) = (span.start, Vec::new());
    for range in ranges.filter(|range| range.from < range.to) {
        if range.from <= reached {
            reached = reached.max(range.to);
        } else {
            covered.push((range.from, range.to));
        }
    }
    covered.sort_unstable();
    let gap_before = |(from, to): (Length, Length)| {
        let gap = reached..from.min(span.end);
        reached = reached.max(to);
        (!gap.is_empty()).then_some(gap)
    };
    covered.into_iter().chain([(span.end, span.end)]).filter_map(gap_before).collect()
}
