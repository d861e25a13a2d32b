//! Programs that are fetched into the cache folder, which takes no privilege.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};
use pointwork_web_build::{cache_folder, output, program_from_debian, run};
use which::which;

use crate::system;

pub const IMGTOOL: &str = "imgtool==2.5.0";
pub const CLANG_FORMAT: &str = "clang-format==23.1.5";
pub const CLANG_TIDY: &str = "clang-tidy==23.1.7";
pub const PLAYWRIGHT: &str = "playwright==1.66.1";

/// The program of a Python package, in an environment of its own.
pub fn from_pypi(package: &str) -> Result<PathBuf> {
    let folder = cache_folder(&package.replace("==", "-"))?;
    let program = folder.join("bin").join(package.split('=').next().unwrap_or(package));
    if output(Command::new(&program).arg("--help")).is_err() {
        system::provide(&[system::PYTHON])?;
        run(Command::new("python3").args(["-m", "venv", "--clear"]).arg(&folder))?;
        run(Command::new(folder.join("bin/pip")).args(["install", "--quiet", package]))?;
    }
    Ok(program)
}

/// The QEMU on the path, or else Debian's, unpacked into the cache folder.
pub fn qemu() -> Result<PathBuf> {
    const QEMU: &str = "qemu-system-arm";
    which(QEMU)
        .or_else(|_| program_from_debian("debian-qemu", &[QEMU], QEMU))
        .context("please install qemu-system-arm")
}
