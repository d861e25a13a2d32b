//! The payload: a directory of sections, each a table of fixed-size records.

use pointwork_vital::index::RouteIndex;
use pointwork_vital::inverted::Copies;
use thiserror::Error;
use zerocopy::FromBytes;
use zerocopy::little_endian::U32;

use crate::records::{self, Endpoint, Preamble, Record, Route, Section, Slice};
use crate::{
    Atc, Balises, Interlocking, Manifest, Onboard, Refusal, RemoteStation, StoredGraph, Trust,
    Type2, trust_store,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum PayloadError {
    #[error("its payload was not written by Pointwork")]
    Foreign,
    #[error("its payload has format version {0}, which this reader does not know")]
    UnknownVersion(u16),
    #[error("it is for a kind of unit ({0}) that this reader does not know")]
    UnknownUnit(u16),
    #[error("its section {} is missing or malformed", .0.escape_ascii())]
    BadSection([u8; 4]),
}

/// What every unit's image holds.
#[derive(Clone, Copy, Debug)]
pub struct Payload<'a> {
    pub layout_fingerprint: &'a [u8; 32],
    pub endpoints: &'a [Endpoint],
    pub routes: &'a [Route],
    pub sections: &'a [Section],
    format_version: u16,
    unit_kind: u16,
    bytes: &'a [u8],
    text: &'a [u8],
}

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[expect(clippy::large_enum_variant, reason = "a unit has no heap to box the tables in")]
pub enum Content<'a> {
    Interlocking(Interlocking<'a>),
    Onboard(Onboard<'a>),
    Balises(Balises<'a>),
    Rbc(StoredGraph<'a>),
    Atc(Atc<'a>),
    Ctc(Type2<'a>),
    RemoteStation(RemoteStation<'a>),
    Manifest(Manifest<'a>),
    TrustStore(Trust<'a>),
}

impl<'a> Payload<'a> {
    /// Reads the payload and its tables, and checks their references and any inverted copy.
    pub fn open(bytes: &'a [u8]) -> Result<(Self, Content<'a>), Refusal> {
        let payload = Self::read(bytes)?;
        if let Some(copies) = payload.copies() {
            copies.check()?;
        }
        Ok((payload, payload.content()?))
    }

    pub fn read(bytes: &'a [u8]) -> Result<Self, PayloadError> {
        let preamble = Preamble::ref_from_prefix(bytes)
            .ok()
            .filter(|(preamble, _)| preamble.magic == records::MAGIC);
        let (preamble, rest) = preamble.ok_or(PayloadError::Foreign)?;
        let needs_logic = preamble.format_version == records::FORMAT_VERSION_WITH_LOGIC
            && preamble.unit_kind == records::INTERLOCKING;
        if preamble.format_version != records::FORMAT_VERSION && !needs_logic {
            return Err(PayloadError::UnknownVersion(preamble.format_version.get()));
        }
        let (sections, _) =
            <[Section]>::ref_from_prefix_with_elems(rest, preamble.section_count.get() as usize)
                .map_err(|_| PayloadError::BadSection(records::MAGIC))?;
        if !fill_exactly(sections, bytes) {
            return Err(PayloadError::BadSection(records::MAGIC));
        }
        let (layout_fingerprint, unit_kind) =
            (&preamble.layout_fingerprint, preamble.unit_kind.get());
        let bare = Self {
            layout_fingerprint,
            endpoints: &[],
            routes: &[],
            format_version: preamble.format_version.get(),
            unit_kind,
            bytes,
            sections,
            text: &[],
        };
        let payload = Self {
            endpoints: bare.table()?,
            routes: bare.table()?,
            text: bare.section(records::TEXT)?,
            ..bare
        };

        if needs_logic {
            payload.section(records::LogicNeeds::TAG)?;
        }
        let is_endpoint = |number: u32| payload.endpoint(number).is_some();
        payload.require::<Endpoint>(|endpoint| payload.are_texts([endpoint.id, endpoint.name]))?;
        payload.require::<Route>(|route| {
            is_endpoint(route.start.get())
                && is_endpoint(route.end.get())
                && payload.text(route.positions).is_some()
        })?;
        rising(payload.routes, key)?;
        Ok(payload)
    }

    pub const fn format_version(&self) -> u16 {
        self.format_version
    }

    /// Reads the tables for this kind of unit, and checks every reference in them.
    pub fn content(&self) -> Result<Content<'a>, PayloadError> {
        match self.unit_kind {
            records::INTERLOCKING => Interlocking::read(self).map(Content::Interlocking),
            records::ONBOARD => Onboard::read(self).map(Content::Onboard),
            records::BALISE_GROUP => Balises::read(self).map(Content::Balises),
            records::RBC => StoredGraph::read(self).map(Content::Rbc),
            records::ATC => Atc::read(self).map(Content::Atc),
            records::CTC => Type2::read(self).map(Content::Ctc),
            records::REMOTE_STATION => RemoteStation::read(self).map(Content::RemoteStation),
            records::MANIFEST => Manifest::read(self).map(Content::Manifest),
            records::TRUST_STORE => trust_store::read(self).map(Content::TrustStore),
            other => Err(PayloadError::UnknownUnit(other)),
        }
    }

    /// The payload up to its inverted copy, and that copy. `None` if the payload has no such copy.
    pub fn copies(&self) -> Option<Copies<'a>> {
        let copy = self.sections.iter().find(|section| section.tag == records::INVERTED)?;
        let (plain, inverted) = self.bytes.split_at_checked(copy.offset.get() as usize)?;
        Some(Copies { plain, inverted })
    }

    pub fn text(&self, slice: Slice) -> Option<&'a str> {
        // The empty text must start at 0, so that no byte goes unchecked.
        str::from_utf8(slice.of(self.text)?)
            .ok()
            .filter(|text| !text.is_empty() || slice.first == 0)
    }

    pub fn endpoint(&self, number: u32) -> Option<&'a Endpoint> {
        self.endpoints.get(number.checked_sub(1)? as usize)
    }

    /// Where `<start, end, index>` stands in the route table.
    pub fn route_position(&self, start: u32, end: u32, index: u32) -> Option<usize> {
        self.routes.binary_search_by_key(&(start, end, index), key).ok()
    }

    /// As [`route_position`](Self::route_position), with the position as a typed index.
    pub fn route_index(&self, start: u32, end: u32, index: u32) -> Option<RouteIndex> {
        self.route_position(start, end, index).map(RouteIndex::new)
    }

    /// The signals of all kinds. Only an interlocking's image lists them.
    #[doc(hidden)]
    pub fn signals(&self) -> &'a [crate::records::Signal] {
        self.table().unwrap_or_default()
    }

    pub(crate) fn table<R: Record>(&self) -> Result<&'a [R], PayloadError> {
        <[R]>::ref_from_bytes(self.section(R::TAG)?).map_err(|_| PayloadError::BadSection(R::TAG))
    }

    /// What `read` gives, if there is a section of `R`.
    pub(crate) fn if_there<R: Record, T>(
        &self,
        read: impl FnOnce(&Self) -> Result<T, PayloadError>,
    ) -> Result<Option<T>, PayloadError> {
        self.has_section(R::TAG).then(|| read(self)).transpose()
    }

    pub(crate) fn has_section(&self, tag: [u8; 4]) -> bool {
        self.sections.iter().any(|section| section.tag == tag)
    }

    pub(crate) fn are_texts<const N: usize>(&self, slices: [Slice; N]) -> bool {
        slices.iter().all(|&slice| self.text(slice).is_some())
    }

    pub(crate) fn single<R: Record>(&self) -> Result<&'a R, PayloadError> {
        R::ref_from_bytes(self.section(R::TAG)?).map_err(|_| PayloadError::BadSection(R::TAG))
    }

    /// The table, if each of its records is sound.
    pub(crate) fn require<R: Record + 'a>(
        &self,
        is_sound: impl Fn(&R) -> bool,
    ) -> Result<&'a [R], PayloadError> {
        let table = self.table::<R>()?;
        if table.iter().all(is_sound) { Ok(table) } else { Err(PayloadError::BadSection(R::TAG)) }
    }

    pub(crate) fn section(&self, tag: [u8; 4]) -> Result<&'a [u8], PayloadError> {
        let section = self.sections.iter().find(|section| section.tag == tag);
        let bytes = section.and_then(|section| {
            Slice { first: section.offset, count: section.size }.of(self.bytes)
        });
        bytes.ok_or(PayloadError::BadSection(tag))
    }
}

/// The table, if the keys of its records rise strictly.
pub(crate) fn rising<'a, R: Record, K: Ord>(
    table: &'a [R],
    key: impl Fn(&'a R) -> K,
) -> Result<&'a [R], PayloadError> {
    let rises = table.iter().map(key).is_sorted_by(|a, b| a < b);
    if rises { Ok(table) } else { Err(PayloadError::BadSection(R::TAG)) }
}

pub(crate) fn is_within<T>(number: U32, table: &[T]) -> bool {
    (number.get() as usize) < table.len()
}

pub(crate) fn is_none_or_within<T>(number: U32, table: &[T]) -> bool {
    number == records::NONE || is_within(number, table)
}

fn key(route: &Route) -> (u32, u32, u32) {
    (route.start.get(), route.end.get(), route.index.get())
}

/// Whether the sections follow the directory in order of their tags, with no byte left over.
fn fill_exactly(sections: &[Section], payload: &[u8]) -> bool {
    let start = size_of::<Preamble>().saturating_add(size_of_val(sections));
    let end = sections.iter().try_fold(start, |at, section| {
        at.checked_add(section.size.get() as usize).filter(|_| at == section.offset.get() as usize)
    });
    end == Some(payload.len()) && sections.is_sorted_by(|a, b| a.tag < b.tag)
}
