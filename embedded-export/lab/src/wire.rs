//! The line between the interlocking and another unit, with its faults.

use std::collections::VecDeque;

use pointwork_vital::telegram::route_state::Layout;

/// One in so many frames is damaged on a line that corrupts.
const DAMAGE_EVERY: u32 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Interlocking,
    Far,
}

impl End {
    pub fn other(self) -> Self {
        if self == Self::Far { Self::Interlocking } else { Self::Far }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Wire {
    pub is_cut: bool,
    pub delay_ms: u32,
    pub repeats: bool,
    pub corrupts: bool,
    /// The end at which real equipment takes the place of the lab's unit.
    pub outside: Option<End>,
    /// Toward each end, each frame with the time at which it arrives.
    on_the_way: [VecDeque<(u32, Vec<u8>)>; 2],
    carried: u32,
    /// The bytes from outside that do not yet make a whole route state telegram.
    unfinished: Vec<u8>,
}

impl Wire {
    /// Puts a frame on the line. Returns the frame as it will arrive, unless it is lost.
    pub fn carry(&mut self, now_ms: u32, to: End, mut frame: Vec<u8>) -> Option<&[u8]> {
        self.carried = self.carried.wrapping_add(1);
        if self.is_cut || frame.is_empty() {
            return None;
        } else if self.corrupts && self.carried.is_multiple_of(DAMAGE_EVERY) {
            let bit = self.carried.wrapping_mul(2_654_435_761) as usize % (8 * frame.len());
            frame[bit / 8] ^= 1 << (bit % 8);
        }
        let (due_ms, queue) =
            (now_ms.saturating_add(self.delay_ms), &mut self.on_the_way[to as usize]);
        queue.extend(std::iter::repeat_n((due_ms, frame), if self.repeats { 2 } else { 1 }));
        queue.back().map(|(_, frame)| frame.as_slice())
    }

    /// Cuts a stream of bytes into route state telegrams. Nothing marks a telegram's start, so
    /// after a bad telegram the next is looked for at each byte. The bytes that are passed over
    /// count as one telegram.
    pub fn cut_up(&mut self, bytes: &[u8], layout: &Layout) -> Vec<Vec<u8>> {
        self.unfinished.extend(bytes);
        let (length, mut telegrams) = (layout.bytes(), Vec::new());
        loop {
            let start =
                self.unfinished.windows(length).position(|window| layout.decode(window).is_ok());
            let taken = match start {
                Some(0) => length,
                Some(noise) => noise,
                None if self.unfinished.len() >= 2 * length => self.unfinished.len() + 1 - length,
                None => return telegrams,
            };
            telegrams.push(self.unfinished.drain(..taken).collect());
        }
    }

    /// Takes out the frames that have arrived at one end. No frame overtakes another.
    pub fn arrivals(&mut self, now_ms: u32, at: End) -> Vec<Vec<u8>> {
        let queue = &mut self.on_the_way[at as usize];
        std::iter::from_fn(|| queue.pop_front_if(|(due_ms, _)| *due_ms <= now_ms))
            .map(|(_, frame)| frame)
            .collect()
    }
}
