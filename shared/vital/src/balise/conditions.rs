//! The four conditions that a shaped telegram must meet (SUBSET-036 4.3.2.5).

use core::fmt;

use super::Format;
use super::tables::IS_VALID;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    Alphabet,
    OffSynch,
    Aperiodicity,
    UnderSampling,
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Alphabet => "alphabet",
            Self::OffSynch => "off-synch",
            Self::Aperiodicity => "aperiodicity",
            Self::UnderSampling => "under-sampling",
        })
    }
}

pub fn is_valid(word: u32) -> bool {
    IS_VALID.get(word as usize % 2048) == Some(&true)
}

/// A telegram as a balise sends it, over and over. Places count bits from the left.
pub struct Ring {
    format: Format,
    /// The telegram's words, and then its first ones again, so that no run has to wrap.
    words: [u16; 128],
}

impl Ring {
    /// `word` gives each of the telegram's words by its number.
    pub fn new(format: Format, word: impl Fn(usize) -> u16) -> Self {
        let mut words = [0; 128];
        let (first_round, repeats) = words.split_at_mut_checked(format.words()).unwrap_or_default();
        for (at, slot) in first_round.iter_mut().enumerate() {
            *slot = word(at);
        }
        for round in repeats.chunks_mut(format.words()) {
            for (copy, &original) in round.iter_mut().zip(&*first_round) {
                *copy = original;
            }
        }
        Self { format, words }
    }

    pub fn words(&self) -> impl Iterator<Item = u16> {
        self.words.into_iter().take(self.format.words())
    }

    /// Tests the four conditions in turn. The error is the first that the telegram fails.
    pub fn check(&self) -> Result<(), Condition> {
        let is_long = self.format == Format::Long;
        let require = |holds: bool, condition| if holds { Ok(()) } else { Err(condition) };
        require(self.words().all(|word| is_valid(word.into())), Condition::Alphabet)?;

        let longest = if is_long { 10 } else { 6 };
        let mut limits =
            [(1, 2), (10, 2)].into_iter().chain((2..10).map(|offset| (offset, longest)));
        require(
            limits.all(|(offset, max_run)| !self.has_run_above(max_run, offset)),
            Condition::OffSynch,
        )?;

        require(
            !is_long || self.aligned().all(|place| self.is_aperiodic(place)),
            Condition::Aperiodicity,
        )?;

        let mut sampled = core::iter::successors(Some(self.every_other_bit()), |ring| {
            Some(ring.every_other_bit())
        })
        .take(4);
        require(
            sampled.all(|ring| (0..11).all(|offset| !ring.has_run_above(30, offset))),
            Condition::UnderSampling,
        )
    }

    fn aligned(&self) -> impl Iterator<Item = u32> + Clone + use<> {
        (0..self.format.shaped_bits() as u32).step_by(11)
    }

    /// The 22 bits from `place` on. The place may lie in the next round.
    fn window(&self, place: u32) -> u32 {
        let place = if self.format == Format::Long { place % 1023 } else { place % 341 };
        self.after(place / 11, place % 11)
    }

    /// The 22 bits that begin `offset` bits into a word.
    fn after(&self, word: u32, offset: u32) -> u32 {
        let words = self.words.get(word as usize..).and_then(<[u16]>::first_chunk);
        let [a, b, c] = words.copied().unwrap_or_default().map(u64::from);
        ((a << 22 | b << 11 | c).wrapping_shl(offset) >> 11) as u32 % (1 << 22)
    }

    /// Whether more than `max_run` valid words follow each other, `offset` bits out of step.
    fn has_run_above(&self, max_run: u32, offset: u32) -> bool {
        let is_valid = |word: u32| is_valid(self.after(word, offset) >> 11);
        // Looking from its far end, one invalid word rules out every run up to there.
        let mut first = 0;
        while first < self.format.words() as u32 {
            match (first..first.saturating_add(max_run).saturating_add(1))
                .rfind(|&word| !is_valid(word))
            {
                Some(invalid) => first = invalid.saturating_add(1),
                None => return true,
            }
        }
        false
    }

    /// Part of a long telegram must not look like a short one, even if bits slip.
    fn is_aperiodic(&self, place: u32) -> bool {
        (338..=344).all(|period| {
            let differing = self.window(place) ^ self.window(place.wrapping_add(period));
            differing.count_ones() >= if period == 341 { 3 } else { 2 }
        })
    }

    /// The ring of every second bit. The length is odd, so this goes round twice and takes every
    /// bit once.
    fn every_other_bit(&self) -> Self {
        let thinned = |word: usize| {
            let bits = self.window((word as u32).wrapping_mul(22)) & 0x15_5555;
            let bits = (bits | bits >> 1) & 0x3333_3333;
            let bits = (bits | bits >> 2) & 0x0F0F_0F0F;
            let bits = (bits | bits >> 4) & 0x00FF_00FF;
            (bits | bits >> 8) as u16
        };
        Self::new(self.format, thinned)
    }
}
