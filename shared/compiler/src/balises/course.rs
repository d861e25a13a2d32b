//! The track ahead of a balise group.

use std::collections::BTreeMap;

use pointwork_layout::{Direction, Length, ObjectKind, PassedBy, Project, ReleaseSpeed};
use pointwork_vital::graph::{Onward, Topology};
use pointwork_vital::index::RouteIndex;

use crate::balise_locations::AT_SIGNAL;
use crate::braking::Conditions;
use crate::control::{ControlTable, Overlaps};
use crate::{EnforcedSpeed, Graph, Route, Span};

/// The way from a group to where a train must stop. Distances count from the start of its first
/// edge.
#[derive(Clone, Debug)]
pub struct Course {
    /// The direction of travel on the group's track.
    pub direction: Direction,
    edges: Vec<u32>,
    /// Where the group lies.
    pub start: Length,
    pub end: Length,
    /// The length of the overlap.
    pub beyond: Length,
}

/// What an authority says of its end.
#[derive(Clone, Copy, Debug, Default)]
pub struct End {
    pub danger_point: Length,
    pub release_speed: Option<ReleaseSpeed>,
}

/// What lies along a course.
pub struct Survey {
    pub course: Course,
    pub conditions: Conditions,
    /// The speeds ahead depend on the train's route, which a fixed group does not know.
    pub speeds_vary: bool,
    /// The other groups in order, each as its object, its distance, and the direction of travel
    /// there.
    pub groups: Vec<(usize, Length, Direction)>,
}

pub struct Surveyor<'a> {
    project: &'a Project,
    graph: &'a Graph,
    routes: &'a [Route],
    control: &'a ControlTable,
    /// For each track, its forward edges from its start to its end.
    edges: Vec<Vec<u32>>,
    /// For each signal that routes end at, their longest overlap.
    overlaps: BTreeMap<usize, Length>,
    /// For each signal, the routes to it that may be set, each with its enforced speed.
    arriving: BTreeMap<usize, Vec<(&'a Route, Option<EnforcedSpeed>)>>,
}

impl<'a> Surveyor<'a> {
    pub fn new(
        project: &'a Project,
        graph: &'a Graph,
        routes: &'a [Route],
        control: &'a ControlTable,
    ) -> Self {
        let edges = graph.forward_edges(project);
        let mut overlaps = BTreeMap::<_, Length>::new();
        for (signal, overlap) in
            control.entries.iter().filter_map(|entry| entry.end_signal.zip(entry.overlap()))
        {
            let longest = overlaps.entry(signal).or_default();
            *longest = overlap.path.length.max(*longest);
        }
        let mut arriving = BTreeMap::<_, Vec<_>>::new();
        for route in routes.iter().filter(|route| !route.forbidden) {
            if let Some(signal) = graph.signal_at(route.end.vertex) {
                let enforced = route.enforced_speed(project, graph);
                arriving.entry(signal).or_default().push((route, enforced));
            }
        }
        Self { project, graph, routes, control, edges, overlaps, arriving }
    }

    /// For each group that a signal switches: the signal, and the way to it. The nearest pairs are
    /// made first.
    pub fn switched_groups(
        &self,
        groups: impl Iterator<Item = usize>,
    ) -> BTreeMap<usize, (usize, Course)> {
        let courses = groups
            .flat_map(|group| Direction::BOTH.map(|way| Some((group, self.course(group, way)?))));
        let near = courses.flatten().filter(|(_, course)| {
            course.end - course.start <= AT_SIGNAL
                && self.graph.passages(self.project, &course.edges).next().is_none()
        });
        let mut near = Vec::from_iter(
            near.filter_map(|(group, course)| Some((group, self.signal_after(&course)?, course))),
        );
        // A group between two signals back to back belongs to the one that it faces.
        let faces_away = |group: usize, course: &Course| {
            self.project.objects[group].kind.direction() != Some(course.direction)
        };
        near.sort_by_key(|(group, _, course)| {
            (course.end - course.start, faces_away(*group, course))
        });

        let (mut switched, mut is_served) =
            (BTreeMap::new(), vec![false; self.project.objects.len()]);
        for (group, signal, course) in near {
            if !switched.contains_key(&group) && !std::mem::replace(&mut is_served[signal], true) {
                switched.insert(group, (signal, course));
            }
        }
        switched
    }

    /// Surveys the way to the next main signal or track end, unless there are facing points before
    /// it, or trains may run past that signal.
    pub fn only_way(&self, group: usize, direction: Direction) -> Option<Survey> {
        let course = self.course(group, direction)?;
        let is_passable = |at: usize| self.project.objects[at].is_passed_by(PassedBy::Trains);
        if self.signal_after(&course).is_some_and(is_passable) {
            return None;
        }
        let (first, end, ahead) = (course.edges[0], course.end, course.end - course.start);
        // The group's speeds replace those of the authority, so they must enforce what that does.
        let arriving = self.signal_after(&course).and_then(|signal| self.arriving.get(&signal));
        let over_group =
            arriving.into_iter().flatten().filter(|(route, _)| route.edges.contains(&first));
        let mut enforced = over_group.map(|&(_, enforced)| {
            enforced.map(|whole| EnforcedSpeed {
                before_signal: whole.before_signal.min(ahead),
                ..whole
            })
        });
        let usual = enforced.next().flatten();
        let mut survey = self.survey(course);
        survey.conditions.enforce(usual, end);
        survey.speeds_vary = enforced.any(|other| other != usual);
        Some(survey)
    }

    /// The index, survey and end of each route from the signal that may be set.
    pub fn authorities(
        &self,
        signal: usize,
        approach: &Course,
    ) -> impl Iterator<Item = (RouteIndex, Survey, End)> {
        let entries = &self.control.entries[..self.routes.len()];
        let from_signal = (entries.partition_point(|entry| entry.signal < signal)..entries.len())
            .take_while(move |&at| entries[at].signal == signal);
        from_signal.filter(|&at| !entries[at].is_forbidden).map(move |at| {
            let (route, overlaps) = (&self.routes[at], entries[at].overlaps.as_ref());
            let course = Course {
                edges: [&approach.edges[..], &route.edges].concat(),
                end: approach.end + route.length,
                beyond: entries[at].supervised(),
                ..*approach
            };
            let danger_point = overlaps.map_or(Length::ZERO, Overlaps::danger_point);
            let release_speed = route
                .end_signal(self.project, self.graph)
                .and_then(|end_signal| end_signal.release_speed);
            let mut survey = self.survey(course);
            let enforced = route.enforced_speed(self.project, self.graph);
            survey.conditions.enforce(enforced, survey.course.end);
            (RouteIndex::new(at), survey, End { danger_point, release_speed })
        })
    }

    fn course(&self, group: usize, direction: Direction) -> Option<Course> {
        let (graph, object) = (self.graph, &self.project.objects[group]);
        let on_track = &self.edges[self.project.tracks.position(&object.track)?];
        // Of the edges that hold the group, take the first that a train meets: a signal there is
        // still ahead.
        let mut holding = on_track.iter().filter(|&&edge| {
            graph.edge(edge).span.is_some_and(|span| (span.from..=span.to).contains(&object.offset))
        });
        let first = if direction == Direction::Forward {
            *holding.next()?
        } else {
            holding.next_back()? ^ 1
        };

        let (mut edges, mut at) = (vec![first], graph.vertex_after(first));
        while !graph.ends_route(at) {
            let Onward::Only(step) = graph.rails().onward(at) else { return None };
            if edges.contains(&step.edge) {
                return None;
            }
            edges.push(step.edge);
            at = step.to;
        }
        let (start, end) = (
            graph.edge(first).span?.run_to(object.offset),
            edges.iter().map(|&edge| graph.edge(edge).length()).sum(),
        );
        let mut course = Course { direction, edges, start, end, beyond: Length::ZERO };
        course.beyond = self
            .signal_after(&course)
            .and_then(|signal| self.overlaps.get(&signal))
            .copied()
            .unwrap_or_default();
        Some(course)
    }

    fn signal_after(&self, course: &Course) -> Option<usize> {
        self.graph.signal_at(self.graph.vertex_after(*course.edges.last()?))
    }

    fn survey(&self, course: Course) -> Survey {
        let Self { project, graph, .. } = *self;
        let on_span = |(run, span): (Length, Span)| {
            let objects =
                graph.object_numbers(span.track).iter().map(|&at| (at, &project.objects[at]));
            let groups = objects.filter(move |(_, object)| {
                matches!(object.kind, ObjectKind::BaliseGroup(_))
                    && (span.from..=span.to).contains(&object.offset)
            });
            groups.map(move |(at, object)| (at, run + span.run_to(object.offset), span.direction))
        };
        let mut groups = Vec::from_iter(
            graph
                .spans(&course.edges)
                .flat_map(on_span)
                .filter(|&(_, distance, _)| distance > course.start),
        );
        groups.sort_by_key(|&(object, distance, _)| (distance, object));
        groups.dedup();
        Survey {
            conditions: Conditions::ahead(project, graph, &course.edges, course.beyond),
            speeds_vary: false,
            groups,
            course,
        }
    }
}
