//! Writes the interlocking as Boolean equations, one module for each signalling function.
//!
//! A cycle runs in the order of [`write`]: it reads the trackside, takes an order, follows the
//! trains, renews the locks, drives the machines and clears the signals. `docs/logic.md` gives the
//! rules in words.

mod approach;
mod blocks;
mod cancelling;
mod claims;
mod detection;
mod equations;
mod indicators;
mod lamps;
mod legs;
mod local_areas;
mod locks;
mod machines;
mod marker_lights;
mod overlaps;
mod passage;
mod release;
mod requests;
mod sharing;
mod signals;
mod station;
mod stopping;
mod timing;

use pointwork_layout::Project;
use pointwork_vital::logic::{Literal, Variable};

use crate::Compilation;
use equations::Equations;
use locks::Locks;
use overlaps::Choices;
use station::Station;
pub(super) use timing::derived_approach;
pub use timing::{ReleaseTimes, RouteTiming, release_times, route_timings};

/// The time from one cycle to the next.
pub const CYCLE_MS: u32 = 100;
/// The claims of all routes are held in memory before any equation is written.
const MAX_CLAIMS: usize = 10_000_000;

/// A station's logic, with its numbers as in the image's control table.
#[derive(Clone, Debug, PartialEq)]
pub struct StationLogic {
    /// Each variable in the order of evaluation, with the number of literals up to its last.
    pub variables: Vec<(Variable, usize)>,
    pub literals: Vec<Literal>,
    /// Whether the logic has a safety condition that the control table cannot say: approach locking
    /// that reaches further back or lasts longer, a longer wait for a train to stand, or a flank
    /// lock for an overlap.
    pub exceeds_table: bool,
}

/// The logic is beyond a limit, and was not written to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge {
    /// As [`StationLogic::exceeds_table`].
    pub exceeds_table: bool,
}

/// `compilation` must be that of `project`, and have no errors. The variables and literals may take
/// `max_bytes` of an image.
pub fn write(
    project: &Project,
    compilation: &Compilation,
    max_bytes: usize,
) -> Result<StationLogic, TooLarge> {
    let station = &Station::new(project, compilation);
    let exceeds_table = station.exceeds_table;
    if claims::count_claims(station) > MAX_CLAIMS {
        return Err(TooLarge { exceeds_table });
    }
    let locks = &Locks::new(station);
    let choices = &Choices::new(station, locks);
    let mut equations = Equations::new(max_bytes);
    let logic = &mut equations;

    detection::write(logic, station);
    blocks::write(logic, station);
    lamps::write_inputs(logic, station);
    approach::write(logic, station);
    machines::write_movable(logic, station);
    overlaps::write_offers(logic, station, locks, choices);
    requests::write(logic, station, locks, choices);
    overlaps::write_swings(logic, choices);
    for route in &station.routes {
        passage::write(logic, route);
        cancelling::write_order(logic, route);
        release::write_arrival(logic, route);
        cancelling::write_release(logic, route);
        release::write_stages(logic, route);
        requests::write_wanted(logic, route);
    }
    overlaps::write_holding(logic, station, choices);
    release::write_held(logic, station, choices);
    local_areas::write_handover(logic, station, locks);
    locks.write(logic, station, choices);
    machines::write_drives(logic, station, choices);
    signals::write(logic, station, choices);
    lamps::write(logic, station);
    indicators::write(logic, station, choices);

    if equations.is_too_large() {
        return Err(TooLarge { exceeds_table });
    }
    let (variables, literals) = equations.finish();
    Ok(StationLogic { variables, literals, exceeds_table })
}
