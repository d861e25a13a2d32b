//! The schema's versions, and the scripts that lead from each to the next.

use std::time::{Duration, Instant};

use sqlx::SqlStr;
use sqlx::migrate::{MigrateError, Migration, MigrationType, Migrator};

use super::MAX_WAIT;
use super::query::Connection;
use crate::error::{Error, Result};

/// Each migration's script for SQLite, and its script for PostgreSQL.
const MIGRATIONS: [[&str; 2]; 6] = [
    [include_str!("../../migrations/1-tables.sql"); 2],
    [
        include_str!("../../migrations/2-append-only.sqlite.sql"),
        include_str!("../../migrations/2-append-only.postgresql.sql"),
    ],
    [include_str!("../../migrations/3-carried-images.sql"); 2],
    [include_str!("../../migrations/4-merges-and-corrections.sql"); 2],
    [
        include_str!("../../migrations/5-append-only.sqlite.sql"),
        include_str!("../../migrations/5-append-only.postgresql.sql"),
    ],
    [include_str!("../../migrations/6-proofs.sql"); 2],
];
pub const SCHEMA_VERSION: usize = MIGRATIONS.len();

/// On SQLite, a process that loses a race to open the database waits this long before each try.
const PAUSE: Duration = Duration::from_millis(50);
const MAX_TRIES: usize = 40;

/// Applies the connection's settings, and brings the schema up to date. PostgreSQL takes a lock for
/// this. SQLite refuses one of two processes at once, which finds the work done at a later try.
pub async fn migrate(
    connection: &mut Connection,
    settings: &'static str,
    is_postgresql: bool,
) -> Result<()> {
    let migrations = (1..).zip(MIGRATIONS).map(|(version, scripts)| {
        let script = SqlStr::from_static(scripts[usize::from(is_postgresql)]);
        Migration::new(version, "".into(), MigrationType::Simple, script, false)
    });
    let (migrator, mut tries) = (Migrator::with_migrations(migrations.collect()), 0);
    let started = Instant::now();
    loop {
        tries += 1;
        let error = match sqlx::raw_sql(settings).execute(&mut *connection).await {
            Err(error) => error.into(),
            Ok(_) => match migrator.run_direct(None, connection, false).await {
                Ok(()) => return Ok(()),
                Err(MigrateError::VersionMissing(_)) => {
                    return Err(Error::invalid(
                        "The database is of a later Pointwork. Use that, or a later one",
                    ));
                }
                Err(error) => Error::internal(error),
            },
        };
        if is_postgresql || tries == MAX_TRIES || started.elapsed() > MAX_WAIT {
            return Err(error);
        }
        tokio::time::sleep(PAUSE).await;
    }
}
