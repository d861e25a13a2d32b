//! One end of a Type I link, which reports its own states and keeps those of its peer.

use std::collections::BTreeMap;

use pointwork_image::Type1;
use pointwork_vital::link::{Event, Framing, INDICATIONS, Station};

use crate::Tally;
use crate::bulletin::Bulletin;

#[derive(Clone, Debug)]
pub struct Type1End<F> {
    framing: Framing,
    station: Station,
    bulletin: Bulletin<F>,
    is_busy: bool,
    /// By code. It is emptied whenever something may have been missed.
    pub heard: BTreeMap<u16, u8>,
}

impl<F> Type1End<F> {
    pub fn new(link: &Type1<'_>, bulletin: Bulletin<F>) -> Self {
        let station = Station::new(link.framing, link.timing);
        Self { framing: link.framing, station, bulletin, is_busy: false, heard: BTreeMap::new() }
    }

    pub fn hear(&mut self, now_ms: u64, bytes: &[u8], answers: &mut Vec<Vec<u8>>) {
        // The station keeps one answer, so that is sent before the next frame is complete.
        for byte in bytes.chunks(1) {
            let Self { framing, station, bulletin, is_busy, heard } = self;
            station.receive(now_ms, byte, |event| note(event, framing, bulletin, is_busy, heard));
            self.transmit(now_ms, answers);
        }
    }

    pub fn speak(&mut self, now_ms: u64, state_of: impl Fn(&F) -> u8, frames: &mut Vec<Vec<u8>>) {
        if self.station.is_up() && !self.is_busy {
            let news = self.bulletin.news(self.framing.most_changes(), state_of);
            if let Some(data) = self.framing.split(&news).next() {
                self.is_busy = self.station.send(INDICATIONS, &data).is_ok();
            }
        }
        self.transmit(now_ms, frames);
    }

    fn transmit(&mut self, now_ms: u64, frames: &mut Vec<Vec<u8>>) {
        let Self { framing, station, bulletin, is_busy, heard } = self;
        while let Some(frame) =
            station.transmit(now_ms, |event| note(event, framing, bulletin, is_busy, heard))
        {
            frames.push(frame.to_vec());
        }
    }

    pub fn tally(&self) -> Tally {
        let own = self.station.counters();
        Tally {
            is_up: self.station.is_up(),
            good: own.good_frames,
            damaged: own.damaged_frames + own.receiver_timeouts,
            missed: own.out_of_sequence + own.sender_timeouts,
            repeated: own.repeats,
            outages: own.link_errors,
        }
    }
}

fn note<F>(
    event: Event<'_>,
    framing: &Framing,
    bulletin: &mut Bulletin<F>,
    is_busy: &mut bool,
    heard: &mut BTreeMap<u16, u8>,
) {
    match event {
        Event::Received { op_code: INDICATIONS, data } => {
            heard.extend(
                framing.changes(data).into_iter().flatten().map(|own| (own.code, own.state)),
            );
        }
        Event::Acknowledged => *is_busy = false,
        Event::LinkUp => bulletin.start_afresh(),
        Event::LinkError | Event::PeerDown => {
            *is_busy &= event == Event::PeerDown;
            bulletin.start_afresh();
            heard.clear();
        }
        _ => {}
    }
}
