//! A_safe(V, d) (SUBSET-026 3.13.6.2), with the standard's default national values.

use pointwork_layout::{BrakePosition, Gradient, Length, Speed, Steps, Train};
use pointwork_vital::braking::{DecelerationTable, KMH_PER_MPS, ebi_margin, gradient_deceleration};
use pointwork_vital::profile::{Step, value_at};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SafeTable {
    /// Where each of the M speed steps begins.
    pub speeds: Vec<Speed>,
    /// Where each of the N location steps begins.
    pub locations: Vec<Length>,
    /// In m/s²: for each speed step, a row of N.
    pub cells: Vec<f64>,
}

impl SafeTable {
    pub(super) fn new(
        train: &Train,
        gradients: &[Step<Gradient>],
        has_grip: &[Step<bool>],
    ) -> Self {
        // No step above the speed at which the emergency brake intervenes can matter.
        let top_speed = train.v_max_kmh.value() / KMH_PER_MPS;
        let is_reached =
            |speed: &Speed| speed.value() / KMH_PER_MPS < top_speed + ebi_margin(top_speed);
        let factors = train.kdry_rst.iter().chain(&train.kwet_rst).map(|step| step.0);
        let speeds = sorted(
            train.a_brake_emergency.iter().map(|step| step.0).chain(factors).filter(is_reached),
        );
        let edges = gradients
            .iter()
            .map(|step| step.from_mm)
            .chain(has_grip.iter().map(|step| step.from_mm));
        let locations = sorted(edges.map(Length::from_mm));

        let on_slippery_rail = match train.brake_position {
            BrakePosition::PassengerP if train.adhesion_independent_brake => 1.0,
            _ => 0.7,
        };
        let rotating_mass = train.m_rotating_nom_pct.map(|percent| percent.value());
        let cell = |speed: Speed, location: Length| {
            let factors =
                above(&train.kdry_rst, speed).value() * above(&train.kwet_rst, speed).value();
            let brake = factors * above(&train.a_brake_emergency, speed).value();
            let is_slippery = value_at(has_grip, location.mm()) == Some(false);
            let gradient = value_at(gradients, location.mm()).unwrap_or_default();
            (if is_slippery { brake.min(on_slippery_rail) } else { brake })
                + gradient_deceleration(gradient.value(), rotating_mass)
        };
        let cells = speeds
            .iter()
            .flat_map(|&speed| locations.iter().map(move |&location| cell(speed, location)))
            .collect();
        Self { speeds, locations, cells }
    }

    /// The first cell in which the train does not slow down. An image holds millionths.
    pub(super) fn first_without_braking(&self) -> Option<(Speed, Length, f64)> {
        let (at, &cell) = self.cells.iter().enumerate().find(|&(_, &cell)| cell < 2e-6)?;
        Some((
            self.speeds[at / self.locations.len()],
            self.locations[at % self.locations.len()],
            cell,
        ))
    }
}

impl DecelerationTable for SafeTable {
    fn speed_steps(&self) -> usize {
        self.speeds.len()
    }

    fn location_steps(&self) -> usize {
        self.locations.len()
    }

    fn speed_from(&self, speed_step: usize) -> Option<f64> {
        self.speeds.get(speed_step).map(|speed| speed.value() / KMH_PER_MPS)
    }

    fn location_from(&self, location_step: usize) -> Option<f64> {
        self.locations.get(location_step).map(|location| location.metres())
    }

    fn deceleration(&self, speed_step: usize, location_step: usize) -> Option<f64> {
        self.cells.chunks(self.locations.len()).nth(speed_step)?.get(location_step).copied()
    }
}

/// The value just above `speed`.
fn above<T: Copy + Default>(steps: &Steps<T>, speed: Speed) -> T {
    steps.iter().rfind(|step| step.0 <= speed).map(|step| step.1).unwrap_or_default()
}

fn sorted<T: Ord>(values: impl Iterator<Item = T>) -> Vec<T> {
    let mut values: Vec<T> = values.collect();
    values.sort_unstable();
    values.dedup();
    values
}
