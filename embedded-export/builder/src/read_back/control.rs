//! Reads the control table back, by the codes that the manual gives.

use pointwork_compiler::control::{Device, Entry, Lock, Reason, Setting, State};
use pointwork_image::records::{self, NONE, Slice};
use pointwork_image::{ControlTable, DeviceKind, Payload};
use zerocopy::little_endian::U32;

use super::network::compare_tracks;
use super::{Comparison, all_same, same};
use crate::Source;

const STATES: [State; 6] =
    [State::Left, State::Right, State::Passable, State::Derailing, State::Proceed, State::Stop];
const REASONS: [Reason; 7] = [
    Reason::HeadOn,
    Reason::Points,
    Reason::Crossing,
    Reason::Track,
    Reason::Section,
    Reason::Overlap,
    Reason::Flank,
];

pub fn compare(
    payload: &Payload<'_>,
    found: &ControlTable<'_>,
    source @ Source { compilation, .. }: Source<'_>,
) -> Comparison {
    compare_tracks(payload, found.tracks, source)?;
    let table = &compilation.control;
    let entries = || found.entries.iter();
    check_contiguous(found.sections.iter().map(|section| section.stretches))?;
    check_contiguous(
        entries().flat_map(|entry| [entry.sections, entry.flank_sections, entry.overlap_sections]),
    )?;
    check_contiguous(
        entries().flat_map(|entry| [entry.locks, entry.flank_locks, entry.overlap_locks]),
    )?;
    check_contiguous(entries().map(|entry| entry.conflicts))?;

    compare_detection_sections(payload, found, source)?;
    let reader = Reader { table: found, devices: compare_devices(payload, found, source)? };
    compare_shunting_routes(payload, found, source)?;
    for (at, (entry, expected)) in found.entries.iter().zip(&table.entries).enumerate() {
        let conflicts = found.conflicts(at).into_iter().flatten();
        let compared = reader.compare_entry(entry, expected).and_then(|()| {
            all_same(
                "conflict",
                conflicts.map(|conflict| {
                    (conflict.entry.get() as usize, decode(&REASONS, conflict.reason))
                }),
                table
                    .conflicts(at)
                    .into_iter()
                    .map(|conflict| (conflict.with, Some(conflict.reason))),
            )
        });
        compared
            .map_err(|difference| format!("route {}: {difference}", compilation.route(at).id()))?;
    }
    Ok(())
}

fn compare_detection_sections(
    payload: &Payload<'_>,
    found: &ControlTable<'_>,
    Source { compilation, .. }: Source<'_>,
) -> Comparison {
    let table = &compilation.control;
    same("number of sections", found.sections.len(), table.sections.len())?;
    for (section, expected) in found.sections.iter().zip(&table.sections) {
        same(
            "section",
            (payload.text(section.id), payload.text(section.name), section.is_assumed),
            (Some(&*expected.id), Some(&*expected.name), expected.is_assumed.into()),
        )?;
        all_same(
            &expected.id,
            section.stretches.of(found.stretches).into_iter().flatten().map(|stretch| {
                (stretch.track.get() as usize, stretch.from_mm.get(), stretch.to_mm.get())
            }),
            expected.stretches.iter().map(|&(track, from, to)| (track, from.mm(), to.mm())),
        )?;
    }
    Ok(())
}

/// Compares the devices, and returns them in the order of their numbers in the image.
fn compare_devices(
    payload: &Payload<'_>,
    found: &ControlTable<'_>,
    Source { project, compilation, .. }: Source<'_>,
) -> Result<Vec<Device>, String> {
    let device = |record: &records::Device| {
        let id = payload.text(record.id)?;
        let (node, object) = (project.nodes.position(id), project.objects.position(id));
        let device = match record.kind().ok()? {
            DeviceKind::Points => Device::Points(node?),
            DeviceKind::SlipA => Device::SlipA(node?),
            DeviceKind::SlipB => Device::SlipB(node?),
            DeviceKind::Derailer => Device::Derailer(object?),
            DeviceKind::Signal => Device::Signal(object?),
        };
        (payload.text(record.name)? == project.label(id))
            .then_some((device, optional(record.section)))
    };
    let devices = Vec::from_iter(found.devices.iter().map(device));
    all_same(
        "device",
        devices.iter().copied(),
        compilation.control.devices(project).into_iter().map(Some),
    )?;
    Ok(devices.into_iter().flatten().map(|(device, _)| device).collect())
}

fn compare_shunting_routes(
    payload: &Payload<'_>,
    found: &ControlTable<'_>,
    Source { compilation, .. }: Source<'_>,
) -> Comparison {
    all_same(
        "shunting route",
        found.shunting_routes.iter().map(|route| {
            (
                payload.text(route.end),
                route.index.get().into(),
                route.length_mm.get(),
                payload.text(route.positions),
            )
        }),
        compilation.shunting.routes.iter().map(|route| {
            (Some(&*route.end.id), route.index, route.length.mm(), Some(&*route.positions))
        }),
    )
}

struct Reader<'a> {
    table: &'a ControlTable<'a>,
    devices: Vec<Device>,
}

impl Reader<'_> {
    fn compare_entry(&self, found: &records::Control, expected: &Entry) -> Comparison {
        let signal = |number| optional(number).map(|at| self.devices[at]);
        let is_exposed = expected.flanks.iter().any(|flank| !flank.is_protected());
        same(
            "signals",
            [found.signal, found.end_signal].map(signal),
            [Some(expected.signal), expected.end_signal].map(|object| object.map(Device::Signal)),
        )?;
        same("speed", found.speed_m_per_h.get().into(), expected.speed.units())?;
        same("approach", optional(found.approach), expected.approach)?;
        same("flags", found.flags, u8::from(expected.is_forbidden) + 2 * u8::from(is_exposed))?;

        let overlap = expected.overlap().map(|overlap| overlap.path.clone()).unwrap_or_default();
        same("overlap", found.overlap_mm.get(), overlap.length.mm())?;
        self.compare_sections(found.sections, &expected.path.sections)?;
        self.compare_sections(found.flank_sections, &expected.sections_beside())?;
        self.compare_sections(found.overlap_sections, &overlap.sections)?;

        let on_path = |lock: &Lock| {
            (lock.setting, lock.stage, u8::from(lock.is_facing) + 2 * u8::from(lock.tells_variant))
        };
        let on_flanks = expected.flank_locks().map(|(setting, stage)| (setting, stage, 0));
        self.compare_locks(found.locks, expected.path.locks.iter().map(on_path))?;
        self.compare_locks(found.flank_locks, on_flanks)?;
        self.compare_locks(found.overlap_locks, overlap.locks.iter().map(on_path))
    }

    fn compare_sections(&self, found: Slice, expected: &[usize]) -> Comparison {
        let found = self.table.section_numbers(found).into_iter().flatten();
        all_same(
            "section",
            found.map(|record| record.section.get() as usize),
            expected.iter().copied(),
        )
    }

    fn compare_locks(
        &self,
        found: Slice,
        expected: impl Iterator<Item = (Setting, usize, u8)>,
    ) -> Comparison {
        all_same(
            "lock",
            self.table.locks(found).into_iter().flatten().map(|lock| {
                (
                    self.devices[lock.device.get() as usize],
                    decode(&STATES, lock.state),
                    lock.stage.get() as usize,
                    lock.flags,
                )
            }),
            expected
                .map(|(setting, stage, flags)| (setting.device, Some(setting.state), stage, flags)),
        )
    }
}

/// Checks that each run starts where the one before it ends, so that no byte goes unchecked.
fn check_contiguous(mut runs: impl Iterator<Item = Slice>) -> Comparison {
    let next = |start, run: Slice| {
        same("start of a list", run.first.get(), start).map(|()| start + run.count.get())
    };
    runs.try_fold(0, next).map(drop)
}

fn optional(number: U32) -> Option<usize> {
    (number != NONE).then_some(number.get() as usize)
}

/// The value that a code stands for. Codes count from 1.
fn decode<T: Copy>(values: &[T], code: u8) -> Option<T> {
    values.get(usize::from(code).checked_sub(1)?).copied()
}
