//! Images, in both channels. An input is a whole file, or else a payload without its inverted copy.

use std::sync::LazyLock;

use pointwork_builder::{Image, PrivateKey, export, trust_store};
use pointwork_checker::{Policy, check_image, check_payload};
use pointwork_image::{Payload, Trust, verify};
use pointwork_inspection::Inspection;

use crate::JUNCTION;

static KEY: LazyLock<PrivateKey> = LazyLock::new(|| PrivateKey::from_seed(&[7; 32]));

/// A payload and its inverted copy. No fuzzer changes both alike, so it would never get past their
/// comparison.
fn with_inverted_copy(half: &[u8]) -> Vec<u8> {
    half.iter().copied().chain(half.iter().map(|byte| !byte)).collect()
}

pub fn image(bytes: &[u8]) {
    _ = Payload::open(&with_inverted_copy(bytes));
    let keys = [KEY.public().to_bytes()];
    let inspection = Inspection::new(bytes, &keys).map(|found| (found.sheets(), found.fault()));
    if verify(bytes, Trust::new(&keys, 1)).is_ok_and(|verified| verified.open().is_ok()) {
        assert!(
            matches!(inspection, Ok((_, None))),
            "inspection finds a fault in a verified image"
        );
    }
    if let Ok(image) = Image::read("image", bytes.into()) {
        assert_eq!(Image::read("image", image.content()).unwrap().bytes(), image.bytes());
    }
}

pub fn c_reader(bytes: &[u8]) {
    _ = (check_payload(bytes), check_payload(&with_inverted_copy(bytes)));
    let keys = [KEY.public().to_bytes()];
    let second = check_image(bytes, Policy { trusted: &keys, threshold: 1, ..Policy::default() });
    let first = verify(bytes, Trust::new(&keys, 1));
    assert!(first.is_ok() || second.is_err(), "only the second channel accepts it");
}

pub fn seeds() -> Vec<Vec<u8>> {
    let (project, compilation) = &*JUNCTION;
    let mut files = export(project, compilation, std::slice::from_ref(&KEY)).unwrap().into_files();
    files.push(trust_store("store", Trust::new(&[KEY.public().to_bytes()], 1), 1).unwrap());
    let halves = files
        .iter()
        .map(|file| file.container().payload)
        .map(|payload| payload[..payload.len() / 2].into());
    let mut seeds = Vec::from_iter(halves);
    seeds.dedup();
    seeds.extend(files.iter().map(Image::content).filter(|content| content.len() < 30_000));
    seeds
}
