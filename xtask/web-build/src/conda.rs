//! Installs conda-forge's copy of the official Rust compiler into a cache folder.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::host::{cache_folder, output};

const VERSION: &str = "1.96.0";

/// A `rustc` that has the standard library for `host` and for `target`. It needs `micromamba`.
pub fn compiler_from_conda(host: &str, target: &str) -> Result<PathBuf> {
    let folder = cache_folder(&format!("conda-rust-{VERSION}-{target}"))?;
    let (root, complete) = (folder.join("root"), folder.join("complete"));
    // Two builds may start together, and an installation may have been cut off.
    let lock = File::create(folder.join("lock"))?;
    lock.lock()?;
    if !complete.exists() {
        let packages = ["rust", &format!("rust-std-{host}"), &format!("rust-std-{target}")]
            .map(|package| format!("{package}={VERSION}"));
        // The dependencies are a C compiler and its libraries, which the system has already.
        let mut micromamba = Command::new("micromamba");
        micromamba.args(["create", "--yes", "--quiet", "--no-deps", "--override-channels"]);
        micromamba.args(["--channel", "conda-forge", "--root-prefix"]).arg(folder.join("packages"));
        output(micromamba.arg("--prefix").arg(&root).args(packages))?;
        fs::write(complete, "")?;
    }
    let rustc = root.join("bin/rustc");
    output(Command::new(&rustc).arg("--version"))?;
    Ok(rustc)
}
