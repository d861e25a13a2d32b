//! Cuts a project's tracks into pieces, and refuses track that does not fit together.

use foldhash::HashSet;
use pointwork_layout::{
    Direction, End, FlankRules, FoulingPoints, Id, Length, NodeKind, Object, ObjectKind, PassedBy,
    Project, Signal, SignalKind, Track,
};

use super::{Derailer, Joint, Network, Node, Piece, Post, Step};
use crate::rails::{RailsError, SignalId};

/// An object that cuts its track. Cuts sort into the order in which they lie along the tracks.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cut {
    track: usize,
    offset: Length,
    rank: i8,
    object: usize,
}

impl Network {
    pub fn new(project: &Project) -> Result<Self, RailsError> {
        check_ids(project)?;
        let nodes = project.nodes.iter().map(|node| Node {
            id: node.id.clone(),
            kind: node.kind,
            legs: Vec::new(),
        });
        let (pieces, posts, derailers) = Default::default();
        let fouling_points = FoulingPoints::new(project);
        let mut network = Self { pieces, nodes: nodes.collect(), posts, derailers, fouling_points };

        let cuts = cuts(project)?;
        let mut in_track_order = Vec::from_iter(cuts.iter().enumerate());
        in_track_order.sort_by_key(|&(_, cut)| cut);
        // Each track has one piece more than it has cuts.
        let mut piece_before = vec![0; cuts.len()];
        for (earlier_cuts, &(number, cut)) in in_track_order.iter().enumerate() {
            piece_before[number] = earlier_cuts + cut.track;
        }
        let mut joints = Vec::new();
        for (cut, piece) in cuts.iter().zip(piece_before) {
            let (object, flanks) = (&project.objects[cut.object], &project.settings.rules.flanks);
            joints.push(network.add_object(object, cut.object, piece, flanks)?);
        }

        let mut remaining = in_track_order.into_iter().peekable();
        for (number, track) in project.tracks.iter().enumerate() {
            let on_track = std::iter::from_fn(|| remaining.next_if(|(_, cut)| cut.track == number));
            let objects = on_track.map(|(cut_number, cut)| (cut.offset, joints[cut_number]));
            network.add_track(project, number, track, objects.collect())?;
        }
        network.nodes.iter().try_for_each(check_node)?;
        Ok(network)
    }

    /// Lists a signal or a derailer, and returns the joint that an object makes.
    fn add_object(
        &mut self,
        object: &Object,
        number: usize,
        piece_before: usize,
        flanks: &FlankRules,
    ) -> Result<Joint, RailsError> {
        let id = object.id.clone();
        let away = |direction: Direction| Step {
            piece: direction.pick(piece_before + 1, piece_before),
            direction,
        };
        Ok(match object.kind {
            ObjectKind::Signal(signal) => {
                if signal.danger_point.is_some_and(|distance| distance < Length::ZERO) {
                    return Err(RailsError::DangerPointInRear(id));
                }
                self.posts.push(Post {
                    id,
                    is_main: signal.kind.bounds_routes(),
                    passed_by: signal.passed_by.filter(|_| signal.kind.bounds_routes()),
                    can_guard_flank: !signal.cannot_show_stop
                        && (signal.kind != SignalKind::MarkerBoard || flanks.marker_boards_protect),
                    can_bound_area: (!signal.cannot_show_stop || signal.end_only)
                        && signal.passed_by != Some(PassedBy::Shunting),
                    calls_on: signal.calls_on && !signal.kind.bounds_routes(),
                    overlap_gradient: signal.overlap_gradient,
                    overlap_choice: signal.overlap_choice,
                    danger_point: signal.danger_point,
                    onward: away(signal.direction),
                });
                Joint::Signal(SignalId(self.posts.len() - 1))
            }
            ObjectKind::Derailer(kind) => {
                self.derailers.push(Derailer { id, kind, onward: away(Direction::Forward) });
                Joint::Derailer(self.derailers.len() - 1)
            }
            ObjectKind::Detector => Joint::Detector(number),
            ObjectKind::BaliseGroup(_) | ObjectKind::ReferencePoint(_) => {
                unreachable!("such an object has no rank, and makes no cut")
            }
        })
    }

    fn add_track(
        &mut self,
        project: &Project,
        number: usize,
        track: &Track,
        objects: Vec<(Length, Joint)>,
    ) -> Result<(), RailsError> {
        if track.length < Length::ZERO {
            return Err(RailsError::NegativeLength(track.id.clone()));
        }
        let first_piece = self.pieces.len();
        let start = self.attach(project, track, End::Start, first_piece)?;
        let end = self.attach(project, track, End::End, first_piece + objects.len())?;
        let (mut from, mut behind) = (Length::ZERO, start);
        for (to, ahead) in objects.into_iter().chain([(track.length, end)]) {
            let (is_closed, joints) = (track.out_of_use, [behind, ahead]);
            self.pieces.push(Piece { track: number, from, to, is_closed, joints });
            (from, behind) = (to, ahead);
        }
        Ok(())
    }

    /// Joins the piece at one end of a track to its node.
    fn attach(
        &mut self,
        project: &Project,
        track: &Track,
        end: End,
        piece: usize,
    ) -> Result<Joint, RailsError> {
        let (id, port) = (&track.at(end).node, track.at(end).port);
        let has_free_port = |&number: &usize| {
            let Node { kind, legs, .. } = &self.nodes[number];
            kind.ports().contains(&port) && legs.iter().all(|&(taken, _)| taken != port)
        };
        let Some(number) = project.nodes.position(id).filter(has_free_port) else {
            return Err(RailsError::LooseTrack { track: track.id.clone(), node: id.clone(), port });
        };
        let node = &mut self.nodes[number];
        node.legs.push((port, Step { piece, direction: end.inward() }));
        Ok(match node.kind {
            NodeKind::BufferStop => Joint::BufferStop(number),
            NodeKind::OpenEnd => Joint::OpenEnd(number),
            NodeKind::Connection => Joint::Connection(number, port),
            NodeKind::Points(_)
            | NodeKind::Crossing
            | NodeKind::SingleSlip(_)
            | NodeKind::DoubleSlip(_) => Joint::Junction(number, port),
        })
    }
}

/// The cuts, in the order of their objects.
fn cuts(project: &Project) -> Result<Vec<Cut>, RailsError> {
    let mut cuts = Vec::new();
    for (number, object) in project.objects.iter().enumerate() {
        let Some(rank) = rank(object) else { continue };
        let track = project.tracks.position(&object.track);
        let Some(track) = track.filter(|&track| project.tracks[track].holds(object.offset)) else {
            let (element, track) = (object.id.clone(), object.track.clone());
            return Err(RailsError::OffTrack { element, track });
        };
        cuts.push(Cut { track, offset: object.offset, rank, object: number });
    }
    Ok(cuts)
}

/// The order of the objects at one offset. A signal stands beyond detectors and derailers in its
/// own direction, and a shunting signal beyond a main signal. Other objects cut nothing.
fn rank(object: &Object) -> Option<i8> {
    match object.kind {
        ObjectKind::Detector | ObjectKind::Derailer(_) => Some(0),
        ObjectKind::Signal(Signal { kind, .. }) => {
            let distance = if kind.bounds_routes() { 1 } else { 2 };
            object.governed_direction().map(|direction| direction.pick(distance, -distance))
        }
        ObjectKind::BaliseGroup(_) | ObjectKind::ReferencePoint(_) => None,
    }
}

fn check_ids(project: &Project) -> Result<(), RailsError> {
    let mut ids = (project.nodes.iter().map(|node| &node.id))
        .chain(project.tracks.iter().map(|track| &track.id))
        .chain(project.objects.iter().map(|object| &object.id));
    let mut seen = HashSet::<&Id>::default();
    ids.find(|id| !seen.insert(id)).map_or(Ok(()), |id| Err(RailsError::DuplicateId(id.clone())))
}

fn check_node(node: &Node) -> Result<(), RailsError> {
    let is_empty = |&&port: &&_| node.legs.iter().all(|&(taken, _)| taken != port);
    if let Some(&port) = node.kind.ports().iter().find(is_empty) {
        return Err(RailsError::EmptyPort { node: node.id.clone(), port });
    }
    match node.points().and_then(|points| points.sprung.zip(points.fixed)) {
        Some((sprung, fixed)) if sprung != fixed => {
            Err(RailsError::SprungAgainstClamp(node.id.clone()))
        }
        Some(_) | None => Ok(()),
    }
}
