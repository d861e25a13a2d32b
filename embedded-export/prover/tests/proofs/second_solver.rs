//! ABC reaches our verdicts from the AIGER file.

use pointwork_prover::Verdict;
use pointwork_test_projects::sound_projects;

use crate::support::{Station, example};
use crate::wrong_rules;

#[test]
#[ignore = "needs ABC"]
fn it_agrees_on_proofs() {
    let examples = ["passing-loop", "figure-2", "junction"].map(example);
    for project in
        examples.into_iter().chain(sound_projects(0).take(10).map(|(project, _)| project))
    {
        let station = Station::new(project);
        assert_eq!(station.both_verdicts(), [Verdict::Proved; 2], "{}", station.project.name);
    }
}

#[test]
#[ignore = "needs ABC"]
fn it_agrees_on_violations() {
    let stations = [
        wrong_rules::flank_forgotten(),
        wrong_rules::legs_changed_over(),
        wrong_rules::section_freed_early(),
        wrong_rules::signals_never_clear(),
    ];
    assert_eq!(stations.map(|station| station.both_verdicts()), [[Verdict::Violated; 2]; 4]);
}
