//! The `MEAN` section: what the readers refuse in it, and what becomes of images without it.

use std::ops::Range;

use pointwork_builder::review::differences;
use pointwork_builder::{Image, Release};
use pointwork_compiler::compile;
use pointwork_image::records::{INVERTED, MEANINGS, Preamble, Section};
use pointwork_image::{Payload, PayloadError, Refusal};
use pointwork_layout::Project;
use sha2::{Digest, Sha256};

use crate::support::{element, junction};

fn span(section: &Section) -> Range<usize> {
    let start = section.offset.get() as usize;
    start..start + section.size.get() as usize
}

fn meanings_of(payload: &[u8]) -> Vec<u8> {
    let mut sections = Payload::read(payload).unwrap().sections.iter();
    payload[span(sections.find(|section| section.tag == MEANINGS).unwrap())].to_vec()
}

/// The payload with other bytes in its `MEAN` section, or without that section.
fn with_meanings(payload: &[u8], meanings: Option<&[u8]>) -> Vec<u8> {
    let sections = Payload::read(payload).unwrap().sections.iter();
    let sections = Vec::from_iter(sections.filter_map(|section| match section.tag {
        MEANINGS => Some((MEANINGS, meanings?)),
        INVERTED => None,
        tag => Some((tag, &payload[span(section)])),
    }));
    let word = |number: usize| u32::try_from(number).unwrap().to_le_bytes();
    let mut new = [&payload[..40], &word(sections.len() + 1)].concat();
    let mut offset = size_of::<Preamble>() + (sections.len() + 1) * size_of::<Section>();
    for &(tag, bytes) in &sections {
        new.extend([tag, word(offset), word(bytes.len())].concat());
        offset += bytes.len();
    }
    new.extend([INVERTED, word(offset), word(offset)].concat());
    for (_, bytes) in sections {
        new.extend(bytes);
    }
    new.extend(Vec::from_iter(new.iter().map(|byte| !byte)));
    new
}

/// An unsigned image with another payload, and its digest made to match.
fn with_payload(image: &Image, payload: &[u8]) -> Image {
    let (bytes, container) = (image.bytes(), image.container());
    let protected = &container.signed[32 + container.payload.len()..];
    let mut signed = [&bytes[..32], payload, protected].concat();
    signed[12..16].copy_from_slice(&u32::try_from(payload.len()).unwrap().to_le_bytes());
    let before_digest = &bytes[container.signed.len()..bytes.len() - 32];
    Image::read(image.name(), [&signed, before_digest, &Sha256::digest(&signed)].concat()).unwrap()
}

fn as_release_1_wrote(image: &Image) -> Image {
    with_payload(image, &with_meanings(image.container().payload, None))
}

fn build(project: &Project) -> Release {
    Release::build(project, &compile(project)).unwrap()
}

fn image_of<'a>(release: &'a Release, unit: &str) -> &'a Image {
    release.images.iter().find(|image| image.unit_id() == unit).unwrap()
}

fn units_to_flash(project: &Project, earlier: &[Image]) -> Vec<String> {
    let release = Release::build_since(project, &compile(project), earlier).unwrap();
    let units = release.images.iter().map(Image::unit_id);
    units.filter(|unit| !release.carries(unit)).map(String::from).collect()
}

#[test]
fn an_image_without_meanings_is_carried_unless_its_words_could_mislead() {
    let after_upgrade = |project: Project| {
        units_to_flash(
            &project,
            &Vec::from_iter(build(&project).images.iter().map(as_release_1_wrote)),
        )
    };
    let with_comma = |list, id| junction(|file| element(file, list, id)["name"] = "West, 1".into());
    assert_eq!(after_upgrade(junction(|_| ())), [""; 0]);
    // The section of a junction lies in no zone.
    assert_eq!(after_upgrade(with_comma("nodes", "P1")), [""; 0]);
    assert_eq!(after_upgrade(with_comma("objects", "D1")), ["interlocking", "atc"]);
}

#[test]
fn an_image_with_other_meanings_is_not_carried() {
    let project = junction(|_| ());
    let mut images = build(&project).images;
    let ctc = images.iter_mut().find(|image| image.unit_id() == "ctc").unwrap();
    let payload = ctc.container().payload;
    let mut meanings = meanings_of(payload);
    meanings[0] = 200;
    let payload = with_meanings(payload, Some(&meanings));
    assert!(Payload::open(&payload).is_ok());
    *ctc = with_payload(ctc, &payload);
    assert_eq!(units_to_flash(&project, &images), ["ctc"]);
}

#[test]
fn a_checker_is_told_that_an_image_lacks_its_meanings() {
    let release = build(&junction(|_| ()));
    let findings = differences(&[as_release_1_wrote(image_of(&release, "ctc"))], &release);
    assert_eq!(
        Vec::from_iter(findings.iter().map(ToString::to_string)),
        ["ctc.bin is not what the project compiles to: it was made by an earlier version of \
          Pointwork, and lacks the meanings of its codes."]
    );
}

#[test]
fn both_channels_refuse_a_malformed_entry() {
    let release = build(&junction(|_| ()));
    let payload = image_of(&release, "ctc").container().payload;
    let sound = meanings_of(payload);
    let after_first = &sound[5 + usize::from(sound[1])..];
    let sized = |bytes: &[u8]| [&u32::try_from(bytes.len()).unwrap().to_le_bytes(), bytes].concat();
    let with_first =
        |function: u8, fields: &[u8]| [&[function], &sized(fields)[..], after_first].concat();
    let machine =
        |kind: u8, normal: u8| with_first(9, &[sized(b"P1"), vec![kind, normal]].concat());
    let accepted_by = |meanings: &[u8]| {
        let payload = with_meanings(payload, Some(meanings));
        let refusal = Payload::open(&payload).err();
        assert!(
            refusal.is_none_or(|cause| cause == Refusal::from(PayloadError::BadSection(MEANINGS)))
        );
        [refusal.is_none(), pointwork_checker::check_payload(&payload).is_ok()]
    };

    for meanings in [sound.clone(), machine(1, 2), machine(4, 4), with_first(3, &sized(b"TS-1"))] {
        assert_eq!(accepted_by(&meanings), [true, true]);
    }
    assert_eq!(accepted_by(&with_first(19, b"new")), [true, false], "an unknown function");
    for (fault, meanings) in [
        ("no entries", Vec::new()),
        ("an entry too few", after_first.to_vec()),
        ("a byte too few", sound[..sound.len() - 1].to_vec()),
        ("a byte too many", [&sound[..], &[0]].concat()),
        ("a size beyond the section", [&[1, 255, 255, 255, 255], after_first].concat()),
        ("fields for the station", with_first(6, &[0])),
        ("an id that is not UTF-8", with_first(1, &sized(&[0xFF]))),
        ("an empty zone", with_first(3, &[])),
        ("a zone that ends within an id", with_first(3, &[sized(b"TS-1"), vec![1]].concat())),
        ("a route with no index", with_first(5, &[sized(b"A"), sized(b"B")].concat())),
        ("points that derail", machine(1, 4)),
        ("a derailer that lies left", machine(4, 1)),
        ("a signal as a machine", machine(5, 1)),
        ("an unknown kind of device", machine(0, 1)),
    ] {
        assert_eq!(accepted_by(&meanings), [false, false], "{fault}");
    }
}
