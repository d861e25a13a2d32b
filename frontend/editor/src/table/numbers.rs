//! The decimal marks of cells that go to and come from a spreadsheet.

use pointwork_layout::typed::could_group;
use pointwork_tables::{DecimalMark, Notation, marks_shown};

use crate::entry::Entered;
use crate::fields::Field;

/// A cell to copy. A fourth decimal keeps `691.759` from being read as thousands.
pub fn unmistakable(field: &Field, value: String) -> String {
    if is_number(field) && !is_small(field, &value) && could_group(&value) {
        value + "0"
    } else {
        value
    }
}

/// The decimal mark, if the numbers among these cells show one and only one.
pub fn shown_mark(cells: &[(&Field, &str)]) -> Option<DecimalMark> {
    let numbers = cells.iter().filter(|(field, _)| is_number(field));
    let mut marks = numbers.flat_map(|(_, text)| marks_shown(text, false));
    let first = marks.next()?;
    marks.all(|mark| mark == first).then_some(first)
}

/// A pasted cell with no doubt left in its number. `present` is the value that it would replace.
pub fn settled(
    field: &Field,
    text: &str,
    present: &str,
    mark: Option<DecimalMark>,
) -> Entered<String> {
    // A value that comes back as it left is no change, even one that confirms an assumed length.
    let is_unchanged =
        text == unmistakable(field, present.into()) || (mark.is_none() && text == present);
    if is_unchanged {
        return Ok(present.into());
    }
    if !is_number(field) {
        return Ok(text.into());
    }
    Notation { mark, is_named: false }.settle(text, is_small(field, text)).map_err(|_| {
        format!(
            "The mark in “{text}” could set off thousands or decimals, and the other cells do not \
             show which. Leave out a thousands mark, or add a fourth decimal."
        )
    })
}

fn is_number(field: &Field) -> bool {
    field.is_editable() && !field.unit.is_empty()
}

/// Whether `12,345` here can only have decimals.
fn is_small(field: &Field, text: &str) -> bool {
    let text = text.to_lowercase();
    match field.unit {
        "km/h" => true,
        "‰" => !text.contains([':', 'n']),
        _ if text.contains("km") => true,
        "km" => !text.ends_with('m'),
        _ => false,
    }
}
