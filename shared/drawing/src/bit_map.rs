//! A telegram's fields, in rows of 64 bits.

use std::collections::BTreeSet;
use std::ops::Range;

use pointwork_layout::Vector;

use crate::svg::{Svg, text_width};

const ROW_BITS: usize = 64;
const CELL: Vector = Vector::new(11.0, 22.0);
/// Room for the numbers of the rows and columns.
const ORIGIN: Vector = Vector::new(44.0, 16.0);

#[derive(Debug)]
pub struct BitMap {
    pub size: Vector,
    svg: Svg,
}

impl BitMap {
    /// Each field has its name, its bits, and whether it is at fault. Rows that lie wholly inside a
    /// field are left out.
    pub fn new(fields: &[(&str, Range<usize>, bool)]) -> Self {
        let fields = || fields.iter().filter(|(_, bits, _)| !bits.is_empty());
        let rows_of = |bits: &Range<usize>| {
            BTreeSet::from([bits.start / ROW_BITS, (bits.end - 1) / ROW_BITS])
        };
        let rows =
            Vec::from_iter(BTreeSet::from_iter(fields().flat_map(|(_, bits, _)| rows_of(bits))));
        let corner = |column: usize, place: usize| {
            ORIGIN + Vector::new(column as f64 * CELL.x, place as f64 * CELL.y)
        };

        let mut svg = Svg::default();
        for column in (0..ROW_BITS).step_by(8) {
            svg.text(
                "minor start",
                corner(column, 0) - Vector::new(0.0, 8.0),
                &format!("+{column}"),
            );
        }
        for (place, row) in rows.iter().enumerate() {
            svg.text(
                "minor end",
                corner(0, place) + Vector::new(-6.0, CELL.y / 2.0),
                &(row * ROW_BITS).to_string(),
            );
        }
        for (number, (name, bits, is_faulty)) in fields().enumerate() {
            for row in rows_of(bits) {
                let (place, first) =
                    (rows.partition_point(|&other_row| other_row < row), row * ROW_BITS);
                let (from, to) = (
                    corner(bits.start.max(first) - first, place),
                    corner((bits.end - first).min(ROW_BITS), place + 1),
                );
                if number % 2 == 1 {
                    svg.rectangle("faint solid", from, to);
                }
                svg.rectangle(if *is_faulty { "rail stop" } else { "hair" }, from, to);
                // A field too narrow for its name is named in the table beside the map.
                if text_width(name) * 0.92 < to.x - from.x {
                    svg.text("", (from + to) * 0.5, name);
                }
            }
        }
        Self { size: corner(ROW_BITS, rows.len()) + Vector::new(2.0, 2.0), svg }
    }

    pub fn into_markup(self) -> String {
        self.svg.into_markup()
    }

    pub fn into_document(self, title: &str) -> String {
        self.svg.into_document(self.size, title)
    }
}
