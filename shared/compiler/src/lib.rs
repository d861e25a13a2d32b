//! The one compiler behind the portal and the command line. It does no I/O, and always returns:
//! what it could derive, and diagnostics for the rest.
//!
//! [`compile`] turns a project into a [`Compilation`] in these steps:
//!
//! 1. [`check`] finds the faults of the project as it is stored.
//! 2. [`Graph`] models the track, and [`list_routes`] finds the routes in it.
//! 3. [`control`] derives the control table. The tables of an imported file are compared with it, and each
//!    difference is a [`Finding`].
//! 4. Each train gets a braking [`Profile`] on each route. The signals get their aspects.
//! 5. [`telegram`] lays out the route state telegram. The [`codes`], the [`units`] and their
//!    [`safety`] figures are checked.
//! 6. [`balises`] composes the telegrams of each balise group.
//! 7. The engineer's waivers are applied to the warnings.

// A new kind of object, range or node must be handled everywhere, and not skipped in silence.
#![deny(clippy::wildcard_enum_match_arm)]

#[doc(hidden)]
pub mod aspects;
mod audit;
mod balise_locations;
pub mod balises;
mod brake_data;
mod braking;
mod checks;
mod closure;
pub mod codes;
pub mod control;
mod decisions;
mod deprecated;
mod field_fault;
mod graph;
mod marks;
mod numbering;
mod overrun;
mod routes;
pub mod safety;
mod speeds;
pub mod telegram;
pub mod units;

use pointwork_layout::{Diagnostic, Id, Length, NodeKind, Project};
use pointwork_vital::telegram::route_state;
use sha2::{Digest, Sha256};

pub use audit::Finding;
pub use braking::{
    Buffers, DecelerationGrid, NamedCurve, Profile, Target, TrainProfiles, train_brakes,
};
#[doc(hidden)]
pub use checks::ends_touching_in_drawing;
pub use checks::{check, national_faults, train_faults};
pub use closure::Closure;
use control::ControlTable;
#[doc(hidden)]
pub use decisions::key_waivers;
pub use graph::{Edge, Endpoint, Graph, Passage, Site, Span};
pub use marks::marks;
pub use routes::{MAX_ROUTES_PER_SIGNAL, Route, Shunting, list as list_routes};
#[doc(hidden)]
pub use speeds::EnforcedSpeed;

// What the forms need to show a fault at its field.
#[doc(hidden)]
pub use {
    braking::scenario_field_fault, checks::national_field_faults, checks::train_field_faults,
    field_fault::FieldFault,
};

#[allow(deprecated)]
pub use crate::deprecated::{MOST_ROUTES_PER_SIGNAL, Table};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compilation {
    pub summary: Summary,
    pub graph: Graph,
    /// The train routes, by start number, end number and index.
    pub routes: Vec<Route>,
    pub shunting: Shunting,
    pub control: ControlTable,
    /// Where the tables of an imported file differ. Each finding is among the diagnostics too.
    pub audit: Vec<Finding>,
    /// One entry for each train whose data is sound.
    pub braking: Vec<TrainProfiles>,
    #[doc(hidden)]
    pub aspects: aspects::Aspects,
    pub telegram: route_state::Layout,
    /// The balise groups, in the order of the project's objects.
    pub balises: Vec<balises::Group>,
    /// The errors first, and then the warnings, each by code.
    pub diagnostics: Vec<Diagnostic>,
}

impl Compilation {
    /// The route of an entry of the control table.
    pub fn route(&self, entry: usize) -> &Route {
        self.routes.get(entry).unwrap_or_else(|| &self.shunting.routes[entry - self.routes.len()])
    }

    /// The route of each entry.
    pub fn all_routes(&self) -> impl Iterator<Item = &Route> {
        self.routes.iter().chain(&self.shunting.routes)
    }

    /// The train with the longest braking distance on a route, by the route's place in the table.
    pub fn governing_train(&self, route: usize) -> Option<(&Id, Length)> {
        let distances = self.braking.iter().filter_map(|braking| {
            Some((&braking.train, (*braking.braking_distances.get(route)?)?))
        });
        distances.max_by_key(|&(_, distance)| distance)
    }

    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error())
    }
}

pub fn compile(project: &Project) -> Compilation {
    let mut diagnostics = check(project);
    let mut graph = Graph::new(project);
    let mut routes = routes::list(project, &graph, &mut diagnostics);
    let mut shunting = Shunting::new(project, &mut diagnostics);
    decisions::forbid(
        graph.decisions(),
        routes.iter_mut().chain(&mut shunting.routes),
        &mut diagnostics,
    );
    closure::report(project, routes.iter().chain(&shunting.routes), &mut diagnostics);
    let control = control::table(
        project,
        (&graph, &routes),
        (&shunting.graph, &shunting.routes),
        &mut diagnostics,
    );
    let with_choice =
        routes.iter().zip(&control.entries).filter(|(_, entry)| !entry.choices().is_empty());
    graph.shortest_overlaps =
        Some(with_choice.map(|(route, entry)| (route.edges.clone(), entry.supervised())).collect());
    decisions::check_overlaps(graph.decisions(), &routes, &control.entries, &mut diagnostics);
    let audit = audit::findings(project, (&graph, &routes), &shunting, &control);
    diagnostics.extend(audit.iter().map(|finding| finding.diagnostic.clone()));
    let braking = braking::profiles(project, &graph, &routes, &control.entries, &mut diagnostics);
    let all_routes = routes.iter().chain(&shunting.routes);
    let aspects =
        aspects::Aspects::new(project, &graph, all_routes, &control.entries, &mut diagnostics);
    let telegram = telegram::route_state(&graph, &routes, &control);
    telegram::check(project, telegram, &mut diagnostics);
    codes::check(project, &mut diagnostics);
    units::check(project, &mut diagnostics);
    safety::check(project, &mut diagnostics);
    let balises = balises::groups(project, &graph, &routes, &control, &mut diagnostics);
    let mut compilation = Compilation {
        summary: Summary::of(project),
        graph,
        routes,
        shunting,
        control,
        audit,
        braking,
        aspects,
        telegram,
        balises,
        diagnostics: Vec::new(),
    };
    control::check_approaches(project, &compilation, &mut diagnostics);
    diagnostics.extend(codes::newly_retired(project, &compilation));
    decisions::waive(&compilation.graph.decisions().waivers, &mut diagnostics);
    diagnostics.sort_by_key(|diagnostic| (diagnostic.severity, diagnostic.code));
    compilation.diagnostics = diagnostics;
    compilation
}

/// The compiler's version. Each release names it, since another version may compile other bytes.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// SHA-256 of the project's file, as Pointwork saves it. Any edit changes it.
pub fn project_fingerprint(project: &Project) -> [u8; 32] {
    Sha256::digest(project.to_json()).into()
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// Ordinary points, without slips or crossings.
    pub points: usize,
    /// Main signals, including marker boards.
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
