//! Finds the duties that each mutant may fail, by asking about many mutants at once.

use std::collections::BTreeSet;

use foldhash::HashMap;
use pointwork_prover::internals::{Answer, Bit, Solver};

use super::invariants::{Duty, Invariants, Questions};

/// How many times an area that cannot prove the station takes in the neighbours of its lemmas.
const WIDENINGS: usize = 2;

pub struct Sieve {
    /// For each shared area, the mutants that it has yet to be asked about with their present lemmas.
    waiting: Vec<BTreeSet<usize>>,
    lemmas_saying: HashMap<Bit, Vec<usize>>,
}

impl Sieve {
    pub fn new(invariants: &mut Invariants<'_>, mutants: &BTreeSet<usize>) -> Self {
        while !prove_station(invariants) {}
        let mut lemmas_saying = HashMap::<_, Vec<_>>::default();
        for (at, lemma) in invariants.lemmas.iter().enumerate() {
            lemmas_saying.entry(lemma.holds).or_default().push(at);
        }
        Self { waiting: vec![mutants.clone(); invariants.areas.len()], lemmas_saying }
    }

    pub fn drop_lemma(&mut self, invariants: &mut Invariants<'_>, mutant: usize, holds: Bit) {
        for &lemma in self.lemmas_saying.get(&holds).into_iter().flatten() {
            if invariants.drop_lemma(mutant, lemma) {
                for (area, waiting) in invariants.areas.iter().zip(&mut self.waiting) {
                    waiting.extend(area.assumed.contains(&lemma).then_some(mutant));
                }
            }
        }
    }

    /// Moves each duty that one of these mutants may fail into that mutant's own area.
    pub fn sift(&mut self, invariants: &mut Invariants<'_>, mutants: &BTreeSet<usize>) {
        for area in 0..self.waiting.len() {
            let asked =
                BTreeSet::from_iter(self.waiting[area].extract_if(.., |at| mutants.contains(at)));
            if asked.is_empty() {
                continue;
            }
            for (mutant, duty) in failures(invariants, area, &asked) {
                let mutant = mutant.expect("the station itself is proved");
                match duty {
                    Duty::Start(at) => {
                        self.drop_lemma(invariants, mutant, invariants.lemmas[at].holds)
                    }
                    _ => invariants.own_areas.entry(mutant).or_default().duties.push(duty),
                }
            }
        }
    }
}

/// Gives each area the lemmas that it needs for the station itself. Returns false if it had to strike
/// out some that do not hold.
fn prove_station(invariants: &mut Invariants<'_>) -> bool {
    let (station, mut is_proved) = (&BTreeSet::new(), true);
    for area in 0..invariants.areas.len() {
        let usual = invariants.areas[area].assumed.clone();
        let mut failed = failures(invariants, area, station);
        for _ in 0..WIDENINGS {
            if !failed.is_empty() {
                let assumed =
                    invariants.areas[area].assumed.iter().map(|&at| invariants.lemmas[at].holds);
                invariants.areas[area].assumed = invariants.lemmas_about(assumed);
                failed = failures(invariants, area, station);
            }
        }
        for (_, duty) in failed {
            let (Duty::Start(lemma) | Duty::Keep(lemma)) = duty else {
                panic!("the station itself is not proved")
            };
            let lemma = &mut invariants.lemmas[lemma];
            (lemma.holds, lemma.holds_after, is_proved) = (Bit::TRUE, Bit::TRUE, false);
            invariants.areas[area].assumed = usual.clone();
        }
    }
    is_proved
}

/// The duties of a shared area that may be failed, each with its mutant, or with `None` for the station
/// itself.
fn failures(
    invariants: &Invariants<'_>,
    area: usize,
    mutants: &BTreeSet<usize>,
) -> Vec<(Option<usize>, Duty)> {
    let area = &invariants.areas[area];
    let Questions { circuit, switches, premises, failures } =
        invariants.shared_questions(area, mutants);
    if switches.is_empty() && !mutants.is_empty() {
        return Vec::new();
    }
    let (mut solver, mut found) = (Solver::new(), Vec::new());
    premises.iter().for_each(|&premise| solver.assume_always(&circuit, premise));
    failures.iter().for_each(|&failure| solver.learn_of(&circuit, failure));
    // Each question grows by the switches for which it has been answered.
    let mut questions = Vec::from_iter(failures.iter().map(|&failure| vec![failure]));
    for at in 0..questions.len() {
        while solver.ask(&circuit, &questions[at], u64::MAX) == Answer::Possible {
            let is_on = |bit| solver.value(bit) == Some(true);
            let culprit = switches.iter().find(|&&(_, switch)| is_on(switch));
            let is_another = culprit.map_or(Bit::FALSE, |&(_, switch)| !switch);
            // The step that fails this duty may fail later ones too.
            for (question, &duty) in questions.iter_mut().zip(&area.duties).skip(at) {
                if is_on(question[0]) && !question.contains(&is_another) {
                    question.push(is_another);
                    found.push((culprit.map(|&(mutant, _)| mutant), duty));
                }
            }
        }
    }
    found
}
