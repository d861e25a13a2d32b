//! Which code a stored number belongs to, once the layout has changed.

use std::collections::{BTreeMap, BTreeSet};

use super::subjects::Subject;

/// Ids are quoted in a key, so none holds this.
const SEPARATOR: char = '\t';

/// What a code is known by.
pub struct Label {
    /// Its function and its subject's ids. The variants of a route share it.
    head: String,
    /// What an unpinned number is made from.
    pub seed: String,
    particulars: Vec<(String, &'static str)>,
}

impl Label {
    pub fn new(function: &str, subject: &Subject) -> Self {
        let head = format!("{function} {}", subject.key).trim_end().to_owned();
        let seed = format!("{head}{}", subject.variant);
        Self { head, seed, particulars: subject.particulars.clone() }
    }

    pub fn key(&self) -> String {
        let add = |key, (what, state): &(String, &str)| format!("{key}{SEPARATOR}{what} {state}");
        self.particulars.iter().fold(self.head.clone(), add)
    }

    /// Points that only one of the two passes make no difference.
    fn agrees_with(&self, key: &str) -> bool {
        let mut stored = key.split(SEPARATOR).skip(1).filter_map(|own| own.rsplit_once(' '));
        stored
            .all(|(what, state)| self.particulars.iter().all(|own| own.0 != what || own.1 == state))
    }
}

/// Each label's pinned number. A pin whose key no longer occurs passes to a label that agrees with
/// it, if neither could be paired otherwise.
pub fn find(labels: &[Label], pins: &BTreeMap<String, u16>) -> Vec<Option<u16>> {
    let mut numbers = Vec::from_iter(labels.iter().map(|own| pins.get(&own.key()).copied()));
    let taken = BTreeSet::from_iter(numbers.iter().flatten().copied());

    let mut unpinned = BTreeMap::<&str, Vec<usize>>::new();
    for at in (0..labels.len()).filter(|&at| numbers[at].is_none()) {
        unpinned.entry(&labels[at].head).or_default().push(at);
    }
    // With each offer goes whether the label is that pin's only heir.
    let mut offers = BTreeMap::<usize, Vec<(u16, bool)>>::new();
    for (key, &number) in pins.iter().filter(|(_, number)| !taken.contains(number)) {
        let head = key.split_once(SEPARATOR).map_or(&**key, |own| own.0);
        let namesakes = unpinned.get(head).into_iter().flatten();
        let heirs = Vec::from_iter(namesakes.filter(|&&at| labels[at].agrees_with(key)));
        for &&at in &heirs {
            offers.entry(at).or_default().push((number, heirs.len() == 1));
        }
    }
    for (at, offers) in offers {
        if let [(number, true)] = offers[..] {
            numbers[at] = Some(number);
        }
    }
    numbers
}
