//! Reading and writing files. Every failure names its file.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use pointwork_layout::lab::Script;
use pointwork_layout::{Diagnostic, Limit, Project, ReadError, Scenario, Train};
use tempfile::{NamedTempFile, PersistError};

use crate::report::{failed, unreadable};

/// Intel HEX takes nearly three bytes for each of an image's.
const MOST_IMAGE_FILE_BYTES: usize = 3 * Limit::FileBytes.most();

pub fn read(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    read_within(path, Limit::FileBytes.most(), &Limit::FileBytes)
}

/// An image as binary or as Intel HEX.
pub fn read_image_file(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let limit = format!("the limit of {} MB for an image's file", MOST_IMAGE_FILE_BYTES >> 20);
    read_within(path, MOST_IMAGE_FILE_BYTES, &limit)
}

fn read_within(path: &Path, most: usize, limit: &dyn Display) -> Result<Vec<u8>, Diagnostic> {
    let bytes = read_up_to(path, most).map_err(|error| unreadable(path, error))?;
    bytes.ok_or_else(|| unreadable(path, format!("it is beyond {limit}")))
}

/// `None` if the file has more.
fn read_up_to(path: &Path, most: usize) -> io::Result<Option<Vec<u8>>> {
    let file = File::open(path)?;
    let stated = file.metadata()?.len().try_into().unwrap_or(usize::MAX);
    if stated > most {
        return Ok(None);
    }
    // A pipe states no size.
    let (mut bytes, mut rest) = (Vec::with_capacity(stated), file.take(most as u64));
    rest.read_to_end(&mut bytes)?;
    Ok((rest.into_inner().read(&mut [0])? == 0).then_some(bytes))
}

pub fn read_project(path: &Path) -> Result<Project, Diagnostic> {
    parse(path, pointwork_formats::read_project)
}

pub fn read_train(path: &Path) -> Result<Train, Diagnostic> {
    parse(path, pointwork_formats::read_train)
}

pub fn read_scenario(path: &Path) -> Result<(Scenario, Vec<String>), Diagnostic> {
    parse(path, pointwork_formats::read_scenario)
}

pub fn read_script(path: &Path) -> Result<Script, Diagnostic> {
    parse(path, pointwork_formats::read_script)
}

pub fn read_text(path: &Path) -> Result<String, Diagnostic> {
    parse(path, |bytes, _| pointwork_formats::read_text(bytes))
}

fn parse<T>(path: &Path, reader: fn(&[u8], &str) -> Result<T, ReadError>) -> Result<T, Diagnostic> {
    reader(&read(path)?, &path.to_string_lossy()).map_err(|error| unreadable(path, error))
}

#[derive(Clone, Copy, PartialEq)]
pub enum Readers {
    Anyone,
    OwnerOnly,
}

/// The file is whole or as it was, even if the machine stops.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    Draft::holding(path, bytes, Readers::Anyone)?.finish(|file, path| file.persist(path))
}

/// As [`write`], but never over the file that the content was made from.
pub fn write_from(source: &Path, path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    spare_source(source, path)?;
    write(path, bytes)
}

/// Refuses an output that is the file which its content is made from.
pub fn spare_source(source: &Path, path: &Path) -> Result<(), Diagnostic> {
    if path
        .canonicalize()
        .is_ok_and(|path| source.canonicalize().is_ok_and(|source| source == path))
    {
        return Err(failed(format!(
            "{}: the output would overwrite its own source",
            path.display()
        )));
    }
    Ok(())
}

/// As [`write`], but never over an existing file.
pub fn create(path: &Path, bytes: &[u8], readers: Readers) -> Result<(), Diagnostic> {
    Draft::holding(path, bytes, readers)?.create()
}

/// A file that gets its name only once it is whole.
pub struct Draft<'p> {
    path: &'p Path,
    file: NamedTempFile,
}

impl<'p> Draft<'p> {
    pub fn new(path: &'p Path, readers: Readers) -> Result<Self, Diagnostic> {
        let folder =
            path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut builder = tempfile::Builder::new();
        // A temporary file starts out as its owner's alone.
        if readers == Readers::Anyone {
            #[cfg(unix)]
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        }
        let file = fs::create_dir_all(folder).and_then(|()| builder.tempfile_in(folder));
        Ok(Self { path, file: file.map_err(|error| cannot_write(path, &error))? })
    }

    fn holding(path: &'p Path, bytes: &[u8], readers: Readers) -> Result<Self, Diagnostic> {
        let draft = Self::new(path, readers)?;
        draft.file().write_all(bytes).map_err(|error| cannot_write(path, &error))?;
        Ok(draft)
    }

    pub fn file(&self) -> &File {
        self.file.as_file()
    }

    /// Never over an existing file.
    pub fn create(self) -> Result<(), Diagnostic> {
        self.finish(|file, path| file.persist_noclobber(path))
    }

    fn finish(
        self,
        name: fn(NamedTempFile, &Path) -> Result<File, PersistError>,
    ) -> Result<(), Diagnostic> {
        let named = self.file().sync_all().and_then(|()| Ok(name(self.file, self.path)?));
        named.map(drop).map_err(|error| cannot_write(self.path, &error))
    }
}

fn cannot_write(path: &Path, error: &io::Error) -> Diagnostic {
    failed(format!("{}: cannot be written: {error}", path.display()))
}
