//! Making alignments, and taking gradients and reference points from the geometrical level.

use std::collections::{BTreeMap, BTreeSet};

use super::Change;
use crate::map::{Course, fit};
use crate::{
    Category, Edit, End, Feature, Id, Length, NodeKind, ObjectKind, Plan, Range, RangeKind,
    USUAL_EXTENT, Vector,
};

/// How much a line through a track's surveyed points may differ from its length.
const SURVEY_SLACK: f64 = 0.05;

impl Change<'_> {
    /// Replaces each polyline among these tracks by straights, arcs and clothoids, and says how
    /// many.
    pub fn fit_alignments(&mut self, tracks: &BTreeSet<Id>, tolerance: Length) -> usize {
        let fitted = tracks.iter().filter_map(|track| {
            let mut alignment = self.alignment(track);
            let polyline = Course::of(
                alignment.plan.as_ref().filter(|plan| matches!(plan, Plan::Polyline(_)))?,
            )?;
            alignment.plan = Some(Plan::of_curves(&fit(&polyline, tolerance.metres())));
            Some((track, alignment))
        });
        let fitted = Vec::from_iter(fitted);
        let count = fitted.len();
        for (track, alignment) in fitted {
            self.set_alignment(track, alignment);
        }
        count
    }

    /// Gives each track that has no plan a polyline through its surveyed nodes and objects, and
    /// says how many. Signals stand beside the track, and are left out.
    pub fn align_to_survey(&mut self) -> usize {
        let project = &*self.project;
        let surveyed = |id: &Id| {
            project.geometry.coordinates.get(id).map(|at| Vector::new(at.0.value(), at.1.value()))
        };
        let mut inner = BTreeMap::<&Id, BTreeMap<Length, Vector>>::new();
        for object in
            project.objects.iter().filter(|object| !matches!(object.kind, ObjectKind::Signal(_)))
        {
            inner
                .entry(&object.track)
                .or_default()
                .extend(surveyed(&object.id).map(|at| (object.offset, at)));
        }
        let made = project.tracks.iter().filter_map(|track| {
            let mut alignment =
                Some(self.alignment(&track.id)).filter(|alignment| alignment.plan.is_none())?;
            let mut points = inner.remove(&track.id).unwrap_or_default();
            points.extend([
                (Length::ZERO, surveyed(&track.start.node)?),
                (track.length, surveyed(&track.end.node)?),
            ]);
            let plan = Plan::Polyline(points.into_values().map(Into::into).collect());
            // This also leaves out coordinates that are not in metres.
            let share = Course::of(&plan)?.length() / track.length.metres();
            alignment.plan = Some(plan);
            ((share - 1.0).abs() <= SURVEY_SLACK).then(|| (track.id.clone(), alignment))
        });
        let made = Vec::from_iter(made);
        let count = made.len();
        for (track, alignment) in made {
            self.set_alignment(&track, alignment);
        }
        count
    }

    /// Replaces the gradients of these tracks wherever they have heights, and returns how many
    /// tracks had any.
    pub fn gradients_from_heights(&mut self, tracks: &BTreeSet<Id>) -> usize {
        let measured = tracks.iter().filter_map(|id| {
            let length = self.project.tracks.get(id)?.length;
            let gradients = self.alignment(id).part(Length::ZERO, length, length).gradients();
            Some((id, (gradients.first()?.0.start..gradients.last()?.0.end, gradients)))
        });
        let measured = BTreeMap::from_iter(measured);
        let old = self.project.ranges.iter().filter(|range| range.kind.gradient().is_some());
        let old = Vec::from_iter(
            old.filter_map(|range| Some((range.clone(), measured.get(&range.track)?.0.clone()))),
        );

        let mut added = Vec::new();
        for (range, span) in old {
            self.apply(Edit::Remove(Category::Range, range.id.clone()));
            added.extend(
                [range.clipped(range.from, span.start), range.clipped(span.end, range.to)]
                    .into_iter()
                    .flatten(),
            );
        }
        for (&track, (_, gradients)) in &measured {
            added.extend(gradients.iter().map(|(span, gradient)| {
                Range::new("", track.clone(), span.clone(), RangeKind::Gradient(*gradient))
            }));
        }
        // Finding each id afresh would take as long as all the ranges.
        let first = self.project.fresh_number("R");
        for (mut range, number) in added.into_iter().zip(first..) {
            range.id = format!("R{number}").into();
            self.insert(range);
        }
        measured.len()
    }

    /// Gives points their blades, and a frog and a guard rail on each leg, where they usually lie.
    /// A reference point that is already there stays.
    pub fn place_reference_points(&mut self, node: &str) {
        let Some(NodeKind::Points(points)) = self.project.nodes.get(node).map(|node| node.kind)
        else {
            return;
        };
        let extent = points.extent.unwrap_or(USUAL_EXTENT);
        for arm in self.arms(node) {
            let Some(length) = self.project.tracks.get(&arm.track).map(|track| track.length) else {
                continue;
            };
            let features: &[_] = match arm.port.side() {
                None => &[(Feature::Blades, 0.0)],
                Some(_) => &[(Feature::GuardRail, 0.75), (Feature::Frog, 0.8)],
            };
            let from_node =
                |along: Length| if arm.end == End::Start { along } else { length - along };
            for &(feature, share) in features {
                let kind = ObjectKind::ReferencePoint(feature);
                let near = extent.min(length.scaled(0.5));
                let is_there = self
                    .objects_on(&arm.track)
                    .iter()
                    .any(|object| object.kind == kind && from_node(object.offset) <= near);
                if !is_there && extent.scaled(share) <= near {
                    self.add_object(&arm.track, from_node(extent.scaled(share)), kind);
                }
            }
        }
    }
}
