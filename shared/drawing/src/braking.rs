//! A route's braking as a chart.

use pointwork_compiler::{Graph, Profile, Route};
use pointwork_layout::{Length, Names, ObjectKind, Project, RangeKind, Vector};
use pointwork_vital::braking::{Arc, KMH_PER_MPS};

use crate::{Chart, Mark, Series};

/// Straight pieces for one arc. They are even in speed, so they crowd where the curve is steep.
const PIECES: u32 = 24;

impl Chart {
    pub fn of_route(
        project: &Project,
        names: &Names,
        graph: &Graph,
        route: &Route,
        profile: &Profile,
    ) -> Self {
        let length = route.length.metres();
        let ends = profile
            .mrsp
            .iter()
            .skip(1)
            .map(|step| Length::from_mm(step.from_mm).metres())
            .chain([length]);
        let steps = profile.mrsp.iter().zip(ends);
        let mrsp = steps.flat_map(|(step, end)| {
            [Length::from_mm(step.from_mm).metres(), end]
                .map(|at| Vector::new(at, step.value.value()))
        });

        let mut buffer = vec![Arc::default(); profile.buffers().arcs()];
        let curves = profile
            .targets
            .iter()
            .filter_map(|&target| Some(trace(profile.ebd(target, &mut buffer).ok()?.arcs())));
        let mut chart = Self {
            span: 0.0..length.max(10.0),
            top_speed: profile.mrsp.iter().map(|step| step.value.value()).fold(20.0, f64::max)
                * 1.3,
            series: vec![
                Series { name: "EBD".into(), look: "rail stop", lines: curves.collect() },
                Series { name: "MRSP".into(), look: "rail", lines: vec![mrsp.collect()] },
            ],
            gradients: profile
                .gradients
                .iter()
                .map(|step| (Length::from_mm(step.from_mm).metres(), step.value.value()))
                .collect(),
            ..Self::default()
        };
        chart.add_lineside(project, names, graph, route);
        chart
    }

    fn add_lineside(&mut self, project: &Project, names: &Names, graph: &Graph, route: &Route) {
        let mut mark = |location: Length, id: &pointwork_layout::Id| {
            if self.marks.iter().all(|mark| mark.element != *id) {
                self.marks.push(Mark {
                    location: location.metres(),
                    name: names.by_id(project, id),
                    element: id.clone(),
                    is_selected: false,
                });
            }
        };
        mark(Length::ZERO, &route.start.id);
        mark(route.length, &route.end.id);
        for (run, span) in route.spans(graph) {
            let track = &project.tracks[span.track];
            let signals = project.objects.iter().filter(|own| {
                matches!(own.kind, ObjectKind::Signal(signal) if signal.direction == span.direction)
                    && (span.from..=span.to).contains(&own.offset)
                    && own.track == track.id
            });
            signals.for_each(|signal| mark(run + span.run_to(signal.offset), &signal.id));
            let node = span.exit().and_then(|end| project.nodes.get(&track.at(end).node));
            node.filter(|node| node.kind.ports().len() > 2)
                .into_iter()
                .for_each(|node| mark(run + (span.to - span.from), &node.id));

            for range in graph
                .ranges(project, span.track)
                .filter_map(|range| range.clipped(span.from, span.to))
            {
                if let RangeKind::Kilometrage(own) = range.kind {
                    let mut ends =
                        [(range.from, own.start), (range.to, own.after(range.to - range.from))]
                            .map(|(offset, value)| (run + span.run_to(offset), value));
                    ends.sort();
                    self.kilometrage
                        .push((ends[0].0.metres()..ends[1].0.metres(), ends.map(|end| end.1)));
                }
            }
        }
    }
}

fn trace(arcs: &[Arc]) -> Vec<Vector> {
    let points = arcs.iter().rev().flat_map(|arc| {
        (0..=PIECES).map(|piece| {
            let speed = arc.to.speed
                + (arc.from.speed - arc.to.speed) * f64::from(piece) / f64::from(PIECES);
            let location = arc.from.location
                - (speed * speed - arc.from.speed.powi(2)) / (2.0 * arc.deceleration);
            Vector::new(location, speed * KMH_PER_MPS)
        })
    });
    points.collect()
}
