//! What each code of the framed links stands for, as data.
//!
//! The `MEAN` section has one entry for each `CODE` record: a function, and the ids of what the
//! function applies to. It holds the ids themselves, because a CTC's image has no control table to
//! refer to.

use pointwork_vital::interlocking::State;

use crate::control::decode_state;
use crate::records::{Code, MEANINGS};
use crate::{CodeFunction, DeviceKind, Payload, PayloadError};

/// A code, with what it stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Meaning<'a> {
    pub code: &'a Code,
    pub function: CodeFunction,
    pub subject: CodeSubject<'a>,
}

/// What a code's function applies to. Every text is an id, and never a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CodeSubject<'a> {
    Station,
    Section(&'a str),
    Zone(Zone<'a>),
    Signal(&'a str),
    Machine { id: &'a str, kind: DeviceKind, normal: State, reverse: State },
    Route { start: &'a str, end: &'a str, index: u32 },
}

/// A run of one or more sections that hold no junction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Zone<'a>(Cursor<'a>);

impl<'a> Zone<'a> {
    pub fn section_ids(self) -> impl Iterator<Item = &'a str> {
        let Self(mut ids) = self;
        core::iter::from_fn(move || ids.id())
    }
}

/// A `MEAN` section in which every entry has been checked.
#[derive(Clone, Copy, Debug)]
pub struct Meanings<'a> {
    codes: &'a [Code],
    entries: Cursor<'a>,
}

impl<'a> Meanings<'a> {
    /// The meanings, in the order of the codes. A code whose function this reader does not know is
    /// left out.
    pub fn iter(self) -> impl Iterator<Item = Meaning<'a>> {
        let Self { codes, mut entries } = self;
        codes.iter().filter_map(move |code| {
            let (function, fields) = entries.entry()?;
            let function = function.try_into().ok()?;
            Some(Meaning { code, function, subject: fields.subject(function)? })
        })
    }

    /// Whether there is exactly one entry for each code, and each has the fields of its function.
    fn is_sound(self) -> bool {
        let Self { codes, mut entries } = self;
        let has_its_fields = |(function, fields): (u8, Cursor<'_>)| {
            let known = CodeFunction::try_from(function).ok();
            known.is_none_or(|function| fields.subject(function).is_some())
        };
        codes.iter().all(|_| entries.entry().is_some_and(has_its_fields)) && entries.is_empty()
    }
}

impl<'a> Payload<'a> {
    /// What the codes of the framed links stand for. `None` if the image has no `MEAN` section, as
    /// those of release 1 have not.
    pub fn meanings(&self) -> Result<Option<Meanings<'a>>, PayloadError> {
        if !self.has_section(MEANINGS) {
            return Ok(None);
        }
        let meanings = Meanings { codes: self.table()?, entries: Cursor(self.section(MEANINGS)?) };
        if meanings.is_sound() {
            Ok(Some(meanings))
        } else {
            Err(PayloadError::BadSection(MEANINGS))
        }
    }
}

/// The bytes that are still to be read. Each method gives `None` if they are not what it reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    fn byte(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    fn number(&mut self) -> Option<u32> {
        self.0.split_off(..size_of::<u32>())?.try_into().ok().map(u32::from_le_bytes)
    }

    /// Reads a size, and then that many bytes.
    fn sized(&mut self) -> Option<&'a [u8]> {
        let size = self.number()? as usize;
        self.0.split_off(..size)
    }

    fn id(&mut self) -> Option<&'a str> {
        str::from_utf8(self.sized()?).ok()
    }

    /// Reads an entry, as its function's byte and its fields.
    fn entry(&mut self) -> Option<(u8, Self)> {
        Some((self.byte()?, Self(self.sized()?)))
    }

    /// Reads an entry's fields, which must leave no byte over.
    fn subject(mut self, function: CodeFunction) -> Option<CodeSubject<'a>> {
        use CodeFunction::*;
        let subject = match function {
            LocalMode | CentreMode | CentreModeRequested | RequestCentreMode
            | HandOverToLocalMode => CodeSubject::Station,
            TrackCircuit => CodeSubject::Section(self.id()?),
            IntervalZone => CodeSubject::Zone(self.zone()?),
            Signal | CancelRoute => CodeSubject::Signal(self.id()?),
            LiesNormal | MovesToNormal | MovesToReverse | LiesReverse | ThrowToNormal
            | ThrowToReverse => self.machine()?,
            RouteTrackCircuits | Route | SetRoute => {
                CodeSubject::Route { start: self.id()?, end: self.id()?, index: self.number()? }
            }
        };
        self.is_empty().then_some(subject)
    }

    fn zone(&mut self) -> Option<Zone<'a>> {
        let zone = Zone(*self);
        // A zone of no sections would always be reported clear.
        self.id()?;
        while !self.is_empty() {
            self.id()?;
        }
        Some(zone)
    }

    fn machine(&mut self) -> Option<CodeSubject<'a>> {
        let id = self.id()?;
        let kind = DeviceKind::try_from(self.byte()?).ok()?;
        let normal = decode_state(self.byte()?)?;
        let [one, other] = match kind {
            DeviceKind::Points | DeviceKind::SlipA | DeviceKind::SlipB => {
                [State::Left, State::Right]
            }
            DeviceKind::Derailer => [State::Passable, State::Derailing],
            DeviceKind::Signal => return None,
        };
        let reverse = if normal == one { other } else { one };
        [one, other].contains(&normal).then_some(CodeSubject::Machine { id, kind, normal, reverse })
    }
}
