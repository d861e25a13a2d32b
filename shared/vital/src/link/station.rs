//! One end of a Type I link: stop and wait, in both directions.
//!
//! Data is numbered from 1 to 255 and round again. The numbers never start afresh, or a late frame
//! could pass for a new one. So a poll carries the sender's next number, and its ACK carries that
//! and the number that the receiver expects. The link is up once the two agree. This holds as long
//! as no frame is overtaken by 127 messages.
//!
//! An idle end polls too, so that a cut line or a restarted peer does not leave old states standing.

use thiserror::Error;

use super::{Frame, FrameError, Framing, Stream, Wire};

/// The op code of a poll, whose sequence number is 0.
pub const POLL: u16 = 0x05;

/// Times are in milliseconds, on any clock that does not go back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Timing {
    /// How long the sender waits for an answer.
    pub sender_ms: u32,
    /// How long the receiver waits for the end of a frame that has begun.
    pub receiver_ms: u32,
    pub poll_ms: u32,
    /// How often one message is sent in all, before a link error.
    pub sends: u8,
}

impl Default for Timing {
    fn default() -> Self {
        Self { sender_ms: 500, receiver_ms: 200, poll_ms: 1000, sends: 3 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// Each message comes once, and in order.
    Received {
        op_code: u16,
        data: &'a [u8],
    },
    /// The peer has the last message, and the next may be sent.
    Acknowledged,
    /// The peer does not answer. A message in hand is given up, and may or may not have arrived.
    LinkError,
    LinkUp,
    /// The peer has restarted or had a link error. Its states are unknown, and it needs all of ours.
    PeerDown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum Refusal {
    #[error("the link is down")]
    Down,
    #[error("the last message is not yet acknowledged")]
    Busy,
    #[error("that op code belongs to the protocol")]
    ReservedOpCode,
    #[error("the message makes no frame: {0}")]
    Unfit(FrameError),
}

/// Errors are counted and never corrected out of sight, so that a failing line shows early.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counters {
    pub good_frames: u32,
    pub damaged_frames: u32,
    pub receiver_timeouts: u32,
    pub out_of_sequence: u32,
    pub repeats: u32,
    pub sender_timeouts: u32,
    pub naks: u32,
    pub link_errors: u32,
}

impl Counters {
    /// The share of good frames among good frames and errors, in thousandths. `None` until one of
    /// them is counted.
    pub fn quality(&self) -> Option<u32> {
        let errors = [
            self.damaged_frames,
            self.receiver_timeouts,
            self.out_of_sequence,
            self.repeats,
            self.sender_timeouts,
            self.naks,
        ];
        let all = errors.into_iter().chain([self.good_frames]).map(u64::from).sum();
        u64::from(self.good_frames).saturating_mul(1000).checked_div(all).map(|share| share as u32)
    }
}

fn count(counter: &mut u32) {
    *counter = counter.saturating_add(1);
}

/// One end of a Type I link. It starts with the link down, and polls.
#[derive(Clone, Debug)]
pub struct Station {
    stream: Stream,
    /// When the frame that is still coming in began.
    waiting_since: Option<u64>,
    peer: Protocol,
}

#[derive(Clone, Debug)]
struct Protocol {
    framing: Framing,
    timing: Timing,
    counters: Counters,
    sending: Sending,
    /// The sequence number of the message in hand, or else of the next message.
    number: u8,
    /// The sequence number of the next message to come in. `None` until the peer has polled.
    expected: Option<u8>,
    answer: Option<Wire>,
    /// The time of the latest call.
    now_ms: u64,
    /// Faults before this time have had their NAK.
    burst_ends: u64,
}

#[derive(Clone, Debug)]
enum Sending {
    Polling {
        due: u64,
    },
    Idle {
        due: u64,
        unanswered_polls: u8,
    },
    /// `deadline` is `None` while the frame is due to go out.
    Waiting {
        frame: Wire,
        sends: u8,
        deadline: Option<u64>,
    },
}

fn after(number: u8) -> u8 {
    number.checked_add(1).unwrap_or(1)
}

impl Station {
    pub fn new(framing: Framing, timing: Timing) -> Self {
        let (counters, sending) = (Counters::default(), Sending::Polling { due: 0 });
        let peer = Protocol {
            framing,
            timing,
            counters,
            sending,
            number: 1,
            expected: None,
            answer: None,
            now_ms: 0,
            burst_ends: 0,
        };
        Self { stream: Stream::new(framing), waiting_since: None, peer }
    }

    pub fn counters(&self) -> Counters {
        self.peer.counters
    }

    pub fn is_up(&self) -> bool {
        !matches!(self.peer.sending, Sending::Polling { .. })
    }

    /// Takes a message, for [`transmit`](Self::transmit) to hand out.
    pub fn send(&mut self, op_code: u16, data: &[u8]) -> Result<(), Refusal> {
        let Protocol { framing, number: sequence, sending, .. } = &mut self.peer;
        if [framing.ack.into(), framing.nak.into(), POLL].contains(&op_code) {
            return Err(Refusal::ReservedOpCode);
        }
        let frame =
            framing.encode(Frame { sequence: *sequence, op_code, data }).map_err(Refusal::Unfit)?;
        match sending {
            Sending::Polling { .. } => return Err(Refusal::Down),
            Sending::Waiting { .. } => return Err(Refusal::Busy),
            Sending::Idle { .. } => *sending = Sending::Waiting { frame, sends: 0, deadline: None },
        }
        Ok(())
    }

    /// Takes bytes from the line.
    pub fn receive(&mut self, now_ms: u64, bytes: &[u8], mut tell: impl FnMut(Event<'_>)) {
        self.peer.now_ms = now_ms;
        let mut has_moved_on = false;
        self.stream.feed(bytes, |found| {
            has_moved_on = true;
            self.peer.hear(found, &mut tell);
        });
        let since = self.waiting_since.filter(|_| !has_moved_on).unwrap_or(now_ms);
        self.waiting_since = self.stream.is_waiting().then_some(since);
    }

    /// Runs the timers, and gives the next frame for the line. Call it until it gives none, after
    /// each other call and as time passes.
    pub fn transmit(&mut self, now_ms: u64, mut tell: impl FnMut(Event<'_>)) -> Option<Wire> {
        self.peer.now_ms = now_ms;
        let patience = self.peer.timing.receiver_ms.into();
        if self.waiting_since.take_if(|since| now_ms.saturating_sub(*since) >= patience).is_some() {
            self.stream.flush(|found| self.peer.hear(found, &mut tell));
        }
        self.peer.answer.take().or_else(|| self.peer.speak(&mut tell))
    }
}

impl Protocol {
    fn speak(&mut self, tell: &mut impl FnMut(Event<'_>)) -> Option<Wire> {
        let (now_ms, next_poll) = (self.now_ms, self.next_poll());
        if let Sending::Waiting { frame, sends, deadline } = &mut self.sending {
            if deadline.take_if(|due| now_ms >= *due).is_some() {
                count(&mut self.counters.sender_timeouts);
            }
            if deadline.is_some() {
                return None;
            } else if *sends < self.timing.sends {
                *sends = sends.saturating_add(1);
                *deadline = Some(now_ms.saturating_add(self.timing.sender_ms.into()));
                return Some(frame.clone());
            }
            // The message's number is used up, since a copy may still be on its way.
            self.number = after(self.number);
            self.go_down(tell);
        }
        if let Sending::Idle { due, unanswered_polls } = self.sending
            && now_ms >= due
            && unanswered_polls >= self.timing.sends
        {
            self.go_down(tell);
        }
        match &mut self.sending {
            Sending::Polling { due } if now_ms >= *due => {
                *due = next_poll;
                self.poll(false)
            }
            Sending::Idle { due, unanswered_polls } if now_ms >= *due => {
                (*due, *unanswered_polls) = (next_poll, unanswered_polls.saturating_add(1));
                self.poll(true)
            }
            Sending::Polling { .. } | Sending::Idle { .. } | Sending::Waiting { .. } => None,
        }
    }

    fn go_down(&mut self, tell: &mut impl FnMut(Event<'_>)) {
        self.sending = Sending::Polling { due: self.now_ms };
        count(&mut self.counters.link_errors);
        tell(Event::LinkError);
    }

    fn next_poll(&self) -> u64 {
        self.now_ms.saturating_add(self.timing.poll_ms.max(1).into())
    }

    fn poll(&self, is_up: bool) -> Option<Wire> {
        let data = &[self.number, is_up.into()];
        self.framing.encode(Frame { sequence: 0, op_code: POLL, data }).ok()
    }

    fn hear(&mut self, found: Result<Frame<'_>, FrameError>, tell: &mut impl FnMut(Event<'_>)) {
        let frame = match found {
            Ok(frame) => frame,
            Err(FrameError::CutShort) => {
                return self.refuse(|counters| &mut counters.receiver_timeouts);
            }
            Err(_) => return self.refuse(|counters| &mut counters.damaged_frames),
        };
        count(&mut self.counters.good_frames);
        self.burst_ends = 0;
        match (frame.op_code, frame.sequence, frame.data) {
            (POLL, 0, &[proposed @ 1..=255, is_up @ (0 | 1)]) => {
                // A late poll must not turn the count back.
                let is_ahead = |expected: &u8| proposed.wrapping_sub(*expected) < 128;
                let expected = self.expected.filter(|known| !is_ahead(known)).unwrap_or(proposed);
                self.expected = Some(expected);
                self.reply(self.framing.ack, 0, &[proposed, expected]);
                if is_up == 0 {
                    tell(Event::PeerDown);
                }
            }
            (op_code, ..) if op_code == self.framing.ack.into() => self.hear_ack(frame, tell),
            (op_code, sequence, _) if op_code == self.framing.nak.into() => {
                count(&mut self.counters.naks);
                if let Sending::Waiting { deadline, .. } = &mut self.sending
                    && [self.number, 0].contains(&sequence)
                {
                    *deadline = None;
                }
            }
            (op_code, sequence, data) if Some(sequence) == self.expected && op_code != POLL => {
                self.expected = Some(after(sequence));
                self.reply(self.framing.ack, sequence, &[]);
                tell(Event::Received { op_code, data });
            }
            (_, sequence @ 1.., _) if Some(after(sequence)) == self.expected => {
                count(&mut self.counters.repeats);
                self.reply(self.framing.ack, sequence, &[]);
            }
            _ => self.refuse(|counters| &mut counters.out_of_sequence),
        }
    }

    fn hear_ack(
        &mut self,
        Frame { sequence, data, .. }: Frame<'_>,
        tell: &mut impl FnMut(Event<'_>),
    ) {
        let idle = Sending::Idle { due: self.next_poll(), unanswered_polls: 0 };
        match (&mut self.sending, data) {
            (Sending::Waiting { sends: 1.., .. }, []) if sequence == self.number => {
                (self.sending, self.number) = (idle, after(self.number));
                tell(Event::Acknowledged);
            }
            (Sending::Polling { due }, &[proposed, expected @ 1..=255])
                if (sequence, proposed) == (0, self.number) =>
            {
                if expected == proposed {
                    self.sending = idle;
                    tell(Event::LinkUp);
                } else {
                    // This end has restarted, and its last message may still be on its way.
                    (self.number, *due) = (after(expected), 0);
                }
            }
            (Sending::Idle { unanswered_polls, .. }, _)
                if sequence == 0 && data == [self.number; 2] =>
            {
                *unanswered_polls = 0;
            }
            _ => {}
        }
    }

    /// A NAK names the number that is expected. It never takes the place of an ACK. One damaged frame
    /// can show as several faults, and a NAK for each would use up the sender's tries.
    fn refuse(&mut self, counter: fn(&mut Counters) -> &mut u32) {
        count(counter(&mut self.counters));
        if self.answer.is_none() && self.now_ms >= self.burst_ends {
            self.burst_ends = self.now_ms.saturating_add(self.timing.receiver_ms.into());
            self.reply(self.framing.nak, self.expected.unwrap_or(0), &[]);
        }
    }

    fn reply(&mut self, op_code: u8, sequence: u8, data: &[u8]) {
        self.answer = self.framing.encode(Frame { sequence, op_code: op_code.into(), data }).ok();
    }
}
