//! Keeps long computations off the async threads.

use std::sync::LazyLock;
use std::thread::available_parallelism;

use tokio::sync::Semaphore;

use crate::error::{Error, Result};

/// Each kind takes much memory, so only one runs for each core. No kind can hold up another.
pub static COMPILING: LazyLock<Semaphore> = LazyLock::new(one_for_each_core);
pub static HASHING: LazyLock<Semaphore> = LazyLock::new(one_for_each_core);
pub static PARSING: LazyLock<Semaphore> = LazyLock::new(one_for_each_core);

fn one_for_each_core() -> Semaphore {
    Semaphore::new(available_parallelism().map_or(1, Into::into))
}

pub async fn aside<T: Send + 'static>(
    kind: &'static Semaphore,
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    let permit = kind.acquire().await.map_err(Error::internal)?;
    // The permit goes along, since the work goes on even if its caller has hung up.
    let done = tokio::task::spawn_blocking(move || (work(), permit).0);
    done.await.map_err(Error::internal)?
}
