//! The report to print and sign: one HTML file that needs no other.

use std::fmt::{self, Write};

use pointwork_compiler::project_fingerprint;
use pointwork_drawing::{Escaped, plan_sheet};
use pointwork_layout::Diagnostic;

use crate::wording::{groups, hex};
use crate::{Row, Sheet, Table, Wording};

impl Wording<'_> {
    /// What a printed or exported table must be read with: its source, its rules and its faults.
    pub fn annexes(&self) -> [Sheet; 3] {
        let (project, compilation) = (self.project, self.compilation);
        let rules = &project.settings.overlap_rules;
        let steps = rules.steps.iter().map(|step| format!("{} up to {}", step.length, step.up_to));
        let facts = [
            ("Project", project.name.clone()),
            ("Project fingerprint", hex(&project_fingerprint(project))),
            ("Layout fingerprint", hex(&compilation.graph.fingerprint())),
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
            let row = |own: &Diagnostic| {
                let remark = own.waived.clone().or(own.hint.clone()).unwrap_or_default();
                Row::from([
                    own.severity.to_string(),
                    own.code.to_string(),
                    own.message.clone(),
                    remark,
                ])
            };
            let rows =
                compilation.diagnostics.iter().filter(|own| own.waived.is_some() == is_waived);
            Sheet::new(
                title,
                &["Kind", "Code", "Problem", if is_waived { "Reason to waive" } else { "Remedy" }],
                rows.map(row),
            )
        };
        [
            Sheet::new("Project", &["Item", "Value"], facts),
            problems("Open problems", false),
            problems("Waived problems", true),
        ]
    }

    /// Every table, and then the annexes.
    pub fn all_sheets(&self) -> Vec<Sheet> {
        Table::ALL.iter().map(|table| table.sheet(self)).chain(self.annexes()).collect()
    }
}

/// The project must have its drawing.
pub fn report(wording: &Wording<'_>) -> String {
    let mut page = String::new();
    write_report(&mut page, wording).expect("it writes to memory");
    page
}

fn write_report(page: &mut String, wording: &Wording<'_>) -> fmt::Result {
    let (project, compilation) = (wording.project, wording.compilation);
    let title = Escaped(&project.name);
    writeln!(
        page,
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<title>{title}: control tables</title>"
    )?;
    writeln!(
        page,
        "<style>\n{}</style>\n<h1>{title}: control tables</h1>",
        include_str!("printed.css")
    )?;
    if compilation.errors().next().is_some() {
        writeln!(
            page,
            "<p class=\"draft\">DRAFT. The project has errors, so these tables may be wrong.</p>"
        )?;
    }
    let [facts, open, waived] = wording.annexes();
    write_sheet(page, &facts)?;
    writeln!(page, "<h2>Plan</h2>\n{}", plan_sheet(project, compilation))?;
    // Each route's row already has its conflicts and their reasons.
    let is_printed = |table: &&Table| match table {
        Table::Conflicts => false,
        Table::Audit => !project.listed_routes.is_empty(),
        _ => true,
    };
    let tables = Table::ALL.iter().filter(is_printed).map(|table| table.sheet(wording));
    tables.chain([open, waived]).try_for_each(|sheet| write_sheet(page, &sheet))?;
    writeln!(page, "</html>")
}

fn write_sheet(page: &mut String, sheet: &Sheet) -> fmt::Result {
    writeln!(page, "<h2>{}</h2>", Escaped(&sheet.title))?;
    if sheet.rows.is_empty() {
        return writeln!(page, "<p>None.</p>");
    }
    let columns = sheet.filled_columns();
    write!(page, "<table>\n<thead><tr>")?;
    columns
        .iter()
        .try_for_each(|&at| write!(page, "<th>{}</th>", Escaped(&sheet.columns[at].title)))?;
    writeln!(page, "</tr></thead>")?;
    for row in &sheet.rows {
        write!(page, "<tr>")?;
        for &at in &columns {
            let class = if sheet.columns[at].is_number { " class=\"number\"" } else { "" };
            write!(page, "<td{class}>{}</td>", Escaped(&row.cells[at]))?;
        }
        writeln!(page, "</tr>")?;
    }
    writeln!(page, "</table>")
}
