//! A terminus whose routes all conflict, for whatever grows with the square of the routes.

use std::ops::Range;

use pointwork_layout::{
    Direction, Id, Length, Node, NodeKind, NodePort, Object, ObjectKind, Points, Port, Project,
    Side, SignalKind, Speed, Track, arrange,
};

/// The lines join into one track, which then fans out to the roads. There is one route from each
/// line to each road, so `throat(44, 50)` has 2,200. The project has no errors, and can be
/// exported.
pub fn throat(lines: usize, roads: usize) -> Project {
    assert!(lines > 1 && roads > 1, "a throat has points at both ends");
    let mut station = Station::default();
    let west = station.fan(Half::Lines, 0..lines);
    let east = station.fan(Half::Roads, 0..roads);
    station.track(west, east, 100);

    let mut project = Project::named(format!("Throat of {} routes", lines * roads));
    project.settings.line_speed = Some(Speed::whole(60));
    project.nodes = station.nodes.into_iter().collect();
    project.tracks = station.tracks.into_iter().collect();
    project.objects = station.objects.into_iter().collect();
    project.schematic = arrange(&project);
    project
}

#[derive(Clone, Copy)]
enum Half {
    Lines,
    Roads,
}

#[derive(Default)]
struct Station {
    nodes: Vec<Node>,
    tracks: Vec<Track>,
    objects: Vec<Object>,
}

impl Station {
    /// Joins these lines or roads by a balanced tree of points, and returns the toe at its root.
    fn fan(&mut self, half: Half, numbers: Range<usize>) -> NodePort {
        let mut points = Points::default();
        points.diverging = Some(Side::Right);
        *points.speed_mut(Side::Right) = Some(Speed::whole(40));
        let id = self.node(format!("P{}", self.nodes.len()), NodeKind::Points(points));
        let middle = numbers.start.midpoint(numbers.end);
        for (leg, branch) in
            [(Port::Left, numbers.start..middle), (Port::Right, middle..numbers.end)]
        {
            let leg = NodePort::new(id.clone(), leg);
            match (branch.len(), half) {
                (1, Half::Lines) => self.line(branch.start + 1, leg),
                (1, Half::Roads) => self.road(branch.start + 1, leg),
                _ => {
                    let toe = self.fan(half, branch);
                    self.track(leg, toe, 60);
                }
            }
        }
        NodePort::new(id, Port::Toe)
    }

    fn line(&mut self, number: usize, leg: NodePort) {
        let end = self.node(format!("W{number}"), NodeKind::OpenEnd);
        let track = self.track(NodePort::new(end, Port::A), leg, 1500);
        let signal = ObjectKind::signal(SignalKind::Main, Direction::Forward);
        self.object(format!("A{number}"), &track, 1300, signal);
        self.object(format!("DA{number}"), &track, 1300, ObjectKind::Detector);
    }

    fn road(&mut self, number: usize, leg: NodePort) {
        let end = self.node(format!("B{number}"), NodeKind::BufferStop);
        let track = self.track(leg, NodePort::new(end, Port::A), 500);
        self.object(format!("DB{number}"), &track, 60, ObjectKind::Detector);
    }

    fn node(&mut self, id: String, kind: NodeKind) -> Id {
        self.nodes.push_mut(Node::new(id, kind)).id.clone()
    }

    fn track(&mut self, start: NodePort, end: NodePort, metres: i32) -> Id {
        let id = Id::from(format!("T{}", self.tracks.len()));
        self.tracks.push(Track::new(id.clone(), start, end, Length::from_whole_metres(metres)));
        id
    }

    fn object(&mut self, id: String, track: &Id, metres: i32, kind: ObjectKind) {
        self.objects.push(Object::new(id, track.clone(), Length::from_whole_metres(metres), kind));
    }
}
