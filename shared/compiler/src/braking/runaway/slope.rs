//! The pull of gravity on a train whose mass is spread evenly over its length.

use pointwork_layout::{Gradient, Length, Train};
use pointwork_vital::braking::TrackConditions;
use pointwork_vital::profile::{self, Step, Stretch};

/// A train may have come by any approach, so the slope under it is known between two bounds.
pub struct Slope {
    steepest: Heights,
    gentlest: Heights,
    train_length: f64,
    rotating_mass: Option<f64>,
}

/// Each gradient in per mille, with the place where it begins and the height there in millimetres.
struct Heights(Vec<(f64, f64, f64)>);

impl Slope {
    /// Beyond `end`, the last gradient goes on.
    pub fn new(gradients: &[Stretch<Gradient>], train: &Train, end: Length) -> Self {
        let span = -Length::from(train.length_m).mm()..end.mm().max(1);
        // Where the track ends under the train, its rear counts as standing on the first gradient.
        let first_mm = gradients.iter().map(|stretch| stretch.from_mm).min();
        let heights = |signed: fn(Gradient) -> Gradient| {
            let stretches = gradients.iter().map(|stretch| Stretch {
                from_mm: if Some(stretch.from_mm) == first_mm {
                    span.start
                } else {
                    stretch.from_mm
                },
                to_mm: stretch.to_mm,
                value: signed(stretch.value),
            });
            let mut steps = vec![Step::default(); profile::most_steps(gradients.len())];
            let steps = profile::lowest(stretches, Gradient::ZERO, span.clone(), &mut steps)
                .expect("the buffer is sized for them");
            Heights::new(steps.iter().map(|step| (step.from_mm, signed(step.value))))
        };
        Self {
            steepest: heights(|gradient| gradient),
            gentlest: heights(|gradient| -gradient),
            train_length: train.length_m.value(),
            rotating_mass: train.m_rotating_nom_pct.map(|percent| percent.value()),
        }
    }

    /// The highest acceleration of a coasting train whose front is here.
    pub fn max_pull(&self, front: f64) -> f64 {
        self.pull_on(&self.steepest, front)
    }

    /// The lowest acceleration of a coasting train whose front is here.
    pub fn min_pull(&self, front: f64) -> f64 {
        self.pull_on(&self.gentlest, front)
    }

    fn pull_on(&self, heights: &Heights, front: f64) -> f64 {
        let rise = heights.at(front) - heights.at(front - self.train_length);
        pull(rise / self.train_length, self.rotating_mass)
    }
}

impl Heights {
    fn new(gradients: impl Iterator<Item = (i64, Gradient)>) -> Self {
        let mut heights = Self(Vec::new());
        for (from_mm, gradient) in gradients {
            let place = Length::from_mm(from_mm).metres();
            heights.0.push((gradient.value(), place, heights.at(place)));
        }
        heights
    }

    fn at(&self, place: f64) -> f64 {
        let begun = self.0.partition_point(|&(_, from, _)| from <= place);
        let step = self.0.get(begun.saturating_sub(1));
        step.map_or(0.0, |&(gradient, from, height)| height + gradient * (place - from))
    }
}

/// The acceleration of a coasting train on a gradient in per mille. It is positive downhill.
pub fn pull(gradient: f64, rotating_mass: Option<f64>) -> f64 {
    -TrackConditions { gradient, rotating_mass, adhesion_cap: None }.expected(0.0)
}
