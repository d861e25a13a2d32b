//! From user data to the bits that a balise sends, and back (SUBSET-036 4.3.2 and 4.3.4).

use thiserror::Error;

use super::conditions::{Condition, Ring, is_valid};
use super::tables::{self, Code, FEEDBACK, SCRAMBLER, WORDS};
use crate::telegram::bits::BitReader;

const CHECK_BITS: u128 = (1 << 85) - 1;
/// The number of words that hold the control bits, sb, esb and the check bits.
const TAIL_WORDS: usize = 10;
const MAX_BLOCKS: usize = 83;
const MAX_WORDS: usize = MAX_BLOCKS + TAIL_WORDS;
const CONTROL_BITS: u16 = 0b001;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Long,
    Short,
}

impl Format {
    pub const ALL: [Self; 2] = [Self::Long, Self::Short];

    pub const fn user_bits(self) -> usize {
        if matches!(self, Self::Long) { 830 } else { 210 }
    }

    pub(super) const fn shaped_bits(self) -> usize {
        if matches!(self, Self::Long) { 1023 } else { 341 }
    }

    pub(super) const fn words(self) -> usize {
        self.shaped_bits() / 11
    }

    const fn blocks(self) -> usize {
        self.user_bits() / 10
    }

    fn code(self) -> &'static Code {
        if self == Self::Long { &tables::LONG } else { &tables::SHORT }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum ShapeError {
    #[error("its check bits are wrong")]
    CheckBits,
    #[error("it fails the {0} condition")]
    Fails(Condition),
    #[error("its inversion bit is set")]
    Inverted,
    #[error("its control bits are those of an unknown format")]
    UnknownFormat,
    #[error("sb has 12 bits, and esb has 10")]
    ChoiceTooBig,
    #[error("no sb and esb meet the conditions")]
    NoCandidate,
}

/// A header and packets, left-aligned in whole bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UserData {
    format: Format,
    bytes: [u8; 104],
}

/// What a balise sends, left-aligned in whole bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shaped {
    format: Format,
    bytes: [u8; 128],
}

/// The format that has as many bytes as `given`, and those bytes with their padding cleared.
fn padded<const N: usize>(given: &[u8], bits: fn(Format) -> usize) -> Option<(Format, [u8; N])> {
    let format = Format::ALL.into_iter().find(|&format| bits(format).div_ceil(8) == given.len())?;
    let mut bytes = [0; N];
    let used = bytes.get_mut(..given.len())?;
    used.copy_from_slice(given);
    *used.last_mut()? &= !u8::MAX.wrapping_shr(bits(format) as u32 % 8);
    Some((format, bytes))
}

fn words_of<const N: usize>(bytes: &[u8], width: u8) -> [u16; N] {
    let mut reader = BitReader::new(bytes);
    core::array::from_fn(|_| reader.read(width).unwrap_or(0))
}

/// Packs words of at most 16 bits into `bytes`, from the left. The last byte is filled up with
/// zeros.
fn pack(words: impl Iterator<Item = u16>, width: u32, bytes: &mut [u8]) {
    let (mut words, mut held, mut count) = (words.chain(core::iter::repeat(0)), 0u32, 0u32);
    for byte in bytes {
        if count < 8 {
            held = held.wrapping_shl(width) | u32::from(words.next().unwrap_or(0));
            count = count.wrapping_add(width);
        }
        count = count.wrapping_sub(8);
        *byte = held.wrapping_shr(count) as u8;
    }
}

fn seed(sb: u16) -> u32 {
    2_801_775_573u32.wrapping_mul(sb.into())
}

impl Code {
    /// A remainder times x¹¹, plus a word, modulo f·g.
    fn append(&self, remainder: u128, word: u16) -> u128 {
        let shifted = remainder << 11 | u128::from(word);
        shifted & CHECK_BITS ^ self.carry((shifted >> 85) as usize)
    }

    /// At most 12 bits, times x⁸⁵, modulo f·g.
    fn carry(&self, bits: usize) -> u128 {
        let [low, high] = &self.carries;
        low.get(bits % 64).unwrap_or(&0) ^ high.get(bits / 64 % 64).unwrap_or(&0)
    }
}

impl UserData {
    /// `None` unless there are 104 or 27 bytes.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        padded(bytes, Format::user_bits).map(|(format, bytes)| Self { format, bytes })
    }

    pub fn format(&self) -> Format {
        self.format
    }

    pub fn bytes(&self) -> &[u8] {
        self.bytes.get(..self.format.user_bits().div_ceil(8)).unwrap_or_default()
    }

    /// The valid shaping with the lowest sb, and then the lowest esb.
    pub fn shape(&self) -> Result<Shaped, ShapeError> {
        self.shapings().next().ok_or(ShapeError::NoCandidate)
    }

    /// Every shaping that meets the conditions, by rising sb and esb.
    pub fn shapings(&self) -> impl Iterator<Item = Shaped> + use<> {
        let (format, blocks) = (self.format, self.blocks());
        let usable = (0..4096u16).filter(|sb| is_valid((CONTROL_BITS << 8 | sb >> 4).into()));
        usable.flat_map(move |sb| {
            let scrambled = Scrambled::new(format, &blocks, sb);
            let mut untried = 0;
            let hopeful = core::iter::from_fn(move || {
                let esb = scrambled.first_in_alphabet(untried)?;
                untried = esb.saturating_add(1);
                Some(scrambled.finish(esb).ok())
            });
            hopeful.flatten()
        })
    }

    pub fn shape_with(&self, sb: u16, esb: u16) -> Result<Shaped, ShapeError> {
        if sb >= 1 << 12 || esb >= 1 << 10 {
            return Err(ShapeError::ChoiceTooBig);
        }
        Scrambled::new(self.format, &self.blocks(), sb).finish(esb)
    }

    /// The 10-bit blocks of the user data, with the first replaced by the sum of all.
    fn blocks(&self) -> [u16; MAX_BLOCKS] {
        let mut blocks: [u16; MAX_BLOCKS] = words_of(&self.bytes, 10);
        blocks[0] = blocks.iter().fold(0, |sum: u16, &block| sum.wrapping_add(block)) % 1024;
        blocks
    }
}

/// The part of a shaping that depends on sb alone, and is shared by every esb.
struct Scrambled {
    format: Format,
    words: [u16; MAX_WORDS],
    /// The control bits, sb, esb and check bits, for an esb of 0.
    tail: u128,
}

impl Scrambled {
    fn new(format: Format, blocks: &[u16; MAX_BLOCKS], sb: u16) -> Self {
        let (code, mut words) = (format.code(), [0; MAX_WORDS]);
        let (mut register, mut remainder) = (seed(sb), 0);
        for (word, &block) in words.iter_mut().zip(blocks).take(format.blocks()) {
            let step = SCRAMBLER.get(usize::from(block ^ (register >> 22) as u16));
            let (scrambled, feedback) = step.copied().unwrap_or_default();
            register = register << 10 ^ feedback;
            *word = WORDS.get(usize::from(scrambled)).copied().unwrap_or(0);
            remainder = code.append(remainder, *word);
        }
        let head = u128::from(CONTROL_BITS << 12 | sb) << 95;
        let remainder = tail_words(head).fold(remainder, |so_far, word| code.append(so_far, word));
        Self { format, words, tail: head | remainder ^ code.g }
    }

    /// The tail for an esb. The check bits are linear in esb.
    fn tail(&self, esb: u16) -> u128 {
        self.tail ^ u128::from(esb) << 85 ^ self.format.code().carry(esb.into())
    }

    /// The lowest esb at or above `from` that gives a tail of valid words. One in 512 does.
    fn first_in_alphabet(&self, from: u16) -> Option<u16> {
        let code = self.format.code();
        // Eight at a time, and without a branch for each, since half of those would be mispredicted.
        for eight in (from & !7..1024).step_by(8) {
            let tail = self.tail(eight);
            let second_word = if is_valid((tail >> 88) as u32) { u8::MAX } else { 0 };
            let (hopeful, _) =
                code.sieves.iter().fold((second_word, tail as u64), |(hopeful, words), sieve| {
                    (hopeful & sieve.get(words as usize % 2048).unwrap_or(&0), words >> 11)
                });
            if hopeful != 0 {
                let passes = |&esb: &u16| {
                    hopeful.wrapping_shr((esb % 8).into()) & 1 == 1
                        && tail_words(self.tail(esb)).all(|word| is_valid(word.into()))
                };
                if let Some(esb) = (eight.max(from)..eight.saturating_add(8)).find(passes) {
                    return Some(esb);
                }
            }
        }
        None
    }

    fn finish(&self, esb: u16) -> Result<Shaped, ShapeError> {
        let mut words = self.words;
        let tail_slots = words.iter_mut().skip(self.format.blocks());
        for (slot, word) in tail_slots.zip(tail_words(self.tail(esb))) {
            *slot = word;
        }
        let ring = Ring::new(self.format, |at| words.get(at).copied().unwrap_or(0));
        ring.check().map_err(ShapeError::Fails)?;
        let mut bytes = [0; 128];
        pack(ring.words(), 11, &mut bytes);
        Ok(Shaped { format: self.format, bytes })
    }
}

fn tail_words(tail: u128) -> impl Iterator<Item = u16> {
    (0..TAIL_WORDS as u32)
        .rev()
        .map(move |word| tail.wrapping_shr(word.wrapping_mul(11)) as u16 % 2048)
}

impl Shaped {
    /// `None` unless there are 128 or 43 bytes.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        padded(bytes, Format::shaped_bits).map(|(format, bytes)| Self { format, bytes })
    }

    pub fn bytes(&self) -> &[u8] {
        self.bytes.get(..self.format.shaped_bits().div_ceil(8)).unwrap_or_default()
    }

    /// The scrambling bits.
    pub fn sb(&self) -> u16 {
        (self.tail() >> 95) as u16 % 4096
    }

    /// The extra shaping bits.
    pub fn esb(&self) -> u16 {
        (self.tail() >> 85) as u16 % 1024
    }

    /// Recovers the user data. It tests the check bits and all four conditions, as a tool that
    /// judges an encoder must.
    pub fn unshape(&self) -> Result<UserData, ShapeError> {
        let (format, code, ring) = (self.format, self.format.code(), self.ring());
        if ring.words().fold(0, |remainder, word| code.append(remainder, word)) != code.g {
            return Err(ShapeError::CheckBits);
        }
        ring.check().map_err(ShapeError::Fails)?;
        match (self.tail() >> 107) as u16 {
            CONTROL_BITS => {}
            0b100.. => return Err(ShapeError::Inverted),
            _ => return Err(ShapeError::UnknownFormat),
        }

        let (mut blocks, mut register) = ([0u16; MAX_BLOCKS], seed(self.sb()));
        for (block, word) in blocks.iter_mut().zip(ring.words()).take(format.blocks()) {
            let scrambled =
                WORDS.binary_search(&word).map_err(|_| ShapeError::Fails(Condition::Alphabet))?;
            for place in (0..10).rev() {
                let is_set = scrambled.wrapping_shr(place) & 1 == 1;
                *block = *block << 1 | u16::from(is_set) ^ (register >> 31) as u16;
                register = register << 1 ^ if is_set { FEEDBACK } else { 0 };
            }
        }
        let [sum, others @ ..] = &mut blocks;
        *sum = others.iter().fold(*sum, |rest, &block| rest.wrapping_sub(block)) % 1024;
        let mut bytes = [0; 104];
        pack(blocks.into_iter(), 10, &mut bytes);
        Ok(UserData { format, bytes })
    }

    fn ring(&self) -> Ring {
        let words: [u16; MAX_WORDS] = words_of(&self.bytes, 11);
        Ring::new(self.format, |at| words.get(at).copied().unwrap_or(0))
    }

    fn tail(&self) -> u128 {
        self.ring()
            .words()
            .skip(self.format.blocks())
            .fold(0, |tail, word| tail << 11 | u128::from(word))
    }
}
