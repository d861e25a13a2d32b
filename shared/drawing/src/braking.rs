//! Braking curves and supervision limits as a chart.

use std::ops::Range;

use pointwork_compiler::{Graph, NamedCurve, Profile, Route, Target};
use pointwork_layout::{Id, Length, Names, ObjectKind, Project, RangeKind, Vector};
use pointwork_vital::braking::{CurveError, KMH_PER_MPS, ebi_margin, sbi_margin, warning_margin};

use crate::chart::speed_along;
use crate::{Chart, Mark, Series};

const SAMPLES: u32 = 400;

/// A limit's margin above a ceiling speed, for those that also follow the MRSP.
type Margin = Option<fn(f64) -> f64>;

/// Each curve's name, its CSS classes, its classes as a compared curve, and its margin.
const LOOKS: [(&str, &str, &str, Margin); 10] = [
    ("MRSP", "rail", "line dotted", Some(|_| 0.0)),
    ("EBD", "rail stop", "rail dotted stop", None),
    ("SBD", "rail violet", "rail dotted violet", None),
    ("GUI", "rail minor", "rail dotted minor", None),
    ("EBI", "line stop", "line dotted stop", Some(ebi_margin)),
    ("SBI1", "line dashed violet", "line dotted violet", None),
    ("SBI2", "line violet", "line dotted violet", Some(sbi_margin)),
    ("W", "line caution", "line dotted caution", Some(warning_margin)),
    ("P", "line blue", "line dotted blue", Some(|_| 0.0)),
    ("I", "line dashed green", "line dotted green", None),
];

impl Chart {
    /// The first profile's curves over `span`, with a second profile's dotted.
    ///
    /// Fails if any target has no curves, since the limits would then run past that target at full
    /// speed.
    pub fn of_braking(
        profile: &Profile,
        compared: Option<&Profile>,
        span: Range<f64>,
    ) -> Result<Self, CurveError> {
        let speeds =
            [Some(profile), compared].into_iter().flatten().flat_map(|profile| &profile.mrsp);
        let top_speed = speeds.map(|step| step.value.value()).fold(30.0, f64::max) * 1.05 + 16.0;
        let gradients = profile
            .gradients
            .iter()
            .map(|step| (Length::from_mm(step.from_mm).metres(), step.value.value()));
        let mut chart = Self { span, top_speed, gradients: gradients.collect(), ..Self::default() };
        chart.add_curves(profile, false)?;
        if let Some(compared) = compared {
            chart.add_curves(compared, true)?;
        }
        Ok(chart)
    }

    fn add_curves(&mut self, profile: &Profile, is_compared: bool) -> Result<(), CurveError> {
        let named = |target: Target| {
            let whole = (1..self.top_speed as u32 + 2)
                .map(f64::from)
                .filter(|&speed| speed > target.speed.value());
            let speeds = Vec::from_iter([target.speed.value()].into_iter().chain(whole));
            profile.named_curves(target, &speeds).map(|curves| (target, curves))
        };
        let targets = profile.targets.iter().copied().map(named).collect::<Result<Vec<_>, _>>()?;
        for (name, look, compared_look, margin) in LOOKS {
            let line_of = |(target, curves): &(Target, Vec<NamedCurve>)| {
                let rows = curves.iter().find(|curve| curve.name == name)?.rows.iter().rev();
                Some((
                    *target,
                    Vec::from_iter(rows.map(|&[speed, distance]| {
                        Vector::new(target.location.metres() - distance, speed)
                    })),
                ))
            };
            let lines = Vec::from_iter(targets.iter().filter_map(line_of));
            let lines = match margin {
                Some(margin) => vec![self.envelope(profile, &lines, margin, name == "EBI")],
                None => lines.into_iter().map(|(_, line)| line).collect(),
            };
            if !lines.is_empty() {
                self.series.push(Series {
                    name,
                    is_compared,
                    look: if is_compared { compared_look } else { look },
                    lines,
                });
            }
        }
        Ok(())
    }

    /// The lowest of the ceiling and each target's limit.
    fn envelope(
        &self,
        profile: &Profile,
        lines: &[(Target, Vec<Vector>)],
        margin: fn(f64) -> f64,
        releases: bool,
    ) -> Vec<Vector> {
        let above = |kmh: f64| kmh + margin(kmh / KMH_PER_MPS) * KMH_PER_MPS;
        let speed_at = |location: f64| {
            let step = profile
                .mrsp
                .iter()
                .rfind(|step| Length::from_mm(step.from_mm).metres() <= location);
            let ceiling = above(step.unwrap_or(&profile.mrsp[0]).value.value());
            let ahead = lines.iter().filter(|(target, line)| {
                location >= line[0].x
                    && (target.supervised.is_some() || location <= target.location.metres())
            });
            let limits = ahead.map(|(target, line)| {
                let release = if releases && location <= target.location.metres() {
                    profile.release_speed.value()
                } else {
                    0.0
                };
                speed_along(line, location).unwrap_or(0.0).max(if target.supervised.is_some() {
                    release
                } else {
                    above(target.speed.value())
                })
            });
            Vector::new(location, limits.fold(ceiling, f64::min))
        };
        let even = (0..=SAMPLES).map(|sample| {
            self.span.start
                + (self.span.end - self.span.start) * f64::from(sample) / f64::from(SAMPLES)
        });
        let edges = profile
            .mrsp
            .iter()
            .map(|step| Length::from_mm(step.from_mm))
            .chain(profile.targets.iter().map(|target| target.location));
        let edges = edges.flat_map(|edge| [edge.metres() - 0.001, edge.metres() + 0.001]);
        let feet = lines.iter().filter_map(|(_, line)| Some(line.last()?.x));
        let mut locations = Vec::from_iter(
            even.chain(edges)
                .chain(feet)
                .filter(|at| (self.span.start..=self.span.end).contains(at)),
        );
        locations.sort_by(f64::total_cmp);
        locations.into_iter().map(speed_at).collect()
    }

    /// Marks a route's signals and points, and gives the chart its kilometrage.
    pub fn add_lineside(&mut self, project: &Project, names: &Names, graph: &Graph, route: &Route) {
        let mut mark = |location: Length, id: &Id| {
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
            let signals = graph.objects(project, span.track).filter(|object| {
                matches!(object.kind, ObjectKind::Signal(signal) if signal.direction == span.direction)
                    && (span.from..=span.to).contains(&object.offset)
            });
            for signal in signals {
                mark(run + span.run_to(signal.offset), &signal.id);
            }
            let node = span
                .exit()
                .and_then(|end| project.nodes.get(&project.tracks[span.track].at(end).node));
            if let Some(node) = node.filter(|node| node.kind.is_junction()) {
                mark(run + (span.to - span.from), &node.id);
            }
            for range in graph
                .ranges(project, span.track)
                .filter_map(|range| range.clipped(span.from, span.to))
            {
                if let RangeKind::Kilometrage(kilometrage) = range.kind {
                    let ends = [
                        (range.from, kilometrage.start),
                        (range.to, kilometrage.after(range.to - range.from)),
                    ];
                    let mut ends = ends.map(|(offset, value)| (run + span.run_to(offset), value));
                    ends.sort();
                    self.kilometrage
                        .push((ends[0].0.metres()..ends[1].0.metres(), ends.map(|end| end.1)));
                }
            }
        }
    }
}
