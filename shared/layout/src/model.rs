//! What a project stores. Every key here is a promise: files written today must open for ever.

mod anchor;
mod collection;
mod decisions;
mod diagnostic;
mod format;
mod geometry;
mod id;
pub mod lab;
mod links;
mod listed_route;
mod listed_tables;
mod national;
mod object;
mod overlap_rules;
mod overrides;
mod project;
mod range;
mod route_key;
mod rules;
mod scenario;
mod schematic;
mod topology;
mod train;
mod unit;

pub use anchor::{Anchor, OverlapAnchor, RouteAnchor};
pub use collection::{Collection, Identified};
pub use decisions::{ChosenOverlap, Decisions, Waiver};
pub use diagnostic::{Code, Diagnostic, Severity, WarningKey};
pub(crate) use format::{FORMAT_VERSION, FormatName};
pub use geometry::{Alignment, Coordinate, GeoLink, Geometry, MapPoint, Plan, Shape};
pub use id::{Id, natural_order};
pub use links::{Crc16, Links, PinnedCodes, RouteStateLink, Type1Link, Type2Link};
pub use listed_route::ListedRoute;
pub use listed_tables::{ListedFlank, ListedGuard, ListedOverlap, ListedSection, ListedTables};
pub use national::{National, PassengerFactors};
pub use object::{
    BaliseGroup, Derailer, Feature, Object, ObjectKind, PassedBy, ReleaseSpeed, SectionNames,
    Signal, SignalKind,
};
pub use overlap_rules::{OverlapRules, OverlapStep};
pub use overrides::{Cell, Override, ProceedAspect};
pub use project::{ASSUMED_SPEED, Project, Settings};
pub use range::{Kilometrage, Platform, Range, RangeKind, SpeedLimit, gaps};
pub use route_key::RouteKey;
pub use rules::{
    AspectNames, FlankRules, FoulingRules, Naming, OverlapChoices, OverlapDelay, ReleaseRules,
    RouteEndRules, RuleBook, Rules, ShuntingRules, SignalRules, TurnoutType,
};
#[doc(hidden)]
pub use rules::{RULE_GROUPS, RuleField, RuleGroup, RuleTable, StatedRule};
pub use scenario::{Scenario, ScenarioTarget, ScenarioTrack, SpeedError, TargetKind};
pub use schematic::{Schematic, Spot};
pub use topology::{
    Direction, End, Node, NodeKind, NodePort, Points, Port, Side, Slip, Track, USUAL_EXTENT,
    Working,
};
pub use train::{
    BrakeModel, BrakePosition, Combination, NormalServiceChoice, SpecialBrake, Steps, Train,
};
pub use unit::{FlashAddress, Unit, UnitKind};

/// Keys at their default are left out, so that a key added later leaves older files as they were.
pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
