//! The receiving end of the time-triggered link.
//!
//! Both ends count milliseconds on clocks that agree to well within one period. Sequence numbers and
//! time stamps may wrap.

use core::num::NonZeroU32;

use thiserror::Error;

use super::route_state::{Header, Layout, RouteState, TelegramError};

#[allow(deprecated)]
pub use crate::deprecated::Link;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LinkSettings {
    pub sender: u16,
    pub receiver: u16,
    pub period_ms: NonZeroU32,
    /// A state is given up when its time stamp is this old.
    pub timeout_ms: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum Rejection {
    #[error(transparent)]
    Malformed(#[from] TelegramError),
    #[error("it is not of this link, or its sequence number does not fit its time stamp")]
    Inserted,
    #[error("it has come before")]
    Repeated,
    #[error("a later one has come before it")]
    Reordered,
    #[error("it is too old")]
    Delayed,
}

/// Holds the last good telegram, and gives its routes for as long as it is fresh.
#[derive(Clone, Debug)]
pub struct Receiver<M> {
    layout: Layout,
    link: LinkSettings,
    memory: M,
    /// The last good telegram's sequence number, and its time stamp on the receiver's clock.
    last: Option<(u32, u64)>,
}

impl<M: AsRef<[u8]> + AsMut<[u8]>> Receiver<M> {
    /// `memory` must have room for one telegram.
    pub fn new(layout: Layout, link: LinkSettings, memory: M) -> Result<Self, TelegramError> {
        let expected = layout.bytes();
        memory.as_ref().get(..expected).ok_or(TelegramError::WrongLength { expected })?;
        Ok(Self { layout, link, memory, last: None })
    }

    /// Returns how many telegrams were lost before this one. A rejected telegram changes nothing.
    pub fn receive(&mut self, now_ms: u64, telegram: &[u8]) -> Result<u32, Rejection> {
        let (Header { sender, receiver, sequence, time_stamp_ms }, _) =
            self.layout.decode(telegram)?;
        let age = i64::from((now_ms as u32).wrapping_sub(time_stamp_ms).cast_signed());
        if (sender, receiver) != (self.link.sender, self.link.receiver)
            || age <= i64::from(self.link.period_ms.get()).saturating_neg()
        {
            return Err(Rejection::Inserted);
        }
        let sent_ms = now_ms.checked_add_signed(age.saturating_neg()).ok_or(Rejection::Delayed)?;
        if !self.is_fresh(sent_ms, now_ms) {
            return Err(Rejection::Delayed);
        }
        let lost = match self.last.filter(|&(_, last_ms)| self.is_fresh(last_ms, now_ms)) {
            Some(last) => self.lost_since(last, sequence, sent_ms)?,
            // After an outage any number will do, since the sender may have restarted.
            None => 0,
        };
        for (kept, &byte) in self.memory.as_mut().iter_mut().zip(telegram) {
            *kept = byte;
        }
        self.last = Some((sequence, sent_ms));
        Ok(lost)
    }

    /// The routes in use. `None` is the safe state: nothing is known, and no route may be relied on.
    pub fn routes(&self, now_ms: u64) -> Option<impl Iterator<Item = RouteState>> {
        let telegram = self.memory.as_ref().get(..self.layout.bytes());
        self.layout.decode(telegram.filter(|_| self.is_up(now_ms))?).ok().map(|(_, routes)| routes)
    }

    /// Whether the last telegram still counts. Unlike [`routes`](Self::routes), this decodes nothing.
    #[doc(hidden)]
    pub fn is_up(&self, now_ms: u64) -> bool {
        self.last.is_some_and(|(_, sent_ms)| self.is_fresh(sent_ms, now_ms))
    }

    /// A clock that is put back must not give an old state more time.
    fn is_fresh(&self, sent_ms: u64, now_ms: u64) -> bool {
        now_ms.saturating_sub(sent_ms) < self.link.timeout_ms.into()
            && sent_ms.saturating_sub(now_ms) < self.link.period_ms.get().into()
    }

    fn lost_since(
        &self,
        (last, last_ms): (u32, u64),
        sequence: u32,
        sent_ms: u64,
    ) -> Result<u32, Rejection> {
        let steps = sequence.wrapping_sub(last).cast_signed();
        let periods = sent_ms.saturating_sub(last_ms).div_ceil(self.link.period_ms.get().into());
        match (steps, sent_ms.cmp(&last_ms)) {
            (0, core::cmp::Ordering::Equal) => Err(Rejection::Repeated),
            (..0, core::cmp::Ordering::Less) => Err(Rejection::Reordered),
            (1.., _) if u64::from(steps.unsigned_abs()) <= periods => {
                Ok(steps.unsigned_abs().saturating_sub(1))
            }
            _ => Err(Rejection::Inserted),
        }
    }
}
