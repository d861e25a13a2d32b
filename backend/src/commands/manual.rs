//! Completions and man pages, made from the description of the arguments.

use std::path::{Path, PathBuf};

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;
use pointwork_layout::Diagnostic;
use serde_json::json;

use crate::arguments::Arguments;
use crate::outputs::Batch;
use crate::report::{Outcome, Report, failed};

pub fn completions(shell: Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "pointwork", &mut script);
    let script = String::from_utf8_lossy(&script);
    Ok(Report::new(script.to_string(), json!({"script": script}), Vec::new()))
}

pub fn man(folder: &Path) -> Outcome {
    let (mut command, mut written) =
        (Arguments::command().disable_help_subcommand(true), Vec::new());
    command.build();
    let mut batch = Batch::new();
    write_pages(&command, folder, &mut batch, &mut written)?;
    batch.commit()?;
    Ok(Report::of_files(&written, Vec::new()))
}

fn write_pages(
    command: &clap::Command,
    folder: &Path,
    batch: &mut Batch,
    written: &mut Vec<PathBuf>,
) -> Result<(), Diagnostic> {
    let (page, mut content) = (Man::new(command.clone()), Vec::new());
    page.render(&mut content).map_err(|error| failed(error.to_string()))?;
    batch.write(written.push_mut(folder.join(page.get_filename())), &content)?;
    command
        .get_subcommands()
        .try_for_each(|subcommand| write_pages(subcommand, folder, batch, written))
}
