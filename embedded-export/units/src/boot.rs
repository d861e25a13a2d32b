//! From the bytes in a unit's flash to its tables.

use pointwork_image::{Content, Identity, Manifest, Payload, Refusal, Trust, verify};
use thiserror::Error;

/// All that a unit has when it is switched on.
#[derive(Clone, Copy, Debug)]
pub struct Flash<'a> {
    pub unit_id: &'a str,
    pub trust: Trust<'a>,
    /// The manifest of the release in service. The framed links carry no fingerprint, so only the
    /// manifest keeps out a unit whose codes mean something else.
    pub manifest: &'a [u8],
    pub image: &'a [u8],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
pub enum BootError {
    #[error("its image is refused: {0}")]
    Refused(#[from] Refusal),
    #[error("its image lacks {0}")]
    Lacks(&'static str),
    #[error("its logic needs {needed} {what}, and the unit has {available}")]
    Capacity { what: &'static str, needed: u32, available: u32 },
    #[error("the routes that it held before the restart belong to another image")]
    OtherMemory,
}

impl<'a> Flash<'a> {
    pub(crate) fn open(self) -> Result<(Payload<'a>, Content<'a>), BootError> {
        self.open_with_digest().map(|(opened, _)| opened)
    }

    /// Also gives the image's digest, which tells it from every other image.
    pub(crate) fn open_with_digest(
        self,
    ) -> Result<((Payload<'a>, Content<'a>), [u8; 32]), BootError> {
        let verified = |bytes, unit_id| {
            verify(bytes, self.trust)?.for_unit(Identity { unit_id, least_counter: 0 })
        };
        let image = verified(self.image, self.unit_id)?;
        match verified(self.manifest, Manifest::UNIT_ID)?.open()? {
            (_, Content::Manifest(manifest)) if manifest.lists(&image.label, image.digest) => {
                Ok((image.open()?, *image.digest))
            }
            _ => Err(Refusal::OtherRelease.into()),
        }
    }
}
