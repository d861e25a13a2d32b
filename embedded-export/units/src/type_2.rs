//! One end of a Type II link.
//!
//! The paper leaves its supervision open. Here each end sends a frame every second, with no data if
//! it has nothing to say, and numbers its frames. A poll asks the interlocking for all its states.

use pointwork_vital::link::{Change, Frame, FrameError, Framing, Stream};

use crate::LinkCounts;

const HEARTBEAT_MS: u64 = 1000;
const SILENCE_MS: u64 = 3000;
/// A false start of a frame can hide the frames behind it, so it is given up after this long.
const FRAME_MS: u64 = 500;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LinkEvent {
    Frame {
        op_code: u16,
        changes: Vec<Change>,
    },
    /// Something may have been missed.
    Gap,
    Up,
    Down,
}

#[derive(Clone, Debug)]
pub struct Type2End {
    framing: Framing,
    stream: Stream,
    waiting_since: Option<u64>,
    /// The number and the time of the last good frame, while the link is up.
    last: Option<(u8, u64)>,
    sent: u8,
    heartbeat_due: u64,
    counts: LinkCounts,
}

impl Type2End {
    pub fn new(framing: Framing) -> Self {
        Self {
            framing,
            stream: Stream::new(framing),
            waiting_since: None,
            last: None,
            sent: 0,
            heartbeat_due: 0,
            counts: LinkCounts::default(),
        }
    }

    pub fn receive(&mut self, now_ms: u64, bytes: &[u8]) -> Vec<LinkEvent> {
        let (mut found, mut events) = (Vec::new(), Vec::new());
        let framing = self.framing;
        let mut keep = |frame: Result<Frame<'_>, FrameError>| {
            let read = |frame: Frame<'_>| {
                Some((frame.sequence, frame.op_code, Vec::from_iter(framing.changes(frame.data)?)))
            };
            found.push(frame.ok().and_then(read));
        };
        if self.waiting_since.is_some_and(|since| now_ms - since >= FRAME_MS) {
            self.stream.flush(&mut keep);
        }
        self.stream.feed(bytes, &mut keep);
        let since = self.waiting_since.filter(|_| found.is_empty()).unwrap_or(now_ms);
        self.waiting_since = self.stream.is_waiting().then_some(since);

        if self.last.take_if(|(_, at_ms)| now_ms - *at_ms >= SILENCE_MS).is_some() {
            self.counts.outages += 1;
            events.push(LinkEvent::Down);
        }
        for frame in found {
            let Some((number, op_code, changes)) = frame else {
                self.counts.damaged += 1;
                events.push(LinkEvent::Gap);
                continue;
            };
            match self.last.map(|(last, _)| number.wrapping_sub(last)) {
                None => events.push(LinkEvent::Up),
                Some(1) => {}
                // A command that comes again must not be carried out again.
                Some(0 | 128..) => {
                    self.counts.repeated += 1;
                    continue;
                }
                Some(ahead) => {
                    self.counts.missed += u32::from(ahead) - 1;
                    events.push(LinkEvent::Gap);
                }
            }
            self.last = Some((number, now_ms));
            self.counts.good += 1;
            events.push(LinkEvent::Frame { op_code, changes });
        }
        events
    }

    /// Sends the changes, or an empty frame if a heartbeat is due.
    pub fn send(&mut self, now_ms: u64, op_code: u16, changes: &[Change], out: &mut Vec<Vec<u8>>) {
        let framing = self.framing;
        let heartbeat = (changes.is_empty() && now_ms >= self.heartbeat_due).then(Default::default);
        for data in framing.split(changes).chain(heartbeat) {
            (self.sent, self.heartbeat_due) = (self.sent.wrapping_add(1), now_ms + HEARTBEAT_MS);
            let frame = framing.encode(Frame { sequence: self.sent, op_code, data: &data });
            out.extend(frame.map(|bytes| bytes.to_vec()));
        }
    }

    pub fn link_counts(&self) -> LinkCounts {
        LinkCounts { is_up: self.last.is_some(), ..self.counts }
    }
}
