//! Where two converging tracks are just far enough apart for vehicles to pass.

use std::collections::{BTreeMap, BTreeSet};

use crate::map::Course;
use crate::{
    End, FoulingRules, Id, Length, Node, NodeKind, NodePort, Points, Port, Project, Rules, Track,
    TurnoutType, USUAL_EXTENT,
};

/// No turnout has its fouling point further from its toe, in metres.
const MAX_SURVEYED: u32 = 400;

/// Finds the track end at a node's port.
type TrackAt<'f, 'p> = dyn Fn(&Id, Port) -> Option<(&'p Track, End)> + 'f;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FoulingPoint {
    /// The distance from the junction's node, along either of the two tracks.
    pub distance: Length,
    pub source: FoulingSource,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FoulingSource {
    /// The engineer entered it, or it was imported.
    Stated,
    TurnoutType,
    Geometry,
    /// It is that of a turnout with such a speed and length, or the rule book's usual one.
    Assumed,
}

impl FoulingSource {
    pub const fn words(self) -> &'static str {
        match self {
            Self::Stated => "stated",
            Self::TurnoutType => "from the turnout type",
            Self::Geometry => "from the geometry",
            Self::Assumed => "assumed",
        }
    }
}

/// The fouling points of every junction of a project.
#[derive(Clone, Debug, Default)]
pub struct FoulingPoints {
    /// For each node, the fouling points at its `a` end and at its `b` end.
    by_node: Vec<[Option<FoulingPoint>; 2]>,
}

impl FoulingPoints {
    pub fn new(project: &Project) -> Self {
        let is_surveyed = |track: &&Track| project.geometry.alignments.contains_key(&track.id);
        let surveyed = project.tracks.iter().filter(is_surveyed);
        let legs = BTreeMap::from_iter(
            surveyed.flat_map(|track| End::BOTH.map(|end| (track.at(end), (track, end)))),
        );
        let track_at = |node: &Id, port| legs.get(&NodePort::new(node.clone(), port)).copied();
        let of_node = |node| Self::with_tracks(project, node, &track_at);
        Self { by_node: project.nodes.iter().map(of_node).collect() }
    }

    /// The fouling points of one node, at its `a` end and at its `b` end.
    pub fn of_node(project: &Project, node: &Node) -> [Option<FoulingPoint>; 2] {
        Self::with_tracks(project, node, &|node, port| {
            let mut ends =
                project.tracks.iter().flat_map(|track| End::BOTH.map(|end| (track, end)));
            ends.find(|(track, end)| track.at(*end).port == port && track.at(*end).node == *node)
        })
    }

    /// As [`of_node`](Self::of_node), for a caller that can quickly tell which track is at a port.
    pub fn with_tracks(
        project: &Project,
        node: &Node,
        track_at: &TrackAt<'_, '_>,
    ) -> [Option<FoulingPoint>; 2] {
        let rules = &project.settings.rules;
        let course = |port| course_from(project, &node.id, port, track_at);
        of_junction(node, rules, || parting(&course(Port::Left)?, &course(Port::Right)?, rules))
    }

    /// The fouling points of the node with this number, at its `a` end and at its `b` end.
    pub fn at(&self, node: usize) -> [Option<FoulingPoint>; 2] {
        self.by_node.get(node).copied().unwrap_or_default()
    }

    /// The fouling point on the track that leaves a node by this port. A toe has none. The node is
    /// named by its number in the project.
    pub fn on_leg(&self, node: usize, port: Port) -> Option<FoulingPoint> {
        port.side()?;
        self.by_node.get(node)?[usize::from(!port.is_at_a())]
    }
}

fn of_junction(
    node: &Node,
    rules: &Rules,
    surveyed: impl FnOnce() -> Option<Length>,
) -> [Option<FoulingPoint>; 2] {
    let from = |source| move |distance| FoulingPoint { distance, source };
    let [stated_a, stated] =
        [node.fouling_point_a, node.fouling_point].map(|at| at.map(from(FoulingSource::Stated)));
    match node.kind {
        NodeKind::BufferStop | NodeKind::OpenEnd | NodeKind::Connection => [None, None],
        NodeKind::Crossing | NodeKind::SingleSlip(_) | NodeKind::DoubleSlip(_) => {
            let assumed = from(FoulingSource::Assumed)(rules.fouling.assumed_for_crossings);
            [stated_a, stated].map(|stated| stated.or(Some(assumed)))
        }
        NodeKind::Points(points) => {
            let by_type = node.turnout(rules).map(|turnout| turnout.fouling_point(&rules.fouling));
            // A coarse survey may part the legs sooner than any turnout can.
            let shortest = rules.turnout_types.iter().map(|turnout| turnout.length).min();
            let is_possible = |&distance: &Length| Some(distance) > points.extent.or(shortest);
            let fouling_point = (stated.or(by_type.map(from(FoulingSource::TurnoutType))))
                .or_else(|| surveyed().filter(is_possible).map(from(FoulingSource::Geometry)))
                .unwrap_or_else(|| from(FoulingSource::Assumed)(assumed(points, rules)));
            [None, Some(fouling_point)]
        }
    }
}

fn assumed(points: Points, rules: &Rules) -> Length {
    let Some(turnout) = likely_turnout(points, rules) else {
        return rules.fouling.assumed_for_points.max(points.extent.unwrap_or_default());
    };
    let extra = points.extent.unwrap_or_default() - turnout.length;
    turnout.fouling_point(&rules.fouling) + extra.max(Length::ZERO)
}

/// The smallest type that is as fast and as long as these points are known to be, or else the largest.
fn likely_turnout(points: Points, rules: &Rules) -> Option<&TurnoutType> {
    let largest = rules.turnout_types.last()?;
    let speed = match points.diverging {
        Some(side) => points.speed(side),
        // A speed that no turnout has is that of the straight leg.
        None => [points.left_speed, points.right_speed].into_iter().flatten().min(),
    };
    let speed = speed.filter(|&speed| points.diverging.is_some() || speed <= largest.speed);
    if speed.is_none() && points.extent.is_none() {
        return None;
    }
    let fits = |turnout: &&TurnoutType| {
        Some(turnout.speed) >= speed && Some(turnout.length) >= points.extent
    };
    Some(rules.turnout_types.iter().find(fits).unwrap_or(largest))
}

/// The surveyed course of a leg. It goes on through connections, so that splitting a track moves no
/// fouling point.
fn course_from(
    project: &Project,
    node: &Id,
    port: Port,
    track_at: &TrackAt<'_, '_>,
) -> Option<Course> {
    let (mut curves, mut remaining) = (Vec::new(), f64::from(MAX_SURVEYED) + 1.0);
    let (mut next, mut passed) = (track_at(node, port), BTreeSet::new());
    while let Some((track, end)) = next
        && !track.length_assumed
        && passed.insert(&track.id)
        && let Some(plan) =
            project.geometry.alignments.get(&track.id).and_then(|at| at.plan.as_ref())
        && let Some(part) =
            Course::of(plan).and_then(|course| course.from_end(end).part(0.0, remaining))
    {
        remaining -= part.length();
        curves.extend_from_slice(part.curves());
        let far = track.at(end.other());
        let is_joint =
            project.nodes.get(&far.node).is_some_and(|node| node.kind == NodeKind::Connection);
        let exit = NodeKind::Connection.exits(far.port).find(|_| is_joint && remaining >= 1.0);
        next = exit.and_then(|exit| track_at(&far.node, exit));
    }
    Course::new(curves)
}

/// The first whole metre at which two legs are far enough apart. `None` if one ends before that.
fn parting(left: &Course, right: &Course, rules: &Rules) -> Option<Length> {
    let reach = left.length().min(right.length()).min(MAX_SURVEYED.into());
    let are_apart = |&metres: &i32| {
        let gap = left.at(metres.into()).point - right.at(metres.into()).point;
        gap.length() >= rules.fouling.track_centres.metres()
    };
    (1..=reach as i32).find(are_apart).map(Length::from_whole_metres)
}

impl TurnoutType {
    /// The distance from the toe to the fouling point, rounded up to a whole metre.
    pub fn fouling_point(&self, rules: &FoulingRules) -> Length {
        let beyond_end = (rules.track_centres - self.spread).scaled(self.one_in.value());
        let mm = (self.length + beyond_end.max(Length::ZERO)).mm().max(0).unsigned_abs();
        Length::from_mm((mm.div_ceil(1000) * 1000).cast_signed())
    }
}

impl Node {
    /// The stated fouling point at the end of the junction where this port is.
    #[doc(hidden)]
    pub fn stated_fouling_point(&self, port: Port) -> Option<Length> {
        if port.is_at_a() { self.fouling_point_a } else { self.fouling_point }
    }

    /// Gives each end of a crossing or slip the fouling point of the other, for when its ends
    /// exchange their names.
    #[doc(hidden)]
    pub fn swap_fouling_points(&mut self) {
        if self.kind.ports().contains(&Port::ALeft) {
            std::mem::swap(&mut self.fouling_point, &mut self.fouling_point_a);
        }
    }

    /// The type that these points state, if the rule book has it.
    pub fn turnout<'r>(&self, rules: &'r Rules) -> Option<&'r TurnoutType> {
        let is_points = matches!(self.kind, NodeKind::Points(_));
        rules.turnout_types.iter().find(|turnout| is_points && turnout.name == self.turnout_type)
    }

    /// How far the turnout, slip or crossing reaches from the node along a leg. Where that is not
    /// stated, it is the length of the turnout's type, or of the type that its speed suggests.
    #[doc(hidden)]
    pub fn reach(&self, rules: &Rules) -> Length {
        match self.kind {
            NodeKind::BufferStop | NodeKind::OpenEnd | NodeKind::Connection => Length::ZERO,
            NodeKind::Crossing | NodeKind::SingleSlip(_) | NodeKind::DoubleSlip(_) => {
                USUAL_EXTENT.scaled(0.5)
            }
            NodeKind::Points(points) => {
                let turnout = self.turnout(rules).or_else(|| likely_turnout(points, rules));
                points.extent.or(turnout.map(|turnout| turnout.length)).unwrap_or(USUAL_EXTENT)
            }
        }
    }
}
