//! A balise group, with the encoder that chooses its message by its signal.

use pointwork_image::records::BaliseTelegram;
use pointwork_image::{Balises, Content};

use crate::{BootError, Flash, TelegramRoute};

const FIXED: u8 = 1;
const STOP: u8 = 2;
const DEFAULT: u8 = 3;
const ROUTE: u8 = 4;

#[derive(Clone, Copy, Debug)]
pub struct BaliseGroup<'a>(Balises<'a>);

impl<'a> BaliseGroup<'a> {
    pub fn boot(flash: Flash<'a>) -> Result<Self, BootError> {
        match flash.open()? {
            (_, Content::Balises(balises)) => Ok(Self(balises)),
            _ => Err(BootError::Lacks("balise telegrams")),
        }
    }

    /// The shaped telegrams, in the nominal direction. `signal` is `None` while the encoder is cut
    /// off from the interlocking, and otherwise has the route that is cleared.
    pub fn message(&self, signal: Option<Option<TelegramRoute>>) -> Vec<&'a [u8]> {
        let is_sent = |telegram: &&BaliseTelegram| match (telegram.aspect, signal) {
            (FIXED, _) | (DEFAULT, None) | (STOP, Some(None)) => true,
            (ROUTE, Some(Some(TelegramRoute { start, end, index }))) => {
                [telegram.start, telegram.end, telegram.index] == [start, end, index]
            }
            _ => false,
        };
        self.0.telegrams.iter().filter(is_sent).map(|telegram| &telegram.shaped[..]).collect()
    }
}
