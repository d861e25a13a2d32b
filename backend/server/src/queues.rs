//! Lets this process's requests about one thing take turns, so that none works in vain.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use tokio::sync::OwnedMutexGuard;

/// A queue for each key.
#[derive(Default)]
pub struct Queues<Key>(Mutex<BTreeMap<Key, Weak<tokio::sync::Mutex<()>>>>);

impl<Key: Ord> Queues<Key> {
    /// Waits for the turn. The turn ends when the guard is dropped.
    pub async fn take_turn(&self, key: Key) -> OwnedMutexGuard<()> {
        let queue = {
            let mut queues = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            queues.retain(|_, queue| queue.strong_count() > 0);
            let queue = queues.get(&key).and_then(Weak::upgrade).unwrap_or_default();
            queues.insert(key, Arc::downgrade(&queue));
            queue
        };
        queue.lock_owned().await
    }
}
