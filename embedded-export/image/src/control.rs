//! The interlocking's control table.

use pointwork_vital::index::{DeviceIndex, RouteIndex, SectionIndex};
use pointwork_vital::interlocking::{self, Entry, Part, State};
use zerocopy::little_endian::U32;

use crate::payload::{is_none_or_within, is_within};
use crate::records::{
    Conflict, Control, DetectionSection, Device, Lock, NONE, Record, SectionNumber, ShuntingRoute,
    Slice, Stretch, Track,
};
use crate::{DeviceKind, Payload, PayloadError, UnknownValue};

/// A control table in which every number and slice has been checked to lie within its table.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ControlTable<'a> {
    pub tracks: &'a [Track],
    pub sections: &'a [DetectionSection],
    pub stretches: &'a [Stretch],
    pub devices: &'a [Device],
    pub shunting_routes: &'a [ShuntingRoute],
    /// One entry for each train route, and then one for each shunting route.
    pub entries: &'a [Control],
    section_numbers: &'a [SectionNumber],
    locks: &'a [Lock],
    conflicts: &'a [Conflict],
}

impl<'a> ControlTable<'a> {
    pub(crate) fn read(payload: &Payload<'a>) -> Result<Self, PayloadError> {
        let tracks = payload.require::<Track>(|track| payload.are_texts([track.id]))?;
        let stretches = payload.require::<Stretch>(|stretch| is_within(stretch.track, tracks))?;
        let sections = payload.require::<DetectionSection>(|section| {
            payload.are_texts([section.id, section.name])
                && section.stretches.of(stretches).is_some()
        })?;
        let devices = payload.require::<Device>(|device| {
            payload.are_texts([device.id, device.name])
                && is_none_or_within(device.section, sections)
        })?;
        let shunting_routes = payload
            .require::<ShuntingRoute>(|route| payload.are_texts([route.end, route.positions]))?;
        let entry_count = payload.routes.len().saturating_add(shunting_routes.len());
        let section_numbers =
            payload.require::<SectionNumber>(|number| is_within(number.section, sections))?;
        let locks = payload
            .require::<Lock>(|lock| is_within(lock.device, devices) && decode(lock).is_some())?;
        let conflicts = payload
            .require::<Conflict>(|conflict| (conflict.entry.get() as usize) < entry_count)?;
        let entries = payload.require::<Control>(|entry| {
            is_within(entry.signal, devices)
                && is_none_or_within(entry.end_signal, devices)
                && is_none_or_within(entry.approach, sections)
                && [entry.sections, entry.flank_sections, entry.overlap_sections]
                    .iter()
                    .all(|slice| slice.of(section_numbers).is_some())
                && [entry.locks, entry.flank_locks, entry.overlap_locks]
                    .iter()
                    .all(|slice| slice.of(locks).is_some())
                && entry.conflicts.of(conflicts).is_some()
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

    /// Resolves one of an entry's three slices of sections. `None` if the slice is out of range.
    pub fn section_numbers(&self, slice: Slice) -> Option<&'a [SectionNumber]> {
        slice.of(self.section_numbers)
    }

    /// The sections of a route's path, in the order in which a train meets them.
    pub fn path_sections(&self, route: RouteIndex) -> impl Iterator<Item = SectionIndex> + Clone {
        interlocking::Table::sections(self, route.get(), Part::Path).map(SectionIndex::new)
    }

    /// Resolves one of an entry's three slices of locks. `None` if the slice is out of range.
    pub fn locks(&self, slice: Slice) -> Option<&'a [Lock]> {
        slice.of(self.locks)
    }

    /// An entry's conflicts, sorted by the number of the other entry.
    pub fn conflicts(&self, entry: usize) -> Option<&'a [Conflict]> {
        self.entries.get(entry)?.conflicts.of(self.conflicts)
    }

    /// Whether `a` and `b` are two different entries that exist, and do not conflict.
    pub fn are_compatible(&self, a: usize, b: usize) -> bool {
        let lists_no_conflict = |entry, other| {
            self.conflicts(entry).is_some_and(|all| {
                all.iter().all(|conflict| conflict.entry.get() as usize != other)
            })
        };
        a != b && lists_no_conflict(a, b) && lists_no_conflict(b, a)
    }
}

impl Device {
    pub fn kind(&self) -> Result<DeviceKind, UnknownValue> {
        self.kind.try_into()
    }
}

impl Control {
    /// The route's start signal.
    pub fn signal_index(&self) -> DeviceIndex {
        self.signal.get().into()
    }

    /// The section of a train that waits at the start signal.
    pub fn approach_index(&self) -> Option<SectionIndex> {
        optional(self.approach).map(SectionIndex::new)
    }
}

impl interlocking::Table for ControlTable<'_> {
    fn entry(&self, entry: usize) -> Option<Entry> {
        self.entries.get(entry).map(|record| Entry {
            signal: record.signal.get() as usize,
            end_signal: optional(record.end_signal),
            approach: optional(record.approach),
            speed_m_per_h: record.speed_m_per_h.get(),
            is_shunting: entry >= self.entries.len().saturating_sub(self.shunting_routes.len()),
            is_forbidden: record.flags & 1 == 1,
        })
    }

    fn sections(&self, entry: usize, part: Part) -> impl Iterator<Item = usize> + Clone {
        let numbers = self.entries.get(entry).and_then(|record| {
            self.section_numbers(match part {
                Part::Path => record.sections,
                Part::Flank => record.flank_sections,
                Part::Overlap => record.overlap_sections,
            })
        });
        numbers.unwrap_or_default().iter().map(|number| number.section.get() as usize)
    }

    fn locks(&self, entry: usize, part: Part) -> impl Iterator<Item = interlocking::Lock> + Clone {
        let locks = self.entries.get(entry).and_then(|record| {
            self.locks(match part {
                Part::Path => record.locks,
                Part::Flank => record.flank_locks,
                Part::Overlap => record.overlap_locks,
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
        let stretches =
            self.sections.get(section).and_then(|record| record.stretches.of(self.stretches));
        let lengths = stretches.into_iter().flatten();
        lengths
            .map(|stretch| stretch.to_mm.get().abs_diff(stretch.from_mm.get()))
            .fold(0, u64::saturating_add)
    }
}

fn optional(number: U32) -> Option<usize> {
    (number != NONE).then_some(number.get() as usize)
}

fn decode(lock: &Lock) -> Option<interlocking::Lock> {
    Some(interlocking::Lock {
        device: lock.device.get() as usize,
        state: decode_state(lock.state)?,
        stage: lock.stage.get() as usize,
    })
}

pub(crate) fn decode_state(byte: u8) -> Option<State> {
    use State::*;
    let states = [Left, Right, Passable, Derailing, Proceed, Stop];
    states.get(usize::from(byte).checked_sub(1)?).copied()
}
