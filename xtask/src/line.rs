//! A single line of four-track stations, for benchmarks. Each has 6 points and 16 routes.

use anyhow::Result;
use pointwork_layout::*;

#[derive(Default)]
struct LineBuilder {
    nodes: Vec<Node>,
    tracks: Vec<Track>,
    objects: Vec<Object>,
    ranges: Vec<Range>,
    schematic: Schematic,
}

pub fn generate(stations: i32) -> Result<Project> {
    let mut line = LineBuilder::default();
    let mut rear = line.node("West".into(), NodeKind::OpenEnd, [0, 0], Port::A);
    for station in 0..stations {
        rear = line.station(station, rear);
    }
    let east = line.node("East".into(), NodeKind::OpenEnd, [stations * 1400 + 400, 0], Port::A);
    let last = line.track(rear, east, 3000);
    line.signal(format!("{}F", stations - 1), &last, 300, Direction::Backward);

    let mut project = Project::named(format!("Line of {stations} stations"));
    project.settings.line_speed = Some(Speed::whole(100));
    project.nodes = line.nodes.into_iter().collect();
    project.tracks = line.tracks.into_iter().collect();
    project.objects = line.objects.into_iter().collect();
    project.ranges = line.ranges.into_iter().collect();
    project.schematic = line.schematic;
    let trains = [
        include_str!("../../examples/trains/passenger.json"),
        include_str!("../../examples/trains/freight.json"),
    ];
    project.trains = trains.into_iter().map(Train::from_json).collect::<Result<_, _>>()?;
    Ok(project)
}

impl LineBuilder {
    /// Adds a station, and returns the port from which the line goes on.
    fn station(&mut self, number: i32, rear: NodePort) -> NodePort {
        let x = number * 1400 + 400;
        let mut ladder = |name: &str, hand: Side, x: &dyn Fn(i32) -> i32| {
            let mut points = Points::default();
            (points.diverging, *points.speed_mut(hand)) = (Some(hand), Some(Speed::whole(60)));
            [0, 1, 2].map(|step| {
                self.node(
                    format!("{number}{name}{step}"),
                    NodeKind::Points(points),
                    [x(step), step * 80],
                    Port::Toe,
                )
            })
        };
        let west = ladder("W", Side::Right, &|step| x + step * 80);
        let east = ladder("E", Side::Left, &|step| x + 1000 - step * 80);
        let port = |points: &NodePort, port| NodePort::new(points.node.clone(), port);

        let approach = self.track(rear, west[0].clone(), 3000);
        self.signal(format!("{number}A"), &approach, 2700, Direction::Forward);
        if number > 0 {
            self.signal(format!("{}F", number - 1), &approach, 300, Direction::Backward);
        }
        for step in 0..2 {
            self.track(port(&west[step], Port::Right), west[step + 1].clone(), 40);
            self.track(east[step + 1].clone(), port(&east[step], Port::Left), 40);
        }
        for road in 0..4 {
            let (step, leg) = if road < 3 { (road, Side::Left) } else { (2, Side::Right) };
            let track =
                self.track(port(&west[step], leg.leg()), port(&east[step], leg.other().leg()), 900);
            self.signal(format!("{number}N{road}"), &track, 780, Direction::Forward);
            self.signal(format!("{number}L{road}"), &track, 120, Direction::Backward);
            if road == 3 {
                self.schematic
                    .bends
                    .insert(track, vec![[x + 240, 240].into(), [x + 760, 240].into()]);
            }
        }
        east[0].clone()
    }

    fn node(&mut self, id: String, kind: NodeKind, spot: [i32; 2], port: Port) -> NodePort {
        let node = self.nodes.push_mut(Node::new(id, kind));
        self.schematic.nodes.insert(node.id.clone(), spot.into());
        NodePort::new(node.id.clone(), port)
    }

    fn track(&mut self, start: NodePort, end: NodePort, metres: i32) -> Id {
        let (number, length) = (self.tracks.len(), Length::from_whole_metres(metres));
        let id = Id::from(format!("T{number}"));
        let gradient = RangeKind::Gradient(Gradient::whole(if metres > 1000 {
            number as i32 % 11 - 5
        } else {
            0
        }));
        self.ranges.push(Range::new(
            format!("R{number}"),
            id.clone(),
            Length::ZERO..length,
            gradient,
        ));
        self.tracks.push(Track::new(id.clone(), start, end, length));
        id
    }

    /// Adds a main signal with its detector.
    fn signal(&mut self, id: String, track: &Id, metres: i32, direction: Direction) {
        let kind = ObjectKind::signal(SignalKind::Main, direction);
        for (id, kind) in [(format!("D{id}"), ObjectKind::Detector), (id, kind)] {
            self.objects.push(Object::new(
                id,
                track.clone(),
                Length::from_whole_metres(metres),
                kind,
            ));
        }
    }
}
