//! Why a route can never be set: track that is out of use, the dead leg of fixed points, or a signal
//! at which it may not start or end.
//!
//! Such track and such signals stay in the graph, so a closure changes no route's index.

use std::collections::BTreeMap;

use pointwork_layout::{
    Code, Diagnostic, Id, Identified, NodeKind, NodePort, ObjectKind, Project, capitalised, listed,
};

use crate::{Edge, Route};

/// Why a route can never be set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Closure {
    /// The track of this number is out of use.
    Track(usize),
    /// The points with this node number are fixed toward their other leg.
    DeadLeg(usize),
    /// The route starts at the signal with this object number, at which routes only end.
    Start(usize),
    /// The rule book lets no such route end at the signal with this object number.
    End(usize),
}

impl Closure {
    pub fn id(self, project: &Project) -> &Id {
        match self {
            Self::Track(track) => &project.tracks[track].id,
            Self::DeadLeg(node) => &project.nodes[node].id,
            Self::Start(signal) | Self::End(signal) => &project.objects[signal].id,
        }
    }

    /// The cause as a clause, such as "track T3 is out of use".
    pub fn cause(self, project: &Project) -> String {
        self.cause_naming(project.label(self.id(project)))
    }

    /// As [`cause`](Self::cause), with the name by which a table knows the element.
    #[doc(hidden)]
    pub fn cause_naming(self, name: &str) -> String {
        match self {
            Self::Track(_) => format!("track {name} is out of use"),
            Self::DeadLeg(_) => format!("points {name} are fixed the other way"),
            Self::Start(_) => format!("routes only end at {name}"),
            Self::End(_) => format!("the rule book lets no such route end at {name}"),
        }
    }
}

/// What closes an edge of the graph.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct EdgeClosures {
    /// What keeps a train from entering the edge.
    pub at_entry: Option<Closure>,
    /// What keeps a train from going on beyond the edge.
    pub at_exit: Option<Closure>,
}

impl EdgeClosures {
    pub fn of(project: &Project, edge: &Edge) -> Self {
        let Some(span) = edge.span else { return Self::default() };
        let track = &project.tracks[span.track];
        let [at_entry, at_exit] =
            [span.entry(), span.exit()].map(|end| dead_leg_at(project, track.at(end?)));
        let out_of_use = track.out_of_use.then_some(Closure::Track(span.track));
        Self { at_entry: at_entry.or(out_of_use), at_exit }
    }

    pub fn first(self) -> Option<Closure> {
        self.at_entry.or(self.at_exit)
    }
}

fn dead_leg_at(project: &Project, at: &NodePort) -> Option<Closure> {
    let node = project.nodes.position(&at.node)?;
    let NodeKind::Points(points) = project.nodes[node].kind else { return None };
    (points.dead_leg()?.leg() == at.port).then_some(Closure::DeadLeg(node))
}

/// For each signal at which routes only end, by its object number: whether the rule book lets a
/// route of this kind end there.
pub(crate) fn end_only_signals(project: &Project, is_train_route: bool) -> BTreeMap<usize, bool> {
    let rules = &project.settings.rules.route_ends;
    let signals = project.objects.iter().enumerate().filter_map(|(number, object)| {
        let ObjectKind::Signal(signal) = &object.kind else { return None };
        signal.end_only.then(|| (number, rules.allow(signal, is_train_route)))
    });
    signals.collect()
}

/// Whether the project has anything that can close a route.
pub(crate) fn is_any_in(project: &Project) -> bool {
    let is_fixed = |kind| matches!(kind, NodeKind::Points(points) if points.fixed.is_some());
    project.tracks.iter().any(|track| track.out_of_use)
        || project.nodes.iter().any(|node| is_fixed(node.kind))
        || !end_only_signals(project, true).is_empty()
}

/// Tells which routes each closure takes away. A route counts for the first closure on its way.
pub(crate) fn report<'r>(
    project: &Project,
    routes: impl Iterator<Item = &'r Route>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut lost = BTreeMap::<Closure, Vec<String>>::new();
    for route in routes {
        if let Some(closure) = route.closure {
            lost.entry(closure).or_default().push(route.id());
        }
    }
    for (closure, routes) in lost {
        let cause = match closure {
            // Nobody expects a route from a stop board.
            Closure::Start(_) => continue,
            Closure::Track(_) | Closure::End(_) => capitalised(&closure.cause(project)),
            Closure::DeadLeg(node) => format!("Points {} are fixed", project.nodes[node].label()),
        };
        let noun = if routes.len() == 1 { "route" } else { "routes" };
        let message = format!("{cause}, so {noun} {} cannot be set.", listed(&routes));
        let warning = if matches!(closure, Closure::End(_)) {
            let hint = "Allow such route ends in the rule book, or put a signal there.";
            Diagnostic::warning(Code::RouteEndNotAllowed, message).hint(hint)
        } else {
            Diagnostic::warning(Code::OutOfUse, message)
        };
        diagnostics.push(warning.at(closure.id(project)).fact("routes", routes.len()));
    }
}
