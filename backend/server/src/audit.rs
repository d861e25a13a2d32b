//! The audit log. Each entry's hash covers the one before, so none can be changed unnoticed.

use std::collections::BTreeSet;

use pointwork_reports::hex;
use pointwork_team::api::AuditEntry;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::clock::now_ms;
use crate::database::{Connection, Database, sql};
use crate::error::Result;
use crate::packed::Packed;
use crate::{history, merges};

/// The account name that is logged for someone who has the database itself, and so needs no
/// account.
pub const OPERATOR: &str = "(command line)";
pub(crate) const SAVED: &str = "revision-saved";
pub(crate) const MERGED: &str = "versions-merged";

pub(crate) struct AuditEvent<'a> {
    pub account: &'a str,
    pub project: Option<i64>,
    pub action: &'static str,
    pub detail: Value,
}

#[derive(Debug, Default, Serialize)]
pub struct Checked {
    pub entries: i64,
    /// The hash of the last entry.
    pub head: String,
    pub revisions: usize,
    pub findings: Vec<String>,
}

pub(crate) fn digest(bytes: impl AsRef<[u8]>) -> String {
    hex(&Sha256::digest(bytes)).to_lowercase()
}

fn hash(before: &str, entry: &AuditEntry) -> String {
    let AuditEntry { number, at_ms, account, project, action, detail, .. } = entry;
    digest(json!([before, number, at_ms, account, project, action, detail]).to_string())
}

pub(crate) async fn append(writer: &mut Connection, event: AuditEvent<'_>) -> Result<()> {
    let last = sql!("SELECT * FROM audit ORDER BY number DESC LIMIT 1").first::<AuditEntry>(writer);
    let (number, before) = last.await?.map(|entry| (entry.number, entry.hash)).unwrap_or_default();
    let entry = AuditEntry {
        number: number + 1,
        at_ms: now_ms(),
        account: event.account.into(),
        project: event.project,
        action: event.action.into(),
        detail: event.detail.to_string(),
        hash: String::new(),
    };
    let hash = hash(&before, &entry);
    let AuditEntry { number, at_ms, account, project, action, detail, .. } = entry;
    sql!(
        "INSERT INTO audit VALUES ($1, $2, $3, $4, $5, $6, $7)",
        number,
        at_ms,
        account,
        project,
        action,
        detail,
        hash
    )
    .run(writer)
    .await
    .map(drop)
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

    async fn content(&self, reader: &mut Connection) -> Result<Packed> {
        match self.merge {
            Some(merge) => merges::packed(reader, self.project, merge).await,
            None => history::packed(reader, self.project, self.revision).await,
        }
    }
}

/// Checks the hash chain, and every revision and merge against it. The chain alone cannot show that
/// its end was cut off or made anew, so it must also hold `known_head`.
pub async fn check(database: &Database, known_head: Option<&str>) -> Result<Checked> {
    check_in(&mut *database.snapshot().await?, known_head).await
}

pub(crate) async fn check_in(reader: &mut Connection, known_head: Option<&str>) -> Result<Checked> {
    let (mut checked, logged) = check_chain(reader, known_head).await?;
    check_stored(reader, logged, &mut checked).await?;
    Ok(checked)
}

/// Checks the hash chain, and also gives the revisions and merges that the log records.
async fn check_chain(
    reader: &mut Connection,
    mut known_head: Option<&str>,
) -> Result<(Checked, BTreeSet<LoggedVersion>)> {
    let (mut checked, mut logged) = (Checked::default(), BTreeSet::new());
    let page = "SELECT * FROM audit WHERE number > $1 ORDER BY number LIMIT 1000";
    while let entries @ [_, ..] = &sql!(page, checked.entries).all::<AuditEntry>(reader).await?[..]
    {
        for entry in entries {
            if entry.number != checked.entries + 1 {
                checked.findings.push(format!("Entry {} is missing.", checked.entries + 1));
            } else if entry.hash != hash(&checked.head, entry) {
                checked.findings.push(format!("Entry {} does not match its hash.", entry.number));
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
            (checked.entries, checked.head) = (entry.number, entry.hash.clone());
        }
    }
    checked.findings.extend(known_head.map(|head| format!("No entry has the hash {head}.")));
    Ok((checked, logged))
}

async fn check_stored(
    reader: &mut Connection,
    mut logged: BTreeSet<LoggedVersion>,
    checked: &mut Checked,
) -> Result<()> {
    let revisions =
        sql!("SELECT project, number AS revision, author, message, fingerprint FROM revisions");
    let revisions = revisions.all::<LoggedVersion>(reader).await?;
    checked.revisions = revisions.len();
    for stored in revisions.into_iter().chain(stored_merges(reader).await?) {
        let file = stored.content(reader).await?.file();
        let is_whole = file.is_ok_and(|file| digest(file) == stored.fingerprint);
        if !(logged.remove(&stored) && is_whole) {
            checked.findings.push(format!("{} is not as it was logged.", stored.name()));
        }
    }
    let missing =
        logged.iter().map(|entry| format!("{} is missing as it was logged.", entry.name()));
    checked.findings.extend(missing);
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
