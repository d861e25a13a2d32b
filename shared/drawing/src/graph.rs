//! The double vertex graph, laid over the schematic. A pair is two dots: `v` is filled, and the
//! joined vertex `v°` is open.

use pointwork_compiler::{Graph, Site};
use pointwork_layout::{Id, Port, Project, Side, Vector};
use pointwork_vital::graph::{Onward, Topology, Vertex};

use crate::labels::Rank;
use crate::plan::Canvas;
use crate::scene::{Frame, Scene, Window};

impl Scene {
    pub fn graph(&self, project: &Project, graph: &Graph, window: Window) -> Frame {
        let mut canvas = Canvas::new(window);
        if !canvas.rails(self, "line minor") {
            return canvas.finish(0);
        }
        let radius = 4.5 * window.symbol_size();
        for (pair, site) in graph.sites().iter().enumerate() {
            let is_second = pair > 0 && graph.sites()[pair - 1] == *site;
            let Some((id, at, ahead)) = self.pose(project, *site, is_second) else { continue };
            if !window.area.contains(at) {
                continue;
            }
            let has_twin = is_second || graph.sites().get(pair + 1) == Some(site);
            let at = window.pixel(at) + ahead * if has_twin { 3.2 * radius } else { 0.0 };
            let (filled, open) = (at - ahead * radius, at + ahead * radius);
            let even = Vertex(2 * pair as u32);
            let is_endpoint = graph.ends_route(even) || graph.ends_route(even.joined());
            canvas.svg.circle(if is_endpoint { "solid stop" } else { "solid" }, filled, radius);
            canvas.svg.circle("solid paper", open, radius);
            canvas.svg.circle(if is_endpoint { "line stop" } else { "line" }, open, radius - 0.6);
            canvas.labels.block(
                at - Vector::new(2.0 * radius, radius),
                at + Vector::new(2.0 * radius, radius),
            );
            canvas.symbols.push((id.clone(), at));
            if !is_second {
                let places = [-1.0, 1.0]
                    .map(|down| (at + Vector::new(0.0, radius * down), Vector::new(0.0, down)));
                canvas.labels.want_name(
                    id,
                    Rank::Points,
                    &self.names.by_id(project, id),
                    places.into(),
                );
            }
            for from in [even, even.joined()] {
                self.letter_legs(project, graph, from, &mut canvas);
            }
        }
        canvas.finish(12)
    }

    /// A pair's element, where it lies, and the way from its filled to its open vertex.
    fn pose<'p>(
        &self,
        project: &'p Project,
        site: Site,
        is_second: bool,
    ) -> Option<(&'p Id, Vector, Vector)> {
        match site {
            Site::Node(number) => {
                let (node, drawn) = (&project.nodes[number], self.nodes[number].as_ref()?);
                let port = if is_second { Port::ARight } else { node.kind.ports()[0] };
                Some((&node.id, drawn.at, -drawn.leaving(port)?))
            }
            Site::Signal(number) => {
                let signal = &project.objects[number];
                let track = project.tracks.position(&signal.track)?;
                let line = &self.tracks[track].as_ref()?.line;
                let (at, forward) =
                    line.at(line.distance_to(signal.offset, project.tracks[track].length));
                Some((&signal.id, at, signal.route_direction()?.pick(forward, -forward)))
            }
            _ => None,
        }
    }

    fn letter_legs(&self, project: &Project, graph: &Graph, from: Vertex, canvas: &mut Canvas) {
        let Onward::Choice { left, right } = graph.onward(from) else { return };
        for (step, side) in [(left, Side::Left), (right, Side::Right)] {
            let Some(span) = graph.edge(step.edge).span else { continue };
            let Some(line) = self.stretch(project, span.track, span.from, span.to) else {
                continue;
            };
            let reach = (22.0 / canvas.window.zoom).min(line.length() / 2.0);
            let (at, forward) = line.at(span.direction.pick(reach, line.length() - reach));
            let way = span.direction.pick(forward, -forward).turned(side);
            canvas.labels.want(
                Rank::Optional,
                side.pick("L", "R"),
                vec![(canvas.window.pixel(at), way)],
            );
        }
    }
}
