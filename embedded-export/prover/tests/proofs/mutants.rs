//! Removes each lock, each condition and each conflict from the examples' logic in turn. Every such
//! mutant is caught, or else ABC proves it harmless.
//!
//! The suite tries an even sample. `POINTWORK_MUTANTS` sets how many are tried for each example.

use std::collections::BTreeMap;

use pointwork_prover::Verdict;
use pointwork_vital::logic::Role;

use crate::support::{Reading, Station, abc, example};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Removed {
    /// A route no longer holds a section or a device.
    Lock,
    /// A route is set although another holds what it needs.
    Conflict,
    /// A signal clears, a machine moves or a route is freed without something that it waited for.
    Condition,
}

fn removal(reading: &Reading) -> Option<Removed> {
    use Role::*;
    let locks = [SectionLock, FlankLock, StubLock, DeviceLock];
    let guarded = [
        Clear,
        PathClear,
        Open,
        Wanted,
        Secured,
        OverlapSecure,
        OverlapProved,
        ThrowAccepted,
        Driven,
        StageFreed,
        OverlapFreed,
        CancelDue,
        RunTimer,
        StandTimer,
        FrontPassed,
        RearPassed,
        TrainInside,
    ];
    match (reading.equation.role, reading.read.role) {
        (equation, _) if locks.contains(&equation) => Some(Removed::Lock),
        (Approached | ChoiceBarred | ShortOfEnd, _) => {
            (reading.place_in_term == 0).then_some(Removed::Lock)
        }
        (NewlySet | OverlapFree, read) if locks.contains(&read) => Some(Removed::Conflict),
        (equation, _) => guarded.contains(&equation).then_some(Removed::Condition),
    }
}

fn try_mutants(name: &str, usual_count: usize) {
    let count =
        std::env::var("POINTWORK_MUTANTS").map_or(usual_count, |count| count.parse().unwrap());
    let station = Station::new(example(name));
    let removals =
        station.readings().into_iter().filter(|reading| reading.read.role != Role::Never);
    let removals =
        Vec::from_iter(removals.filter_map(|reading| Some((reading, removal(&reading)?))));
    let (mut tally, mut unsettled) = (BTreeMap::<_, usize>::new(), Vec::new());
    for &(reading, removed) in removals.iter().step_by(removals.len().div_ceil(count)) {
        let mutant = station.forced([reading], removed != Removed::Lock);
        let mut prover = mutant.prover();
        let verdict = prover.prove(&mut |_| {}).result;
        if verdict != Verdict::Violated && abc(&prover.aiger()) != Verdict::Proved {
            unsettled.push((reading.equation, reading.read, verdict));
        }
        *tally.entry((removed, verdict)).or_default() += 1;
    }
    println!("{name}: of {} mutants, {tally:?}", removals.len());
    assert_eq!(unsettled, [], "neither caught nor harmless");
    assert!(tally.keys().any(|&(_, verdict)| verdict == Verdict::Violated));
}

#[test]
#[ignore = "needs ABC"]
fn of_the_passing_loop() {
    try_mutants("passing-loop", 60);
}

#[test]
#[ignore = "needs ABC"]
fn of_figure_2() {
    try_mutants("figure-2", 20);
}

#[test]
#[ignore = "needs ABC"]
fn of_the_junction() {
    try_mutants("junction", 6);
}
