//! A release's files on disk, and the project that they are built from.

use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};

use pointwork_builder::review::{self, Extent};
use pointwork_builder::{ExportError, Image, Release};
use pointwork_compiler::{Compilation, compile};
use pointwork_image::Manifest;
use pointwork_layout::{Category, Code, Diagnostic, Edit, Project};

use crate::arguments::Amendments;
use crate::files;
use crate::outputs::FolderLock;
use crate::report::{failed, unreadable};

/// The file itself, or the images and manifests of a folder.
pub fn paths(path: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let paths = if path.is_dir() { files_in(path)? } else { vec![path.into()] };
    if paths.is_empty() {
        return Err(unreadable(path, "the folder holds no .bin or .hex image"));
    }
    Ok(paths)
}

/// The files of [`paths`], each with its path. The lock keeps other commands from changing them.
pub fn read_all(path: &Path, _: &FolderLock) -> Result<(Vec<PathBuf>, Vec<Image>), Diagnostic> {
    let paths = paths(path)?;
    let images = paths.iter().map(|path| read_image(path)).collect::<Result<_, _>>()?;
    Ok((paths, images))
}

/// The paths of a folder's images and manifests, sorted by name.
fn files_in(folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let entries =
        fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = entries.map_err(|error| unreadable(folder, error))?;
    paths.retain(|path| Release::may_hold(&path.to_string_lossy()));
    paths.sort();
    Ok(paths)
}

/// Reads an image, which takes its path as its name.
pub fn read_image(path: &Path) -> Result<Image, Diagnostic> {
    Image::read(path.to_string_lossy(), files::read_image_file(path)?)
        .map_err(|error| refused(path.display(), error))
}

/// Reads the interlocking's image: the file itself, or the one that a folder's manifest lists. Its
/// digest is checked, but not its signatures.
pub fn read_interlocking(path: &Path) -> Result<Image, Diagnostic> {
    if !path.is_dir() {
        return read_image(path);
    }
    let (_, files) = read_all(path, &FolderLock::wait_for(path)?)?;
    let (manifests, mut images): (Vec<_>, Vec<_>) =
        files.into_iter().partition(|file| file.unit_id() == Manifest::UNIT_ID);
    images.retain(Image::may_be_interlocking);
    let refusal = |cause: &str| refused(path.display(), cause);
    let name_one = "To take one image as it is, name its file in place of the folder.";
    if manifests.is_empty() {
        return Err(refusal("the release's manifest is missing").hint(name_one));
    }
    if let Some(finding) =
        review::one_release(manifests.iter().chain(&images), Extent::Part).first()
    {
        return Err(Diagnostic::error(Code::ImageRefused, finding.to_string()).hint(name_one));
    }
    if images.windows(2).any(|pair| pair[0].container().payload != pair[1].container().payload) {
        return Err(refusal("its interlockings have different data").hint(name_one));
    }
    images.into_iter().next().ok_or_else(|| refusal("the interlocking's image is missing"))
}

pub fn refused(file: impl Display, cause: impl Display) -> Diagnostic {
    Diagnostic::error(Code::ImageRefused, format!("{file}: {cause}"))
}

/// Checks an image's tables in the second channel, and runs its logic in both channels. Nothing that
/// this refuses is signed.
pub fn second_opinion(image: &Image) -> Result<(), Diagnostic> {
    pointwork_cross_check::check_payload(image.container().payload)
        .map_err(|error| refused(image.name(), error))
}

pub struct Built {
    pub project: Project,
    /// The release, which has no signature yet. `None` if errors block it.
    pub release: Option<Release>,
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads and amends a project, and builds its [`Release`] with `builder`.
pub fn build(
    file: &Path,
    amendments: &Amendments,
    builder: impl FnOnce(&Project, &Compilation) -> Result<Release, ExportError>,
) -> Result<Built, Diagnostic> {
    let mut project = files::read_project(file)?;
    amend(&mut project, amendments)?;
    let compilation = compile(&project);
    let built = builder(&project, &compilation);
    let mut diagnostics = compilation.diagnostics;
    let release = match built {
        Ok(release) => {
            diagnostics.splice(..0, release.check_logic());
            Some(release)
        }
        Err(ExportError::Blocked(errors)) => {
            diagnostics.retain(|diagnostic| !diagnostic.is_error());
            diagnostics.splice(..0, errors);
            None
        }
        Err(error) => return Err(nothing_written(error)),
    };
    Ok(Built { project, release, diagnostics })
}

pub fn nothing_written(cause: impl Display) -> Diagnostic {
    failed(format!("Nothing was written: {cause}."))
}

fn amend(
    project: &mut Project,
    Amendments { trains, counter }: &Amendments,
) -> Result<(), Diagnostic> {
    let trains =
        trains.iter().map(|path| files::read_train(path)).collect::<Result<Vec<_>, _>>()?;
    // All old trains are removed first, so that two files with one id are reported and not merged.
    project.apply(Edit::Sequence(
        trains.iter().map(|train| Edit::Remove(Category::Train, train.id.clone())).collect(),
    ));
    project.apply(Edit::Sequence(
        trains.into_iter().map(|train| Edit::Insert(train.into())).collect(),
    ));
    let stored = &mut project.settings.security_counter;
    match *counter {
        Some(given) if given < *stored => {
            return Err(failed(format!(
                "--counter {given} is below the project's security counter, {stored}."
            )));
        }
        given => *stored = given.unwrap_or(*stored),
    }
    Ok(())
}
