//! Picks a compiler that can build for a target.

use std::env;
use std::ffi::OsString;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::conda::compiler_from_conda;
use crate::debian::program_from_debian;
use crate::host::output;

/// Settings of an outer cargo that are meant for the host and would break a nested build.
const OUTER_SETTINGS: [&str; 7] = [
    "CARGO_BUILD_TARGET",
    "CARGO_BUILD_BUILD_DIR",
    "CARGO_ENCODED_RUSTFLAGS",
    "CARGO_TARGET_DIR",
    "CLIPPY_ARGS",
    "RUSTC_WORKSPACE_WRAPPER",
    "RUSTFLAGS",
];

/// `cargo build` for `target`: with the installed target, else one that rustup adds, else with
/// conda-forge's compiler, else with Debian's and a standard library built from its sources.
/// Debian's comes last because it takes about twice as long.
pub fn cargo_build_for(target: &str) -> Result<Command> {
    let mut cargo = Command::new(program("CARGO", "cargo"));
    cargo.args(["build", "--target", target]);
    for name in OUTER_SETTINGS {
        cargo.env_remove(name);
    }
    if is_installed(target) || (rustup_adds(target) && is_installed(target)) {
        return Ok(cargo);
    }
    if let Ok(rustc) = compiler_from_conda(&host()?, target) {
        cargo.env("RUSTC", rustc);
        return Ok(cargo);
    }
    let (rustc, linker) = debian_compiler().with_context(|| {
        format!("no compiler for {target}: run `rustup target add {target}` and build again")
    })?;
    let linker_setting = format!("CARGO_TARGET_{}_LINKER", target.to_uppercase().replace('-', "_"));
    cargo.arg(if target.contains("-none") {
        "-Zbuild-std=core"
    } else {
        "-Zbuild-std=std,panic_abort"
    });
    cargo.env("RUSTC", rustc).env("RUSTC_BOOTSTRAP", "1").env(linker_setting, linker);
    Ok(cargo)
}

fn program(setting: &str, default: &str) -> OsString {
    env::var_os(setting).unwrap_or_else(|| default.into())
}

fn host() -> Result<String> {
    output(Command::new(program("RUSTC", "rustc")).args(["--print", "host-tuple"]))
}

fn library_folder(target: Option<&str>) -> Result<PathBuf> {
    let mut rustc = Command::new(program("RUSTC", "rustc"));
    rustc
        .args(["--print", "target-libdir"])
        .args(target.map(|target| format!("--target={target}")));
    output(&mut rustc).map(PathBuf::from)
}

fn is_installed(target: &str) -> bool {
    library_folder(Some(target)).is_ok_and(|folder| folder.exists())
}

fn rustup_adds(target: &str) -> bool {
    env::var_os("RUSTUP_AUTO_INSTALL").is_none_or(|allowed| allowed != "0")
        && output(Command::new("rustup").args(["target", "add", target])).is_ok()
}

/// Debian's rustc, which comes with the library's sources, and the host toolchain's linker.
fn debian_compiler() -> Result<(PathBuf, PathBuf)> {
    let linker = library_folder(None)?.with_file_name("bin").join("rust-lld");
    ensure!(linker.exists(), "the toolchain has no {}", linker.display());

    Ok((program_from_debian("debian-rust", &["rustc-web", "rust-web-src"], "rustc")?, linker))
}
