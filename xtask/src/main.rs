//! Project chores: `cargo xtask`.

mod line;
mod tools;

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use clap::Parser;
use pointwork_web_build::{build_site, run};

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Install what is needed, then run the linters, all tests and the browser tests
    Test,
    /// Run the browser tests alone. Arguments go to Playwright
    Browser {
        #[arg(allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
    /// Run the benchmarks, on a generated line of 1,000 stations among others
    Bench,
    /// Write the portal as static files, for any web server
    Site { folder: PathBuf },
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Test => {
            lint()?;
            test()?;
            browser_tests("tests", &[])
        }
        Task::Browser { arguments } => browser_tests("tests", &arguments),
        Task::Bench => bench(),
        Task::Site { folder } => build_site(workspace(), &target_folder()?.join("portal"), &folder),
    }
}

fn lint() -> Result<()> {
    run(&mut cargo("fmt --all --check"))?;
    run(&mut cargo("clippy --locked --workspace --all-targets -- -D warnings"))?;
    tools::node_packages()?;
    run(tools::npm().args(["run", "--silent", "lint"]))
}

fn test() -> Result<()> {
    // The frontend runs only in a browser.
    let tests = "test --locked --workspace --exclude pointwork-frontend";
    run(&mut cargo(tests))?;
    let mut outside = cargo(&format!("{tests} --test cli -- --ignored"));
    match env::var_os("POINTWORK_REFERENCE") {
        Some(folder) => outside.env("POINTWORK_REFERENCE", std::path::absolute(folder)?),
        None => outside.args(["--skip", "reference::"]),
    };
    run(outside.env("IMGTOOL", tools::imgtool()?))
}

fn bench() -> Result<()> {
    run(&mut cargo("bench --locked --package pointwork-vital --bench braking --bench shaping"))?;
    let line = target_folder()?.join("line.json");
    std::fs::write(&line, line::generate(1000)?.to_json())?;
    run(cargo("bench --locked --package pointwork-compiler --bench line")
        .env("POINTWORK_LINE", line))?;
    browser_tests("bench", &["--workers=1".into()])
}

/// `suite` is a folder of `e2e`.
fn browser_tests(suite: &str, arguments: &[String]) -> Result<()> {
    // Built as the tests build it, so that nothing is compiled twice.
    run(&mut cargo("test --locked --workspace --exclude pointwork-frontend --test cli --no-run"))?;
    tools::node_packages()?;
    let mut playwright = tools::npm();
    playwright.args(["exec", "--no", "--", "playwright", "test"]).args(arguments);
    playwright
        .env("POINTWORK_SUITE", suite)
        .env("POINTWORK_LINE", target_folder()?.join("line.json"));
    playwright.env("POINTWORK", target_folder()?.join("debug/pointwork"));
    run(playwright.envs(tools::chromium()?.map(|path| ("CHROMIUM", path))))
}

fn cargo(arguments: &str) -> Command {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.current_dir(workspace()).args(arguments.split(' '));
    cargo
}

fn workspace() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

/// This program is `TARGET/debug/xtask`.
fn target_folder() -> Result<PathBuf> {
    Ok(env::current_exe()?.ancestors().nth(2).context("xtask is not in a target folder")?.into())
}
