//! The acceptance tests of a station. They are made from the project's control table, and run
//! against the units, through the CTC and its link.

mod findings;
mod operations;
mod release;
mod report;
mod route;
mod trains;

use std::fmt;

use pointwork_layout::lab::{Action, Order, Voting};
use pointwork_units::{Denial, Interlocking};
use serde::Serialize;

use crate::{Lab, LabStation, STEP_MS};
pub use report::{junit, page, sheet};

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Case {
    /// The station, the route or the train that is tested.
    pub subject: String,
    pub test: String,
    #[serde(flatten)]
    pub verdict: Verdict,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case", tag = "result", content = "cause")]
pub enum Verdict {
    Passed,
    Failed(String),
    /// The layout does not allow the test.
    Skipped(String),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Totals {
    pub passed: usize,
    pub failed: usize,
    pub skipped: usize,
}

impl Totals {
    pub fn of(cases: &[Case]) -> Self {
        let mut totals = Self::default();
        for case in cases {
            match case.verdict {
                Verdict::Passed => totals.passed += 1,
                Verdict::Failed(_) => totals.failed += 1,
                Verdict::Skipped(_) => totals.skipped += 1,
            }
        }
        totals
    }
}

impl fmt::Display for Totals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { passed, failed, skipped } = self;
        write!(f, "{passed} tests passed, {failed} failed, and {skipped} were skipped.")
    }
}

/// Runs all tests of a station. `progress` is told the share that is done, from 0 to 1.
pub fn commission(station: &LabStation, progress: &dyn Fn(f64)) -> Vec<Case> {
    let (mut lab, mut cases) = (Lab::new(station, Voting::TwoOfTwo), Vec::new());
    let mut station_tests = Tests { subject: "Station".into(), cases: &mut cases };
    if !station_tests.record("The units start, and their links come up", lab.start_up()) {
        return cases;
    }
    let entries = station.compilation.control.entries.len();
    if entries == 0 {
        station_tests.record("It has routes", Err(Verdict::Skipped("it has none".into())));
    }
    let timings = release::timings(&lab);
    for (entry, timing) in station.routes().zip(&timings) {
        progress(entry.get() as f64 / entries as f64);
        let mut tests =
            Tests { subject: format!("Route {}", station.route_name(entry)), cases: &mut cases };
        route::test(&lab, entry, timing, &mut tests);
        operations::test_choices(&lab, entry, &mut tests);
    }
    for area in &station.compilation.control.local_areas {
        let subject = format!("Local shunting area {}", area.name);
        operations::test_area(&lab, area, &mut Tests { subject, cases: &mut cases });
    }
    for (kind, train) in station.project.trains.iter().enumerate() {
        let subject = format!("Train {}", pointwork_layout::Identified::label(train));
        trains::test_brakes(&lab, kind, &mut Tests { subject, cases: &mut cases });
    }
    cases
}

/// The outcome of a test. Any verdict but a pass is an `Err`, so that `?` ends the test early.
type Trial = Result<(), Verdict>;

struct Tests<'c> {
    subject: String,
    cases: &'c mut Vec<Case>,
}

impl Tests<'_> {
    /// Records a test's outcome, and returns whether the test passed.
    fn record(&mut self, test: impl Into<String>, trial: Trial) -> bool {
        let (is_passed, verdict) = (trial.is_ok(), trial.err().unwrap_or(Verdict::Passed));
        self.cases.push(Case { subject: self.subject.clone(), test: test.into(), verdict });
        is_passed
    }

    /// Runs a test on a copy of the lab, and records its outcome.
    fn run<'a>(
        &mut self,
        test: impl Into<String>,
        lab: &Lab<'a>,
        trial: impl FnOnce(&mut Lab<'a>) -> Trial,
    ) {
        self.record(test, trial(&mut lab.clone()));
    }
}

fn require(holds: bool, otherwise: impl Into<String>) -> Trial {
    if holds { Ok(()) } else { Err(Verdict::Failed(otherwise.into())) }
}

/// The steps that tests are made of. Whatever a test waits for, it fails if the monitor finds a
/// violation.
impl Lab<'_> {
    fn run_until(
        &mut self,
        seconds: f64,
        has_come: impl Fn(&Self) -> bool,
    ) -> Result<bool, Verdict> {
        for _ in 0..(seconds * 1000.0) as u32 / STEP_MS {
            self.step();
            if let Some(violation) = self.violations().first() {
                return Err(Verdict::Failed(violation.message.trim_end_matches('.').into()));
            } else if has_come(self) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether equations work the station. A unit that works by its control table keeps other times.
    fn has_logic(&self) -> bool {
        self.units.interlocking.as_ref().is_some_and(Interlocking::has_logic)
    }

    fn wait(&mut self, seconds: f64) -> Trial {
        self.run_until(seconds, |_| false).map(drop)
    }

    fn expect(&mut self, seconds: f64, otherwise: &str, has_come: impl Fn(&Self) -> bool) -> Trial {
        require(self.run_until(seconds, has_come)?, otherwise)
    }

    fn attempt(&mut self, action: Action) -> Trial {
        self.act(action).map_err(Verdict::Failed)
    }

    /// Gives an order at the centre, confirms it, and returns the interlocking's answer.
    fn command(&mut self, order: Order) -> Result<Result<(), Denial>, Verdict> {
        self.verdict = None;
        self.attempt(Action::Centre(order))?;
        self.attempt(Action::Confirm)?;
        self.run_until(2.0, |lab| lab.verdict.is_some())?;
        self.verdict
            .map(|(_, answer)| answer)
            .ok_or(Verdict::Failed("the order did not reach the interlocking".into()))
    }

    fn start_up(&mut self) -> Trial {
        let is_up = self.run_until(30.0, |lab| {
            lab.units
                .link_counts()
                .iter()
                .all(|(.., counts)| counts.is_some_and(|counts| counts.is_up))
        })?;
        let refusal = self.units.refusals.iter().flatten().next();
        require(
            is_up,
            refusal.map_or("a link stays down".into(), |cause| {
                format!("a unit does not start, as {cause}")
            }),
        )?;
        self.wait(10.0)
    }
}
