//! A project whose topology is whole, with what both writers derive from it.

use std::collections::HashMap;

use pointwork_compiler::{Graph, Route, check, list_routes};
use pointwork_layout::{
    Code, Diagnostic, Direction, End, ExportError, Id, Length, Node, Port, Project, Range,
    SpeedLimit, Track, gaps,
};

pub struct Layout<'p> {
    pub project: &'p Project,
    /// The train routes that can be set.
    pub routes: Vec<Route>,
    /// Why the search gave up on some routes, if it did.
    pub search_fault: Option<Diagnostic>,
    graph: Graph,
    tips: HashMap<(&'p Id, Port), Tip<'p>>,
}

/// One end of a track.
#[derive(Clone, Copy)]
pub struct Tip<'p> {
    pub track: &'p Track,
    pub end: End,
}

impl Tip<'_> {
    pub fn offset(self) -> Length {
        self.end.pick(Length::ZERO, self.track.length)
    }
}

impl<'p> Layout<'p> {
    pub fn new(project: &'p Project) -> Result<Self, ExportError> {
        use Code::*;
        let breaks = [
            EmptyLayout,
            DuplicateId,
            DanglingReference,
            NoSuchPort,
            UnconnectedPort,
            PortUsedTwice,
        ];
        let mut faults = check(project).into_iter().filter(|fault| !fault.is_from_import);
        let has_no_id = |fault: &Diagnostic| fault.element.as_ref().is_some_and(|id| id.is_empty());
        if let Some(fault) = faults.find(|fault| breaks.contains(&fault.code) || has_no_id(fault)) {
            let cause = fault.message.trim_end_matches('.');
            return Err(ExportError(format!("the topology is broken ({cause})")));
        }
        let tips = project.tracks.iter().flat_map(|track| {
            End::BOTH.map(|end| ((&track.at(end).node, track.at(end).port), Tip { track, end }))
        });
        let (graph, mut faults) = (Graph::new(project), Vec::new());
        let mut routes = list_routes(project, &graph, &mut faults);
        let search_fault =
            faults.into_iter().find(|fault| matches!(fault.code, TooManyRoutes | RouteSearchLimit));
        routes.retain(|route| {
            !route.forbidden
                && !graph.decisions().forbidden_routes.iter().any(|key| route.has_key(key))
        });
        Ok(Self { project, routes, search_fault, graph, tips: tips.collect() })
    }

    pub fn tip(&self, node: &'p Node, port: Port) -> Tip<'p> {
        self.tips[&(&node.id, port)]
    }

    pub fn ranges_on(&self, track: &'p Track) -> impl Iterator<Item = &'p Range> {
        let number = self.project.tracks.position(&track.id);
        number.into_iter().flat_map(|number| self.graph.ranges(self.project, number))
    }

    /// Each node that a route passes, with the ports by which it comes and goes.
    pub fn passages(&self, route: &Route) -> Vec<(&'p Node, Port, Port)> {
        let Project { nodes, tracks, .. } = self.project;
        let spans = Vec::from_iter(route.spans(&self.graph).map(|(_, span)| span));
        let passages = spans.windows(2).filter_map(|pair| {
            let from = tracks[pair[0].track].at(pair[0].exit()?);
            let to = tracks[pair[1].track].at(pair[1].entry()?);
            Some((nodes.get(&from.node)?, from.port, to.port))
        });
        passages.collect()
    }

    /// The stretches where the project's line speed holds. Other programs need them spelt out.
    pub fn at_line_speed(&self) -> Vec<(&'p Track, std::ops::Range<Length>, SpeedLimit)> {
        let Some(speed) = self.project.settings.line_speed else { return Vec::new() };
        let mut stretches = Vec::new();
        for track in &self.project.tracks {
            let [forward, backward] = Direction::BOTH.map(|direction| {
                let stated =
                    self.ranges_on(track).filter(|range| range.kind.is_line_speed(direction));
                gaps(stated, Length::ZERO..track.length)
            });
            let directed = match forward == backward {
                true => vec![(forward, None)],
                false => {
                    vec![(forward, Some(Direction::Forward)), (backward, Some(Direction::Backward))]
                }
            };
            for (spans, direction) in directed {
                let limit = SpeedLimit::new(speed, direction);
                stretches.extend(spans.into_iter().map(|span| (track, span, limit)));
            }
        }
        stretches
    }

    /// The project without its layout. The import notes are in it, so no fault is converted away.
    pub fn rest(&self) -> Project {
        let mut rest = self.project.clone();
        (rest.nodes, rest.tracks, rest.objects, rest.ranges) = Default::default();
        (rest.geometry, rest.listed_routes) = Default::default();
        rest
    }
}
