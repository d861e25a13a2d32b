//! The last version that a save has in common with the project's history.

use pointwork_team::api::Revision;
use serde::Deserialize;

use crate::database::{Connection, sql};
use crate::error::Result;
use crate::merges;
use crate::packed::StoredVersion;

#[derive(Deserialize)]
pub struct Ancestor {
    /// The ancestor's revision, or the revision that the ancestor was merged into.
    pub revision: i64,
    /// The merge whose sent version is the ancestor, if the ancestor is not a revision.
    pub merge: Option<i64>,
    pub fingerprint: String,
}

impl Ancestor {
    /// Finds the ancestor. It is the save's base, unless the author has gone on editing a version
    /// that was saved meanwhile. Against the base, taking back one of that version's edits would
    /// look like no change.
    pub async fn find(
        reader: &mut Connection,
        (project, base): (i64, &Revision),
        author: &str,
        sent_since: &[String],
    ) -> Result<Self> {
        let of_base =
            Self { revision: base.number, merge: None, fingerprint: base.fingerprint.clone() };
        if sent_since.is_empty() {
            return Ok(of_base);
        }
        let saved = sql!(
            "SELECT number AS revision, NULL AS merge, fingerprint FROM revisions
             WHERE project = $1 AND number > $2 AND author = $3
             UNION ALL SELECT revision, number, fingerprint FROM merges
             WHERE project = $1 AND revision > $2 AND author = $3",
            project,
            base.number,
            author
        );
        let was_sent = |version: &Self| {
            sent_since.iter().any(|sent| sent.eq_ignore_ascii_case(&version.fingerprint))
        };
        let saved = saved.all::<Self>(reader).await?.into_iter().filter(was_sent);
        Ok(saved.max_by_key(|version| (version.revision, version.merge)).unwrap_or(of_base))
    }

    pub fn version(&self) -> StoredVersion {
        self.merge.map_or(StoredVersion::Revision(self.revision), StoredVersion::Merge)
    }

    /// A note for the author, if the ancestor's merge left notes. That merge may have given
    /// elements other ids, which the edits made since do not know of.
    pub async fn note(&self, reader: &mut Connection, project: i64) -> Result<Option<String>> {
        let Some(number) = self.merge else { return Ok(None) };
        let merge = merges::list(reader, (project, self.revision), number, 1).await?.pop();
        Ok(merge.filter(|merge| !merge.notes.is_empty()).map(|merge| {
            format!("Check your latest edits against your save before: {}", merge.notes.join(" "))
        }))
    }
}
