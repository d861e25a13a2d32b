//! Finds frames in a stream of bytes.

use super::{Frame, FrameError, Framing, Wire};

/// Collects bytes into frames. After a fault it looks for the next STX from the byte after the
/// false one, so noise never takes a good frame with it.
#[derive(Clone, Debug)]
pub struct Stream {
    framing: Framing,
    /// Empty, or the beginning of what may become a frame.
    held: Wire,
}

impl Stream {
    pub const fn new(framing: Framing) -> Self {
        Self { framing, held: Wire::new() }
    }

    /// Whether a frame has begun, and not ended.
    pub fn is_waiting(&self) -> bool {
        !self.held.is_empty()
    }

    /// Takes bytes, and gives `found` each frame and one fault for each false start. Bytes between
    /// frames are passed over.
    pub fn feed(&mut self, bytes: &[u8], mut found: impl FnMut(Result<Frame<'_>, FrameError>)) {
        for &byte in bytes {
            // There is room: as many bytes as the longest frame has are never cut short.
            if (self.is_waiting() || byte == self.framing.stx) && self.held.push(byte).is_ok() {
                self.drain(false, &mut found);
            }
        }
    }

    /// Call this when no more bytes are coming. A false start may have been hiding whole frames,
    /// which are now found.
    pub fn flush(&mut self, mut found: impl FnMut(Result<Frame<'_>, FrameError>)) {
        self.drain(true, &mut found);
    }

    fn drain(&mut self, is_final: bool, found: &mut impl FnMut(Result<Frame<'_>, FrameError>)) {
        // Each turn drops at least one byte.
        while self.is_waiting() {
            let decoded = self.framing.decode(&self.held);
            if decoded == Err(FrameError::CutShort) && !is_final {
                return;
            }
            let used = decoded.map_or(1, |(_, used)| used);
            found(decoded.map(|(frame, _)| frame));
            self.held = self
                .held
                .iter()
                .copied()
                .skip(used)
                .skip_while(|&byte| byte != self.framing.stx)
                .collect();
        }
    }
}
