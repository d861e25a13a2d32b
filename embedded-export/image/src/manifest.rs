//! The list of a release's images.

use crate::container::Label;
use crate::payload::rising;
use crate::records::{CarriedImage, ListedImage, Origin};
use crate::{Payload, PayloadError};

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Manifest<'a> {
    pub origin: &'a Origin,
    /// The release's images, sorted by unit id.
    pub images: &'a [ListedImage],
    /// The images that are kept from earlier releases, sorted by unit id.
    pub carried: &'a [CarriedImage],
    payload: Payload<'a>,
}

impl<'a> Manifest<'a> {
    /// The unit id in a manifest's container.
    pub const UNIT_ID: &'static str = "manifest";

    pub(crate) fn read(payload: &Payload<'a>) -> Result<Self, PayloadError> {
        payload.require::<Origin>(|origin| {
            payload.are_texts([origin.project, origin.compiler_version])
        })?;
        let images = payload.require::<ListedImage>(|image| payload.are_texts([image.unit_id]))?;
        let carried = payload.if_there::<CarriedImage, _>(|payload| {
            payload.require::<CarriedImage>(|image| payload.are_texts([image.unit_id]))
        })?;
        Ok(Self {
            carried: rising(carried.unwrap_or_default(), |image| payload.text(image.unit_id))?,
            origin: payload.single()?,
            images: rising(images, |image| payload.text(image.unit_id))?,
            payload: *payload,
        })
    }

    /// Whether this very image is listed. The digest covers the image's release id too.
    pub fn lists(&self, label: &Label<'_>, digest: &[u8; 32]) -> bool {
        let found = self
            .images
            .binary_search_by_key(&Some(label.unit_id), |image| self.payload.text(image.unit_id));
        found.ok().and_then(|at| self.images.get(at)).is_some_and(|image| image.digest == *digest)
    }

    /// Whether this very image is listed, and as one that is kept from an earlier release.
    pub fn carries(&self, label: &Label<'_>, digest: &[u8; 32]) -> bool {
        let found = self
            .carried
            .binary_search_by_key(&Some(label.unit_id), |image| self.payload.text(image.unit_id));
        let carried = found.ok().and_then(|at| self.carried.get(at));
        carried.is_some_and(|image| Some(&image.release_id) == label.release_id)
            && self.lists(label, digest)
    }
}
