//! An HTML page to print, which needs no other file.

use std::fmt::Write;
use std::io;

use pointwork_drawing::Escaped;

use crate::{Column, Labels, Sheet, SheetStream};

/// A page being written. Writing to a string cannot fail, so no result is passed on.
pub struct Page(String);

impl Page {
    pub fn new(labels: &Labels<'_>, subject: &str) -> Self {
        let (name, subject) = (Escaped(&labels.project.name), Escaped(subject));
        let style = include_str!("page.css");
        let mut page = format!(
            "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<title>{name}: {subject}</title>\n\
             <style>\n{style}</style>\n<h1>{name}: {subject}</h1>\n"
        );
        if labels.compilation.errors().next().is_some() {
            page += "<p class=\"draft\">DRAFT. The project has errors, so these tables may be wrong.</p>\n";
        }
        Self(page)
    }

    pub fn heading(&mut self, text: &str) {
        let _ = writeln!(self.0, "<h2>{}</h2>", Escaped(text));
    }

    /// Adds a paragraph for each line.
    pub fn text(&mut self, text: &str) {
        for line in text.lines() {
            let _ = writeln!(self.0, "<p>{}</p>", Escaped(line));
        }
    }

    /// Adds an SVG figure from the drawing crate, which has escaped its text.
    pub fn figure(&mut self, svg: &str) {
        self.0 += svg;
    }

    pub fn sheet(&mut self, sheet: &Sheet) {
        self.heading(&sheet.title);
        self.table(sheet);
    }

    pub fn table(&mut self, sheet: &Sheet) {
        if sheet.rows.is_empty() {
            return self.text("None.");
        }
        let shown = sheet.filled_columns();
        self.start_table(&sheet.columns, &shown);
        for row in &sheet.rows {
            self.row(&sheet.columns, &shown, &row.cells);
        }
        self.0 += "</table>\n";
    }

    /// As [`sheet`](Self::sheet), but the page so far goes to `out` after each row.
    pub(crate) fn stream(
        &mut self,
        sheet: &SheetStream<'_>,
        out: &mut dyn io::Write,
    ) -> io::Result<()> {
        self.heading(&sheet.title);
        let mut is_filled = vec![false; sheet.columns.len()];
        sheet.read(|cells| {
            for (is_filled, cell) in is_filled.iter_mut().zip(cells) {
                *is_filled |= !cell.is_empty();
            }
            Ok(())
        })?;
        let shown = Vec::from_iter((0..is_filled.len()).filter(|&column| is_filled[column]));
        if shown.is_empty() {
            self.text("None.");
            return Ok(());
        }
        self.start_table(&sheet.columns, &shown);
        sheet.read(|cells| {
            self.row(&sheet.columns, &shown, cells);
            out.write_all(std::mem::take(&mut self.0).as_bytes())
        })?;
        self.0 += "</table>\n";
        Ok(())
    }

    fn start_table(&mut self, columns: &[Column], shown: &[usize]) {
        self.0 += "<table>\n<thead><tr>";
        for &at in shown {
            let _ = write!(self.0, "<th>{}</th>", Escaped(&columns[at].title));
        }
        self.0 += "</tr></thead>\n";
    }

    fn row(&mut self, columns: &[Column], shown: &[usize], cells: &[impl AsRef<str>]) {
        self.0 += "<tr>";
        for &at in shown {
            let cell = cells[at].as_ref();
            // Hex has no spaces to break at.
            let is_long = !cell.contains(' ') && cell.len() > 80;
            let class = if columns[at].is_number {
                " class=\"number\""
            } else if is_long {
                " class=\"hex\""
            } else {
                ""
            };
            let _ = write!(self.0, "<td{class}>{}</td>", Escaped(cell));
        }
        self.0 += "</tr>\n";
    }

    pub fn finish(self) -> String {
        self.0 + "</html>\n"
    }
}
