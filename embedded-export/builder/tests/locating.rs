//! Simulated runs, located on the map of an on-board image. Each run follows the ports in the
//! project, and not the image.

use pointwork_builder::Release;
use pointwork_compiler::compile;
use pointwork_image::{Content, Map, Payload};
use pointwork_layout::{End, Feature, NodeKind, ObjectKind, Project, Side, Track};
use pointwork_vital::graph::Position;
use pointwork_vital::locate::{Fix, Locator, Sign, Tolerance};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

const TOLERANCE: Tolerance = Tolerance { per_mille: 20, fixed_mm: 500 };

struct Event<'p> {
    sign: Sign,
    /// Where the train really is, and how far it has really run.
    track: &'p Track,
    offset_mm: i64,
    run_mm: i64,
}

/// The events of a run from one track end to another. `choices` picks the way at each facing
/// points, but never into a siding.
fn run<'p>(project: &'p Project, from: &'p str, mut choices: u64) -> Vec<Event<'p>> {
    let groups = compile(project).balises;
    let (mut events, mut before, mut on) = (Vec::new(), 0, project.tracks_at(from).next());
    while let Some((track, entry)) = on {
        let length = track.length.mm();
        let objects =
            project.objects.iter().enumerate().filter(|(_, object)| object.track == track.id);
        let signs = objects.filter_map(|(number, object)| {
            let (offset_mm, near) = (
                object.offset.mm(),
                if 2 * object.offset.mm() < length { End::Start } else { End::End },
            );
            let sign = match object.kind {
                ObjectKind::BaliseGroup(_) => {
                    Sign::Balises(groups.iter().find(|group| group.object == number)?.number)
                }
                ObjectKind::ReferencePoint(Feature::Frog) => {
                    let leg = if track.at(near).port.side()? == Side::Left {
                        Position::Left
                    } else {
                        Position::Right
                    };
                    if near == entry { Sign::Facing(leg) } else { Sign::Trailing(leg) }
                }
                _ => return None,
            };
            Some(Event {
                sign,
                track,
                offset_mm,
                run_mm: before + entry.pick(offset_mm, length - offset_mm),
            })
        });
        events.extend(signs);
        let arrival = track.at(entry.other());
        let kind = project.nodes.get(&arrival.node).unwrap().kind;
        let is_siding = |candidate: &Track| {
            project.nodes.get(&candidate.end.node).unwrap().kind == NodeKind::BufferStop
        };
        let ways = project.tracks_at(&arrival.node).filter(|(candidate, end)| {
            kind.joins(arrival.port, candidate.at(*end).port) && !is_siding(candidate)
        });
        let ways = Vec::from_iter(ways);
        choices = choices.rotate_right(1);
        (before, on) = (before + length, ways.get(choices as usize % ways.len().max(1)).copied());
    }
    events.sort_by_key(|event| event.run_mm);
    events
}

fn on_board(check: impl FnOnce(&Project, &Payload<'_>, &Map<'_>)) {
    let project = Project::from_json(include_str!("../../../examples/valley-line.json")).unwrap();
    let release = Release::build(&project, &compile(&project)).unwrap();
    let Ok((payload, Content::Onboard(unit))) =
        Payload::open(release.images[1].container().payload)
    else {
        panic!("not on-board")
    };
    check(&project, &payload, &unit.map.unwrap());
}

#[test]
fn with_two_per_cent_odometry_error_the_right_track_is_named_after_every_turnout() {
    on_board(|project, payload, map| {
        let mut runner =
            TestRunner::new(Config { rng_seed: RngSeed::Fixed(3), cases: 12, ..Config::default() });
        let errors = prop_oneof![Just([20; 2]), Just([-20; 2]), Just([20, -20])];
        let checked = runner.run(
            &(prop_oneof!["West", "East"], any::<u64>(), errors),
            |(from, choices, per_mille)| {
                let (mut locator, events) =
                    (Locator::<_, 128>::new(map, TOLERANCE), run(project, &from, choices));
                let (mut odometer, mut last, mut turnouts) = (0, 0, 0);
                for (event, error) in events.iter().zip(per_mille.into_iter().cycle()) {
                    odometer += ((event.run_mm - last) * (1000 + error) / 1000) as u64;
                    last = event.run_mm;
                    locator.detect(event.sign, odometer);
                    if matches!(event.sign, Sign::Balises(_)) {
                        continue;
                    }
                    // Ask for the position five metres further on.
                    let Fix::At { place, within_mm } =
                        locator.position(odometer + (5 * (1000 + error)) as u64)
                    else {
                        return Err(TestCaseError::fail(format!("no fix on {}", event.track.id)));
                    };
                    prop_assert_eq!(
                        payload.text(map.tracks[place.track as usize].id),
                        Some(&*event.track.id)
                    );
                    let truth = event.offset_mm + if place.is_forward { 5000 } else { -5000 };
                    prop_assert!(place.offset_mm.abs_diff(truth) <= within_mm && within_mm < 700);
                    turnouts += 1;
                }
                // Every road through a station passes at least three turnouts.
                prop_assert!(turnouts >= 9 * 3);
                Ok(())
            },
        );
        checked.unwrap();
    });
}

#[test]
fn where_the_detections_do_not_fit_no_track_is_named() {
    on_board(|project, _, map| {
        let events = run(project, "West", 0);
        let first_turnout =
            events.iter().position(|event| matches!(event.sign, Sign::Facing(_))).unwrap();
        let after = |seen: &mut dyn Iterator<Item = &Event<'_>>, per_mille: i64, beyond: i64| {
            let (mut locator, mut odometer) = (Locator::<_, 128>::new(map, TOLERANCE), 0);
            for event in seen {
                odometer = event.run_mm * (1000 + per_mille) / 1000;
                locator.detect(event.sign, odometer as u64);
            }
            locator.position((odometer + beyond) as u64)
        };
        let approach = &events[..=first_turnout];
        assert!(matches!(after(&mut approach.iter(), 0, 0), Fix::At { .. }));
        assert_eq!(
            after(&mut approach[..1].iter(), 0, 0),
            Fix::Unknown,
            "one detection may be false"
        );
        assert_eq!(after(&mut approach.iter(), 50, 0), Fix::Unknown, "the odometer is too far out");
        assert_eq!(after(&mut approach.iter(), 0, 900_000), Fix::Unknown, "the next is overdue");
        let missed = approach.iter().chain(&events[first_turnout + 2..][..1]);
        assert_eq!(after(&mut missed.into_iter(), 0, 0), Fix::Unknown, "one was missed");

        // The stations are alike, so two turnouts alone do not tell which station it is.
        let turnouts = events.iter().filter(|event| !matches!(event.sign, Sign::Balises(_)));
        let mut locator = Locator::<_, 128>::new(map, TOLERANCE);
        let [a, b] = [0, 1].map(|at| turnouts.clone().nth(at).unwrap());
        for event in [a, b] {
            locator.detect(event.sign, event.run_mm as u64);
        }
        assert!(!matches!(locator.position(b.run_mm as u64), Fix::At { .. }));
    });
}
