//! SQLite or PostgreSQL, behind one set of queries. Many may read at once, and one may write.
//!
//! `opening` connects, `migrations` brings the schema up to date, and `query` runs statements.

mod migrations;
mod opening;
pub mod query;

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use sqlx::pool::PoolConnection;
use sqlx::{Any, AnyPool, Transaction};
use tokio::sync::{Mutex, OwnedMutexGuard};
use tokio::time::timeout;

use crate::error::{Error, Result};
pub use migrations::SCHEMA_VERSION;
pub(crate) use query::sql;
pub use query::{Connection, Sql, to_json};

/// How long to wait for a connection, or for the turn to write. The engines' settings in `opening`
/// wait as long for a lock.
const MAX_WAIT: Duration = Duration::from_secs(10);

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

impl Writer {
    /// Commits a change that needs no entry in the audit log, or has appended its entries already.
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
