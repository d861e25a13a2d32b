//! Real stations.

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
