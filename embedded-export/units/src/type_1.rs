//! One end of a Type I link, which reports its own states and keeps those of its peer.

use std::collections::BTreeMap;

use pointwork_image::Type1;
use pointwork_vital::link::{Event, Framing, INDICATIONS, Station};

use crate::LinkCounts;
use crate::indications::Indications;

/// The state of a code that may have changed unseen. No code list defines it, so it counts as
/// occupied for a section, and clears no route.
const IN_DOUBT: u8 = u8::MAX;

#[derive(Clone, Debug)]
pub struct Type1End<F> {
    station: Station,
    exchange: Exchange<F>,
}

/// What the two ends have told each other.
#[derive(Clone, Debug)]
struct Exchange<F> {
    framing: Framing,
    indications: Indications<F>,
    is_busy: bool,
    peer_states: BTreeMap<u16, u8>,
    /// Whether `peer_states` may have changed since that was last asked.
    has_news: bool,
}

impl<F> Type1End<F> {
    pub fn new(link: &Type1<'_>, indications: Indications<F>) -> Self {
        let (framing, peer_states) = (link.framing, BTreeMap::new());
        Self {
            station: Station::new(framing, link.timing),
            exchange: Exchange {
                framing,
                indications,
                is_busy: false,
                peer_states,
                has_news: false,
            },
        }
    }

    /// The peer's states, by code. There are none once either end has gone down.
    pub fn peer_states(&self) -> &BTreeMap<u16, u8> {
        &self.exchange.peer_states
    }

    /// Whether the peer's states may have changed since the last call.
    pub fn take_news(&mut self) -> bool {
        std::mem::take(&mut self.exchange.has_news)
    }

    pub fn receive(&mut self, now_ms: u64, bytes: &[u8], answers: &mut Vec<Vec<u8>>) {
        // The station keeps one answer, so that is sent before the next frame is complete.
        for byte in bytes.chunks(1) {
            self.station.receive(now_ms, byte, |event| self.exchange.note(event));
            self.transmit(now_ms, answers);
        }
    }

    /// Must be called whenever one of this end's states may have changed.
    pub fn look_again(&mut self) {
        self.exchange.indications.look_again();
    }

    pub fn send(&mut self, now_ms: u64, state_of: impl Fn(&F) -> u8, frames: &mut Vec<Vec<u8>>) {
        let Exchange { framing, indications, is_busy, .. } = &mut self.exchange;
        if self.station.is_up() && !*is_busy {
            let changes = indications.take_changes(framing.most_changes(), state_of);
            if let Some(data) = framing.split(&changes).next() {
                *is_busy = self.station.send(INDICATIONS, &data).is_ok();
            }
        }
        self.transmit(now_ms, frames);
    }

    fn transmit(&mut self, now_ms: u64, frames: &mut Vec<Vec<u8>>) {
        while let Some(frame) = self.station.transmit(now_ms, |event| self.exchange.note(event)) {
            frames.push(frame.to_vec());
        }
    }

    pub fn link_counts(&self) -> LinkCounts {
        let counters = self.station.counters();
        LinkCounts {
            is_up: self.station.is_up(),
            good: counters.good_frames,
            damaged: counters.damaged_frames + counters.receiver_timeouts,
            missed: counters.out_of_sequence + counters.sender_timeouts,
            repeated: counters.repeats,
            outages: counters.link_errors,
        }
    }
}

impl<F> Exchange<F> {
    fn note(&mut self, event: Event<'_>) {
        self.has_news = true;
        match event {
            Event::Received { op_code: INDICATIONS, data } => match self.framing.changes(data) {
                Some(changes) => {
                    self.peer_states.extend(changes.map(|change| (change.code, change.state)))
                }
                // The message has been acknowledged, so whatever it changed will not be sent again.
                None => {
                    for state in self.peer_states.values_mut() {
                        *state = IN_DOUBT;
                    }
                }
            },
            Event::Acknowledged => self.is_busy = false,
            Event::LinkUp => self.indications.start_afresh(),
            Event::LinkError | Event::PeerDown => {
                self.is_busy &= event == Event::PeerDown;
                self.indications.start_afresh();
                self.peer_states.clear();
            }
            // Only indications carry states.
            Event::Received { .. } => {}
            // The list of events may grow.
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use pointwork_vital::link::Kind;

    use super::*;

    #[test]
    fn a_message_that_cannot_be_read_leaves_no_old_state_standing() {
        let mut exchange = Exchange::<()> {
            framing: Framing::new(Kind::Type1),
            indications: Indications::from_iter([]),
            is_busy: false,
            peer_states: BTreeMap::new(),
            has_news: false,
        };
        for data in [&[0, 1, 3, 0, 2, 0][..], &[0, 1, 2, 0], &[0, 2, 0]] {
            exchange.note(Event::Received { op_code: INDICATIONS, data });
        }
        assert_eq!(exchange.peer_states, [(1, IN_DOUBT), (2, 0)].into());
    }
}
