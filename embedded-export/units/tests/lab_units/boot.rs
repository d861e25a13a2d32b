//! A unit runs only from a sound image that is meant for it, and is of the release in service.

use pointwork_image::{Refusal, Trust};
use pointwork_units::{
    Atc, BaliseGroup, BootError, Capacity, Ctc, Flash, Interlocking, Onboard, Rbc, Source, Voting,
};

use crate::station::{damaged, flash, flash_from, release_with, tables};

type Boot = fn(Flash<'_>) -> Option<BootError>;

/// Each kind of unit: its id, and the error with which it boots, if any.
const UNITS: [(&str, Boot); 6] = [
    ("interlocking", |flash| Interlocking::boot(flash, Voting::TwoOfTwo, None).err()),
    ("atc", |flash| Atc::boot(flash).err()),
    ("ctc", |flash| Ctc::boot(flash).err()),
    ("rbc", |flash| Rbc::boot(flash).err()),
    ("balise/at-A", |flash| BaliseGroup::boot(flash).err()),
    ("onboard/passenger", |flash| Onboard::boot(flash, Source::Radio, "A", 0.0).err()),
];

#[test]
fn a_unit_boots_from_an_image_of_its_kind_and_of_no_other() {
    for (unit, boot) in UNITS {
        for (image, _) in UNITS {
            match boot(flash(image)) {
                None => assert_eq!(unit, image),
                Some(BootError::Lacks(_)) => assert_ne!(unit, image),
                Some(error) => panic!("{unit} from the image of {image}: {error}"),
            }
        }
    }
}

#[test]
fn a_unit_refuses_what_the_verifier_refuses() {
    for (unit, boot) in UNITS {
        let good = flash(unit);
        let (bad_image, bad_manifest) = (damaged(good.image), damaged(good.manifest));
        let no_signer = Refusal::TooFewSignatures { found: 0, needed: 1 };
        for (flash, refusal) in [
            (Flash { image: &[], ..good }, Refusal::NotAnImage),
            (Flash { image: &bad_image, ..good }, Refusal::BadSignature),
            (Flash { manifest: &bad_manifest, ..good }, Refusal::BadSignature),
            (Flash { manifest: good.image, ..good }, Refusal::WrongUnit),
            (Flash { unit_id: "another", ..good }, Refusal::WrongUnit),
            (Flash { trust: Trust::new(&[], 1), ..good }, no_signer),
        ] {
            assert_eq!(boot(flash), Some(refusal.into()), "{unit}");
        }
    }
}

#[test]
fn a_unit_refuses_a_sound_image_of_another_release() {
    let later = release_with(|project| project.settings.security_counter += 1);
    for (unit, boot) in UNITS {
        let mixed = Flash { image: flash_from(&later, unit).image, ..flash(unit) };
        assert_eq!(boot(mixed), Some(Refusal::OtherRelease.into()), "{unit}");
    }
}

#[test]
fn the_interlocking_needs_all_its_links() {
    for missing in ["atc", "ctc"] {
        let release = release_with(|project| project.units.retain(|unit| &*unit.id != missing));
        let booted =
            Interlocking::boot(flash_from(&release, "interlocking"), Voting::TwoOfTwo, None);
        assert_eq!(booted.err(), Some(BootError::Lacks("one of the three links")));
    }
}

#[test]
fn the_interlocking_refuses_logic_that_needs_more_than_it_has() {
    let needs = tables().logic.unwrap().needs;
    let (cycle_steps, memory_bytes) = (needs.cycle_steps.get(), needs.memory_bytes.get());
    let enough = Capacity { cycle_ms: 100, cycle_steps, memory_bytes };
    let error = |capacity| {
        let booted =
            Interlocking::boot_with(capacity, flash("interlocking"), Voting::TwoOfTwo, None);
        booted.err().map(|error| error.to_string())
    };
    assert_eq!(error(enough), None);
    for (capacity, needed, available) in [
        (Capacity { cycle_ms: 200, ..enough }, "100 ms between cycles".into(), 200),
        (
            Capacity { cycle_steps: cycle_steps - 1, ..enough },
            format!("{cycle_steps} steps in a cycle"),
            cycle_steps - 1,
        ),
        (
            Capacity { memory_bytes: memory_bytes - 1, ..enough },
            format!("{memory_bytes} bytes of memory"),
            memory_bytes - 1,
        ),
    ] {
        let expected = format!("its logic needs {needed}, and the unit has {available}");
        assert_eq!(error(capacity), Some(expected));
    }
}

#[test]
fn the_interlocking_refuses_the_memory_of_another_image() {
    let kept =
        Interlocking::boot(flash("interlocking"), Voting::TwoOfTwo, None).unwrap().retained();
    let later = release_with(|project| project.settings.security_counter += 1);
    let booted =
        Interlocking::boot(flash_from(&later, "interlocking"), Voting::TwoOfTwo, Some(kept));
    assert_eq!(booted.err(), Some(BootError::OtherMemory));
}

#[test]
fn a_train_needs_a_signal_that_its_image_knows() {
    let booted = Onboard::boot(flash("onboard/passenger"), Source::Radio, "Z", 0.0);
    assert_eq!(booted.err(), Some(BootError::Lacks("the signal ahead")));
}
