//! The compiler on a long line. `cargo xtask bench` makes the line, and names it in `POINTWORK_LINE`.

use std::sync::LazyLock;

use divan::{AllocProfiler, Bencher, black_box};
use pointwork_compiler::control::logic;
use pointwork_compiler::{Graph, compile, list_routes};
use pointwork_layout::Project;

#[global_allocator]
static ALLOCATOR: AllocProfiler = AllocProfiler::system();

static LINE: LazyLock<Project> = LazyLock::new(|| {
    let path = std::env::var("POINTWORK_LINE").expect("cargo xtask bench sets POINTWORK_LINE");
    Project::from_json(&std::fs::read_to_string(path).unwrap()).unwrap()
});

fn main() {
    LazyLock::force(&LINE);
    divan::main();
}

#[divan::bench(sample_count = 40)]
fn graph_routes_and_indexes() -> impl Sized {
    let graph = Graph::new(&LINE);
    (list_routes(&LINE, &graph, &mut Vec::new()), graph)
}

/// With both trains' braking, and with every conflict read out.
#[divan::bench(sample_count = 20)]
fn full_tables() -> impl Sized {
    let compilation = compile(black_box(&LINE));
    let entries = 0..compilation.control.entries.len();
    (Vec::from_iter(entries.map(|entry| compilation.control.conflicts(entry))), compilation)
}

#[divan::bench(sample_count = 10)]
fn interlocking_logic(bencher: Bencher<'_, '_>) {
    let compilation = compile(&LINE);
    bencher.bench_local(|| logic::write(&LINE, &compilation, usize::MAX).unwrap());
}
