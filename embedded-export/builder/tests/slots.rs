//! Installing into flash that loses its power.

use embedded_storage::nor_flash::{
    ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash, check_erase, check_write,
};
use pointwork_builder::{PrivateKey, export};
use pointwork_compiler::compile;
use pointwork_image::slots::{MappedFlash, SlotError, Slots};
use pointwork_image::{Identity, Refusal, Trust};
use pointwork_layout::{Project, Unit, UnitKind};

const SECTOR: usize = 1024;
const SLOTS: Slots = Slots { images: [0, 2048], slot_bytes: 2048, states: [4096, 5120] };
const UNIT: Identity<'_> = Identity { unit_id: "north", least_counter: 0 };

/// How far an operation gets when the power fails in it: for each byte, the bits that have their
/// new value.
type Tear = fn(usize) -> u8;
const TEARS: [Tear; 5] = [
    |_| 0,
    |_| 0xFF,
    |at| if at < 4 { 0xFF } else { 0 },
    |at| if at < 4 { 0 } else { 0xFF },
    |at| (at as u8).wrapping_mul(73) ^ 0x5A,
];

/// Simulated flash. Each word written and each sector erased is one operation.
#[derive(Clone)]
struct Flash {
    cells: Vec<u8>,
    operations: usize,
    cut: Option<(usize, Tear)>,
}

impl Flash {
    /// Flash with this image in its first slot, as a flashing tool leaves it.
    fn holding(image: &[u8]) -> Self {
        let mut cells = image.to_vec();
        cells.resize(6 * SECTOR, 0xFF);
        Self { cells, operations: 0, cut: None }
    }

    fn operate(
        &mut self,
        start: usize,
        size: usize,
        new: impl Fn(usize, u8) -> u8,
    ) -> Result<(), NorFlashErrorKind> {
        let cut = self.cut.filter(|&(at, _)| at <= self.operations);
        assert!(cut.is_none_or(|(at, _)| at == self.operations), "it went on after a failure");
        self.operations += 1;
        for (at, cell) in self.cells[start..][..size].iter_mut().enumerate() {
            let reached = cut.map_or(0xFF, |(_, tear)| tear(at));
            *cell = new(at, *cell) & reached | *cell & !reached;
        }
        cut.map_or(Ok(()), |_| Err(NorFlashErrorKind::Other))
    }

    fn install(&mut self, image: &[u8]) -> Result<(), SlotError> {
        SLOTS.install(self, image.iter().copied(), Trust::new(&keys(), 1), UNIT)
    }

    /// The counter of the image that boots.
    fn boot(&self) -> Result<u32, SlotError> {
        Ok(SLOTS.boot(&self.cells, Trust::new(&keys(), 1), UNIT)?.label.security_counter)
    }

    /// The flash after a cut in each operation of an install, with each tear.
    fn cuts(&self, image: &[u8], tears: &[Tear]) -> Vec<Self> {
        let mut whole = Self { operations: 0, ..self.clone() };
        whole.install(image).unwrap();
        let cuts = (0..whole.operations).flat_map(|at| tears.iter().map(move |&tear| (at, tear)));
        let after = |cut| {
            let mut flash = Self { operations: 0, cut: Some(cut), ..self.clone() };
            assert_eq!(flash.install(image), Err(SlotError::FlashFailed));
            Self { cut: None, ..flash }
        };
        cuts.map(after).collect()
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
    const WRITE_SIZE: usize = 8;
    const ERASE_SIZE: usize = SECTOR;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        check_erase(self, from, to).unwrap();
        (from as usize..to as usize)
            .step_by(SECTOR)
            .try_for_each(|at| self.operate(at, SECTOR, |_, _| 0xFF))
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        check_write(self, offset, bytes.len()).unwrap();
        let mut words = bytes.chunks(8).zip((offset as usize..).step_by(8));
        words.try_for_each(|(word, start)| self.operate(start, 8, |at, old| old & word[at]))
    }
}

impl MappedFlash for Flash {
    fn mapped(&self) -> &[u8] {
        &self.cells
    }
}

fn keys() -> [[u8; 32]; 1] {
    [PrivateKey::from_seed(&[1; 32]).public().to_bytes()]
}

fn image_of(unit: &str, counter: u32, signer: u8) -> Vec<u8> {
    let line = r#"{"format": "pointwork-project", "version": 1,
        "nodes": [{"id": "w", "kind": "open_end"}, {"id": "e", "kind": "buffer_stop"}],
        "tracks": [{"id": "t", "start": {"node": "w", "port": "a"}, "end": {"node": "e", "port": "a"}, "length_mm": 9000}]}"#;
    let mut project = Project::from_json(line).unwrap();
    project.units = vec![Unit::new(unit, UnitKind::Rbc, None)];
    project.settings.security_counter = counter;
    let release = export(&project, &compile(&project), &[PrivateKey::from_seed(&[signer; 32])]);
    release.unwrap().images[0].bytes().into()
}

fn image(counter: u32) -> Vec<u8> {
    image_of(UNIT.unit_id, counter, 1)
}

fn rollback<T>(found: u32, least: u32) -> Result<T, SlotError> {
    Err(Refusal::Rollback { found, least }.into())
}

#[test]
fn a_cut_at_any_write_leaves_the_old_image_or_the_new() {
    let images = Vec::from_iter((0..6).map(image));
    let mut flash = Flash::holding(&images[1]);
    // The first install, and then one into each slot.
    for new in 2..5 {
        let mut booted = Vec::new();
        for mut flash in flash.cuts(&images[new as usize], &TEARS) {
            let counter = flash.boot().unwrap();
            booted.push(counter);
            assert_eq!(
                flash.clone().install(&images[counter as usize - 1]),
                rollback(counter - 1, counter)
            );
            flash.install(&images[5]).unwrap();
            assert_eq!(flash.boot(), Ok(5));
        }
        assert!(booted.len() > 500);
        booted.sort_unstable();
        booted.dedup();
        assert_eq!(booted, [new - 1, new]);
        flash.install(&images[new as usize]).unwrap();
    }
}

#[test]
fn a_second_cut_in_the_next_install_does_not_lower_the_counter() {
    let [first, second, third] = [1, 2, 3].map(image);
    // Until the last seven operations, only the spare slot is touched.
    let late = |cuts: Vec<Flash>| cuts.into_iter().rev().take(8 * TEARS.len());
    for once in late(Flash::holding(&first).cuts(&second, &TEARS)) {
        let before = once.boot().unwrap();
        for twice in late(once.cuts(&third, &TEARS)) {
            assert!([Ok(before), Ok(3)].contains(&twice.boot()));
        }
    }
}

#[test]
fn what_is_refused_leaves_the_old_image_in_use() {
    let (mut flash, good) = (Flash::holding(&image(4)), image(5));
    flash.install(&good).unwrap();
    let refusals = [
        (image(4), rollback(4, 5)),
        (image_of("south", 6, 1), Err(Refusal::WrongUnit.into())),
        (
            image_of(UNIT.unit_id, 6, 2),
            Err(Refusal::TooFewSignatures { found: 0, needed: 1 }.into()),
        ),
        (good[..good.len() - 1].into(), Err(Refusal::Truncated.into())),
        ([&good[..], &[0xFF]].concat(), Err(Refusal::TrailingBytes.into())),
        (good.repeat(3), Err(SlotError::TooLarge)),
    ];
    for (image, refusal) in refusals {
        assert_eq!((flash.install(&image), flash.boot()), (refusal, Ok(5)));
    }
}

#[test]
fn damage_never_brings_back_the_older_image() {
    let mut flash = Flash::holding(&image(1));
    flash.install(&image(2)).unwrap();
    let damaged = |places: &[usize]| {
        let mut flash = flash.clone();
        for &at in places {
            flash.cells[at] ^= 1;
        }
        flash.boot()
    };
    assert_eq!([damaged(&[4096]), damaged(&[5120])], [Ok(2); 2]);
    assert_eq!(damaged(&[4096, 5120]), Err(SlotError::StateLost));
    assert_eq!(damaged(&[2048 + 100]), Err(Refusal::WrongDigest.into()));

    let mut wiped = flash.clone();
    wiped.cells[4096..].fill(0xFF);
    assert_eq!(wiped.boot(), Err(Refusal::NotAnImage.into()));

    let older = image(1);
    flash.cells[2048..][..older.len()].copy_from_slice(&older);
    assert_eq!(flash.boot(), rollback(1, 2));
}

#[test]
fn a_damaged_first_image_lets_no_older_one_in() {
    let mut flash = Flash::holding(&image(5));
    flash.cells[100] ^= 1;
    assert_eq!(flash.install(&image(1)), Err(Refusal::WrongDigest.into()));

    let mut blank = Flash::holding(&[]);
    assert_eq!((blank.install(&image(1)), blank.boot()), (Ok(()), Ok(1)));
}

#[test]
fn areas_that_overlap_or_split_a_sector_are_refused() {
    let (mut flash, keys) = (Flash::holding(&image(1)), keys());
    for slots in [
        Slots { images: [0, 1024], ..SLOTS },
        Slots { slot_bytes: 2000, ..SLOTS },
        Slots { states: [4096, 4096], ..SLOTS },
        Slots { states: [4096, 6144], ..SLOTS },
    ] {
        assert_eq!(
            slots.install(&mut flash, image(2), Trust::new(&keys, 1), UNIT),
            Err(SlotError::BadLayout)
        );
    }
    assert_eq!(flash.operations, 0);
}
