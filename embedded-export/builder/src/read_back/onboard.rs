//! Reads a train's tables back, and computes each curve from them.

use pointwork_compiler::{Profile, TrainProfiles, marks};
use pointwork_image::{Onboard, Payload};
use pointwork_layout::{Identified, Length, Train};
use pointwork_vital::braking::{self, Arc, DecelerationTable, KMH_PER_MPS};

use super::{Comparison, all_same, same};
use crate::Source;

pub fn compare(
    payload: &Payload<'_>,
    unit: &Onboard<'_>,
    source: Source<'_>,
    (train, profiles): (&Train, &TrainProfiles),
) -> Comparison {
    same("train", [payload.text(unit.train.id), Some(&profiles.train)], [Some(&*train.id); 2])?;
    same(
        "train",
        (
            payload.text(unit.train.name),
            unit.train.length_mm.get(),
            unit.train.top_speed_m_per_h.get().into(),
        ),
        (Some(train.label()), Length::from(train.length_m).mm(), train.v_max_kmh.units()),
    )?;
    let (found, needed) = (unit.buffers, profiles.buffers());
    same(
        "buffers",
        [found.location_steps, found.speed_steps, found.targets, found.arcs, found.firings]
            .map(|size| size.get() as usize),
        [
            needed.location_steps,
            needed.speed_steps,
            needed.targets,
            needed.arcs(),
            needed.firings(),
        ],
    )?;
    let map = unit.map.ok_or("it has no map")?;
    let tracks = source.project.tracks.iter().map(|track| Some(&*track.id));
    all_same("track", map.tracks.iter().map(|track| payload.text(track.id)), tracks)?;
    all_same("mark", map.marks(), marks(source.project, source.compilation).into_iter())?;

    let mut buffer = vec![Arc::default(); needed.arcs_per_target()];
    for (at, (route, expected)) in
        source.compilation.routes.iter().zip(&profiles.profiles).enumerate()
    {
        let compared = match unit.profile(at).zip(expected.as_ref()) {
            Some((found, expected)) => compare_profile(&found, expected, &mut buffer),
            None => Err("it has no profile".into()),
        };
        compared.map_err(|difference| format!("route {}: {difference}", route.id()))?;
    }
    Ok(())
}

fn compare_profile(
    found: &pointwork_image::Profile<'_>,
    expected: &Profile,
    buffer: &mut [Arc],
) -> Comparison {
    all_same(
        "gradient",
        found.gradients.iter().map(|step| (step.from_mm.get(), step.millionths.get().into())),
        expected.gradients.iter().map(|step| (step.from_mm, step.value.units())),
    )?;
    all_same(
        "MRSP",
        found.mrsp.iter().map(|step| (step.from_mm.get(), step.m_per_h.get().into())),
        expected.mrsp.iter().map(|step| (step.from_mm, step.value.units())),
    )?;
    all_same(
        "target",
        found
            .targets
            .iter()
            .map(|target| (braking::Target::from(target), target.m_per_h.get().into())),
        expected.targets.iter().map(|&target| (target.into(), target.speed.units())),
    )?;
    same("release speed", found.release_speed, expected.release_speed.value() / KMH_PER_MPS)?;
    let (model, source) = (&found.model, &expected.model);
    same("timing", model.timing, source.timing)?;
    all_same("A_safe", numbers(&model.safe), numbers(&source.safe))?;
    all_same("A_expected", numbers(&model.expected), numbers(&source.expected))?;
    all_same(
        "A_normal_service",
        model.normal.iter().flat_map(numbers),
        source.normal.iter().flat_map(numbers),
    )?;
    for target in found.targets {
        model.curves(target.into(), buffer).map_err(|error| error.to_string())?;
    }
    Ok(())
}

/// Each cell, with the speed and the location at which it begins.
fn numbers(table: &impl DecelerationTable) -> impl Iterator<Item = [Option<f64>; 3]> {
    let cells = (0..table.speed_steps())
        .flat_map(|row| (0..table.location_steps()).map(move |column| (row, column)));
    cells.map(|(row, column)| {
        [table.speed_from(row), table.location_from(column), table.deceleration(row, column)]
    })
}
