//! SQLite or PostgreSQL, behind one set of queries.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
use sqlx::any::{AnyArguments, AnyPoolOptions, AnyRow, AnyTypeInfoKind};
use sqlx::migrate::{MigrateError, Migration, MigrationType, Migrator};
use sqlx::pool::PoolConnection;
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{Any, AnyPool, Column, ConnectOptions, Row, SqlStr, Transaction, ValueRef};
use tokio::sync::{Mutex, OwnedMutexGuard};
use tokio::time::timeout;

use crate::audit;
use crate::error::{Error, Result};

pub type Connection = sqlx::AnyConnection;

const CONNECTIONS: u32 = 8;
const SQLITE_FILE: &str = "pointwork.sqlite";
/// How long to wait for a connection, or for the turn to write. The settings below wait as long for
/// a lock.
const MAX_WAIT: Duration = Duration::from_secs(10);
/// A commit has reached the disk when it returns, and readers never wait for a writer.
const SQLITE_SETTINGS: &str =
    "PRAGMA busy_timeout = 10000; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL";
/// A server that hangs while it writes must not stop the others for good.
const POSTGRESQL_SETTINGS: &str = "SET default_transaction_isolation = 'read committed';
    SET lock_timeout = '10s'; SET idle_in_transaction_session_timeout = '120s'";
/// Each migration's script for SQLite, and its script for PostgreSQL.
const MIGRATIONS: [[&str; 2]; 5] = [
    [include_str!("../migrations/1-tables.sql"); 2],
    [
        include_str!("../migrations/2-append-only.sqlite.sql"),
        include_str!("../migrations/2-append-only.postgresql.sql"),
    ],
    [include_str!("../migrations/3-carried-images.sql"); 2],
    [include_str!("../migrations/4-merges-and-corrections.sql"); 2],
    [
        include_str!("../migrations/5-append-only.sqlite.sql"),
        include_str!("../migrations/5-append-only.postgresql.sql"),
    ],
];
pub const SCHEMA_VERSION: usize = MIGRATIONS.len();

#[derive(Clone)]
pub struct Database {
    pool: AnyPool,
    /// The SQLite database's file. `None` with PostgreSQL.
    sqlite_file: Option<Arc<Path>>,
    /// This process's writers queue here, in order and without holding a connection.
    write_queue: Arc<Mutex<()>>,
}

/// The one transaction that may write. Nothing is kept unless it is committed.
pub struct Writer {
    transaction: Transaction<'static, Any>,
    _turn: OwnedMutexGuard<()>,
}

impl Database {
    pub fn is_in(folder: &Path) -> bool {
        folder.join(SQLITE_FILE).exists()
    }

    /// Opens the SQLite database in a folder. A missing folder or file is made, and the file is for
    /// its owner alone.
    pub async fn in_folder(folder: &Path) -> Result<Self> {
        std::fs::create_dir_all(folder)?;
        let (path, mut file) =
            (std::path::absolute(folder)?.join(SQLITE_FILE), std::fs::File::options());
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut file, 0o600);
        // Closing a file drops this process's locks on it, so an existing file is not opened here.
        match file.write(true).create_new(true).open(&path) {
            Err(error) if error.kind() != std::io::ErrorKind::AlreadyExists => {
                return Err(error.into());
            }
            _ => {}
        }
        let name = path.to_str().ok_or_else(|| Error::invalid("The folder's name is not UTF-8"))?;
        // sqlx escapes every character of the path in its URL, except `%`.
        let options = SqliteConnectOptions::new().filename(name.replace('%', "%25"));
        Self::open(options.to_url_lossy().as_str(), Some(path)).await
    }

    pub async fn at(url: &str) -> Result<Self> {
        match url.split_once("://") {
            Some(("postgres" | "postgresql", _)) => Self::open(url, None).await,
            _ => Err(Error::invalid("The database's URL must begin with postgres://")),
        }
    }

    async fn open(url: &str, sqlite_file: Option<PathBuf>) -> Result<Self> {
        let is_postgresql = sqlite_file.is_none();
        sqlx::any::install_default_drivers();
        let options = url.parse::<sqlx::any::AnyConnectOptions>()?.disable_statement_logging();
        // A pool would go on trying, and then hide the cause behind its time-out.
        let first = timeout(MAX_WAIT, options.connect()).await;
        let mut first = first.map_err(|_| Error::database("it does not answer"))??;
        let settings = if is_postgresql { POSTGRESQL_SETTINGS } else { SQLITE_SETTINGS };
        sqlx::raw_sql(settings).execute(&mut first).await?;
        migrate(&mut first, is_postgresql).await?;
        let pool = AnyPoolOptions::new()
            .max_connections(CONNECTIONS)
            .acquire_timeout(MAX_WAIT)
            .test_before_acquire(is_postgresql)
            .after_connect(move |connection, _| {
                Box::pin(
                    async move { sqlx::Executor::execute(connection, settings).await.map(drop) },
                )
            });
        let pool = pool.connect_with(options).await?;
        sqlx::Connection::close(first).await?;
        Ok(Self { pool, sqlite_file: sqlite_file.map(Into::into), write_queue: Arc::default() })
    }

    pub async fn close(&self) {
        self.pool.close().await;
    }

    pub(crate) async fn reader(&self) -> Result<PoolConnection<Any>> {
        Ok(self.pool.acquire().await?)
    }

    /// A transaction whose reads all see the database at one moment.
    pub(crate) async fn snapshot(&self) -> Result<Transaction<'static, Any>> {
        let mut snapshot = self.pool.begin().await?;
        if self.sqlite_file.is_none() {
            sql!("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ").run(&mut snapshot).await?;
        }
        Ok(snapshot)
    }

    pub(crate) async fn writer(&self) -> Result<Writer> {
        // SQLite would go on writing to a deleted file, and all of that would be lost.
        if self.sqlite_file.as_ref().is_some_and(|file| !file.exists()) {
            return Err(Error::database("its file is gone"));
        }
        let turn = timeout(MAX_WAIT, self.write_queue.clone().lock_owned()).await;
        let turn = turn.map_err(|_| Error::database("another write does not end"))?;
        let mut transaction = self.pool.begin().await?;
        sql!("UPDATE pen SET turn = turn + 1").run(&mut transaction).await?;
        Ok(Writer { transaction, _turn: turn })
    }
}

/// Brings the schema up to date. PostgreSQL takes a lock for this. On SQLite, a process that loses
/// the race finds the work done at its next try.
async fn migrate(connection: &mut Connection, is_postgresql: bool) -> Result<()> {
    let migrations = (1..).zip(MIGRATIONS).map(|(version, scripts)| {
        let script = SqlStr::from_static(scripts[usize::from(is_postgresql)]);
        Migration::new(version, "".into(), MigrationType::Simple, script, false)
    });
    let (migrator, mut tries) = (Migrator::with_migrations(migrations.collect()), 0);
    loop {
        tries += 1;
        return match migrator.run_direct(None, connection, false).await {
            Ok(()) => Ok(()),
            Err(MigrateError::VersionMissing(_)) => Err(Error::invalid(
                "The database is of a later Pointwork. Use that, or a later one",
            )),
            Err(_) if !is_postgresql && tries <= SCHEMA_VERSION => continue,
            Err(error) => Err(Error::internal(error)),
        };
    }
}

impl Writer {
    /// Commits the change together with its entry in the audit log.
    pub async fn commit(mut self, event: audit::AuditEvent<'_>) -> Result<()> {
        audit::append(&mut self, event).await?;
        self.commit_unlogged().await
    }

    pub async fn commit_unlogged(self) -> Result<()> {
        Ok(self.transaction.commit().await?)
    }
}

impl std::ops::Deref for Writer {
    type Target = Connection;
    fn deref(&self) -> &Connection {
        &self.transaction
    }
}

impl std::ops::DerefMut for Writer {
    fn deref_mut(&mut self) -> &mut Connection {
        &mut self.transaction
    }
}

pub struct Sql<'q>(pub sqlx::query::Query<'q, Any, AnyArguments>);

/// A statement, and the values of its `$1`, `$2` and so on.
macro_rules! sql {
    ($text:expr $(, $value:expr)* $(,)?) => {
        $crate::database::Sql(sqlx::query($text)$(.bind($value))*)
    };
}
pub(crate) use sql;

impl Sql<'_> {
    /// Runs the statement, and returns how many rows it has changed.
    pub async fn run(self, connection: &mut Connection) -> Result<u64> {
        Ok(self.0.execute(connection).await?.rows_affected())
    }

    /// Reads all rows. A row of one column is read as its value, and any other by column names.
    pub async fn all<T: DeserializeOwned>(self, connection: &mut Connection) -> Result<Vec<T>> {
        let read = |row: &AnyRow| {
            let members = to_json(row)?;
            let value = match members.len() {
                1 => members.into_values().next().unwrap_or_default(),
                _ => Value::Object(members),
            };
            serde_json::from_value(value).map_err(Error::internal)
        };
        self.0.fetch_all(connection).await?.iter().map(read).collect()
    }

    pub async fn first<T: DeserializeOwned>(
        self,
        connection: &mut Connection,
    ) -> Result<Option<T>> {
        Ok(self.all(connection).await?.into_iter().next())
    }

    /// One more than the `max` that the query selects, or 1 if there are no rows.
    pub async fn next_number(self, connection: &mut Connection) -> Result<i64> {
        Ok(self.first::<Option<i64>>(connection).await?.flatten().unwrap_or(0) + 1)
    }

    pub async fn bytes(self, connection: &mut Connection) -> Result<Option<Vec<u8>>> {
        let row = self.0.fetch_optional(connection).await?;
        Ok(row.map(|row| row.try_get::<Option<_>, _>(0)).transpose()?.flatten())
    }
}

/// A row as a JSON object, by column name. Bytes become `{"base64": …}`.
pub fn to_json(row: &AnyRow) -> Result<Map<String, Value>> {
    let member = |at: usize| {
        let value = match row.try_get_raw(at)?.type_info().kind() {
            AnyTypeInfoKind::Null => Value::Null,
            AnyTypeInfoKind::Text => row.try_get::<String, _>(at)?.into(),
            AnyTypeInfoKind::Blob => {
                serde_json::json!({"base64": BASE64_STANDARD.encode(row.try_get::<Vec<u8>, _>(at)?)})
            }
            _ => row.try_get::<i64, _>(at)?.into(),
        };
        Ok((row.column(at).name().to_owned(), value))
    };
    (0..row.len()).map(member).collect()
}

pub fn now_ms() -> i64 {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis() as i64
}
