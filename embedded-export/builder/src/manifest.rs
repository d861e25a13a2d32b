//! Writes the manifest's payload.

use pointwork_compiler::{VERSION, project_fingerprint};
use pointwork_image::records::{self, ListedImage, Origin};

use crate::payload::Writer;
use crate::{ExportError, Image, Source};

pub fn write(source: Source<'_>, images: &[Image]) -> Result<Vec<u8>, ExportError> {
    let mut writer = Writer::without_routes(records::MANIFEST, source.fingerprint);
    writer.append([source.project], |writer, project| {
        Ok(Origin {
            project: writer.text(&project.name)?,
            compiler_version: writer.text(VERSION)?,
            project_fingerprint: project_fingerprint(project),
        })
    })?;
    let mut images = Vec::from_iter(images.iter().map(Image::container));
    images.sort_by_key(|own| own.label.unit_id);
    writer.append(images, |writer, image| {
        Ok(ListedImage {
            unit_id: writer.text(image.label.unit_id)?,
            security_counter: image.label.security_counter.into(),
            digest: *image.digest,
        })
    })?;
    writer.finish()
}
