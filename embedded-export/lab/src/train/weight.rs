//! The gradient that acts on a train.

use std::collections::VecDeque;

use crate::field::Field;
use crate::rails::{Rails, Way};
use pointwork_layout::NodeKind;

/// A train's mass lies evenly over the length that its data give, even if it was put down shorter.
/// Its curves and build-up times are those of the whole train, and do not hold for a part of it.
#[derive(Clone, Debug)]
pub struct Weight {
    length: f64,
    /// From the rear: where each gradient begins on the odometer, and its per mille.
    gradients: VecDeque<(f64, f64)>,
}

impl Weight {
    /// Reads the gradients under a train. `in_rear` leads back from 0 on the odometer, and the
    /// track is read for `reach` metres along it.
    pub fn new(rails: &Rails, field: &Field, in_rear: Way, length: f64, reach: f64) -> Self {
        let mut gradients = VecDeque::new();
        for (way, run, onward) in field.walk(rails, in_rear) {
            if rails.length(way) > 0.0 {
                gradients.push_front((-run, rails.gradient(way.reversed())));
            }
            if onward.is_at(rails, NodeKind::OpenEnd) {
                gradients.push_front((f64::NEG_INFINITY, 0.0));
            }
            if run >= reach {
                break;
            }
        }
        // Where the track ends under the train, its rear counts as standing on the first gradient.
        if let Some((from, _)) = gradients.front_mut() {
            *from = f64::NEG_INFINITY;
        }
        Self { length, gradients }
    }

    /// Notes that the front has come onto a gradient at `location`.
    pub fn enter(&mut self, location: f64, gradient: f64) {
        // The track up to the signal was read when the train was put down.
        if location < 0.0 {
            return;
        }
        self.gradients.push_back((location, gradient));
        while self.gradients.get(1).is_some_and(|&(from, _)| from <= location - self.length) {
            self.gradients.pop_front();
        }
    }

    /// The lowest gradient that is under the train, or that it has only just left.
    pub fn steepest(&self) -> f64 {
        self.gradients.iter().map(|&(_, gradient)| gradient).reduce(f64::min).unwrap_or(0.0)
    }

    /// The mean gradient under the train, in per mille.
    pub fn gradient(&self, front: f64) -> f64 {
        let (mut rise, mut until) = (0.0, front);
        for &(from, gradient) in self.gradients.iter().rev() {
            let from = from.clamp(front - self.length, front);
            (rise, until) = (rise + (until - from) * gradient, from);
        }
        rise / self.length
    }
}
