//! Outputs that are written as they are made, since they may not fit in memory.

use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;

use pointwork_layout::Diagnostic;

use super::interruption::Deferral;
use super::target::Target;
use super::{Action, Batch, Readers, Step, cannot_write, draft, protection, refuse_source};

const BUFFER_BYTES: usize = 64 << 10;

/// Writes a file's content.
pub type Content<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'a>;

impl Batch {
    /// As [`write`](Self::write), for content that is of none of the protected kinds.
    pub fn write_streamed(&mut self, path: &Path, content: Content<'_>) -> Result<(), Diagnostic> {
        refuse_source(path)?;
        let failure = |cause| cannot_write(path, cause);
        let (place, existing) = match Target::of(path).map_err(failure)? {
            Target::Stream => {
                // A pipe gets nothing until the whole batch is there.
                let mut spool = tempfile::tempfile().map_err(failure)?;
                self.fill(&spool, content).and_then(|()| spool.rewind()).map_err(failure)?;
                self.streamed.push((path.into(), Box::new(spool)));
                return Ok(());
            }
            Target::Free(place) => (place, None),
            Target::File(place, metadata) => (place, Some(metadata)),
        };
        if existing.is_some() {
            protection::check(path, &[])?;
        }
        let file =
            draft::temporary_beside(&place, Readers::Anyone, existing.as_ref(), &mut self.folders)
                .map_err(failure)?;
        self.fill(file.as_file(), content).map_err(failure)?;
        file.as_file().sync_all().and_then(|()| self.deferral.check()).map_err(failure)?;
        let action = Action::Replace(file.into_temp_path());
        self.steps.push(Step { path: path.into(), place, action });
        Ok(())
    }

    fn fill(&self, file: &File, content: Content<'_>) -> io::Result<()> {
        let file = Interruptible { file, deferral: &self.deferral };
        let mut out = BufWriter::with_capacity(BUFFER_BYTES, file);
        content(&mut out)?;
        out.flush()
    }
}

/// A file whose writes fail once a signal is waiting, so that Ctrl-C need not wait for its end.
struct Interruptible<'a> {
    file: &'a File,
    deferral: &'a Deferral,
}

impl Write for Interruptible<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.deferral.check()?;
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
