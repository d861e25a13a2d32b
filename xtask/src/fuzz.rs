//! Runs cargo-fuzz on the targets in `e2e/fuzz`, with the C reader instrumented as the Rust is.

use std::fs;
use std::process::Command;

use anyhow::Result;
use clap::Args;
use pointwork_web_build::{output, run};

use crate::{cargo, target_folder};

/// Undefined behaviour traps, since Rust brings no runtime for that sanitizer.
const C_FLAGS: &str = "-g -fsanitize=address,undefined,fuzzer-no-link -fsanitize-trap=undefined";

#[derive(Args)]
pub struct Campaign {
    /// The targets to fuzz. By default, all of them
    targets: Vec<String>,
    /// How many seconds to fuzz each target
    #[arg(long, default_value_t = 600)]
    seconds: u32,
}

pub fn start(Campaign { mut targets, seconds }: Campaign) -> Result<()> {
    if targets.is_empty() {
        targets
            .extend(output(&mut cargo("fuzz list --fuzz-dir e2e/fuzz"))?.lines().map(String::from));
    }
    let corpora = target_folder()?.join("corpus");
    run(cargo("run --locked --package pointwork-fuzz --example seeds --").arg(&corpora))?;
    for target in targets {
        let findings = target_folder()?.join("findings").join(&target);
        fs::create_dir_all(&findings)?;
        let mut fuzzer = instrumented("fuzz run --fuzz-dir e2e/fuzz --codegen-units 16");
        fuzzer.arg(&target).arg(corpora.join(&target)).args([
            "--",
            "-timeout=20",
            "-print_final_stats=1",
        ]);
        fuzzer.arg(format!("-max_total_time={seconds}"));
        run(fuzzer.arg(format!("-artifact_prefix={}/", findings.display())))?;
    }
    Ok(())
}

fn instrumented(arguments: &str) -> Command {
    let mut command = cargo(arguments);
    // Sanitizers are not yet stable.
    command.env("RUSTC_BOOTSTRAP", "1").env("CC", "clang").env("CFLAGS", C_FLAGS);
    command
}
