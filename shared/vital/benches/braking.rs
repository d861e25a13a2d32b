//! One EBD over 5 speed steps and 20 location steps, and 100 points on it.

use divan::{AllocProfiler, Bencher, black_box};
use pointwork_vital::braking::{Arc, Curve, DecelerationTable, Point};

/// Adds a row to the report for anything that allocates.
#[global_allocator]
static ALLOCATOR: AllocProfiler = AllocProfiler::system();

const STOP: Point = Point { location: 4000.0, speed: 0.0 };

struct Table {
    speeds: [f64; 5],
    locations: [f64; 20],
    cells: [[f64; 20]; 5],
}

fn table() -> Table {
    Table {
        speeds: [0.0, 15.0, 30.0, 45.0, 60.0],
        locations: std::array::from_fn(|step| 200.0 * step as f64),
        cells: std::array::from_fn(|row| {
            std::array::from_fn(|column| 0.6 + 0.05 * ((row * 3 + column * 7) % 9) as f64)
        }),
    }
}

impl DecelerationTable for Table {
    fn speed_steps(&self) -> usize {
        self.speeds.len()
    }
    fn location_steps(&self) -> usize {
        self.locations.len()
    }
    fn speed_from(&self, step: usize) -> Option<f64> {
        self.speeds.get(step).copied()
    }
    fn location_from(&self, step: usize) -> Option<f64> {
        self.locations.get(step).copied()
    }
    fn deceleration(&self, row: usize, column: usize) -> Option<f64> {
        self.cells.get(row)?.get(column).copied()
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
