//! Project files as the database keeps them.

use std::io::{Read, Write};
use std::sync::Arc;

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use pointwork_layout::Project;

use crate::database::{Connection, sql};
use crate::digest::digest;
use crate::error::{Error, Result};

const MAX_NAME_LETTERS: usize = 200;

/// A version of a project that the database keeps, by its number within the project.
#[derive(Clone, Copy)]
pub enum StoredVersion {
    Revision(i64),
    /// The version that a merge's author sent.
    Merge(i64),
}

/// A gzipped project file.
#[derive(Clone)]
pub struct Packed(pub Arc<[u8]>);

impl Packed {
    pub async fn load(
        reader: &mut Connection,
        project: i64,
        version: StoredVersion,
    ) -> Result<Self> {
        let (query, noun, number) = match version {
            StoredVersion::Revision(number) => (
                "SELECT content FROM revisions WHERE project = $1 AND number = $2",
                "revision",
                number,
            ),
            StoredVersion::Merge(number) => {
                ("SELECT content FROM merges WHERE project = $1 AND number = $2", "merge", number)
            }
        };
        let content = sql!(query, project, number).bytes(reader).await?;
        Ok(Self(content.ok_or_else(|| Error::missing(format!("{noun} {number}")))?.into()))
    }

    /// The size of the unpacked file, which gzip states in its last bytes.
    pub fn file_bytes(&self) -> usize {
        self.0.last_chunk().map_or(0, |&size| u32::from_le_bytes(size) as usize)
    }

    pub fn file(&self) -> Result<String> {
        let mut file = String::new();
        file.try_reserve_exact(self.file_bytes()).map_err(Error::internal)?;
        GzDecoder::new(&*self.0).read_to_string(&mut file)?;
        Ok(file)
    }

    pub fn open(&self) -> Result<Project> {
        Project::from_json(&self.file()?).map_err(Error::internal)
    }
}

/// A project's file as Pointwork saves it, ready to be stored.
#[derive(Clone)]
pub struct Content {
    pub fingerprint: String,
    pub name: String,
    pub packed: Packed,
}

impl Content {
    pub fn of(project: &Project) -> Result<Self> {
        let (file, mut packer) =
            (project.to_json(), GzEncoder::new(Vec::new(), Compression::fast()));
        packer.write_all(file.as_bytes())?;
        let name = project.name.chars().filter(|&letter| letter != '\0').take(MAX_NAME_LETTERS);
        let packed = Packed(packer.finish()?.into());
        Ok(Self { fingerprint: digest(file), name: name.collect(), packed })
    }
}

/// Parses a project file that a client has sent.
pub fn received(file: &str) -> Result<Project> {
    Project::from_json(file).map_err(|error| Error::invalid(format!("The content, {error}")))
}
