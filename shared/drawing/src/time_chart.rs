//! The time-distance chart: time runs to the right, and distance down.

use std::ops::Range;

use pointwork_layout::Vector;

use crate::svg::Svg;

const MARGIN: Vector = Vector::new(110.0, 22.0);
/// The least gap between two labels on the distance axis, in pixels.
const LINE_HEIGHT: f64 = 12.0;

#[derive(Clone, Debug, PartialEq)]
pub struct TimeChart {
    pub seconds: Range<f64>,
    /// Each signal's name, and its place in metres.
    pub signals: Vec<(String, f64)>,
    /// Each run's label, and its points as seconds and metres.
    pub runs: Vec<(String, Vec<Vector>)>,
}

impl TimeChart {
    pub fn markup(&self, size: Vector) -> String {
        let places = || {
            self.signals
                .iter()
                .map(|&(_, metres)| metres)
                .chain(self.runs.iter().flat_map(|(_, points)| points).map(|point| point.y))
        };
        let first = places().reduce(f64::min).unwrap_or(0.0);
        let length = places().fold(first + 100.0, f64::max) - first;
        let (Range { start, end }, far) = (self.seconds.clone(), size - Vector::new(30.0, 10.0));
        let pixel = |at: Vector| {
            let shares = Vector::new((at.x - start) / (end - start), (at.y - first) / length);
            Vector::new(
                MARGIN.x + shares.x * (far.x - MARGIN.x),
                MARGIN.y + shares.y * (far.y - MARGIN.y),
            )
        };

        let mut svg = Svg::default();
        let every = if end - start > 600.0 { 2 } else { 1 };
        for minute in ((start / 60.0).ceil() as u32..=(end / 60.0) as u32)
            .filter(|minute| minute % every == 0)
        {
            let top = pixel(Vector::new(f64::from(minute) * 60.0, first));
            svg.line("hair faint", [top, Vector::new(top.x, far.y)]);
            svg.text("minor", top - Vector::new(0.0, 12.0), &format!("{minute} min"));
        }
        let (mut signals, mut free_from) = (Vec::from_iter(&self.signals), 0.0);
        signals.sort_by(|a, b| a.1.total_cmp(&b.1));
        for (name, metres) in signals {
            let left = pixel(Vector::new(start, *metres));
            svg.line("hair faint", [left, Vector::new(far.x, left.y)]);
            if left.y >= free_from {
                let label = format!("{name} · {:.2} km", (metres - first) / 1000.0);
                svg.text("minor end", left - Vector::new(6.0, 0.0), &label);
                free_from = left.y + LINE_HEIGHT;
            }
        }
        for (label, points) in &self.runs {
            svg.line("rail blue", points.iter().map(|&point| pixel(point)));
            if let Some(&last) = points.last() {
                svg.text("", pixel(last) + Vector::new(10.0, 0.0), label);
            }
        }
        svg.into_markup()
    }
}
