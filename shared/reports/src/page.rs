//! An HTML page to print, which needs no other file.

use std::fmt::Write;

use pointwork_drawing::Escaped;

use crate::{Sheet, Wording};

/// Writing to a string cannot fail, so no result is passed on.
pub struct Page(String);

impl Page {
    pub fn new(wording: &Wording<'_>, subject: &str) -> Self {
        let (name, subject) = (Escaped(&wording.project.name), Escaped(subject));
        let style = include_str!("page.css");
        let mut page = format!(
            "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<title>{name}: {subject}</title>\n\
             <style>\n{style}</style>\n<h1>{name}: {subject}</h1>\n"
        );
        if wording.compilation.errors().next().is_some() {
            page += "<p class=\"draft\">DRAFT. The project has errors, so these tables may be wrong.</p>\n";
        }
        Self(page)
    }

    pub fn heading(&mut self, text: &str) {
        let _ = writeln!(self.0, "<h2>{}</h2>", Escaped(text));
    }

    /// A paragraph for each line.
    pub fn text(&mut self, text: &str) {
        text.lines().for_each(|line| _ = writeln!(self.0, "<p>{}</p>", Escaped(line)));
    }

    /// From the drawing crate, which has escaped its text.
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
        let (page, columns) = (&mut self.0, sheet.filled_columns());
        *page += "<table>\n<thead><tr>";
        columns
            .iter()
            .for_each(|&at| _ = write!(page, "<th>{}</th>", Escaped(&sheet.columns[at].title)));
        *page += "</tr></thead>\n";
        for row in &sheet.rows {
            *page += "<tr>";
            for &at in &columns {
                // Hex has no spaces to break at.
                let is_long = !row.cells[at].contains(' ') && row.cells[at].len() > 80;
                let class = if sheet.columns[at].is_number {
                    " class=\"number\""
                } else if is_long {
                    " class=\"hex\""
                } else {
                    ""
                };
                let _ = write!(page, "<td{class}>{}</td>", Escaped(&row.cells[at]));
            }
            *page += "</tr>\n";
        }
        *page += "</table>\n";
    }

    pub fn finish(self) -> String {
        self.0 + "</html>\n"
    }
}
