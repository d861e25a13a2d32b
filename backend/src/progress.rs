//! Shows on a terminal that long work goes on. A pipe gets nothing, and neither does short work.

use std::io::{IsTerminal, stderr};
use std::sync::atomic::{AtomicU8, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::ProgressBar;

const TICK: Duration = Duration::from_millis(250);

/// Runs `work` with a spinner. `work` may report the share that is done, from 0 to 1, and must not
/// print or prompt.
pub fn shown<T>(work: impl FnOnce(&dyn Fn(f64)) -> T) -> T {
    if !stderr().is_terminal() {
        return work(&|_| {});
    }
    let per_cent = AtomicU8::new(0);
    thread::scope(|scope| {
        let (_working, done) = mpsc::channel();
        scope.spawn(|| spin(done, &per_cent));
        work(&|share| per_cent.store((share * 100.0) as u8, Ordering::Relaxed))
    })
}

/// Shows the spinner until the sender of `done` is dropped.
fn spin(done: Receiver<()>, per_cent: &AtomicU8) {
    let spinner = ProgressBar::new_spinner();
    while done.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
        let seconds = spinner.elapsed().as_secs();
        spinner.set_message(match per_cent.load(Ordering::Relaxed) {
            known @ 1..100 => format!("Working, {seconds} s, {known} %"),
            _ => format!("Working, {seconds} s"),
        });
        spinner.tick();
    }
    spinner.finish_and_clear();
}
