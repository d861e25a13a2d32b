//! Reads the control table back, by the codes that the manual gives.

use pointwork_compiler::control::{Device, Entry, Lock, Setting};
use pointwork_image::records::{self, NONE, Slice};
use pointwork_image::{ControlTable, Payload};
use zerocopy::little_endian::U32;

use super::network::compare_tracks;
use super::{Comparison, all_same, same};
use crate::Source;

const STATES: [&str; 6] = ["left", "right", "passable", "derailing", "proceed", "stop"];
const REASONS: [&str; 7] =
    ["head-on", "points", "crossing", "track", "section", "overlap", "flank"];

pub fn compare(
    payload: &Payload<'_>,
    found: &ControlTable<'_>,
    source @ Source { compilation, .. }: Source<'_>,
) -> Comparison {
    compare_tracks(payload, found.tracks, source)?;
    let table = &compilation.control;
    let entries = || found.entries.iter();
    follow_on(found.sections.iter().map(|own| own.stretches))?;
    follow_on(entries().flat_map(|own| [own.sections, own.flank_sections, own.overlap_sections]))?;
    follow_on(entries().flat_map(|own| [own.locks, own.flank_locks, own.overlap_locks]))?;
    follow_on(entries().map(|own| own.conflicts))?;

    compare_detection_sections(payload, found, source)?;
    let reader = Reader { table: found, devices: compare_devices(payload, found, source)? };
    compare_shunting_routes(payload, found, source)?;
    for (at, (own, expected)) in found.entries.iter().zip(&table.entries).enumerate() {
        let conflicts = found.conflicts(at).into_iter().flatten();
        let compared = reader.compare_entry(own, expected).and_then(|()| {
            all_same(
                "conflict",
                conflicts.map(|own| (own.entry.get() as usize, word(&REASONS, own.reason))),
                table.conflicts(at).into_iter().map(|own| (own.with, Some(own.reason.word()))),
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
    for (own, expected) in found.sections.iter().zip(&table.sections) {
        same(
            "section",
            (payload.text(own.id), payload.text(own.name), own.is_assumed),
            (Some(&*expected.id), Some(&*expected.name), expected.is_assumed.into()),
        )?;
        all_same(
            &expected.id,
            own.stretches
                .of(found.stretches)
                .into_iter()
                .flatten()
                .map(|own| (own.track.get() as usize, own.from_mm.get(), own.to_mm.get())),
            expected.stretches.iter().map(|&(track, from, to)| (track, from.mm(), to.mm())),
        )?;
    }
    Ok(())
}

/// Gives the devices by their numbers in the image.
fn compare_devices(
    payload: &Payload<'_>,
    found: &ControlTable<'_>,
    Source { project, compilation, .. }: Source<'_>,
) -> Result<Vec<Device>, String> {
    let device = |own: &records::Device| {
        let id = payload.text(own.id)?;
        let (node, object) = (project.nodes.position(id), project.objects.position(id));
        let device = match own.kind {
            1 => Device::Points(node?),
            2 => Device::SlipA(node?),
            3 => Device::SlipB(node?),
            4 => Device::Derailer(object?),
            5 => Device::Signal(object?),
            _ => return None,
        };
        (payload.text(own.name)? == project.label(id)).then_some((device, optional(own.section)))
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
        found.shunting_routes.iter().map(|own| {
            (
                payload.text(own.end),
                own.index.get().into(),
                own.length_mm.get(),
                payload.text(own.positions),
            )
        }),
        compilation
            .shunting
            .routes
            .iter()
            .map(|own| (Some(&*own.end.id), own.index, own.length.mm(), Some(&*own.positions))),
    )
}

struct Reader<'a> {
    table: &'a ControlTable<'a>,
    devices: Vec<Device>,
}

impl Reader<'_> {
    fn compare_entry(&self, found: &records::Control, expected: &Entry) -> Comparison {
        let signal = |number| optional(number).map(|at| self.devices[at]);
        let is_exposed = expected.flanks.iter().any(|own| !own.is_protected());
        same(
            "signals",
            [found.signal, found.end_signal].map(signal),
            [Some(expected.signal), expected.end_signal].map(|own| own.map(Device::Signal)),
        )?;
        same("speed", found.speed_m_per_h.get().into(), expected.speed.units())?;
        same("approach", optional(found.approach), expected.approach)?;
        same("flags", found.flags, u8::from(expected.is_forbidden) + 2 * u8::from(is_exposed))?;

        let overlap = expected.overlap().map(|own| own.path.clone()).unwrap_or_default();
        same("overlap", found.overlap_mm.get(), overlap.length.mm())?;
        self.compare_sections(found.sections, &expected.path.sections)?;
        self.compare_sections(found.flank_sections, &expected.flank_sections())?;
        self.compare_sections(found.overlap_sections, &overlap.sections)?;

        let on_path = |own: &Lock| {
            (own.setting, own.stage, u8::from(own.is_facing) + 2 * u8::from(own.tells_variant))
        };
        let on_flanks = expected
            .flanks
            .iter()
            .flat_map(|flank| flank.settings().map(|(own, _)| (own, flank.stage, 0)));
        self.compare_locks(found.locks, expected.path.locks.iter().map(on_path))?;
        self.compare_locks(found.flank_locks, on_flanks)?;
        self.compare_locks(found.overlap_locks, overlap.locks.iter().map(on_path))
    }

    fn compare_sections(&self, found: Slice, expected: &[usize]) -> Comparison {
        let found = self.table.section_numbers(found).into_iter().flatten();
        all_same("section", found.map(|own| own.section.get() as usize), expected.iter().copied())
    }

    fn compare_locks(
        &self,
        found: Slice,
        expected: impl Iterator<Item = (Setting, usize, u8)>,
    ) -> Comparison {
        all_same(
            "lock",
            self.table.locks(found).into_iter().flatten().map(|own| {
                (
                    self.devices[own.device.get() as usize],
                    word(&STATES, own.state),
                    own.stage.get() as usize,
                    own.flags,
                )
            }),
            expected.map(|(own, stage, flags)| (own.device, Some(own.state.word()), stage, flags)),
        )
    }
}

/// Each run starts where the one before it ends, so that no byte is free to change.
fn follow_on(mut runs: impl Iterator<Item = Slice>) -> Comparison {
    let next = |start, run: Slice| {
        same("start of a list", run.first.get(), start).map(|()| start + run.count.get())
    };
    runs.try_fold(0, next).map(drop)
}

fn optional(number: U32) -> Option<usize> {
    (number != NONE).then_some(number.get() as usize)
}

/// Codes count from 1.
fn word(words: &[&'static str], code: u8) -> Option<&'static str> {
    words.get(usize::from(code).checked_sub(1)?).copied()
}
