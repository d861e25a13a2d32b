//! A workbook's number formats (ECMA-376, part 1, 18.8.30 and 18.8.31): what a cell shows, and what
//! that says of its unit.

mod section;

use pointwork_layout::typed::Entered;

use crate::header::{Column, unit_spelled};
use crate::sheet::{Cell, Content};
use crate::values::with_unit;
use section::{Digits, Section};

const MAX_CODE_LENGTH: usize = 255;
const MINUS_SIGNS: [char; 3] = ['-', '−', '–'];
/// The powers of ten by which `%` and a trailing comma scale a number.
const PER_CENT: i32 = 2;
const THOUSANDS: i32 = -3;

#[derive(Default)]
pub struct NumberFormat {
    /// Without conditions, these are for positive numbers, negative numbers and zero.
    number_sections: Vec<Section>,
    text_section: Option<Section>,
}

/// A number that is not shown as it is stored.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Formatted {
    /// Scaled as it is shown, but not rounded.
    value: f64,
    meaning: Meaning,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Meaning {
    /// The format only rounds, pads or groups the digits.
    Plain,
    /// A ratio is stored, and shown in per cent.
    Ratio,
    /// A unit is written beside the number.
    Unit(&'static str),
    /// The number is shown in thousands, perhaps with a unit.
    Thousands(Option<&'static str>),
    /// Metres are shown in the form `12+345`.
    Kilometrage,
    /// The format adds or hides something that may change what the number means.
    Unclear,
}

impl NumberFormat {
    pub fn new(id: Option<u32>, code: &str) -> Self {
        // These built-in formats depend on the locale, so calamine has no code for them.
        let code = match id.filter(|_| code == "General") {
            Some(5..=8 | 63..=66) => "$0",
            Some(67 | 68) => "0%",
            Some(69 | 70) => "# ?/?",
            Some(71..=81) => "\"date \"0",
            _ => code,
        };
        if code.eq_ignore_ascii_case("General") || code.is_empty() {
            return Self::default();
        }
        // No spreadsheet takes a longer code, and each cell pays for its length.
        let code = if code.chars().count() > MAX_CODE_LENGTH { "General\" …\"" } else { code };
        let mut number_sections = Section::parse_all(code);
        let text_section = number_sections.pop_if(|last| last.shows_text());
        number_sections.truncate(3);
        Self { number_sections, text_section }
    }

    pub fn text(&self, text: &str) -> Option<Cell> {
        let cell = Cell::text(text)?;
        match &self.text_section {
            Some(section) => Cell::text(&section.around(&cell.text)),
            None => Some(cell),
        }
    }

    pub fn number(&self, stored: f64) -> Cell {
        let plain = Cell { text: stored.to_string(), content: Content::Number };
        let Some((section, is_for_negatives)) = self.section_for(stored) else { return plain };
        let scale = 10_f64.powi(section.power.abs());
        let value = if section.power < 0 { stored / scale } else { stored * scale };
        let sign = if stored < 0.0 && !is_for_negatives { "-" } else { "" };
        let shown = format!("{sign}{}", section.show(value.abs()));

        let beside = section.beside();
        let has_minus = beside.contains(MINUS_SIGNS);
        let hides_sign =
            is_for_negatives && !has_minus && !beside.contains('(') && !section.has_colour;
        let meaning = match meaning(section) {
            // Zero is often shown as a dash or a word, and is the same in every unit.
            _ if stored == 0.0 && section.digits() == Digits::Absent => Meaning::Plain,
            _ if hides_sign || (stored > 0.0 && has_minus) => Meaning::Unclear,
            Meaning::Plain if stored != 0.0 && self.names_a_unit() => Meaning::Unclear,
            meaning => meaning,
        };
        if meaning == Meaning::Plain && shown == plain.text {
            return plain;
        }
        let text = Cell::text(&shown).unwrap_or(plain).text;
        Cell { text, content: Content::Formatted(Box::new(Formatted { value, meaning })) }
    }

    /// The section that shows a number, and whether it is for negative numbers alone. Such a
    /// section gets no minus sign unless it has its own.
    fn section_for(&self, stored: f64) -> Option<(&Section, bool)> {
        let sections = &self.number_sections;
        sections.iter().enumerate().find_map(|(index, section)| {
            let (applies, is_for_negatives) = match (&section.condition, index, sections.len()) {
                (Some(condition), ..) => (condition.holds(stored), condition.is_for_negatives()),
                (None, 0, 2) => (stored >= 0.0, false),
                (None, 0, 3) => (stored > 0.0, false),
                (None, 1, 2) => (true, sections[0].condition.is_none()),
                (None, 1, 3) => (stored < 0.0, true),
                (None, ..) => (true, false),
            };
            applies.then_some((section, is_for_negatives))
        })
    }

    fn names_a_unit(&self) -> bool {
        let mut meanings = self.number_sections.iter().map(meaning);
        meanings.any(|meaning| matches!(meaning, Meaning::Unit(_) | Meaning::Ratio))
    }
}

fn meaning(section: &Section) -> Meaning {
    let is_neutral = |letter: char| {
        letter.is_whitespace() || MINUS_SIGNS.contains(&letter) || "+()[]".contains(letter)
    };
    let beside = section.beside();
    let words = beside.trim_matches(is_neutral);
    let unit = unit_spelled(words);
    if unit.is_none() && !words.is_empty() {
        return Meaning::Unclear;
    }
    match (section.digits(), section.power, unit) {
        (Digits::Plain, 0, None) => Meaning::Plain,
        (Digits::Plain, 0, Some(unit)) => Meaning::Unit(unit),
        (Digits::Plain, PER_CENT, Some("%")) => Meaning::Ratio,
        (Digits::Plain, THOUSANDS, unit) => Meaning::Thousands(unit),
        (Digits::PlusMetres, 0, None | Some("km" | "m")) => Meaning::Kilometrage,
        (Digits::PlusHectometres, 0, None | Some("km")) => Meaning::Unit("km"),
        _ => Meaning::Unclear,
    }
}

impl Formatted {
    /// The number with the unit that its format gives it, if the column's title allows that unit.
    pub fn quantity(self, shown: &str, column: &Column) -> Entered<String> {
        let number = self.value.to_string();
        let titled_unit = column.unit.filter(|_| !column.is_unit_assumed);
        let (unit, also_allowed) = match self.meaning {
            Meaning::Plain => return Ok(number),
            // The stored ratio is the same whatever unit the title has.
            Meaning::Ratio => return Ok(with_unit(&number, "%")),
            Meaning::Unit(unit) => (unit, unit),
            // The title may name the unit that is stored, and not the one that is shown.
            Meaning::Thousands(Some("km")) => ("km", "m"),
            Meaning::Thousands(Some("m")) => ("m", "mm"),
            Meaning::Thousands(None) if column.unit == Some("km") => ("km", "km"),
            Meaning::Kilometrage => ("m", "km"),
            Meaning::Thousands(_) | Meaning::Unclear => {
                return Err(format!(
                    "this cell shows “{shown}”, and its number format leaves the value in doubt; \
                     give it a plain format, and put the unit in the title"
                ));
            }
        };
        match titled_unit.filter(|&titled| titled != unit && titled != also_allowed) {
            None => Ok(with_unit(&number, unit)),
            Some(titled) => Err(format!(
                "this cell shows “{shown}”, but its title says {titled}; correct the number format \
                 or the title"
            )),
        }
    }
}
