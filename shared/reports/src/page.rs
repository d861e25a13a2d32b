//! An HTML page to print, which needs no other file.

use std::io;

use pointwork_drawing::Markup;

use crate::{Column, Labels, Sheet, SheetStream};

const STYLE: &str = include_str!("page.css");

/// A page being written.
pub struct Page(Markup);

impl Page {
    pub fn new(labels: &Labels<'_>, subject: &str) -> Self {
        let title = format!("{}: {subject}", labels.project.name);
        let mut page = Markup::default();
        page.literal("<!doctype html>").end_line();
        page.open("html", &[("lang", &"en")]).end_line();
        page.open("meta", &[("charset", &"utf-8")]).end_line();
        page.element("title", &[], &title).end_line();
        page.open("style", &[]).end_line().literal(STYLE).close("style").end_line();
        page.element("h1", &[], &title).end_line();
        if labels.compilation.errors().next().is_some() {
            let warning = "DRAFT. The project has errors, so these tables may be wrong.";
            page.element("p", &[("class", &"draft")], warning).end_line();
        }
        Self(page)
    }

    pub fn heading(&mut self, text: &str) {
        self.0.element("h2", &[], text).end_line();
    }

    /// Adds a paragraph for each line.
    pub fn text(&mut self, text: &str) {
        for line in text.lines() {
            self.0.element("p", &[], line).end_line();
        }
    }

    /// Adds an SVG figure from the drawing crate, which has escaped its text.
    pub fn figure(&mut self, svg: &str) {
        self.0.embed(svg);
    }

    /// Adds the style of the figures that do not bring their own.
    pub(crate) fn style_figures(&mut self) {
        self.0.open("style", &[]).end_line().literal(pointwork_drawing::STYLE);
        self.0.close("style").end_line();
    }

    /// Adds a small SVG figure. Several stand side by side.
    pub(crate) fn framed_figure(&mut self, svg: &str) {
        self.0.open("div", &[("class", &"framed")]).embed(svg).close("div").end_line();
    }

    /// Hands the page so far to `out`.
    pub(crate) fn flush(&mut self, out: &mut dyn io::Write) -> io::Result<()> {
        out.write_all(std::mem::take(&mut self.0).as_str().as_bytes())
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
        self.0.close("table").end_line();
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
            self.flush(out)
        })?;
        self.0.close("table").end_line();
        Ok(())
    }

    fn start_table(&mut self, columns: &[Column], shown: &[usize]) {
        self.0.open("table", &[]).end_line().open("thead", &[]).open("tr", &[]);
        for &at in shown {
            self.0.element("th", &[], &columns[at].title);
        }
        self.0.close("tr").close("thead").end_line();
    }

    fn row(&mut self, columns: &[Column], shown: &[usize], cells: &[impl AsRef<str>]) {
        self.0.open("tr", &[]);
        for &at in shown {
            let cell = cells[at].as_ref();
            // Hex has no spaces to break at.
            let is_long = !cell.contains(' ') && cell.len() > 80;
            if columns[at].is_number {
                self.0.element("td", &[("class", &"number")], cell);
            } else if is_long {
                self.0.element("td", &[("class", &"hex")], cell);
            } else {
                self.0.element("td", &[], cell);
            }
        }
        self.0.close("tr").end_line();
    }

    pub fn finish(mut self) -> String {
        self.0.close("html").end_line();
        self.0.into_string()
    }
}
