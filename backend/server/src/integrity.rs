//! Checks the audit log's hash chain, and the stored revisions and merges against the log.

use std::collections::BTreeSet;

use pointwork_team::api::AuditEntry;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::audit::{MERGED, SAVED, chained_hash};
use crate::database::{Connection, Database, sql};
use crate::digest::digest;
use crate::error::Result;
use crate::packed::{Packed, StoredVersion};

#[derive(Debug, Default, Serialize)]
pub struct IntegrityReport {
    pub entries: i64,
    /// The hash of the last entry.
    pub head: String,
    pub revisions: usize,
    pub findings: Vec<String>,
}

/// A revision or a merge as the audit log records it. Its row in the database must agree.
#[derive(PartialEq, Eq, PartialOrd, Ord, Deserialize)]
struct LoggedVersion {
    project: i64,
    revision: i64,
    author: String,
    message: String,
    fingerprint: String,
    merge: Option<i64>,
    report_sha256: Option<String>,
}

impl LoggedVersion {
    fn name(&self) -> String {
        match self.merge {
            Some(merge) => format!("Merge {merge} of project {}", self.project),
            None => format!("Revision {} of project {}", self.revision, self.project),
        }
    }

    fn version(&self) -> StoredVersion {
        self.merge.map_or(StoredVersion::Revision(self.revision), StoredVersion::Merge)
    }
}

/// Checks the hash chain, and every revision and merge against it. The chain alone cannot show that
/// its end was cut off or made anew, so it must also hold `known_head`.
pub async fn check(database: &Database, known_head: Option<&str>) -> Result<IntegrityReport> {
    check_in(&mut *database.snapshot().await?, known_head).await
}

pub(crate) async fn check_in(
    reader: &mut Connection,
    known_head: Option<&str>,
) -> Result<IntegrityReport> {
    let (mut report, logged) = check_chain(reader, known_head).await?;
    check_stored(reader, logged, &mut report).await?;
    Ok(report)
}

/// Checks the hash chain, and also gives the revisions and merges that the log records.
async fn check_chain(
    reader: &mut Connection,
    mut known_head: Option<&str>,
) -> Result<(IntegrityReport, BTreeSet<LoggedVersion>)> {
    let (mut report, mut logged) = (IntegrityReport::default(), BTreeSet::new());
    let page = "SELECT * FROM audit WHERE number > $1 ORDER BY number LIMIT 1000";
    while let entries @ [_, ..] = &sql!(page, report.entries).all::<AuditEntry>(reader).await?[..] {
        for entry in entries {
            if entry.number != report.entries + 1 {
                report.findings.push(format!("Entry {} is missing.", report.entries + 1));
            } else if entry.hash != chained_hash(&report.head, entry) {
                report.findings.push(format!("Entry {} does not match its hash.", entry.number));
            }
            known_head.take_if(|head| head.eq_ignore_ascii_case(&entry.hash));
            if let (SAVED | MERGED, Ok(Value::Object(mut detail))) =
                (&*entry.action, entry.detail.parse())
            {
                detail.extend([
                    ("project".into(), json!(entry.project)),
                    ("author".into(), json!(entry.account)),
                ]);
                logged.extend(serde_json::from_value::<LoggedVersion>(detail.into()));
            }
            (report.entries, report.head) = (entry.number, entry.hash.clone());
        }
    }
    report.findings.extend(known_head.map(|head| format!("No entry has the hash {head}.")));
    Ok((report, logged))
}

async fn check_stored(
    reader: &mut Connection,
    mut logged: BTreeSet<LoggedVersion>,
    report: &mut IntegrityReport,
) -> Result<()> {
    let revisions =
        sql!("SELECT project, number AS revision, author, message, fingerprint FROM revisions");
    let revisions = revisions.all::<LoggedVersion>(reader).await?;
    report.revisions = revisions.len();
    for stored in revisions.into_iter().chain(stored_merges(reader).await?) {
        let file = Packed::load(reader, stored.project, stored.version()).await?.file();
        let is_whole = file.is_ok_and(|file| digest(file) == stored.fingerprint);
        if !(logged.remove(&stored) && is_whole) {
            report.findings.push(format!("{} is not as it was logged.", stored.name()));
        }
    }
    let missing =
        logged.iter().map(|entry| format!("{} is missing as it was logged.", entry.name()));
    report.findings.extend(missing);
    Ok(())
}

async fn stored_merges(reader: &mut Connection) -> Result<Vec<LoggedVersion>> {
    #[derive(Deserialize)]
    struct Row {
        report: String,
        #[serde(flatten)]
        merge: LoggedVersion,
    }
    let rows = sql!(
        "SELECT project, revision, author, message, fingerprint, number AS merge, report FROM merges"
    );
    let logged =
        |Row { report, merge }| LoggedVersion { report_sha256: Some(digest(report)), ..merge };
    Ok(rows.all(reader).await?.into_iter().map(logged).collect())
}
