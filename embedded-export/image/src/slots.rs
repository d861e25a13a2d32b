//! Installing into two flash slots, so that a loss of power leaves the old image or the new, whole.
//!
//! A new image goes into the slot that is not in use, and is verified where it lies. Only then does
//! a state record name its slot and its security counter. That record is kept in two sectors, and
//! one is never touched unless the other is sound. A torn write therefore cannot lower the counter,
//! and nor can the loss of one sector after an install.

use embedded_storage::nor_flash::NorFlash;
use thiserror::Error;
use zerocopy::little_endian::U32;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use crate::container::{Container, Header, in_slot};
use crate::{Identity, Refusal, Trust, Verified, verify};

/// Bytes in one write. The flash's write size must divide it.
const PAGE: usize = 256;
const ERASED: u8 = 0xFF;

/// Flash that can also be read in place, as that of a microcontroller can.
pub trait MappedFlash: NorFlash {
    /// The whole flash, from offset 0, as it is now.
    fn mapped(&self) -> &[u8];
}

/// Offsets in the flash. The four areas must be whole erase sectors, and must not overlap.
#[derive(Clone, Copy, Debug)]
pub struct Slots {
    /// The two image slots. A flashing tool puts a unit's first image into the first slot.
    pub images: [u32; 2],
    pub slot_bytes: u32,
    /// The two state records, in one sector each.
    pub states: [u32; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum SlotError {
    #[error("the slots overlap, or do not fit the flash and its sectors")]
    BadLayout,
    #[error("both records of the slot in use are damaged")]
    StateLost,
    #[error("the image is larger than its slot")]
    TooLarge,
    #[error("the flash failed, or did not keep what was written")]
    FlashFailed,
    #[error(transparent)]
    Refused(#[from] Refusal),
}

#[derive(Clone, Copy, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
struct State {
    /// Counts the installs from 1. An odd-numbered install went into the second slot.
    installs: U32,
    security_counter: U32,
}

impl State {
    const BYTES: usize = 16;

    /// The state's bytes and then their inverse. Neither a torn write nor a torn erase leaves such
    /// a pair with another value, as each moves bits only one way.
    fn record(self) -> impl Iterator<Item = u8> {
        let plain: [u8; 8] = zerocopy::transmute!(self);
        plain.into_iter().chain(plain.map(|byte| !byte))
    }

    fn read(record: &[u8]) -> Option<Self> {
        let (state, _) = Self::read_from_prefix(record).ok()?;
        state.record().eq(record.iter().copied()).then_some(state)
    }

    fn unit<'a>(self, unit: Identity<'a>) -> Identity<'a> {
        Identity { least_counter: unit.least_counter.max(self.security_counter.get()), ..unit }
    }
}

impl Slots {
    /// Verifies the image in use. If it is refused, the other slot is no fallback, because that
    /// slot holds an older image.
    pub fn boot<'f>(
        &self,
        flash: &'f [u8],
        trust: Trust<'_>,
        unit: Identity<'_>,
    ) -> Result<Verified<'f>, SlotError> {
        let (state, _) = self.state(flash)?;
        let slot = area(flash, self.slot_of(state), self.slot_bytes as usize)?;
        Ok(verify(in_slot(slot)?, trust)?.for_unit(state.unit(unit))?)
    }

    /// Writes `image` as its bytes come, and puts it in use if the unit accepts it.
    pub fn install<F: MappedFlash>(
        &self,
        flash: &mut F,
        image: impl IntoIterator<Item = u8>,
        trust: Trust<'_>,
        unit: Identity<'_>,
    ) -> Result<(), SlotError> {
        let sector = self.check_layout(flash)?;
        let (old, sectors) = self.state(flash.mapped())?;
        let installs = old.installs.get().checked_add(1).ok_or(SlotError::StateLost)?;
        let mut new = State { installs: installs.into(), ..old };

        let slot = self.slot_of(new);
        let written = rewrite(flash, slot, self.slot_bytes, image)?;
        let image =
            verify(area(flash.mapped(), slot, written)?, trust)?.for_unit(old.unit(unit))?;
        image.open()?;
        new.security_counter = image.label.security_counter.into();
        for at in sectors {
            rewrite(flash, at, sector, new.record())?;
        }
        // Were both records ever wiped, the unit would pass for new, and boot what its first slot
        // holds.
        rewrite(flash, self.slot_of(old), sector, []).map(drop)
    }

    /// The state, and the order in which its sectors may be rewritten.
    fn state(&self, flash: &[u8]) -> Result<(State, [u32; 2]), SlotError> {
        let [first, second] = self.states;
        let records = [area(flash, first, State::BYTES)?, area(flash, second, State::BYTES)?];
        match records.map(State::read) {
            [Some(state), Some(later)] if later.installs.get() >= state.installs.get() => {
                Ok((later, [first, second]))
            }
            [Some(state), _] => Ok((state, [second, first])),
            [None, Some(state)] => Ok((state, [first, second])),
            // No install has got as far as the second sector.
            [None, None] if matches!(records, [_, second_record] if is_blank(second_record)) => {
                let security_counter = self.first_counter(flash)?.into();
                Ok((State { installs: 0.into(), security_counter }, [first, second]))
            }
            [None, None] => Err(SlotError::StateLost),
        }
    }

    /// The security counter of the image that a flashing tool wrote. If that image is damaged, no
    /// counter is safe to assume.
    fn first_counter(&self, flash: &[u8]) -> Result<u32, SlotError> {
        let [first, _] = self.images;
        if is_blank(area(flash, first, size_of::<Header>())?) {
            return Ok(0);
        }
        Ok(Container::read(in_slot(area(flash, first, self.slot_bytes as usize)?)?)?
            .label
            .security_counter)
    }

    fn slot_of(&self, state: State) -> u32 {
        let [first, second] = self.images;
        if state.installs.get().is_multiple_of(2) { first } else { second }
    }

    /// Checks that the four areas fit the flash, and returns the size of a sector.
    fn check_layout<F: MappedFlash>(&self, flash: &F) -> Result<u32, SlotError> {
        let sector = u32::try_from(F::ERASE_SIZE).map_err(|_| SlotError::BadLayout)?;
        let ([a, b], [c, d]) = (self.images, self.states);
        let mut areas = [(a, self.slot_bytes), (b, self.slot_bytes), (c, sector), (d, sector)];
        areas.sort_unstable();
        let end = areas.into_iter().try_fold(0, |free, (start, size)| {
            let is_sound =
                start >= free && start.is_multiple_of(sector) && size.is_multiple_of(sector);
            start.checked_add(size).filter(|_| is_sound)
        });
        let fits = end.is_some_and(|end| end as usize <= flash.mapped().len());
        if fits && PAGE.is_multiple_of(F::WRITE_SIZE) {
            Ok(sector)
        } else {
            Err(SlotError::BadLayout)
        }
    }
}

/// Erases an area, fills it from its start, and reads each page back. Returns the bytes written.
fn rewrite<F: MappedFlash>(
    flash: &mut F,
    start: u32,
    size: u32,
    bytes: impl IntoIterator<Item = u8>,
) -> Result<usize, SlotError> {
    let (end, mut bytes) = (start.saturating_add(size), bytes.into_iter().fuse());
    flash.erase(start, end).map_err(|_| SlotError::FlashFailed)?;
    let mut written = 0usize;
    for at in (start..end).step_by(PAGE) {
        let mut page = [ERASED; PAGE];
        let room = page.iter_mut().take(end.saturating_sub(at) as usize);
        let filled = room.zip(&mut bytes).map(|(cell, byte)| *cell = byte).count();
        let Some(page) = page.get(..filled.next_multiple_of(F::WRITE_SIZE)).filter(|_| filled > 0)
        else {
            break;
        };
        flash.write(at, page).map_err(|_| SlotError::FlashFailed)?;
        if area(flash.mapped(), at, page.len())? != page {
            return Err(SlotError::FlashFailed);
        }
        written = written.saturating_add(filled);
    }
    if bytes.next().is_some() { Err(SlotError::TooLarge) } else { Ok(written) }
}

fn area(flash: &[u8], start: u32, size: usize) -> Result<&[u8], SlotError> {
    flash.get(start as usize..).and_then(|rest| rest.get(..size)).ok_or(SlotError::BadLayout)
}

/// Whether these bytes are erased. Some flash erases to ones, and some to zeros.
fn is_blank(bytes: &[u8]) -> bool {
    [ERASED, 0].iter().any(|blank| bytes.iter().all(|byte| byte == blank))
}
