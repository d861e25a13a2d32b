//! The speed dial of a cab display.

use pointwork_layout::Vector;

use crate::svg::Svg;

const CENTRE: Vector = Vector::new(55.0, 55.0);
const RADIUS: f64 = 46.0;
/// How far the scale reaches to either side of straight up, in radians.
const SWEEP: f64 = 2.4;

/// A speed dial, drawn in a box of 110 by 96. Speeds are in km/h.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dial {
    pub speed: f64,
    pub top_speed: f64,
    pub permitted: Option<f64>,
    pub target: Option<f64>,
}

impl Dial {
    pub fn markup(&self) -> String {
        let step = if self.top_speed > 160.0 { 50.0 } else { 20.0 };
        let marks = (self.top_speed / step).floor() + 1.0;
        let at = |speed: f64, radius: f64| {
            let angle = SWEEP * (2.0 * (speed / (marks * step)).clamp(0.0, 1.0) - 1.0);
            CENTRE + Vector::new(angle.sin(), -angle.cos()) * radius
        };
        let arc = |from: f64, to: f64| {
            (0..=32).map(move |segment| at(from + (to - from) * f64::from(segment) / 32.0, RADIUS))
        };
        let mut svg = Svg::default();
        svg.line("band faint", arc(0.0, marks * step));
        if let Some(permitted) = self.permitted {
            let target = self.target.map_or(permitted, |target| target.min(permitted));
            svg.line("band minor", arc(0.0, target));
            svg.line("band caution", arc(target, permitted));
            svg.line("band stop", arc(permitted, self.speed.max(permitted)));
        }
        let ticks = (0..=marks as u32).map(|mark| f64::from(mark) * step);
        svg.lines("hair", ticks.map(|speed| [at(speed, RADIUS - 4.0), at(speed, RADIUS - 9.0)]));
        svg.line("rail", [at(self.speed, 16.0), at(self.speed, RADIUS - 5.0)]);
        svg.text("title", CENTRE, &format!("{:.0}", self.speed));
        svg.text("minor", CENTRE + Vector::new(0.0, 30.0), "km/h");
        svg.into_markup()
    }
}
