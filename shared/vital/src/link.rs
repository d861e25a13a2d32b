//! The Type I and Type II links (Hwang and Lee, "Laboratory integration testing of railway
//! signalling systems for high-speed trains"). Nothing here does I/O or reads a clock.

mod changes;
mod frame;
mod station;
mod stream;

pub use changes::{COMMANDS, Change, INDICATIONS};
pub use frame::{Checksum, Frame, FrameError, Framing, Kind, MAX_BYTES, Wire};
pub use station::{Counters, Event, POLL, Refusal, Station, Timing};
pub use stream::Stream;

#[allow(deprecated)]
pub use crate::deprecated::MOST_BYTES;
