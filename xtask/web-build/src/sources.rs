//! Finds the files that a binary was compiled from, so that no other edit rebuilds the portal.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

/// The source files of `binary`, and the manifests of their crates.
pub fn sources_of(binary: &Path) -> Result<Vec<PathBuf>> {
    let dep_info = binary.with_extension("d");
    let rule = fs::read_to_string(&dep_info)
        .with_context(|| format!("cannot read {}", dep_info.display()))?;
    let mut sources = prerequisites(&rule)
        .with_context(|| format!("{} names no source files", dep_info.display()))?;
    let manifests: Vec<PathBuf> = sources.iter().filter_map(|file| manifest_of(file)).collect();
    sources.extend(manifests);
    Ok(sources)
}

/// Reads cargo's dep-info: one Makefile rule, in which a space within a path follows a backslash.
fn prerequisites(rule: &str) -> Option<Vec<PathBuf>> {
    let (_binary, files) = rule.trim_end().split_once(": ")?;
    let files = files.replace("\\ ", "\0");
    Some(files.split(' ').map(|file| file.replace('\0', " ").into()).collect())
}

fn manifest_of(source: &Path) -> Option<PathBuf> {
    source.ancestors().map(|folder| folder.join("Cargo.toml")).find(|manifest| manifest.is_file())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_may_hold_spaces() {
        let rule = "/my\\ work/lab.wasm: /my\\ work/src/lab.rs /other/lib.rs\n";
        assert_eq!(
            prerequisites(rule),
            Some(vec!["/my work/src/lab.rs".into(), "/other/lib.rs".into()])
        );
    }
}
