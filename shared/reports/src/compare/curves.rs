//! The braking of each train on each route that both versions have.

use pointwork_compiler::{Profile, TrainProfiles};
use pointwork_layout::Length;

use super::{Change, Difference};
use crate::Wording;
use crate::wording::list;

const FIGURES: [&str; 5] =
    ["Braking distance", "Supervised location", "Release speed", "MRSP", "Gradients"];

pub fn differences(
    old: &Wording<'_>,
    new: &Wording<'_>,
    successors: &[Option<usize>],
) -> Vec<Difference> {
    let mut differences = Vec::new();
    for before in &old.compilation.braking {
        let Some(after) = new.compilation.braking.iter().find(|own| own.train == before.train)
        else {
            continue;
        };
        for (was, is) in (0..before.profiles.len()).filter_map(|at| Some((at, successors[at]?))) {
            let route = new.compilation.route(is);
            let subject = format!("{} on {}", before.train, new.route(is));
            let subject = Difference {
                route: Some(route.key()),
                ..Difference::whole(Change::Changed, route.id(), subject)
            };
            let values =
                FIGURES.iter().zip(figures(before, was).into_iter().zip(figures(after, is)));
            let changed = Vec::from_iter(
                values.filter_map(|(title, (old, new))| subject.in_property(title, &old, &new)),
            );
            let models = before.profiles[was].as_ref().zip(after.profiles[is].as_ref());
            if changed.is_empty() && models.is_some_and(|(old, new)| !brake_alike(old, new)) {
                differences.extend(subject.in_property(
                    "Decelerations or brake times",
                    "",
                    "changed",
                ));
            }
            differences.extend(changed);
        }
    }
    differences
}

fn figures(train: &TrainProfiles, route: usize) -> [String; 5] {
    let Some(profile) = &train.profiles[route] else {
        return FIGURES.map(|_| "cannot brake".into());
    };
    let step = |from_mm, value: &dyn std::fmt::Display| {
        format!("{value} from {}", Length::from_mm(from_mm))
    };
    let text = |length: Option<Length>| length.map(|own| own.to_string()).unwrap_or_default();
    [
        text(train.braking_distances[route]),
        text(profile.targets.last().and_then(|stop| stop.supervised)),
        profile.release_speed.to_string(),
        list(profile.mrsp.iter().map(|own| step(own.from_mm, &own.value))),
        list(profile.gradients.iter().map(|own| step(own.from_mm, &own.value))),
    ]
}

fn brake_alike(a: &Profile, b: &Profile) -> bool {
    let (a, b) = (&a.model, &b.model);
    (&a.safe, &a.expected, &a.normal, a.timing) == (&b.safe, &b.expected, &b.normal, b.timing)
}
