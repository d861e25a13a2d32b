//! Which routes may be set together.

use pointwork_vital::interlocking::Refusal;

use crate::station::*;
use crate::table::*;

#[test]
fn a_route_locks_its_path_flank_and_overlap_and_clears_its_signals() {
    Station::new()
        .check(&[Wait(1000)], IDLE)
        .check(&[Set(AToN)], "AToN cleared (West Platform +East); proceed A S; locked P1 P2 D")
        .check(&[Wait(600_000)], A_TO_N_CLEARED);
}

#[test]
fn asking_again_for_a_cleared_route_changes_nothing() {
    Station::new().check(&[Set(AToN), Set(AToN)], A_TO_N_CLEARED);
}

#[test]
fn an_opposing_route_is_refused() {
    Station::new()
        .check(&[Set(AToN), Set(FToL)], &format!("refused: conflicts with AToN; {A_TO_N_CLEARED}"));
}

#[test]
fn two_routes_exclude_each_other_exactly_if_the_table_says_so() {
    let permitted = ROUTES.into_iter().filter(|&route| route != LToFar);
    for first in permitted.clone() {
        for second in permitted.clone() {
            let mut station = Station::new();
            station.take(Set(first)).unwrap();
            let conflict =
                CONFLICTS.contains(&(first, second)) || CONFLICTS.contains(&(second, first));
            assert_eq!(
                station.take(Set(second)).err(),
                conflict.then_some(Refusal::Conflict(first as usize)),
                "{second:?} after {first:?}"
            );
        }
    }
}

#[test]
fn routes_that_follow_each_other_are_cleared_together() {
    Station::new().check(
        &[Set(BToA), Set(AToN), Set(NToLine)],
        "BToA cleared (Approach +West); AToN cleared (West Platform +East); \
         NToLine cleared (East Line); proceed B A S N; locked P1 P2 D",
    );
}

#[test]
fn a_forbidden_route_is_refused() {
    Station::new().check(&[Set(LToFar)], "refused: forbidden");
}

#[test]
fn a_refused_route_is_not_kept_for_later() {
    Station::new()
        .check(&[Set(AToN), Set(FToL), Cancel(A), Wait(10_000)], "refused: conflicts with AToN");
}

#[test]
fn a_route_with_a_train_in_it_cannot_be_asked_for_again() {
    Station::new().check(
        &[Set(AToN), Occupy(Approach), Occupy(West), Set(AToN)],
        &format!("refused: in use; {A_TO_N_ENTERED}"),
    );
}

#[test]
fn locks_keep_routes_apart_even_if_the_table_omits_their_conflict() {
    for (second, refusal) in [(AToSiding, "P1 locked by AToN"), (FToL, "F locked by AToN")] {
        let mut station = Station::new();
        station.table.conflicts = &[];
        station.check(&[Set(AToN), Set(second)], &format!("refused: {refusal}; {A_TO_N_CLEARED}"));
    }
}
