//! What a command has to say, for people or as JSON.

mod terminal;

use std::fmt::{Display, Write as _};
use std::io::{self, Write as _};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use pointwork_layout::{Code, Diagnostic};
use serde::Serialize;

pub use terminal::{printable, sheet, streamed_sheet, table};

/// A command's report, or the one diagnostic that says why it could not do its work.
pub type Outcome = Result<Report, Diagnostic>;

pub struct Report {
    text: String,
    json: String,
    diagnostics: Vec<Diagnostic>,
}

#[derive(Serialize)]
struct WithDiagnostics<'a, T> {
    #[serde(flatten)]
    data: T,
    diagnostics: &'a [Diagnostic],
}

impl Report {
    /// A report whose JSON has the keys of `data`, and `diagnostics`.
    pub fn new(text: String, data: impl Serialize, diagnostics: Vec<Diagnostic>) -> Self {
        let json = to_json(&WithDiagnostics { data, diagnostics: &diagnostics });
        Self { text, json, diagnostics }
    }

    /// A report of JSON alone, for data so deep that indenting would double its size.
    pub fn unindented(data: impl Serialize, diagnostics: Vec<Diagnostic>) -> Self {
        let json = serde_json::to_string(&WithDiagnostics { data, diagnostics: &diagnostics });
        Self {
            text: String::new(),
            json: json.expect("reports have only string keys") + "\n",
            diagnostics,
        }
    }

    pub fn of_files(written: &[PathBuf], diagnostics: Vec<Diagnostic>) -> Self {
        let text = written.iter().map(|path| format!("Wrote {}\n", path.display())).collect();
        let paths = Vec::from_iter(written.iter().map(|path| path.to_string_lossy()));
        Self::new(text, serde_json::json!({"files": paths}), diagnostics)
    }

    /// A report with no `diagnostics` key.
    pub fn bare(text: String, json: String) -> Self {
        Self { text, json, diagnostics: Vec::new() }
    }

    pub fn print(self, as_json: bool) -> ExitCode {
        let mut output = io::stdout();
        let result = if as_json { &self.json } else { &self.text };
        // A reader such as `head` may stop early, which is no failure.
        let is_lost = |cause: &io::Error| cause.kind() != io::ErrorKind::BrokenPipe;
        let loss =
            output.write_all(result.as_bytes()).and_then(|()| output.flush()).err().filter(is_lost);
        let mut remarks = if as_json { String::new() } else { listed(&self.diagnostics) };
        if let Some(cause) = &loss {
            remarks += &listed(&[failed(format!("Standard output cannot be written: {cause}"))]);
        }
        let is_unheard =
            io::stderr().write_all(remarks.as_bytes()).is_err_and(|cause| is_lost(&cause));
        let has_errors = self.diagnostics.iter().any(Diagnostic::is_error);
        ExitCode::from(u8::from(loss.is_some() || is_unheard || has_errors))
    }
}

impl From<Diagnostic> for Report {
    fn from(failure: Diagnostic) -> Self {
        Self::new(String::new(), (), vec![failure])
    }
}

pub fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).expect("reports have only string keys") + "\n"
}

/// An error for a file that cannot be used as it is.
pub fn unreadable(path: &Path, cause: impl Display) -> Diagnostic {
    Diagnostic::error(Code::UnreadableFile, format!("{}: {cause}", path.display()))
}

/// Puts a file's path before a diagnostic, for a command that reads several files, or a file that
/// is no project.
pub fn in_file(path: &Path, mut diagnostic: Diagnostic) -> Diagnostic {
    diagnostic.message = format!("{}: {}", path.display(), diagnostic.message);
    diagnostic
}

pub fn failed(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::CommandFailed, message)
}

/// Every error, every warning about the whole project, and the first few other warnings of each
/// kind.
fn listed(diagnostics: &[Diagnostic]) -> String {
    const MAX_SHOWN: usize = 3;
    let (waived, open): (Vec<_>, Vec<_>) =
        diagnostics.iter().partition(|diagnostic| diagnostic.waived.is_some());
    let mut text = String::new();
    for kind in open.chunk_by(|a, b| (a.severity, a.code) == (b.severity, b.code)) {
        let (general, mut particular): (Vec<&Diagnostic>, Vec<_>) =
            kind.iter().partition(|diagnostic| diagnostic.element.is_none());
        let is_cut = particular.len() > MAX_SHOWN + 1 && !kind[0].is_error();
        let left_out = if is_cut { particular.split_off(MAX_SHOWN).len() } else { 0 };
        for diagnostic in general.iter().chain(&particular) {
            let _ = writeln!(text, "{}", printable(&diagnostic.to_string()));
        }
        if is_cut {
            let _ = writeln!(text, "  and {left_out} more like these; --json lists them all");
        }
        if let Some(hint) = &kind[0].hint {
            let _ = writeln!(text, "  hint: {}", printable(hint));
        }
    }
    if !waived.is_empty() {
        let _ = writeln!(
            text,
            "Waived warnings: {}. --json lists them with their reasons.",
            waived.len()
        );
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_assumption_about_the_whole_file_is_never_cut_from_the_list() {
        let doubt = Diagnostic::warning(Code::ImportAssumed, "A doubt.").at(&"W1".into());
        let mut notes = vec![doubt; 5];
        notes.push(Diagnostic::warning(Code::ImportAssumed, "Speeds are in mph."));
        let text = listed(&notes);
        assert!(text.starts_with("warning[import-assumed]: Speeds are in mph.\n"), "{text}");
        assert!(text.ends_with("  and 2 more like these; --json lists them all\n"), "{text}");
    }
}
