//! Keeps long computations off the async threads, and within the server's memory.

use std::sync::{Arc, LazyLock, Weak};
use std::thread::available_parallelism;
use std::time::Duration;

use axum::http::StatusCode;
use tokio::sync::{Semaphore, SemaphorePermit};
use tokio::time::timeout;

use crate::error::{Error, Result};

pub const MIB: usize = 1 << 20;
/// Work on a file up to this size is over in a moment, and never queues behind larger work.
pub const MAX_SMALL_BYTES: usize = 2 * MIB;
/// After this long in a queue, a request is told to come back later.
const MAX_WAIT: Duration = Duration::from_secs(120);

static CORES: LazyLock<usize> = LazyLock::new(|| available_parallelism().map_or(1, Into::into));
static LIGHT: LazyLock<Budget> = LazyLock::new(|| Budget::new(2 * *CORES));
static HASHING: LazyLock<Budget> = LazyLock::new(|| Budget::new(*CORES));
static READING: Budget = Budget::new(512 * MIB);
static COMPILING: Budget = Budget::new(1024 * MIB);
static PROVING: Budget = Budget::new(1024 * MIB);

/// A kind of background work. Each kind has a budget to itself, so that none can hold up another.
#[derive(Clone, Copy)]
pub enum Job {
    Light,
    Hashing,
    /// Reading, merging or writing files, of which the largest has this many bytes.
    Reading(usize),
    /// Compiling a project file of this many bytes, and building or sealing its release.
    Compiling(usize),
    /// Proving images, of which the largest payload has this many bytes.
    Proving(usize),
}

impl Job {
    /// The job's budget, and how much of it the job is expected to need.
    fn demand(self) -> (&'static Budget, usize) {
        match self {
            Self::Light | Self::Reading(..=MAX_SMALL_BYTES) => (&LIGHT, 1),
            Self::Hashing => (&HASHING, 1),
            Self::Reading(bytes) => (&READING, bytes.saturating_mul(10)),
            // A small file can hold a station with very many routes.
            Self::Compiling(bytes) => (&COMPILING, bytes.saturating_mul(50).max(512 * MIB)),
            // The prover needs about a kilobyte for each step of the logic's cycle.
            Self::Proving(bytes) => (&PROVING, bytes.saturating_mul(256).max(512 * MIB)),
        }
    }
}

/// Memory or threads that jobs share. Shares are handed out in the order in which they are asked
/// for.
pub struct Budget {
    free: Semaphore,
    whole: usize,
}

impl Budget {
    pub const fn new(whole: usize) -> Self {
        Self { free: Semaphore::const_new(whole), whole }
    }

    /// Waits for a share. A job that needs more than the whole budget gets all of it, and runs
    /// alone.
    pub async fn share(&self, amount: usize) -> Result<SemaphorePermit<'_>> {
        let amount = u32::try_from(amount.min(self.whole)).map_err(Error::internal)?;
        let share = timeout(MAX_WAIT, self.free.acquire_many(amount)).await;
        share.map_err(|_| Error::busy())?.map_err(Error::internal)
    }
}

/// Whoever waits for a job. A thread cannot be stopped from outside, so between its steps the job
/// asks whether the client still waits.
pub struct Client(Weak<()>);

impl Client {
    pub fn check_waiting(&self) -> Result<()> {
        match self.0.strong_count() {
            0 => Err(Error::new(StatusCode::REQUEST_TIMEOUT, "gone", "The client has gone.")),
            _ => Ok(()),
        }
    }
}

/// Runs `work` on a blocking thread, once the job's budget has room. The caller must hold no
/// connection to the database, since others would wait for that connection.
pub async fn in_background<T: Send + 'static>(
    job: Job,
    work: impl FnOnce(&Client) -> Result<T> + Send + 'static,
) -> Result<T> {
    let (budget, amount) = job.demand();
    let share = budget.share(amount).await?;
    // When a client hangs up, its request's future is dropped, and `waiting` with it.
    let waiting = Arc::new(());
    let client = Client(Arc::downgrade(&waiting));
    let done = tokio::task::spawn_blocking(move || {
        let _share = share;
        work(&client)
    });
    done.await.map_err(Error::internal)?
}

#[cfg(test)]
mod tests {
    use futures_util::FutureExt;
    use tokio::sync::oneshot;

    use super::*;

    #[tokio::test]
    async fn a_job_learns_that_its_client_has_gone_and_keeps_its_share_until_it_ends() {
        let ((started, has_started), (go_on, may_go_on)) = (oneshot::channel(), oneshot::channel());
        let (tell, told) = oneshot::channel();
        let request = tokio::spawn(in_background(Job::Reading(60 * MIB), move |client| {
            _ = started.send(client.check_waiting().is_ok());
            _ = may_go_on.blocking_recv();
            _ = tell.send(client.check_waiting().is_ok());
            Ok(())
        }));
        assert_eq!(has_started.await, Ok(true));
        request.abort();
        assert!(request.await.is_err());

        assert!(READING.share(30 * MIB).now_or_never().is_none());
        assert_eq!(in_background(Job::Reading(MIB), |_| Ok(7)).await.unwrap(), 7);
        go_on.send(()).unwrap();
        assert_eq!(told.await, Ok(false));
        assert!(READING.share(usize::MAX).await.is_ok());
    }
}
