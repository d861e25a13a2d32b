//! Writes the client of a release: `cargo run -p pointwork-promises -- NUMBER COMMIT`.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use pointwork_promises::{Release, write_client};

const PROMISED_CRATES: [&str; 9] =
    ["builder", "checker", "compiler", "database", "formats", "image", "layout", "tables", "vital"];

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [number, commit] = arguments.as_slice() else {
        bail!("give the release's number and its commit");
    };
    let number: u32 = number.parse().context("the release's number must be a whole number")?;
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));

    let release = Release::read(&document(&package.join("../.."), commit)?)?;
    let folder = package.join(format!("tests/release_{number}"));
    write_client(&release, &format!("release {number}, commit {commit}"), &folder)?;
    println!("{}", folder.display());
    Ok(())
}

/// Runs rustdoc on the promised crates as they were at `commit`, and returns its JSON files.
fn document(workspace: &Path, commit: &str) -> Result<Vec<PathBuf>> {
    let checkout = tempfile::tempdir()?;
    let clone = ["clone", "--quiet", "--shared", "--no-checkout"];
    run(Command::new("git").args(clone).arg(workspace).arg(checkout.path()))?;
    run(Command::new("git").current_dir(&checkout).args(["switch", "-q", "--detach", commit]))?;

    let target = workspace.join("target/promises");
    run(Command::new("cargo")
        .current_dir(&checkout)
        // JSON output is unstable, and this lets a stable toolchain write it.
        .env("RUSTC_BOOTSTRAP", "1")
        .env("RUSTDOCFLAGS", "-Z unstable-options --output-format json")
        .env("CARGO_TARGET_DIR", &target)
        .args(["doc", "--locked", "--no-deps", "--lib", "--all-features"])
        .args(PROMISED_CRATES.map(|name| format!("--package=pointwork-{name}"))))?;
    Ok(PROMISED_CRATES.map(|name| target.join(format!("doc/pointwork_{name}.json"))).into())
}

fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}
