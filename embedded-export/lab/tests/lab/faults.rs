//! Each fault, its safe reaction, and the recovery.

use pointwork_compiler::codes::List;
use pointwork_compiler::telegram::framing;
use pointwork_lab::view::{Aspect, Viewpoint};
use pointwork_lab::{End, Lab};
use pointwork_layout::lab::{Action, Control, Fault, GroundLink, GroundUnit, Lie, Order, Voting};
use pointwork_vital::link::{Change, Frame, INDICATIONS, Kind};

use crate::support::{Run, example, machine, station_of};

#[test]
fn jammed_points_keep_the_signal_at_stop() {
    let (mut run, jam) = (Run::new(), Fault::Jam(machine("P1")));
    run.fail(jam.clone()).set("A/N1/1").wait(20).repair(jam).wait(20);
    assert_eq!((run.aspect("A"), run.lie("P1")), (Aspect::Stop, None));
    assert_eq!(run.set("A/N1/1").aspect("A"), Aspect::Proceed);
}

#[test]
fn a_dark_signal_is_not_run_toward() {
    let mut run = Run::new();
    run.set("A/N1/1").fail(Fault::Lamp("N1".into()));
    assert_eq!([run.aspect("A"), run.aspect("N1")], [Aspect::Stop, Aspect::Dark]);
}

#[test]
fn a_lost_link_shows_as_unknown_and_takes_no_order() {
    let (mut run, cut) = (Run::new(), Fault::Drop(GroundLink::Ctc));
    let before = run.set("A/N1/1").at_centre();
    let lost = run.fail(cut.clone()).wait(3).at_centre();
    assert!(!lost.is_known && lost.routes.is_empty());
    assert!(lost.signals.iter().all(|signal| signal.aspect == Aspect::Unknown));
    assert!(lost.machines.iter().all(|machine| machine.lie.is_none()));
    assert_eq!(lost.sections.iter().filter(|section| section.is_unknown).count(), 6);

    run.cancel("A").assert_logged("not sent, as the link is down");
    let after = run.repair(cut).wait(3).at_centre();
    assert_eq!(
        (after.signals, after.routes, after.sections),
        (before.signals, before.routes, before.sections)
    );
}

#[test]
fn a_state_that_no_code_list_defines_shows_as_unknown() {
    let station = station_of(example("passing-loop"));
    let framing = framing(&station.project.settings, Kind::Type2);
    let codes = List::Indications.codes(&station.project, &station.compilation).unwrap();
    for (state, unknown) in [(0, 0), (9, 6)] {
        let mut lab = Lab::new(&station, Voting::TwoOfTwo);
        lab.unplug(GroundLink::Ctc, End::Interlocking);
        let changes = Vec::from_iter(codes.iter().map(|code| Change { code: code.number, state }));
        for (sequence, data) in (1..).zip(framing.split(&changes)) {
            let frame = Frame { sequence, op_code: INDICATIONS, data: &data };
            lab.receive_from_equipment(GroundLink::Ctc, &framing.encode(frame).unwrap());
        }
        lab.step();
        let shown = lab.snapshot(Viewpoint::Centre);
        assert_eq!(shown.sections.iter().filter(|section| section.is_unknown).count(), unknown);
        assert_eq!(
            shown.signals.iter().filter(|signal| signal.aspect == Aspect::Unknown).count(),
            unknown
        );
    }
}

#[test]
fn a_train_that_loses_its_authorities_stops_and_then_goes_on() {
    let faults = [
        (Control::Radio, Fault::Drop(GroundLink::Rbc)),
        (Control::Radio, Fault::Delay(GroundLink::Rbc, 2000)),
        (Control::Radio, Fault::OtherRelease(GroundUnit::Rbc)),
        (Control::SpeedCodes, Fault::Drop(GroundLink::Atc)),
    ];
    for (control, fault) in faults {
        let mut run = Run::new();
        run.place(1, "A", control).set("A/N1/1").until(|run| run.cab(1).speed > 30.0);
        assert_eq!(run.fail(fault.clone()).run_out(1).status, "No contact: braking", "{fault:?}");
        assert!(run.lab.statistics.train_metres < 500.0);
        run.repair(fault).run_out(1);
        assert!(run.lab.statistics.train_metres > 1000.0);
        run.assert_safe();
    }
}

#[test]
fn damaged_and_repeated_frames_are_counted() {
    let links = [
        (GroundLink::Atc, "ATC", "Type I"),
        (GroundLink::Ctc, "CTC", "Type II"),
        (GroundLink::Rbc, "RBC", "Route state"),
    ];
    for (link, receiver, title) in links {
        for (fault, column) in
            [(Fault::Corrupt(link), "Damaged"), (Fault::Repeat(link), "Repeated")]
        {
            let mut run = Run::new();
            assert_eq!(run.counter(receiver, title, column), "0");
            run.fail(fault.clone()).set("A/N1/1").wait(10);
            assert_ne!(run.counter(receiver, title, column), "0", "{fault:?}");
            let is_rejected = |row: &pointwork_reports::Row| row.cells[3].starts_with("Rejected");
            assert_eq!(run.lab.telegrams().rows.iter().any(is_rejected), column == "Damaged");
            assert!(run.log().matches("accepted").count() <= 1);
        }
    }
}

#[test]
fn the_telegram_log_names_what_is_sent() {
    let mut run = Run::new();
    let rows = run.set("A/N1/1").lab.telegrams().rows;
    for (link, words) in
        [("Type II", "RSC_A_N1_1 = 1"), ("Type I", "SIG_A = 1"), ("Route state", "A/N1/1 cleared")]
    {
        assert!(
            rows.iter().any(|row| row.cells[1] == link && row.cells[3].contains(words)),
            "{words}"
        );
    }
}

#[test]
fn two_channels_that_disagree_stop_until_a_restart_which_keeps_the_locks() {
    let mut run = Run::new();
    run.set("A/N1/1").fail(Fault::MemoryFlip(1)).wait(60);
    assert_eq!((run.aspect("A"), &*run.at_station().mode), (Aspect::Stop, "Interlocking stopped"));
    assert!(!run.at_centre().is_known);

    run.fail(Fault::Restart(GroundUnit::Interlocking)).wait(10).throw("P1", Lie::Left);
    assert_eq!((run.aspect("A"), run.lie("P1")), (Aspect::Stop, Some(Lie::Right)));
    assert_eq!(run.set("A/N1/1").aspect("A"), Aspect::Proceed);
}

#[test]
fn three_channels_outvote_one_but_not_two() {
    let mut run = Run::of(example("passing-loop"), Voting::TwoOfThree);
    assert_eq!(run.set("A/N1/1").fail(Fault::MemoryFlip(1)).aspect("A"), Aspect::Proceed);
    assert_eq!(run.counter("Interlocking", "Type I", "Unit"), "runs without channel 1");
    assert_eq!(run.fail(Fault::MemoryFlip(3)).aspect("A"), Aspect::Stop);
}

#[test]
fn no_unit_runs_on_an_image_of_another_release() {
    let units =
        [("Interlocking", "Type I"), ("ATC", "Type I"), ("CTC", "Type II"), ("RBC", "Route state")];
    for (unit, (title, link)) in GroundUnit::ALL.into_iter().zip(units) {
        let mut run = Run::new();
        run.fail(Fault::OtherRelease(unit)).wait(10);
        assert!(run.counter(title, link, "Unit").starts_with("safe state: its image is refused"));
        run.repair(Fault::OtherRelease(unit)).wait(10);
        assert_eq!(
            ["Unit", "State"].map(|column| run.counter(title, link, column)),
            ["runs", "up"]
        );
    }
}

#[test]
fn the_panel_takes_over_while_the_centre_is_cut_off() {
    let mut run = Run::new();
    run.fail(Fault::Drop(GroundLink::Ctc)).act(Action::Local(Order::TakeControl));
    run.act(Action::Local(Order::Set(run.key("A/N2/1"))));
    assert_eq!(run.aspect("A"), Aspect::Proceed);
}
