//! The `pointwork` binary: the command line, with the server and the portal in it.
//!
//! [`arguments`] parses the command line, and a function in [`commands`] does the work. It reads
//! through [`files`], [`keys`] and [`release`], writes through [`outputs`], and returns a
//! [`report`] to print as text or JSON. [`progress`] shows that long work goes on.

mod arguments;
mod commands;
mod files;
mod keys;
mod outputs;
mod progress;
mod release;
mod report;

use std::process::ExitCode;

use clap::Parser;

use crate::arguments::{Arguments, Command};
use crate::report::{Outcome, Report};

fn main() -> ExitCode {
    let Arguments { command, json } = Arguments::parse();
    let command = command.unwrap_or_else(Command::by_default);
    let outcome = match command.uses_the_terminal() {
        true => run(command, json),
        false => progress::shown(|_| run(command, json)),
    };
    outcome.unwrap_or_else(Report::from).print(json)
}

fn run(command: Command, json: bool) -> Outcome {
    match command {
        Command::Serve(options) => commands::serve(&options, json),
        Command::Import(options) => progress::shown(|reach| commands::import(&options, reach)),
        Command::Convert(options) => commands::convert(&options),
        Command::Locate(options) => commands::locate(&options),
        Command::Check { file } => commands::check(&file),
        Command::Routes { file } => commands::routes(&file),
        Command::Route { file, start, end, index } => commands::route(&file, &start, &end, index),
        Command::Table(options) => commands::table(&options, json),
        Command::Rules { name } => commands::rules(name.as_deref()),
        Command::Logic { file } => commands::logic(&file, json),
        Command::Prove(options) => progress::shown(|reach| commands::prove(&options, reach)),
        Command::Diff { old, new, outputs } => commands::diff(&old, &new, &outputs, json),
        Command::Curve { scenario, speeds } => commands::curve(&scenario, &speeds),
        Command::Telegram(command) => commands::telegram(&command),
        Command::Interfaces(options) => commands::interfaces(&options),
        Command::Draw { file, output } => commands::draw(&file, &output),
        Command::Key(arguments::Key::Generate(options)) => commands::generate_key(&options),
        Command::Trust(command) => commands::trust(&command),
        Command::Export(options) => commands::export(&options),
        Command::Sign(options) => commands::sign(&options),
        Command::Inspect { file, keys } => commands::inspect(&file, &keys),
        Command::Verify(options) => commands::verify(&options),
        Command::Lab(options) => commands::lab(&options, json),
        Command::Account(command) => commands::account(&command),
        Command::Audit(options) => commands::audit(&options),
        Command::Backup(options) => commands::backup(&options),
        Command::Restore(options) => commands::restore(&options),
        Command::Schema => commands::schema(),
        Command::Completions { shell } => commands::completions(shell),
        Command::Man { output } => commands::man(&output),
    }
}
