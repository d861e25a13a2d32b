//! Comparing two versions. That means building each unit's data, which the page's module cannot do.

use pointwork_compiler::compile;
use pointwork_inspection::site_work;
use pointwork_layout::{Id, Project, RouteKey};
use pointwork_reports::compare::{self, Change, Comparison};
use pointwork_reports::{Labels, Sheet};
use serde::{Deserialize, Serialize};

/// A comparison, as the page shows it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Changes {
    pub verdict: String,
    pub is_grave: bool,
    /// A sentence for each route whose ban or overlap has changed.
    pub alerts: Vec<String>,
    /// What must be done on site, in sentences.
    pub site: Vec<String>,
    pub sheet: Sheet,
    /// The added, changed and removed elements, to colour on the plan.
    pub elements: Vec<(Change, Id)>,
}

pub fn changes(projects: [Project; 2]) -> Changes {
    let comparison =
        with_labels(projects, |old, new| Comparison::without_cells(old, new, site_work(old, new)));
    let elements = comparison.elements.iter().map(|edit| (edit.change, edit.id.as_str().into()));
    Changes {
        verdict: comparison.verdict(),
        is_grave: comparison.is_grave(),
        alerts: comparison.alerts.iter().map(|alert| alert.message.clone()).collect(),
        site: comparison.site_summary(),
        sheet: comparison.sheet(),
        elements: elements.collect(),
    }
}

pub fn former_keys(projects: [Project; 2]) -> Vec<(RouteKey, RouteKey)> {
    with_labels(projects, compare::former_keys)
}

fn with_labels<T>([old, new]: [Project; 2], work: fn(&Labels<'_>, &Labels<'_>) -> T) -> T {
    work(&Labels::new(&old, &compile(&old)), &Labels::new(&new, &compile(&new)))
}
