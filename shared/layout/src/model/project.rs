use std::num::NonZeroU32;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::format::{FormatName, FormatVersion};
use super::lab::Script;
use super::{
    Collection, Decisions, Diagnostic, End, Geometry, Identified, Links, ListedRoute, ListedTables,
    National, Node, Object, OverlapRules, PinnedCodes, Range, Rules, Schematic, Track, Train, Unit,
    is_default,
};
use crate::Speed;

/// The line speed where neither a range nor the project gives one.
pub const ASSUMED_SPEED: Speed = Speed::whole(40);

/// A Pointwork project: a track layout, its drawing and its trains.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Project {
    /// Where a text editor finds this schema. Pointwork only keeps it.
    #[serde(rename = "$schema", default, skip_serializing_if = "is_default")]
    schema: Option<String>,
    format: FormatName,
    version: FormatVersion,
    #[serde(default)]
    pub name: String,
    #[serde(default)]
    pub settings: Settings,
    #[serde(default)]
    pub nodes: Collection<Node>,
    #[serde(default)]
    pub tracks: Collection<Track>,
    #[serde(default)]
    pub objects: Collection<Object>,
    #[serde(default)]
    pub ranges: Collection<Range>,
    #[serde(default)]
    pub trains: Collection<Train>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub national: National,
    #[serde(default, skip_serializing_if = "is_default")]
    pub units: Vec<Unit>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub decisions: Decisions,
    #[serde(default, skip_serializing_if = "is_default")]
    pub schematic: Schematic,
    #[serde(default, skip_serializing_if = "is_default")]
    pub geometry: Geometry,
    #[serde(default, skip_serializing_if = "is_default")]
    pub pinned_codes: PinnedCodes,
    /// Recorded scenarios for the lab.
    #[serde(default, skip_serializing_if = "is_default")]
    pub scenarios: Vec<Script>,
    /// The source's own route table.
    #[serde(default, skip_serializing_if = "is_default")]
    pub listed_routes: Vec<ListedRoute>,
    /// The source's own overlaps, flank protection and sections.
    #[serde(default, skip_serializing_if = "is_default")]
    pub listed_tables: ListedTables,
    /// What the import skipped, assumed or found broken. Each stands until someone removes it, so
    /// converting a file cannot hide its faults.
    #[serde(default, skip_serializing_if = "is_default")]
    pub import_notes: Vec<Diagnostic>,
}

impl Project {
    pub fn named(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// The name of a node, track, object or range, or else the id itself.
    pub fn label<'a>(&'a self, id: &'a str) -> &'a str {
        (self.objects.get(id).map(Object::label))
            .or_else(|| self.nodes.get(id).map(Node::label))
            .or_else(|| self.tracks.get(id).map(Track::label))
            .or_else(|| self.ranges.get(id).map(Range::label))
            .unwrap_or(id)
    }

    /// Whether the project holds any of its source's own tables, for the audit.
    #[doc(hidden)]
    pub fn has_listings(&self) -> bool {
        !self.listed_routes.is_empty() || !self.listed_tables.is_empty()
    }

    /// The track ends at a node.
    pub fn tracks_at<'a>(&'a self, node: &'a str) -> impl Iterator<Item = (&'a Track, End)> {
        let ends = self.tracks.iter().flat_map(|track| End::BOTH.map(|end| (track, end)));
        ends.filter(move |(track, end)| &*track.at(*end).node == node)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Settings {
    /// The line speed wherever no speed range gives one.
    #[serde(rename = "line_speed_kmh", skip_serializing_if = "is_default")]
    pub line_speed: Option<Speed>,
    /// A lower release speed at any signal is reported.
    #[serde(rename = "least_release_speed_kmh", skip_serializing_if = "is_default")]
    pub least_release_speed: Option<Speed>,
    #[serde(skip_serializing_if = "is_default")]
    pub overlap_rules: OverlapRules,
    /// The rest of the rule book.
    #[serde(skip_serializing_if = "is_default")]
    pub rules: Rules,
    /// The time from one route state telegram to the next.
    pub telegram_period_ms: NonZeroU32,
    #[serde(skip_serializing_if = "is_default")]
    pub links: Links,
    /// The lowest security counter that any unit's image gets. Raise it for each release.
    #[serde(skip_serializing_if = "is_default")]
    pub security_counter: u32,
}

impl Default for Settings {
    fn default() -> Self {
        let telegram_period_ms = const { NonZeroU32::new(500).expect("not zero") };
        Self {
            line_speed: None,
            least_release_speed: None,
            overlap_rules: OverlapRules::default(),
            rules: Rules::default(),
            telegram_period_ms,
            links: Links::default(),
            security_counter: 0,
        }
    }
}
