//! How points and derailers are called, locked and cut off.

use pointwork_vital::interlocking::State::{Left, Passable, Right};

use crate::station::*;
use crate::table::*;

const SIDING_SETTING: &str = "AToSiding setting (West Siding); locked P1 D";
const SIDING_CLEARED: &str = "AToSiding cleared (West Siding); proceed A; locked P1 D";

#[test]
fn a_route_calls_its_machines_and_clears_once_they_are_detected() {
    let moving = format!("{SIDING_SETTING}; moving P1 left D passable");
    Station::new()
        .check(&[Set(AToSiding)], &moving)
        .check(&[Wait(TRAVEL_MS - CYCLE_MS)], &moving)
        .check(&[Wait(CYCLE_MS)], SIDING_CLEARED);
}

#[test]
fn a_route_calls_the_machines_of_its_flank_and_its_overlap() {
    Station::new()
        .check(&[Throw(D, Passable), Throw(P2, Left), Wait(TRAVEL_MS)], IDLE)
        .check(
            &[Set(AToN)],
            "AToN setting (West Platform +East); locked P1 P2 D; moving P2 right D derailing",
        )
        .check(&[Wait(TRAVEL_MS)], A_TO_N_CLEARED);
}

#[test]
fn free_points_can_be_thrown_singly() {
    Station::new().check(&[Throw(P1, Left)], "moving P1 left").check(&[Wait(TRAVEL_MS)], IDLE);
}

#[test]
fn no_machine_of_a_path_a_flank_or_an_overlap_can_be_thrown() {
    for (machine, to) in [(P1, Left), (D, Passable), (P2, Left)] {
        Station::new().check(
            &[Set(AToN), Throw(machine, to)],
            &format!("refused: {machine:?} locked by AToN; {A_TO_N_CLEARED}"),
        );
    }
}

#[test]
fn points_under_a_train_are_not_thrown_singly_or_by_a_route() {
    for train in [Occupy(West), Report(West)] {
        for order in [Throw(P1, Left), Set(AToSiding)] {
            Station::new().check(&[train, order], "refused: P1 under a train");
        }
    }
}

#[test]
fn points_under_a_train_that_already_lie_right_can_be_locked() {
    Station::new().check(&[Occupy(West), Set(AToN)], A_TO_N_AT_STOP);
}

#[test]
fn a_route_does_not_start_a_motor_while_a_train_is_on_the_points() {
    Station::new()
        .check(&[Occupy(West), Set(AToN), Fail(P1)], A_TO_N_AT_STOP)
        .check(&[Clear(West)], &format!("{A_TO_N_AT_STOP}; moving P1 right"));
}

#[test]
fn a_throw_that_has_begun_is_finished_under_a_train() {
    Station::new()
        .check(&[Throw(P1, Left), Wait(1000), Occupy(West)], "moving P1 left")
        .check(&[Wait(3000)], IDLE);
}

#[test]
fn points_that_were_just_ordered_away_do_not_count_as_detected() {
    Station::new().check(
        &[Throw(P1, Left), Set(AToN)],
        "AToN setting (West Platform +East); locked P1 P2 D; moving P1 right",
    );
}

#[test]
fn a_motor_is_cut_off_after_12_s_until_it_is_thrown_again() {
    Station::new()
        .check(&[Fail(P1), Throw(P1, Left), Wait(11_900)], "moving P1 left")
        .check(&[Wait(100)], "failed P1")
        .check(&[Wait(60_000)], "failed P1")
        .check(&[Throw(P1, Right)], "moving P1 right");
}

#[test]
fn a_route_tries_failed_points_again_only_when_it_is_asked_for_again() {
    Station::new()
        .check(&[Fail(P1), Set(AToSiding), Wait(60_000)], &format!("{SIDING_SETTING}; failed P1"))
        .check(&[Set(AToSiding)], &format!("{SIDING_SETTING}; moving P1 left"))
        .check(&[Repair(P1)], SIDING_CLEARED);
}
