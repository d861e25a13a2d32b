//! Which code a stored number belongs to, once the layout has changed.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use pointwork_layout::follow::{PinKey, PinSubject};

use crate::control::Section;

/// The pinned number of each code, by its key. A pin whose key no longer occurs passes to a code that
/// may be the same, if neither could be paired otherwise. `sections` are in the order of their ids.
pub fn find(
    keys: &[PinKey],
    pins: &BTreeMap<String, u16>,
    sections: &[Section],
) -> Vec<Option<u16>> {
    let mut numbers = Vec::from_iter(keys.iter().map(|key| pins.get(&key.to_string()).copied()));
    let taken = HashSet::from_iter(numbers.iter().flatten().copied());
    if taken.len() == pins.len() {
        return numbers;
    }

    let mut unpinned = HashMap::<String, Vec<usize>>::default();
    for (at, key) in keys.iter().enumerate().filter(|&(at, _)| numbers[at].is_none()) {
        unpinned.entry(family(key)).or_default().push(at);
    }
    // With each offer goes whether the code is that pin's only heir.
    let mut offers = HashMap::<usize, Vec<(u16, bool)>>::default();
    for (stored, &number) in pins.iter().filter(|(_, number)| !taken.contains(number)) {
        let Some(stored) = PinKey::parse(stored) else { continue };
        let is_heir = |&&at: &&usize| may_be_the_same(&keys[at].subject, &stored.subject, sections);
        let heirs =
            Vec::from_iter(unpinned.get(&family(&stored)).into_iter().flatten().filter(is_heir));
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

/// A pin can pass only to a code of the same family. A section's id may change, but a route's ends
/// may not.
fn family(key: &PinKey) -> String {
    if let PinSubject::Section(_) = key.subject { key.function.clone() } else { key.head() }
}

/// Whether two subjects of one family may be the same thing. Points that only one of two routes
/// passes make no difference.
fn may_be_the_same(subject: &PinSubject, stored: &PinSubject, sections: &[Section]) -> bool {
    match (subject, stored) {
        (
            PinSubject::Route { facing, .. },
            PinSubject::Route { facing: pinned, lost_marks, .. },
        ) => {
            let is_kept = |(machine, side): &(_, _)| {
                facing.iter().all(|(passed, taken)| passed != machine || taken == side)
            };
            *lost_marks == 0 && pinned.iter().all(is_kept)
        }
        (PinSubject::Section(id), PinSubject::Section(former)) => sections
            .binary_search_by(|section| section.id.cmp(id))
            .is_ok_and(|number| sections[number].may_have_been(former)),
        _ => false,
    }
}
