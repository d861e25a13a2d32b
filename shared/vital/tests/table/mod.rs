//! A deceleration table for the tests and the benchmark.

use pointwork_vital::braking::DecelerationTable;

#[derive(Debug)]
pub struct Decelerations {
    pub speeds: Vec<f64>,
    pub locations: Vec<f64>,
    pub rows: Vec<Vec<f64>>,
}

impl DecelerationTable for Decelerations {
    fn speed_steps(&self) -> usize {
        self.speeds.len()
    }
    fn location_steps(&self) -> usize {
        self.locations.len()
    }
    fn speed_from(&self, step: usize) -> Option<f64> {
        self.speeds.get(step).copied()
    }
    fn location_from(&self, step: usize) -> Option<f64> {
        self.locations.get(step).copied()
    }
    fn deceleration(&self, speed_step: usize, location_step: usize) -> Option<f64> {
        self.rows.get(speed_step)?.get(location_step).copied()
    }
}
