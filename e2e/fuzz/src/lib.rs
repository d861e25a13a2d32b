//! What each fuzz target does with its bytes. None may panic, and each asserts what else must hold.
//!
//! [`project`], [`layout`] and [`table`] read files, [`image`] and [`c_reader`] read images, and
//! [`telegram`] and [`frame`] read the links. [`TARGETS`] lists them with their seeds, and
//! [`mutate`] changes text inputs word by word.

mod files;
mod images;
mod links;
#[cfg(test)]
mod tests;
mod words;

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use pointwork_compiler::{Compilation, compile};
use pointwork_layout::Project;

pub use files::{layout, project, table};
pub use images::{c_reader, image};
pub use links::{frame, telegram};
pub use words::mutate;

pub struct Target {
    pub name: &'static str,
    pub run: fn(&[u8]),
    /// Sound inputs to start from.
    pub seeds: fn() -> Vec<Vec<u8>>,
}

pub const TARGETS: [Target; 7] = [
    Target { name: "project", run: project, seeds: files::projects },
    Target { name: "layout", run: layout, seeds: files::layouts },
    Target { name: "table", run: table, seeds: files::tables },
    Target { name: "image", run: image, seeds: images::seeds },
    Target { name: "c_reader", run: c_reader, seeds: images::seeds },
    Target { name: "telegram", run: telegram, seeds: links::telegrams },
    Target { name: "frame", run: frame, seeds: links::frames },
];

static JUNCTION: LazyLock<(Project, Compilation)> = LazyLock::new(|| {
    let project = Project::from_json(include_str!("../../../examples/junction.json")).unwrap();
    let compilation = compile(&project);
    (project, compilation)
});

/// The contents of the files in a folder of the workspace, in the order of their names.
fn files_in(folder: &str) -> Vec<Vec<u8>> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder));
    let mut paths = Vec::from_iter(entries.unwrap().map(|entry| entry.unwrap().path()));
    paths.sort();
    paths.iter().filter(|path| path.is_file()).map(|path| fs::read(path).unwrap()).collect()
}
