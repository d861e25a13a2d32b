//! What outlasts a restart, in which the routes are kept and disarmed, and the drives are lost.

use crate::station::*;
use crate::table::*;

#[test]
fn a_route_stays_locked_with_its_signal_at_stop_until_it_is_asked_for_again() {
    Station::new()
        .check(&[Set(AToN), Restart, Wait(10_000)], A_TO_N_AT_STOP)
        .check(&[Set(AToN)], A_TO_N_CLEARED);
}

#[test]
fn no_machine_moves_until_its_route_is_asked_for_again() {
    Station::new()
        .check(
            &[Set(AToSiding), Wait(1000), Restart, Wait(10_000)],
            "AToSiding setting (West Siding); locked P1 D",
        )
        .check(
            &[Set(AToSiding), Wait(TRAVEL_MS)],
            "AToSiding cleared (West Siding); proceed A; locked P1 D",
        );
}

#[test]
fn a_train_that_saw_the_signal_before_the_restart_still_holds_the_route() {
    Station::new().check(&[Set(AToN), Occupy(Approach), Restart, Cancel(A)], A_TO_N_CANCELLED);
}

#[test]
fn the_wait_of_a_cancelled_route_runs_on() {
    Station::new()
        .check(&[Set(AToN), Occupy(Approach), Cancel(A), Wait(60_000)], A_TO_N_CANCELLED)
        .check(&[Restart, Wait(59_900)], A_TO_N_CANCELLED)
        .check(&[Wait(100)], IDLE);
}

#[test]
fn a_train_still_frees_its_route() {
    Station::new()
        .check(&[Set(AToN), Restart], A_TO_N_AT_STOP)
        .check(RUN_TO_PLATFORM, A_TO_N_AT_PLATFORM);
}
