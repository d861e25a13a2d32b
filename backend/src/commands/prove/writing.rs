//! The files that `prove` writes.

use std::path::PathBuf;

use pointwork_lab::{ProofReport, Proved};
use pointwork_layout::Diagnostic;

use crate::arguments::Prove;
use crate::outputs::Batch;
use crate::report::failed;

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Report,
    Scenario,
    Aiger,
}

/// The files that were asked for.
pub struct Outputs<'a>(Vec<(&'a PathBuf, Format)>);

#[derive(Default)]
pub struct Written<'a> {
    pub files: Vec<&'a PathBuf>,
    /// The first of the files that holds the scenario.
    pub scenario: Option<&'a PathBuf>,
    /// The files for a scenario, when nothing is violated.
    pub left_out: Vec<&'a PathBuf>,
}

impl<'a> Outputs<'a> {
    pub fn new(options: &'a Prove) -> Result<Self, Diagnostic> {
        let mut outputs = Vec::new();
        for path in &options.outputs {
            let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
            let format = match extension.as_str() {
                "html" | "htm" => Format::Report,
                "json" => Format::Scenario,
                _ => {
                    let message =
                        format!("{}: its name must end in .html or .json", path.display());
                    return Err(failed(message).hint("For an AIGER file, use --aiger."));
                }
            };
            outputs.push((path, format));
        }
        if let Some(path) = &options.aiger {
            if options.outputs.contains(path) {
                return Err(failed(format!("{}: both -o and --aiger name it", path.display())));
            }
            outputs.push((path, Format::Aiger));
        }
        Ok(Self(outputs))
    }

    pub fn write(
        self,
        report: &ProofReport<'_>,
        proved: &Proved<'_>,
    ) -> Result<Written<'a>, Diagnostic> {
        let (mut contents, mut written) = (Vec::new(), Written::default());
        for (path, format) in self.0 {
            let content = match (format, &proved.scenario) {
                (Format::Report, _) => report.to_html().into_bytes(),
                (Format::Aiger, _) => proved.aiger(),
                (Format::Scenario, Some(scenario)) => {
                    written.scenario.get_or_insert(path);
                    scenario.script.to_json().into_bytes()
                }
                (Format::Scenario, None) => {
                    written.left_out.push(path);
                    continue;
                }
            };
            contents.push((path, content));
        }
        let mut batch = Batch::new();
        for (path, content) in contents {
            batch.write(path, &content)?;
            written.files.push(path);
        }
        batch.commit()?;
        Ok(written)
    }
}
