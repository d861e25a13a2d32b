//! Gathers sections into a payload, starting with those that every unit has.

use std::collections::BTreeMap;

use pointwork_image::records::{self, Preamble, Record, Section, Slice};
use zerocopy::IntoBytes;

use crate::narrow::number;
use crate::{ExportError, Source, size};

pub struct Writer {
    unit_id: String,
    unit_kind: u16,
    pub format_version: u16,
    layout_fingerprint: [u8; 32],
    sections: BTreeMap<[u8; 4], Vec<u8>>,
    /// Where each run of bytes starts in its section.
    runs: BTreeMap<([u8; 4], Vec<u8>), usize>,
}

impl Writer {
    pub fn new(
        unit_kind: u16,
        Source { project, compilation, fingerprint, unit_id }: Source<'_>,
    ) -> Result<Self, ExportError> {
        let mut writer = Self::without_routes(unit_id, unit_kind, fingerprint);
        writer.append(compilation.graph.endpoints(), |writer, endpoint| {
            let (id, name) =
                (writer.text(&endpoint.id)?, writer.text(project.label(&endpoint.id))?);
            Ok(records::Endpoint { id, name, vertex: endpoint.vertex.0.into() })
        })?;
        writer.append(&compilation.routes, |writer, route| {
            Ok(records::Route {
                start: route.start.number.into(),
                end: route.end.number.into(),
                index: number(route.index)?,
                length_mm: route.length.mm().into(),
                positions: writer.text(&route.positions)?,
                forbidden: u32::from(route.forbidden).into(),
            })
        })?;
        Ok(writer)
    }

    pub fn without_routes(unit_id: &str, unit_kind: u16, layout_fingerprint: [u8; 32]) -> Self {
        let sections = [records::TEXT, records::Endpoint::TAG, records::Route::TAG]
            .map(|tag| (tag, Vec::new()));
        Self {
            unit_id: unit_id.into(),
            unit_kind,
            format_version: records::FORMAT_VERSION,
            layout_fingerprint,
            sections: sections.into(),
            runs: BTreeMap::new(),
        }
    }

    /// Adds a record for each item to its section, which exists from then on even if it is empty.
    pub fn append<T, R: Record>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut record: impl FnMut(&mut Self, T) -> Result<R, ExportError>,
    ) -> Result<Slice, ExportError> {
        let records = items.into_iter().map(|item| record(self, item));
        let records = records.collect::<Result<Vec<R>, _>>()?;
        self.add(R::TAG, records.as_bytes(), size_of::<R>())
    }

    /// Adds records at the end of their section. Unlike [`append`](Self::append), it never shares
    /// an equal run that the section already has.
    pub fn push<R: Record>(
        &mut self,
        records: impl IntoIterator<Item = Result<R, ExportError>>,
    ) -> Result<Slice, ExportError> {
        let section = self.sections.entry(R::TAG).or_default();
        let first = section.len() / size_of::<R>();
        for record in records {
            section.extend(record?.as_bytes());
        }
        let count = section.len() / size_of::<R>() - first;
        self.check_size()?;
        Ok(Slice { first: number(first)?, count: number(count)? })
    }

    /// Adds bytes at the end of a section whose entries vary in size.
    pub fn push_bytes(&mut self, tag: [u8; 4], bytes: &[u8]) -> Result<(), ExportError> {
        self.sections.entry(tag).or_default().extend(bytes);
        self.check_size()
    }

    /// Makes sure that a section exists.
    pub fn declare<R: Record>(&mut self) {
        self.sections.entry(R::TAG).or_default();
    }

    pub fn text(&mut self, text: &str) -> Result<Slice, ExportError> {
        self.add(records::TEXT, text.as_bytes(), 1)
    }

    /// Adds a run of `unit`-byte records to a section. A run that the section already has is
    /// shared: most routes have the same speed steps.
    fn add(&mut self, tag: [u8; 4], run: &[u8], unit: usize) -> Result<Slice, ExportError> {
        let section = self.sections.entry(tag).or_default();
        let first = *self.runs.entry((tag, run.to_vec())).or_insert_with(|| {
            let first = if run.is_empty() { 0 } else { section.len() };
            section.extend(run);
            first
        });
        self.check_size()?;
        Ok(Slice { first: number(first / unit)?, count: number(run.len() / unit)? })
    }

    fn check_size(&self) -> Result<(), ExportError> {
        Ok(size::check_sections(&self.unit_id, self.section_bytes())?)
    }

    fn section_bytes(&self) -> usize {
        self.sections.values().map(Vec::len).sum()
    }

    /// The size of the payload that [`finish`](Self::finish) would give now.
    pub fn payload_bytes(&self) -> usize {
        let directory = (self.sections.len() + 1) * size_of::<Section>();
        2 * (size_of::<Preamble>() + directory + self.section_bytes())
    }

    /// Lays out the preamble, the directory and the sections, and adds their inverted copy.
    pub fn finish(self) -> Result<Vec<u8>, ExportError> {
        let section_count = self.sections.len() + 1;
        let preamble = Preamble {
            magic: records::MAGIC,
            format_version: self.format_version.into(),
            unit_kind: self.unit_kind.into(),
            layout_fingerprint: self.layout_fingerprint,
            section_count: number(section_count)?,
        };
        let mut payload = preamble.as_bytes().to_vec();
        let mut offset = size_of::<Preamble>() + section_count * size_of::<Section>();
        let sizes = self.sections.iter().map(|(&tag, bytes)| (tag, bytes.len()));
        let half = self.payload_bytes() / 2;
        for (tag, size) in sizes.chain([(records::INVERTED, half)]) {
            payload
                .extend(Section { tag, offset: number(offset)?, size: number(size)? }.as_bytes());
            offset += size;
        }
        payload.reserve_exact(2 * half - payload.len());
        for bytes in self.sections.into_values() {
            payload.extend(bytes);
        }
        payload.extend_from_within(..);
        for byte in &mut payload[half..] {
            *byte = !*byte;
        }
        Ok(payload)
    }
}
