//! Which code a stored number belongs to, once the layout has changed.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_layout::follow::{PinKey, PinSubject};

use super::subjects::Subject;

/// What a code is known by.
pub struct Label {
    pub key: PinKey,
    /// The heads under which an earlier layout may have pinned it.
    former_heads: Vec<String>,
}

impl Label {
    pub fn new(function: &str, subject: &Subject) -> Self {
        let key = |subject| PinKey { function: function.into(), subject };
        let former =
            subject.former_ids.iter().map(|id| key(PinSubject::Section(id.clone())).head());
        Self { key: key(subject.pin.clone()), former_heads: former.collect() }
    }

    /// For a pin with one of its heads. Points that only one of two routes passes make no difference.
    fn agrees_with(&self, stored: &PinSubject) -> bool {
        match (&self.key.subject, stored) {
            (
                PinSubject::Route { facing, .. },
                PinSubject::Route { facing: pinned, lost_marks, .. },
            ) => {
                let is_kept = |(machine, side): &(_, _)| {
                    facing.iter().all(|(passed, taken)| passed != machine || taken == side)
                };
                *lost_marks == 0 && pinned.iter().all(is_kept)
            }
            (PinSubject::Section(_), PinSubject::Section(_)) => true,
            _ => false,
        }
    }
}

/// Each label's pinned number. A pin whose key no longer occurs passes to a label that agrees with
/// it, if neither could be paired otherwise.
pub fn find(labels: &[Label], pins: &BTreeMap<String, u16>) -> Vec<Option<u16>> {
    let pinned = |label: &Label| pins.get(&label.key.to_string()).copied();
    let mut numbers = Vec::from_iter(labels.iter().map(pinned));
    let taken = BTreeSet::from_iter(numbers.iter().flatten().copied());
    if taken.len() == pins.len() {
        return numbers;
    }

    let mut unpinned = BTreeMap::<String, BTreeSet<usize>>::new();
    for (at, label) in labels.iter().enumerate().filter(|&(at, _)| numbers[at].is_none()) {
        for head in label.former_heads.iter().cloned().chain([label.key.head()]) {
            unpinned.entry(head).or_default().insert(at);
        }
    }
    // With each offer goes whether the label is that pin's only heir.
    let mut offers = BTreeMap::<usize, Vec<(u16, bool)>>::new();
    for (key, &number) in pins.iter().filter(|(_, number)| !taken.contains(number)) {
        let Some(key) = PinKey::parse(key) else { continue };
        let namesakes = unpinned.get(&key.head()).into_iter().flatten();
        let heirs = Vec::from_iter(namesakes.filter(|&&at| labels[at].agrees_with(&key.subject)));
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
