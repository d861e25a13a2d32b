//! Lets this process's saves to one project take turns, so that none merges in vain.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use tokio::sync::OwnedMutexGuard;

/// A queue for each project.
#[derive(Default)]
pub struct SaveQueues(Mutex<BTreeMap<i64, Weak<tokio::sync::Mutex<()>>>>);

impl SaveQueues {
    /// Waits for the turn to save. The turn ends when the guard is dropped.
    pub async fn take_turn(&self, project: i64) -> OwnedMutexGuard<()> {
        let queue = {
            let mut queues = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            queues.retain(|_, queue| queue.strong_count() > 0);
            let queue = queues.get(&project).and_then(Weak::upgrade).unwrap_or_default();
            queues.insert(project, Arc::downgrade(&queue));
            queue
        };
        queue.lock_owned().await
    }
}
