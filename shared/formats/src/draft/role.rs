//! What a reader has found a signal to be.

use pointwork_layout::{Direction, ObjectKind, SignalKind};

use super::{Notes, Source};

#[derive(Clone, Copy, PartialEq)]
pub struct Role {
    pub kind: SignalKind,
    pub cannot_show_stop: bool,
    pub is_repeater: bool,
    pub end_only: bool,
}

impl Role {
    pub const fn plain(kind: SignalKind) -> Self {
        Self { kind, cannot_show_stop: false, end_only: false, is_repeater: false }
    }

    /// A virtual signal or a fixed board at which moves start or end.
    pub const fn route_end(kind: SignalKind) -> Self {
        Self { kind, cannot_show_stop: true, end_only: false, is_repeater: false }
    }

    pub const fn repeater() -> Self {
        Self { is_repeater: true, ..Self::plain(SignalKind::Distant) }
    }

    pub fn facing(self, direction: Direction) -> ObjectKind {
        let mut kind = ObjectKind::signal(self.kind, direction);
        if let ObjectKind::Signal(signal) = &mut kind {
            signal.cannot_show_stop = self.cannot_show_stop;
            signal.repeater = self.is_repeater;
            signal.end_only = self.end_only;
        }
        kind
    }

    /// Says so if the signal cannot show stop.
    pub fn explain<'x>(self, signal: impl Source<'x>, notes: &mut Notes) {
        if self.cannot_show_stop && !self.end_only {
            let assumption =
                "A virtual signal or a fixed board starts and ends routes, but protects no flank";
            notes.assume(signal, assumption);
        }
    }
}
