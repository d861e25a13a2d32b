//! Removes each lock, each condition and each conflict from the examples' logic in turn. Every such
//! mutant is caught, or else ABC proves it harmless.
//!
//! The suite tries an even sample. `POINTWORK_MUTANTS` sets its size, or gives a range of mutants'
//! numbers: `0..` tries all, `500..` resumes a run, and `0..500` takes a share of one.

use std::collections::BTreeMap;
use std::time::Instant;

use pointwork_prover::Verdict;
use pointwork_vital::logic::Role;

use crate::support::{Reading, Station, abc, abc_finds_no_bad_state, example};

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
        (NewlySet | SharedConditions | OverlapFree, read) if locks.contains(&read) => {
            Some(Removed::Conflict)
        }
        (equation, _) => guarded.contains(&equation).then_some(Removed::Condition),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Fate {
    Caught,
    /// ABC proves it safe. The verdict is that of our own prover.
    Harmless(Verdict),
    Unsettled {
        ours: Verdict,
        abc: Verdict,
    },
}

fn fate_of(mutant: &Station) -> Fate {
    let mut prover = mutant.prover();
    match prover.prove(&mut |_| {}).result {
        Verdict::Violated => Fate::Caught,
        Verdict::Proved if abc_finds_no_bad_state(&prover.aiger()) => {
            Fate::Harmless(Verdict::Proved)
        }
        ours => match abc(&prover.aiger()) {
            Verdict::Proved => Fate::Harmless(ours),
            abc => Fate::Unsettled { ours, abc },
        },
    }
}

/// The numbers of the mutants that `choice` names, out of `total`.
fn chosen(choice: &str, total: usize) -> Vec<usize> {
    let number = |text: &str| text.parse::<usize>().expect("a count, or a range such as 500..");
    match choice.split_once("..") {
        Some((first, "")) => (number(first)..total).collect(),
        Some((first, end)) => (number(first)..number(end).min(total)).collect(),
        None => (0..total).step_by(total.div_ceil(number(choice).max(1))).collect(),
    }
}

fn try_mutants(name: &str, usual_count: usize) {
    let choice = std::env::var("POINTWORK_MUTANTS").unwrap_or(usual_count.to_string());
    let station = Station::new(example(name));
    let removals =
        station.readings().into_iter().filter(|reading| reading.read.role != Role::Never);
    let removals =
        Vec::from_iter(removals.filter_map(|reading| Some((reading, removal(&reading)?))));
    let (total, mut tally, mut unsettled) =
        (removals.len(), BTreeMap::<_, usize>::new(), Vec::new());
    for number in chosen(&choice, total) {
        let ((reading, removed), start) = (removals[number], Instant::now());
        let fate = fate_of(&station.forced([reading], removed != Removed::Lock));
        println!(
            "{name} {number} of {total}: {fate:?} in {} ms, {removed:?} {:?} of {:?}",
            start.elapsed().as_millis(),
            reading.read,
            reading.equation
        );
        if let Fate::Unsettled { .. } = fate {
            unsettled.push(number);
        }
        *tally.entry((removed, fate)).or_default() += 1;
    }
    println!("{name}: of {total} mutants, {tally:?}");
    assert!(unsettled.is_empty(), "neither caught nor harmless: {unsettled:?}");
    // A short range may well hold only harmless mutants.
    assert!(choice.contains("..") || tally.keys().any(|&(_, fate)| fate == Fate::Caught));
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

#[test]
#[ignore = "needs ABC"]
fn of_the_valley_line() {
    // A mutant of this line can take more than half a minute.
    try_mutants("valley-line", 1);
}
