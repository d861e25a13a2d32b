//! The lab's memory of what has happened lately: the logs, the telegrams and the trains' runs.

use std::borrow::Cow;
use std::collections::VecDeque;

use pointwork_compiler::telegram::framing;
use pointwork_layout::lab::GroundLink;
use pointwork_vital::index::DeviceIndex;
use pointwork_vital::link::Kind;

use crate::LabStation;
use crate::train::Train;
use crate::wire::End;

const MAX_LINES: usize = 300;
/// The chart looks `CHART_MS` back, with a point for each train every `SAMPLE_MS`.
pub const CHART_MS: u32 = 20 * 60_000;
const SAMPLE_MS: u32 = 2000;
/// The sizes of a route state telegram's header and safety code, which differ in every telegram.
const HEADER_BYTES: usize = 20;
const CODE_BYTES: usize = 4;

#[derive(Clone, Debug)]
pub struct Note {
    pub at_ms: u32,
    pub by: Cow<'static, str>,
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct Telegram {
    pub at_ms: u32,
    pub link: GroundLink,
    pub to: End,
    pub bytes: Vec<u8>,
}

#[derive(Clone, Debug)]
pub struct Trace {
    pub train: u32,
    /// The signal at 0 on the train's odometer.
    pub origin: DeviceIndex,
    /// Times in milliseconds, each with the location of the train's front.
    pub points: VecDeque<(u32, f64)>,
    /// The train has gone, or has become part of another.
    has_ended: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Records {
    pub notes: VecDeque<Note>,
    /// How many notes there have ever been, including those that were dropped.
    pub note_count: usize,
    pub telegrams: VecDeque<Telegram>,
    last_slots: Option<Vec<u8>>,
    pub traces: Vec<Trace>,
}

impl Records {
    pub fn note(&mut self, at_ms: u32, by: impl Into<Cow<'static, str>>, text: String) {
        keep(&mut self.notes, Note { at_ms, by: by.into(), text });
        self.note_count += 1;
    }

    /// Logs a telegram. Polls, heartbeats and route states with no change are left out, or they
    /// would crowd out the rest.
    pub fn overhear(
        &mut self,
        station: &LabStation,
        at_ms: u32,
        link: GroundLink,
        to: End,
        bytes: &[u8],
    ) {
        let frame =
            |kind| framing(&station.project.settings, kind).decode(bytes).map(|(frame, _)| frame);
        let is_idle = match link {
            GroundLink::Atc => {
                frame(Kind::Type1).is_ok_and(|frame| frame.sequence == 0 && !frame.data.is_empty())
            }
            GroundLink::Ctc => frame(Kind::Type2).is_ok_and(|frame| frame.data.is_empty()),
            GroundLink::Rbc => {
                station.compilation.telegram.decode(bytes).is_ok() && {
                    let slots = &bytes[HEADER_BYTES..bytes.len() - CODE_BYTES];
                    self.last_slots
                        .replace(slots.to_vec())
                        .is_some_and(|previous| previous == slots)
                }
            }
        };
        if !is_idle {
            keep(&mut self.telegrams, Telegram { at_ms, link, to, bytes: bytes.to_vec() });
        }
    }

    pub fn start_trace(&mut self, train: u32, origin: DeviceIndex) {
        self.traces.push(Trace { train, origin, points: VecDeque::new(), has_ended: false });
    }

    pub fn end_trace(&mut self, train: u32) {
        for trace in self.traces.iter_mut().filter(|trace| trace.train == train) {
            trace.has_ended = true;
        }
    }

    pub fn trace(&mut self, now_ms: u32, trains: &[Train<'_>]) {
        if !now_ms.is_multiple_of(SAMPLE_MS) {
            return;
        }
        for train in trains {
            let trace = self.traces.iter_mut().rfind(|trace| trace.train == train.number);
            if let Some(trace) = trace.filter(|trace| !trace.has_ended) {
                trace.points.push_back((now_ms, train.front));
            }
        }
        self.traces.retain_mut(|trace| {
            trace.points.pop_front_if(|(at_ms, _)| now_ms - *at_ms > CHART_MS);
            !trace.points.is_empty()
        });
    }
}

fn keep<T>(lines: &mut VecDeque<T>, line: T) {
    if lines.len() == MAX_LINES {
        lines.pop_front();
    }
    lines.push_back(line);
}
