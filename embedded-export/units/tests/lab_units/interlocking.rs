//! The interlocking unit, with the test as its trackside, its ATC, its CTC and its RBC. The
//! signalling rules are tested in `pointwork-vital`.

use pointwork_units::{Denial, Interlocking, Mode, Request, Voting};
use pointwork_vital::interlocking::{Command, Refusal, State};
use pointwork_vital::link::{COMMANDS, POLL};
use pointwork_vital::telegram::route_state::Header;

use crate::peers::{States, Type1Peer, Type2Peer, raised, read_type_2};
use crate::station::*;

/// The time for which a section must be detected clear before it counts as clear.
const CLEARING_MS: u64 = 1200;

struct Rig {
    unit: Interlocking<'static>,
    occupied: Vec<bool>,
    detected: Vec<Option<State>>,
    atc: Type1Peer,
    from_atc: Vec<u8>,
    ctc: Type2Peer,
    told_to_ctc: States,
    sent_to_rbc: Vec<Vec<u8>>,
    now_ms: u64,
}

impl Rig {
    /// An interlocking in centre mode, whose machines lie normal.
    fn new(voting: Voting) -> Self {
        let mut detected = vec![Some(State::Stop); control_table().devices.len()];
        detected[device("P1")] = Some(State::Right);
        detected[device("Derailer")] = Some(State::Derailing);
        let mut rig = Self {
            unit: Interlocking::boot(flash("interlocking"), voting, None).unwrap(),
            occupied: occupying(&[]),
            detected,
            atc: Type1Peer::new(),
            from_atc: Vec::new(),
            ctc: Type2Peer::default(),
            told_to_ctc: States::new(),
            sent_to_rbc: Vec::new(),
            now_ms: 0,
        };
        rig.run(1000);
        rig
    }

    fn idle() -> Self {
        Self::new(Voting::TwoOfTwo)
    }

    fn with_a_to_n_cleared(voting: Voting) -> Self {
        let mut rig = Self::new(voting);
        rig.command("RSC A/N/1").run(1000).check("A to N cleared");
        rig
    }

    /// Runs one cycle, in which these bytes come from the CTC. Devices obey within a cycle.
    fn hear_ctc(&mut self, bytes: &[u8]) -> &mut Self {
        self.now_ms += CYCLE_MS;
        let heard = [&self.from_atc[..], bytes];
        let lines = self.unit.step(self.now_ms, &self.occupied, &self.detected, heard);
        self.from_atc = self.atc.step(self.now_ms, &lines.atc);
        self.told_to_ctc.extend(lines.ctc.iter().flat_map(|frame| read_type_2(frame).1));
        self.sent_to_rbc.extend(lines.rbc);
        for (detected, drive) in self.detected.iter_mut().zip(self.unit.drives().unwrap_or(&[])) {
            let at_rest =
                if *detected == Some(State::Proceed) { Some(State::Stop) } else { *detected };
            *detected = drive.order.or(at_rest);
        }
        self
    }

    fn command(&mut self, name: &str) -> &mut Self {
        let frame = self.ctc.frame(COMMANDS, &[(name, 1)]);
        self.hear_ctc(&frame)
    }

    fn ask_at_panel(&mut self, request: Request) -> &mut Self {
        self.unit.ask_at_panel(request);
        self.run(CYCLE_MS)
    }

    /// Runs while the CTC says nothing.
    fn run(&mut self, duration_ms: u64) -> &mut Self {
        for _ in 0..duration_ms / CYCLE_MS {
            self.hear_ctc(&[]);
        }
        self
    }

    fn restart(&mut self) -> &mut Self {
        let kept = Some(self.unit.retained());
        self.unit = Interlocking::boot(flash("interlocking"), Voting::TwoOfTwo, kept).unwrap();
        self.run(CYCLE_MS + CLEARING_MS)
    }

    /// Checks the routes that are held.
    #[track_caller]
    fn check(&mut self, expected: &str) -> &mut Self {
        let held = self.unit.routes().map(|route| {
            let record = payload().routes[route.index.get()];
            describe_route(record.start.get(), record.end.get(), route.state.word())
        });
        assert_eq!(Vec::from_iter(held).join("; "), expected);
        self
    }

    #[track_caller]
    fn check_indications(&mut self, expected: &str) -> &mut Self {
        assert_eq!(raised(&self.told_to_ctc), expected);
        self
    }

    fn verdicts(&mut self) -> Vec<Result<(), Denial>> {
        self.unit.verdicts.drain(..).map(|(_, outcome)| outcome).collect()
    }

    /// The header and the routes of each route state telegram in the next second.
    fn route_states(&mut self) -> Vec<(Header, String)> {
        self.sent_to_rbc.clear();
        let read = |telegram: &Vec<u8>| {
            let (header, routes) = tables().network.telegram.decode(telegram).unwrap();
            let routes =
                routes.map(|route| describe_route(route.start, route.end, route.state.word()));
            (header, Vec::from_iter(routes).join("; "))
        };
        self.run(1000).sent_to_rbc.iter().map(read).collect()
    }
}

fn describe_route(start: u32, end: u32, state: &str) -> String {
    format!("{} to {} {state}", endpoint_id(start), endpoint_id(end))
}

fn set_a_to_n() -> Request {
    Request::Work(Command::Set(entry("A", "N")))
}

#[test]
fn a_route_from_the_ctc_clears_its_signal_and_is_told_to_every_neighbour() {
    let mut rig = Rig::with_a_to_n_cleared(Voting::TwoOfTwo);
    assert_eq!(rig.unit.drives().unwrap()[device("A")].order, Some(State::Proceed));
    rig.check_indications("CTC; RTE A/N/1 = 3; SIG A; SNI Derailer; SNI P1");
    assert_eq!(raised(&rig.atc.heard), "RTE A/N/1 = 3; SIG A");
    assert_eq!(rig.route_states()[0].1, "A to N cleared");
    let for_balises = ["A", "B"].map(|signal| rig.unit.cleared_route(device(signal).into()));
    assert_eq!(for_balises, [Some(route("A", "N")), None]);
    rig.command("RCC A").run(1000).check("").check_indications("CTC; SNI Derailer; SNI P1");
}

#[test]
fn missing_inputs_put_the_signal_to_stop() {
    let mut rig = Rig::with_a_to_n_cleared(Voting::TwoOfTwo);
    rig.occupied.clear();
    rig.detected.clear();
    assert_eq!(rig.run(CYCLE_MS).unit.drives().unwrap()[device("A")].order, None);
}

#[test]
fn machines_are_thrown_and_indicated_by_their_normal_and_reverse_positions() {
    Rig::idle()
        .command("SRC P1")
        .check_indications("CTC; SNI Derailer; SNI P1; SNR P1")
        .command("SRC Derailer")
        .run(CYCLE_MS)
        .check_indications("CTC; SRI Derailer; SRI P1")
        .command("SNC P1")
        .check_indications("CTC; SRI Derailer; SRI P1; SRN P1")
        .run(CYCLE_MS)
        .check_indications("CTC; SNI P1; SRI Derailer");
}

#[test]
fn a_refusal_is_given_as_a_verdict_and_in_the_log() {
    let mut rig = Rig::with_a_to_n_cleared(Voting::TwoOfTwo);
    let conflict = Denial::Logic(Refusal::Conflict(entry("A", "N")));
    assert_eq!(rig.command("RSC A/Siding/1").verdicts(), [Ok(()), Err(conflict)]);
    assert_eq!(
        rig.unit.notes,
        [
            "Set route A/N/1: accepted.",
            "Route A/N/1 is cleared.",
            "Set route A/Siding/1: refused, as it conflicts with route A/N/1.",
        ]
    );
}

#[test]
fn orders_that_come_together_are_taken_one_in_each_cycle() {
    let mut rig = Rig::idle();
    rig.unit.ask_at_panel(Request::Take);
    for command in [Command::Set(entry("A", "N")), Command::Cancel(device("A"))].repeat(51) {
        rig.unit.ask_at_panel(Request::Work(command));
    }
    assert_eq!(rig.verdicts(), [Err(Denial::Busy); 2]);
    assert_eq!(rig.run(CYCLE_MS).check("A to N cleared").verdicts(), [Ok(())]);
    assert_eq!(rig.run(CYCLE_MS).check("").verdicts(), [Ok(())]);
    assert_eq!(rig.run(98 * CYCLE_MS).check("").verdicts(), [Ok(()); 98]);
}

#[test]
fn a_refusal_names_its_obstacle() {
    let (p1, a_to_n) = (device("P1"), entry("A", "N"));
    let check = |rig: &mut Rig, command, refusal| {
        let verdicts =
            rig.ask_at_panel(Request::Take).ask_at_panel(Request::Work(command)).verdicts();
        assert_eq!(verdicts.last(), Some(&Err(Denial::Logic(refusal))));
    };
    let rig = &mut Rig::idle();
    check(rig, Command::Cancel(device("A")), Refusal::NothingToCancel);
    check(rig, Command::Set(99), Refusal::Unknown);
    rig.occupied = occupying(&[POINTS]);
    check(rig, Command::Throw(p1, State::Left), Refusal::Occupied(p1));
    check(rig, Command::Set(entry("A", "Siding")), Refusal::Occupied(p1));

    let rig = &mut Rig::with_a_to_n_cleared(Voting::TwoOfTwo);
    check(rig, Command::Throw(p1, State::Left), Refusal::Locked { device: p1, by: a_to_n });
    rig.occupied = occupying(&[APPROACH, POINTS]);
    check(rig, Command::Set(a_to_n), Refusal::InUse);
}

#[test]
fn a_timer_ends_on_time_though_quiet_cycles_are_left_out() {
    let mut rig = Rig::with_a_to_n_cleared(Voting::TwoOfTwo);
    rig.occupied = occupying(&[APPROACH]);
    rig.command("RCC A").run(60_000).occupied = occupying(&[REAR, APPROACH]);
    rig.run(60_000 - CYCLE_MS).check("A to N releasing").run(CYCLE_MS).check("");
}

#[test]
fn only_the_place_that_has_control_can_work_the_station() {
    let mut rig = Rig::idle();
    assert_eq!(rig.ask_at_panel(set_a_to_n()).check("").verdicts(), [Err(Denial::Mode)]);
    rig.ask_at_panel(Request::Take).command("RSC A/N/1").check("");
    assert_eq!(rig.verdicts(), [Err(Denial::Mode)]);
    rig.ask_at_panel(set_a_to_n()).check("A to N cleared");
}

#[test]
fn the_centre_gets_control_only_when_it_has_asked_and_the_panel_hands_over() {
    let mut rig = Rig::idle();
    assert_eq!(rig.command("LMC").unit.mode(), Mode::Local);
    assert_eq!(rig.ask_at_panel(Request::Give).unit.mode(), Mode::Local);
    assert_eq!(rig.command("CMC").unit.mode(), Mode::Requested);
    rig.check_indications("CMR; LOC; SNI Derailer; SNI P1").command("RSC A/N/1").check("");
    assert_eq!(rig.ask_at_panel(Request::Give).unit.mode(), Mode::Centre);
}

#[test]
fn a_command_that_is_damaged_unknown_or_not_in_state_1_does_nothing() {
    let faults: [fn(&mut Type2Peer) -> Vec<u8>; 4] = [
        |ctc| damaged(&ctc.frame(COMMANDS, &[("RSC A/N/1", 1)])),
        |ctc| ctc.frame_of_data(COMMANDS, &[0, 0, 1]),
        |ctc| ctc.frame(COMMANDS, &[("RSC A/N/1", 0)]),
        |ctc| ctc.frame(COMMANDS, &[("RSC A/N/1", 2)]),
    ];
    for fault in faults {
        let mut rig = Rig::idle();
        let frame = fault(&mut rig.ctc);
        assert_eq!(rig.hear_ctc(&frame).run(1000).check("").verdicts(), []);
    }
}

#[test]
fn a_command_that_comes_again_is_not_carried_out_again() {
    let mut rig = Rig::idle();
    let set = rig.ctc.frame(COMMANDS, &[("RSC A/N/1", 1)]);
    rig.hear_ctc(&set).hear_ctc(&set).command("RCC A").hear_ctc(&set).check("");
    assert_eq!(rig.verdicts(), [Ok(()); 2]);
}

#[test]
fn the_ctc_is_told_only_changes_until_it_polls() {
    let mut rig = Rig::with_a_to_n_cleared(Voting::TwoOfTwo);
    rig.told_to_ctc.clear();
    rig.occupied = occupying(&[REAR]);
    assert_eq!(rig.run(1000).told_to_ctc, States::from([("TC TS-D1-West".into(), 1)]));
    let poll = rig.ctc.frame(POLL, &[]);
    assert_eq!(rig.hear_ctc(&poll).told_to_ctc.len(), tables().type_2.unwrap().indications.len());
}

#[test]
fn losing_the_ctc_drops_no_signal_and_the_panel_can_take_over() {
    let mut rig = Rig::with_a_to_n_cleared(Voting::TwoOfTwo);
    let [_, ctc_link] = rig.run(3000).check("A to N cleared").unit.link_counts();
    assert_eq!((ctc_link.is_up, ctc_link.outages), (false, 1));
    let cancel = Request::Work(Command::Cancel(device("A")));
    rig.ask_at_panel(Request::Take).ask_at_panel(cancel).check("");
}

#[test]
fn a_section_that_only_the_atc_reports_drops_the_signal_but_is_no_train() {
    let mut rig = Rig::with_a_to_n_cleared(Voting::TwoOfTwo);
    rig.atc.tell(&[("TC TS-P1", 1)]);
    rig.run(500).check("A to N locked");
    assert_eq!(rig.unit.cleared_route(device("A").into()), None);
}

#[test]
fn an_atc_message_that_ends_within_an_entry_bars_its_sections_until_they_are_told_again() {
    let mut rig = Rig::with_a_to_n_cleared(Voting::TwoOfTwo);
    rig.atc.tell(&[("TC TS-P1", 0)]);
    rig.atc.outbox.push_back(vec![0, 1]);
    rig.run(1000).command("RSC A/N/1").check("A to N locked");
    rig.atc.tell(&[("TC TS-P1", 0)]);
    rig.run(500).check("A to N cleared");
}

#[test]
fn the_rbc_gets_a_numbered_telegram_in_every_period() {
    let link = tables().network.link.unwrap();
    let telegram = |sequence, time_stamp_ms| {
        let (sender, receiver) = (link.sender, link.receiver);
        (Header { sender, receiver, sequence, time_stamp_ms }, String::new())
    };
    assert_eq!(Rig::idle().route_states(), [telegram(4, 1500), telegram(5, 2000)]);
}

#[test]
fn the_rbc_is_told_of_a_route_until_part_of_it_is_freed() {
    let mut rig = Rig::with_a_to_n_cleared(Voting::TwoOfTwo);
    for (train, told) in [
        (&[APPROACH, POINTS][..], "A to N occupied"),
        (&[POINTS, PLATFORM], "A to N occupied"),
        (&[PLATFORM], ""),
    ] {
        rig.occupied = occupying(train);
        assert_eq!(rig.run(CLEARING_MS).route_states()[0].1, told);
        rig.check("A to N occupied");
    }
}

#[test]
fn two_channels_that_disagree_stop_every_output_until_a_restart() {
    for channel in 0..2 {
        let mut rig = Rig::with_a_to_n_cleared(Voting::TwoOfTwo);
        assert!(rig.unit.upset(channel));
        for _ in 0..20 {
            rig.now_ms += CYCLE_MS;
            let lines = rig.unit.step(rig.now_ms, &rig.occupied, &rig.detected, [&[], &[]]);
            assert!(lines.atc.is_empty() && lines.ctc.is_empty() && lines.rbc.is_empty());
            assert!(rig.unit.has_stopped() && rig.unit.drives().is_none());
        }
        assert!(!rig.restart().check("A to N locked").unit.has_stopped());
    }
}

#[test]
fn three_channels_outvote_one_fault_and_stop_at_the_second() {
    for channel in 0..3 {
        let mut rig = Rig::with_a_to_n_cleared(Voting::TwoOfThree);
        rig.unit.upset(channel);
        rig.run(1000).check("A to N cleared");
        assert_eq!((rig.unit.shut_out_channel(), rig.unit.has_stopped()), (Some(channel), false));
        rig.unit.upset((channel + 1) % 3);
        assert!(rig.run(CYCLE_MS).unit.has_stopped());
    }
}

#[test]
fn a_restart_keeps_the_mode_and_the_locks_and_puts_the_signals_to_stop() {
    let mut rig = Rig::with_a_to_n_cleared(Voting::TwoOfTwo);
    rig.ask_at_panel(Request::Take).restart().check("A to N locked");
    let drives = rig.unit.drives().unwrap();
    assert_eq!((drives[device("A")].order, drives[device("P1")].is_locked), (None, true));
    rig.ask_at_panel(set_a_to_n()).check("A to N cleared");
}
