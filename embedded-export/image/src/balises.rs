//! One balise group's telegrams.

use crate::records::{BaliseGroup, BaliseTelegram};
use crate::{Payload, PayloadError};

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Balises<'a> {
    pub group: &'a BaliseGroup,
    /// The telegrams, message after message. Each message has one telegram for every balise.
    pub telegrams: &'a [BaliseTelegram],
}

impl<'a> Balises<'a> {
    pub(crate) fn read(payload: &Payload<'a>) -> Result<Self, PayloadError> {
        payload.require::<BaliseGroup>(|group| {
            payload.are_texts([group.id, group.name, group.signal])
        })?;
        let group: &BaliseGroup = payload.single()?;
        let telegrams =
            payload.require::<BaliseTelegram>(|telegram| telegram.place < group.balises)?;
        Ok(Self { group, telegrams })
    }
}
