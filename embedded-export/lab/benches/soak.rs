//! The lab on real stations, which lie in the folder that `POINTWORK_REFERENCE` names. A
//! commissioning also compiles, exports and signs first.

use pointwork_lab::commission::{Totals, commission};
use pointwork_lab::{LabStation, soak};

const STATIONS: [&str; 2] = ["arna", "asker"];

fn main() {
    divan::main();
}

fn load(station: &str) -> LabStation {
    let folder = std::env::var("POINTWORK_REFERENCE").expect("POINTWORK_REFERENCE is set");
    let bytes = std::fs::read(format!("{folder}/layouts/railml2/{station}.railml")).unwrap();
    LabStation::new(pointwork_formats::read_project(&bytes, station).unwrap(), &[1; 32]).unwrap()
}

#[divan::bench(args = STATIONS, sample_count = 5)]
fn soak_100_000_steps(bencher: divan::Bencher<'_, '_>, station: &str) {
    let (station, mut seeds) = (load(station), 1..);
    bencher.bench_local(|| {
        let run = soak(&station, 100_000, seeds.next().unwrap(), &drop);
        assert_eq!(run.violations, []);
    });
}

#[divan::bench(args = STATIONS, sample_count = 3)]
fn commissioning(station: &str) {
    assert_eq!(Totals::of(&commission(&load(station), &drop)).failed, 0);
}
