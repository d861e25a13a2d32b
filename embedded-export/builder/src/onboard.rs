//! Writes one train's payload.

use pointwork_compiler::{DecelerationGrid, Profile, TrainProfiles};
use pointwork_image::records::{
    self, Cell, GradientStep, LocationEdge, NO_LOCATION, SpeedEdge, SpeedStep, Target,
};
use pointwork_layout::{Identified, Length, Train};

use crate::narrow::{bits, gradient, number, speed, whole};
use crate::payload::Writer;
use crate::{ExportError, Source, map};

pub fn write(
    source: Source<'_>,
    train: &Train,
    profiles: &TrainProfiles,
) -> Result<Vec<u8>, ExportError> {
    let mut writer = Writer::new(records::ONBOARD, source)?;
    writer.append([train], |writer, train| {
        let national = &source.project.national;
        let options = [
            train.traction_cut_off_command,
            train.service_brake_command,
            national.q_nvsbtsmperm,
            train.service_brake_feedback && national.q_nvsbfbperm,
            national.q_nvinhsmicperm,
            national.q_nvemrrls,
        ];
        Ok(records::Train {
            id: writer.text(&train.id)?,
            name: writer.text(train.label())?,
            length_mm: Length::from(train.length_m).mm().into(),
            top_speed_m_per_h: speed(train.v_max_kmh)?,
            traction_cut_off_ms: whole(
                train.t_traction_cut_off_s.unwrap_or_default().value(),
                1e3,
                "time",
            )?,
            options: u32::from(bits(options)).into(),
        })
    })?;
    writer.append([profiles.buffers()], |_, buffers| {
        Ok(records::Buffers {
            location_steps: number(buffers.location_steps)?,
            speed_steps: number(buffers.speed_steps)?,
            targets: number(buffers.targets)?,
            arcs: number(buffers.arcs())?,
            firings: number(buffers.firings())?,
        })
    })?;
    // These sections exist even if the layout has no routes.
    writer.declare::<GradientStep>();
    writer.declare::<SpeedStep>();
    writer.declare::<Target>();
    writer.declare::<SpeedEdge>();
    writer.declare::<LocationEdge>();
    writer.declare::<Cell>();
    writer.append(profiles.profiles.iter().flatten(), write_profile)?;
    map::write(&mut writer, source)?;
    writer.finish()
}

fn write_profile(writer: &mut Writer, profile: &Profile) -> Result<records::Profile, ExportError> {
    let (model, timing) = (&profile.model, profile.model.timing);
    let times = [
        timing.emergency.to_stop,
        timing.emergency.to_slow,
        timing.service.to_stop,
        timing.service.to_slow,
    ];
    let [a, b, c, d] = times.map(|time| whole(time, 1e3, "time"));
    let mut cells = |table: Option<&DecelerationGrid>| {
        let cells = table.into_iter().flat_map(|table| &table.cells);
        writer.append(cells, |_, &cell| {
            Ok(Cell { micrometres_per_s2: whole(cell, 1e6, "deceleration")? })
        })
    };
    Ok(records::Profile {
        safe: cells(Some(&model.safe))?,
        expected: cells(Some(&model.expected))?,
        normal: cells(model.normal.as_ref())?,
        gradients: writer.append(&profile.gradients, |_, step| {
            Ok(GradientStep { from_mm: step.from_mm.into(), millionths: gradient(step.value)? })
        })?,
        mrsp: writer.append(&profile.mrsp, |_, step| {
            Ok(SpeedStep { from_mm: step.from_mm.into(), m_per_h: speed(step.value)? })
        })?,
        targets: writer.append(&profile.targets, |_, target| {
            let supervised_mm = target.supervised.map_or(NO_LOCATION, Length::mm).into();
            Ok(Target {
                location_mm: target.location.mm().into(),
                m_per_h: speed(target.speed)?,
                supervised_mm,
            })
        })?,
        speed_edges: writer.append(&*model.safe.speeds_kmh, |_, &edge| {
            Ok(SpeedEdge { m_per_h: whole(edge, 1e3, "speed")? })
        })?,
        location_edges: writer
            .append(&*model.safe.locations, |_, edge| Ok(LocationEdge { mm: edge.mm().into() }))?,
        build_up_ms: [a?, b?, c?, d?],
        release_m_per_h: speed(profile.release_speed)?,
    })
}
