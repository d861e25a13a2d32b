//! An image, a manifest or a trust store as tables. All is read from its own bytes.

mod contents;
mod control;
mod corrections;
mod logic;
mod onboard;

use pointwork_image::container::{Container, KeyId, in_slot};
use pointwork_image::records::Slice;
use pointwork_image::{Content, Payload, PayloadError, Refusal};
use pointwork_layout::{FlashAddress, Length, Speed};
use pointwork_reports::ColumnSpec::{Number, Text};
use pointwork_reports::{Row, Sheet, hex};
use pointwork_vital::route_name;

pub use corrections::table_differences;

pub struct Inspection<'a> {
    pub image: Container<'a>,
    pub bytes: usize,
    damage: Option<Refusal>,
    pub opened: Result<(Payload<'a>, Content<'a>), PayloadError>,
    /// Each key's id, and whether its signature is right if the key is known.
    pub signers: Vec<(String, Option<bool>)>,
}

impl<'a> Inspection<'a> {
    /// Reads a file. This fails only if the file's parts cannot be told apart.
    pub fn new(file: &'a [u8], known_keys: &[[u8; 32]]) -> Result<Self, Refusal> {
        let bytes = in_slot(file)?;
        let image = Container::describe(bytes)?;
        let signers = image.signers().map(|signer| {
            let key = known_keys.iter().find(|key| KeyId::of(key) == signer.key);
            (signer.key.to_string(), key.map(|key| signer.is_by(key, image.digest)))
        });
        Ok(Self {
            image,
            bytes: bytes.len(),
            damage: Container::read(file).err(),
            opened: Payload::read(image.payload)
                .and_then(|payload| Ok((payload, payload.content()?))),
            signers: signers.collect(),
        })
    }

    /// What a verifier would find, apart from signers, unit and counter.
    pub fn fault(&self) -> Option<Refusal> {
        self.damage.or_else(|| Payload::open(self.image.payload).err())
    }

    pub fn kind(&self) -> &'static str {
        match self.opened.map(|(_, content)| content) {
            Ok(Content::Interlocking(_)) => "interlocking",
            Ok(Content::Onboard(_)) => "on-board unit",
            Ok(Content::Balises(_)) => "balise group",
            Ok(Content::Rbc(_)) => "RBC",
            Ok(Content::Atc(_)) => "ATC",
            Ok(Content::Ctc(_)) => "CTC",
            Ok(Content::RemoteStation(_)) => "remote station",
            Ok(Content::Manifest(_)) => "manifest",
            Ok(Content::TrustStore(_)) => "trust store",
            _ => "unknown",
        }
    }

    /// The container and the directory, and then the [contents](Self::contents).
    pub fn sheets(&self) -> Vec<Sheet> {
        let signers = self.signers.iter().map(|(key, is_right)| {
            let verdict =
                is_right.map_or("not checked", |is_right| if is_right { "right" } else { "WRONG" });
            Row::from([key.clone(), verdict.into()])
        });
        let sections =
            self.opened.iter().flat_map(|(payload, _)| payload.sections).map(|section| {
                Row::from([
                    section.tag.escape_ascii().to_string(),
                    section.offset.to_string(),
                    section.size.to_string(),
                ])
            });
        let outside = [
            self.facts(),
            Sheet::new("Signers", &[Text("Key"), Text("Signature")], signers),
            Sheet::new("Sections", &[Text("Tag"), Number("Offset"), Number("Bytes")], sections),
        ];
        let mut sheets = Vec::from_iter(outside.into_iter().chain(self.contents()));
        let rows = sheets.iter_mut().flat_map(|sheet| sheet.rows.iter_mut().enumerate());
        for (place, row) in rows {
            row.key = place.to_string();
        }
        sheets
    }

    pub fn contents(&self) -> Vec<Sheet> {
        self.opened.map(|(payload, content)| Decoder(payload).sheets(content)).unwrap_or_default()
    }

    fn facts(&self) -> Sheet {
        let label = self.image.label;
        let inside = match self.opened {
            Ok((payload, _)) => vec![
                ("Layout fingerprint", hex(payload.layout_fingerprint)),
                (
                    "Inverted copy",
                    payload
                        .copies()
                        .map_or("none", |copies| copies.check().map_or("DIFFERS", |()| "matches"))
                        .into(),
                ),
                ("Format version", payload.format_version().to_string()),
            ],
            Err(refusal) => vec![("Not decoded", refusal.to_string())],
        };
        let outside = [
            ("Unit", label.unit_id.into()),
            ("Kind", self.kind().into()),
            ("Security counter", label.security_counter.to_string()),
            ("Release", label.release_id.map_or("none".into(), |id| hex(id))),
            ("Flash address", FlashAddress(label.flash_address).to_string()),
            ("Bytes", self.bytes.to_string()),
            ("Slot bytes", label.slot_bytes.map_or("not stated".into(), |size| size.to_string())),
            ("Digest", hex(self.image.digest)),
        ];
        let damage = self.damage.map(|refusal| ("DAMAGED", refusal.to_string()));
        facts("Image", damage.into_iter().chain(outside).chain(inside))
    }
}

/// Makes tables of a payload that has been opened, so that every reference in it is valid.
#[derive(Clone, Copy)]
struct Decoder<'a>(Payload<'a>);

impl Decoder<'_> {
    fn text(self, slice: Slice) -> String {
        self.0.text(slice).unwrap_or_default().into()
    }

    fn endpoint(self, number: u32) -> String {
        self.0.endpoint(number).map(|endpoint| self.text(endpoint.id)).unwrap_or_default()
    }

    /// A route's name, by its place in the route table.
    fn route(self, place: usize) -> String {
        let route = &self.0.routes[place];
        let [start, end] = [route.start, route.end].map(|number| self.endpoint(number.get()));
        route_name(start, end, route.index).to_string()
    }
}

fn facts(title: &str, facts: impl IntoIterator<Item = (&'static str, String)>) -> Sheet {
    Sheet::new(
        title,
        &[Text("Item"), Text("Value")],
        facts.into_iter().map(|(item, value)| [item.into(), value].into()),
    )
}

fn metres(mm: impl Into<i64>) -> String {
    format!("{:#}", Length::from_mm(mm.into()))
}

fn kmh(m_per_h: impl Into<u32>) -> String {
    format!("{:#}", Speed::from_units(m_per_h.into().into()))
}

/// The word for a code. Codes count from 1, and an unknown code is shown as its number.
fn word(words: &[&str], code: impl Into<u16>) -> String {
    let code = usize::from(code.into());
    code.checked_sub(1).and_then(|at| words.get(at)).map_or(code.to_string(), |&word| word.into())
}
