//! The CTC, with the test as its interlocking.

use pointwork_units::{Ctc, Mode, Order, Subject};
use pointwork_vital::interlocking::State::{Derailing, Left, Passable, Right};
use pointwork_vital::link::{COMMANDS, INDICATIONS, POLL};
use pointwork_vital::telegram::route_state::State;

use crate::peers::{States, Type2Peer, name_of, raised, read_type_2};
use crate::station::*;

const A_TO_N: Subject<'_> = Subject::Route { start: "A", end: "N", index: 1 };
const SIGNAL_A: Subject<'_> = Subject::Device("A", None);
const P1: Subject<'_> = Subject::Device("P1", None);
const DERAILER: Subject<'_> = Subject::Device("Derailer", None);

struct Rig {
    ctc: Ctc<'static>,
    interlocking: Type2Peer,
    /// The op code and the commands of each frame that the CTC has sent.
    sent: Vec<(u16, States)>,
    now_ms: u64,
}

impl Rig {
    fn unconnected() -> Self {
        let ctc = Ctc::boot(flash("ctc")).unwrap();
        Self { ctc, interlocking: Type2Peer::default(), sent: Vec::new(), now_ms: 0 }
    }

    /// A CTC that has been told that every state is 0.
    fn connected() -> Self {
        let names = Vec::from_iter(tables().type_2.unwrap().indications.iter().map(name_of));
        let mut rig = Self::unconnected();
        rig.tell(&Vec::from_iter(names.iter().map(|name| (&**name, 0))));
        rig
    }

    /// Runs one cycle, in which these bytes arrive.
    fn hear(&mut self, bytes: &[u8]) -> &Ctc<'static> {
        self.now_ms += CYCLE_MS;
        let mut frames = Vec::new();
        self.ctc.step(self.now_ms, bytes, &mut frames);
        self.sent.extend(frames.iter().map(|frame| read_type_2(frame)));
        &self.ctc
    }

    fn tell(&mut self, states: &[(&str, u8)]) -> &Ctc<'static> {
        let frame = self.interlocking.frame(INDICATIONS, states);
        self.hear(&frame)
    }

    fn wait_in_silence(&mut self, duration_ms: u64) -> &Ctc<'static> {
        for _ in 0..duration_ms / CYCLE_MS {
            self.hear(&[]);
        }
        &self.ctc
    }

    fn wait_connected(&mut self, duration_ms: u64) -> &Ctc<'static> {
        for _ in 0..duration_ms / CYCLE_MS {
            self.tell(&[]);
        }
        &self.ctc
    }

    fn order(&mut self, order: Order<'_>) -> &mut Self {
        self.ctc.order(self.now_ms, order);
        self
    }

    fn confirm(&mut self) -> &mut Self {
        self.ctc.confirm();
        self
    }

    /// Runs one cycle, and checks the commands that have been sent since the last check.
    #[track_caller]
    fn check_commands(&mut self, expected: &str) -> &mut Self {
        self.tell(&[]);
        let commands = self.sent.drain(..).filter(|(op_code, _)| *op_code == COMMANDS);
        assert_eq!(raised(&commands.flat_map(|(_, states)| states).collect()), expected);
        self
    }

    /// The op codes of the frames that the CTC sends in the next two seconds.
    fn heartbeats(&mut self) -> Vec<u16> {
        self.sent.clear();
        self.wait_connected(2000);
        self.sent.drain(..).map(|(op_code, _)| op_code).collect()
    }
}

#[test]
fn it_knows_nothing_until_it_is_told() {
    let ctc = Rig::unconnected().ctc;
    assert_eq!((ctc.mode(), ctc.route(A_TO_N), ctc.detected(P1)), (None, None, None));
    assert_eq!(ctc.is_occupied(Subject::Section(section_id(POINTS))), None);
    assert_eq!(ctc.shows_proceed(SIGNAL_A), None);
}

#[test]
fn it_sends_a_frame_every_second_which_is_a_poll_until_it_knows_every_state() {
    assert_eq!(Rig::unconnected().heartbeats(), [POLL; 2]);
    assert_eq!(Rig::connected().heartbeats(), [COMMANDS; 2]);
}

#[test]
fn it_shows_sections_and_signals_and_takes_an_undefined_state_for_unknown() {
    let mut rig = Rig::connected();
    for (state, shown) in [(1, Some(true)), (0, Some(false)), (2, None)] {
        let ctc = rig.tell(&[("TC TS-P1", state), ("SIG A", state)]);
        assert_eq!(ctc.is_occupied(Subject::Section(section_id(POINTS))), shown);
        assert_eq!(ctc.shows_proceed(SIGNAL_A), shown);
        assert_eq!(ctc.is_occupied(Subject::Section(section_id(PLATFORM))), Some(false));
    }
}

#[test]
fn it_shows_a_route_as_free_in_a_state_or_unknown() {
    let mut rig = Rig::connected();
    let shown = [0, 1, 5, 6].map(|state| rig.tell(&[("RTE A/N/1", state)]).route(A_TO_N));
    assert_eq!(shown, [Some(None), Some(Some(State::Setting)), Some(Some(State::Releasing)), None]);
}

#[test]
fn it_shows_a_machine_only_while_exactly_one_position_is_detected() {
    let mut rig = Rig::connected();
    let shown = [(1, 0), (0, 1), (0, 0), (1, 1)].map(|(normal, reverse)| {
        rig.tell(&[("SNI P1", normal), ("SRI P1", reverse)]);
        rig.tell(&[("SNI Derailer", normal), ("SRI Derailer", reverse)]);
        [P1, DERAILER].map(|machine| rig.ctc.detected(machine))
    });
    assert_eq!(
        shown,
        [[Some(Right), Some(Derailing)], [Some(Left), Some(Passable)], [None; 2], [None; 2]]
    );
}

#[test]
fn it_shows_the_mode() {
    let mut rig = Rig::connected();
    let shown = [(1, 0), (0, 0), (0, 1)]
        .map(|(centre, requested)| rig.tell(&[("CTC", centre), ("CMR", requested)]).mode());
    assert_eq!(shown, [Mode::Centre, Mode::Local, Mode::Requested].map(Some));
}

#[test]
fn after_a_lost_frame_it_forgets_all_earlier_states_and_polls() {
    let mut rig = Rig::connected();
    let _lost = rig.interlocking.frame(INDICATIONS, &[("RTE A/N/1", 3)]);
    let ctc = rig.tell(&[("SIG A", 1)]);
    assert_eq!((ctc.route(A_TO_N), ctc.shows_proceed(SIGNAL_A)), (None, Some(true)));
    assert_eq!(ctc.link_counts().missed, 1);
    assert_eq!(rig.heartbeats(), [POLL; 2]);
}

#[test]
fn after_a_frame_that_is_damaged_or_ends_within_an_entry_it_forgets_all_states() {
    let faults: [fn(&mut Type2Peer) -> Vec<u8>; 2] = [
        |peer| damaged(&peer.frame(INDICATIONS, &[("SIG A", 1)])),
        |peer| peer.frame_of_data(INDICATIONS, &[0, 1]),
    ];
    for fault in faults {
        let mut rig = Rig::connected();
        let frame = fault(&mut rig.interlocking);
        assert_eq!(rig.hear(&frame).shows_proceed(SIGNAL_A), None);
        assert!(rig.ctc.link_counts().damaged > 0);
    }
}

#[test]
fn an_old_frame_that_comes_again_is_ignored() {
    let mut rig = Rig::connected();
    let proceed = rig.interlocking.frame(INDICATIONS, &[("SIG A", 1)]);
    rig.hear(&proceed);
    rig.tell(&[("SIG A", 0)]);
    let ctc = rig.hear(&proceed);
    assert_eq!((ctc.shows_proceed(SIGNAL_A), ctc.link_counts().repeated), (Some(false), 1));
}

#[test]
fn a_frame_may_arrive_in_pieces_and_its_number_may_wrap() {
    let mut rig = Rig::connected();
    rig.wait_connected(300 * CYCLE_MS);
    let frame = rig.interlocking.frame(INDICATIONS, &[("SIG A", 1)]);
    assert_eq!(rig.hear(&frame[..4]).shows_proceed(SIGNAL_A), Some(false));
    assert_eq!(rig.hear(&frame[4..]).shows_proceed(SIGNAL_A), Some(true));
}

#[test]
fn a_false_start_holds_back_the_frames_behind_it_for_half_a_second() {
    let mut rig = Rig::connected();
    let start_of_a_long_frame = [0x02, 0, 120];
    rig.hear(&start_of_a_long_frame);
    rig.tell(&[("SIG A", 1)]);
    assert_eq!(rig.wait_in_silence(300).shows_proceed(SIGNAL_A), Some(false));
    assert_eq!(rig.wait_in_silence(100).shows_proceed(SIGNAL_A), Some(true));
}

#[test]
fn three_seconds_of_silence_make_every_state_unknown() {
    let mut rig = Rig::connected();
    assert_eq!(rig.wait_in_silence(2900).shows_proceed(SIGNAL_A), Some(false));
    assert_eq!(rig.wait_in_silence(100).shows_proceed(SIGNAL_A), None);
    let counts = rig.ctc.link_counts();
    assert_eq!((counts.is_up, counts.outages), (false, 1));
}

#[test]
fn a_route_and_a_request_for_control_are_sent_at_once_and_only_once() {
    for (order, command) in [(Order::Set(A_TO_N), "RSC A/N/1"), (Order::RequestControl, "CMC")] {
        Rig::connected().order(order).check_commands(command).check_commands("");
    }
}

#[test]
fn every_other_order_waits_for_confirmation() {
    for (order, command) in [
        (Order::Cancel(SIGNAL_A), "RCC A"),
        (Order::Throw(P1, Right), "SNC P1"),
        (Order::Throw(P1, Left), "SRC P1"),
        (Order::Throw(DERAILER, Derailing), "SNC Derailer"),
        (Order::Throw(DERAILER, Passable), "SRC Derailer"),
        (Order::HandOver, "LMC"),
    ] {
        Rig::connected().order(order).check_commands("").confirm().check_commands(command);
    }
}

#[test]
fn an_order_lapses_unless_it_is_confirmed_within_20_s() {
    let mut rig = Rig::connected();
    rig.order(Order::Cancel(SIGNAL_A));
    assert_eq!(rig.wait_connected(19_900).unconfirmed(), Some("Cancel the route from A"));
    assert_eq!(rig.wait_connected(100).unconfirmed(), None);
    rig.confirm().check_commands("");
}

#[test]
fn a_waiting_order_can_be_withdrawn_or_replaced() {
    let mut rig = Rig::connected();
    rig.order(Order::Cancel(SIGNAL_A)).ctc.withdraw();
    rig.confirm().check_commands("");
    rig.order(Order::Cancel(SIGNAL_A)).order(Order::Set(A_TO_N));
    rig.confirm().check_commands("RSC A/N/1");
}

#[test]
fn an_order_is_not_kept_for_when_the_link_comes_up() {
    let mut rig = Rig::unconnected();
    rig.order(Order::Set(A_TO_N)).check_commands("").check_commands("");
    assert_eq!(rig.ctc.notes[0], "Set route A/N/1: not sent, as the link is down.");
}

#[test]
fn an_order_without_a_code_is_not_sent() {
    let second_variant = Subject::Route { start: "A", end: "N", index: 2 };
    for order in [Order::Set(second_variant), Order::Cancel(P1), Order::Throw(P1, Derailing)] {
        let mut rig = Rig::connected();
        rig.order(order).confirm().check_commands("");
        assert_eq!(rig.ctc.notes.last().unwrap(), "The order has no code, and was not sent.");
    }
}
