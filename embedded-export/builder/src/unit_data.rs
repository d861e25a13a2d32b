//! What a unit works with, apart from the stamps that only say where its image came from.
//!
//! Comparing two projects and carrying an image forward both ask [`UnitData::change_since`], so a
//! comparison lists exactly the units that get a new image.
//!
//! An image of release 1 has no `MEAN` section, and its unit learns what the codes stand for from
//! their words. Such an image still serves, unless those words could mislead the unit. An
//! interlocking's image with no logic serves only while a new one would have none either.

use std::collections::BTreeMap;
use std::mem::offset_of;

use pointwork_compiler::Compilation;
use pointwork_image::records::{
    self, BaliseGroup, BaliseTelegram, LogicNeeds, Preamble, Record, Slice,
};
use pointwork_image::{CodeSubject, Content, Meanings, Payload};
use pointwork_layout::{Project, Unit};
use sha2::{Digest, Sha256};
use zerocopy::IntoBytes;

use crate::error::{check_unblocked, misread};
use crate::{ExportError, Image, Source, container, units};

const LOGIC_TAGS: [[u8; 4]; 3] =
    [LogicNeeds::TAG, records::LOGIC_VARIABLES, records::LOGIC_LITERALS];

/// One unit's data, in a form that can be compared.
#[derive(Clone, Debug)]
pub struct UnitData {
    /// The unit, with the security counter that a new image for it gets.
    pub unit: Unit,
    /// The counter that the project gives this unit alone. Raising it asks for a new image.
    min_counter: u32,
    digests: Digests,
}

/// Why a unit needs a new image. If several reasons hold, the first of these is given, except that
/// `Logic` ranks just after `Tables`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum UnitChange {
    /// A balise group sends other telegrams.
    Telegrams,
    /// A balise group has the same telegrams, but another signal or other route numbers choose
    /// among them.
    TelegramSelection,
    Tables,
    /// The unit's tables are the same, but its links check the layout's fingerprint, which has
    /// changed.
    LinkFingerprint,
    /// The unit's flash address or the size of its slot has changed.
    FlashSlot,
    /// The unit's own security counter was raised above that of its image.
    SecurityCounter,
    /// An interlocking has the same tables, but its logic differs, or only one of the two images
    /// has logic. The logic also depends on speeds, gradients and the trains' brakes.
    Logic,
}

/// The data of each unit that gets an image, in the order of the release's images. `compilation`
/// must be that of `project`, and its errors block this as they block an export.
pub fn unit_data(
    project: &Project,
    compilation: &Compilation,
) -> Result<Vec<UnitData>, ExportError> {
    check_unblocked(compilation)?;
    let source = Source::new(project, compilation);
    let data_of = |unit: Unit| {
        let payload = units::write(source, &unit)?.payload;
        UnitData::new(project, unit, &payload)
    };
    pointwork_compiler::units::all(project).into_iter().map(data_of).collect()
}

impl UnitData {
    pub(crate) fn new(project: &Project, unit: Unit, payload: &[u8]) -> Result<Self, ExportError> {
        let digests = Digests::of(payload).map_err(|cause| misread(&unit.id, cause.to_string()))?;
        let listed = project.units.iter().find(|listed| listed.id == unit.id);
        Ok(Self { min_counter: listed.map_or(0, |listed| listed.security_counter), unit, digests })
    }

    /// Why this unit needs a new image, or `None` if an image built from `earlier` still serves it.
    pub fn change_since(&self, earlier: &Self) -> Option<UnitChange> {
        let Unit { flash_address, slot_bytes, security_counter, .. } = earlier.unit;
        let slot = (flash_address.0, slot_bytes.map(u32::from));
        self.change(&earlier.digests, slot, security_counter)
    }

    /// Whether a release may carry this image of the unit in place of a new one. Those who sign the
    /// release vouch for the image, so it must hold nothing that a new one could not.
    pub(crate) fn is_served_by(&self, image: &Image) -> bool {
        let found = image.container();
        let label = found.label;
        let is_unchanged = Digests::of(found.payload).is_ok_and(|digests| {
            let slot = (label.flash_address, label.slot_bytes);
            self.change(&digests, slot, label.security_counter).is_none()
        });
        is_unchanged
            && label.release_id.is_some()
            // A higher counter would bar the project's later releases from the unit.
            && label.security_counter <= self.unit.security_counter
            && container::wrap(label, found.payload).is_some_and(|ours| ours.starts_with(found.signed))
    }

    fn change(
        &self,
        earlier: &Digests,
        earlier_slot: (u32, Option<u32>),
        earlier_counter: u32,
    ) -> Option<UnitChange> {
        let (now, unit) = (&self.digests, &self.unit);
        let is_group = now.telegrams.is_some() && earlier.telegrams.is_some();
        if is_group && now.telegrams != earlier.telegrams {
            Some(UnitChange::Telegrams)
        } else if now.tables != earlier.tables || !now.accepts_meanings_of(earlier) {
            Some(if is_group { UnitChange::TelegramSelection } else { UnitChange::Tables })
        } else if now.logic != earlier.logic {
            Some(UnitChange::Logic)
        } else if now.link_fingerprint != earlier.link_fingerprint {
            Some(UnitChange::LinkFingerprint)
        } else if (unit.flash_address.0, unit.slot_bytes.map(u32::from)) != earlier_slot {
            Some(UnitChange::FlashSlot)
        } else if self.min_counter > earlier_counter {
            Some(UnitChange::SecurityCounter)
        } else {
            None
        }
    }
}

/// How a payload's data differs from that of the payload that it should be.
#[derive(Clone, Copy)]
pub(crate) enum DataDifference {
    Tables,
    Logic,
    LacksLogic,
    /// It is as release 1 wrote it, with no `MEAN` section.
    LacksMeanings,
}

/// `None` if the payloads differ in nothing but their stamps.
pub(crate) fn data_difference(found: &[u8], expected: &[u8]) -> Option<DataDifference> {
    if found == expected {
        return None;
    }
    let (Ok(found), Ok(expected)) = (Digests::of(found), Digests::of(expected)) else {
        return Some(DataDifference::Tables);
    };
    if found.tables != expected.tables {
        Some(DataDifference::Tables)
    } else if found.logic.is_none() && expected.logic.is_some() {
        Some(DataDifference::LacksLogic)
    } else if found.logic != expected.logic {
        Some(DataDifference::Logic)
    } else if found.meanings.is_none() && expected.meanings.is_some() {
        Some(DataDifference::LacksMeanings)
    } else {
        (found != expected).then_some(DataDifference::Tables)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Digests {
    /// The digest of the whole payload except its stamps, its logic and its `MEAN` section, so that
    /// a section that is new to this code counts too.
    tables: [u8; 32],
    /// The digest of the logic, if there is any, and of the format version, which says whether the
    /// unit may do without it.
    logic: Option<[u8; 32]>,
    /// The digest of the `MEAN` section, if there is one.
    meanings: Option<[u8; 32]>,
    /// Whether a unit could mistake a code if it had only the code's words.
    needs_meanings: bool,
    /// The digest of a balise group's shaped telegrams alone.
    telegrams: Option<[u8; 32]>,
    link_fingerprint: Option<[u8; 32]>,
}

impl Digests {
    fn of(bytes: &[u8]) -> Result<Self, pointwork_image::Refusal> {
        let (payload, content) = Payload::open(bytes)?;
        let group = if let Content::Balises(group) = content { Some(group) } else { None };
        let unit_kind = offset_of!(Preamble, unit_kind)..offset_of!(Preamble, layout_fingerprint);
        let mut tables = Sha256::new_with_prefix(&bytes[unit_kind]);
        let (mut meanings, mut logic) = (None, None);
        for section in payload.sections {
            let whole = Slice { first: section.offset, count: section.size }.of(bytes);
            let data: &[u8] = match (section.tag, group) {
                // The inverted copy repeats the stamps, and `open` has compared it with the rest.
                (records::INVERTED, _) => &[],
                (records::MEANINGS, _) => {
                    meanings = whole.map(|bytes| Sha256::digest(bytes).into());
                    continue;
                }
                // A group's id and name reach no train. Its signal is taken from its record.
                (records::TEXT, Some(_)) => &[],
                (BaliseGroup::TAG, Some(group)) => &without_names(&payload, group.group),
                _ => whole.unwrap_or_default(),
            };
            let digest = if LOGIC_TAGS.contains(&section.tag) {
                let version = payload.format_version().to_le_bytes();
                logic.get_or_insert_with(|| Sha256::new_with_prefix(version))
            } else {
                &mut tables
            };
            digest.update(section.tag);
            digest.update((data.len() as u64).to_le_bytes());
            digest.update(data);
        }
        Ok(Self {
            tables: tables.finalize().into(),
            logic: logic.map(|digest| digest.finalize().into()),
            meanings,
            needs_meanings: has_ambiguous_zone(&payload, &content)?,
            telegrams: group.map(|group| telegrams_digest(group.telegrams)),
            link_fingerprint: checks_fingerprint(&content).then_some(*payload.layout_fingerprint),
        })
    }

    /// Whether the codes of an earlier image with the same tables stand for what these codes do.
    fn accepts_meanings_of(&self, earlier: &Self) -> bool {
        earlier.meanings == self.meanings || (earlier.meanings.is_none() && !self.needs_meanings)
    }
}

/// Whether a zone has a section that cannot be told from a list of names. `CODE` gives a zone only
/// as its sections' names, joined by commas. All else that it says in words is unambiguous.
fn has_ambiguous_zone(
    payload: &Payload<'_>,
    content: &Content<'_>,
) -> Result<bool, pointwork_image::PayloadError> {
    let table = match content {
        Content::Interlocking(interlocking) => interlocking.control,
        Content::Atc(atc) => Some(atc.control),
        // Only the Type I link has zones.
        Content::Onboard(_)
        | Content::Balises(_)
        | Content::Rbc(_)
        | Content::Ctc(_)
        | Content::RemoteStation(_)
        | Content::Manifest(_)
        | Content::TrustStore(_) => None,
        // For a kind that is not listed here, a new image is the safe side.
        _ => return Ok(true),
    };
    let Some(table) = table else { return Ok(false) };
    let text = |slice| payload.text(slice).unwrap_or_default();
    let (mut name_of, mut uses_of_name) = (BTreeMap::new(), BTreeMap::<&str, usize>::new());
    for section in table.sections {
        name_of.insert(text(section.id), text(section.name));
        *uses_of_name.entry(text(section.name)).or_default() += 1;
    }
    let is_ambiguous =
        |id: &str| name_of.get(id).is_none_or(|name| name.contains(", ") || uses_of_name[name] > 1);
    Ok(payload.meanings()?.into_iter().flat_map(Meanings::iter).any(|meaning| {
        matches!(meaning.subject, CodeSubject::Zone(zone) if zone.section_ids().any(is_ambiguous))
    }))
}

/// Whether the unit's links carry the layout's fingerprint, so that it works only with units that
/// have the same. The route state telegram does, and so does an authority for a train. The Type II
/// link and balise telegrams do not.
pub(crate) fn checks_fingerprint(content: &Content<'_>) -> bool {
    match content {
        Content::Balises(_) | Content::Ctc(_) | Content::RemoteStation(_) => false,
        Content::Interlocking(_)
        | Content::Onboard(_)
        | Content::Rbc(_)
        | Content::Atc(_)
        | Content::Manifest(_)
        | Content::TrustStore(_) => true,
        // For a kind that is not listed here, a new image is the safe side.
        _ => true,
    }
}

fn without_names(payload: &Payload<'_>, group: &BaliseGroup) -> Vec<u8> {
    let BaliseGroup { id: _, name: _, signal, nid_c, nid_bg, balises } = *group;
    let signal = payload.text(signal).unwrap_or_default();
    [nid_c.as_bytes(), nid_bg.as_bytes(), &[balises], signal.as_bytes()].concat()
}

fn telegrams_digest(telegrams: &[BaliseTelegram]) -> [u8; 32] {
    let shaped = telegrams.iter().map(|telegram| &telegram.shaped);
    shaped.fold(Sha256::new(), Sha256::chain_update).finalize().into()
}
