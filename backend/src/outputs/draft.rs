//! Files that get their name only once they are whole, and the folders that they need.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use pointwork_layout::Diagnostic;
use tempfile::{Builder, NamedTempFile, TempPath};

use super::{Action, Batch, Readers, Step, cannot_write, target};

/// How temporary files' names begin. No reader takes a file of such a name for an image.
const PREFIX: &str = ".pointwork-";

/// A new file that is too large to be held in memory first. It never replaces another.
pub struct Draft {
    file: NamedTempFile,
    path: PathBuf,
    place: PathBuf,
    batch: Batch,
}

impl Draft {
    pub fn new(path: &Path, readers: Readers) -> Result<Self, Diagnostic> {
        let mut batch = Batch::new();
        let mut open = || {
            let place = target::free_place(path)?;
            Ok::<_, io::Error>((
                temporary_beside(&place, readers, None, &mut batch.folders)?,
                place,
            ))
        };
        let (file, place) = open().map_err(|cause| cannot_write(path, cause))?;
        Ok(Self { file, path: path.into(), place, batch })
    }

    pub fn commit(self) -> Result<(), Diagnostic> {
        self.file.as_file().sync_all().map_err(|cause| cannot_write(&self.path, cause))?;
        let Self { file, path, place, mut batch } = self;
        batch.steps.push(Step { path, place, action: Action::Create(file.into_temp_path()) });
        batch.commit()
    }
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.batch.deferral.check()?;
        self.file.as_file().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// The folders that were made for a batch. They are removed again unless the batch is committed.
#[derive(Default)]
pub struct Folders(Vec<PathBuf>);

impl Folders {
    fn make(&mut self, folder: &Path) -> io::Result<()> {
        if folder.is_dir() {
            return Ok(());
        }
        self.make(folder_of(folder))?;
        match fs::create_dir(folder) {
            // Another command may have made it meanwhile.
            Err(cause) if cause.kind() == ErrorKind::AlreadyExists && folder.is_dir() => Ok(()),
            made => {
                made?;
                self.0.push(folder.into());
                sync_folder(folder_of(folder))
            }
        }
    }

    pub fn keep(&mut self) {
        self.0.clear();
    }
}

impl Drop for Folders {
    fn drop(&mut self) {
        for folder in self.0.iter().rev() {
            // A folder that holds another command's files stays.
            _ = fs::remove_dir(folder);
        }
    }
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Makes a temporary file beside `place`. It has the mode of the `existing` file that it is to
/// replace, and that file's owner too where the system allows.
pub fn temporary_beside(
    place: &Path,
    readers: Readers,
    existing: Option<&Metadata>,
    folders: &mut Folders,
) -> io::Result<NamedTempFile> {
    folders.make(folder_of(place))?;
    let mut builder = Builder::new();
    // A temporary file starts out as its owner's alone.
    if readers == Readers::Anyone && existing.is_none() {
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    }
    let file = builder.prefix(PREFIX).tempfile_in(folder_of(place))?;
    if let Some(existing) = existing {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            _ = fchown(&file, Some(existing.uid()), Some(existing.gid()))
                .or_else(|_| fchown(&file, None, Some(existing.gid())));
        }
        file.as_file().set_permissions(existing.permissions())?;
    }
    Ok(file)
}

/// A hard link to the file at `place`. The link is removed when it is dropped.
pub fn second_name(place: &Path) -> Option<TempPath> {
    let link =
        Builder::new().prefix(PREFIX).make_in(folder_of(place), |name| fs::hard_link(place, name));
    link.ok().map(NamedTempFile::into_temp_path)
}

/// Makes the names in a folder outlast a power cut. Only Unix can, and not on every file system.
pub fn sync_folder(folder: &Path) -> io::Result<()> {
    let cannot = [ErrorKind::InvalidInput, ErrorKind::Unsupported, ErrorKind::PermissionDenied];
    match File::open(folder).and_then(|folder| folder.sync_all()) {
        Err(cause) if !cfg!(unix) || cannot.contains(&cause.kind()) => Ok(()),
        synced => synced,
    }
}
