//! The list of a release's images.

use crate::container::Label;
use crate::payload::rising;
use crate::records::{CarriedImage, ListedImage, Origin};
use crate::{Payload, PayloadError};

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Manifest<'a> {
    pub origin: &'a Origin,
    /// By unit id.
    pub images: &'a [ListedImage],
    /// Those of the images that are kept from earlier releases, by unit id.
    pub carried: &'a [CarriedImage],
    payload: Payload<'a>,
}

impl<'a> Manifest<'a> {
    /// Stands for the unit in a manifest's container.
    pub const UNIT_ID: &'static str = "manifest";

    pub(crate) fn read(payload: &Payload<'a>) -> Result<Self, PayloadError> {
        payload.require::<Origin>(|own| payload.are_texts([own.project, own.compiler_version]))?;
        let images = payload.require::<ListedImage>(|own| payload.are_texts([own.unit_id]))?;
        let carried = payload.if_there::<CarriedImage, _>(|payload| {
            payload.require::<CarriedImage>(|image| payload.are_texts([image.unit_id]))
        })?;
        Ok(Self {
            carried: rising(carried.unwrap_or_default(), |image| payload.text(image.unit_id))?,
            origin: payload.single()?,
            images: rising(images, |own| payload.text(own.unit_id))?,
            payload: *payload,
        })
    }

    /// Whether this very image is listed. The digest covers the image's release id too.
    pub fn lists(&self, label: &Label<'_>, digest: &[u8; 32]) -> bool {
        let found = self
            .images
            .binary_search_by_key(&Some(label.unit_id), |own| self.payload.text(own.unit_id));
        found.ok().and_then(|at| self.images.get(at)).is_some_and(|own| own.digest == *digest)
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
