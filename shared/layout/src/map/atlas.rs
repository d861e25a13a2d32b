//! From a track and an offset to the map, and back.

use std::collections::BTreeSet;

use super::{Course, Pose};
use crate::{Id, Length, Project, Track, Vector};

/// The plans of a project's tracks, ready for measuring. Its methods take that project.
#[derive(Clone, Debug, Default)]
pub struct Atlas {
    /// In the order of the project's tracks.
    sheets: Vec<Option<Sheet>>,
}

#[derive(Clone, Debug)]
struct Sheet {
    course: Course,
    /// Of a circle that holds the whole course.
    centre: Vector,
    radius: f64,
}

/// A place on a track, and where that lies.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Location<'p> {
    pub track: &'p Track,
    pub offset: Length,
    /// Facing forward.
    pub pose: Pose,
    pub height: Option<Length>,
}

impl Atlas {
    pub fn new(project: &Project) -> Self {
        let sheet = |course: Course| {
            let radius = course.length() / 2.0;
            Sheet { centre: course.at(radius).point, radius, course }
        };
        Self {
            sheets: project.tracks.iter().map(|own| project.course(&own.id).map(sheet)).collect(),
        }
    }

    /// By the track's number in the project.
    pub fn course(&self, track: usize) -> Option<&Course> {
        Some(&self.sheets.get(track)?.as_ref()?.course)
    }

    pub fn is_empty(&self) -> bool {
        self.sheets.iter().all(Option::is_none)
    }

    /// `None` if the track has no plan, or no such offset.
    pub fn locate<'p>(
        &self,
        project: &'p Project,
        track: &str,
        offset: Length,
    ) -> Option<Location<'p>> {
        let number = project.tracks.position(track)?;
        let (track, course) = (&project.tracks[number], self.course(number)?);
        let height =
            project.geometry.alignments.get(&track.id).and_then(|own| own.height_at(offset));
        track.holds(offset).then(|| Location {
            track,
            offset,
            pose: course.at(course.along(offset, track)),
            height,
        })
    }

    /// The nearest place on each of the `most` nearest tracks, with its distance, nearest first.
    pub fn nearest<'p>(
        &self,
        project: &'p Project,
        point: Vector,
        most: usize,
    ) -> Vec<(Location<'p>, f64)> {
        let sheets = project
            .tracks
            .iter()
            .zip(&self.sheets)
            .filter_map(|(track, own)| Some((track, own.as_ref()?)));
        let mut by_bound =
            Vec::from_iter(sheets.map(|(track, own)| {
                ((point - own.centre).length() - own.radius, track, &own.course)
            }));
        by_bound.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut found: Vec<(Location<'p>, f64)> = Vec::new();
        for (bound, track, course) in by_bound {
            if found.len() == most && found.last().is_none_or(|worst| worst.1 <= bound) {
                break;
            }
            let nearest = course.nearest(point);
            if let Some(place) =
                self.locate(project, &track.id, course.offset(nearest.along, track))
            {
                found.insert(
                    found.partition_point(|own| own.1 <= nearest.distance),
                    (place, nearest.distance),
                );
                found.truncate(most);
            }
        }
        found
    }

    /// The tracks that lie wholly inside an area, looking every ten metres or so.
    pub fn tracks_in(&self, project: &Project, is_inside: impl Fn(Vector) -> bool) -> BTreeSet<Id> {
        let lies_inside = |course: &Course| {
            let steps = (course.length() / 10.0).ceil().min(1e5);
            (0..=steps as u32)
                .all(|step| is_inside(course.at(course.length() * f64::from(step) / steps).point))
        };
        project
            .tracks
            .iter()
            .enumerate()
            .filter(|own| self.course(own.0).is_some_and(lies_inside))
            .map(|own| own.1.id.clone())
            .collect()
    }
}
