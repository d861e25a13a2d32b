//! Names for codes that a program can use as identifiers.

use foldhash::HashSet;

/// A mnemonic for each function, name and unique number: the function and the name's words, in
/// capitals. Mnemonics that would be alike end in two underscores and their number.
pub fn mnemonics(items: &[(&str, &str, u32)]) -> Vec<String> {
    let plain = |&(function, name, _): &(&str, &str, u32)| {
        let words = name
            .strip_prefix("TS-")
            .unwrap_or(name)
            .split(|letter: char| !letter.is_ascii_alphanumeric());
        words
            .filter(|word| !word.is_empty())
            .fold(function.into(), |text: String, word| text + "_" + &word.to_ascii_uppercase())
    };
    let (plain, mut seen) = (Vec::from_iter(items.iter().map(plain)), HashSet::default());
    let shared = HashSet::from_iter(plain.iter().filter(|&spelling| !seen.insert(spelling)));
    plain
        .iter()
        .zip(items)
        .map(|(spelling, item)| {
            if shared.contains(spelling) {
                format!("{spelling}__{}", item.2)
            } else {
                spelling.clone()
            }
        })
        .collect()
}
