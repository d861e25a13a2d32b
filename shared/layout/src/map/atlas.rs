//! From a track and an offset to the map, and back.

use std::collections::BTreeSet;

use super::{Course, Pose};
use crate::{Id, Length, Project, Track, Vector};

/// The plans of a project's tracks, ready for measuring. Its methods take that project.
#[derive(Clone, Debug, Default)]
pub struct Atlas {
    /// A sheet for each track that has a plan, in the order of the project's tracks.
    sheets: Vec<Option<Sheet>>,
}

#[derive(Clone, Debug)]
struct Sheet {
    course: Course,
    /// The centre of a circle that holds the whole course.
    centre: Vector,
    radius: f64,
}

/// A place on a track, and where that lies.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Location<'p> {
    pub track: &'p Track,
    pub offset: Length,
    /// The position on the map, facing forward along the track.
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
            sheets: project
                .tracks
                .iter()
                .map(|track| project.course(&track.id).map(sheet))
                .collect(),
        }
    }

    /// The course of the track with this number in the project.
    pub fn course(&self, track: usize) -> Option<&Course> {
        Some(&self.sheets.get(track)?.as_ref()?.course)
    }

    pub fn is_empty(&self) -> bool {
        self.sheets.iter().all(Option::is_none)
    }

    /// Finds a place on the map. `None` if the track has no plan, or no such offset.
    pub fn locate<'p>(
        &self,
        project: &'p Project,
        track: &str,
        offset: Length,
    ) -> Option<Location<'p>> {
        let number = project.tracks.position(track)?;
        let (track, course) = (&project.tracks[number], self.course(number)?);
        let height = project
            .geometry
            .alignments
            .get(&track.id)
            .and_then(|alignment| alignment.height_at(offset));
        track.holds(offset).then(|| Location {
            track,
            offset,
            pose: course.at(course.along(offset, track)),
            height,
        })
    }

    /// The nearest place on each of the `max_count` nearest tracks, with its distance, nearest
    /// first.
    pub fn nearest<'p>(
        &self,
        project: &'p Project,
        point: Vector,
        max_count: usize,
    ) -> Vec<(Location<'p>, f64)> {
        let sheets = project
            .tracks
            .iter()
            .zip(&self.sheets)
            .filter_map(|(track, sheet)| Some((track, sheet.as_ref()?)));
        let mut by_bound = Vec::from_iter(sheets.map(|(track, sheet)| {
            ((point - sheet.centre).length() - sheet.radius, track, &sheet.course)
        }));
        by_bound.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut found: Vec<(Location<'p>, f64)> = Vec::new();
        for (bound, track, course) in by_bound {
            if found.len() == max_count && found.last().is_none_or(|worst| worst.1 <= bound) {
                break;
            }
            let nearest = course.nearest(point);
            if let Some(place) =
                self.locate(project, &track.id, course.offset(nearest.along, track))
            {
                found.insert(
                    found.partition_point(|&(_, distance)| distance <= nearest.distance),
                    (place, nearest.distance),
                );
                found.truncate(max_count);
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
            .filter(|&(number, _)| self.course(number).is_some_and(lies_inside))
            .map(|(_, track)| track.id.clone())
            .collect()
    }
}
