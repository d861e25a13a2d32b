//! What sections, devices and routes are called on the console: always by their ids.

use core::fmt::{self, Display, Write};

use pointwork_image::records::Slice;
use pointwork_image::{ControlTable, DeviceKind, Payload};
use pointwork_vital::route_name;

use super::command::LineError;

#[derive(Clone, Copy, Debug)]
pub enum Item {
    Section,
    Device,
    Route,
}

impl Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Section => "section",
            Self::Device => "device",
            Self::Route => "route",
        })
    }
}

#[derive(Clone, Copy)]
pub struct Names<'a> {
    pub payload: &'a Payload<'a>,
    pub control: &'a ControlTable<'a>,
}

impl<'a> Names<'a> {
    /// The number of the only item with this name. Names are compared whole, since an id may hold
    /// spaces, dots and slashes.
    pub fn find(self, item: Item, name: &str) -> Result<usize, LineError<'_>> {
        let count = match item {
            Item::Section => self.control.sections.len(),
            Item::Device => self.control.devices.len(),
            Item::Route => self.control.entries.len(),
        };
        let mut matches = (0..count).filter(|&number| is_written_as(self.of(item, number), name));
        match (matches.next(), matches.next()) {
            (Some(number), None) => Ok(number),
            (Some(_), Some(_)) => Err(LineError::Ambiguous(item, name)),
            (None, _) => Err(LineError::Unknown(item, name)),
        }
    }

    pub fn of(self, item: Item, number: usize) -> impl Display + 'a {
        fmt::from_fn(move |f| {
            let written = match item {
                Item::Section => self.write_section(number, f),
                Item::Device => self.write_device(number, f),
                Item::Route => self.write_route(number, f),
            };
            written.unwrap_or(Err(fmt::Error))
        })
    }

    /// The id of a signal of any kind, by its place in the image's list of signals.
    pub fn of_signal(self, number: usize) -> &'a str {
        self.payload.signals().get(number).map_or("?", |signal| self.text(signal.id))
    }

    fn write_section(self, number: usize, f: &mut fmt::Formatter<'_>) -> Option<fmt::Result> {
        // A line loses the white space at its ends, and a section's id may have some.
        Some(f.write_str(self.text(self.control.sections.get(number)?.id).trim()))
    }

    fn write_device(self, number: usize, f: &mut fmt::Formatter<'_>) -> Option<fmt::Result> {
        let device = self.control.devices.get(number)?;
        let id = self.text(device.id);
        Some(match device.kind().ok().and_then(DeviceKind::slip_end) {
            Some(end) => write!(f, "{id}.{end}"),
            None => f.write_str(id),
        })
    }

    fn write_route(self, number: usize, f: &mut fmt::Formatter<'_>) -> Option<fmt::Result> {
        let signal = self.control.entries.get(number)?.signal_index();
        let start = self.control.devices.get(signal.get())?.id;
        let (end, index) = match number.checked_sub(self.payload.routes.len()) {
            Some(shunting) => {
                let route = self.control.shunting_routes.get(shunting)?;
                (route.end, route.index)
            }
            None => {
                let route = self.payload.routes.get(number)?;
                (self.payload.endpoint(route.end.get())?.id, route.index)
            }
        };
        Some(route_name(self.text(start), self.text(end), index.get()).fmt(f))
    }

    fn text(self, slice: Slice) -> &'a str {
        self.payload.text(slice).unwrap_or_default()
    }
}

fn is_written_as(name: impl Display, text: &str) -> bool {
    /// The text that has yet to be written.
    struct Expected<'a>(&'a str);

    impl Write for Expected<'_> {
        fn write_str(&mut self, written: &str) -> fmt::Result {
            self.0 = self.0.strip_prefix(written).ok_or(fmt::Error)?;
            Ok(())
        }
    }

    let mut expected = Expected(text);
    write!(expected, "{name}").is_ok() && expected.0.is_empty()
}
