//! Whatever `check` passes goes the whole way: to a file, a signed release, other formats, a merge
//! and the lab.
//!
//! `POINTWORK_PROJECTS` sets how many generated projects are tried, and `POINTWORK_FIRST_SEED` from
//! which seed on. A failure names its seed.

mod exchange;
mod extremes;
mod release;

use std::collections::BTreeMap;
use std::env;

use pointwork_compiler::Compilation;
use pointwork_lab::LabStation;
use pointwork_lab::commission::{Verdict, commission};
use pointwork_layout::{Project, follow};
use pointwork_team::merge;
use pointwork_test_projects::sound_projects;

const DEFAULT_COUNT: u64 = 36;

type Outcome = Result<(), String>;

fn setting(name: &str, usual: u64) -> u64 {
    env::var(name).map_or(usual, |value| value.parse().expect("a whole number"))
}

/// Tries every project, so that one run shows all that fail.
fn for_each_project(trial: impl Fn(&Project, &Compilation) -> Outcome) {
    let projects = sound_projects(setting("POINTWORK_FIRST_SEED", 0))
        .take(setting("POINTWORK_PROJECTS", DEFAULT_COUNT) as usize);
    let failures = projects.filter_map(|(project, compilation)| {
        trial(&project, &compilation).err().map(|cause| format!("{}: {cause}", project.name))
    });
    let failures = Vec::from_iter(failures);
    assert!(failures.is_empty(), "{} failed:\n{}", failures.len(), failures.join("\n"));
}

fn ensure(holds: bool, otherwise: &str) -> Outcome {
    if holds { Ok(()) } else { Err(otherwise.into()) }
}

#[test]
fn it_saves_and_reopens_the_same() {
    for_each_project(|project, _| {
        let file = project.to_json();
        let reopened = Project::from_json(&file).map_err(|error| error.to_string())?;
        ensure(reopened == *project && reopened.to_json() == file, "it has changed")
    });
}

#[test]
fn it_merges_with_itself() {
    for_each_project(|project, _| {
        // Where the rails have changed since the base, keys that had no anchor get one.
        let (empty, mut anchored) = (Project::default(), project.clone());
        follow::anchor_all(&mut anchored);
        let cases = [
            ([project; 3], project),
            ([&empty, project, project], &anchored),
            ([&empty, &empty, project], &anchored),
        ];
        for (versions, expected) in cases {
            let merged =
                merge(versions, &BTreeMap::new()).map_err(|conflicts| format!("{conflicts:?}"))?;
            ensure(merged.project == *expected, "it has changed")?;
        }
        Ok(())
    });
}

#[test]
fn it_commissions() {
    for_each_project(|project, _| {
        let station =
            LabStation::new(project.clone(), &[1; 32]).map_err(|error| error.to_string())?;
        let cases = commission(&station, &|_| {});
        match cases.iter().find(|case| matches!(case.verdict, Verdict::Failed(_))) {
            Some(case) => Err(format!("{case:?}")),
            None => ensure(cases.iter().any(|case| case.verdict == Verdict::Passed), "no test ran"),
        }
    });
}

#[test]
fn it_is_safe_in_a_soak() {
    for_each_project(|project, _| {
        let station =
            LabStation::new(project.clone(), &[1; 32]).map_err(|error| error.to_string())?;
        let violations = pointwork_lab::soak(&station, 5000, 1, &drop).violations;
        violations.first().map_or(Ok(()), |violation| Err(violation.to_string()))
    });
}
