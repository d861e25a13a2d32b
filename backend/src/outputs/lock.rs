//! Lets one command at a time read or change a release's folder.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::Path;

use pointwork_layout::Diagnostic;

use super::draft::folder_of;
use crate::report::failed;

/// A lock on the folder itself, so it leaves no file, and it ends with the process.
pub struct FolderLock {
    _folder: Option<File>,
}

impl FolderLock {
    /// Waits for the lock on a folder, or on a file's folder. A missing folder needs no lock.
    pub fn wait_for(path: &Path) -> Result<Self, Diagnostic> {
        let folder = if path.is_file() { folder_of(path) } else { path };
        // Only Unix can open a folder.
        if !cfg!(unix) || !folder.is_dir() {
            return Ok(Self { _folder: None });
        }
        let lock = || {
            let file = File::open(folder)?;
            match file.lock() {
                Err(cause) if cause.kind() != ErrorKind::Unsupported => Err(cause),
                _ => Ok(Self { _folder: Some(file) }),
            }
        };
        lock().map_err(|cause: io::Error| {
            failed(format!("{}: cannot be locked: {cause}", folder.display()))
        })
    }
}
