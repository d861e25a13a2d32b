//! What each way beyond a route's end signal locks.

use pointwork_layout::{Id, Length, Speed};

use super::{ControlContext, Device, Path, State};
use crate::overrun::{Overrun, Overruns};
use crate::{Closure, Graph, Route, Site};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Overlaps {
    /// The speed on the approach to the signal, by which the rules require a length.
    pub speed: Speed,
    pub required: Length,
    /// The possible overlaps, in the order of their position strings.
    pub variants: Vec<Overlap>,
    pub in_use: usize,
    /// The engineer chose the variant in use. Otherwise it is the longest, and then the
    /// straightest.
    pub is_chosen: bool,
    pub(super) has_more: bool,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Overlap {
    pub positions: String,
    pub danger_point: DangerPoint,
    /// The overlap's path, whose end is the supervised location.
    pub path: Path,
    pub(super) obstacle: Option<Site>,
    /// The closure that begins at the obstacle.
    pub(super) closure: Option<Closure>,
    /// The signals that the overlap runs past in their direction. They are left as they are.
    pub(super) signals: Vec<Device>,
}

/// The first place beyond the signal where an overrunning train could meet something.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DangerPoint {
    pub distance: Length,
    /// A junction, a derailer or a track end. Without one, the danger point is the end of the
    /// overlap.
    pub element: Option<Id>,
}

impl Overlaps {
    pub(super) fn new(
        context: ControlContext<'_>,
        signal: usize,
        graph: &Graph,
        route: &Route,
        speed: Speed,
    ) -> Option<Self> {
        let Overruns { speed, required, variants, in_use, is_chosen, has_more } =
            Overruns::of(context.project, graph, route, speed)?;
        let variants =
            variants.into_iter().map(|overrun| Overlap::new(context, signal, graph, overrun));
        Some(Self { speed, required, variants: variants.collect(), in_use, is_chosen, has_more })
    }
}

impl Overlap {
    fn new(context: ControlContext<'_>, signal: usize, graph: &Graph, overrun: Overrun) -> Self {
        let Overrun { positions, edges, length, obstacle, closure, closed_edge } = overrun;
        let (ControlContext { project, network, sections }, mut run) = (context, Length::ZERO);
        let trace = |edges| network.trace(signal, graph.spans(edges).map(|(_, span)| span));
        let mut ways = Vec::from_iter(trace(&edges).take_while(|&way| {
            let start = run;
            run = start + network.length(way);
            // Up to an obstacle, track of no length counts too: it may lie beyond points.
            start < length || (start == length && run == length && obstacle.is_some())
        }));
        // A first piece of closed track makes the path pass the junction before it, and lock it.
        let open_count = ways.len();
        let onto_closed = closed_edge.map(|closed| [&edges[..], &[closed]].concat());
        ways.extend(onto_closed.as_ref().and_then(|edges| trace(edges).nth(open_count)));
        let mut path =
            Path { length, ..Path::default() }.along(context, ways, sections.stub(signal));
        path.ways.truncate(open_count);
        let passed = path.locks.extract_if(.., |lock| lock.setting.state == State::Proceed);
        let signals = passed.map(|lock| lock.setting.device).collect();

        let junction = path
            .passages
            .first()
            .map(|(passage, _)| (passage.distance, &project.nodes[passage.node].id));
        let derailer = path
            .holding(State::Passable)
            .next()
            .map(|lock| (lock.distance, lock.setting.device.id(project)));
        let (distance, element) = match junction.into_iter().chain(derailer).min() {
            Some((distance, id)) => (distance, Some(id)),
            None => (length, obstacle.and_then(|site| site.id(project))),
        };
        let danger_point = DangerPoint { distance, element: element.cloned() };
        Self { positions, danger_point, path, obstacle, closure, signals }
    }
}
