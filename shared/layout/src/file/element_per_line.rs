//! Where written JSON breaks its lines.

use std::io;

use serde_json::ser::Formatter;

/// Gives a line to each key outside any list, and to each object directly in such a list.
#[derive(Default)]
pub struct ElementPerLine {
    /// For each open object or list, whether it has broken a line.
    open: Vec<bool>,
    open_lists: usize,
    /// The depth of the outermost open list.
    list_depth: usize,
}

impl ElementPerLine {
    fn new_line(&self, out: &mut (impl io::Write + ?Sized)) -> io::Result<()> {
        write!(out, "\n{}", "  ".repeat(self.open.len()))
    }

    fn break_line(&mut self, out: &mut (impl io::Write + ?Sized)) -> io::Result<()> {
        if let Some(broken) = self.open.last_mut() {
            *broken = true;
        }
        self.new_line(out)
    }

    fn close(&mut self, out: &mut (impl io::Write + ?Sized), bracket: &[u8]) -> io::Result<()> {
        if self.open.pop() == Some(true) {
            self.new_line(out)?;
        }
        out.write_all(bracket)
    }
}

impl Formatter for ElementPerLine {
    fn begin_array<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open.push(false);
        if self.open_lists == 0 {
            self.list_depth = self.open.len();
        }
        self.open_lists += 1;
        out.write_all(b"[")
    }

    fn end_array<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open_lists -= 1;
        self.close(out, b"]")
    }

    fn begin_object<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        if self.open_lists == 1 && self.open.len() == self.list_depth {
            self.break_line(out)?;
        }
        self.open.push(false);
        out.write_all(b"{")
    }

    fn end_object<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"}")
    }

    fn begin_object_key<W: io::Write + ?Sized>(
        &mut self,
        out: &mut W,
        first: bool,
    ) -> io::Result<()> {
        match (self.open_lists, first) {
            (0, true) => self.break_line(out),
            (0, false) => out.write_all(b",").and_then(|()| self.break_line(out)),
            (_, true) => Ok(()),
            (_, false) => out.write_all(b", "),
        }
    }

    fn begin_object_value<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }
}
