//! The interlocking's control table.

use pointwork_vital::interlocking::{self, Entry, Part, State};
use zerocopy::little_endian::U32;

use crate::payload::{is_none_or_within, is_within};
use crate::records::{
    Conflict, Control, DetectionSection, Device, Lock, NONE, Record, SectionNumber, ShuntingRoute,
    Slice, Stretch, Track,
};
use crate::{Payload, PayloadError};

/// Every number and slice in it has been found to lie within its table.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ControlTable<'a> {
    pub tracks: &'a [Track],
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
    pub(crate) fn read(payload: &Payload<'a>) -> Result<Self, PayloadError> {
        let tracks = payload.require::<Track>(|own| payload.are_texts([own.id]))?;
        let stretches = payload.require::<Stretch>(|own| is_within(own.track, tracks))?;
        let sections = payload.require::<DetectionSection>(|own| {
            payload.are_texts([own.id, own.name]) && own.stretches.of(stretches).is_some()
        })?;
        let devices = payload.require::<Device>(|own| {
            payload.are_texts([own.id, own.name]) && is_none_or_within(own.section, sections)
        })?;
        let shunting_routes =
            payload.require::<ShuntingRoute>(|own| payload.are_texts([own.end, own.positions]))?;
        let entry_count = payload.routes.len().saturating_add(shunting_routes.len());
        let section_numbers =
            payload.require::<SectionNumber>(|own| is_within(own.section, sections))?;
        let locks = payload
            .require::<Lock>(|own| is_within(own.device, devices) && decode(own).is_some())?;
        let conflicts =
            payload.require::<Conflict>(|own| (own.entry.get() as usize) < entry_count)?;
        let entries = payload.require::<Control>(|own| {
            is_within(own.signal, devices)
                && is_none_or_within(own.end_signal, devices)
                && is_none_or_within(own.approach, sections)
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
        Ok(Self {
            tracks,
            sections,
            stretches,
            devices,
            shunting_routes,
            entries,
            section_numbers,
            locks,
            conflicts,
        })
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

impl interlocking::Table for ControlTable<'_> {
    fn entry(&self, entry: usize) -> Option<Entry> {
        self.entries.get(entry).map(|own| Entry {
            signal: own.signal.get() as usize,
            end_signal: optional(own.end_signal),
            approach: optional(own.approach),
            speed_m_per_h: own.speed_m_per_h.get(),
            is_shunting: entry >= self.entries.len().saturating_sub(self.shunting_routes.len()),
            is_forbidden: own.flags & 1 == 1,
        })
    }

    fn sections(&self, entry: usize, part: Part) -> impl Iterator<Item = usize> + Clone {
        let numbers = self.entries.get(entry).and_then(|own| {
            self.section_numbers(match part {
                Part::Path => own.sections,
                Part::Flank => own.flank_sections,
                Part::Overlap => own.overlap_sections,
            })
        });
        numbers.unwrap_or_default().iter().map(|own| own.section.get() as usize)
    }

    fn locks(&self, entry: usize, part: Part) -> impl Iterator<Item = interlocking::Lock> + Clone {
        let locks = self.entries.get(entry).and_then(|own| {
            self.locks(match part {
                Part::Path => own.locks,
                Part::Flank => own.flank_locks,
                Part::Overlap => own.overlap_locks,
            })
        });
        locks.unwrap_or_default().iter().filter_map(decode)
    }

    fn are_compatible(&self, a: usize, b: usize) -> bool {
        self.are_compatible(a, b)
    }

    fn section_of(&self, device: usize) -> Option<usize> {
        optional(self.devices.get(device)?.section)
    }

    fn section_length_mm(&self, section: usize) -> u64 {
        let stretches = self.sections.get(section).and_then(|own| own.stretches.of(self.stretches));
        let lengths = stretches.into_iter().flatten();
        lengths.map(|own| own.to_mm.get().abs_diff(own.from_mm.get())).fold(0, u64::saturating_add)
    }
}

fn optional(number: U32) -> Option<usize> {
    (number != NONE).then_some(number.get() as usize)
}

fn decode(lock: &Lock) -> Option<interlocking::Lock> {
    use State::*;
    let states = [Left, Right, Passable, Derailing, Proceed, Stop];
    Some(interlocking::Lock {
        device: lock.device.get() as usize,
        state: *states.get(usize::from(lock.state).checked_sub(1)?)?,
        stage: lock.stage.get() as usize,
    })
}
