//! Where the unit's data lies. Offsets count from [`BASE`].

use pointwork_image::container::in_slot;
use pointwork_image::slots::Slots;
use pointwork_image::{Identity, TrustStore, Verified};

use crate::Fault;

pub const BASE: u32 = 0x0010_0000;
pub const BYTES: usize = 0x30_0000;
pub const SECTOR: usize = 0x1000;

/// The offset of a line of text: the minimum security counter, a space, and the unit's id.
pub const IDENTITY: usize = 0;
pub const TRUST_STORE: usize = SECTOR;
pub const SLOTS: Slots =
    Slots { images: [0x10_0000, 0x20_0000], slot_bytes: 0x10_0000, states: [0x2000, 0x3000] };

/// Verifies the image in use. This is not inlined, so that its stack is free again before the
/// unit's tables need theirs.
#[inline(never)]
pub(crate) fn boot(flash: &[u8]) -> Result<Verified<'_>, Fault> {
    let sector =
        |at: usize| flash.get(at..).and_then(|rest| rest.get(..SECTOR)).unwrap_or_default();
    let unit = identity(sector(IDENTITY)).ok_or(Fault::NoIdentity)?;
    let store =
        in_slot(sector(TRUST_STORE)).and_then(TrustStore::open).map_err(Fault::TrustStore)?;
    Ok(SLOTS.boot(flash, store.trust, unit)?)
}

fn identity(sector: &[u8]) -> Option<Identity<'_>> {
    let (line, _) = sector.utf8_chunks().next()?.valid().split_once(['\r', '\n'])?;
    let (counter, unit_id) = line.split_once(' ')?;
    Some(Identity { unit_id, least_counter: counter.parse().ok()? })
}
