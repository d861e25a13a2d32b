//! A balise group's messages, and what a train makes of them.

use pointwork_units::SupervisionState::{StaffResponsible, Supervised, Tripped};
use pointwork_units::{BaliseGroup, Onboard, Source, SupervisionState, TelegramRoute};
use pointwork_vital::braking::{Command, KMH_PER_MPS};

use crate::station::*;

const CUT_OFF: Option<Option<TelegramRoute>> = None;
const AT_STOP: Option<Option<TelegramRoute>> = Some(None);

fn cleared_to(end: &str) -> Option<Option<TelegramRoute>> {
    Some(Some(route("A", end)))
}

fn message(unit_id: &'static str, signal: Option<Option<TelegramRoute>>) -> Vec<&'static [u8]> {
    BaliseGroup::boot(flash(unit_id)).unwrap().message(signal)
}

fn message_at_a(signal: Option<Option<TelegramRoute>>) -> Vec<&'static [u8]> {
    message("balise/at-A", signal)
}

/// A train whose odometer shows signal `A` at 100 m, and that has read these telegrams at 90 m.
fn train_after(source: Source, telegrams: &[&[u8]]) -> Onboard<'static> {
    let mut train = Onboard::boot(flash("onboard/passenger"), source, "A", 100.0).unwrap();
    train.read_balises(90.0, telegrams);
    train
}

#[track_caller]
fn check(telegrams: &[&[u8]], supervision: SupervisionState, end_of_authority_m: f64) {
    let mut train = train_after(Source::Balises, telegrams);
    let cab = train.step(0, 91.0, 3.0, 0.0);
    assert_eq!((cab.supervision, train.end_of_authority()), (supervision, end_of_authority_m));
}

#[test]
fn a_group_at_a_signal_gives_the_route_that_is_cleared() {
    check(&message_at_a(cleared_to("N")), Supervised, 1100.0);
    check(&message_at_a(cleared_to("Siding")), Supervised, 800.0);
}

#[test]
fn a_group_at_a_signal_at_stop_trips_the_train() {
    check(&message_at_a(AT_STOP), Tripped, 100.0);
}

#[test]
fn a_group_that_is_cut_off_sends_a_message_of_its_own_that_gives_no_route() {
    let default = message_at_a(CUT_OFF);
    assert_eq!(default.len(), 2);
    assert_ne!(default, message_at_a(AT_STOP));
    assert_eq!(train_after(Source::Balises, &default).end_of_authority(), 100.0);
}

#[test]
fn a_group_is_silent_for_a_route_that_is_not_from_its_signal() {
    assert!(message_at_a(Some(Some(route("B", "A")))).is_empty());
}

#[test]
fn a_group_with_no_signal_always_sends_the_same_message() {
    let fixed = message("balise/on-line", CUT_OFF);
    assert_eq!(fixed.len(), 2);
    for signal in [AT_STOP, cleared_to("N")] {
        assert_eq!(message("balise/on-line", signal), fixed);
    }
    check(&fixed, StaffResponsible, 100.0);
}

#[test]
fn a_group_that_is_passed_backward_or_read_in_part_gives_no_route() {
    let [first, second] = message_at_a(cleared_to("N"))[..] else { panic!("it has two balises") };
    let damaged_second = damaged(second);
    for telegrams in [&[second, first][..], &[first], &[second], &[first, &damaged_second], &[]] {
        check(telegrams, StaffResponsible, 100.0);
    }
}

#[test]
fn a_train_on_radio_ignores_balises() {
    assert_eq!(
        train_after(Source::Radio, &message_at_a(cleared_to("N"))).end_of_authority(),
        100.0
    );
}

#[test]
fn a_train_runs_to_its_first_group_at_15_km_per_h() {
    let mut train = train_after(Source::Balises, &[]);
    let commands = [15.0, 23.0, 5.0].map(|kmh| train.step(0, 0.0, kmh / KMH_PER_MPS, 0.0).command);
    assert_eq!(commands, [Command::None, Command::EmergencyBrake, Command::EmergencyBrake]);
}

#[test]
fn a_train_that_stops_short_of_the_signal_gives_up_its_route() {
    let mut train = train_after(Source::Balises, &message_at_a(cleared_to("N")));
    let cab = train.step(0, 95.0, 0.0, 0.0);
    assert_eq!((cab.supervision, train.end_of_authority()), (StaffResponsible, 100.0));
}

#[test]
fn a_train_needs_no_contact_between_groups_and_starts_afresh_at_the_next_signal() {
    let mut train = train_after(Source::Balises, &message_at_a(cleared_to("N")));
    assert_eq!(train.step(60_000, 500.0, 10.0, 0.0).supervision, Supervised);
    assert_eq!(train.step(120_000, 1080.0, 0.0, 0.0).supervision, StaffResponsible);
    assert_eq!((train.tuning(), train.end_of_authority()), (endpoint("N"), 1100.0));
}
