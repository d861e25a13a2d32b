//! One file of a release, and adding signatures to it.

use std::borrow::Cow;

use pointwork_image::container::{Container, KeyId, Label, Signer};
use pointwork_image::records::{LogicNeeds, Record};
use pointwork_image::{Content, Manifest, Payload, Refusal, TrustStore};
use pointwork_layout::{Code, Diagnostic, FlashAddress, Unit, input};
use thiserror::Error;

use crate::error::misread;
use crate::hex::{self, HexError};
use crate::{ExportError, PrivateKey, PublicKey, SignError, container, size};

/// An image, a manifest or a trust store, with the name and the form of its file. Its digest has
/// been checked, but its signatures have not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    name: String,
    bytes: Vec<u8>,
    /// The file's first address, if the file is Intel HEX.
    hex_address: Option<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum ImageError {
    #[error(transparent)]
    Hex(#[from] HexError),
    #[error("it would be flashed to {found}, and its header says {stated}")]
    WrongAddress { found: FlashAddress, stated: FlashAddress },
    #[error(transparent)]
    Refused(#[from] Refusal),
}

impl ImageError {
    /// The word by which the manual names this error.
    pub const fn reason(&self) -> &'static str {
        match self {
            Self::Hex(_) => "bad-hex",
            Self::WrongAddress { .. } => "wrong-address",
            Self::Refused(refusal) => refusal.reason(),
        }
    }
}

impl Image {
    /// Reads a binary or an Intel HEX file. The content tells which it is.
    pub fn read(name: impl Into<String>, content: Vec<u8>) -> Result<Self, ImageError> {
        let (hex_address, bytes) = flashed(content)?;
        // Address 0 means that the header states no address, so such an image may be moved.
        match (hex_address, Container::read(&bytes)?.label.flash_address) {
            (Some(found), stated) if stated != 0 && found != stated => {
                Err(ImageError::WrongAddress {
                    found: FlashAddress(found),
                    stated: FlashAddress(stated),
                })
            }
            _ => Ok(Self { name: name.into(), bytes, hex_address }),
        }
    }

    pub(crate) fn wrap(
        name: String,
        label: Label<'_>,
        payload: &[u8],
    ) -> Result<Self, ExportError> {
        let bytes =
            container::wrap(label, payload).ok_or(ExportError::TooLarge("unit id or payload"))?;
        if !Container::read(&bytes).is_ok_and(|read| (read.label, read.payload) == (label, payload))
        {
            return Err(misread(label.unit_id, "its container".into()));
        }
        check_room(label, label.flash_address, bytes.len())?;
        Ok(Self { name, bytes, hex_address: None })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The image's bytes as they lie in flash.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The content of the image's file: binary or Intel HEX.
    pub fn content(&self) -> Vec<u8> {
        match self.hex_address {
            Some(address) => hex::encode(address, &self.bytes),
            None => self.bytes.clone(),
        }
    }

    pub fn container(&self) -> Container<'_> {
        // The digest was checked at construction, and signing changes nothing that it covers.
        Container::describe(&self.bytes).expect("it was read when it was made")
    }

    pub fn unit_id(&self) -> &str {
        self.container().label.unit_id
    }

    /// Whether a proof of the release must take this image. One whose payload cannot be opened may
    /// be an interlocking's, so it counts too, and the prover then refuses it.
    #[doc(hidden)]
    pub fn may_be_interlocking(&self) -> bool {
        let opened = Payload::open(self.container().payload);
        matches!(opened, Ok((_, Content::Interlocking(_))) | Err(_))
    }

    /// Whether this is an interlocking's image that carries its logic.
    #[doc(hidden)]
    pub fn has_logic(&self) -> bool {
        Payload::read(self.container().payload).is_ok_and(|payload| {
            payload.sections.iter().any(|section| section.tag == LogicNeeds::TAG)
        })
    }

    /// A warning if this is a unit's image that a flashing tool would write to address 0.
    pub fn check_flash_address(&self) -> Option<Diagnostic> {
        let Label { unit_id, flash_address, .. } = self.container().label;
        let is_for_a_unit = ![Manifest::UNIT_ID, TrustStore::UNIT_ID].contains(&unit_id);
        (is_for_a_unit && self.hex_address.unwrap_or(flash_address) == 0).then(|| {
            let message = format!(
                "Unit “{unit_id}” has no flash address. Its HEX file starts at address 0, where it \
                 would overwrite the firmware."
            );
            Diagnostic::warning(Code::FlashAddressMissing, message)
                .at(&unit_id.into())
                .hint("List the unit in the project with its flash address, and export again.")
        })
    }

    /// The same image with its signatures, as a binary file of this name.
    pub(crate) fn to_binary(&self, name: String) -> Self {
        Self { name, bytes: self.bytes.clone(), hex_address: None }
    }

    pub(crate) fn to_hex(&self) -> Self {
        Self {
            name: format!("{}.hex", self.name.trim_end_matches(".bin")),
            bytes: self.bytes.clone(),
            hex_address: Some(self.container().label.flash_address),
        }
    }

    pub fn sign(&mut self, key: &PrivateKey) -> Result<(), SignError> {
        self.attach(&key.public(), &key.sign(self.container().digest))
    }

    /// Adds a signature that was made elsewhere over the digest. It replaces any earlier signature
    /// by the same key.
    pub fn attach(&mut self, key: &PublicKey, signature: &[u8; 64]) -> Result<(), SignError> {
        let image = self.container();
        let signer = Signer { key: KeyId::of(&key.to_bytes()), signature };
        if !signer.is_by(&key.to_bytes(), image.digest) {
            return Err(SignError::WrongSignature { name: self.name.clone(), key: signer.key });
        }
        let others = image.signers().filter(|other| other.key != signer.key);
        let bytes = container::seal(image.signed, image.digest, others.chain([signer]).collect())
            .ok_or_else(|| SignError::TooManySigners(self.name.clone()))?;
        check_room(
            image.label,
            self.hex_address.unwrap_or(image.label.flash_address),
            bytes.len(),
        )?;
        self.bytes = bytes;
        Ok(())
    }
}

/// The bytes that a file would put into flash, with their address if it is Intel HEX.
pub fn flashed(content: Vec<u8>) -> Result<(Option<u32>, Vec<u8>), HexError> {
    // A plain file is read in place, and so is not held to the limit for a layout's size.
    let is_plain = content.starts_with(b":") && content.ends_with(b"\n");
    let text = match is_plain {
        true => str::from_utf8(&content).ok().map(Cow::Borrowed),
        false => input::read_text(&content).ok().map(Cow::Owned),
    };
    match text {
        Some(text) if text.trim_start().starts_with(':') => {
            hex::decode(&text).map(|(at, bytes)| (Some(at), bytes))
        }
        _ => Ok((None, content)),
    }
}

/// The label of a new image for this unit.
pub(crate) fn label_of<'a>(unit: &'a Unit, release_id: &'a [u8; 32]) -> Label<'a> {
    Label {
        unit_id: &unit.id,
        security_counter: unit.security_counter,
        release_id: Some(release_id),
        flash_address: unit.flash_address.0,
        slot_bytes: unit.slot_bytes.map(u32::from),
    }
}

/// The bytes in an image's slot, if it has one, and at most those up to the last address.
pub(crate) fn room(label: Label<'_>, address: u32) -> u64 {
    label.slot_bytes.map_or(u64::MAX, u64::from).min((1 << 32) - u64::from(address))
}

fn check_room(label: Label<'_>, address: u32, bytes: usize) -> Result<(), SignError> {
    let room = room(label, address);
    if bytes as u64 > room {
        return Err(SignError::SlotTooSmall { unit: label.unit_id.into(), bytes, room });
    }
    size::check_image(label.unit_id, bytes)
}

#[cfg(test)]
mod tests {
    use pointwork_layout::Project;

    use super::*;
    use crate::Release;

    #[test]
    fn an_image_that_cannot_be_opened_may_be_an_interlocking() {
        let file = include_str!("../../../examples/passing-loop.json");
        let project = Project::from_json(file).unwrap();
        let release = Release::build(&project, &pointwork_compiler::compile(&project)).unwrap();
        let mut files = [release.images, vec![release.manifest]].concat();
        let label = Label { unit_id: "unreadable", ..files[0].container().label };
        files.push(Image::wrap("unreadable.bin".into(), label, b"no payload").unwrap());

        files.retain(Image::may_be_interlocking);
        assert_eq!(
            Vec::from_iter(files.iter().map(Image::unit_id)),
            ["interlocking", "unreadable"]
        );
    }
}
