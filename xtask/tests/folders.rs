//! Each top-level folder uses only the folders below it.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// The folders, from the bottom up. Those in one layer may use each other.
const LAYERS: [&[&str]; 5] =
    [&["shared"], &["embedded-export"], &["frontend"], &["backend"], &["e2e", "xtask"]];

/// One crate's use of another, each as its folder within the workspace.
#[derive(Debug)]
struct Dependency {
    user: String,
    used: String,
    /// Whether only tests or a build script use the crate.
    is_for_tests_or_build: bool,
}

impl Dependency {
    fn is_on_helper(&self) -> bool {
        self.is_for_tests_or_build && self.used.starts_with("xtask/")
    }
}

fn layer(folder: &str) -> usize {
    let top = folder.split('/').next().unwrap();
    let layer = LAYERS.iter().position(|folders| folders.contains(&top));
    layer.unwrap_or_else(|| panic!("{folder} is in no layer"))
}

/// Every dependency between two crates of the workspace, whatever its kind, target or feature.
fn dependencies() -> Vec<Dependency> {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--format-version=1", "--no-deps", "--offline"])
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let root = metadata["workspace_root"].as_str().unwrap();
    let folder =
        |path: &Path| path.strip_prefix(root).unwrap().to_str().unwrap().replace('\\', "/");

    let mut dependencies = Vec::new();
    for package in metadata["packages"].as_array().unwrap() {
        let manifest = Path::new(package["manifest_path"].as_str().unwrap());
        for dependency in package["dependencies"].as_array().unwrap() {
            let Some(path) = dependency["path"].as_str() else { continue };
            dependencies.push(Dependency {
                user: folder(manifest.parent().unwrap()),
                used: folder(Path::new(path)),
                is_for_tests_or_build: !dependency["kind"].is_null(),
            });
        }
    }
    assert!(!dependencies.is_empty());
    dependencies
}

#[test]
fn no_crate_uses_a_higher_folder() {
    let mut upward = dependencies();
    upward.retain(|dependency| {
        layer(&dependency.used) > layer(&dependency.user) && !dependency.is_on_helper()
    });
    assert!(upward.is_empty(), "{upward:#?}");
}

/// Tests may use the helper crates in `xtask`. A helper must not bring a higher folder in with it.
#[test]
fn no_helper_brings_in_a_higher_folder() {
    let dependencies = dependencies();
    for on_helper in dependencies.iter().filter(|dependency| dependency.is_on_helper()) {
        let brought_in = dependencies.iter().filter(|dependency| {
            dependency.user == on_helper.used && !dependency.is_for_tests_or_build
        });
        for Dependency { used, .. } in brought_in {
            assert!(layer(used) <= layer(&on_helper.user), "{on_helper:#?} brings in {used}");
        }
    }
}
