//! Knows, by their content, the files that a slip of the hand must not destroy.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use flate2::read::GzDecoder;
use pointwork_image::TrustStore;
use pointwork_layout::Diagnostic;
use pointwork_layout::input::is_gzip;

use super::cannot_write;
use crate::report::failed;

/// How much of a file's start is read: all of any key or trust store, and the first words of
/// anything else.
const HEAD_BYTES: usize = 64 << 10;
const SQLITE: &[u8] = b"SQLite format 3\0";
/// The first bytes of SQLite's log, which holds the latest saves.
const SQLITE_LOG: [u8; 3] = [0x37, 0x7F, 0x06];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Key,
    Database,
    Backup,
    TrustStore,
    Project,
    /// The database that `convert` writes.
    MapDatabase,
}

/// Refuses to replace the file at `path` with `new`, if that would lose something of worth.
pub fn check(path: &Path, new: &[u8]) -> Result<(), Diagnostic> {
    let Some(kind) = kind_of_file(path).map_err(|cause| cannot_write(path, cause))? else {
        return Ok(());
    };
    let (noun, yields_to_its_kind) = match kind {
        Kind::Key => ("a key", false),
        Kind::Database => ("a database", false),
        Kind::Backup => ("a backup", false),
        Kind::TrustStore => ("a trust store", true),
        Kind::Project => ("a project", true),
        Kind::MapDatabase => ("a map database", true),
    };
    if yields_to_its_kind && kind_of(new) == Some(kind) {
        return Ok(());
    }
    let message = format!("{}: it is {noun}, and was not overwritten.", path.display());
    Err(failed(message).hint("Give the output another name, or remove that file first."))
}

/// The kind of a file. The whole file is read only if its start leaves the kind open.
fn kind_of_file(path: &Path) -> io::Result<Option<Kind>> {
    let mut head = Vec::new();
    File::open(path)?.take(HEAD_BYTES as u64).read_to_end(&mut head)?;
    if is_gzip(&head) {
        let mut unpacked = Vec::new();
        // The head ends in the middle of the stream, and what came before that is enough.
        _ = GzDecoder::new(&head[..]).take(HEAD_BYTES as u64).read_to_end(&mut unpacked);
        return Ok(kind_of(&unpacked));
    }
    let is_open = head.starts_with(SQLITE) || is_json(&plain_text(&head));
    Ok(if is_open { kind_of(&fs::read(path)?) } else { kind_of(&head) })
}

fn kind_of(bytes: &[u8]) -> Option<Kind> {
    let head = plain_text(&bytes[..bytes.len().min(HEAD_BYTES)]);
    let is_key_line = |line: &str| line.starts_with("-----BEGIN ") && line.ends_with("KEY-----");
    if bytes.starts_with(SQLITE) {
        let is_map = plain_text(bytes).contains("CREATE TABLE digital_map ");
        Some(if is_map { Kind::MapDatabase } else { Kind::Database })
    } else if bytes.starts_with(&SQLITE_LOG) {
        Some(Kind::Database)
    } else if head.starts_with(r#"{"pointwork_backup""#) {
        Some(Kind::Backup)
    } else if is_json(&head) {
        states_project_format(&plain_text(bytes)).then_some(Kind::Project)
    } else if head.lines().map(str::trim).any(is_key_line) {
        Some(Kind::Key)
    } else {
        TrustStore::open(bytes).is_ok().then_some(Kind::TrustStore)
    }
}

/// The ASCII in a text, whether it is UTF-8 or UTF-16, and with or without a byte order mark.
fn plain_text(bytes: &[u8]) -> String {
    bytes
        .iter()
        .filter(|&&byte| byte != 0 && byte.is_ascii())
        .map(|&byte| char::from(byte))
        .collect()
}

fn is_json(text: &str) -> bool {
    text.trim_start().starts_with('{')
}

/// Whether JSON says that it is a project. The text is not parsed, since a project with a slip in
/// its JSON is worth keeping too. A project that travels within RailJSON is in a string there, so
/// its quotes are escaped and it does not count.
fn states_project_format(json: &str) -> bool {
    json.split(r#""format""#).skip(1).any(|after| {
        let value = after.trim_start().strip_prefix(':').unwrap_or_default();
        value.trim_start().starts_with(r#""pointwork-project""#)
    })
}
