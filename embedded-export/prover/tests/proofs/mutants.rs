//! Removes each lock, each condition and each conflict from the examples' logic in turn. Every such
//! mutant is caught, or else ABC proves it harmless.
//!
//! The prover needs seconds for a mutant of a large station, so thousands of them share one model:
//!
//! 1. [`removals`] lists the mutants, and [`switchboard`] gives each a switch in the prover's model.
//! 2. [`hunt`] catches most of the harmful ones with random runs, and [`trials`] those whose routes fail.
//! 3. [`sieve`] finds where the prover's lemmas are not enough for a mutant.
//! 4. [`pdr`] finds a run or more lemmas there. [`campaign`] repeats these steps until all are settled.
//! 5. [`certificate`] has ABC check every proof, and [`plain`] holds a sample against the prover itself.
//!
//! `POINTWORK_MUTANTS` sets the size of an even sample, or gives a range of mutants' numbers: `0..` tries
//! all, `6000..` resumes a run, and `0..6000` takes a share of one. `POINTWORK_PLAIN_MUTANTS` sets how
//! many of them are also given to the prover itself.

mod campaign;
mod certificate;
mod excerpt;
mod hunt;
mod invariants;
mod lanes;
mod pdr;
mod plain;
mod removals;
mod sieve;
mod switchboard;
mod trials;

use std::collections::{BTreeMap, BTreeSet};
use std::time::Instant;

use campaign::Fate;
use invariants::Invariants;
use removals::Mutant;
use sieve::Sieve;
use switchboard::{Switchboard, SwitchedModel};

use crate::support::{Station, example};

/// How many mutants are settled together. A long run can be resumed after each such share.
const SHARE: usize = 6000;

/// The numbers that `choice` names, out of `total`.
fn chosen(choice: &str, total: usize) -> Vec<usize> {
    let number = |text: &str| text.parse::<usize>().expect("a count, or a range such as 6000..");
    match choice.split_once("..") {
        Some((first, "")) => (number(first)..total).collect(),
        Some((first, end)) => (number(first)..number(end).min(total)).collect(),
        None => {
            let count = number(choice).min(total);
            (0..count).map(|at| (2 * at + 1) * total / (2 * count)).collect()
        }
    }
}

fn try_mutants(name: &str, usual: &str, usual_plain: &str) {
    let choice = std::env::var("POINTWORK_MUTANTS").unwrap_or(usual.into());
    let plain_choice = std::env::var("POINTWORK_PLAIN_MUTANTS").unwrap_or(usual_plain.into());
    let station = Station::new(example(name));
    let (all, prover, start) = (Mutant::all_of(&station), station.prover(), Instant::now());
    let numbers = chosen(&choice, all.len());
    let plain =
        BTreeSet::from_iter(chosen(&plain_choice, numbers.len()).iter().map(|&at| numbers[at]));
    let (mut tally, mut unsettled) = (BTreeMap::<_, usize>::new(), Vec::new());
    for share in numbers.chunks(SHARE) {
        let title = format!("{name} {}..{} of {}", share[0], share[share.len() - 1] + 1, all.len());
        let mutants = Vec::from_iter(share.iter().map(|&number| all[number]));
        let model = SwitchedModel::new(&prover, &station.excuses, &mutants);
        let board = Switchboard::new(&prover, &station.excuses, &mutants, &model);
        let fates = campaign::settle(&board, &|step, open| {
            println!("{title}: {open} open after {step}, at {:.1?}", start.elapsed());
        });
        for (at, (&number, mutant)) in share.iter().zip(&mutants).enumerate() {
            let Some(fate) = fates.get(&at) else {
                unsettled.push(number);
                continue;
            };
            let word = match fate {
                Fate::Breaks(_) => "breaks a property",
                Fate::FailsTrial(_) => "fails a trial",
                Fate::Harmless => "is harmless",
            };
            *tally.entry(word).or_default() += 1;
            println!("{name} {number} {word}: {mutant}");
            if plain.contains(&number) {
                let verdict = plain::agrees(&station, mutant, fate);
                println!("{name} {number} {word}, and the prover itself says {verdict:?}");
            }
        }
        println!("{title}: so far {tally:?}, at {:.1?}", start.elapsed());
    }
    assert!(unsettled.is_empty(), "neither caught nor harmless: {unsettled:?}");
    // A short range may well hold only one kind.
    let has_both = ["breaks a property", "is harmless"].iter().all(|word| tally.contains_key(word));
    assert!(has_both || numbers.len() < 50 || (choice.contains("..") && numbers.len() < all.len()));
}

#[test]
#[ignore = "needs ABC"]
fn of_the_passing_loop() {
    try_mutants("passing-loop", "0..", "20");
}

#[test]
#[ignore = "needs ABC"]
fn of_figure_2() {
    try_mutants("figure-2", "200", "10");
}

#[test]
#[ignore = "needs ABC"]
fn of_the_junction() {
    try_mutants("junction", "60", "2");
}

#[test]
#[ignore = "needs ABC"]
fn of_the_valley_line() {
    // The prover itself can take more than half a minute over a mutant of this line.
    try_mutants("valley-line", "60", "0");
}

/// "Harmless" rests on this check, so it must be able to fail.
#[test]
#[ignore = "needs ABC"]
fn abc_proves_no_mutant_that_is_caught() {
    let station = Station::new(example("passing-loop"));
    let mutants = Vec::from_iter(Mutant::all_of(&station).into_iter().step_by(23));
    let prover = station.prover();
    let model = SwitchedModel::new(&prover, &station.excuses, &mutants);
    let board = Switchboard::new(&prover, &station.excuses, &mutants, &model);
    let mut fates = campaign::settle(&board, &|_, _| {});
    fates.retain(|_, fate| matches!(fate, Fate::Breaks(_)));
    let caught = BTreeSet::from_iter(fates.into_keys());
    assert!(caught.len() > 10);

    let mut invariants = Invariants::new(&board);
    let mut sieve = Sieve::new(&mut invariants, &caught);
    assert!(certificate::abc_proves(&invariants, &BTreeSet::new()));
    assert!(!certificate::abc_proves(&invariants, &caught));
    // Now the shared areas pass, and each mutant's own must fail.
    sieve.sift(&mut invariants, &caught);
    for mutant in caught {
        assert!(!certificate::abc_proves(&invariants, &[mutant].into()), "{}", mutants[mutant]);
    }
}
