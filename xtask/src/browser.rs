//! Runs Playwright, with a Node.js and a Chromium that it can use.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};
use pointwork_web_build::{output, run};
use which::which;

use crate::{system, target_folder, tools, workspace};

const MIN_NODE_VERSION: u32 = 20;

/// Installs all that [`lint`] and [`suite`] need.
pub fn prepare() -> Result<()> {
    system::provide(&[system::NODE])?;
    let changed =
        |path| fs::metadata(folder().join(path)).and_then(|metadata| metadata.modified()).ok();
    if changed("node_modules/.package-lock.json") < changed("package-lock.json") {
        run(npm().args(["ci", "--no-audit", "--no-fund"]))?;
    }
    if system::provide(&[system::CHROMIUM]).is_err() {
        run(playwright()?.args(["install", "chromium"]))
            .context("no browser: install Chromium, or name one in CHROMIUM")?;
    }
    Ok(())
}

pub fn lint() -> Result<()> {
    run(npm().args(["run", "--silent", "lint"]))
}

/// The command that runs the folder `name` of `e2e` against `binary`.
pub fn suite(name: &str, binary: &Path) -> Result<Command> {
    let mut playwright = playwright()?;
    playwright
        .arg("test")
        .env("POINTWORK_SUITE", name)
        .env("POINTWORK_LINE", target_folder()?.join("line.json"))
        .env("POINTWORK", binary)
        .envs(chromium().map(|path| ("CHROMIUM", path)));
    Ok(playwright)
}

/// `CHROMIUM`, or else one on the path. Without either, Playwright takes its own download.
pub fn chromium() -> Option<PathBuf> {
    let names = ["chromium", "chromium-browser", "google-chrome"];
    let on_path = || names.into_iter().find_map(|name| which(name).ok());
    env::var_os("CHROMIUM").map(PathBuf::from).or_else(on_path)
}

fn playwright() -> Result<Command> {
    let mut playwright = Command::new(node()?);
    playwright.current_dir(folder()).arg("node_modules/@playwright/test/cli.js");
    Ok(playwright)
}

/// Debian 12's Node.js is too old for Playwright, whose Python package brings one of its own.
fn node() -> Result<PathBuf> {
    let major = output(Command::new("node").args(["-p", "process.versions.node.split('.')[0]"]))?;
    if major.parse::<u32>()? >= MIN_NODE_VERSION {
        return Ok("node".into());
    }
    let python = tools::from_pypi(tools::PLAYWRIGHT)?.with_file_name("python");
    let locate = "import playwright; print(playwright.__path__[0])";
    Ok(PathBuf::from(output(Command::new(python).args(["-c", locate]))?).join("driver/node"))
}

fn npm() -> Command {
    let mut npm = Command::new("npm");
    npm.current_dir(folder());
    npm
}

fn folder() -> PathBuf {
    workspace().join("e2e")
}
