//! The inverted copy, the voters, and an interlocking whose inputs are missing.

use std::num::NonZeroUsize;

use pointwork_vital::interlocking::{
    Command, Cycle, Drive, Entry, Inputs, Lock, Memory, Occupancy, Part, State, Table,
};
use pointwork_vital::inverted::{Copies, CopiesDiffer, Patrol};
use pointwork_vital::vote::{Disagreement, TwoOfThree, TwoOfTwo};

fn tables() -> [Vec<u8>; 2] {
    let plain = Vec::from_iter((0..100u8).map(|byte| byte.wrapping_mul(37)));
    [plain.iter().map(|byte| !byte).collect(), plain]
}

fn copies([inverted, plain]: &[Vec<u8>; 2]) -> Copies<'_> {
    Copies { plain, inverted }
}

#[test]
fn a_patrol_goes_round_in_the_steps_that_it_was_given() {
    let sound = tables();
    let mut patrol = Patrol::within(NonZeroUsize::new(3).unwrap(), copies(&sound));
    let rounds = [(); 6].map(|()| patrol.step(copies(&sound)).unwrap());
    assert_eq!(rounds, [false, false, true, false, false, true]);
}

#[test]
fn any_flipped_bit_is_found_within_one_round_and_never_forgotten() {
    let sound = tables();
    for (copy, bit) in (0..2).flat_map(|copy| (0..800).map(move |bit| (copy, bit))) {
        let mut patrol = Patrol::within(NonZeroUsize::new(7).unwrap(), copies(&sound));
        // The fault arises at any point of a round.
        for _ in 0..bit % 7 {
            patrol.step(copies(&sound)).unwrap();
        }
        let mut broken = sound.clone();
        broken[copy][bit / 8] ^= 1 << (bit % 8);
        let fault = Err(CopiesDiffer { offset: bit / 8 });
        assert_eq!((0..7).map(|_| patrol.step(copies(&broken))).last(), Some(fault));
        assert_eq!(patrol.step(copies(&sound)), fault);
    }
}

#[test]
fn wiped_or_unequal_copies_differ() {
    for wiped in [0x00, 0xFF] {
        let both = [vec![wiped; 8], vec![wiped; 8]];
        assert_eq!(copies(&both).check(), Err(CopiesDiffer { offset: 0 }));
    }
    for copy in 0..2 {
        let mut cut = tables();
        cut[copy].pop();
        assert_eq!(copies(&cut).check(), Err(CopiesDiffer { offset: 99 }));
    }
}

#[test]
fn two_of_two_latches_on_a_difference_or_a_silence() {
    for fault in [[Some(1), Some(2)], [Some(1), None], [None, Some(1)], [None, None]] {
        let mut voter = TwoOfTwo::default();
        let votes = [[Some(1); 2], fault, [Some(1); 2]].map(|outputs| voter.vote(outputs));
        assert_eq!(votes, [Ok(1), Err(Disagreement), Err(Disagreement)]);
    }
}

/// Every run of three cycles, against the rule as the manual words it.
#[test]
fn two_of_three_outvotes_one_channel_once() {
    let outputs = |code: u32| [1, 4, 16].map(|place| (code / place % 4).checked_sub(1));
    for run in 0..64 * 64 * 64 {
        let (mut voter, mut in_service) = (TwoOfThree::default(), vec![0, 1, 2]);
        for outputs in [run % 64, run / 64 % 64, run / 4096].map(outputs) {
            let backers = |value| {
                in_service.iter().filter(|&&channel| outputs[channel] == Some(value)).count()
            };
            let majority = (0..3).find(|&value| backers(value) >= 2);
            in_service.retain(|&channel| majority.is_some() && outputs[channel] == majority);
            assert_eq!(voter.vote(outputs).ok(), majority, "run {run}");
            if majority.is_some() {
                assert_eq!(voter.shut_out(), (0..3).find(|channel| !in_service.contains(channel)));
            }
        }
    }
}

const SIGNAL: usize = 0;
const POINTS: usize = 1;

/// One route over one section, which locks its signal and the points to the left.
struct OneRoute;

impl Table for OneRoute {
    fn entry(&self, _: usize) -> Option<Entry> {
        Some(Entry {
            signal: SIGNAL,
            end_signal: None,
            approach: None,
            speed_m_per_h: 40_000,
            is_shunting: false,
            is_forbidden: false,
        })
    }

    fn sections(&self, _: usize, part: Part) -> impl Iterator<Item = usize> + Clone {
        (part == Part::Path).then_some(0).into_iter()
    }

    fn locks(&self, _: usize, part: Part) -> impl Iterator<Item = Lock> + Clone {
        let settings = [(SIGNAL, State::Proceed), (POINTS, State::Left)];
        let locks = settings.map(|(device, state)| Lock { device, state, stage: 0 });
        locks.into_iter().filter(move |_| part == Part::Path)
    }

    fn are_compatible(&self, _: usize, _: usize) -> bool {
        false
    }

    fn section_of(&self, _: usize) -> Option<usize> {
        None
    }

    fn section_length_mm(&self, _: usize) -> u64 {
        100_000
    }
}

/// Sets the route while the points lie as given, and a minute later works a cycle in which no device
/// has an input. Returns the drives after each of the two cycles.
fn drives_before_and_after_losing_inputs(points: State) -> [[Drive; 2]; 2] {
    let (mut routes, mut drives) = ([None], [Drive::default(); 2]);
    let detected = [Some(State::Stop), Some(points)];
    [(0, &detected[..]), (60_000, &[][..])].map(|(now_ms, detected)| {
        let inputs = Inputs { now_ms, sections: &[Occupancy::Clear], detected };
        let memory = Memory { routes: &mut routes, drives: &mut drives };
        let mut cycle = Cycle::new(&OneRoute, inputs, memory);
        if now_ms == 0 {
            cycle.command(Command::Set(0)).unwrap();
        }
        cycle.work();
        drives
    })
}

#[test]
fn a_signal_whose_input_is_missing_goes_back_to_stop() {
    let [before, after] = drives_before_and_after_losing_inputs(State::Left);
    assert_eq!([before[SIGNAL].order, after[SIGNAL].order], [Some(State::Proceed), None]);
}

#[test]
fn a_machine_whose_input_is_missing_is_cut_off() {
    let [before, after] = drives_before_and_after_losing_inputs(State::Right);
    assert_eq!([before[POINTS].order, after[POINTS].order], [Some(State::Left), None]);
    assert!(after[POINTS].has_failed);
}
