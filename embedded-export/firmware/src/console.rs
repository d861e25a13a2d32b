//! Lines of text over a serial port. They stand in for the unit's links.

use core::fmt::{self, Write};
use core::ops::ControlFlow;

use heapless::Vec;

/// The longest line has room for a telegram in hex.
const LONGEST_LINE: usize = 2 * crate::peer::MAX_TELEGRAM_BYTES + 32;

pub trait Port: Write {
    /// The next byte, if one has arrived. This never waits.
    fn receive(&mut self) -> Option<u8>;

    /// Writes a line. Errors are ignored, as there is nowhere else to report them.
    fn say(&mut self, line: fmt::Arguments<'_>) {
        let _ = writeln!(self, "{line}");
    }
}

pub struct Console<P> {
    port: P,
    /// The line received so far, or `None` once it has grown too long.
    line: Option<Vec<u8, LONGEST_LINE>>,
}

impl<P: Port> Console<P> {
    pub fn new(port: P) -> Self {
        Self { port, line: Some(Vec::new()) }
    }

    pub fn say(&mut self, line: fmt::Arguments<'_>) {
        self.port.say(line);
    }

    /// Takes at most one byte, and calls `answer` if that ends a line. Returns `Break` at `quit`.
    pub fn poll(&mut self, answer: impl FnOnce(&str, &mut P)) -> ControlFlow<()> {
        match self.port.receive() {
            Some(b'\r' | b'\n') => {
                match self.line.as_deref().map(|line| str::from_utf8(line).map(str::trim)) {
                    Some(Ok("")) => {}
                    Some(Ok("quit")) => return ControlFlow::Break(()),
                    Some(Ok(line)) => answer(line, &mut self.port),
                    _ => self.port.say(format_args!("error: the line is too long, or is not text")),
                }
                self.line = Some(Vec::new());
            }
            Some(byte) if self.line.as_mut().is_some_and(|line| line.push(byte).is_err()) => {
                self.line = None
            }
            _ => {}
        }
        ControlFlow::Continue(())
    }
}
