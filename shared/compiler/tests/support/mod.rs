//! Layouts made of numbered nodes and tracks.

use pointwork_layout::*;
use proptest::collection::vec;
use proptest::prelude::*;

pub const TRACK: Length = Length::from_whole_metres(100);

pub fn project(
    kinds: &[NodeKind],
    joined: &[NodePort],
    signals: &[(usize, i32, Direction)],
) -> Project {
    let mut project = Project::default();
    project.nodes =
        kinds.iter().enumerate().map(|(n, &kind)| Node::new(format!("n{n}"), kind)).collect();
    let track = |(n, ends): (usize, &[NodePort])| {
        Track::new(format!("t{n}"), ends[0].clone(), ends[1].clone(), TRACK)
    };
    project.tracks = joined.chunks(2).enumerate().map(track).collect();
    let signal = |(n, &(track, metres, direction)): (usize, &(usize, i32, Direction))| {
        let (track, kind) = (
            format!("t{}", track % (joined.len() / 2)),
            ObjectKind::signal(SignalKind::Main, direction),
        );
        Object::new(format!("s{n}"), track, Length::from_whole_metres(metres), kind)
    };
    project.objects = signals.iter().enumerate().map(signal).collect();
    project
}

/// Ports joined at random, which gives every kind of cycle, balloon and wye.
pub fn tangles() -> impl Strategy<Value = Project> {
    let mut sprung = Points::default();
    sprung.sprung = Some(Side::Right);
    let kind = prop_oneof![
        2 => Just(NodeKind::BufferStop),
        1 => Just(NodeKind::Connection),
        6 => Just(NodeKind::Points(Points::default())),
        1 => Just(NodeKind::Points(sprung)),
        1 => Just(NodeKind::Crossing),
        1 => Just(NodeKind::SingleSlip(Slip::default())),
        2 => Just(NodeKind::DoubleSlip(Slip::default())),
    ];
    let direction = prop_oneof![Just(Direction::Forward), Just(Direction::Backward)];
    let signals = vec((0..100usize, (0..3).prop_map(|third| third * 50), direction), 1..7);
    (vec(kind, 1..14), signals).prop_flat_map(|(mut kinds, signals)| {
        if kinds.iter().map(|kind| kind.ports().len()).sum::<usize>() % 2 == 1 {
            kinds.push(NodeKind::OpenEnd);
        }
        let ports = kinds.iter().enumerate().flat_map(|(n, kind)| {
            kind.ports().iter().map(move |&port| NodePort::new(format!("n{n}"), port))
        });
        Just(Vec::from_iter(ports))
            .prop_shuffle()
            .prop_map(move |ports| project(&kinds, &ports, &signals))
    })
}
