//! The aspect sequence chart of one signal. Trains run to the right, and a line joins each aspect to
//! the aspect that it gives the signal in rear.

use pointwork_compiler::aspects::{Aspect, Step};
use pointwork_layout::{AspectNames, Vector};

use crate::svg::{Svg, text_width};

const MARGIN: f64 = 10.0;
const ROW: f64 = 18.0;
const LAMP: f64 = 5.0;
/// The room for the lines between two columns.
const GAP: f64 = 90.0;

pub struct AspectSequence<'a> {
    pub names: &'a AspectNames,
    pub signal: String,
    /// The signal's distant signals and repeaters. They all show the same.
    pub distants: Vec<String>,
    pub routes: Vec<SequenceRoute>,
}

pub struct SequenceRoute {
    /// The route's name, with its speed and direction indications.
    pub title: String,
    /// What the route ends at.
    pub next: String,
    pub steps: Vec<Step>,
}

/// A row of a column: a title, or a lamp with its aspect's name.
struct Item<'a> {
    row: usize,
    lamp: Option<Aspect>,
    text: &'a str,
}

/// The distant signals, the signal and the next signals.
#[derive(Default)]
struct Columns<'a> {
    items: [Vec<Item<'a>>; 3],
    /// Each line's left column, and the places of its two items.
    lines: Vec<(usize, [usize; 2])>,
}

impl<'a> Columns<'a> {
    /// Returns the item's place in its column.
    fn add(&mut self, column: usize, row: usize, lamp: Option<Aspect>, text: &'a str) -> usize {
        self.items[column].push(Item { row, lamp, text });
        self.items[column].len() - 1
    }
}

impl AspectSequence<'_> {
    /// The chart as an SVG element, for a page that has [`STYLE`](crate::STYLE).
    pub fn figure(&self) -> String {
        let Columns { items, lines } = self.columns();
        let width = |item: &Item<'_>| text_width(item.text) + item.lamp.map_or(0.0, |_| 3.0 * LAMP);
        let mut lefts = [MARGIN; 4];
        for column in 0..3 {
            let widest = items[column].iter().map(width).reduce(f64::max);
            lefts[column + 1] = lefts[column] + widest.map_or(0.0, |widest| widest + GAP);
        }
        let place = |column: usize, item: &Item<'_>| {
            Vector::new(lefts[column], MARGIN + ROW * (item.row as f64 + 0.5))
        };

        let mut svg = Svg::default();
        for (column, [left, right]) in lines {
            let (left, right) = (&items[column][left], &items[column + 1][right]);
            let from = place(column, left) + Vector::new(width(left) + LAMP, 0.0);
            // Lines run level until they are clear of the column's titles.
            let bend = Vector::new(lefts[column + 1] - GAP + LAMP, from.y);
            svg.line("hair minor", [from, bend, place(column + 1, right) - Vector::new(LAMP, 0.0)]);
        }
        for (column, items) in items.iter().enumerate() {
            for item in items {
                let at = place(column, item);
                match item.lamp {
                    Some(aspect) => {
                        svg.circle(lamp_class(aspect), at + Vector::new(LAMP, 0.0), LAMP);
                        svg.text("start", at + Vector::new(3.0 * LAMP, 0.0), item.text);
                    }
                    None => svg.text("minor start", at, item.text),
                }
            }
        }
        let rows = items.iter().flatten().map(|item| item.row + 1).max().unwrap_or(0);
        let size = Vector::new(lefts[3] - GAP + MARGIN, ROW * rows as f64 + 2.0 * MARGIN);
        svg.into_figure(size, &format!("The aspects of signal {}", self.signal))
    }

    fn columns(&self) -> Columns<'_> {
        let mut columns = Columns::default();
        let lamp = |columns: &mut Columns<'_>, column, row, aspect: Aspect| {
            columns.add(column, row, Some(aspect), "")
        };
        columns.add(1, 0, None, &self.signal);
        let mut shown = vec![(Aspect::Stop, lamp(&mut columns, 1, 1, Aspect::Stop))];
        let mut row = 2;
        for route in &self.routes {
            columns.add(1, row, None, &route.title);
            columns.add(2, row, None, &route.next);
            let first = shown.len();
            for step in &route.steps {
                row += 1;
                if shown[first..].last().is_none_or(|&(aspect, _)| aspect != step.shows) {
                    shown.push((step.shows, lamp(&mut columns, 1, row, step.shows)));
                }
                if let Some(next) = step.next {
                    let ends = [shown[shown.len() - 1].1, lamp(&mut columns, 2, row, next)];
                    columns.lines.push((1, ends));
                }
            }
            row += 1;
        }
        if let Some(last) = self.distants.len().checked_sub(1) {
            for (row, distant) in self.distants.iter().enumerate() {
                columns.add(0, row, None, distant);
            }
            let occurs =
                |&aspect: &Aspect| shown.iter().any(|(shown, _)| shown.announced() == aspect);
            for (row, aspect) in
                (last + 1..).zip([Aspect::Caution, Aspect::Clear].into_iter().filter(occurs))
            {
                let at_distant = lamp(&mut columns, 0, row, aspect);
                let announced = shown.iter().filter(|(shown, _)| shown.announced() == aspect);
                columns.lines.extend(announced.map(|&(_, at_signal)| (0, [at_distant, at_signal])));
            }
        }
        for item in columns.items.iter_mut().flatten() {
            item.text = item.lamp.map_or(item.text, |aspect| aspect.name(self.names));
        }
        columns
    }
}

const fn lamp_class(aspect: Aspect) -> &'static str {
    match aspect {
        Aspect::Stop => "solid stop",
        Aspect::Caution => "solid caution",
        Aspect::Clear => "solid green",
        Aspect::Shunt | Aspect::CallingOn => "line",
    }
}
