//! The one compiler behind the portal and the command line. It does no I/O, and always returns:
//! what it could derive, and diagnostics for the rest.

mod braking;
mod checks;
mod decisions;
mod graph;
mod routes;
mod telegram;

use pointwork_layout::{Diagnostic, Id, Length, NodeKind, Project};
use pointwork_vital::telegram::route_state;

pub use braking::{Buffers, NamedCurve, Profile, Table, Target, TrainProfiles};
pub use checks::{check, national_faults, train_faults};
pub use graph::{Edge, Endpoint, Graph, Site, Span};
pub use routes::{MOST_ROUTES_PER_SIGNAL, Route};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compilation {
    pub summary: Summary,
    pub graph: Graph,
    /// By start number, end number and index.
    pub routes: Vec<Route>,
    /// One entry for each train whose data is sound.
    pub braking: Vec<TrainProfiles>,
    pub telegram: route_state::Layout,
    /// Errors first, and then by code.
    pub diagnostics: Vec<Diagnostic>,
}

impl Compilation {
    /// The train with the longest braking distance on a route, by the route's place in the table.
    pub fn governing_train(&self, route: usize) -> Option<(&Id, Length)> {
        let distances = self
            .braking
            .iter()
            .filter_map(|own| Some((&own.train, (*own.braking_distances.get(route)?)?)));
        distances.max_by_key(|&(_, distance)| distance)
    }

    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error())
    }
}

pub fn compile(project: &Project) -> Compilation {
    let mut diagnostics = check(project);
    let graph = Graph::new(project);
    let mut routes = routes::list(project, &graph, &mut diagnostics);
    decisions::forbid(project, &mut routes, &mut diagnostics);
    let braking = braking::profiles(project, &graph, &routes, &mut diagnostics);
    let telegram = telegram::route_state(&graph, &routes);
    decisions::waive(project, &mut diagnostics);
    diagnostics.sort_by_key(|diagnostic| (diagnostic.severity, diagnostic.code));
    Compilation { summary: Summary::of(project), graph, routes, braking, telegram, diagnostics }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// Ordinary points, without slips or crossings.
    pub points: usize,
    /// With marker boards.
    pub main_signals: usize,
    pub length: Length,
}

impl Summary {
    fn of(project: &Project) -> Self {
        Self {
            points: project
                .nodes
                .iter()
                .filter(|node| matches!(node.kind, NodeKind::Points(_)))
                .count(),
            main_signals: project
                .objects
                .iter()
                .filter_map(|object| object.route_direction())
                .count(),
            length: project.tracks.iter().map(|track| track.length).sum(),
        }
    }
}
