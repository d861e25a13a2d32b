//! Where an output's path really leads.

use std::fs::{self, Metadata, OpenOptions};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::draft::folder_of;

/// How many symbolic links are followed, which is as many as Linux follows.
const MAX_LINKS: usize = 40;

pub enum Target {
    /// Nothing is at this place yet.
    Free(PathBuf),
    /// A file that may be written.
    File(PathBuf, Metadata),
    /// A pipe, a device or an open file of this process. It is written to, and never replaced.
    Stream,
}

impl Target {
    pub fn of(path: &Path) -> io::Result<Self> {
        let mut place = path.to_owned();
        for _ in 0..MAX_LINKS {
            let metadata = match fs::symlink_metadata(&place) {
                Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(Self::Free(place)),
                metadata => metadata?,
            };
            if metadata.is_dir() {
                return Err(io::Error::other("it is a folder"));
            } else if names_a_descriptor(&place) || !(metadata.is_file() || metadata.is_symlink()) {
                return Ok(Self::Stream);
            } else if metadata.is_file() {
                // Renaming over a file needs no right to write to it, so that is asked for here.
                if metadata.permissions().readonly() {
                    return Err(io::Error::other("it is read-only"));
                }
                OpenOptions::new().write(true).open(&place)?;
                return Ok(Self::File(place, metadata));
            }
            place = folder_of(&place).join(fs::read_link(&place)?);
        }
        Err(io::Error::other("its links lead in a circle"))
    }
}

/// Where a path leads, if nothing is there yet.
pub fn free_place(path: &Path) -> io::Result<PathBuf> {
    match Target::of(path)? {
        Target::Free(place) => Ok(place),
        Target::File(..) | Target::Stream => Err(io::Error::other("it exists already")),
    }
}

/// Whether a path names an open file descriptor. `/dev/stdout` leads through such a name to
/// whatever the shell has opened.
fn names_a_descriptor(place: &Path) -> bool {
    let folder = folder_of(place).canonicalize();
    folder.is_ok_and(|folder| folder.starts_with("/proc") || folder == Path::new("/dev/fd"))
}
