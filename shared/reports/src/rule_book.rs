//! The rule book as a sheet.

use pointwork_layout::Project;

use crate::ColumnSpec::{self, Text};
use crate::labels::list;
use crate::{Row, Sheet};

const COLUMNS: [ColumnSpec; 3] = [Text("Part"), Text("Rule"), Text("Value")];

/// A row for each single rule, and one for each row of the rule book's tables.
pub fn sheet(project: &Project, title: &str) -> Sheet {
    let rules = project.settings.rule_book().stated_rules();
    let by_row = rules.chunk_by(|a, b| !a.row.is_empty() && (a.group, &a.row) == (b.group, &b.row));
    let rows = by_row.map(|figures| {
        let first = &figures[0];
        let name = if first.row.is_empty() { first.title } else { &first.row };
        let value = match figures {
            [only] => only.value.clone(),
            _ => list(
                figures.iter().map(|rule| format!("{} {}", rule.title.to_lowercase(), rule.value)),
            ),
        };
        Row {
            key: format!("{}\n{name}", first.group),
            ..[first.group.into(), name.into(), value].into()
        }
    });
    Sheet::new(title, &COLUMNS, rows)
}
