//! Finds the programs that the tests need, and installs those that are missing.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use pointwork_web_build::{cache_folder, output, program_from_debian, run};

use crate::workspace;

pub const IMGTOOL: &str = "imgtool==2.5.0";
pub const CLANG_FORMAT: &str = "clang-format==23.1.5";
pub const CLANG_TIDY: &str = "clang-tidy==23.1.7";

/// The program of a Python package, in an environment of its own.
pub fn from_pypi(package: &str) -> Result<PathBuf> {
    let folder = cache_folder(&package.replace("==", "-"))?;
    let program = folder.join("bin").join(package.split('=').next().unwrap_or(package));
    if output(Command::new(&program).arg("--help")).is_err() {
        if output(Command::new("python3").args(["-c", "import ensurepip"])).is_err() {
            install(&["python3-venv"])?;
        }
        run(Command::new("python3").args(["-m", "venv", "--clear"]).arg(&folder))?;
        run(Command::new(folder.join("bin/pip")).args(["install", "--quiet", package]))?;
    }
    Ok(program)
}

/// One on the path, or else Debian's, unpacked into the cache folder.
pub fn qemu() -> Result<PathBuf> {
    const QEMU: &str = "qemu-system-arm";
    on_path(QEMU).map_or_else(
        || {
            program_from_debian("debian-qemu", &[QEMU], QEMU)
                .context("please install qemu-system-arm")
        },
        Ok,
    )
}

/// The program signs as an outside tool, and the C example takes its cryptography from the library.
pub fn openssl() -> Result<()> {
    let mut probe = Command::new("cc");
    probe.args(["-E", "-x", "c", "-include", "openssl/evp.h", "/dev/null"]);
    if on_path("openssl").is_none() || output(&mut probe).is_err() {
        install(&["openssl", "libssl-dev"])?;
    }
    Ok(())
}

/// The tests start each on loopback, in a folder of their own.
pub fn database_servers() -> Result<()> {
    let has_postgres = fs::read_dir("/usr/lib/postgresql")
        .is_ok_and(|versions| versions.flatten().any(|own| own.path().join("bin/initdb").exists()));
    if !has_postgres || !Path::new("/usr/sbin/mariadbd").exists() {
        install(&["mariadb-server", "postgresql"])?;
    }
    Ok(())
}

pub fn npm() -> Command {
    let mut npm = Command::new("npm");
    npm.current_dir(workspace().join("e2e"));
    npm
}

pub fn node_packages() -> Result<()> {
    if on_path("npm").is_none() {
        install(&["nodejs", "npm"])?;
    }
    let changed =
        |path| fs::metadata(workspace().join("e2e").join(path)).and_then(|own| own.modified()).ok();
    if changed("node_modules/.package-lock.json") < changed("package-lock.json") {
        run(npm().args(["ci", "--no-audit", "--no-fund"]))?;
    }
    Ok(())
}

/// `CHROMIUM`, else one on the path, else Debian's. `None` stands for Playwright's own download.
pub fn chromium() -> Result<Option<PathBuf>> {
    let names = ["chromium", "chromium-browser", "google-chrome"];
    let find = || {
        env::var_os("CHROMIUM").map(PathBuf::from).or_else(|| names.into_iter().find_map(on_path))
    };
    if find().is_none() && install(&["chromium", "fonts-liberation"]).is_err() {
        run(npm().args(["exec", "--no", "--", "playwright", "install", "chromium"]))
            .context("no browser: install Chromium, or name one in CHROMIUM")?;
    }
    Ok(find())
}

fn on_path(program: &str) -> Option<PathBuf> {
    env::split_paths(&env::var_os("PATH")?)
        .map(|folder| folder.join(program))
        .find(|path| path.is_file())
}

/// Installs Debian packages where that takes no password, as in a container.
fn install(packages: &[&str]) -> Result<()> {
    let is_root = output(Command::new("id").arg("-u")).is_ok_and(|user| user == "0");
    ensure!(is_root && on_path("apt-get").is_some(), "please install: {}", packages.join(" "));
    run(Command::new("apt-get").args(["update", "-qq"]))?;
    let mut apt = Command::new("apt-get");
    apt.env("DEBIAN_FRONTEND", "noninteractive").args([
        "install",
        "-qq",
        "--no-install-recommends",
    ]);
    run(apt.args(packages))
}
