#[path = "../../tests/common/promise.rs"]
mod promise;

use std::collections::BTreeSet;

use clap::{Command, CommandFactory, Parser};

use super::Arguments;

/// Every command and subcommand, with the words that call it.
fn all_commands() -> Vec<(String, Command)> {
    let mut root = Arguments::command().disable_help_subcommand(true);
    root.build();
    let (mut all, mut open) = (Vec::new(), vec![("pointwork".to_owned(), root)]);
    while let Some((call, command)) = open.pop() {
        let below = command.get_subcommands();
        open.extend(
            below.map(|subcommand| {
                (format!("{call} {}", subcommand.get_name()), subcommand.clone())
            }),
        );
        all.push((call, command));
    }
    all
}

#[test]
fn every_help_has_an_example_that_calls_its_command() {
    for (call, command) in all_commands() {
        let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
        let example = help.strip_prefix("Example: ").unwrap_or_default();
        assert!(example.starts_with(&call), "{call}: {help:?}");
        let words = example.split(' ').take_while(|&word| word != ">");
        assert!(Arguments::try_parse_from(words).is_ok(), "{example}");
    }
}

/// A line for each command with what it requires, and one for each name and value of an option.
fn surface() -> BTreeSet<String> {
    let mut lines = BTreeSet::new();
    for (call, command) in all_commands() {
        let required = command.get_arguments().filter(|argument| argument.is_required_set());
        let required = required
            .map(|argument| argument.get_long().map_or(" _".into(), |long| format!(" --{long}")));
        lines.insert(format!("{call}:{}", String::from_iter(required)));
        for option in command
            .get_arguments()
            .filter(|argument| !argument.is_global_set() || call == "pointwork")
        {
            let Some(long) = option.get_long().filter(|&name| name != "help") else { continue };
            let value = if option.get_action().takes_values() { " _" } else { "" };
            lines.insert(format!("{call} --{long}{value}"));
            lines.extend(option.get_short().map(|short| format!("{call} -{short}{value}")));
            let choices = option.get_possible_values().into_iter().filter(|_| !value.is_empty());
            lines.extend(choices.map(|choice| format!("{call} --{long} {}", choice.get_name())));
        }
    }
    lines
}

#[test]
fn the_command_line_is_as_it_was_promised() {
    promise::assert_kept(include_str!("../../tests/frozen/command-line.txt"), &surface());
}

#[test]
fn two_databases_are_refused() {
    let words = "pointwork restore monday.backup --data office --database postgres:///team";
    let refusal = Arguments::try_parse_from(words.split(' ')).err().map(|error| error.kind());
    assert_eq!(refusal, Some(clap::error::ErrorKind::ArgumentConflict));
}
