//! The three links, alone and over a line that drops, repeats, delays and corrupts.

use std::num::NonZeroU32;

use pointwork_vital::link::*;
use pointwork_vital::telegram::receiver::{LinkSettings, Receiver, Rejection};
use pointwork_vital::telegram::route_state::{Header, Layout, RouteState, State, TelegramError};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, RngSeed, TestRng};

const TYPE_1: Framing = Framing::new(Kind::Type1);
const TYPE_2: Framing = Framing::new(Kind::Type2);
const FRAME: Frame<'_> = Frame { sequence: 7, op_code: INDICATIONS, data: &[0x01, 0x02, 0x01] };

#[test]
fn frames_have_the_bytes_of_the_paper() {
    assert_eq!(
        [Checksum::Arc, Checksum::Modbus, Checksum::Umts].map(|checksum| checksum.of(b"123456789")),
        [0xBB3D, 0x4B37, 0xFEE8]
    );
    // The CRCs were worked out bit by bit, apart from this code.
    assert_eq!(TYPE_1.encode(FRAME).unwrap(), *b"\x02\x00\x03\x07\x00\x20\x01\x02\x0117A8\x03");
    assert_eq!(TYPE_2.encode(FRAME).unwrap(), *b"\x02\x00\x07\x07\x20\x01\x02\x01\x2E\xD7");
}

#[test]
fn what_does_not_fit_a_frame_is_refused() {
    let with = |framing: Framing, bytes: usize| {
        framing.encode(Frame { data: &vec![0; bytes], ..FRAME }).map(|wire| wire.len())
    };
    assert_eq!([with(TYPE_1, 124), with(TYPE_1, 125)], [Ok(135), Err(FrameError::BadLength(125))]);
    assert_eq!([with(TYPE_2, 120), with(TYPE_2, 121)], [Ok(127), Err(FrameError::BadLength(125))]);
    assert_eq!(TYPE_2.encode(Frame { op_code: 256, ..FRAME }), Err(FrameError::OpCodeTooBig(256)));
}

#[test]
fn changes_are_split_across_frames_in_order() {
    let changes =
        Vec::from_iter((0..100).map(|at| Change { code: 350 * u16::from(at), state: at }));
    for (framing, sizes) in [(TYPE_1, [123, 123, 54]), (TYPE_2, [120, 120, 60])] {
        let parts = Vec::from_iter(framing.split(&changes));
        assert_eq!(Vec::from_iter(parts.iter().map(|part| part.len())), sizes);
        assert!(parts.iter().all(|data| framing.encode(Frame { data, ..FRAME }).is_ok()));
        assert_eq!(
            Vec::from_iter(parts.iter().flat_map(|data| framing.changes(data).unwrap())),
            changes
        );
        assert!(framing.changes(&[1, 2]).is_none());
    }
}

fn framings() -> impl Strategy<Value = Framing> {
    (prop::sample::select(vec![TYPE_1, TYPE_2]), any::<[bool; 4]>()).prop_map(
        |(mut framing, flags)| {
            [
                framing.is_low_byte_first,
                framing.is_crc_low_byte_first,
                framing.is_crc_ascii,
                framing.has_short_length,
            ] = flags;
            framing
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(6), ..Default::default() })]

    /// The noise is rich in STX and in lengths that could be true.
    #[test]
    fn noise_between_frames_loses_none(
        framing in framings(),
        parts in vec((vec(prop_oneof![Just(2), Just(0), 0..130u8], 0..20), vec(any::<u8>(), 0..120)), 1..8),
        chunk in 1..200usize,
    ) {
        let bytes = parts.iter().flat_map(|(noise, data)| noise.iter().copied().chain(framing.encode(Frame { data, ..FRAME }).unwrap()));
        let (mut stream, mut found) = (Stream::new(framing), Vec::new());
        let mut keep = |frame: Result<Frame<'_>, _>| found.extend(frame.ok().map(|frame| frame.data.to_vec()));
        for piece in Vec::from_iter(bytes).chunks(chunk) {
            stream.feed(piece, &mut keep);
        }
        stream.flush(&mut keep);
        prop_assert_eq!(found, Vec::from_iter(parts.into_iter().map(|(_, data)| data)));
    }
}

/// One direction of a bad line. Each fault strikes so many frames in a hundred.
struct FaultyChannel {
    random: TestRng,
    faults: u32,
    longest_delay: u32,
    under_way: Vec<(u64, Vec<u8>)>,
}

impl FaultyChannel {
    fn new(seed: u8, faults: u32, longest_delay: u32) -> Self {
        Self {
            random: TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]),
            faults,
            longest_delay,
            under_way: Vec::new(),
        }
    }

    fn below(&mut self, bound: usize) -> usize {
        self.random.next_u32() as usize % bound
    }

    fn strikes(&mut self) -> bool {
        self.below(100) < self.faults as usize
    }

    fn put(&mut self, now: u64, frame: &[u8]) {
        for _ in 0..1 + u8::from(self.strikes()) - u8::from(self.strikes()) {
            let mut bytes = frame.to_vec();
            if self.strikes() {
                let at = self.below(bytes.len());
                bytes[at] ^= 1 + self.below(255) as u8;
            }
            if self.strikes() {
                bytes.truncate(self.below(bytes.len()));
            }
            let delay = if self.strikes() { self.below(self.longest_delay as usize) } else { 0 };
            self.under_way.push((now + 10 + delay as u64, bytes));
        }
    }

    fn take(&mut self, now: u64) -> Vec<Vec<u8>> {
        self.under_way.extract_if(.., |(due, _)| *due <= now).map(|(_, bytes)| bytes).collect()
    }
}

/// A station that sends numbered messages as fast as it may.
struct Talker {
    station: Station,
    log: Log,
}

#[derive(Default)]
struct Log {
    sent: u16,
    received: Vec<u16>,
    acknowledged: Vec<u16>,
    given_up: Vec<u16>,
}

impl Log {
    fn note(&mut self, event: Event<'_>) {
        match event {
            Event::Received { data, .. } => {
                self.received.push(u16::from_be_bytes(data.try_into().unwrap()))
            }
            Event::Acknowledged => self.acknowledged.push(self.sent),
            Event::LinkError => self.given_up.push(self.sent),
            _ => {}
        }
    }
}

impl Talker {
    fn new() -> Self {
        Self { station: Station::new(TYPE_1, Timing::default()), log: Log::default() }
    }

    fn step(&mut self, now: u64, incoming: &mut FaultyChannel, outgoing: &mut FaultyChannel) {
        for bytes in incoming.take(now) {
            self.station.receive(now, &bytes, |event| self.log.note(event));
        }
        self.log.sent +=
            u16::from(self.station.send(INDICATIONS, &(self.log.sent + 1).to_be_bytes()).is_ok());
        while let Some(frame) = self.station.transmit(now, |event| self.log.note(event)) {
            outgoing.put(now, &frame);
        }
    }
}

fn talk(
    talkers: &mut [Talker; 2],
    [there, back]: &mut [FaultyChannel; 2],
    times: std::ops::Range<u64>,
) {
    for now in times.step_by(10) {
        talkers[0].step(now, back, there);
        talkers[1].step(now, there, back);
    }
}

#[test]
fn every_message_comes_once_and_in_order_or_a_link_error_is_raised() {
    let mut link_errors = 0;
    for seed in 0..40 {
        let faults = [0, 2, 10, 25][usize::from(seed % 4)];
        let (mut talkers, mut lines) = (
            [Talker::new(), Talker::new()],
            [seed, seed + 100].map(|line_seed| FaultyChannel::new(line_seed, faults, 2000)),
        );
        talk(&mut talkers, &mut lines, 0..60_000);
        for (Talker { log, station }, peer) in talkers.iter().zip(talkers.iter().rev()) {
            let received = &peer.log.received;
            assert!(
                received.is_sorted_by(|a, b| a < b) && received.last() <= Some(&log.sent),
                "seed {seed}"
            );
            assert!(
                log.acknowledged.iter().all(|message| received.binary_search(message).is_ok()),
                "seed {seed}"
            );
            assert!(
                (1..log.sent).all(|message| received.binary_search(&message).is_ok()
                    || log.given_up.contains(&message)),
                "seed {seed}"
            );
            assert!(
                received.len() > if faults > 2 { 5 } else { 300 },
                "seed {seed} got {} through",
                received.len()
            );
            assert_eq!(station.counters().quality() == Some(1000), faults == 0);
            link_errors += log.given_up.len();
        }
    }
    assert!(link_errors > 100, "the line must be bad enough to try this");
}

#[test]
fn either_end_may_restart() {
    for restarted in 0..2 {
        let (mut talkers, mut lines) =
            ([Talker::new(), Talker::new()], [0, 1].map(|seed| FaultyChannel::new(seed, 0, 1)));
        talk(&mut talkers, &mut lines, 0..1000);
        talkers[restarted].station = Station::new(TYPE_1, Timing::default());
        talk(&mut talkers, &mut lines, 1000..6000);
        for (talker, peer) in talkers.iter().zip(talkers.iter().rev()) {
            assert!(
                talker.station.is_up()
                    && peer.log.received.is_sorted_by(|a, b| a < b)
                    && peer.log.received.len() > 200
            );
        }
    }
}

#[test]
fn three_sends_without_an_answer_end_in_polling() {
    let (mut talkers, mut lines) =
        ([Talker::new(), Talker::new()], [0, 1].map(|seed| FaultyChannel::new(seed, 0, 1)));
    talk(&mut talkers, &mut lines, 0..100);
    let [Talker { station, log }, _] = &mut talkers;
    for bytes in lines[1].take(u64::MAX) {
        station.receive(100, &bytes, |event| log.note(event));
    }
    while station.transmit(100, |_| {}).is_some() {}
    station.send(INDICATIONS, &[]).unwrap();
    assert_eq!(station.send(INDICATIONS, &[]), Err(Refusal::Busy));

    let mut sent = Vec::new();
    for now in (100..3000).step_by(100) {
        let frame = station.transmit(now, |event| log.note(event));
        sent.extend(frame.map(|wire| {
            TYPE_1
                .decode(&wire)
                .map(|(frame, _)| (now, frame.op_code, frame.sequence == 0))
                .unwrap()
        }));
    }
    let data = |now| (now, INDICATIONS, false);
    assert_eq!(sent, [data(100), data(600), data(1100), (1600, POLL, true), (2600, POLL, true)]);
    assert_eq!((log.given_up.len(), station.send(INDICATIONS, &[])), (1, Err(Refusal::Down)));
}

/// Two stations with nothing to say. Gives each event with its time and station.
fn idle(stations: &mut [Station; 2], times: std::ops::Range<u64>, is_cut: bool) -> Vec<String> {
    let mut events = Vec::new();
    for (now, from) in times.step_by(100).flat_map(|now| [(now, 0), (now, 1)]) {
        let mut note = |at: usize, event: Event<'_>| events.push(format!("{now} {at} {event:?}"));
        while let Some(frame) = stations[from].transmit(now, |event| note(from, event)) {
            if !is_cut {
                stations[1 - from].receive(now, &frame, |event| note(1 - from, event));
            }
        }
    }
    events
}

#[test]
fn an_idle_link_notices_a_restart_and_a_cut() {
    let new = || Station::new(TYPE_1, Timing::default());
    let mut stations = [new(), new()];
    idle(&mut stations, 0..1000, false);
    assert_eq!(idle(&mut stations, 1000..9000, false), [""; 0]);
    stations[0] = new();
    assert_eq!(idle(&mut stations, 9000..12_500, false), ["9000 1 PeerDown", "9000 0 LinkUp"]);
    assert_eq!(
        idle(&mut stations, 12_500..20_000, true),
        ["16000 0 LinkError", "16100 1 LinkError"]
    );
}

#[test]
fn one_damaged_frame_gets_one_nak() {
    let mut station = Station::new(TYPE_1, Timing::default());
    station.transmit(0, |_| {});
    let mut wire = TYPE_1.encode(Frame { data: &[2, 9, 9, 2, 9, 9], ..FRAME }).unwrap();
    wire[1] = 9;
    let naks = (1..).zip(wire).filter_map(|(now, byte)| {
        station.receive(now, &[byte], |_| {});
        station.transmit(now, |_| {})
    });
    assert_eq!((naks.count(), station.counters().damaged_frames), (1, 3));
}

#[test]
fn a_frame_that_does_not_end_is_refused_when_the_receiver_timer_runs_out() {
    let mut station = Station::new(TYPE_1, Timing::default());
    station.transmit(0, |_| {});
    station.receive(10, &TYPE_1.encode(FRAME).unwrap()[..9], |_| {});
    assert_eq!(station.transmit(209, |_| {}), None);
    let answer = station.transmit(210, |_| {}).unwrap();
    assert_eq!(
        (TYPE_1.decode(&answer).unwrap().0.op_code, station.counters().receiver_timeouts),
        (0x15, 2)
    );
}

const LAYOUT: Layout =
    Layout { fingerprint: 9, highest_start: 50, highest_end: 60, highest_index: 3, slots: 2 };
const LINK: LinkSettings = LinkSettings {
    sender: 1,
    receiver: 2,
    period_ms: NonZeroU32::new(100).unwrap(),
    timeout_ms: 300,
};

fn state_of(cycle: u32) -> [RouteState; 1] {
    [RouteState {
        start: 1 + cycle % 50,
        end: 1 + cycle / 50 % 60,
        index: 1,
        state: State::Cleared,
    }]
}

fn telegram(layout: Layout, header: Header, cycle: u32) -> Vec<u8> {
    let mut bytes = vec![0; layout.bytes()];
    layout.encode(header, &state_of(cycle), &mut bytes).unwrap();
    bytes
}

fn header(cycle: u32) -> Header {
    Header { sender: 1, receiver: 2, sequence: cycle, time_stamp_ms: 100 * cycle }
}

#[test]
fn each_threat_to_the_route_state_is_detected() {
    let mut memory = [0; 64];
    let mut receiver = Receiver::new(LAYOUT, LINK, &mut memory).unwrap();
    let mut give = |now, layout, header| receiver.receive(now, &telegram(layout, header, 1));
    assert_eq!(give(1000, LAYOUT, header(10)), Ok(0));
    assert_eq!(give(1010, LAYOUT, header(10)), Err(Rejection::Repeated));
    assert_eq!(give(1200, LAYOUT, header(12)), Ok(1), "one is lost");
    assert_eq!(give(1210, LAYOUT, header(11)), Err(Rejection::Reordered));
    for foreign in
        [Header { sender: 3, ..header(13) }, Header { sequence: 15, ..header(13) }, header(14)]
    {
        assert_eq!(give(1300, LAYOUT, foreign), Err(Rejection::Inserted));
    }
    for other in
        [Layout { fingerprint: 8, ..LAYOUT }, Layout { fingerprint: 8, slots: 9, ..LAYOUT }]
    {
        assert_eq!(give(1300, other, header(13)), Err(TelegramError::OtherLayout.into()));
    }
    assert_eq!(give(1600, LAYOUT, header(13)), Err(Rejection::Delayed));
    assert!(receiver.routes(1499).is_some() && receiver.routes(1500).is_none());
    assert!(receiver.routes(1100).is_none(), "the clock was put back");

    // The sender has restarted, and the clock's 32 bits have gone round.
    let now = (1 << 32) + 5;
    assert_eq!(
        receiver
            .receive(now, &telegram(LAYOUT, Header { time_stamp_ms: u32::MAX, ..header(0) }, 77)),
        Ok(0)
    );
    assert_eq!(Vec::from_iter(receiver.routes(now).unwrap()), state_of(77));
}

#[test]
fn the_receiver_holds_only_what_was_sent_and_never_goes_back() {
    for seed in 0..20 {
        let (mut line, mut memory) = (FaultyChannel::new(seed, 25, 600), [0; 64]);
        let mut receiver = Receiver::new(LAYOUT, LINK, &mut memory).unwrap();
        let (mut latest, mut held, mut safe) = (0, 0, 0);
        for now in (0..100_000u32).step_by(10) {
            if now % 100 == 0 {
                line.put(now.into(), &telegram(LAYOUT, header(now / 100), now / 100));
            }
            for bytes in line.take(now.into()) {
                let was_safe = receiver.routes(now.into()).is_none();
                let outcome = receiver.receive(now.into(), &bytes);
                let is_good = bytes == telegram(LAYOUT, header(now / 100), now / 100);
                assert!(
                    outcome.is_ok() || !(was_safe && is_good),
                    "the first good telegram restores the state"
                );
            }
            let Some(routes) = receiver.routes(now.into()).map(Vec::from_iter) else {
                safe += 1;
                continue;
            };
            let fresh = (now.saturating_sub(299).div_ceil(100)..=now / 100)
                .find(|&cycle| routes == state_of(cycle));
            assert!(fresh >= Some(latest), "seed {seed} at {now} ms");
            (latest, held) = (fresh.unwrap(), held + 1);
        }
        assert!(held > 5000 && safe > 100, "{held} and {safe}");
    }
}
