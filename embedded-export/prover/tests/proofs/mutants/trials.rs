//! Gives mutants the prover's route trials.
//!
//! The station's own trials are first played to all mutants at once. A mutant whose latches never
//! differ from the station's has passed. Only the others are tried one by one.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_prover::internals::{Bit, Trace, Trials};
use pointwork_prover::rails::PathId;

use super::lanes::{LANES, Lanes, NO_LANE, add_lane, ones};
use super::switchboard::Switchboard;

/// The mutants that fail a trial, each with its path.
pub fn failures(board: &Switchboard<'_>, mutants: &BTreeSet<usize>) -> Vec<(usize, PathId)> {
    let Switchboard { rails, wiring, model, excuses, .. } = board;
    assert!(rails.local_areas.is_empty(), "the trials of local areas are not played here");
    let (mut trials, mut runs) = (Trials::new(rails, wiring, model), Vec::new());
    for path in rails.allowed_paths() {
        assert!(trials.try_path(path, excuses).is_ok(), "the station itself works");
        runs.extend(trials.runs.drain(..).map(|run| (path, run)));
    }
    let mutants = Vec::from_iter(mutants.iter().copied());
    let strays =
        Vec::from_iter(mutants.chunks(LANES - 1).flat_map(|batch| strays(board, batch, &runs)));
    if std::env::var("V").is_ok() {
        println!("strays {} {}", strays.len(), strays.iter().map(|s| s.1.len()).sum::<usize>());
    }
    Vec::from_iter(strays.into_iter().filter_map(|(mutant, paths)| {
        let mut trials = Trials::with(rails, wiring, model, board.start(mutant));
        Some((mutant, paths.into_iter().find(|&path| trials.try_path(path, excuses).is_err())?))
    }))
}

/// For each mutant, the paths in whose runs it does not go step for step as the station does.
fn strays(
    board: &Switchboard<'_>,
    mutants: &[usize],
    runs: &[(PathId, Trace)],
) -> BTreeMap<usize, BTreeSet<PathId>> {
    let model = board.model;
    let (mut excerpt, switches) = board.excerpt(&model.circuit, mutants.iter().copied());
    for input in model.inputs(Trials::standing_choices(model)) {
        excerpt.fix(input, Bit::TRUE);
    }
    let nodes = 0..model.circuit.nodes().len();
    for latch in nodes.filter(|&node| model.circuit.is_latch(node)) {
        excerpt.copy(Bit::of(latch));
    }
    let latches = excerpt.close();
    let watched = Vec::from_iter(latches.iter().flat_map(|&(latch, _)| [latch, !latch]));
    let (mut lanes, mut strays) =
        (Lanes::new(&excerpt.circuit, latches, &watched), BTreeMap::<_, BTreeSet<_>>::new());
    for (path, run) in runs {
        lanes.start_cold();
        // The station has lane 0.
        for (lane, (_, switch)) in (1..).zip(&switches) {
            let mut word = NO_LANE;
            add_lane(&mut word, lane);
            lanes.set(switch.node(), word);
        }
        // A run leaves out the idle steps in which the station does not change. They are put back.
        let mut differs = NO_LANE;
        let steps = run
            .iter()
            .flat_map(|choices| [&[][..], choices].into_iter().skip(choices.is_empty().into()));
        for choices in steps.chain([&[][..]]) {
            let inputs = model.inputs(choices.iter().copied()).into_iter();
            let inputs = Vec::from_iter(inputs.filter_map(|input| excerpt.copy_of(input)));
            inputs.iter().for_each(|input| lanes.set(input.node(), [u64::MAX; _]));
            lanes.settle();
            lanes.step();
            inputs.iter().for_each(|input| lanes.set(input.node(), NO_LANE));
            for (_, changed) in lanes.risen.drain(..) {
                let station = (changed[0] & 1).wrapping_neg();
                differs = std::array::from_fn(|at| differs[at] | changed[at] ^ station);
            }
        }
        for lane in ones(differs) {
            strays.entry(mutants[lane - 1]).or_default().insert(*path);
        }
    }
    strays
}
