//! The zip archive in which plans are exchanged. It holds the plan and the plan's attachments.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{Cursor, Read};

use pointwork_layout::{Limit, Place, ReadError};
use zip::ZipArchive;

type Archive<'b> = ZipArchive<Cursor<&'b [u8]>>;

/// The plan within a zip archive. Any other file is returned as it is.
pub fn unzipped(bytes: Cow<'_, [u8]>) -> Result<Cow<'_, [u8]>, ReadError> {
    if !bytes.starts_with(b"PK\x03\x04") {
        return Ok(bytes);
    }
    unpack_plan(&bytes).map(Cow::Owned).map_err(|cause| ReadError::new(Place::START, cause))
}

fn unpack_plan(bytes: &[u8]) -> Result<Vec<u8>, String> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    let index = find_plan(&archive)?;
    let entry = archive.by_index(index).map_err(unreadable)?;
    Limit::UnpackedBytes.check(usize::try_from(entry.size()).unwrap_or(usize::MAX))?;
    // The stated size may be false. One byte beyond it is enough for `zip` to refuse the entry.
    let (max_bytes, mut plan) = (entry.size() + 1, Vec::new());
    entry.take(max_bytes).read_to_end(&mut plan).map_err(unreadable)?;
    Ok(plan)
}

fn find_plan(archive: &Archive<'_>) -> Result<usize, String> {
    // An OpenDocument file has a `content.xml` too.
    if ["mimetype", "[Content_Types].xml"].iter().any(|name| archive.index_for_name(name).is_some())
    {
        return Err("the file is an office document, and holds no layout".into());
    }
    archive.index_for_name("content.xml").ok_or_else(|| {
        "this zip archive is no PlanPro plan, since it has no content.xml; \
         unpack it and open the layout that is in it"
            .into()
    })
}

fn unreadable(error: impl Display) -> String {
    format!("the zip archive is damaged, cut short or locked: {error}")
}
