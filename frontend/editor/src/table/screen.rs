//! The project's tables, as far as a page can hold them.

use pointwork_reports::{Labels, ReportTable, Row, Sheet, SheetStream};

/// A row takes about a kilobyte on its way to the page, and a browser's worker has 4 GB at most.
const MAX_CONFLICTS_ON_SCREEN: usize = 1_000_000;

/// The whole table, or one row of advice in place of more conflicts than a page can hold. A part of
/// the conflicts is never given, since a filter would then miss some.
pub fn sheet_for_screen(table: ReportTable, labels: &Labels<'_>) -> Sheet {
    if table != ReportTable::Conflicts || !has_more_conflicts_than(labels, MAX_CONFLICTS_ON_SCREEN)
    {
        return table.sheet(labels);
    }
    let SheetStream { title, columns, .. } = table.stream(labels);
    let mut cells = vec![String::new(); columns.len()];
    cells[0] = format!(
        "There are more than {MAX_CONFLICTS_ON_SCREEN} conflicts, too many to list here. \
         Save them as CSV, or see a route's conflicts under Routes."
    );
    let advice = Row { cells, is_heading: true, ..Row::default() };
    Sheet { title, table: Some(table), columns, rows: vec![advice] }
}

fn has_more_conflicts_than(labels: &Labels<'_>, limit: usize) -> bool {
    let (control, mut count) = (&labels.compilation.control, 0);
    (0..control.entries.len()).any(|entry| {
        count += control.conflicts(entry).len();
        count > limit
    })
}
