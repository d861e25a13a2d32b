//! The standard turnout that a source names.

use pointwork_layout::RuleBook;

/// The name of the built-in turnout type with the radius and the angle in a designation, such as
/// `EW 54-500-1:12` or `1:12 R500 FX 54E3`. It is empty if no type has both.
pub fn turnout_type(designation: &str) -> String {
    let designation = designation.replace(',', ".");
    let words = designation.split(|letter: char| letter.is_whitespace() || "-()".contains(letter));
    let words = Vec::from_iter(words.map(|word| word.trim_start_matches(['R', 'r'])));
    let types = RuleBook::built_in().into_iter().flat_map(|book| book.rules.turnout_types);
    let mut names = types.map(|turnout| turnout.name);
    names.find(|name| name.split('-').all(|part| words.contains(&part))).unwrap_or_default()
}
