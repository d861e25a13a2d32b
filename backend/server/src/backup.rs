//! A backup is gzipped lines of JSON, the same for both engines: a header, each row, and a count.

use std::io::{BufRead, BufReader, Read, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use futures_util::TryStreamExt;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use sqlx::AssertSqlSafe;

use crate::audit::{AuditEvent, OPERATOR};
use crate::clock::now_ms;
use crate::database::{Connection, Database, SCHEMA_VERSION, sql, to_json};
use crate::error::{Error, Result};
use crate::integrity;
use crate::numbering::SpentNumbers;

/// The tables of a backup, each after the tables that it refers to.
const TABLES: [&str; 17] = [
    "accounts",
    "credentials",
    "projects",
    "members",
    "revisions",
    "merges",
    "spent_numbers",
    "reviews",
    "comments",
    "releases",
    "renewals",
    "signatures",
    "released_units",
    "carried_images",
    "flashings",
    "corrections",
    "audit",
];
const RESTORED: &str = "restored";
/// Unless it is known how far project and revision numbers had gone, a restore skips this many, and
/// one more for each second since the backup.
const MIN_SKIPPED_NUMBERS: i64 = 1000;

#[derive(Clone, Copy, Default)]
pub struct RestoreOptions {
    pub may_replace: bool,
    /// How many project and revision numbers to skip, in place of the estimate.
    pub skipped_numbers: Option<u32>,
}

#[derive(Serialize)]
pub struct Restored {
    pub rows: u64,
    /// How many numbers are passed over, beyond those that are known to be used. `None` if an
    /// estimate is needed and the backup does not tell its age.
    pub skipped_numbers: Option<i64>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum BackupRecord {
    PointworkBackup { schema: usize, made_ms: Option<i64> },
    Row(String, Map<String, Value>),
    Rows(u64),
}

/// Writes a backup of one moment, whatever is saved meanwhile. Returns the number of rows.
pub async fn write(database: &Database, file: impl Write) -> Result<u64> {
    let (mut file, mut count) = (GzEncoder::new(file, Compression::fast()), 0);
    let mut put = |line: BackupRecord| file.write_all(format!("{}\n", json!(line)).as_bytes());
    put(BackupRecord::PointworkBackup { schema: SCHEMA_VERSION, made_ms: Some(now_ms()) })?;
    let mut snapshot = database.snapshot().await?;
    for table in TABLES {
        let mut rows =
            sqlx::query(AssertSqlSafe(format!("SELECT * FROM {table}"))).fetch(&mut *snapshot);
        while let Some(row) = rows.try_next().await? {
            put(BackupRecord::Row(table.into(), to_json(&row)?))?;
            count += 1;
        }
    }
    put(BackupRecord::Rows(count))?;
    file.finish()?.flush()?;
    Ok(count)
}

/// Restores a backup, wholly or not at all. Servers that share the database wait to write, and then
/// see what was restored.
pub async fn restore(
    database: &Database,
    file: impl Read,
    options: RestoreOptions,
) -> Result<Restored> {
    let mut lines =
        (1..).zip(BufReader::new(GzDecoder::new(file)).lines()).map(|(number, line)| {
            let damaged = |cause: String| {
                Error::invalid(format!("Line {number} of the backup is damaged: {cause}"))
            };
            serde_json::from_str(&line.map_err(|error| damaged(error.to_string()))?)
                .map_err(|error| damaged(error.to_string()))
        });
    let made_ms = match lines.next() {
        Some(Ok(BackupRecord::PointworkBackup { schema: ..=SCHEMA_VERSION, made_ms })) => made_ms,
        Some(Ok(BackupRecord::PointworkBackup { .. })) => {
            return Err(Error::invalid("The backup is of a later Pointwork"));
        }
        _ => return Err(Error::invalid("It is no backup of Pointwork")),
    };
    let mut writer = database.writer().await?;
    let replaced = unbroken_log(&mut writer).await?;
    if !replaced.is_empty() && !options.may_replace {
        let message = "The database is not empty. Give --replace to lose all that it holds";
        return Err(Error::refused("not-empty", message));
    }
    let spent = SpentNumbers::read(&mut writer).await?;
    clear(&mut writer).await?;
    let rows = fill(&mut writer, lines).await?;

    // A database that went on from the backup knows every number that was used since.
    let last =
        sql!("SELECT hash FROM audit ORDER BY number DESC LIMIT 1").first(&mut writer).await?;
    let estimate = match last.is_some_and(|last| replaced.contains(&last)) {
        true => Some(0),
        false => made_ms.map(|made_ms| MIN_SKIPPED_NUMBERS + (now_ms() - made_ms).max(0) / 1000),
    };
    let skipped_numbers = options.skipped_numbers.map(i64::from).or(estimate);
    let skipping = SpentNumbers::read(&mut writer).await?.skipping(skipped_numbers.unwrap_or(0));
    skipping.keep(&mut writer).await?;
    spent.keep(&mut writer).await?;

    let detail =
        json!({"rows": rows, "replaced_head": replaced.last(), "skipped_numbers": skipped_numbers});
    writer
        .commit(AuditEvent { account: OPERATOR, project: None, action: RESTORED, detail })
        .await?;
    Ok(Restored { rows, skipped_numbers })
}

/// The hashes of the audit log from the last restore on. The history before that restore may have
/// been continued in another database.
async fn unbroken_log(reader: &mut Connection) -> Result<Vec<String>> {
    let query = "SELECT hash FROM audit
                 WHERE number >= (SELECT coalesce(max(number), 0) FROM audit WHERE action = $1)
                 ORDER BY number";
    sql!(query, RESTORED).all(reader).await
}

async fn clear(writer: &mut Connection) -> Result<()> {
    sql!("UPDATE pen SET turn = -1").run(writer).await?;
    sql!("DELETE FROM proofs").run(writer).await?;
    for table in TABLES.into_iter().rev() {
        sql!(AssertSqlSafe(format!("DELETE FROM {table}"))).run(writer).await?;
    }
    sql!("UPDATE pen SET turn = 0").run(writer).await.map(drop)
}

/// Inserts the backup's rows and returns their number. Fails unless all are there and pass the
/// audit.
async fn fill(
    writer: &mut Connection,
    lines: impl Iterator<Item = Result<BackupRecord>>,
) -> Result<u64> {
    let (mut count, mut stated) = (0, None);
    for line in lines {
        match line? {
            BackupRecord::Row(table, row) => count += insert(writer, &table, row).await?,
            BackupRecord::Rows(rows) => stated = Some(rows),
            BackupRecord::PointworkBackup { .. } => stated = None,
        }
    }
    if stated != Some(count) {
        return Err(Error::invalid("The backup is not whole"));
    } else if let Some(finding) = integrity::check_in(writer, None).await?.findings.first() {
        return Err(Error::invalid(format!(
            "The backup fails the audit. {}",
            finding.trim_end_matches('.')
        )));
    }
    Ok(count)
}

async fn insert(writer: &mut Connection, table: &str, mut row: Map<String, Value>) -> Result<u64> {
    let unknown = || Error::invalid(format!("The backup has a row of {table:?} that does not fit"));
    let is_plain =
        |name: &String| name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_');
    // PostgreSQL wants to know the type even of a null.
    row.retain(|_, value| !value.is_null());
    if !TABLES.contains(&table) || !row.keys().all(is_plain) {
        return Err(unknown());
    }
    let columns = Vec::from_iter(row.keys().map(String::as_str)).join(", ");
    let placeholders =
        Vec::from_iter((1..=row.len()).map(|position| format!("${position}"))).join(", ");
    let mut query = sqlx::query(AssertSqlSafe(format!(
        "INSERT INTO {table} ({columns}) VALUES ({placeholders})"
    )));
    for value in row.values() {
        query = match (value.as_i64(), value.as_str(), value["base64"].as_str()) {
            (Some(number), ..) => query.bind(number),
            (_, Some(text), _) => query.bind(text),
            (.., Some(bytes)) => query.bind(BASE64_STANDARD.decode(bytes).map_err(|_| unknown())?),
            _ => return Err(unknown()),
        };
    }
    Ok(query.execute(writer).await?.rows_affected())
}
