//! Images, in both channels. An input is a whole file, or else a payload without its inverted copy.

use std::sync::LazyLock;

use pointwork_builder::{Image, PrivateKey, export, trust_store};
use pointwork_checker::{Policy, check_image, check_payload};
use pointwork_compiler::compile;
use pointwork_image::{Content, Payload, StoredLogic, Trust, verify};
use pointwork_inspection::Inspection;
use pointwork_layout::Project;
use pointwork_vital::logic::{Kind, Memory, Start};

use crate::JUNCTION;

static KEY: LazyLock<PrivateKey> = LazyLock::new(|| PrivateKey::from_seed(&[7; 32]));

/// A payload and its inverted copy. No fuzzer changes both alike, so it would never get past their
/// comparison.
fn with_inverted_copy(half: &[u8]) -> Vec<u8> {
    half.iter().copied().chain(half.iter().map(|byte| !byte)).collect()
}

pub fn image(bytes: &[u8]) {
    if let Ok((_, Content::Interlocking(interlocking))) = Payload::open(&with_inverted_copy(bytes))
        && let Some(logic) = interlocking.logic
    {
        run_in_stated_memory(logic);
    }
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

/// Logic that the reader accepts must run in the memory that its image states.
fn run_in_stated_memory(StoredLogic { equations, needs, .. }: StoredLogic<'_>) {
    let mut timers = vec![0; equations.timer_count()];
    let mut values = vec![0; needs.memory_bytes.get() as usize - size_of_val(&*timers)];
    let order = equations.variables().position(|variable| variable.kind == Kind::Order);
    for start in [Start::Cold, Start::Restart] {
        equations.start(Memory { values: &mut values, timers: &mut timers }, start).unwrap();
        for (elapsed_ms, order) in [(needs.cycle_ms.get(), order), (u32::MAX, None)] {
            let memory = Memory { values: &mut values, timers: &mut timers };
            equations.cycle(memory, elapsed_ms, order, |input| input.subject % 2 == 0).unwrap();
        }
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
    // The junction's logic is large, and its format version is 1.
    let small = Project::from_json(include_str!("../../../examples/figure-2.json")).unwrap();
    let release = export(&small, &compile(&small), std::slice::from_ref(&KEY)).unwrap();
    files.extend(release.images.into_iter().filter(Image::has_logic));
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
