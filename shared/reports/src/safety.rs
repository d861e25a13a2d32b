//! The safety sheet.

use pointwork_compiler::safety::{
    Assessment, HardwareSection, MAX_DANGEROUS_RATE, MAX_PROBABILITY,
};
use pointwork_layout::Project;

use crate::ColumnSpec::{self, Number, Text};
use crate::{Row, Sheet};

const COLUMNS: [ColumnSpec; 8] = [
    Text("Unit"),
    Number("Hardware section"),
    Number("κ (ms)"),
    Text("Rule"),
    Text("Quantity"),
    Number("Value"),
    Number("Must be below"),
    Text("Result"),
];

pub fn sheet(project: &Project, title: &str) -> Sheet {
    let assessment = Assessment::of(project);
    let unassessed = assessment.unassessed.iter().map(|unit| {
        let advice = "Give its monitoring period, reaction time and error rates";
        row([unit, "", "", "", advice, "", "", verdict(None)])
    });
    let (rate, limit) = (figure(assessment.dangerous_rate()), figure(MAX_DANGEROUS_RATE));
    let (rule, result) = ("Σ λ²κ, per hour: less than once in 10⁵ years", assessment.passes());
    let rate = if result.is_some() { &rate } else { "" };
    let whole = row(["Whole system", "", "", "RM3", rule, rate, &limit, verdict(result)]);
    let rows =
        [whole].into_iter().chain(unassessed).chain(assessment.sections.iter().flat_map(section));
    Sheet::new(title, &COLUMNS, rows)
}

fn section(section: &HardwareSection) -> [Row; 3] {
    let (number, kappa) = (section.number.to_string(), section.detection_ms.to_string());
    [
        ("RS3", "λ, per hour", section.error_rate, Some(section.most_error_rate())),
        ("RM2", "λκ: a second error within κ", section.second_error(), Some(MAX_PROBABILITY)),
        ("RM4", "λ²κ, per hour", section.dangerous_rate(), None),
    ]
    .map(|(rule, quantity, value, limit)| {
        let result = limit.map_or("", |_| verdict(Some(section.passes())));
        let limit = limit.map(figure).unwrap_or_default();
        row([&section.unit, &number, &kappa, rule, quantity, &figure(value), &limit, result])
    })
}

fn row(cells: [&str; 8]) -> Row {
    Row { key: cells[..4].join("\n"), ..cells.map(String::from).into() }
}

fn figure(value: f64) -> String {
    format!("{value:.3e}")
}

fn verdict(passes: Option<bool>) -> &'static str {
    passes.map_or("not assessed", |passes| if passes { "pass" } else { "FAIL" })
}
