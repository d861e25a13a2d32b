//! The ETCS braking model of SUBSET-026 3.6.0, section 3.13.
//!
//! Locations are metres and grow in the direction of travel. Speeds are m/s, except in [`Steps`],
//! which keeps the standard's km/h. Decelerations are positive.

mod brakes;
mod curve;
mod limits;
mod margins;
mod release;
mod steps;
mod supervision;

pub use brakes::{
    BrakePosition, Brakes, BuildUp, Corrections, Gamma, Lambda, LambdaError, TrackConditions,
};
pub use curve::{Arc, Curve, CurveError, DecelerationTable, Point, most_arcs};
pub use limits::{CURVES_PER_TARGET, Chain, Curves, Limits, Model, Motion, Target, Timing};
pub use margins::{ebi_margin, sbi_margin, speed_error, warning_margin};
pub use release::Trip;
pub use steps::Steps;
pub use supervision::{
    Authority, Command, Monitoring, Status, Supervision, Supervisor, TrainState,
};

#[allow(deprecated)]
pub use crate::deprecated::Ground;

pub const KMH_PER_MPS: f64 = 3.6;
