//! ABC reaches our verdicts from the AIGER file.

use pointwork_prover::Verdict;
use pointwork_test_projects::sound_projects;

use crate::support::{Station, abc_finds_no_bad_state, example};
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
    let stations = violating_stations();
    assert_eq!(stations.map(|station| station.both_verdicts()), [[Verdict::Violated; 2]; 4]);
}

/// The mutants rely on this quick check, so it must be able to fail.
#[test]
#[ignore = "needs ABC"]
fn it_finds_a_bad_state_unless_the_station_is_proved() {
    let has_no_bad_state = |station: Station| {
        let mut prover = station.prover();
        prover.prove(&mut |_| {});
        abc_finds_no_bad_state(&prover.aiger())
    };
    assert!(has_no_bad_state(Station::new(example("passing-loop"))));
    assert_eq!(violating_stations().map(has_no_bad_state), [false; 4]);
}

fn violating_stations() -> [Station; 4] {
    [
        wrong_rules::flank_forgotten(),
        wrong_rules::legs_changed_over(),
        wrong_rules::section_freed_early(),
        wrong_rules::signals_never_clear(),
    ]
}
