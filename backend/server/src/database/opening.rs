//! Opens a database, with the settings that its engine needs.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use sqlx::ConnectOptions;
use sqlx::any::AnyPoolOptions;
use sqlx::sqlite::SqliteConnectOptions;
use tokio::time::timeout;

use super::migrations::migrate;
use super::{Database, MAX_WAIT};
use crate::error::{Error, Result};

const MAX_CONNECTIONS: u32 = 8;
const SQLITE_FILE: &str = "pointwork.sqlite";
/// A commit has reached the disk when it returns, and readers never wait for a writer.
const SQLITE_SETTINGS: &str =
    "PRAGMA busy_timeout = 10000; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL";
/// A server that hangs while it writes must not stop the others for good.
const POSTGRESQL_SETTINGS: &str = "SET default_transaction_isolation = 'read committed';
    SET lock_timeout = '10s'; SET idle_in_transaction_session_timeout = '120s'";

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
        migrate(&mut first, settings, is_postgresql).await?;
        let pool = AnyPoolOptions::new()
            .max_connections(MAX_CONNECTIONS)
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
}
