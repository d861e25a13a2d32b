//! For each route and train: the gradient profile, the MRSP, the targets and the decelerations.

mod assess;
mod conditions;
mod fleet;
mod named;
mod profile;
mod release_speeds;
mod runaway;
mod scenario;
mod table;
mod train;

use std::collections::BTreeSet;

use pointwork_layout::{Diagnostic, Id, Length, National, NodeKind, Project, Train};
use pointwork_vital::braking::{Brakes, CURVES_PER_TARGET, most_arcs};

use crate::control::Entry;
use crate::{Graph, Route, Site};
use assess::Assessor;
pub(crate) use conditions::Conditions;
pub(crate) use fleet::{ASSUMED_BRAKES, Fleet, GRAVITY, MIN_DECELERATION, Shortfall};
pub use named::NamedCurve;
pub use profile::{Profile, Target};
use runaway::Runaways;
pub use scenario::scenario_field_fault;
pub use table::DecelerationGrid;
use train::TrainModel;

/// What an on-board unit must be able to hold: the parameters N, M and l of the dataflow model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Buffers {
    pub location_steps: usize,
    pub speed_steps: usize,
    pub targets: usize,
}

impl Buffers {
    /// The most arcs of one curve, N + M - 1.
    pub fn arcs(&self) -> usize {
        most_arcs(self.location_steps, self.speed_steps)
    }

    /// The most arcs of all the curves of one target.
    pub fn arcs_per_target(&self) -> usize {
        CURVES_PER_TARGET * self.arcs()
    }

    /// The firings of the dataflow model, l(N + M - 1).
    pub fn firings(&self) -> usize {
        self.targets * self.arcs()
    }
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TrainProfiles {
    pub train: Id,
    /// A profile for each route, in the table's order. `None` where an error prevents it.
    pub profiles: Vec<Option<Profile>>,
    /// For each route: the distance from the emergency brake intervention at its highest speed to
    /// the stop.
    pub braking_distances: Vec<Option<Length>>,
}

impl TrainProfiles {
    /// The worst case over all routes.
    pub fn buffers(&self) -> Buffers {
        self.profiles.iter().flatten().map(Profile::buffers).fold(
            Buffers::default(),
            |worst, needed| Buffers {
                location_steps: worst.location_steps.max(needed.location_steps),
                speed_steps: worst.speed_steps.max(needed.speed_steps),
                targets: worst.targets.max(needed.targets),
            },
        )
    }
}

/// A train's brakes, with all its special brakes in use.
pub fn train_brakes(train: &Train, national: &National) -> Result<Brakes, Diagnostic> {
    Ok(TrainModel::new(train, national)?.brakes(&BTreeSet::new())?.0.clone())
}

/// The profiles of every train on every route. A train with faulty data is left out, and the checks
/// say why.
pub fn profiles(
    project: &Project,
    graph: &Graph,
    routes: &[Route],
    entries: &[Entry],
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<TrainProfiles> {
    let sound = |train| TrainModel::new(train, &project.national).ok();
    let trains = Vec::from_iter(project.trains.iter().filter_map(sound));
    let Some(longest) = trains.iter().map(|train| train.data.length_m).max() else {
        return Vec::new();
    };
    let mut assessors =
        Vec::from_iter(trains.iter().map(|train| Assessor::new(project, graph, train)));
    let mut runaways = Runaways::default();
    for (route, entry) in routes.iter().zip(entries) {
        let beyond = entry.supervised();
        // One survey serves all trains: what lies behind a shorter one has no bearing on it.
        let conditions = Conditions::along(project, graph, route, longest.into(), beyond);
        for (train, assessor) in trains.iter().zip(&mut assessors) {
            let profile = Profile::along(project, graph, route, &conditions, beyond, train);
            if let Ok(profile) = &profile
                && asks_for_stop(project, graph, route)
            {
                runaways.add(route, &conditions, train, profile);
            }
            assessor.add(route, profile);
        }
    }
    runaways.report(project, diagnostics);
    assessors.into_iter().map(|assessor| assessor.finish(diagnostics)).collect()
}

/// Whether a train must be able to stop at the route's end. Beyond an open end the line goes on, with
/// signals that the project does not know.
fn asks_for_stop(project: &Project, graph: &Graph, route: &Route) -> bool {
    let is_open = matches!(graph.sites()[route.end.vertex.pair()],
        Site::Node(node) if project.nodes[node].kind == NodeKind::OpenEnd);
    !route.forbidden && !is_open
}
