//! The route index table.

use pointwork_layout::{
    Code, Diagnostic, Id, Length, Limit, Object, ObjectKind, Project, RouteKey, Signal,
};
use pointwork_vital::graph::{Position, Topology};
use pointwork_vital::route_name;
use pointwork_vital::search::{Cell, Moves, Search, SearchError};

use crate::Closure;
use crate::graph::{Endpoint, Graph, Span};
use crate::speeds::{self, EnforcedSpeed};

/// Beyond this, a signal's routes are counted but not listed.
pub const MAX_ROUTES_PER_SIGNAL: u32 = 4096;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Route {
    pub start: Endpoint,
    pub end: Endpoint,
    /// The route's number from 1, among the routes with this start and end.
    pub index: u128,
    /// `L` or `R` for each place where the train has a choice.
    pub positions: String,
    pub length: Length,
    pub edges: Vec<u32>,
    /// The route must never be set: the engineer has ruled it out, or it has a `closure`. It keeps
    /// its index, so both ends of a link still agree.
    pub forbidden: bool,
    /// What closes the route, such as the first closed track on it. No decision can allow such a route.
    pub closure: Option<Closure>,
    /// If this is a chain of routes, the last of them.
    last_leg: Option<Box<Self>>,
}

impl Route {
    /// Finds a route from its index as a receiver does, however many routes there are.
    pub fn find(graph: &Graph, start: &str, end: &str, index: u128) -> Result<Self, Diagnostic> {
        let refuse = |message| Diagnostic::error(Code::NoSuchRoute, message).at(&start.into());
        let start =
            (graph.endpoint(start).filter(|start| start.number as usize <= graph.signals().len()))
                .ok_or_else(|| refuse(format!("No main signal has the id {start:?}.")))?;
        let end = (graph.endpoint(end)).ok_or_else(|| {
            refuse(format!("No main signal, buffer stop or open end has the id {end:?}."))
        })?;

        let mut cells = vec![Cell::default(); graph.pair_count()];
        let mut find = || -> Result<_, SearchError> {
            let mut search = Search::new(graph, &mut cells)?;
            let count = search.count(start.vertex, Some(end.vertex))?;
            if !(1..=count).contains(&index) {
                return Ok(Err(count));
            }
            Ok(Self::along(graph, start, search.find(start.vertex, end.vertex, index)?)
                .ok_or(count))
        };
        let between = format!("from {} to {}", start.id, end.id);
        match find() {
            Ok(Ok(route)) => Ok(Self { index, ..route }),
            Ok(Err(0)) => Err(refuse(format!("There is no route {between}."))),
            Ok(Err(count)) => {
                Err(refuse(format!("The routes {between} have the indexes 1 to {count}.")))
            }
            Err(error) => Err(search_failed(&start.id, &start.id, error)),
        }
    }

    /// The route that a stored decision names, if it exists.
    pub fn with_key(graph: &Graph, key: &RouteKey) -> Option<Self> {
        let (start, end) = (graph.endpoint(&key.start)?, graph.endpoint(&key.end)?);
        let positions = key
            .positions
            .chars()
            .map(|letter| if letter == 'L' { Position::Left } else { Position::Right });
        let mut cells = vec![Cell::default(); graph.pair_count()];
        let mut search = Search::new(graph, &mut cells).ok()?;
        let index = search.index_of(start.vertex, end.vertex, positions).ok()?;
        let route = Self::along(graph, start, search.find(start.vertex, end.vertex, index).ok()?)?;
        (route.positions == key.positions).then_some(Self { index, ..route })
    }

    pub fn key(&self) -> RouteKey {
        RouteKey {
            start: self.start.id.clone(),
            end: self.end.id.clone(),
            positions: self.positions.clone(),
        }
    }

    pub fn has_key(&self, key: &RouteKey) -> bool {
        (&self.start.id, &self.end.id, &self.positions) == (&key.start, &key.end, &key.positions)
    }

    /// This route and one that starts at its end, as one.
    pub fn followed_by(&self, next: &Self) -> Option<Self> {
        (self.end == next.start).then(|| Self {
            start: self.start.clone(),
            end: next.end.clone(),
            index: self.index,
            positions: format!("{}{}", self.positions, next.positions),
            length: self.length + next.length,
            edges: [&self.edges[..], &next.edges].concat(),
            forbidden: self.forbidden || next.forbidden,
            closure: self.closure.or(next.closure),
            last_leg: Some(next.last_leg().clone().into()),
        })
    }

    pub(crate) fn last_leg(&self) -> &Self {
        self.last_leg.as_deref().unwrap_or(self)
    }

    /// The signal at the route's end. `None` if the route ends at a buffer stop or an open end.
    pub fn end_signal(&self, project: &Project, graph: &Graph) -> Option<Signal> {
        let number = graph.signal_at(self.end.vertex)?;
        if let ObjectKind::Signal(signal) = project.objects[number].kind {
            Some(signal)
        } else {
            None
        }
    }

    /// The speed to which trains are held before the end signal, for its overlap or by an override.
    #[doc(hidden)]
    pub fn enforced_speed(&self, project: &Project, graph: &Graph) -> Option<EnforcedSpeed> {
        speeds::enforced(project, graph, &self.last_leg().edges)
    }

    /// `start/end/index`.
    pub fn id(&self) -> String {
        route_name(&self.start.id, &self.end.id, self.index).to_string()
    }

    /// The stretches of track in order, each with the distance from the start signal to it.
    pub fn spans<'a>(&'a self, graph: &'a Graph) -> impl Iterator<Item = (Length, Span)> + 'a {
        graph.spans(&self.edges)
    }

    fn along(graph: &Graph, start: &Endpoint, moves: Moves<'_, Graph>) -> Option<Self> {
        let (mut positions, mut edges, mut last) = (String::new(), Vec::with_capacity(8), None);
        for (step, position) in moves {
            positions.extend(position.map(Position::letter));
            edges.push(step.edge);
            last = Some(step.to);
        }
        let length = edges.iter().map(|&edge| graph.edge(edge).length()).sum();
        let end = graph.endpoint_at(last?)?.clone();
        let closure = graph.closure_of_route([start.vertex, end.vertex], &edges);
        Some(Self {
            start: start.clone(),
            end,
            index: 0,
            positions,
            length,
            edges,
            forbidden: closure.is_some(),
            closure,
            last_leg: None,
        })
    }
}

/// The routes from shunting signals. They are found in a graph of their own, so they have no bearing
/// on the numbers and indexes of train routes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Shunting {
    pub graph: Graph,
    pub routes: Vec<Route>,
}

impl Shunting {
    pub(crate) fn new(project: &Project, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let is_shunting = |object: &Object| object.governed_direction() != object.route_direction();
        if !project.objects.iter().any(is_shunting) {
            return Self::default();
        }
        let graph = Graph::for_shunting(project);
        let starts = graph.signals().iter().filter(|start| {
            graph.signal_at(start.vertex).is_some_and(|at| is_shunting(&project.objects[at]))
        });
        Self { routes: list_from(starts, project, &graph, diagnostics), graph }
    }
}

/// The route index table alone. The engineer's bans are not applied, so a route is marked as
/// forbidden only if it has a [`Closure`].
pub fn list(project: &Project, graph: &Graph, diagnostics: &mut Vec<Diagnostic>) -> Vec<Route> {
    list_from(graph.signals().iter(), project, graph, diagnostics)
}

fn list_from<'g>(
    starts: impl Iterator<Item = &'g Endpoint>,
    project: &Project,
    graph: &Graph,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Route> {
    let mut cells = vec![Cell::default(); graph.pair_count()];
    let mut search = Search::new(graph, &mut cells).expect("there is a cell for each pair");
    let (mut routes, mut edges) = (Vec::new(), 0);
    for start in starts {
        let label = || project.label(&start.id);
        match add_routes_from(start, graph, &mut search, &mut routes, &mut edges) {
            Ok(0) => {
                let message = format!("No route starts at signal {}.", label());
                let hint = "Every way on needs the same points twice, or is broken. A loop needs a signal in it.";
                diagnostics.push(
                    Diagnostic::warning(Code::NoRouteFromSignal, message)
                        .keyed()
                        .at(&start.id)
                        .hint(hint),
                );
            }
            Ok(count) if count > MAX_ROUTES_PER_SIGNAL.into() => {
                let at_least = if count == u128::MAX { "at least " } else { "" };
                let message = format!(
                    "Signal {} starts {at_least}{count} routes. The limit is {MAX_ROUTES_PER_SIGNAL} \
                     for one signal, so its routes are left out of the table.",
                    label()
                );
                let hint = "Main signals are probably missing beyond it.";
                diagnostics
                    .push(Diagnostic::error(Code::TooManyRoutes, message).at(&start.id).hint(hint));
            }
            Ok(_) => {}
            Err(error) => diagnostics.push(search_failed(&start.id, label(), error)),
        }
        let counts = [(Limit::Routes, routes.len()), (Limit::RouteEdges, edges)];
        if let Some((limit, _)) = counts.iter().find(|(limit, count)| *count > limit.most()) {
            let message = format!("No route is listed, as the layout is beyond {limit}.");
            let hint = "Main signals are probably missing. If not, cut the network into areas.";
            diagnostics.push(Diagnostic::error(Code::TooManyRoutes, message).hint(hint));
            return Vec::new();
        }
    }
    routes
}

/// Adds the routes from a signal, and returns how many it has. It adds none if they are too many,
/// or if the search fails. It stops adding once `edges`, which counts the edges of all routes, is
/// beyond its limit.
fn add_routes_from(
    start: &Endpoint,
    graph: &Graph,
    search: &mut Search<'_, Graph>,
    routes: &mut Vec<Route>,
    edges: &mut usize,
) -> Result<u128, SearchError> {
    let count = search.count(start.vertex, None)?;
    if count > MAX_ROUTES_PER_SIGNAL.into() {
        return Ok(count);
    }
    let first = routes.len();
    let add = |moves: Moves<'_, Graph>| {
        if *edges <= Limit::RouteEdges.most()
            && let Some(route) = Route::along(graph, start, moves)
        {
            *edges += route.edges.len();
            routes.push(route);
        }
    };
    search.list(start.vertex, add).inspect_err(|_| routes.truncate(first))?;
    let added = &mut routes[first..];
    // The sort is stable, so the variants stay in the order of their position strings.
    added.sort_by_key(|route| route.end.number);
    for variants in added.chunk_by_mut(|a, b| a.end.number == b.end.number) {
        for (route, index) in variants.iter_mut().zip(1..) {
            route.index = index;
        }
    }
    Ok(added.len() as u128)
}

fn search_failed(signal: &Id, label: &str, error: SearchError) -> Diagnostic {
    let message = format!("The routes of signal {label} are left out: {error}.");
    Diagnostic::error(Code::RouteSearchLimit, message)
        .at(signal)
        .hint("Put main signals into the loops beyond it.")
}
