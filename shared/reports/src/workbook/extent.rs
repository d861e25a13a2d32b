//! Measures a table before anything is written, and holds it against Excel's limits.

use std::io;

use super::worksheet::column_name;
use crate::SheetStream;

/// The most rows beneath the titles. A longer table goes on in another worksheet.
pub const MAX_WORKSHEET_ROWS: usize = (1 << 20) - 1;
/// The most worksheets for one table. They hold the conflicts of 3,200 routes through one throat.
const MAX_WORKSHEETS: usize = 10;
const MAX_COLUMNS: usize = 1 << 14;
/// The longest cell, in UTF-16 units.
const MAX_CELL_LENGTH: usize = 32_767;

pub struct Extent {
    pub rows: usize,
    /// For each column, the bytes of its longest cell or of its title.
    pub widths: Vec<usize>,
}

impl Extent {
    /// Measures a table. The error names the first thing that a workbook cannot hold.
    pub fn of(sheet: &SheetStream<'_>) -> Result<Self, String> {
        let refusal = |cause: String| format!("in the table {}, {cause}; use CSV", sheet.title);
        if sheet.columns.len() > MAX_COLUMNS {
            return Err(refusal(format!(
                "there are more than the {MAX_COLUMNS} columns that a workbook allows"
            )));
        }
        let widths = sheet.columns.iter().map(|column| column.title.len()).collect();
        let mut extent = Self { rows: 0, widths };
        sheet
            .read(|cells| extent.add(cells).map_err(io::Error::other))
            .map_err(|cause| refusal(cause.to_string()))?;
        Ok(extent)
    }

    pub fn worksheets(&self) -> usize {
        self.rows.div_ceil(MAX_WORKSHEET_ROWS).max(1)
    }

    fn add(&mut self, cells: &[&str]) -> Result<(), String> {
        self.rows += 1;
        if self.rows > MAX_WORKSHEETS * MAX_WORKSHEET_ROWS {
            return Err(format!(
                "there are more rows than {MAX_WORKSHEETS} worksheets of {MAX_WORKSHEET_ROWS} can hold"
            ));
        }
        for (column, cell) in cells.iter().enumerate() {
            if cell.len() > MAX_CELL_LENGTH && cell.encode_utf16().count() > MAX_CELL_LENGTH {
                return Err(format!(
                    "cell {}{} has more than the {MAX_CELL_LENGTH} letters that a workbook allows",
                    column_name(column),
                    self.rows + 1
                ));
            }
            self.widths[column] = self.widths[column].max(cell.len());
        }
        Ok(())
    }
}
