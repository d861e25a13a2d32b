//! What all requests to one server share.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::database::Database;
use crate::probe::Probe;
use crate::proving::ProveFn;
use crate::queues::Queues;

#[derive(Clone)]
pub struct Server {
    pub database: Database,
    pub is_on_loopback: bool,
    /// What `needs_login` last found, so that the portal's files are served while the database is
    /// away.
    pub needed_login: Arc<AtomicBool>,
    /// Saves take turns by the project's number, so that none merges in vain.
    pub save_queues: Arc<Queues<i64>>,
    /// Proofs take turns by the project's and the revision's number, so that none is made twice.
    pub proof_queues: Arc<Queues<(i64, i64)>>,
    pub prove: ProveFn,
    pub probe: Arc<Probe>,
}

impl Server {
    pub fn new(database: Database, is_on_loopback: bool, prove: ProveFn) -> Self {
        Self {
            database,
            is_on_loopback,
            needed_login: Arc::default(),
            save_queues: Arc::default(),
            proof_queues: Arc::default(),
            prove,
            probe: Arc::default(),
        }
    }
}
