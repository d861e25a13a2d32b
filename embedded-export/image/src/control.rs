//! The interlocking's control table.

use crate::records::{
    Conflict, Control, DetectionSection, Device, Lock, NONE, Record, SectionNumber, ShuntingRoute,
    Slice, Stretch,
};
use crate::{Payload, PayloadError};

/// Every number and slice in it has been found to lie within its table.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ControlTable<'a> {
    pub sections: &'a [DetectionSection],
    pub stretches: &'a [Stretch],
    pub devices: &'a [Device],
    pub shunting_routes: &'a [ShuntingRoute],
    /// One for each train route, and then one for each shunting route.
    pub entries: &'a [Control],
    section_numbers: &'a [SectionNumber],
    locks: &'a [Lock],
    conflicts: &'a [Conflict],
}

impl<'a> ControlTable<'a> {
    /// `None` for an image that has no control table.
    pub(crate) fn read(payload: &Payload<'a>, tracks: usize) -> Result<Option<Self>, PayloadError> {
        if !payload.has::<Control>() {
            return Ok(None);
        }
        let is_text = |slice| payload.text(slice).is_some();
        let is_within = |number: u32, count: usize| (number as usize) < count;
        let is_none_or_within = |number: u32, count| number == NONE || is_within(number, count);

        let stretches = payload.require::<Stretch>(|own| is_within(own.track.get(), tracks))?;
        let sections = payload.require::<DetectionSection>(|own| {
            is_text(own.id) && is_text(own.name) && own.stretches.of(stretches).is_some()
        })?;
        let devices = payload.require::<Device>(|own| {
            is_text(own.id)
                && is_text(own.name)
                && is_none_or_within(own.section.get(), sections.len())
        })?;
        let shunting_routes =
            payload.require::<ShuntingRoute>(|own| is_text(own.end) && is_text(own.positions))?;
        let entry_count = payload.routes.len().saturating_add(shunting_routes.len());
        let section_numbers =
            payload.require::<SectionNumber>(|own| is_within(own.section.get(), sections.len()))?;
        let locks = payload.require::<Lock>(|own| is_within(own.device.get(), devices.len()))?;
        let conflicts =
            payload.require::<Conflict>(|own| is_within(own.entry.get(), entry_count))?;
        let entries = payload.require::<Control>(|own| {
            is_within(own.signal.get(), devices.len())
                && is_none_or_within(own.end_signal.get(), devices.len())
                && is_none_or_within(own.approach.get(), sections.len())
                && [own.sections, own.flank_sections, own.overlap_sections]
                    .iter()
                    .all(|own| own.of(section_numbers).is_some())
                && [own.locks, own.flank_locks, own.overlap_locks]
                    .iter()
                    .all(|own| own.of(locks).is_some())
                && own.conflicts.of(conflicts).is_some()
        })?;
        if entries.len() != entry_count {
            return Err(PayloadError::BadSection(Control::TAG));
        }
        Ok(Some(Self {
            sections,
            stretches,
            devices,
            shunting_routes,
            entries,
            section_numbers,
            locks,
            conflicts,
        }))
    }

    /// One of an entry's three lists of sections. `None` for a slice of something else.
    pub fn section_numbers(&self, slice: Slice) -> Option<&'a [SectionNumber]> {
        slice.of(self.section_numbers)
    }

    /// One of an entry's three lists of locks.
    pub fn locks(&self, slice: Slice) -> Option<&'a [Lock]> {
        slice.of(self.locks)
    }

    /// By rising entry.
    pub fn conflicts(&self, entry: usize) -> Option<&'a [Conflict]> {
        self.entries.get(entry)?.conflicts.of(self.conflicts)
    }

    /// True only of two different entries that exist, and do not conflict.
    pub fn are_compatible(&self, a: usize, b: usize) -> bool {
        let spares = |own, other| {
            self.conflicts(own)
                .is_some_and(|all| all.iter().all(|own| own.entry.get() as usize != other))
        };
        a != b && spares(a, b) && spares(b, a)
    }
}
