//! The report to print and sign.

use std::io::{self, Write};

use pointwork_compiler::project_fingerprint;
use pointwork_drawing::plan_sheet;
use pointwork_layout::Diagnostic;

use crate::ColumnSpec::Text;
use crate::labels::{groups, hex};
use crate::page::Page;
use crate::{Labels, ReportTable, Row, Sheet, SheetStream, aspects};

impl Labels<'_> {
    /// What a printed or exported table must be read with: its source, its rules and its faults.
    pub(crate) fn annexes(&self) -> [Sheet; 3] {
        let (project, compilation) = (self.project, self.compilation);
        let rules = &project.settings.overlap_rules;
        let steps = rules.steps.iter().map(|step| format!("{} up to {}", step.length, step.up_to));
        let facts = [
            ("Project", project.name.clone()),
            ("Project fingerprint", hex(&project_fingerprint(project))),
            ("Layout fingerprint", hex(&compilation.graph.fingerprint())),
            ("Rule book", project.settings.rule_book().title()),
            ("Overlap rules", groups(steps.chain([format!("otherwise {}", rules.otherwise)]))),
            ("Errors", compilation.errors().count().to_string()),
            (
                "Made by",
                format!(
                    "Pointwork {}, which is not certified for safety use",
                    env!("CARGO_PKG_VERSION")
                ),
            ),
        ];
        let facts = facts.map(|(title, value)| Row::from([title.into(), value]));
        let problems = |title, is_waived: bool| {
            let row = |problem: &Diagnostic| {
                let remark = problem.waived.clone().or(problem.hint.clone()).unwrap_or_default();
                Row::from([
                    problem.severity.to_string(),
                    problem.code.to_string(),
                    problem.message.clone(),
                    remark,
                ])
            };
            let rows = compilation
                .diagnostics
                .iter()
                .filter(|problem| problem.waived.is_some() == is_waived);
            Sheet::new(
                title,
                &[
                    Text("Kind"),
                    Text("Code"),
                    Text("Problem"),
                    Text(if is_waived { "Reason to waive" } else { "Remedy" }),
                ],
                rows.map(row),
            )
        };
        [
            Sheet::new("Project", &[Text("Item"), Text("Value")], facts),
            problems("Open problems", false),
            problems("Waived problems", true),
        ]
    }

    /// Every table, and then the annexes.
    pub fn all_sheets(&self) -> Vec<SheetStream<'_>> {
        let tables = ReportTable::ALL.iter().filter(|table| !table.is_unused(self));
        let tables = tables.map(|table| table.stream(self));
        tables.chain(self.annexes().map(SheetStream::of)).collect()
    }
}

/// Writes the report as an HTML page. The project must have its drawing.
pub fn write_report(labels: &Labels<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (project, mut page) = (labels.project, Page::new(labels, "control tables"));
    let [facts, open, waived] = labels.annexes();
    page.sheet(&facts);
    page.heading("Plan");
    page.figure(&plan_sheet(project, labels.compilation));
    if !project.decisions.overrides.is_empty() {
        page.text("A star marks what the engineer has overridden. The column Overridden gives the reasons.");
    }
    // Each route's row already has its conflicts and their reasons.
    let is_printed = |table: &&ReportTable| match table {
        ReportTable::Conflicts => false,
        ReportTable::Audit => project.has_listings(),
        _ => !table.is_unused(labels),
    };
    for table in ReportTable::ALL.iter().filter(is_printed) {
        page.stream(&table.stream(labels), out)?;
    }
    aspects::add_charts(labels, &mut page, out)?;
    page.sheet(&open);
    page.sheet(&waived);
    out.write_all(page.finish().as_bytes())
}
