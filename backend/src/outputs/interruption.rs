//! Holds Ctrl-C and its like back while files are half written.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::TERM_SIGNALS;
use signal_hook::{flag, low_level};

struct Signals {
    /// While this is set, a signal ends the process at once, as it would with no handler.
    is_idle: Arc<AtomicBool>,
    /// The signal that came meanwhile, or 0.
    pending: Arc<AtomicUsize>,
}

/// The signal handlers' state. Where a handler cannot be set, the signal keeps its usual effect.
static SIGNALS: LazyLock<Signals> = LazyLock::new(|| {
    let signals = Signals { is_idle: Arc::new(true.into()), pending: Arc::default() };
    for &signal in TERM_SIGNALS {
        _ = flag::register_conditional_default(signal, signals.is_idle.clone());
        _ = flag::register_usize(signal, signals.pending.clone(), signal as usize);
    }
    // With a handler for SIGXFSZ, a write beyond the limit on file sizes fails as on a full disk.
    #[cfg(unix)]
    let _ = flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
    signals
});

/// While a deferral lives, a signal that would end the process waits. The signal takes effect when
/// the deferral is dropped.
pub struct Deferral {
    was_idle: bool,
}

impl Deferral {
    pub fn begin() -> Self {
        Self { was_idle: SIGNALS.is_idle.swap(false, SeqCst) }
    }

    /// Fails if a signal is waiting, so that the work is given up and tidied away.
    pub fn check(&self) -> io::Result<()> {
        match SIGNALS.pending.load(SeqCst) {
            0 => Ok(()),
            _ => Err(io::Error::other("the command was interrupted")),
        }
    }
}

impl Drop for Deferral {
    fn drop(&mut self) {
        SIGNALS.is_idle.store(self.was_idle, SeqCst);
        let signal = SIGNALS.pending.load(SeqCst);
        if self.was_idle && signal != 0 {
            _ = low_level::emulate_default_handler(signal as i32);
        }
    }
}
