//! Speed over distance, with signals above and the gradient below.

use std::ops::Range;

use pointwork_layout::{Id, Length, Vector};

use crate::labels::{LabelPlacer, Rank};
use crate::scene::Rect;
use crate::sheet::kilometres;
use crate::svg::{Svg, text_width};

const LEFT: f64 = 44.0;
const RIGHT: f64 = 22.0;
const TOP: f64 = 26.0;
const ROW: f64 = 17.0;

/// A chart of speed in km/h over location in metres.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Chart {
    pub span: Range<f64>,
    pub(crate) top_speed: f64,
    pub series: Vec<Series>,
    pub marks: Vec<Mark>,
    /// Each location at which a gradient starts, and that gradient in per mille.
    pub(crate) gradients: Vec<(f64, f64)>,
    /// Stretches, each with its kilometrage at both ends.
    pub(crate) kilometrage: Vec<(Range<f64>, [Length; 2])>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    pub name: &'static str,
    /// Whether the series belongs to a second train or setting.
    pub is_compared: bool,
    /// Classes of the style sheet.
    pub look: &'static str,
    /// Each line runs through `(location, speed)` points in the direction of travel.
    pub(crate) lines: Vec<Vec<Vector>>,
}

impl Series {
    /// The lowest of the lines at a location.
    pub fn speed_at(&self, location: f64) -> Option<f64> {
        self.lines.iter().filter_map(|line| speed_along(line, location)).reduce(f64::min)
    }
}

/// The speed of a line at a location. Between two points of a braking curve, the square of the
/// speed is linear.
pub(crate) fn speed_along(line: &[Vector], location: f64) -> Option<f64> {
    let next = line.partition_point(|point| point.x < location).max(1);
    let (from, to) = (line.get(next - 1).filter(|from| from.x <= location)?, line.get(next)?);
    let share = (location - from.x) / (to.x - from.x).max(f64::MIN_POSITIVE);
    Some((from.y.powi(2) * (1.0 - share) + to.y.powi(2) * share).sqrt())
}

/// A signal or another place worth naming.
#[derive(Clone, Debug, PartialEq)]
pub struct Mark {
    pub location: f64,
    pub name: String,
    pub element: Id,
    pub is_selected: bool,
}

impl Chart {
    /// The location under a pixel of a chart of this size.
    pub fn location_at(&self, x: f64, size: Vector) -> f64 {
        let plot = self.plot(size);
        self.span.start
            + ((x - plot.min.x) / plot.size().x).clamp(0.0, 1.0) * (self.span.end - self.span.start)
    }

    pub fn x_of(&self, location: f64, size: Vector) -> f64 {
        self.pixel(Vector::new(location, 0.0), self.plot(size)).x
    }

    pub fn kilometrage_at(&self, location: f64) -> Option<Length> {
        let (stretch, [from, to]) = self
            .kilometrage
            .iter()
            .find(|(stretch, _)| stretch.start <= location && location <= stretch.end)?;
        Some(
            *from
                + (*to - *from).scaled((location - stretch.start) / (stretch.end - stretch.start)),
        )
    }

    pub fn markup(&self, size: Vector) -> String {
        self.draw(size).into_markup()
    }

    /// The chart as a standalone SVG file, with a title and a legend.
    pub fn document(&self, title: &str) -> String {
        let size = Vector::new(1100.0, 520.0);
        let mut svg = self.draw(size);
        svg.text("title start", Vector::new(LEFT, size.y + 14.0), title);
        let mut at = Vector::new(LEFT, size.y + 40.0);
        for series in &self.series {
            let name =
                format!("{}{}", series.name, if series.is_compared { ", compared" } else { "" });
            if at.x + text_width(&name) + 30.0 > size.x {
                at = Vector::new(LEFT, at.y + ROW);
            }
            svg.line(series.look, [at, at + Vector::new(24.0, 0.0)]);
            svg.text("start", at + Vector::new(30.0, 0.0), &name);
            at.x += text_width(&name) + 50.0;
        }
        svg.into_document(Vector::new(size.x, at.y + 20.0), title)
    }

    fn plot(&self, size: Vector) -> Rect {
        let rows = if self.kilometrage.is_empty() { 2.0 } else { 3.0 };
        let max = Vector::new(
            (size.x - RIGHT).max(LEFT + 1.0),
            (size.y - rows * ROW - 6.0).max(TOP + 1.0),
        );
        Rect { min: Vector::new(LEFT, TOP), max }
    }

    fn pixel(&self, point: Vector, plot: Rect) -> Vector {
        let share = (point.x - self.span.start) / (self.span.end - self.span.start);
        Vector::new(
            plot.min.x + share * plot.size().x,
            plot.max.y - point.y / self.top_speed * plot.size().y,
        )
    }

    fn draw(&self, size: Vector) -> Svg {
        let (plot, mut svg) = (self.plot(size), Svg::default());
        self.draw_axes(plot, &mut svg);
        self.draw_gradients(plot, &mut svg);
        self.draw_marks(plot, size.x, &mut svg);
        self.draw_series(plot, &mut svg);
        svg
    }

    fn draw_axes(&self, plot: Rect, svg: &mut Svg) {
        let at = |location: f64, speed: f64| self.pixel(Vector::new(location, speed), plot);
        let row = |number: f64| row_below(plot, number);
        let caption = |svg: &mut Svg, y: f64, text: &str| {
            svg.text("minor end", Vector::new(LEFT - 8.0, y), text)
        };

        for speed in ticks(0.0..self.top_speed, plot.size().y / 28.0) {
            svg.line("hair faint", [at(self.span.start, speed), at(self.span.end, speed)]);
            caption(svg, at(0.0, speed).y, &format!("{speed}"));
        }
        caption(svg, 10.0, "km/h");
        for location in ticks(self.span.clone(), plot.size().x / 64.0) {
            let x = at(location, 0.0).x;
            svg.line("hair faint", [Vector::new(x, plot.min.y), Vector::new(x, plot.max.y)]);
            svg.text("minor", Vector::new(x, row(1.0)), &format!("{location}"));
            if let Some(value) = self.kilometrage_at(location) {
                svg.text("minor", Vector::new(x.max(LEFT + 14.0), row(2.0)), &kilometres(value));
            }
        }
        caption(svg, row(0.0), "‰");
        svg.text("minor start", Vector::new(4.0, row(1.0)), "m");
        if !self.kilometrage.is_empty() {
            svg.text("minor start", Vector::new(4.0, row(2.0)), "km");
        }
    }

    fn draw_gradients(&self, plot: Rect, svg: &mut Svg) {
        let middle = row_below(plot, 0.0);
        let ends = self.gradients.iter().skip(1).map(|step| step.0).chain([self.span.end]);
        for (&(from, gradient), to) in self.gradients.iter().zip(ends) {
            let [left, right] = [from, to].map(|location| {
                self.pixel(Vector::new(location, 0.0), plot).x.clamp(plot.min.x, plot.max.x)
            });
            let (top, bottom) = (middle - 7.0, middle + 7.0);
            let text = if gradient == 0.0 { "0".into() } else { format!("{gradient:+}") };
            if right > left {
                svg.rectangle("hair minor", Vector::new(left, top), Vector::new(right, bottom));
            }
            if right - left > text_width(&text) + 4.0 {
                svg.text(
                    if gradient < 0.0 { "caution" } else { "" },
                    Vector::new(left.midpoint(right), middle),
                    &text,
                );
            }
        }
    }

    fn draw_marks(&self, plot: Rect, width: f64, svg: &mut Svg) {
        let mut labels = LabelPlacer::default();
        labels.block(Vector::default(), Vector::new(LEFT - 6.0, TOP));
        labels.block(Vector::new(width, 0.0), Vector::new(width + 200.0, TOP));
        for mark in self
            .marks
            .iter()
            .filter(|mark| (self.span.start..=self.span.end).contains(&mark.location))
        {
            let x = self.pixel(Vector::new(mark.location, 0.0), plot).x;
            let top = Vector::new(x, plot.min.y - 6.0);
            svg.line(
                if mark.is_selected { "rail blue" } else { "hair dashed minor" },
                [top, Vector::new(top.x, plot.max.y)],
            );
            labels.want(
                Rank::Signal,
                &mark.name,
                [0.0, -1.0, 1.0].map(|lean| (top, Vector::new(lean, -1.0))).into(),
            );
        }
        labels.place(0, svg);
    }

    fn draw_series(&self, plot: Rect, svg: &mut Svg) {
        let shown = Rect {
            min: Vector::new(self.span.start, 0.0),
            max: Vector::new(self.span.end, self.top_speed),
        };
        for series in self.series.iter().rev() {
            let parts = series.lines.iter().flat_map(|line| clipped(line, shown));
            svg.lines(
                series.look,
                parts.map(|part| part.into_iter().map(|point| self.pixel(point, plot))),
            );
        }
    }
}

/// The middle of a row of text under the plot, counted from 0.
fn row_below(plot: Rect, number: f64) -> f64 {
    plot.max.y + 3.0 + (number + 0.5) * ROW
}

/// Round values within `span`, at most about `max_count` of them.
fn ticks(span: Range<f64>, max_count: f64) -> impl Iterator<Item = f64> {
    let steps = (0..9).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(power)));
    let step = steps
        .into_iter()
        .find(|step| (span.end - span.start) / step <= max_count.max(1.0))
        .unwrap_or(1e9);
    ((span.start / step).ceil() as i64..=(span.end / step).floor() as i64)
        .map(move |number| number as f64 * step)
}

/// The parts of a line that lie within `area`.
fn clipped(line: &[Vector], area: Rect) -> Vec<Vec<Vector>> {
    let mut parts: Vec<Vec<Vector>> = Vec::new();
    for ends in line.windows(2) {
        let (from, way) = (ends[0], ends[1] - ends[0]);
        let (mut enters, mut leaves) = (0.0f64, 1.0f64);
        for (start, run, low, high) in
            [(from.x, way.x, area.min.x, area.max.x), (from.y, way.y, area.min.y, area.max.y)]
        {
            if run != 0.0 {
                let (a, b) = ((low - start) / run, (high - start) / run);
                (enters, leaves) = (enters.max(a.min(b)), leaves.min(a.max(b)));
            } else if !(low..=high).contains(&start) {
                leaves = -1.0;
            }
        }
        match parts.last_mut() {
            _ if enters > leaves => {}
            Some(part) if enters == 0.0 && (part[part.len() - 1] - from).length() < 1e-9 => {
                part.push(from + way * leaves)
            }
            _ => parts.push(vec![from + way * enters, from + way * leaves]),
        }
    }
    parts
}
