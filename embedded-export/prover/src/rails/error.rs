//! Why the rails of a project cannot be read.

use pointwork_layout::{Id, Port, RouteKey};

use super::paths::MAX_PATHS;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RailsError {
    #[error("two elements have the id {0}")]
    DuplicateId(Id),
    #[error("track {0} has a negative length")]
    NegativeLength(Id),
    #[error("track {track} ends at port {port} of {node}, which is missing or has another track")]
    LooseTrack { track: Id, node: Id, port: Port },
    #[error("port {port} of {node} has no track")]
    EmptyPort { node: Id, port: Port },
    #[error("{element} does not lie on its track {track}")]
    OffTrack { element: Id, track: Id },
    #[error("points {0} are sprung toward one leg and fixed toward the other")]
    SprungAgainstClamp(Id),
    #[error("signal {0} has its danger point in rear of it")]
    DangerPointInRear(Id),
    #[error("the overlap rules cannot be used: {0}")]
    OverlapRules(&'static str),
    #[error("the rule book cannot be used: {0}")]
    RuleBook(&'static str),
    #[error("the braking of train {train} is unknown: {key} {fault}")]
    Train { train: Id, key: &'static str, fault: String },
    #[error("more than {MAX_PATHS} routes start at signal {0}")]
    TooManyPaths(Id),
    #[error("the track beyond signal {0} has too many loops to search for routes")]
    TooManyLoops(Id),
    #[error("the forbidden route from {} to {} is not on the rails", .0.start, .0.end)]
    LostBan(RouteKey),
}
