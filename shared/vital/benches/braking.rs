//! One EBD over 5 speed steps and 20 location steps, and 100 points on it.

#[path = "../tests/table/mod.rs"]
mod table;

use divan::{AllocProfiler, Bencher, black_box};
use pointwork_vital::braking::{Arc, Curve, Point};
use table::Decelerations;

/// Adds a row to the report for anything that allocates.
#[global_allocator]
static ALLOCATOR: AllocProfiler = AllocProfiler::system();

const STOP: Point = Point { location: 4000.0, speed: 0.0 };

fn table() -> Decelerations {
    let row = |row| (0..20).map(move |column| 0.6 + 0.05 * f64::from((row * 3 + column * 7) % 9));
    Decelerations {
        speeds: vec![0.0, 15.0, 30.0, 45.0, 60.0],
        locations: (0..20).map(|step| 200.0 * f64::from(step)).collect(),
        rows: (0..5).map(|speed_step| row(speed_step).collect()).collect(),
    }
}

#[divan::bench(min_time = 1)]
fn one_ebd(bencher: Bencher<'_, '_>) {
    let (table, mut buffer) = (table(), [Arc::default(); 24]);
    assert_eq!(
        Curve::through(STOP, &table, &mut buffer).unwrap().arcs().len(),
        24,
        "the worst case"
    );
    bencher.bench_local(|| {
        black_box(Curve::through(black_box(STOP), black_box(&table), &mut buffer)).is_ok()
    });
}

#[divan::bench(min_time = 1)]
fn a_hundred_points(bencher: Bencher<'_, '_>) {
    let mut buffer = [Arc::default(); 24];
    let curve = Curve::through(STOP, &table(), &mut buffer).unwrap();
    bencher.bench_local(|| {
        let speeds =
            (0..100).filter_map(|point| black_box(curve).speed_at(40.0 * f64::from(point)));
        speeds.sum::<f64>()
    });
}

fn main() {
    divan::main();
}
