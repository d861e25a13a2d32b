//! The schema's versions, and the scripts that lead from each to the next.

use sqlx::SqlStr;
use sqlx::migrate::{MigrateError, Migration, MigrationType, Migrator};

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

/// Brings the schema up to date. PostgreSQL takes a lock for this. On SQLite, a process that loses
/// the race finds the work done at its next try.
pub async fn migrate(connection: &mut Connection, is_postgresql: bool) -> Result<()> {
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
