//! The lab's long runs, which have a worker to themselves.

use pointwork_lab::{LabStation, commission, replay, soak};
use pointwork_layout::Project;
use pointwork_layout::lab::Script;
use pointwork_reports::ColumnSpec::Text;
use pointwork_reports::Sheet;
use serde::{Deserialize, Serialize};

use crate::file_worker::File;

const SOAK_STEPS: u32 = 100_000;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Test {
    Commission,
    /// Random traffic and faults, from the given seed.
    Soak(u64),
    Scenarios,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Tested {
    pub has_passed: bool,
    pub summary: String,
    pub sheet: Sheet,
    /// Files to download, each with its title. A file's name is to follow the project's name.
    pub files: Vec<(String, File)>,
    /// A script that leads to a violation, if the soak found one.
    pub script: Option<Script>,
}

impl Test {
    pub(super) fn run(
        self,
        source: &Project,
        station: &LabStation,
        progress: &dyn Fn(f64),
    ) -> Tested {
        match self {
            Self::Commission => commissioning(source, station, progress),
            Self::Soak(seed) => soaking(station, seed, progress),
            Self::Scenarios => replaying(station, progress),
        }
    }
}

fn commissioning(source: &Project, station: &LabStation, progress: &dyn Fn(f64)) -> Tested {
    let cases = commission::commission(station, progress);
    let file = |title: &str, name: &str, content: String| {
        (title.into(), File { name: name.into(), content: content.into() })
    };
    let mut worst_first = Vec::from_iter(&cases);
    worst_first.sort_by_key(|case| match case.verdict {
        commission::Verdict::Failed(_) => 0,
        commission::Verdict::Skipped(_) => 1,
        commission::Verdict::Passed => 2,
    });
    let totals = commission::Totals::of(&cases);
    Tested {
        has_passed: totals.failed == 0,
        summary: totals.to_string(),
        sheet: commission::sheet("Tests", worst_first),
        files: vec![
            file("Report", "commissioning.html", commission::page(station, source, &cases)),
            file("JUnit XML", "commissioning.xml", commission::junit(source, &cases)),
        ],
        script: None,
    }
}

fn soaking(station: &LabStation, seed: u64, progress: &dyn Fn(f64)) -> Tested {
    let soak = soak(station, SOAK_STEPS, seed, progress);
    let has_passed = soak.violations.is_empty();
    let verdict = if has_passed { "No violation" } else { "A violation" };
    let rows = soak.violations.iter().map(|violation| [violation.to_string()].into());
    Tested {
        has_passed,
        summary: format!("{verdict} in {} steps with seed {seed}. {}", soak.steps, soak.statistics),
        sheet: Sheet::new("Violations", &[Text("Violation")], rows),
        files: Vec::new(),
        script: (!has_passed).then_some(soak.script),
    }
}

fn replaying(station: &LabStation, progress: &dyn Fn(f64)) -> Tested {
    let (scripts, mut rows, mut passed) = (&station.project.scenarios, Vec::new(), 0);
    for (at, script) in scripts.iter().enumerate() {
        progress(at as f64 / scripts.len() as f64);
        let replay = replay(station, script);
        passed += usize::from(replay.findings().next().is_none());
        let lines = [replay.verdict().to_owned()].into_iter().chain(replay.findings());
        rows.extend(lines.map(|line| [script.name.clone(), line].into()));
    }
    Tested {
        has_passed: passed == scripts.len(),
        summary: format!("{passed} of {} scenarios passed.", scripts.len()),
        sheet: Sheet::new("Scenarios", &[Text("Scenario"), Text("Result")], rows),
        files: Vec::new(),
        script: None,
    }
}
