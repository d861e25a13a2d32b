//! Finds the warning that explains why a layout cannot pass a test.

use pointwork_layout::{Code, Diagnostic, Id};

use super::Verdict;
use crate::LabStation;

/// What keeps a test from passing.
#[derive(Clone, Copy)]
pub enum Finding<'a> {
    NoSection,
    /// A train that waits at the signal stands in a section that the route needs clear.
    SectionAtSignal,
    /// A train that waits at the signal keeps a machine from moving.
    MachineAtSignal,
    /// A train that waits at the signal hinders the route, for either of the two reasons.
    Hindrance,
    /// The train with this id passes the supervised location.
    Overrun(&'a Id),
}

impl Finding<'_> {
    /// A skipped verdict that quotes the warning about this finding at `element`. `None` if the
    /// check gave no such warning, and the test's own verdict must stand.
    pub fn skip(self, station: &LabStation, element: &Id) -> Option<Verdict> {
        let mut warnings = station.compilation.diagnostics.iter();
        let Diagnostic { code, message, .. } = warnings.find(|warning| {
            warning.element.as_ref() == Some(element) && self.is_told_by(warning)
        })?;
        let is_about_samples = station.borrows_trains && matches!(self, Self::Overrun(_));
        let condition = if is_about_samples { "with the sample trains, " } else { "" };
        let message = message.trim_end_matches('.');
        Some(Verdict::Skipped(format!("{condition}the check warns of {code}. {message}")))
    }

    fn is_told_by(self, warning: &Diagnostic) -> bool {
        let states = |name: &str, value: &str| {
            let fact = warning.key.as_ref().and_then(|key| key.facts.get(name));
            fact.is_some_and(|fact| fact == value)
        };
        let is_hindrance = warning.code == Code::ApproachNeededClear;
        match self {
            Self::NoSection => warning.code == Code::RouteWithoutSection,
            Self::SectionAtSignal => is_hindrance && states("needs", "section"),
            Self::MachineAtSignal => is_hindrance && states("needs", "movable"),
            Self::Hindrance => is_hindrance,
            Self::Overrun(train) => {
                matches!(warning.code, Code::ReleaseSpeedUnsafe | Code::GradientOverrun)
                    && states("train", train)
            }
        }
    }
}
