//! A table whose rows are made as they are read. The conflicts of a throat grow with the square of
//! its routes, and would not fit in memory.

use std::borrow::Borrow;
use std::io;

use crate::{Column, ColumnSpec, Row, Sheet};

/// Takes the cells of one row. An error ends the reading.
pub type RowReader<'r> = dyn FnMut(&[&str]) -> io::Result<()> + 'r;
type RowSource<'a> = dyn Fn(&mut RowReader<'_>) -> io::Result<()> + 'a;

pub struct SheetStream<'a> {
    pub title: String,
    pub columns: Vec<Column>,
    source: Box<RowSource<'a>>,
}

impl<'a> SheetStream<'a> {
    /// `source` must give the same rows at every call.
    pub fn new(
        title: &str,
        columns: &[ColumnSpec],
        source: impl Fn(&mut RowReader<'_>) -> io::Result<()> + 'a,
    ) -> Self {
        let Sheet { title, columns, .. } = Sheet::new(title, columns, []);
        Self { title, columns, source: Box::new(source) }
    }

    /// A table that is in memory already.
    pub fn of(sheet: impl Borrow<Sheet> + 'a) -> Self {
        let Sheet { title, columns, .. } = sheet.borrow();
        Self {
            title: title.clone(),
            columns: columns.clone(),
            source: Box::new(move |reader| hand_over(&sheet.borrow().rows, reader)),
        }
    }

    pub fn read(&self, mut reader: impl FnMut(&[&str]) -> io::Result<()>) -> io::Result<()> {
        (self.source)(&mut reader)
    }
}

pub(crate) fn hand_over(rows: &[Row], reader: &mut RowReader<'_>) -> io::Result<()> {
    rows.iter().try_for_each(|row| reader(&Vec::from_iter(row.cells.iter().map(String::as_str))))
}
