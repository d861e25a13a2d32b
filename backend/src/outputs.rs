//! Writes every file that a command makes. What was there stays until all that is new is whole.
//!
//! `target` finds where a path really leads, and `protection` says whether what is there may be
//! replaced. Each file is then written beside its place, and a [`Batch`] renames them together.
//! `interruption` holds Ctrl-C back meanwhile, so that no temporary file stays behind.

mod draft;
mod interruption;
mod lock;
mod protection;
mod streaming;
mod target;

use std::collections::BTreeSet;
use std::fmt::Display;
use std::fs;
use std::io::{self, Cursor, Read, Write};
use std::path::{Path, PathBuf};

use pointwork_layout::Diagnostic;
use tempfile::TempPath;

use crate::files;
use crate::report::failed;
pub use draft::Draft;
use draft::{Folders, sync_folder};
use interruption::Deferral;
pub use lock::FolderLock;
pub use streaming::Content;
use target::Target;

#[derive(Clone, Copy, PartialEq)]
pub enum Readers {
    Anyone,
    OwnerOnly,
}

/// Writes a single file, as a batch of one.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    let mut batch = Batch::new();
    batch.write(path, bytes)?;
    batch.commit()
}

/// Changes to files that take effect together, or not at all.
///
/// The fields are dropped in this order: temporary files, their new folders, and then the deferral.
pub struct Batch {
    steps: Vec<Step>,
    /// What goes to pipes and devices, which cannot be taken back.
    streamed: Vec<(PathBuf, Box<dyn Read + Send>)>,
    folders: Folders,
    deferral: Deferral,
}

struct Step {
    /// The path as the user gave it.
    path: PathBuf,
    /// Where `path` leads, with its links followed.
    place: PathBuf,
    action: Action,
}

enum Action {
    Create(TempPath),
    Replace(TempPath),
    Remove,
}

/// What takes one step back.
struct Undo {
    place: PathBuf,
    /// A hard link to the file that was there. Some file systems cannot make one.
    former: Option<TempPath>,
    is_new: bool,
}

impl Batch {
    pub fn new() -> Self {
        Self {
            steps: Vec::new(),
            streamed: Vec::new(),
            folders: Folders::default(),
            deferral: Deferral::begin(),
        }
    }

    /// Adds a file to write, unless it would replace a file that this command has read.
    pub fn write(&mut self, path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
        refuse_source(path)?;
        self.write_in_place(path, bytes)
    }

    /// Adds a file to write, for a command that is meant to change a file which it has read.
    pub fn write_in_place(&mut self, path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
        let (place, existing) = match Target::of(path).map_err(|cause| cannot_write(path, cause))? {
            Target::Stream => {
                self.streamed.push((path.into(), Box::new(Cursor::new(bytes.to_vec()))));
                return Ok(());
            }
            Target::Free(place) => (place, None),
            Target::File(place, metadata) => (place, Some(metadata)),
        };
        if existing.is_some() {
            protection::check(path, bytes)?;
        }
        let file = self.stage(path, &place, bytes, Readers::Anyone, existing.as_ref())?;
        self.steps.push(Step { path: path.into(), place, action: Action::Replace(file) });
        Ok(())
    }

    /// Adds a new file, which never replaces an existing one.
    pub fn create(
        &mut self,
        path: &Path,
        bytes: &[u8],
        readers: Readers,
    ) -> Result<(), Diagnostic> {
        let place = target::free_place(path).map_err(|cause| cannot_write(path, cause))?;
        let file = self.stage(path, &place, bytes, readers, None)?;
        self.steps.push(Step { path: path.into(), place, action: Action::Create(file) });
        Ok(())
    }

    /// Adds a file to remove. A link is removed itself, and not what it leads to.
    pub fn remove(&mut self, path: &Path) {
        self.steps.push(Step { path: path.into(), place: path.into(), action: Action::Remove });
    }

    pub fn commit(mut self) -> Result<(), Diagnostic> {
        let folders = BTreeSet::from_iter(
            self.steps.iter().map(|step| draft::folder_of(&step.place).to_owned()),
        );
        let mut done: Vec<Undo> = Vec::new();
        for step in std::mem::take(&mut self.steps) {
            let (path, place) = (step.path.clone(), step.place.clone());
            let undo = Undo { former: draft::second_name(&place), is_new: !place.exists(), place };
            if let Err(cause) = step.take() {
                for undo in done.into_iter().rev() {
                    undo.apply();
                }
                return Err(cannot_write(&path, cause));
            }
            done.push(undo);
        }
        drop(done);
        self.folders.keep();
        for folder in &folders {
            sync_folder(folder).map_err(|cause| cannot_write(folder, cause))?;
        }

        // A pipe may have no reader yet, and Ctrl-C must then work as ever.
        let streamed = std::mem::take(&mut self.streamed);
        drop(self);
        for (path, mut content) in streamed {
            let stream = fs::OpenOptions::new().append(true).open(&path);
            stream
                .and_then(|mut stream| io::copy(&mut content, &mut stream))
                .map_err(|cause| cannot_write(&path, cause))?;
        }
        Ok(())
    }

    fn stage(
        &mut self,
        path: &Path,
        place: &Path,
        bytes: &[u8],
        readers: Readers,
        existing: Option<&fs::Metadata>,
    ) -> Result<TempPath, Diagnostic> {
        let mut stage = || {
            let mut file = draft::temporary_beside(place, readers, existing, &mut self.folders)?;
            file.write_all(bytes)?;
            file.as_file().sync_all()?;
            self.deferral.check()?;
            Ok::<_, io::Error>(file.into_temp_path())
        };
        stage().map_err(|cause| cannot_write(path, cause))
    }
}

impl Step {
    fn take(self) -> io::Result<()> {
        match self.action {
            Action::Create(file) => Ok(file.persist_noclobber(&self.place)?),
            Action::Replace(file) => Ok(file.persist(&self.place)?),
            Action::Remove => fs::remove_file(&self.place),
        }
    }
}

impl Undo {
    /// Takes the step back. The first failure is reported, and nothing can be done about a second.
    fn apply(self) {
        match self.former {
            Some(former) => _ = former.persist(self.place),
            None if self.is_new => _ = fs::remove_file(self.place),
            None => {}
        }
    }
}

fn refuse_source(path: &Path) -> Result<(), Diagnostic> {
    if path.is_file() && files::was_read(path) {
        return Err(failed(format!(
            "{}: the output would overwrite its own source",
            path.display()
        )));
    }
    Ok(())
}

fn cannot_write(path: &Path, cause: impl Display) -> Diagnostic {
    failed(format!("{}: cannot be written: {cause}", path.display()))
}
