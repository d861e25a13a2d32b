//! The safety figures of Gyenes, "Remote controlled traffic for small railway stations". Times are in
//! hours, and rates are per hour.

use pointwork_layout::{Code, Diagnostic, Id, Project, Unit, UnitKind};

use crate::units;

#[allow(deprecated)]
pub use crate::deprecated::{MOST_DANGEROUS_RATE, MOST_PROBABILITY};

/// What RS3 and RM2 allow within one error detection time.
pub const MAX_PROBABILITY: f64 = 1e-8;
/// RM3: once in 10⁵ years.
pub const MAX_DANGEROUS_RATE: f64 = 1.0 / (1e5 * 365.25 * 24.0);

const MS_PER_HOUR: f64 = 3.6e6;

/// One error-segregated hardware section of a unit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct HardwareSection {
    pub unit: Id,
    /// The section's number in its unit, from 1.
    pub number: usize,
    /// The error rate λ, per hour.
    pub error_rate: f64,
    /// The error detection time, κ = MP/2 + RT.
    pub detection_ms: f64,
}

impl HardwareSection {
    /// RS3 wants λ below this, 10⁻⁸/κ.
    pub fn most_error_rate(&self) -> f64 {
        MAX_PROBABILITY * MS_PER_HOUR / self.detection_ms
    }

    /// RM2: λκ, which bounds the probability of a further error before the first is detected.
    pub fn second_error(&self) -> f64 {
        self.error_rate * self.detection_ms / MS_PER_HOUR
    }

    /// RS3 and RM2 come to the same condition. Rounding must not pass a value that is on the limit.
    pub fn passes(&self) -> bool {
        self.second_error() < MAX_PROBABILITY * (1.0 - 1e-12)
    }

    /// The section's term of RM4, λ²κ.
    pub fn dangerous_rate(&self) -> f64 {
        self.error_rate * self.second_error()
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Assessment {
    pub sections: Vec<HardwareSection>,
    /// The units that lack a figure. A balise group needs none.
    pub unassessed: Vec<Id>,
}

impl Assessment {
    pub fn of(project: &Project) -> Self {
        let mut assessment = Self::default();
        for unit in units::all(project) {
            match sections(&unit) {
                Some(sections) => assessment.sections.extend(sections),
                None if unit.kind == UnitKind::BaliseGroup => {}
                None => assessment.unassessed.push(unit.id.clone()),
            }
        }
        assessment
    }

    /// RM4: Σ λ²κ over the sections that have figures.
    pub fn dangerous_rate(&self) -> f64 {
        self.sections.iter().fold(0.0, |sum, section| sum + section.dangerous_rate())
    }

    /// Whether the system meets RM3. `None` if the answer rests on figures that are missing.
    pub fn passes(&self) -> Option<bool> {
        let is_within = self.dangerous_rate() < MAX_DANGEROUS_RATE;
        (!is_within || self.unassessed.is_empty()).then_some(is_within)
    }
}

fn sections(unit: &Unit) -> Option<impl Iterator<Item = HardwareSection>> {
    let detection_ms =
        f64::from(unit.monitoring_period_ms?.get()) / 2.0 + f64::from(unit.reaction_time_ms?);
    let rates = unit.error_rates_fit.iter().map(|fit| fit.value() / 1e9);
    let is_stated = !unit.error_rates_fit.is_empty() && rates.clone().all(|rate| rate > 0.0);
    is_stated.then(|| {
        rates.zip(1..).map(move |(error_rate, number)| HardwareSection {
            unit: unit.id.clone(),
            number,
            error_rate,
            detection_ms,
        })
    })
}

pub(crate) fn check(project: &Project, diagnostics: &mut Vec<Diagnostic>) {
    if project.units.is_empty() {
        return;
    }
    let assessment = Assessment::of(project);
    let mut warnings = Vec::new();
    for section in assessment.sections.iter().filter(|section| !section.passes()) {
        let HardwareSection { number, unit, .. } = section;
        let [rate, limit] =
            [section.error_rate, section.most_error_rate()].map(|rate| format!("{rate:.2e}"));
        let message = format!(
            "Hardware section {number} of unit “{unit}” fails RS3 and RM2: λ is {rate} per hour, and must be below {limit}."
        );
        let warning = Diagnostic::warning(Code::SafetyTargetMissed, message);
        let warning = warning.fact("unit", unit).fact("section", number);
        warnings.push(warning.fact("rate_per_h", rate).fact("limit_per_h", limit));
    }
    if assessment.passes() == Some(false) {
        let rate = format!("{:.2e}", assessment.dangerous_rate());
        let message = format!(
            "The system fails RM3: its dangerous error rate is {rate} per hour, and must be below {MAX_DANGEROUS_RATE:.2e}."
        );
        warnings
            .push(Diagnostic::warning(Code::SafetyTargetMissed, message).fact("rate_per_h", rate));
    }
    let hint = "Shorten the monitoring period or the reaction time, or use more reliable hardware.";
    diagnostics.extend(warnings.into_iter().map(|warning| warning.hint(hint)));
}
