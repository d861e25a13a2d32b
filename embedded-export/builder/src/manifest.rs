//! Writes the manifest's payload.

use pointwork_compiler::{VERSION, project_fingerprint};
use pointwork_image::records::{self, CarriedImage, ListedImage, Origin};

use crate::payload::Writer;
use crate::{ExportError, Image, Source};

pub fn write(
    source: Source<'_>,
    release_id: &[u8; 32],
    images: &[Image],
) -> Result<Vec<u8>, ExportError> {
    let mut writer = Writer::without_routes(source.unit_id, records::MANIFEST, source.fingerprint);
    writer.append([source.project], |writer, project| {
        Ok(Origin {
            project: writer.text(&project.name)?,
            compiler_version: writer.text(VERSION)?,
            project_fingerprint: project_fingerprint(project),
        })
    })?;
    let mut images = Vec::from_iter(images.iter().map(Image::container));
    images.sort_by_key(|image| image.label.unit_id);
    writer.append(&images, |writer, image| {
        Ok(ListedImage {
            unit_id: writer.text(image.label.unit_id)?,
            security_counter: image.label.security_counter.into(),
            digest: *image.digest,
        })
    })?;
    let carried = Vec::from_iter(images.iter().filter_map(|image| {
        Some((image.label.unit_id, image.label.release_id.filter(|id| *id != release_id)?))
    }));
    // The section is left out when it is empty, so a release that carries nothing has the same
    // bytes as before the section existed.
    if !carried.is_empty() {
        writer.append(carried, |writer, (unit_id, release_id)| {
            Ok(CarriedImage { unit_id: writer.text(unit_id)?, release_id: *release_id })
        })?;
    }
    writer.finish()
}
