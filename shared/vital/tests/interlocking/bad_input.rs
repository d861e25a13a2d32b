//! Numbers that the table does not have, and inputs or memory that are too short.

use pointwork_vital::interlocking::Command;
use pointwork_vital::interlocking::State::{Left, Proceed, Stop};

use crate::station::*;
use crate::table::*;

#[test]
fn a_number_beyond_the_table_is_refused() {
    for (route, device) in [(ROUTES.len(), DEVICES.len()), (usize::MAX, usize::MAX)] {
        Station::new()
            .check(&[Ask(Command::Set(route))], "refused: unknown")
            .check(&[Ask(Command::Throw(device, Left))], "refused: unknown")
            .check(&[Ask(Command::Cancel(device))], "refused: nothing to cancel");
    }
}

#[test]
fn a_signal_cannot_be_thrown_to_an_aspect() {
    for aspect in [Proceed, Stop] {
        Station::new().check(&[Throw(A, aspect)], "refused: unknown");
    }
}

#[test]
fn a_section_that_is_missing_from_the_inputs_counts_as_occupied() {
    let mut station = Station::new();
    station.check(&[Set(AToN)], A_TO_N_CLEARED);
    station.sections.truncate(East as usize);
    station.check(&[Wait(CYCLE_MS)], A_TO_N_AT_STOP);
    station.sections.clear();
    station.check(&[Wait(CYCLE_MS)], A_TO_N_ENTERED);
}

#[test]
fn points_whose_section_is_missing_from_the_inputs_are_not_thrown() {
    let mut station = Station::new();
    station.sections.clear();
    station.check(&[Throw(P1, Left)], "refused: P1 under a train");
}

#[test]
fn a_device_that_is_missing_from_the_inputs_counts_as_not_detected() {
    let mut station = Station::new();
    station.wired_devices = D as usize;
    station.check(
        &[Set(AToN), Wait(TRAVEL_MS)],
        "AToN setting (West Platform +East); locked P1 P2 D; moving D derailing",
    );
}

#[test]
fn a_machine_without_a_drive_is_never_moved() {
    let mut station = Station::new();
    station.drives.truncate(P1 as usize);
    station
        .check(&[Throw(P1, Left)], "refused: unknown")
        .check(&[Set(AToSiding), Wait(TRAVEL_MS)], "AToSiding setting (West Siding)");
}

#[test]
fn a_route_is_refused_until_the_memory_has_a_free_slot() {
    let mut station = Station::new();
    station.slots.truncate(1);
    station
        .check(&[Set(AToN), Set(NToLine)], &format!("refused: no room; {A_TO_N_CLEARED}"))
        .check(&[Set(AToN)], A_TO_N_CLEARED)
        .check(&[Cancel(A), Set(NToLine)], "NToLine cleared (East Line); proceed N; locked P2");
}
