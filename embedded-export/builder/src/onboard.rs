//! Writes one train's payload.

use pointwork_compiler::{Profile, TrainProfiles};
use pointwork_image::records::{
    self, Cell, GradientStep, LocationEdge, SpeedEdge, SpeedStep, Target,
};
use pointwork_layout::{Identified, Length, Train};

use crate::payload::Writer;
use crate::rounding::{deceleration, gradient, number, speed};
use crate::{ExportError, Source};

pub fn write(
    source: Source<'_>,
    train: &Train,
    profiles: &TrainProfiles,
) -> Result<Vec<u8>, ExportError> {
    let mut writer = Writer::new(records::ONBOARD, source)?;
    writer.append([train], |writer, train| {
        Ok(records::Train {
            id: writer.text(&train.id)?,
            name: writer.text(train.label())?,
            length_mm: Length::from(train.length_m).mm().into(),
            top_speed_m_per_h: speed(train.v_max_kmh)?,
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
    // A layout without routes has these too.
    writer.declare::<GradientStep>();
    writer.declare::<SpeedStep>();
    writer.declare::<Target>();
    writer.declare::<SpeedEdge>();
    writer.declare::<LocationEdge>();
    writer.declare::<Cell>();
    writer.append(profiles.profiles.iter().flatten(), write_profile)?;
    writer.finish()
}

fn write_profile(writer: &mut Writer, profile: &Profile) -> Result<records::Profile, ExportError> {
    let table = &profile.a_safe;
    Ok(records::Profile {
        gradients: writer.append(&profile.gradients, |_, step| {
            Ok(GradientStep { from_mm: step.from_mm.into(), millionths: gradient(step.value)? })
        })?,
        mrsp: writer.append(&profile.mrsp, |_, step| {
            Ok(SpeedStep { from_mm: step.from_mm.into(), m_per_h: speed(step.value)? })
        })?,
        targets: writer.append(&profile.targets, |_, target| {
            Ok(Target { location_mm: target.location.mm().into(), m_per_h: speed(target.speed)? })
        })?,
        speed_edges: writer
            .append(&table.speeds, |_, &edge| Ok(SpeedEdge { m_per_h: speed(edge)? }))?,
        location_edges: writer
            .append(&table.locations, |_, edge| Ok(LocationEdge { mm: edge.mm().into() }))?,
        cells: writer.append(&table.cells, |_, &cell| {
            Ok(Cell { micrometres_per_s2: deceleration(cell)? })
        })?,
    })
}
