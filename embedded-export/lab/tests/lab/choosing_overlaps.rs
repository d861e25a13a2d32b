//! The operator's choice among overlaps, and the speed that goes with each.

use pointwork_lab::view::{Aspect, MenuSubject, Viewpoint};
use pointwork_layout::lab::{Action, Fault, GroundUnit, Operation, Order, OverlapChoice, Voting};
use pointwork_layout::{Cell, Change, Length, Override, Project};
use pointwork_test_projects::{layout, offer_overlaps};

use crate::support::{Run, example, skipped_tests};

/// At 100 km/h the overlap beyond N1 runs over P2, where the other track joins. One of 100 m ends
/// before that section, and one of 50 m before the section in between too.
pub fn station() -> Project {
    let mut project = layout(
        "T1 W P2.left 4000: Z0> 1000, D0 1000, A> 2000, D1 2000, N1> 3820, D2 3820, D3 3880, D4 3930
         T2 V P2.right 4000: Y0> 1000, D8 1000, B> 2000, D5 2000, N2> 3500, D6 3500, D7 3930
         T3 P2.toe E 2000: D9 60",
    );
    project.trains = example("passing-loop").trains;
    offer_overlaps(&mut project, "N1", 40);
    project
}

fn at_panel() -> Run {
    let mut run = Run::of(station(), Voting::TwoOfTwo);
    run.act(Action::Local(Order::TakeControl));
    run
}

impl Run {
    pub fn set_at(&mut self, kmh: i32) -> &mut Self {
        let length = Length::from_whole_metres(if kmh == 40 { 50 } else { 100 });
        let choice = OverlapChoice::new(length, vec!["T1".into()]);
        self.operate(Operation::SetWithOverlap(self.key("A/N1/1"), choice)).wait(5)
    }

    fn indications(&self, signal: &str) -> String {
        let lamp = self.at_station().lamps.into_iter().find(|lamp| &*lamp.id == signal);
        lamp.map(|lamp| lamp.indications).unwrap_or_default()
    }
}

#[test]
fn the_entry_signal_offers_each_overlap_with_its_speed() {
    let offers = at_panel().offers(
        MenuSubject::Element("A".into()),
        Viewpoint::Station,
        "Set with another overlap",
    );
    assert_eq!(offers, ["A/N1/1 at 60 km/h: 100 m over T1", "A/N1/1 at 40 km/h: 50 m over T1"]);
}

#[test]
fn a_short_overlap_lowers_the_speed_and_leaves_the_junction_to_another_route() {
    let mut run = at_panel();
    run.set_locally("N2/E/1").set_locally("A/N1/1");
    run.assert_logged("Set route A/N1/1: refused, as it conflicts with route N2/E/1.");
    run.set_at(60);
    assert_eq!([run.aspect("A"), run.aspect("N2")], [Aspect::Proceed; 2]);
    assert_eq!(run.indications("A"), "60");
    assert_eq!(run.set_locally("Z0/A/1").indications("Z0"), "(60)");
    run.assert_safe();
}

#[test]
fn each_overlap_needs_its_own_sections_and_no_others() {
    for (kmh, aspect) in [(60, Aspect::Stop), (40, Aspect::Proceed)] {
        let mut run = at_panel();
        run.fail(Fault::StuckOccupied("TS-D3-D4".into())).set_at(kmh);
        assert_eq!(run.aspect("A"), aspect, "{kmh} km/h");
    }
}

#[test]
fn the_overlap_is_changed_only_while_no_train_relies_on_it() {
    let mut run = at_panel();
    assert_eq!(run.set_at(40).indications("A"), "40");
    assert_eq!(run.set_locally("A/N1/1").indications("A"), "100");
    run.fail(Fault::StuckOccupied("TS-D0-D1".into())).set_at(40);
    run.assert_logged("which a train relies on.");
    assert_eq!(run.indications("A"), "100");
}

#[test]
fn a_chosen_overlap_outlasts_a_restart_and_lets_the_train_go_on() {
    let mut run = at_panel();
    run.set_at(40).fail(Fault::StuckOccupied("TS-D0-D1".into()));
    run.fail(Fault::Restart(GroundUnit::Interlocking)).wait(10);
    assert_eq!(run.set_locally("A/N1/1").indications("A"), "40");
    assert_eq!(run.set_locally("N1/E/1").aspect("N1"), Aspect::Proceed);
    assert_eq!(run.indications("A"), "40");
    run.assert_safe();
}

#[test]
fn two_overlaps_for_one_speed_that_end_on_one_track_are_told_apart() {
    skipped_tests(pointwork_test_projects::project(22));
}

#[test]
fn a_train_may_run_to_the_end_of_an_overlap_that_the_engineer_has_lengthened() {
    let mut project = example("passing-loop");
    let route = Run::new().key("A/N2/1");
    let mut change = Change::new(&mut project);
    change.override_cell(Override::new(
        route,
        Cell::OverlapLength(Length::from_whole_metres(400)),
        "Steep",
    ));
    change.finish();
    skipped_tests(project);
}

#[test]
fn commissioning_tries_each_choice() {
    let skipped = skipped_tests(station());
    assert!(!skipped.iter().any(|test| test.contains("other overlap")), "{skipped:?}");
    let station = crate::support::station_of(station());
    let cases = pointwork_lab::commission::commission(&station, &drop);
    assert_eq!(cases.iter().filter(|case| case.test.contains("other overlap")).count(), 2);
}
