//! A release's files as one zip archive. The portal and the team server both write and read it.
//!
//! Each error is worded as the cause within a message.

use std::io::{Cursor, Read, Write};

use pointwork_layout::Limit;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

/// Writes an archive in memory, file by file. The same files give the same bytes.
pub struct ArchiveWriter {
    archive: ZipWriter<Cursor<Vec<u8>>>,
    method: CompressionMethod,
}

impl ArchiveWriter {
    pub fn compressed() -> Self {
        Self::new(CompressionMethod::Deflated)
    }

    pub fn uncompressed() -> Self {
        Self::new(CompressionMethod::Stored)
    }

    fn new(method: CompressionMethod) -> Self {
        Self { archive: ZipWriter::new(Cursor::new(Vec::new())), method }
    }

    pub fn add(&mut self, name: &str, content: &[u8]) -> Result<(), String> {
        let options = SimpleFileOptions::DEFAULT.compression_method(self.method);
        self.archive.start_file(name, options).map_err(cause)?;
        self.archive.write_all(content).map_err(cause)
    }

    pub fn finish(self) -> Result<Vec<u8>, String> {
        Ok(self.archive.finish().map_err(cause)?.into_inner())
    }
}

pub struct ArchivedFile {
    /// The file's name, without its folders.
    pub name: String,
    pub content: Vec<u8>,
}

/// Unpacks the files whose names are wanted, each when the iterator reaches it.
///
/// `limit` bounds the sum of their sizes. Leave it out only for an archive that the caller wrote
/// itself.
pub fn unpack(
    archive: &[u8],
    is_wanted: fn(&str) -> bool,
    limit: Option<Limit>,
) -> Result<impl Iterator<Item = Result<ArchivedFile, String>>, String> {
    let mut archive = ZipArchive::new(Cursor::new(archive)).map_err(cause)?;
    let (indices, mut unpacked_bytes) = (0..archive.len(), 0);
    let mut unpack_file = move |index| -> Result<Option<ArchivedFile>, String> {
        let entry = archive.by_index(index).map_err(cause)?;
        let path = entry.name().map_err(cause)?;
        let name = path.rsplit(['/', '\\']).next().unwrap_or_default().to_owned();
        if !is_wanted(&name) {
            return Ok(None);
        }
        // The size that an entry states may be false. One byte beyond the limit shows the truth.
        let max_bytes =
            limit.map_or(u64::MAX, |limit| limit.most().saturating_sub(unpacked_bytes) as u64 + 1);
        let mut content = Vec::new();
        unpacked_bytes += entry.take(max_bytes).read_to_end(&mut content).map_err(cause)?;
        if let Some(limit) = limit {
            limit.check(unpacked_bytes)?;
        }
        Ok(Some(ArchivedFile { name, content }))
    };
    Ok(indices.filter_map(move |index| unpack_file(index).transpose()))
}

fn cause(error: impl ToString) -> String {
    error.to_string()
}
