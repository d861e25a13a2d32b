//! The manual, held against the product.
#![cfg(unix)]

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::support::{Sandbox, items, ours};

fn pages() -> BTreeMap<PathBuf, String> {
    let paths = fs::read_dir(ours("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let read = |path: PathBuf| (path.canonicalize().unwrap(), fs::read_to_string(path).unwrap());
    paths.chain([ours("README.md").into()]).map(read).collect()
}

/// The shell blocks that call the binary. The others are for cargo, or for a user's own equipment.
fn script(page: &str) -> String {
    let blocks = page.split("```sh\n").skip(1).filter_map(|rest| Some(rest.split_once("```")?.0));
    blocks.filter(|block| block.contains("pointwork ") && !block.contains("cargo ")).collect()
}

/// Each page's commands run in order, in a folder that holds only the examples.
#[test]
fn the_commands_that_it_shows_succeed() {
    let binaries = Path::new(env!("CARGO_BIN_EXE_pointwork")).parent().unwrap();
    let search_path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());
    let scripts = pages().into_iter().map(|(path, page)| (path, script(&page)));
    let scripts = Vec::from_iter(scripts.filter(|(_, script)| !script.is_empty()));
    assert!(scripts.len() >= 10);
    for (page, script) in scripts {
        let folder = tempfile::tempdir().unwrap();
        std::os::unix::fs::symlink(ours("examples"), folder.path().join("examples")).unwrap();
        let mut shell = Command::new("sh");
        shell.current_dir(&folder).env("PATH", &search_path).args(["-exc", &script]);
        let output = shell.output().unwrap();
        let trace = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{}\n{trace}", page.display());
    }
}

#[test]
fn every_link_leads_somewhere() {
    let anchor = |title: &str| {
        let words = title.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
        words.replace(|letter: char| !letter.is_alphanumeric() && !"-_".contains(letter), "")
    };
    let pages = pages();
    for (path, page) in &pages {
        let links = page.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, part) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let leads = target.canonicalize().is_ok_and(|target| {
                part.is_empty()
                    || pages[&target]
                        .lines()
                        .any(|line| line.starts_with('#') && anchor(line) == part)
            });
            assert!(leads, "{}: {link}", path.display());
        }
    }
}

#[test]
fn every_diagnostic_code_has_its_row() {
    let page = fs::read_to_string(ours("docs/diagnostics.md")).unwrap();
    let cells = page.lines().filter_map(|line| line.strip_prefix("| `")?.split_once("` |"));
    let mut listed = Vec::from_iter(cells.flat_map(|(codes, _)| codes.split("`, `")));
    let schema = Sandbox::new().ok(&["schema"]);
    let mut known = Vec::from_iter(
        items(&schema["$defs"]["Code"]["enum"]).iter().filter_map(|code| code.as_str()),
    );
    listed.sort_unstable();
    known.sort_unstable();
    assert_eq!(listed, known);
}

#[test]
fn there_are_man_pages_and_completions() {
    let sandbox = Sandbox::new();
    sandbox.ok(&["man", "-o", "man1"]);
    assert!(sandbox.text("man1/pointwork.1").contains("pointwork\\-verify(1)"));
    assert!(sandbox.text("man1/pointwork-key-generate.1").contains("\\-\\-protect"));
    assert!(
        sandbox.ok(&["completions", "bash"])["script"].as_str().unwrap().contains("--min-counter")
    );
}
