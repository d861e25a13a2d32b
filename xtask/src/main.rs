//! Project chores: `cargo xtask`.

mod browser;
mod cost;
mod dist;
mod firmware;
mod fuzz;
mod line;
mod scale;
mod system;
mod tables;
mod tools;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};
use clap::Parser;
use pointwork_web_build::{Profile, build_site, run};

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
    /// Run one benchmark alone: the binary on lines of 100 to 10,000 stations
    Scale,
    /// Run one benchmark alone: tables, reports and comparisons of 2,000 to 4,200 routes through
    /// one throat
    Tables,
    /// Fuzz the parsers. It needs clang and cargo-fuzz
    Fuzz(fuzz::Campaign),
    /// Write an archive with the binary, the examples, the static site, the C reader and the manual
    Dist,
    /// Build the reference firmware, and boot an image with it under QEMU
    Firmware(firmware::Flash),
    /// Write the portal as static files, for any web server
    Site { folder: PathBuf },
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Test => {
            prepare()?;
            lint()?;
            test()?;
            let site = target_folder()?.join("small-site");
            build_small_site(&site)?;
            run(browser::suite("tests", &test_binary()?)?.env("POINTWORK_SMALL_SITE", site))
        }
        Task::Browser { arguments } => {
            browser::prepare()?;
            run(browser::suite("tests", &test_binary()?)?.args(arguments))
        }
        Task::Bench => bench(),
        Task::Scale => scale::measure(),
        Task::Tables => tables::measure(),
        Task::Fuzz(campaign) => fuzz::start(campaign),
        Task::Dist => {
            println!("{}", dist::pack()?.display());
            Ok(())
        }
        Task::Firmware(flash) => firmware::start(flash),
        Task::Site { folder } => build_small_site(&folder),
    }
}

/// Installs what the tests need. This comes first, so that a prompt or a missing tool does not turn
/// up after half an hour of building.
fn prepare() -> Result<()> {
    use system::{ABC, MARIADB, NODE, OPENSSL, POSTGRESQL, PYTHON};
    system::provide(&[PYTHON, NODE, OPENSSL, MARIADB, POSTGRESQL, ABC])?;
    tools::qemu()?;
    browser::prepare()
}

fn lint() -> Result<()> {
    run(&mut cargo("fmt --all --check"))?;
    run(&mut cargo("clippy --locked --workspace --all-targets -- -D warnings"))?;
    run(&mut cargo(&format!("clippy {} -- -D warnings", firmware::SELECTION)))?;
    lint_c()?;
    browser::lint()
}

fn lint_c() -> Result<()> {
    let (folder, mut files) = (workspace().join("embedded-export/checker/c"), Vec::new());
    for part in ["include", "src", "example"] {
        for file in fs::read_dir(folder.join(part))? {
            files.push(file?.path());
        }
    }
    let mut format = Command::new(tools::from_pypi(tools::CLANG_FORMAT)?);
    run(format.args(["--dry-run", "--Werror"]).args(&files))?;

    files.retain(|file| file.extension().is_some_and(|extension| extension == "c"));
    let flags = "-std=c99 -pedantic -Wall -Wextra -Wconversion -Wshadow -Wvla -Werror -Iinclude";
    run(Command::new("cc")
        .current_dir(&folder)
        .arg("-fsyntax-only")
        .args(flags.split(' '))
        .args(&files))?;
    let mut tidy = Command::new(tools::from_pypi(tools::CLANG_TIDY)?);
    run(tidy.current_dir(&folder).arg("--quiet").args(&files).arg("--").args(flags.split(' ')))
}

fn test() -> Result<()> {
    // The frontend runs only in a browser.
    let tests = "test --locked --workspace --exclude pointwork-frontend";
    run(&mut cargo(tests))?;
    let mut outside = cargo(&format!("{tests} --tests -- --ignored"));
    match env::var_os("POINTWORK_REFERENCE") {
        Some(folder) => outside.env("POINTWORK_REFERENCE", std::path::absolute(folder)?),
        None => outside.args(["--skip", "reference::"]),
    };
    outside.env("FIRMWARE", firmware::build()?).env("QEMU", tools::qemu()?);
    run(outside.env("IMGTOOL", tools::from_pypi(tools::IMGTOOL)?))
}

fn bench() -> Result<()> {
    system::provide(&[system::POSTGRESQL])?;
    browser::prepare()?;
    run(&mut benchmark("pointwork-vital --bench braking --bench shaping"))?;
    let line = target_folder()?.join("line.json");
    fs::write(&line, line::generate(1000)?.to_json())?;
    run(benchmark("pointwork-compiler --bench line").env("POINTWORK_LINE", &line))?;
    for stations in [2, 20, 200] {
        fs::write(&line, line::generate(stations)?.to_json())?;
        run(benchmark("pointwork-prover --bench proofs -- generated_line")
            .env("POINTWORK_LINE", &line))?;
    }
    fs::write(&line, line::generate(8200)?.to_json())?;
    run(benchmark("pointwork --bench large_work").env("POINTWORK_LINE", line))?;
    if env::var_os("POINTWORK_REFERENCE").is_some() {
        run(&mut benchmark("pointwork-formats --bench cologne"))?;
        run(&mut benchmark("pointwork-lab --bench soak"))?;
        run(&mut benchmark("pointwork-prover --bench proofs -- _station"))?;
        run(&mut benchmark("pointwork --bench server"))?;
    }
    scale::measure()?;
    tables::measure()?;
    run(browser::suite("bench", &dist_binary()?)?.arg("--workers=1"))
}

/// `selection` is a package, and the options that pick its benchmarks.
fn benchmark(selection: &str) -> Command {
    cargo(&format!("bench --locked --profile dist --package {selection}"))
}

fn build_small_site(folder: &Path) -> Result<()> {
    build_site(workspace(), Profile::SmallDownload, &target_folder()?.join("portal"), folder)?;
    Ok(())
}

fn dist_binary() -> Result<PathBuf> {
    run(&mut cargo("build --locked --profile dist --package pointwork"))?;
    Ok(target_folder()?.join("dist/pointwork").with_extension(env::consts::EXE_EXTENSION))
}

/// The binary as the tests build it, so that nothing is compiled twice.
fn test_binary() -> Result<PathBuf> {
    run(&mut cargo("test --locked --workspace --exclude pointwork-frontend --test cli --no-run"))?;
    Ok(target_folder()?.join("debug/pointwork"))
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
