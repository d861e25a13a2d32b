//! One balise group's telegrams.

use crate::records::{BaliseGroup, BaliseTelegram};
use crate::{Payload, PayloadError};

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Balises<'a> {
    pub group: &'a BaliseGroup,
    /// Message after message, each with one for every balise.
    pub telegrams: &'a [BaliseTelegram],
}

impl<'a> Balises<'a> {
    pub(crate) fn read(payload: &Payload<'a>) -> Result<Self, PayloadError> {
        payload.require::<BaliseGroup>(|own| payload.are_texts([own.id, own.name, own.signal]))?;
        let group: &BaliseGroup = payload.single()?;
        let telegrams = payload.require::<BaliseTelegram>(|own| own.place < group.balises)?;
        Ok(Self { group, telegrams })
    }
}
