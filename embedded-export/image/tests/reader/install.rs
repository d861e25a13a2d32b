//! Installing into two flash slots. The builder's `slots` test cuts the power during an install.

use embedded_storage::nor_flash::{ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use pointwork_image::slots::{MappedFlash, SlotError, Slots};
use pointwork_image::{Identity, PayloadError, Refusal, Trust};

use crate::samples;
use crate::write::ImageDraft;
use crate::write::Key::{Ann, Bob};

const SECTOR_BYTES: usize = 1024;
const SLOTS: Slots = Slots { images: [0, 2048], slot_bytes: 2048, states: [4096, 5120] };
const UNIT: Identity<'_> = Identity { unit_id: "north", least_counter: 3 };

fn draft(security_counter: u32) -> ImageDraft {
    ImageDraft::new("north", security_counter, samples::ctc().bytes())
}

fn image(security_counter: u32) -> Vec<u8> {
    draft(security_counter).signed_by(&[Ann])
}

struct Flash {
    cells: Vec<u8>,
    /// A cell that stays erased, whatever is written to it.
    dead_cell: Option<usize>,
}

impl Flash {
    /// Flash with this image in its first slot, as a flashing tool leaves it.
    fn holding(mut cells: Vec<u8>) -> Self {
        cells.resize(6 * SECTOR_BYTES, 0xFF);
        Self { cells, dead_cell: None }
    }

    /// The security counter of the image that boots.
    fn boot(&self) -> Result<u32, SlotError> {
        Ok(SLOTS.boot(&self.cells, Trust::new(&[Ann.public()], 1), UNIT)?.label.security_counter)
    }

    #[track_caller]
    fn check_install(&mut self, image: Vec<u8>, error: Option<SlotError>, booted_counter: u32) {
        let outcome = SLOTS.install(self, image, Trust::new(&[Ann.public()], 1), UNIT);
        assert_eq!((outcome.err(), self.boot()), (error, Ok(booted_counter)));
    }
}

impl ErrorType for Flash {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Flash {
    const READ_SIZE: usize = 1;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        bytes.copy_from_slice(&self.cells[offset as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.cells.len()
    }
}

impl NorFlash for Flash {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = SECTOR_BYTES;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        self.cells[from as usize..to as usize].fill(0xFF);
        Ok(())
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        for (cell, byte) in (offset as usize..).zip(bytes) {
            if self.dead_cell != Some(cell) {
                self.cells[cell] &= byte;
            }
        }
        Ok(())
    }
}

impl MappedFlash for Flash {
    fn mapped(&self) -> &[u8] {
        &self.cells
    }
}

#[test]
fn a_new_unit_boots_its_first_slot_if_the_counter_is_high_enough() {
    assert_eq!(Flash::holding(image(3)).boot(), Ok(3));
    assert_eq!(
        Flash::holding(image(2)).boot(),
        Err(Refusal::Rollback { found: 2, least: 3 }.into())
    );
    assert_eq!(Flash::holding(Vec::new()).boot(), Err(Refusal::NotAnImage.into()));
}

#[test]
fn installs_take_the_slots_in_turn_and_erase_the_old_header() {
    let mut flash = Flash::holding(image(3));
    for (counter, new_slot, old_slot) in [(4, 2048, 0), (5, 0, 2048), (6, 2048, 0)] {
        flash.check_install(image(counter), None, counter);
        assert!(flash.cells[new_slot..].starts_with(&image(counter)));
        assert_eq!(flash.cells[old_slot..][..32], [0xFF; 32]);
    }
}

#[test]
fn the_counter_may_stay_but_never_falls() {
    let mut flash = Flash::holding(image(5));
    flash.check_install(image(4), Some(Refusal::Rollback { found: 4, least: 5 }.into()), 5);
    flash.check_install(image(5), None, 5);
    flash.check_install(image(9), None, 9);
    flash.check_install(image(8), Some(Refusal::Rollback { found: 8, least: 9 }.into()), 9);
}

#[test]
fn a_refused_image_neither_boots_nor_raises_the_counter() {
    let for_other_unit = ImageDraft::new("south", 9, samples::ctc().bytes());
    let unreadable = ImageDraft::new("north", 9, b"no tables".into());
    let refused = [
        (draft(9).signed_by(&[Bob]), Refusal::TooFewSignatures { found: 0, needed: 1 }),
        (for_other_unit.signed_by(&[Ann]), Refusal::WrongUnit),
        (unreadable.signed_by(&[Ann]), PayloadError::Foreign.into()),
    ];
    for (refused_image, refusal) in refused {
        let mut flash = Flash::holding(image(3));
        flash.check_install(refused_image, Some(refusal.into()), 3);
        flash.check_install(image(4), None, 4);
    }
}

#[test]
fn an_image_may_fill_its_slot_but_not_exceed_it() {
    let of_size = |size: usize| {
        let header_size = (32 + size - image(4).len()) as u16;
        ImageDraft { header_size, ..draft(4) }.signed_by(&[Ann])
    };
    let mut flash = Flash::holding(image(3));
    flash.check_install(of_size(2049), Some(SlotError::TooLarge), 3);
    flash.check_install(of_size(2048), None, 4);
}

#[test]
fn flash_that_does_not_keep_a_byte_leaves_the_old_image_in_use() {
    let (spare_slot, first_state_record) = (2048, 4096);
    for dead_cell in [spare_slot, first_state_record] {
        let mut flash = Flash { dead_cell: Some(dead_cell), ..Flash::holding(image(3)) };
        flash.check_install(image(4), Some(SlotError::FlashFailed), 3);
    }
}
