//! Cancelling a route, and approach locking.

use pointwork_vital::interlocking::Occupancy;
use pointwork_vital::interlocking::State::Left;

use crate::station::*;
use crate::table::*;

fn cancelled_before_a_train() -> Station {
    let mut station = Station::new();
    station.check(&[Set(AToN), Occupy(Approach), Cancel(A)], A_TO_N_CANCELLED);
    station
}

#[test]
fn a_route_with_no_train_near_is_freed_at_once() {
    Station::new().check(&[Set(AToN), Cancel(A)], IDLE);
}

#[test]
fn cancelling_frees_only_the_route_from_that_signal() {
    Station::new().check(
        &[Set(BToA), Set(AToN), Set(NToLine), Cancel(B)],
        "AToN cleared (West Platform +East); NToLine cleared (East Line); \
         proceed A S N; locked P1 P2 D",
    );
}

#[test]
fn a_signal_with_no_route_has_nothing_to_cancel() {
    Station::new()
        .check(&[Set(AToN), Cancel(N)], &format!("refused: nothing to cancel; {A_TO_N_CLEARED}"));
}

#[test]
fn a_route_is_held_for_120_s_before_an_approaching_train() {
    cancelled_before_a_train().check(&[Wait(119_900)], A_TO_N_CANCELLED).check(&[Wait(100)], IDLE);
}

#[test]
fn a_held_route_still_keeps_out_other_routes_and_locks_its_points() {
    cancelled_before_a_train().check(
        &[Set(AToSiding), Throw(P1, Left)],
        &format!("refused: conflicts with AToN; refused: P1 locked by AToN; {A_TO_N_CANCELLED}"),
    );
}

#[test]
fn cancelling_again_neither_shortens_nor_restarts_the_wait() {
    cancelled_before_a_train()
        .check(&[Wait(30_000), Cancel(A), Clear(Approach)], A_TO_N_CANCELLED)
        .check(&[Wait(30_000), Cancel(A), Wait(59_900)], A_TO_N_CANCELLED)
        .check(&[Wait(100)], IDLE);
}

#[test]
fn a_held_route_can_be_cleared_again_and_then_stays() {
    cancelled_before_a_train().check(&[Wait(60_000), Set(AToN), Wait(120_000)], A_TO_N_CLEARED);
}

#[test]
fn a_train_that_could_not_stop_keeps_the_route_beyond_the_wait() {
    cancelled_before_a_train().check(&[Occupy(West), Wait(600_000)], A_TO_N_CANCELLED);
}

#[test]
fn a_train_that_arrives_in_the_cycle_of_the_cancellation_holds_the_route() {
    let mut station = Station::new();
    station.check(&[Set(AToN)], A_TO_N_CLEARED);
    station.sections[Approach as usize] = Occupancy::Occupied;
    station.check(&[Cancel(A)], A_TO_N_CANCELLED);
}

#[test]
fn another_units_report_of_the_approach_holds_the_route() {
    Station::new().check(&[Set(AToN), Report(Approach), Cancel(A)], A_TO_N_CANCELLED);
}

#[test]
fn a_signal_that_dropped_before_the_cancellation_still_holds_the_route() {
    Station::new().check(&[Set(AToN), Occupy(Approach), Fail(N), Cancel(A)], A_TO_N_CANCELLED);
}

#[test]
fn a_route_that_never_cleared_is_freed_at_once_even_before_a_train() {
    Station::new().check(&[Fail(N), Occupy(Approach), Set(AToN), Cancel(A)], IDLE);
}

#[test]
fn a_route_is_held_for_as_long_as_a_train_has_a_route_toward_it() {
    Station::new()
        .check(
            &[Set(BToA), Set(AToN), Occupy(Far), Cancel(A), Wait(600_000)],
            "BToA cleared (Approach +West); AToN releasing (West Platform +East); \
             proceed B; locked P1 P2 D",
        )
        .check(&[Cancel(B), Wait(121_000)], IDLE);
}

#[test]
fn a_route_with_no_approach_section_is_always_held_for_120_s() {
    Station::new()
        .check(&[Set(SToN), Cancel(S), Wait(119_900)], "SToN releasing (Platform)")
        .check(&[Wait(100)], IDLE);
}
