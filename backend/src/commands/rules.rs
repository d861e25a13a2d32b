//! The rule books that come with Pointwork, and those in files.

use std::path::Path;

use pointwork_layout::{Diagnostic, RuleBook};
use serde_json::json;

use crate::files;
use crate::report::{Outcome, Report, failed};

/// Lists the built-in rule books, or prints one rule book as its file.
pub fn rules(name_or_file: Option<&Path>) -> Outcome {
    let Some(name_or_file) = name_or_file else {
        let names = built_in_names();
        let books = Vec::from_iter(names.iter().map(|name| json!({"name": name})));
        return Ok(Report::new(names.join("\n") + "\n", json!({"rule_books": books}), Vec::new()));
    };
    let file = find(name_or_file)?.to_json();
    Ok(Report::bare(file.clone(), file))
}

/// The built-in rule book of this name, or else the one in this file.
pub fn find(name_or_file: &Path) -> Result<RuleBook, Diagnostic> {
    match name_or_file.to_str().and_then(RuleBook::named) {
        Some(book) => Ok(book),
        None if name_or_file.try_exists().is_ok_and(|exists| !exists) => {
            let message =
                format!("{}: no rule book and no file has this name.", name_or_file.display());
            Err(failed(message).hint(format!("Built in are: {}.", built_in_names().join(", "))))
        }
        None => files::read_rule_book(name_or_file),
    }
}

fn built_in_names() -> Vec<String> {
    RuleBook::built_in().into_iter().map(|book| book.rules.name).collect()
}
