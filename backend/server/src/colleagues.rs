//! Finds out who saved the other side of each conflict.

use std::collections::BTreeSet;

use pointwork_team::api::Conflict;
use pointwork_team::{ChangedPaths, Version};
use serde::Deserialize;

use crate::database::{Connection, Database, sql};
use crate::error::Result;
use crate::packed::{Packed, StoredVersion};
use crate::work::{Job, MIB, in_background};

/// Beyond this much history, comparing versions would take too long, so all its authors are named.
const MAX_BYTES: usize = 24 * MIB;
const MAX_TURNS: usize = 100;

/// The last of the revisions that one author saved in a row.
#[derive(Deserialize)]
struct Turn {
    number: i64,
    author: String,
}

/// Names each conflict's colleagues: those who touched it after revision `base`, up to `head`.
pub async fn name(
    database: &Database,
    (project, base, head): (i64, i64, i64),
    conflicts: &mut [Conflict],
) -> Result<()> {
    if conflicts.is_empty() {
        return Ok(());
    }
    let mut reader = database.reader().await?;
    let query = "SELECT number, author FROM revisions
                 WHERE project = $1 AND number > $2 AND number <= $3 ORDER BY number DESC";
    let mut turns = sql!(query, project, base, head).all::<Turn>(&mut reader).await?;
    turns.dedup_by(|earlier, later| earlier.author == later.author);
    turns.reverse();
    let versions = versions(&mut reader, project, base, &turns).await?;
    drop(reader);

    let changes = changes(versions).await?;
    for conflict in conflicts {
        let involved = turns.iter().zip(&changes).filter(|(_, paths)| paths.touch(conflict));
        let mut authors = BTreeSet::from_iter(involved.map(|(turn, _)| &turn.author));
        if authors.is_empty() {
            authors.extend(turns.iter().map(|turn| &turn.author));
        }
        conflict.colleagues = authors.into_iter().cloned().collect();
    }
    Ok(())
}

/// The base and what each turn made of it, or none if they are not worth reading.
async fn versions(
    reader: &mut Connection,
    project: i64,
    base: i64,
    turns: &[Turn],
) -> Result<Vec<Packed>> {
    let (mut versions, mut bytes) = (Vec::new(), 0);
    if (2..=MAX_TURNS).contains(&turns.len()) {
        let numbers =
            Vec::from_iter([base].into_iter().chain(turns.iter().map(|turn| turn.number)));
        for number in numbers {
            let packed = Packed::load(reader, project, StoredVersion::Revision(number)).await?;
            bytes += packed.file_bytes();
            if bytes > MAX_BYTES {
                return Ok(Vec::new());
            }
            versions.push(packed);
        }
    }
    Ok(versions)
}

async fn changes(versions: Vec<Packed>) -> Result<Vec<ChangedPaths>> {
    in_background(Job::Reading(versions.iter().map(Packed::file_bytes).sum()), move |client| {
        let (mut changes, mut before) = (Vec::new(), None);
        for packed in versions {
            client.check_waiting()?;
            let after = Version::from(packed.open()?);
            changes.extend(before.map(|before| ChangedPaths::between(&before, &after)));
            before = Some(after);
        }
        Ok(changes)
    })
    .await
}
