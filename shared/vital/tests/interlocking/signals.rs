//! When a signal clears, and when it goes back to stop.

use crate::station::*;
use crate::table::*;

/// Each way to take one condition from `AToN`, and the step that gives it back.
const CONDITIONS: [(Step, Step); 14] = [
    // The path.
    (Occupy(West), Clear(West)),
    (Occupy(Platform), Clear(Platform)),
    (Report(West), Clear(West)),
    (Fail(P1), Repair(P1)),
    (Fail(A), Repair(A)),
    (Fail(S), Repair(S)),
    // The flank.
    (Occupy(Siding), Clear(Siding)),
    (Report(Siding), Clear(Siding)),
    (Fail(D), Repair(D)),
    // The overlap.
    (Occupy(East), Clear(East)),
    (Report(East), Clear(East)),
    (Fail(P2), Repair(P2)),
    (Fail(F), Repair(F)),
    // The end signal.
    (Fail(N), Repair(N)),
];

#[track_caller]
fn assert_at_stop_after(station: &mut Station, steps: &[Step]) {
    for &step in steps {
        station.take(step).unwrap();
    }
    assert_eq!([A, S].map(|signal| station.drive(signal).order), [None; 2], "after {steps:?}");
}

#[test]
fn a_signal_waits_for_each_condition_and_then_clears_by_itself() {
    for (fault, repair) in CONDITIONS {
        let mut station = Station::new();
        assert_at_stop_after(&mut station, &[fault, Set(AToN), Wait(1000)]);
        station.check(&[repair], A_TO_N_CLEARED);
    }
}

#[test]
fn a_signal_drops_when_any_condition_is_lost_and_must_be_asked_for_again() {
    for (fault, repair) in CONDITIONS {
        let mut station = Station::new();
        assert_at_stop_after(&mut station, &[Set(AToN), fault]);
        station.check(&[repair, Wait(10_000)], A_TO_N_AT_STOP).check(&[Set(AToN)], A_TO_N_CLEARED);
    }
}

#[test]
fn a_signal_ignores_what_its_route_does_not_need() {
    let elsewhere = [Occupy(Far), Occupy(Approach), Occupy(Branch), Occupy(Line), Fail(B), Fail(L)];
    Station::new().check(&[Set(AToN)], A_TO_N_CLEARED).check(&elsewhere, A_TO_N_CLEARED);
}

#[test]
fn a_dark_signal_protects_no_flank() {
    Station::new()
        .check(
            &[Fail(L), Set(AToSiding), Wait(TRAVEL_MS)],
            "AToSiding locked (West Siding); locked P1 D",
        )
        .check(&[Repair(L)], "AToSiding cleared (West Siding); proceed A; locked P1 D");
}

#[test]
fn a_train_puts_back_the_main_signal_and_the_shunting_signals_along_its_route() {
    Station::new()
        .check(&[Set(AToN), Occupy(Approach)], A_TO_N_CLEARED)
        .check(&[Occupy(West)], A_TO_N_ENTERED);
}

#[test]
fn a_shunting_route_clears_only_its_shunting_signal() {
    Station::new().check(&[Set(SToN)], "SToN cleared (Platform); proceed S");
}

#[test]
fn a_route_without_a_section_never_clears() {
    let mut station = Station::new();
    station.table.row_mut(SToN).path.sections = &[];
    station.check(&[Set(SToN), Wait(10_000)], "SToN locked ()");
}
