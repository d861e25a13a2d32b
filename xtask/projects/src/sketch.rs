//! Small layouts from a few lines of text.

use std::collections::BTreeMap;

use pointwork_layout::{
    Change, Direction, Length, Node, NodeKind, NodePort, Object, ObjectKind, Points, Project,
    SignalKind, Slip, Speed, Track,
};

/// A layout at 100 km/h, from one line for each track: `T1 W.a P1.toe 1000: A> 800, D1 800`.
///
/// A name tells its kind. Nodes: `P` points, `X` crossing, `DS` and `SS` slips, `J` connection, `Z`
/// buffer stop, any other an open end. Objects: `Dr` derailer, `D` detector, `Sh` shunting signal,
/// any other a main signal. `>` and `<` after one give its direction.
pub fn layout(lines: &str) -> Project {
    let (mut nodes, mut tracks, mut objects) = (BTreeMap::new(), Vec::new(), Vec::new());
    let metres = |text: &str| Length::from_whole_metres(text.parse().unwrap());
    for line in lines.lines().filter(|line| !line.trim().is_empty()) {
        let (track, lineside) = line.split_once(':').unwrap_or((line, ""));
        let [id, start, end, length] = Vec::from_iter(track.split_whitespace())[..] else {
            panic!("{line}")
        };
        let [start, end] = [start, end].map(|at| {
            let (node, port) = at.split_once('.').unwrap_or((at, "a"));
            nodes.insert(node, Node::new(node, node_kind(node)));
            NodePort::new(node, serde_json::from_value(port.into()).unwrap())
        });
        tracks.push(Track::new(id, start, end, metres(length)));
        for (name, offset) in lineside.split(',').filter_map(|object| object.trim().split_once(' '))
        {
            objects.push(Object::new(
                name.trim_end_matches(['<', '>']),
                id,
                metres(offset),
                object_kind(name),
            ));
        }
    }
    let mut project = Project::named("Test");
    project.settings.line_speed = Some(Speed::whole(100));
    project.nodes = nodes.into_values().collect();
    project.tracks = tracks.into_iter().collect();
    project.objects = objects.into_iter().collect();
    project
}

fn node_kind(name: &str) -> NodeKind {
    match name.trim_end_matches(|letter: char| letter.is_ascii_digit()) {
        "P" => NodeKind::Points(Points::default()),
        "X" => NodeKind::Crossing,
        "DS" => NodeKind::DoubleSlip(Slip::default()),
        "SS" => NodeKind::SingleSlip(Slip::default()),
        "J" => NodeKind::Connection,
        "Z" => NodeKind::BufferStop,
        _ => NodeKind::OpenEnd,
    }
}

fn object_kind(name: &str) -> ObjectKind {
    let direction = if name.ends_with('<') { Direction::Backward } else { Direction::Forward };
    match name {
        _ if name.starts_with("Dr") => ObjectKind::derailer(Some(direction), None),
        _ if name.starts_with('D') => ObjectKind::Detector,
        _ if name.starts_with("Sh") => ObjectKind::signal(SignalKind::Shunting, direction),
        _ => ObjectKind::signal(SignalKind::Main, direction),
    }
}

/// Lets the operator choose among the overlaps beyond a signal, down to those for this speed.
pub fn offer_overlaps(project: &mut Project, signal: &str, kmh: i32) {
    let mut object = project.objects.get(signal).expect(signal).clone();
    if let ObjectKind::Signal(signal) = &mut object.kind {
        signal.overlap_choice = Some(Speed::whole(kmh));
    }
    Change::new(project).replace(object);
}

/// Makes these tracks the local shunting area `Yard`.
pub fn mark_yard(project: &mut Project, tracks: &[&str]) {
    for id in tracks {
        let mut track = project.tracks.get(id).expect(id).clone();
        track.local_area = "Yard".into();
        Change::new(project).replace(track);
    }
}
