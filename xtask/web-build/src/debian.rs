//! Unpacks Debian packages into a folder of ours, without root and without touching the system.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::host::output;

/// apt with its lists and downloads under one private folder.
#[derive(Debug)]
pub struct PrivateApt {
    folder: PathBuf,
}

impl PrivateApt {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder }
    }

    /// Unpacks `packages` and those of their dependencies that the system lacks, once.
    /// Returns the folder that stands for `/`.
    pub fn unpack(&self, packages: &[&str]) -> Result<PathBuf> {
        let root = self.folder.join("root");
        // Two builds may start together. The root appears by a rename, so it is whole or absent.
        let lock = File::create(self.folder.join("lock"))?;
        lock.lock()?;
        if root.exists() {
            return Ok(root);
        }

        let work = self.folder.join("work");
        if work.exists() {
            fs::remove_dir_all(&work)?;
        }
        for folder in ["lists/partial", "apt/archives/partial", "packages", "root"] {
            fs::create_dir_all(work.join(folder))?;
        }
        output(apt_get(&work).arg("update"))?;
        let plan = output(
            apt_get(&work).args(["install", "-s", "--no-install-recommends"]).args(packages),
        )?;
        let missing = plan.lines().filter_map(|line| line.strip_prefix("Inst ")?.split(' ').next());
        let missing: Vec<&str> = missing.collect();
        if !missing.is_empty() {
            output(
                apt_get(&work).current_dir(work.join("packages")).arg("download").args(missing),
            )?;
        }
        for package in fs::read_dir(work.join("packages"))? {
            output(Command::new("dpkg").arg("-x").arg(package?.path()).arg(work.join("root")))?;
        }
        fs::rename(work.join("root"), &root)?;
        fs::remove_dir_all(&work)?;
        Ok(root)
    }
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
