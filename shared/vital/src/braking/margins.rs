//! Speed margins (3.13.9.2, A.3.1).

use super::KMH_PER_MPS;

/// Linear between two points, and level outside them. The points are in km/h.
fn ramp(speed: f64, (from, low): (f64, f64), (to, high): (f64, f64)) -> f64 {
    let share = ((speed * KMH_PER_MPS - from) / (to - from)).clamp(0.0, 1.0);
    (low + share * (high - low)) / KMH_PER_MPS
}

/// dV_ebi.
pub fn ebi_margin(ceiling: f64) -> f64 {
    ramp(ceiling, (110.0, 7.5), (210.0, 15.0))
}

/// dV_sbi.
pub fn sbi_margin(ceiling: f64) -> f64 {
    ramp(ceiling, (110.0, 5.5), (210.0, 10.0))
}

/// dV_warning.
pub fn warning_margin(ceiling: f64) -> f64 {
    ramp(ceiling, (110.0, 4.0), (140.0, 5.0))
}

/// The most by which the speed may be under-read (SUBSET-041 5.3.1.2).
pub fn speed_error(speed: f64) -> f64 {
    ramp(speed, (30.0, 2.0), (500.0, 12.0))
}
