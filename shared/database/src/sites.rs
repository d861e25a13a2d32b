//! Where the project's nodes, and places on its tracks, lie on the map.

use std::collections::BTreeMap;

use pointwork_layout::map::Course;
use pointwork_layout::{End, Id, Length, Project, Track, Vector};

#[derive(Clone, Copy)]
pub struct Site {
    pub point: Vector,
    pub height: Option<Length>,
}

pub struct Sites<'p> {
    project: &'p Project,
    courses: BTreeMap<&'p Id, Course>,
    nodes: BTreeMap<&'p Id, Site>,
}

impl<'p> Sites<'p> {
    /// A node lies at the end of the first of its tracks that has a plan.
    pub fn new(project: &'p Project) -> Self {
        let courses =
            project.tracks.iter().filter_map(|track| Some((&track.id, project.course(&track.id)?)));
        let mut sites = Self { project, courses: courses.collect(), nodes: BTreeMap::new() };
        for track in &project.tracks {
            for end in End::BOTH {
                let Some(course) = sites.course(track) else { continue };
                let point = course.at(end.pick(0.0, course.length())).point;
                let height = sites.height(track, end.pick(Length::ZERO, track.length));
                let site = sites.nodes.entry(&track.at(end).node).or_insert(Site { point, height });
                site.height = site.height.or(height);
            }
        }
        sites
    }

    pub fn course(&self, track: &Track) -> Option<&Course> {
        self.courses.get(&track.id)
    }

    pub fn height(&self, track: &Track, offset: Length) -> Option<Length> {
        self.project.geometry.alignments.get(&track.id)?.height_at(offset)
    }

    pub fn of_node(&self, node: &Id) -> Option<Site> {
        self.nodes.get(node).copied()
    }

    /// The site at an offset on a track. A track of no length needs no plan: it is where its nodes
    /// are.
    pub fn on(&self, track: &Track, offset: Length) -> Option<Site> {
        if track.length == Length::ZERO {
            return self.of_node(&track.start.node).or(self.of_node(&track.end.node));
        }
        let course = self.course(track).filter(|_| track.holds(offset))?;
        Some(Site {
            point: course.at(course.along(offset, track)).point,
            height: self.height(track, offset),
        })
    }

    /// The tracks that have a length and no plan.
    pub fn unplanned(&self) -> Vec<&'p Id> {
        let lacking = |track: &&Track| track.length > Length::ZERO && self.course(track).is_none();
        self.project.tracks.iter().filter(lacking).map(|track| &track.id).collect()
    }
}
