//! What the braking views show beside the chart.

use pointwork_compiler::{NamedCurve, Profile, Target};
use pointwork_vital::braking::KMH_PER_MPS;

/// The curves and limits that the table lists. It leaves out those of the end of authority alone
/// and of the supervised location alone.
const TABULATED: [&str; 9] = ["EBD", "SBD", "GUI", "EBI", "SBI1", "SBI2", "W", "P", "I"];

/// A row of titles, and then a row for each speed with the metres in rear of the target.
pub fn numbers(profile: &Profile, target: Target) -> Vec<Vec<String>> {
    let speeds = profile.round_speeds(target);
    let curves = profile.named_curves(target, &speeds).unwrap_or_default();
    let names = Vec::from_iter(
        curves.iter().map(|curve| curve.name).filter(|name| TABULATED.contains(name)),
    );
    let row = |&speed: &f64| {
        let cells = names.iter().map(|name| {
            NamedCurve::at(&curves, name, speed)
                .map(|metres| format!("{metres:.2}"))
                .unwrap_or_default()
        });
        [speed.to_string()].into_iter().chain(cells).collect()
    };
    let titles = ["km/h"].iter().chain(&names).map(|&title| title.into()).collect();
    [titles].into_iter().chain(speeds.iter().map(row)).collect()
}

/// The cells of A_safe that a target's EBD passes, from the target backward, as row and column.
pub fn walk(profile: &Profile, target: Target) -> Vec<(usize, usize)> {
    let (table, mut buffer) = (&profile.model.safe, profile.buffer());
    let Ok(curves) = profile.curves(target, &mut buffer) else { return Vec::new() };
    let cells = curves.ebd.arcs().iter().map_while(|arc| {
        let row = table.speeds_kmh.iter().rposition(|edge| edge / KMH_PER_MPS <= arc.from.speed);
        row.zip(table.locations.iter().rposition(|edge| edge.metres() < arc.from.location))
    });
    cells.collect()
}
