//! A city's network from OpenStreetMap. It is read from the folder that `POINTWORK_REFERENCE`
//! names.

use std::sync::LazyLock;

use divan::{AllocProfiler, black_box};
use pointwork_compiler::compile;
use pointwork_formats::read_project;

#[global_allocator]
static ALLOCATOR: AllocProfiler = AllocProfiler::system();

static FILE: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let folder = std::env::var("POINTWORK_REFERENCE").expect("POINTWORK_REFERENCE names a folder");
    std::fs::read(format!("{folder}/layouts/osm/cologne-railway.osm.gz")).unwrap()
});

fn main() {
    LazyLock::force(&FILE);
    divan::main();
}

/// Times the import, which includes drawing the schematic.
#[divan::bench(sample_count = 5)]
fn import() -> impl Sized {
    read_project(black_box(&FILE), "cologne").unwrap()
}

#[divan::bench(sample_count = 5)]
fn import_and_compile() -> impl Sized {
    let project = read_project(black_box(&FILE), "cologne").unwrap();
    (compile(&project), project)
}
