//! Writes payloads and containers. Nothing here checks that what it writes is valid.

use std::collections::BTreeMap;

use ed25519_dalek::{Signer, SigningKey};
use sha2::{Digest, Sha256};

pub use self::Field::*;

pub const FINGERPRINT: [u8; 32] = *b"the fingerprint of this layout..";
pub const RELEASE_ID: [u8; 32] = [0x1D; 32];
pub const NONE: Field = U32(0xFFFF_FFFF);

/// The `TEXT` section of every payload.
const TEXT_POOL: &str = "sigA Home west West east East pts Süd t1 t2 s1 TS-1 s2 TS-2 L R TC RTE \
    RSC key detail ic Intercity bg Group Sample 0.1.0 north south";

#[derive(Clone, Debug, PartialEq)]
pub enum Field {
    U8(u8),
    U16(u16),
    U32(u32),
    U64(u64),
    I32(i32),
    I64(i64),
    /// The number of a first record, and a count.
    Slice(u32, u32),
    Bytes(Vec<u8>),
}

impl Field {
    fn bytes(&self) -> Vec<u8> {
        match self {
            U8(value) => vec![*value],
            U16(value) => value.to_le_bytes().into(),
            U32(value) => value.to_le_bytes().into(),
            U64(value) => value.to_le_bytes().into(),
            I32(value) => value.to_le_bytes().into(),
            I64(value) => value.to_le_bytes().into(),
            Slice(first, count) => pack(&[U32(*first), U32(*count)]),
            Bytes(bytes) => bytes.clone(),
        }
    }
}

pub fn pack(fields: &[Field]) -> Vec<u8> {
    fields.iter().flat_map(Field::bytes).collect()
}

/// The slice of the text pool that holds this word.
pub fn text(word: &str) -> Field {
    let first = TEXT_POOL.find(word).unwrap_or_else(|| panic!("add {word} to the text pool"));
    Slice(first as u32, word.len() as u32)
}

#[derive(Clone)]
struct SectionDraft {
    /// The names of a record's fields, separated by spaces.
    field_names: &'static str,
    records: Vec<Vec<Field>>,
}

#[derive(Clone)]
pub struct PayloadDraft {
    pub kind: u16,
    sections: BTreeMap<&'static str, SectionDraft>,
}

impl PayloadDraft {
    /// A payload with its texts, no endpoints and no routes.
    pub fn new(kind: u16) -> Self {
        Self { kind, sections: BTreeMap::new() }
            .section("TEXT", "pool", [[Bytes(TEXT_POOL.into())]])
            .section("ENDP", "none", [[]])
            .section("ROUT", "none", [[]])
    }

    /// Adds a section, or replaces the section with this tag.
    pub fn section<const FIELDS: usize>(
        mut self,
        tag: &'static str,
        field_names: &'static str,
        records: impl IntoIterator<Item = [Field; FIELDS]>,
    ) -> Self {
        let records = records.into_iter().map(Vec::from).collect();
        self.sections.insert(tag, SectionDraft { field_names, records });
        self
    }

    pub fn without(mut self, tag: &str) -> Self {
        self.sections.remove(tag).expect("the section is there");
        self
    }

    pub fn edit(mut self, tag: &str, change: impl FnOnce(&mut Vec<Vec<Field>>)) -> Self {
        change(&mut self.sections.get_mut(tag).expect("the section is there").records);
        self
    }

    /// Changes one field of a section's last record.
    pub fn set(self, tag: &str, field_name: &str, value: Field) -> Self {
        let last = self.records(tag).len() - 1;
        self.set_in(tag, last, field_name, value)
    }

    pub fn set_in(self, tag: &str, record: usize, field_name: &str, value: Field) -> Self {
        let mut names = self.sections[tag].field_names.split_whitespace();
        let column = names.position(|name| name == field_name).expect("the field is there");
        self.edit(tag, |records| {
            let field = &mut records[record][column];
            assert_eq!(
                field.bytes().len(),
                value.bytes().len(),
                "{tag} {field_name} keeps its size"
            );
            *field = value;
        })
    }

    pub fn tags(&self) -> impl Iterator<Item = &'static str> {
        self.sections.keys().copied()
    }

    pub fn records(&self, tag: &str) -> &[Vec<Field>] {
        &self.sections[tag].records
    }

    /// The payload, ending in its inverted copy.
    pub fn bytes(&self) -> Vec<u8> {
        let mut sections = self.packed_sections();
        let plain_size = self.bytes_without_copy().len() + 12;
        sections.push(("~INV", vec![0; plain_size]));
        let plain = &lay_out(self.kind, &sections)[..plain_size];
        plain.iter().copied().chain(plain.iter().map(|byte| !byte)).collect()
    }

    pub fn bytes_without_copy(&self) -> Vec<u8> {
        lay_out(self.kind, &self.packed_sections())
    }

    pub fn packed_sections(&self) -> Vec<(&'static str, Vec<u8>)> {
        self.tags().map(|tag| (tag, pack(&self.records(tag).concat()))).collect()
    }
}

/// A payload with these sections, in the order given.
pub fn lay_out(kind: u16, sections: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let count = sections.len() as u32;
    let mut payload =
        pack(&[Bytes(b"PWRK".into()), U16(1), U16(kind), Bytes(FINGERPRINT.into()), U32(count)]);
    let mut offset = 44 + 12 * count;
    for (tag, content) in sections {
        let size = content.len() as u32;
        payload.extend(pack(&[Bytes(tag.as_bytes().into()), U32(offset), U32(size)]));
        offset += size;
    }
    payload.extend(sections.iter().flat_map(|(_, content)| content));
    payload
}

/// A record of a container's area: its type and its value.
pub type AreaRecord = (u16, Vec<u8>);

#[derive(Clone)]
pub struct ImageDraft {
    pub header_size: u16,
    pub payload: Vec<u8>,
    pub protected: Vec<AreaRecord>,
}

impl ImageDraft {
    pub fn new(unit_id: &str, security_counter: u32, payload: Vec<u8>) -> Self {
        let protected = vec![
            (0x50, U32(security_counter).bytes()),
            (0xA0, unit_id.into()),
            (0xA1, RELEASE_ID.into()),
            (0xA2, U32(0x4000).bytes()),
        ];
        Self { header_size: 32, payload, protected }
    }

    /// The header, the payload and the protected area.
    pub fn covered_bytes(&self) -> Vec<u8> {
        let protected = area(0x6908, &self.protected);
        let mut header = pack(&[
            U32(0x96F3_B83D),
            U32(0x0802_0000),
            U16(self.header_size),
            U16(protected.len() as u16),
            U32(self.payload.len() as u32),
            U32(0x10),
            U64(0),
            U32(0),
        ]);
        header.resize(self.header_size.max(32).into(), 0);
        [header, self.payload.clone(), protected].concat()
    }

    pub fn digest(&self) -> [u8; 32] {
        Sha256::digest(self.covered_bytes()).into()
    }

    /// The records of the unprotected area: the digest, and a key hash and a signature for each key.
    pub fn unprotected(&self, signers: &[Key]) -> Vec<AreaRecord> {
        let mut records = vec![(0x10, self.digest().into())];
        for signer in signers {
            records.push((0x01, signer.hash().into()));
            records.push((0x24, signer.private().sign(&self.digest()).to_bytes().into()));
        }
        records
    }

    pub fn ending_in(&self, unprotected: &[AreaRecord]) -> Vec<u8> {
        [self.covered_bytes(), area(0x6907, unprotected)].concat()
    }

    pub fn signed_by(&self, signers: &[Key]) -> Vec<u8> {
        self.ending_in(&self.unprotected(signers))
    }
}

fn area(magic: u16, records: &[AreaRecord]) -> Vec<u8> {
    let record = |(kind, value): &AreaRecord| {
        pack(&[U16(*kind), U16(value.len() as u16), Bytes(value.clone())])
    };
    let content = Vec::from_iter(records.iter().flat_map(record));
    pack(&[U16(magic), U16(content.len() as u16 + 4), Bytes(content)])
}

/// The tests' signing keys.
#[derive(Clone, Copy, Debug)]
pub enum Key {
    Ann,
    Bob,
    Cat,
}

impl Key {
    fn private(self) -> SigningKey {
        SigningKey::from_bytes(&[self as u8; 32])
    }

    pub fn public(self) -> [u8; 32] {
        self.private().verifying_key().to_bytes()
    }

    pub fn hash(self) -> [u8; 32] {
        let prefix = [0x30, 0x2A, 0x30, 0x05, 0x06, 0x03, 0x2B, 0x65, 0x70, 0x03, 0x21, 0x00];
        Sha256::digest([&prefix[..], &self.public()].concat()).into()
    }
}

/// The public keys, in rising order.
pub fn public_keys(keys: &[Key]) -> Vec<[u8; 32]> {
    let mut public = Vec::from_iter(keys.iter().map(|key| key.public()));
    public.sort_unstable();
    public
}
