//! Runs a recorded scenario again, and holds the result against the recording.

use std::collections::BTreeMap;

use pointwork_layout::follow;
use pointwork_layout::lab::Script;

use crate::{Lab, LabStation, Statistics, Violation};

#[derive(Clone, Debug)]
pub struct Replay {
    pub violations: Vec<Violation>,
    /// Steps that could not be done, and whatever came out otherwise than was recorded.
    pub differences: Vec<String>,
    pub statistics: Statistics,
}

impl Replay {
    /// There are none if it has passed.
    pub fn findings(&self) -> impl Iterator<Item = String> {
        self.violations.iter().map(ToString::to_string).chain(self.differences.iter().cloned())
    }

    pub fn verdict(&self) -> &'static str {
        match (&self.violations[..], &self.differences[..]) {
            ([], []) => "Passed.",
            ([], _) => "FAILED: it differs from the recording.",
            _ => "FAILED: the monitor found a violation.",
        }
    }
}

pub fn replay(bench: &LabStation, script: &Script) -> Replay {
    let mut lab = Lab::playing(bench, script);
    while !lab.has_played(script) {
        lab.step();
    }
    lab.judge(script)
}

impl Lab<'_> {
    pub fn has_played(&self, script: &Script) -> bool {
        self.now_ms() >= script.steps.iter().map(|own| own.at_ms).fold(script.until_ms, u32::max)
    }

    /// For a lab that has played the script.
    pub fn judge(&mut self, script: &Script) -> Replay {
        self.play_what_is_due();
        let (bench, mut differences) = (self.bench, self.mishaps.clone());
        let recorded = follow::script(&bench.project, script.clone()).outcome;
        if let Some((then, now)) = recorded.zip(self.script("").outcome) {
            differences.extend(tally(&then.cleared, &now.cleared).map(|(route, times)| {
                let name = bench.entry(route).map(|own| bench.route_name(own));
                let name =
                    name.unwrap_or_else(|_| format!("from {} to {}", route.start, route.end));
                format!("Route {name} was cleared {times}.")
            }));
            let passed = tally(&then.passed, &now.passed);
            differences.extend(
                passed.map(|(id, times)| format!("Signal {} was passed {times}.", bench.name(id))),
            );
        }
        Replay { violations: self.violations().to_vec(), differences, statistics: self.statistics }
    }
}

/// What stands more often in one list than in the other, with both counts in words.
fn tally<'a, T: Ord>(then: &'a [T], now: &'a [T]) -> impl Iterator<Item = (&'a T, String)> {
    let mut counts = BTreeMap::<_, [usize; 2]>::new();
    for (which, list) in [then, now].into_iter().enumerate() {
        list.iter().for_each(|own| counts.entry(own).or_default()[which] += 1);
    }
    let changed = counts.into_iter().filter(|(_, [then, now])| then != now);
    changed.map(|(own, [then, now])| (own, format!("{now} ×, and {then} × in the recording")))
}
