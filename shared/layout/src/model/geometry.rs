//! The geometrical level: where things lie on the earth. It has no bearing on lengths or routes.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Id, is_default};
use crate::{Bearing, Length, Ordinate};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Geometry {
    /// The coordinate system as the source names it, such as `EPSG:25832`.
    #[serde(skip_serializing_if = "is_default")]
    pub coordinate_system: Option<String>,
    /// Surveyed positions, by the id of a node or object.
    pub coordinates: BTreeMap<Id, Coordinate>,
    /// Alignments, by the id of a track.
    #[serde(skip_serializing_if = "is_default")]
    pub alignments: BTreeMap<Id, Alignment>,
}

/// The two horizontal axes in the source's order, and the height in metres if it is known.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Coordinate(pub Ordinate, pub Ordinate, pub Option<Ordinate>);

/// The plan and the heights of one track, from its start to its end.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Alignment {
    /// The track seen from above. Its offsets are spread evenly over the plan, since a map has a
    /// scale of its own.
    #[serde(skip_serializing_if = "is_default")]
    pub plan: Option<Plan>,
    /// Pairs of an offset on the track and the height there, by rising offset.
    #[serde(rename = "heights_mm", skip_serializing_if = "is_default")]
    pub heights: Vec<(Length, Length)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Plan {
    Links(Vec<GeoLink>),
    /// Surveyed points, joined by straight lines.
    #[serde(rename = "polyline_mm")]
    Polyline(Vec<MapPoint>),
}

/// Easting and northing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct MapPoint(pub Length, pub Length);

/// A straight, an arc or a clothoid: its curvature changes evenly from its start to its end.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct GeoLink {
    #[serde(rename = "start_mm")]
    pub start: MapPoint,
    #[serde(rename = "bearing_deg")]
    pub bearing: Bearing,
    #[serde(rename = "length_mm")]
    pub length: Length,
    /// The radius at the start and at the end. A curve to the right is positive, and 0 is straight.
    #[serde(rename = "radii_mm", default, skip_serializing_if = "is_default")]
    pub radii: [Length; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Straight,
    Arc,
    Clothoid,
}

impl GeoLink {
    pub const fn new(
        start: MapPoint,
        bearing: Bearing,
        length: Length,
        radii: [Length; 2],
    ) -> Self {
        Self { start, bearing, length, radii }
    }

    pub fn shape(&self) -> Shape {
        match self.radii {
            [Length::ZERO, Length::ZERO] => Shape::Straight,
            [start, end] if start == end => Shape::Arc,
            _ => Shape::Clothoid,
        }
    }
}

impl Shape {
    pub const fn noun(self) -> &'static str {
        match self {
            Self::Straight => "straight",
            Self::Arc => "arc",
            Self::Clothoid => "clothoid",
        }
    }
}

impl Alignment {
    pub const fn new(plan: Option<Plan>, heights: Vec<(Length, Length)>) -> Self {
        Self { plan, heights }
    }
}
