//! Ties a test that the layout cannot pass to the warning that says so.

use pointwork_layout::{Code, Id};

use super::Verdict;
use crate::Bench;

/// A skip that quotes the warning of this kind at an element. `None` if the checks gave none, and the
/// test's own verdict must stand.
pub fn skip_for(bench: &Bench, code: Code, element: &Id) -> Option<Verdict> {
    let mut warnings = bench.compilation.diagnostics.iter();
    let warning = warnings
        .find(|warning| warning.code == code && warning.element.as_ref() == Some(element))?;
    let is_about_trains = matches!(code, Code::GradientOverrun | Code::ReleaseSpeedUnsafe);
    let condition =
        if is_about_trains && bench.borrows_trains { "with the sample trains, " } else { "" };
    let message = warning.message.trim_end_matches('.');
    Some(Verdict::Skipped(format!("{condition}the check warns of {code}. {message}")))
}
