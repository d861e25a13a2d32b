//! What frees a route, on a table of one route with points in its first section.

use pointwork_vital::interlocking::Occupancy::{Clear, Occupied, Reported};
use pointwork_vital::interlocking::*;

const SIGNAL: usize = 0;
const POINTS: usize = 1;

/// Section 0 lies in rear of the signal, and the path's follow it.
struct StraightRoute {
    has_approach: bool,
    stages: usize,
}

impl Table for StraightRoute {
    fn entry(&self, _: usize) -> Option<Entry> {
        Some(Entry {
            signal: SIGNAL,
            end_signal: None,
            approach: self.has_approach.then_some(0),
            speed_m_per_h: 40_000,
            is_shunting: false,
            is_forbidden: false,
        })
    }

    fn sections(&self, _: usize, part: Part) -> impl Iterator<Item = usize> + Clone {
        (1..=self.stages).filter(move |_| part == Part::Path)
    }

    fn locks(&self, _: usize, part: Part) -> impl Iterator<Item = Lock> + Clone {
        let locks = [(SIGNAL, State::Proceed), (POINTS, State::Left)].into_iter();
        locks.filter(move |_| part == Part::Path).map(|(device, state)| Lock {
            device,
            state,
            stage: 0,
        })
    }

    fn are_compatible(&self, _: usize, _: usize) -> bool {
        false
    }

    fn section_of(&self, device: usize) -> Option<usize> {
        (device == POINTS).then_some(1)
    }

    fn section_length_mm(&self, _: usize) -> u64 {
        100_000
    }
}

/// Sets the route, and then has the sections read as given, a second each.
fn points_stay_locked(line: &StraightRoute, readings: &[[Occupancy; 3]]) -> bool {
    let (mut routes, mut drives) = ([None], [Drive::default(); 2]);
    let detected = &[Some(State::Stop), Some(State::Left)];
    for (second, sections) in (0..).zip([[Clear; 3]].iter().chain(readings)) {
        let inputs = Inputs { now_ms: 1000 * second, sections, detected };
        let mut cycle =
            Cycle::new(line, inputs, Memory { routes: &mut routes, drives: &mut drives });
        if second == 0 {
            cycle.command(Command::Set(0)).unwrap();
        }
        cycle.work();
    }
    drives[POINTS].is_locked
}

#[test]
fn a_lone_section_that_fails_for_a_moment_frees_nothing() {
    let lone = StraightRoute { has_approach: false, stages: 1 };
    assert!(points_stay_locked(&lone, &[[Clear, Occupied, Clear], [Clear; 3]]));
    assert!(
        !points_stay_locked(&lone, &[[Clear, Occupied, Clear]; 72]),
        "a train has come to rest"
    );

    let train = [[Occupied, Occupied, Clear], [Clear, Occupied, Clear], [Clear; 3]];
    assert!(!points_stay_locked(&StraightRoute { has_approach: true, stages: 1 }, &train));
}

#[test]
fn a_section_is_not_freed_while_another_unit_holds_it_occupied() {
    let line = StraightRoute { has_approach: true, stages: 2 };
    let train_with_behind_it = |behind| {
        [[Occupied, Occupied, Clear], [Clear, Occupied, Occupied], [Clear, behind, Occupied]]
    };
    assert!(points_stay_locked(&line, &train_with_behind_it(Reported)));
    assert!(!points_stay_locked(&line, &train_with_behind_it(Clear)));
}
