//! Holds the images and diagnostics of every example to the digests in `tests/digests.txt`, so
//! that no output changes by accident.

use std::fs;
use std::path::Path;

use pointwork_layout::Project;
use sha2::{Digest, Sha256};

use crate::support::{Sandbox, ours};

const DIGESTS: &str = "backend/tests/digests.txt";

#[test]
fn the_examples_give_the_recorded_images_and_diagnostics() {
    let digests: String = layouts().iter().map(|layout| digests_of(layout)).collect();
    let new_file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("digests.txt");
    fs::write(&new_file, &digests).unwrap();

    let recorded = fs::read_to_string(ours(DIGESTS)).unwrap();
    let changed = Vec::from_iter(digests.lines().filter(|line| !recorded.contains(line)));
    assert!(
        digests.lines().eq(recorded.lines()),
        "these outputs changed: {changed:#?}\nIf that is meant, copy {} to {DIGESTS}",
        new_file.display()
    );
}

/// The example projects, and the small layouts that the tests keep for their awkward shapes.
fn layouts() -> Vec<String> {
    let is_project = |path: &str| Project::from_json(&fs::read_to_string(path).unwrap()).is_ok();
    let mut layouts = files_in("examples", ".json");
    layouts.retain(|file| is_project(&ours(file)));
    layouts.extend(files_in("backend/tests/cases", ".railml"));
    layouts
}

fn files_in(folder: &str, ending: &str) -> Vec<String> {
    let names = fs::read_dir(ours(folder)).unwrap().map(|entry| entry.unwrap().file_name());
    let mut files = Vec::from_iter(names.map(|name| format!("{folder}/{}", name.display())));
    files.retain(|file| file.ends_with(ending));
    files.sort();
    files
}

/// One line for the diagnostics, and one for each exported file. A layout with errors has no files.
fn digests_of(layout: &str) -> String {
    let (sandbox, path) = (Sandbox::new(), ours(layout));
    let diagnostics = sandbox.run(&["check", &path]).json["diagnostics"].to_string();
    let mut outputs = vec![("diagnostics".to_owned(), diagnostics.into_bytes())];
    if sandbox.run(&["export", &path, "--unsigned", "--no-proof", "-o", "images"]).status == 0 {
        outputs.extend(sandbox.folder("images"));
    }
    let lines = outputs.iter().map(|(name, content)| {
        let digest = u128::from_be_bytes(Sha256::digest(content)[..16].try_into().unwrap());
        format!("{digest:032x} {layout} {name}\n")
    });
    lines.collect()
}
