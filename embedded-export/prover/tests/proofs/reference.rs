//! Real stations.

use pointwork_layout::RuleBook;
use pointwork_prover::Verdict;

use crate::support::{Station, read};

#[test]
#[ignore = "needs POINTWORK_REFERENCE and ABC"]
fn both_solvers_prove_arna_and_asker() {
    let folder = std::env::var("POINTWORK_REFERENCE").unwrap();
    for name in ["arna", "asker"] {
        let station = Station::new(read(&format!("{folder}/layouts/railml2/{name}.railml")));
        assert_eq!(station.both_verdicts(), [Verdict::Proved; 2], "{name}");
    }
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn p_hausen_is_proved() {
    let folder = std::env::var("POINTWORK_REFERENCE").unwrap();
    let mut project = read(&format!("{folder}/p-hausen/p-hausen.planpro"));
    project.settings.set_rule_book(RuleBook::named("db").unwrap());
    assert_eq!(Station::new(project).prove().result, Verdict::Proved);
}
