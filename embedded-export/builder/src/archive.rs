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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Release;

    fn unpacked(files: &[(&str, &[u8])], limit: Option<Limit>) -> Result<Vec<String>, String> {
        let mut writer = ArchiveWriter::compressed();
        for (name, content) in files {
            writer.add(name, content)?;
        }
        let describe = |file: ArchivedFile| format!("{} {}", file.name, file.content.len());
        let archive = writer.finish()?;
        unpack(&archive, Release::may_hold, limit)?.map(|file| file.map(describe)).collect()
    }

    #[test]
    fn only_the_wanted_files_are_unpacked_and_they_lose_their_folders() {
        let files: [(&str, &[u8]); 3] =
            [("out/rbc.bin", b"abc"), ("notes.txt", b"a"), ("out\\atc.hex", b"ab")];
        assert_eq!(unpacked(&files, None).unwrap(), ["rbc.bin 3", "atc.hex 2"]);
    }

    #[test]
    fn the_limit_bounds_the_sum_of_the_wanted_files() {
        // Any limit will do, and this one is only 100.
        let limit = Limit::Nesting;
        let with_last = |last: &[u8]| {
            unpacked(&[("a.bin", &[0; 60]), ("b.txt", &[0; 60]), ("c.bin", last)], Some(limit))
        };
        assert_eq!(with_last(&[0; 40]).unwrap(), ["a.bin 60", "c.bin 40"]);
        assert_eq!(with_last(&[0; 41]), Err(format!("it is beyond {limit}")));
    }
}
