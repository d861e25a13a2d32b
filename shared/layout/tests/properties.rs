//! What must hold after any sequence of edits.

use std::collections::BTreeMap;

use pointwork_layout::*;
use pointwork_test_projects::{Gesture, Gestures};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

fn junction() -> Project {
    Project::from_json(include_str!("../../../examples/junction.json")).unwrap()
}

/// The drawn example, or a generated project.
fn projects() -> impl Strategy<Value = Project> {
    prop_oneof![1 => Just(junction()), 2 => any::<u64>().prop_map(pointwork_test_projects::project)]
}

fn gestures(kinds: &'static [Gesture]) -> impl Strategy<Value = (Gestures, Vec<Gesture>)> {
    (any::<u64>().prop_map(Gestures::new), vec(select(kinds), 1..25))
}

/// Walks from every port of every real node through plain connections, and notes what it passes.
/// Splitting, joining and reversing must leave this as it is.
fn physical<'p>(project: &'p Project) -> BTreeMap<(Id, Port), Vec<String>> {
    let walk = |mut track: &'p Track, mut end: End| {
        let (mut seen, mut run, mut stretches) = (Vec::new(), Length::ZERO, Vec::<Range>::new());
        let mut closed = Vec::new();
        loop {
            for object in project.objects.iter().filter(|object| object.track == track.id) {
                let at = run + end.pick(object.offset, track.length - object.offset);
                seen.push(format!(
                    "{} {at} {:?} {:?}",
                    object.id,
                    end.pick(object.kind, object.kind.reversed()),
                    end.pick(object.sections.clone(), object.sections.clone().reversed())
                ));
            }
            for range in project.ranges.iter().filter(|range| range.track == track.id) {
                let mut range = end.pick(range.clone(), range.reversed(track.length));
                (range.from, range.to) = (range.from + run, range.to + run);
                stretches.push(range);
            }
            if track.out_of_use {
                closed.push(run..run + track.length);
            }
            run = run + track.length;
            let far = track.at(end.other());
            if project.nodes.get(&far.node).unwrap().kind != NodeKind::Connection {
                seen.push(format!("{far:?} {run}"));
                break;
            }
            (track, end) = project
                .tracks_at(&far.node)
                .find(|(next, end)| next.at(*end).port != far.port)
                .unwrap();
        }
        for at in (0..run.mm()).step_by(4999).map(Length::from_mm) {
            seen.extend(
                closed.iter().find(|span| span.contains(&at)).map(|_| format!("{at} closed")),
            );
            let here = stretches.iter().filter(|range| (range.from..range.to).contains(&at));
            seen.extend(
                here.map(|range| format!("{at} {:?}", range.kind.advanced(at - range.from))),
            );
        }
        seen.sort();
        seen
    };
    let real = project.nodes.iter().filter(|node| node.kind != NodeKind::Connection);
    let arms = real.flat_map(|node| project.tracks_at(&node.id));
    arms.map(|(track, end)| ((track.at(end).node.clone(), track.at(end).port), walk(track, end)))
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(3), cases: 64, ..Default::default() })]

    #[test]
    fn undoing_gives_the_first_bytes_back(first in projects(), (mut editor, gestures) in gestures(&Gesture::ALL)) {
        let (mut project, mut replica, mut inverses) = (first.clone(), first.clone(), Vec::new());
        for gesture in gestures {
            let mut change = Change::new(&mut project);
            editor.perform(&mut change, gesture);
            let done = change.finish();
            replica.apply(Edit::Sequence(done.edits));
            inverses.push(Edit::Sequence(done.inverses));
        }
        prop_assert_eq!(&replica, &project);
        for inverse in inverses.into_iter().rev() {
            project.apply(inverse);
        }
        prop_assert_eq!(project.to_json(), first.to_json());
    }

    #[test]
    fn a_project_stays_connected_and_opens_again(mut project in projects(), (mut editor, gestures) in gestures(&Gesture::ALL)) {
        for gesture in gestures {
            editor.edit(&mut project, gesture);
            for node in &project.nodes {
                let mut ports = Vec::from_iter(project.tracks_at(&node.id).map(|(track, end)| track.at(end).port));
                ports.sort();
                prop_assert_eq!(ports, node.kind.ports(), "{:?}", gesture);
            }
        }
        prop_assert!(project.tracks.iter().all(|track| project.schematic.line(track).is_some()));
        let mut tracks = project.objects.iter().map(|object| &object.track).chain(project.ranges.iter().map(|range| &range.track));
        prop_assert!(tracks.all(|track| project.tracks.get(track).is_some()));
        prop_assert_eq!(Project::from_json(&project.to_json()).unwrap(), project);
    }

    #[test]
    fn splitting_joining_and_reversing_move_nothing(first in projects(), (mut editor, gestures) in gestures(&[Gesture::Split, Gesture::Join, Gesture::Reverse])) {
        let mut project = first.clone();
        for gesture in gestures {
            editor.edit(&mut project, gesture);
        }
        prop_assert_eq!(physical(&project), physical(&first));
    }

    #[test]
    fn the_automatic_schematic_keeps_sides_and_angles(mut project in projects(), (mut editor, gestures) in gestures(&Gesture::ALL)) {
        for gesture in gestures {
            editor.edit(&mut project, gesture);
        }
        let schematic = arrange(&project);
        for track in &project.tracks {
            for (_, from, to) in schematic.line(track).unwrap().segments() {
                let way = to - from;
                prop_assert!(way.x == 0.0 || way.y == 0.0 || way.x.abs() == way.y.abs());
            }
        }
        for node in project.nodes.iter().filter(|node| node.kind.ports().len() > 2) {
            let leaving = |port| {
                let (track, end) = project.tracks_at(&node.id).find(|(track, end)| track.at(*end).port == port).unwrap();
                schematic.line(track).unwrap().leaving(end)
            };
            for &left in node.kind.ports().iter().filter(|port| port.side() == Some(Side::Left)) {
                prop_assert!(leaving(left).cross(leaving(left.mirrored())) > 0.0, "{}", node.id);
            }
        }
    }
}
