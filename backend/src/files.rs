//! Reading files. Every failure names its file.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use pointwork_layout::lab::Script;
use pointwork_layout::{Diagnostic, Limit, Project, ReadError, RuleBook, Scenario, Train};

use crate::report::unreadable;

/// The largest image file. Intel HEX takes nearly three bytes for each byte of an image.
const MAX_IMAGE_FILE_BYTES: usize = 3 * Limit::FileBytes.most();

/// Every file that this command has read. The list is kept here, so that no command can forget one.
static INPUTS: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// Whether this command has read the file, under this name or through a link.
pub fn was_read(path: &Path) -> bool {
    let inputs = INPUTS.lock().unwrap_or_else(PoisonError::into_inner);
    path.canonicalize().is_ok_and(|path| inputs.contains(&path))
}

pub fn read(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    read_within(path, Limit::FileBytes.most(), &Limit::FileBytes)
}

/// Reads an image's file, which is binary or Intel HEX.
pub fn read_image_file(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let limit = format!("the limit of {} MB for an image's file", MAX_IMAGE_FILE_BYTES >> 20);
    read_within(path, MAX_IMAGE_FILE_BYTES, &limit)
}

fn read_within(path: &Path, max_bytes: usize, limit: &dyn Display) -> Result<Vec<u8>, Diagnostic> {
    let bytes = read_up_to(path, max_bytes).map_err(|error| unreadable(path, error))?;
    bytes.ok_or_else(|| unreadable(path, format!("it is beyond {limit}")))
}

/// Reads a file, or gives `None` if it has more than `max_bytes`.
fn read_up_to(path: &Path, max_bytes: usize) -> io::Result<Option<Vec<u8>>> {
    let file = File::open(path)?;
    INPUTS.lock().unwrap_or_else(PoisonError::into_inner).extend(path.canonicalize());
    let stated = file.metadata()?.len().try_into().unwrap_or(usize::MAX);
    if stated > max_bytes {
        return Ok(None);
    }
    // A pipe states no size.
    let (mut bytes, mut rest) = (Vec::with_capacity(stated), file.take(max_bytes as u64));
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

pub fn read_rule_book(path: &Path) -> Result<RuleBook, Diagnostic> {
    parse(path, |bytes, _| pointwork_formats::read_rule_book(bytes))
}

pub fn read_text(path: &Path) -> Result<String, Diagnostic> {
    parse(path, |bytes, _| pointwork_formats::read_text(bytes))
}

fn parse<T>(path: &Path, reader: fn(&[u8], &str) -> Result<T, ReadError>) -> Result<T, Diagnostic> {
    reader(&read(path)?, &path.to_string_lossy()).map_err(|error| unreadable(path, error))
}
