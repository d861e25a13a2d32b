//! The braking of each train on each route that both versions have.

use pointwork_compiler::{DecelerationGrid, Profile, TrainProfiles};
use pointwork_layout::Length;

use super::causes::Effect;
use super::{Change, Difference, Topic, Versions};
use crate::labels::list;

const FIGURES: [&str; 5] =
    ["Braking distance", "Supervised location", "Release speed", "MRSP", "Gradients"];

pub fn effects(versions: &Versions<'_>) -> Vec<Effect> {
    let ([old, new], mut effects) = (versions.label_sets, Vec::new());
    for before in &old.compilation.braking {
        let Some(after) = new.compilation.braking.iter().find(|after| after.train == before.train)
        else {
            continue;
        };
        // Shunting routes have no profile.
        for [was, is] in versions.routes.kept().filter(|&[was, _]| was < before.profiles.len()) {
            let route = new.compilation.route(is);
            let subject = format!("{} on {}", before.train, new.route(is));
            let subject = Difference {
                route: Some(route.key()),
                ..Difference::whole(Change::Changed, route.id(), subject)
            };
            let values =
                FIGURES.iter().zip(figures(before, was).into_iter().zip(figures(after, is)));
            let mut changed = Vec::from_iter(
                values.filter_map(|(title, (old, new))| subject.in_property(title, &old, &new)),
            );
            let models = before.profiles[was].as_ref().zip(after.profiles[is].as_ref());
            if changed.is_empty() && models.is_some_and(|(old, new)| !brake_alike(old, new)) {
                changed.push(subject.with_values("Decelerations or brake times", "", "changed"));
            }
            effects.extend(changed.into_iter().map(|difference| Effect {
                train: Some(before.train.clone()),
                ..Effect::new(Topic::Curve, difference).on_route([Some(was), Some(is)])
            }));
        }
    }
    effects
}

fn figures(train: &TrainProfiles, route: usize) -> [String; 5] {
    let Some(profile) = &train.profiles[route] else {
        return FIGURES.map(|_| "cannot brake".into());
    };
    let step_text = |from_mm, value: &dyn std::fmt::Display| {
        format!("{value} from {}", Length::from_mm(from_mm))
    };
    let text = |length: Option<Length>| length.map(|length| length.to_string()).unwrap_or_default();
    [
        text(train.braking_distances[route]),
        text(profile.targets.last().and_then(|stop| stop.supervised)),
        profile.release_speed.to_string(),
        list(profile.mrsp.iter().map(|step| step_text(step.from_mm, &step.value))),
        list(profile.gradients.iter().map(|step| step_text(step.from_mm, &step.value))),
    ]
}

fn brake_alike(old: &Profile, new: &Profile) -> bool {
    let [old, new] = [&old.model, &new.model].map(|model| {
        let tables = [Some(&model.safe), Some(&model.expected), model.normal.as_ref()];
        (
            tables.map(|table| table.map(|table| (&table.speeds_kmh, location_steps(table)))),
            model.timing,
        )
    });
    old == new
}

/// Each location at which the decelerations change, with those. A range that is cut in two adds a
/// column to the table, and changes nothing.
fn location_steps(table: &DecelerationGrid) -> Vec<(Length, Vec<f64>)> {
    let columns = table.locations.len();
    let column = |at: usize| table.cells.iter().skip(at).step_by(columns).copied().collect();
    let mut steps = Vec::from_iter(table.locations.iter().copied().zip((0..columns).map(column)));
    steps.dedup_by(|later, earlier| later.1 == earlier.1);
    steps
}
