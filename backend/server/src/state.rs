//! What all requests to one server share.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::database::Database;
use crate::probe::Probe;
use crate::save_queues::SaveQueues;

#[derive(Clone)]
pub struct Server {
    pub database: Database,
    pub is_on_loopback: bool,
    /// What `needs_login` last found, so that the portal's files are served while the database is
    /// away.
    pub needed_login: Arc<AtomicBool>,
    pub save_queues: Arc<SaveQueues>,
    pub probe: Arc<Probe>,
}

impl Server {
    pub fn new(database: Database, is_on_loopback: bool) -> Self {
        Self {
            database,
            is_on_loopback,
            needed_login: Arc::default(),
            save_queues: Arc::default(),
            probe: Arc::default(),
        }
    }
}
