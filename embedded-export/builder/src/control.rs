//! Writes the control table into a payload.

use pointwork_compiler::control::{Conflict, Device, Entry, Lock, Reason, Setting, State};
use pointwork_image::DeviceKind;
use pointwork_image::records::{self, NONE, SectionNumber, Slice};
use zerocopy::little_endian::U32;

use crate::narrow::{bits, number, speed};
use crate::payload::Writer;
use crate::{ExportError, Source, size};

pub fn write(writer: &mut Writer, source: Source<'_>) -> Result<(), ExportError> {
    let table = &source.compilation.control;
    size::check_conflicts(source.unit_id, table)?;
    write_table(writer, source, |entry| table.conflicts(entry))
}

/// Leaves every list of conflicts empty. A unit must never get such a table.
pub fn write_without_conflicts(writer: &mut Writer, source: Source<'_>) -> Result<(), ExportError> {
    write_table(writer, source, |_| Vec::new())
}

fn write_table(
    writer: &mut Writer,
    Source { project, compilation, .. }: Source<'_>,
    conflicts_of: impl Fn(usize) -> Vec<Conflict>,
) -> Result<(), ExportError> {
    let table = &compilation.control;
    writer.declare::<records::Stretch>();
    writer.append(&table.sections, |writer, section| {
        let stretches = writer.push(section.stretches.iter().map(|&(track, from, to)| {
            Ok(records::Stretch {
                track: number(track)?,
                from_mm: from.mm().into(),
                to_mm: to.mm().into(),
            })
        }))?;
        let (id, name) = (writer.text(&section.id)?, writer.text(&section.name)?);
        Ok(records::DetectionSection { id, name, stretches, is_assumed: section.is_assumed.into() })
    })?;

    let devices = table.devices(project);
    writer.append(&devices, |writer, &(device, section)| {
        let id = device.id(project);
        Ok(records::Device {
            id: writer.text(id)?,
            name: writer.text(project.label(id))?,
            section: optional(section)?,
            kind: device_kind(device) as u8,
        })
    })?;
    writer.append(&compilation.shunting.routes, |writer, route| {
        Ok(records::ShuntingRoute {
            end: writer.text(&route.end.id)?,
            index: number(route.index)?,
            length_mm: route.length.mm().into(),
            positions: writer.text(&route.positions)?,
        })
    })?;

    writer.declare::<SectionNumber>();
    writer.declare::<records::Lock>();
    writer.declare::<records::Conflict>();
    let numbering = Numbering(devices.into_iter().map(|(device, _)| device).collect());
    writer.append(table.entries.iter().enumerate(), |writer, (at, entry)| {
        let conflicts = writer.push(conflicts_of(at).into_iter().map(|conflict| {
            Ok(records::Conflict {
                entry: number(conflict.with)?,
                reason: reason_code(conflict.reason),
            })
        }))?;
        numbering.entry(writer, entry, conflicts)
    })?;
    Ok(())
}

/// All devices, sorted. A device's position here is its number in the image.
struct Numbering(Vec<Device>);

impl Numbering {
    fn entry(
        &self,
        writer: &mut Writer,
        entry: &Entry,
        conflicts: Slice,
    ) -> Result<records::Control, ExportError> {
        let overlap = entry.overlap().map(|overlap| &overlap.path);
        let on_path =
            |lock: &Lock| self.lock(lock.setting, lock.stage, [lock.is_facing, lock.tells_variant]);
        let is_exposed = entry.flanks.iter().any(|flank| !flank.is_protected());
        Ok(records::Control {
            signal: self.device(Device::Signal(entry.signal))?,
            end_signal: entry
                .end_signal
                .map_or(Ok(NONE.into()), |signal| self.device(Device::Signal(signal)))?,
            speed_m_per_h: speed(entry.speed)?,
            approach: optional(entry.approach)?,
            sections: sections(writer, &entry.path.sections)?,
            locks: writer.push(entry.path.locks.iter().map(on_path))?,
            flank_sections: sections(writer, &entry.sections_beside())?,
            flank_locks: writer.push(
                entry.flank_locks().map(|(setting, stage)| self.lock(setting, stage, [false; 2])),
            )?,
            overlap_mm: overlap.map_or(0, |path| path.length.mm()).into(),
            overlap_sections: sections(writer, overlap.map_or(&[], |path| &path.sections))?,
            overlap_locks: writer
                .push(overlap.into_iter().flat_map(|path| &path.locks).map(on_path))?,
            conflicts,
            flags: bits([entry.is_forbidden, is_exposed]),
        })
    }

    fn lock(
        &self,
        setting: Setting,
        stage: usize,
        flags: [bool; 2],
    ) -> Result<records::Lock, ExportError> {
        Ok(records::Lock {
            device: self.device(setting.device)?,
            stage: number(stage)?,
            state: state_code(setting.state),
            flags: bits(flags),
        })
    }

    fn device(&self, device: Device) -> Result<U32, ExportError> {
        number(self.0.binary_search(&device).expect("every device is listed"))
    }
}

fn sections(writer: &mut Writer, sections: &[usize]) -> Result<Slice, ExportError> {
    writer.push(sections.iter().map(|&section| Ok(SectionNumber { section: number(section)? })))
}

fn optional(value: Option<usize>) -> Result<U32, ExportError> {
    value.map_or(Ok(NONE.into()), number)
}

pub fn device_kind(device: Device) -> DeviceKind {
    match device {
        Device::Points(_) => DeviceKind::Points,
        Device::SlipA(_) => DeviceKind::SlipA,
        Device::SlipB(_) => DeviceKind::SlipB,
        Device::Derailer(_) => DeviceKind::Derailer,
        Device::Signal(_) => DeviceKind::Signal,
    }
}

pub fn state_code(state: State) -> u8 {
    match state {
        State::Left => 1,
        State::Right => 2,
        State::Passable => 3,
        State::Derailing => 4,
        State::Proceed => 5,
        State::Stop => 6,
    }
}

fn reason_code(reason: Reason) -> u8 {
    match reason {
        Reason::HeadOn => 1,
        Reason::Points => 2,
        Reason::Crossing => 3,
        Reason::Track => 4,
        Reason::Section => 5,
        Reason::Overlap => 6,
        Reason::Flank => 7,
    }
}
