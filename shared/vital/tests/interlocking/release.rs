//! How a train frees its route, and what must not free it.

use crate::station::*;
use crate::table::*;

fn train_at_platform() -> Station {
    let mut station = Station::new();
    station.check(&[Set(AToN)], A_TO_N_CLEARED).check(RUN_TO_PLATFORM, A_TO_N_AT_PLATFORM);
    station
}

#[test]
fn a_section_is_freed_with_its_points_and_its_flank_once_the_train_has_left_it() {
    Station::new()
        .check(&[Set(AToN), Occupy(Approach), Occupy(West)], A_TO_N_ENTERED)
        .check(&[Clear(Approach), Occupy(Platform)], A_TO_N_ENTERED)
        .check(&[Clear(West)], "AToN occupied (Platform +East); locked P2");
}

#[test]
fn a_freed_section_can_be_used_by_a_conflicting_route() {
    train_at_platform().check(
        &[Set(AToSiding), Wait(TRAVEL_MS)],
        "AToN occupied (Platform +East); AToSiding cleared (West Siding); proceed A; locked P1 P2 D",
    );
}

#[test]
fn a_section_that_is_still_held_keeps_out_a_conflicting_route() {
    train_at_platform()
        .check(&[Set(SToN)], &format!("refused: conflicts with AToN; {A_TO_N_AT_PLATFORM}"));
}

#[test]
fn a_train_that_vanishes_before_the_next_section_frees_nothing() {
    Station::new().check(
        &[Set(AToN), Occupy(Approach), Occupy(West), Clear(Approach), Clear(West), Wait(600_000)],
        A_TO_N_ENTERED,
    );
}

#[test]
fn nothing_is_freed_while_the_approach_stays_occupied() {
    Station::new().check(
        &[Set(AToN), Occupy(Approach), Occupy(West), Occupy(Platform), Clear(West)],
        A_TO_N_ENTERED,
    );
}

#[test]
fn sections_that_fail_in_turn_with_no_train_at_the_signal_free_nothing() {
    Station::new()
        .check(
            &[Set(AToN), Occupy(West), Occupy(Platform), Clear(West), Wait(600_000)],
            A_TO_N_ENTERED,
        )
        .check(&[Clear(Platform)], A_TO_N_AT_STOP);
}

#[test]
fn another_units_reports_prove_no_passage() {
    Station::new().check(
        &[
            Set(AToN),
            Report(Approach),
            Report(West),
            Clear(Approach),
            Report(Platform),
            Clear(West),
        ],
        A_TO_N_AT_STOP,
    );
}

#[test]
fn a_train_that_passes_a_signal_which_never_cleared_frees_nothing() {
    Station::new()
        .check(&[Fail(N), Set(AToN)], A_TO_N_AT_STOP)
        .check(RUN_TO_PLATFORM, A_TO_N_AT_STOP);
}

/// The platform's 500 m take 50 s at 36 km/h.
#[test]
fn the_overlap_and_the_last_section_are_freed_60_s_after_the_train_must_have_arrived() {
    train_at_platform().check(&[Wait(109_900)], A_TO_N_AT_PLATFORM).check(&[Wait(100)], IDLE);
}

/// The platform's 500 m take 100 s at 18 km/h.
#[test]
fn a_train_on_a_slow_route_is_given_longer_to_arrive() {
    let mut station = Station::new();
    station.table.row_mut(AToN).entry.speed_m_per_h = 18_000;
    station
        .check(&[Set(AToN)], A_TO_N_CLEARED)
        .check(RUN_TO_PLATFORM, A_TO_N_AT_PLATFORM)
        .check(&[Wait(159_900)], A_TO_N_AT_PLATFORM)
        .check(&[Wait(100)], IDLE);
}

/// The 600 m from the train's rear section take 60 s at 36 km/h.
#[test]
fn a_long_train_that_has_arrived_gives_up_its_overlap_but_not_the_points_under_it() {
    Station::new()
        .check(&[Set(AToN), Occupy(Approach), Occupy(West), Clear(Approach)], A_TO_N_ENTERED)
        .check(&[Occupy(Platform), Wait(119_900)], A_TO_N_ENTERED)
        .check(&[Wait(100)], "AToN occupied (West Platform); locked P1 D");
}

#[test]
fn a_train_that_overruns_keeps_the_overlap_until_it_has_left_it() {
    train_at_platform()
        .check(&[Occupy(East), Clear(Platform), Wait(600_000)], "AToN occupied (+East); locked P2")
        .check(&[Clear(East)], IDLE);
}

#[test]
fn a_train_that_runs_through_frees_each_route_behind_it() {
    train_at_platform()
        .check(
            &[Set(NToLine), Occupy(East), Clear(Platform)],
            "NToLine occupied (East Line); locked P2",
        )
        .check(&[Occupy(Line), Clear(East)], "NToLine occupied (Line)")
        .check(&[Clear(Line)], IDLE);
}

#[test]
fn a_lone_section_with_no_approach_proves_no_train_and_can_be_asked_for_again() {
    Station::new()
        .check(&[Set(SToN), Occupy(Platform), Clear(Platform)], "SToN locked (Platform)")
        .check(&[Set(SToN)], "SToN cleared (Platform); proceed S");
}

#[test]
fn a_lone_section_with_no_approach_is_freed_by_a_train_in_the_next_route() {
    Station::new().check(
        &[Set(SToN), Set(NToLine), Occupy(Platform), Occupy(East), Clear(Platform)],
        "NToLine occupied (East Line); locked P2",
    );
}
