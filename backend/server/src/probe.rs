//! The write with which the health check tests the database.

use tokio::sync::Mutex;
use tokio::time::Instant;

use crate::database::Database;
use crate::error::Result;

/// Tests that the database takes a write. Anyone may ask, so callers take turns and share results,
/// and cannot crowd out real writes.
#[derive(Default)]
pub struct Probe {
    /// When the last write that succeeded had begun.
    last_success: Mutex<Option<Instant>>,
}

impl Probe {
    pub async fn write(&self, database: &Database) -> Result<()> {
        let asked = Instant::now();
        let mut last_success = self.last_success.lock().await;
        if last_success.is_none_or(|begun| begun <= asked) {
            let begun = Instant::now();
            database.writer().await?.commit_unlogged().await?;
            *last_success = Some(begun);
        }
        Ok(())
    }
}
