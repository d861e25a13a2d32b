//! Unpacks Debian packages into a folder of ours, without root and without touching the system.

use std::env;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::host::{cache_folder, output};

/// A program of `packages`, ready to start. They are kept in the cache folder `name`.
pub fn program_from_debian(name: &str, packages: &[&str], program: &str) -> Result<PathBuf> {
    let folder = cache_folder(name)?;
    if !unpack(&folder, packages)?.join("usr/bin").join(program).exists() {
        // apt had nothing to fetch, so the system has the packages.
        return Ok(Path::new("/usr/bin").join(program));
    }
    let wrapper = folder.join(program);
    if !wrapper.exists() {
        write_wrapper(&wrapper, program)?;
    }
    Ok(wrapper)
}

/// Only the program may see the unpacked libraries, so a script sets their path for it alone.
fn write_wrapper(path: &Path, program: &str) -> Result<()> {
    let system = format!("{}-linux-gnu", env::consts::ARCH);
    let libraries = format!("$root/usr/lib/{system}:$root/usr/lib:$root/lib/{system}");
    let script = format!(
        "#!/bin/sh\nroot=\"$(dirname \"$0\")/root\"\n\
         LD_LIBRARY_PATH=\"{libraries}\" exec \"$root/usr/bin/{program}\" \"$@\"\n"
    );
    let draft = path.with_extension(std::process::id().to_string());
    fs::write(&draft, script)?;
    output(Command::new("chmod").arg("+x").arg(&draft))?;
    Ok(fs::rename(draft, path)?)
}

/// Unpacks `packages` and those of their dependencies that the system lacks, once. apt keeps its
/// lists and downloads under `folder` too. Returns the folder that stands for `/`.
fn unpack(folder: &Path, packages: &[&str]) -> Result<PathBuf> {
    let root = folder.join("root");
    // Two builds may start together. The root appears by a rename, so it is whole or absent.
    let lock = File::create(folder.join("lock"))?;
    lock.lock()?;
    if root.exists() {
        return Ok(root);
    }

    let work = folder.join("work");
    if work.exists() {
        fs::remove_dir_all(&work)?;
    }
    for part in ["lists/partial", "apt/archives/partial", "packages", "root"] {
        fs::create_dir_all(work.join(part))?;
    }
    output(apt_get(&work).arg("update"))?;
    let plan =
        output(apt_get(&work).args(["install", "-s", "--no-install-recommends"]).args(packages))?;
    let missing = plan.lines().filter_map(|line| line.strip_prefix("Inst ")?.split(' ').next());
    let missing: Vec<&str> = missing.collect();
    if !missing.is_empty() {
        output(apt_get(&work).current_dir(work.join("packages")).arg("download").args(missing))?;
    }
    for package in fs::read_dir(work.join("packages"))? {
        output(Command::new("dpkg").arg("-x").arg(package?.path()).arg(work.join("root")))?;
    }
    fs::rename(work.join("root"), &root)?;
    fs::remove_dir_all(&work)?;
    Ok(root)
}

fn apt_get(work: &Path) -> Command {
    let mut apt = Command::new("apt-get");
    for option in [
        format!("Dir::State::lists={}", work.join("lists").display()),
        format!("Dir::Cache={}", work.join("apt").display()),
        "Debug::NoLocking=1".to_owned(),
        // Run as root, apt would switch to a user who cannot write to the folder.
        "APT::Sandbox::User=root".to_owned(),
    ] {
        apt.arg("-o").arg(option);
    }
    apt
}
