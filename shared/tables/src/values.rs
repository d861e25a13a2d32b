//! The value of one cell, whether it comes from a file or from a paste.

use pointwork_layout::typed::{self, Entered};
use pointwork_layout::{Direction, Gradient, Length, SignalKind};

use crate::header::{Column, ONE_IN, Role, is_in};
use crate::numbers::{DecimalMark, Notation, marks_shown};
use crate::sheet::{Cell, Content};

const LENGTH_UNITS: [(&str, f64); 6] =
    [("m", 1.0), ("km", 1000.0), ("cm", 0.01), ("mm", 0.001), ("ft", 0.3048), ("yd", 0.9144)];

const SIGNAL_KINDS: [(SignalKind, &str); 5] = [
    (SignalKind::Main, "main stop home starter starting entry exit block combined haupt"),
    (SignalKind::MarkerBoard, "markerboard marker etcsmarkerboard etcsmarker stopmarker"),
    (SignalKind::Distant, "distant vor"),
    (SignalKind::Shunting, "shunting shunt rangier sperr"),
    (SignalKind::Sign, "sign board indicator"),
];

const FORWARD_WORDS: &str = "forward forwards fwd nominal normal rising increasing ascending + \
                             steigend aufsteigend vorwärts";
const BACKWARD_WORDS: &str =
    "backward backwards bwd reverse falling decreasing descending fallend absteigend rückwärts";
const BOTH_WAYS_WORDS: &str =
    "both bothways bothdirections bidirectional any all beide beiderichtungen";

/// The decimal mark, if the numbers among a table's cells show one and only one.
pub fn shown_mark(cells: &[(&Column, &Cell)], is_comma_separated: bool) -> Option<DecimalMark> {
    let texts = cells.iter().filter(|(_, cell)| cell.content == Content::Text);
    let numbers = texts.filter(|(column, _)| column.unit.is_some() || is_angle(column));
    let mut marks =
        numbers.flat_map(|(column, cell)| marks_shown(&cell.text, is_small(column, &cell.text)));
    let Some(first) = marks.next() else {
        // Where commas part the cells, points are decimal. A quoted comma stays in doubt.
        let has_comma =
            cells.iter().any(|(column, cell)| column.unit.is_some() && cell.text.contains(','));
        return (is_comma_separated && !has_comma).then_some(DecimalMark::Point);
    };
    marks.all(|mark| mark == first).then_some(first)
}

/// A cell's number with its decimal mark settled, and with its unit.
pub fn quantity(column: &Column, cell: &Cell, notation: Notation) -> Entered<String> {
    let text = match &cell.content {
        Content::Text => notation.settle(&cell.text, is_small(column, &cell.text))?,
        Content::Number => cell.text.clone(),
        Content::Formatted(number) => number.quantity(&cell.text, column)?,
        Content::Unusable => return Err(format!("this cell holds {}", cell.text)),
    };
    Ok(match column.unit.filter(|_| is_bare(&text)) {
        Some(unit) => with_unit(&text, unit),
        None => text,
    })
}

pub fn with_unit(number: &str, unit: &str) -> String {
    match unit {
        ONE_IN if number == "0" => "level".into(),
        ONE_IN => format!("1:{number}"),
        _ => format!("{number} {unit}"),
    }
}

/// A length, which may be negative.
pub fn length(text: &str) -> Entered<Length> {
    let metres = typed::quantity(text, &LENGTH_UNITS)?;
    Length::from_metres(metres).ok_or_else(|| format!("“{text}” is longer than any railway"))
}

pub fn gradient(text: &str) -> Entered<Gradient> {
    if is_in("level flat", text) { Ok(Gradient::ZERO) } else { typed::gradient(text) }
}

/// A direction, or `None` for both ways.
pub fn direction(text: &str) -> Entered<Option<Direction>> {
    let word = text.to_lowercase().replace(' ', "");
    if is_in(FORWARD_WORDS, &word) {
        Ok(Some(Direction::Forward))
    } else if is_in(BACKWARD_WORDS, &word) {
        Ok(Some(Direction::Backward))
    } else if is_in(BOTH_WAYS_WORDS, &word) {
        Ok(None)
    } else {
        // Railways disagree on which way is up, and a dash may mean none.
        Err(format!("“{text}” does not tell the direction; write forward or backward"))
    }
}

pub fn signal_kind(text: &str) -> Entered<SignalKind> {
    let word = text.to_lowercase().replace("signal", "").replace([' ', '_', '-'], "");
    match SIGNAL_KINDS.iter().find(|(_, words)| is_in(words, &word)) {
        Some(&(kind, _)) => Ok(kind),
        None => Err(format!(
            "“{text}” is no type of signal; write main, marker board, distant, shunting or sign"
        )),
    }
}

/// Whether a place is written as in `12+345`.
pub fn is_plus_form(text: &str) -> bool {
    let before = text.split_once('+').map(|(whole, _)| whole.trim_end());
    before.is_some_and(|whole| whole.ends_with(|letter: char| letter.is_ascii_digit()))
}

/// Whether a number says nothing of its unit.
pub fn is_bare(text: &str) -> bool {
    let says_unit = |letter: char| letter.is_alphabetic() || ":%‰°".contains(letter);
    !text.contains(says_unit) && !is_plus_form(text)
}

fn is_angle(column: &Column) -> bool {
    matches!(column.role, Role::Longitude | Role::Latitude)
}

/// Whether `12,345` here can only have decimals.
fn is_small(column: &Column, text: &str) -> bool {
    match column.role {
        Role::Gradient => column.unit != Some(ONE_IN) && !text.to_lowercase().contains([':', 'n']),
        Role::Speed => true,
        _ if is_plus_form(text) || text.to_lowercase().contains("km") => true,
        _ => is_angle(column) || column.unit == Some("km") && is_bare(text),
    }
}
