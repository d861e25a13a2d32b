//! How a route from the end signal takes over an overlap.

use crate::station::*;
use crate::table::*;

const THROUGH_TO_BRANCH: &str = "AToN cleared (West Platform +East); \
    NToBranch cleared (East Branch); proceed A S N; locked P1 P2 D";

#[test]
fn a_route_along_the_overlap_can_be_set_in_front_of_a_train() {
    Station::new().check(
        &[Set(AToN), Occupy(Approach), Set(NToLine)],
        "AToN cleared (West Platform +East); NToLine cleared (East Line); \
         proceed A S N; locked P1 P2 D",
    );
}

#[test]
fn the_signal_in_rear_is_at_stop_while_its_overlap_swings_and_then_clears_by_itself() {
    Station::new()
        .check(
            &[Set(AToN), Set(NToBranch)],
            "AToN locked (West Platform +East); NToBranch setting (East Branch); \
             locked P1 P2 D; moving P2 left",
        )
        .check(&[Wait(TRAVEL_MS)], THROUGH_TO_BRANCH);
}

#[test]
fn an_overlap_does_not_swing_in_front_of_a_train() {
    Station::new().check(
        &[Set(AToN), Occupy(Approach), Set(NToBranch)],
        &format!("refused: overlap of AToN in use; {A_TO_N_CLEARED}"),
    );
}

#[test]
fn a_route_takes_the_route_ahead_for_its_overlap() {
    Station::new().check(&[Set(NToBranch), Wait(TRAVEL_MS), Set(AToN)], THROUGH_TO_BRANCH);
}

#[test]
fn a_swung_overlap_needs_the_whole_route_ahead_clear() {
    Station::new().check(&[Set(NToBranch), Wait(TRAVEL_MS), Set(AToN)], THROUGH_TO_BRANCH).check(
        &[Occupy(Branch)],
        "AToN locked (West Platform +East); NToBranch locked (East Branch); locked P1 P2 D",
    );
}

#[test]
fn an_overlap_swings_back_when_the_route_ahead_is_cancelled() {
    Station::new()
        .check(&[Set(AToN), Set(NToBranch), Wait(TRAVEL_MS)], THROUGH_TO_BRANCH)
        .check(&[Cancel(N)], &format!("{A_TO_N_AT_STOP}; moving P2 right"))
        .check(&[Wait(TRAVEL_MS)], A_TO_N_CLEARED);
}

#[test]
fn a_route_that_another_train_has_entered_is_no_overlap() {
    Station::new().check(
        &[Set(NToBranch), Wait(TRAVEL_MS), Occupy(Platform), Occupy(East), Set(AToN)],
        "refused: P2 locked by NToBranch; NToBranch occupied (East Branch); locked P2",
    );
}

#[test]
fn a_shunting_route_does_not_swing_an_overlap() {
    let mut station = Station::new();
    station.table.row_mut(NToBranch).entry.is_shunting = true;
    station.check(
        &[Set(AToN), Set(NToBranch)],
        &format!("refused: P2 locked by AToN; {A_TO_N_CLEARED}"),
    );
}
