//! The on-board unit, with the test as its RBC or track circuit, and as its odometer.

use pointwork_units::SupervisionState::{NoAuthority, NoContact, Supervised, Tripped};
use pointwork_units::{Cab, Onboard, Source, SupervisionState};
use pointwork_vital::braking::Command::{self, EmergencyBrake, ServiceBrake};
use pointwork_vital::braking::KMH_PER_MPS;

use crate::authority::{Authority, describe};
use crate::station::*;

const UNBRAKED: Command = Command::None;

/// A train whose odometer shows signal `B` at 500 m, `A` at 1,500 m and `N` at 2,500 m.
struct Train {
    unit: Onboard<'static>,
    front_m: f64,
    speed_kmh: f64,
    now_ms: u64,
}

impl Train {
    fn new(source: Source) -> Self {
        let unit = Onboard::boot(flash("onboard/passenger"), source, "B", 500.0).unwrap();
        Self { unit, front_m: 0.0, speed_kmh: 0.0, now_ms: 0 }
    }

    fn with_authority(endpoints: &'static [&'static str]) -> Self {
        let mut train = Self::new(Source::Radio);
        train.hear(Authority::along(endpoints));
        train
    }

    fn hear(&mut self, authority: Authority) -> &mut Self {
        self.hear_bytes(&authority.bytes())
    }

    fn hear_bytes(&mut self, telegram: &[u8]) -> &mut Self {
        self.unit.hear(self.now_ms, self.front_m, telegram);
        self
    }

    fn at(&mut self, front_m: f64, speed_kmh: f64) -> &mut Self {
        (self.front_m, self.speed_kmh) = (front_m, speed_kmh);
        self
    }

    fn after(&mut self, duration_ms: u64) -> &mut Self {
        self.now_ms += duration_ms;
        self
    }

    fn step(&mut self) -> Cab {
        self.unit.step(self.now_ms, self.front_m, self.speed_kmh / KMH_PER_MPS, 0.0)
    }

    /// Runs one cycle, and checks the supervision, the brakes and the end of authority.
    #[track_caller]
    fn check(&mut self, supervision: SupervisionState, command: Command, end_m: f64) -> &mut Self {
        let cab = self.step();
        let found = (cab.supervision, cab.command, self.unit.end_of_authority());
        assert_eq!(found, (supervision, command, end_m));
        self
    }

    fn permitted_kmh(&mut self) -> f64 {
        (self.step().permitted_speed * KMH_PER_MPS).round()
    }
}

#[test]
fn a_train_without_a_route_is_held_and_braked_if_it_moves() {
    Train::new(Source::Radio)
        .check(NoContact, ServiceBrake, 500.0)
        .hear(Authority::along(&["B"]))
        .check(NoAuthority, ServiceBrake, 500.0)
        .at(1.0, 1.0)
        .check(NoAuthority, EmergencyBrake, 500.0);
}

#[test]
fn an_authority_grows_and_shrinks_with_its_routes() {
    Train::with_authority(&["B", "A"])
        .check(Supervised, UNBRAKED, 1500.0)
        .hear(Authority::along(&["B", "A", "N"]))
        .check(Supervised, UNBRAKED, 2500.0)
        .hear(Authority::along(&["B", "A", "Siding"]))
        .check(Supervised, UNBRAKED, 2200.0)
        .hear(Authority::along(&["B"]))
        .check(NoAuthority, ServiceBrake, 500.0);
}

#[test]
fn the_line_speed_is_supervised() {
    let mut train = Train::with_authority(&["B", "A", "N", "East"]);
    assert_eq!(train.at(600.0, 100.0).check(Supervised, UNBRAKED, 3800.0).permitted_kmh(), 100.0);
    train.at(600.0, 107.0).check(Supervised, ServiceBrake, 3800.0);
    train.at(600.0, 110.0).check(Supervised, EmergencyBrake, 3800.0);
}

#[test]
fn a_train_that_nears_its_end_of_authority_too_fast_is_braked() {
    Train::with_authority(&["B", "A"]).at(1400.0, 100.0).check(Supervised, EmergencyBrake, 1500.0);
    Train::with_authority(&["B", "A", "N", "East"])
        .at(1400.0, 100.0)
        .check(Supervised, UNBRAKED, 3800.0);
}

#[test]
fn a_speed_limit_in_a_later_route_is_a_target() {
    let cab = Train::with_authority(&["B", "A", "Siding"]).at(1400.0, 100.0).step();
    let (distance_m, speed) = cab.target.unwrap();
    assert_eq!((distance_m, (speed * KMH_PER_MPS).round()), (400.0, 40.0));
}

#[test]
fn a_train_beyond_its_end_of_authority_is_tripped_for_good() {
    let mut train = Train::with_authority(&["B", "A"]);
    assert_eq!(train.at(1500.5, 5.0).step().supervision, Supervised);
    train.at(1501.0, 5.0).check(Tripped, EmergencyBrake, 1500.0);
    train.hear(Authority::along(&["A", "N"])).at(1502.0, 0.0).check(
        Tripped,
        EmergencyBrake,
        2500.0,
    );
}

#[test]
fn two_seconds_without_an_authority_brake_the_train_until_one_comes() {
    Train::with_authority(&["B", "A"])
        .at(100.0, 40.0)
        .after(1999)
        .check(Supervised, UNBRAKED, 1500.0)
        .after(1)
        .check(NoContact, ServiceBrake, 1500.0)
        .hear(Authority::along(&["B", "A"]))
        .check(Supervised, UNBRAKED, 1500.0);
}

#[test]
fn a_telegram_that_is_damaged_or_for_another_signal_or_layout_is_no_contact() {
    let longer = Authority::along(&["B", "A", "N"]);
    for bad in [
        damaged(&longer.bytes()),
        Authority::along(&["A", "N"]).bytes(),
        Authority { fingerprint: &[0; 32], ..longer }.bytes(),
        Vec::new(),
    ] {
        Train::with_authority(&["B", "A"]).after(2000).hear_bytes(&bad).check(
            NoContact,
            ServiceBrake,
            1500.0,
        );
    }
}

#[test]
fn an_authority_ends_before_a_route_that_the_image_does_not_have() {
    Train::with_authority(&["B", "A", "East"]).check(Supervised, UNBRAKED, 1500.0);
}

#[test]
fn a_route_that_another_train_has_entered_is_taken_back() {
    Train::with_authority(&["B", "A"])
        .at(400.0, 0.0)
        .hear(Authority { entered: 1, ..Authority::along(&["B", "A"]) })
        .check(NoAuthority, ServiceBrake, 500.0);
}

#[test]
fn a_train_keeps_the_route_that_it_has_entered_and_asks_for_the_next() {
    let told_as_entered = Authority { entered: 1, ..Authority::along(&["B", "A"]) };
    let already_freed = Authority { is_signal_free: true, ..Authority::along(&["B"]) };
    for authority in [told_as_entered, already_freed] {
        let mut train = Train::with_authority(&["B", "A"]);
        assert_eq!(describe(Some(train.unit.request())), "B");
        train.at(510.0, 40.0).hear(authority).check(Supervised, UNBRAKED, 1500.0);
        assert_eq!(describe(Some(train.unit.request())), "A");
        train.hear(Authority::along(&["A"])).check(Supervised, UNBRAKED, 1500.0);
    }
}

#[test]
fn a_route_that_was_freed_while_the_train_had_no_contact_is_given_up() {
    Train::with_authority(&["B", "A"])
        .after(2000)
        .at(510.0, 40.0)
        .hear(Authority { is_signal_free: true, ..Authority::along(&["B"]) })
        .check(Tripped, EmergencyBrake, 500.0);
}

#[test]
fn a_train_that_has_stopped_gives_up_its_overlap_and_its_release_speed() {
    let mut train = Train::with_authority(&["B", "A"]);
    assert!(train.at(1490.0, 5.0).step().release_speed > 0.0);
    assert_eq!(train.at(1495.0, 0.0).step().release_speed, 0.0);
}

#[test]
fn a_speed_code_is_shown_and_supervised_at_its_signal() {
    let with_code = |speed_code| {
        let mut train = Train::new(Source::SpeedCodes);
        train.hear(Authority { speed_code, ..Authority::along(&["B", "A", "N"]) });
        let cab = train.at(450.0, 90.0).step();
        (cab.speed_code, cab.command)
    };
    assert_eq!([120, 40].map(with_code), [(Some(120), UNBRAKED), (Some(40), EmergencyBrake)]);
}
