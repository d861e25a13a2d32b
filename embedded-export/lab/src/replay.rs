//! Runs a recorded scenario again, and compares the result with the recording.

use std::collections::BTreeMap;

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
    /// The violations and the differences, in words. There are none if the replay has passed.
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

pub fn replay(station: &LabStation, script: &Script) -> Replay {
    let mut lab = Lab::playing(station, script);
    while !lab.has_played(script) {
        lab.step();
    }
    lab.judge(script)
}

impl Lab<'_> {
    pub fn has_played(&self, script: &Script) -> bool {
        self.now_ms() >= script.steps.iter().map(|step| step.at_ms).fold(script.until_ms, u32::max)
    }

    /// Compares the run with the script's recorded outcome. The lab must have played the script.
    pub fn judge(&mut self, script: &Script) -> Replay {
        self.play_what_is_due();
        let (station, mut differences) = (self.station, self.mishaps.clone());
        let recorded = station.follow(script.clone()).outcome;
        if let Some((then, now)) = recorded.zip(self.script("").outcome) {
            differences.extend(changed_counts(&then.cleared, &now.cleared).map(
                |(route, times)| {
                    let name = station.find_route(route).map(|entry| station.route_name(entry));
                    let name =
                        name.unwrap_or_else(|_| format!("from {} to {}", route.start, route.end));
                    format!("Route {name} was cleared {times}.")
                },
            ));
            let passed = changed_counts(&then.passed, &now.passed);
            differences.extend(
                passed
                    .map(|(id, times)| format!("Signal {} was passed {times}.", station.name(id))),
            );
        }
        Replay { violations: self.violations().to_vec(), differences, statistics: self.statistics }
    }
}

/// The items that occur more often in one list than in the other, with both counts in words.
fn changed_counts<'a, T: Ord>(
    then: &'a [T],
    now: &'a [T],
) -> impl Iterator<Item = (&'a T, String)> {
    let mut counts = BTreeMap::<_, [usize; 2]>::new();
    for (which, list) in [then, now].into_iter().enumerate() {
        for key in list {
            counts.entry(key).or_default()[which] += 1;
        }
    }
    let changed = counts.into_iter().filter(|(_, [then, now])| then != now);
    changed.map(|(key, [then, now])| (key, format!("{now} ×, and {then} × in the recording")))
}
