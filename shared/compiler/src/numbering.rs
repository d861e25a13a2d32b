//! Numbers that outlast edits.
//!
//! A number comes from a hash of what it stands for, so it does not depend on what else there is.
//! Only where two hashes meet can a newcomer move an older number, and pinning rules that out.

use std::ops::RangeInclusive;

use sha2::{Digest, Sha256};

/// For each key, its pinned number or one of `range` that is not `taken`. `None` if they run out.
pub fn assign(
    keys: &[(&str, Option<u16>)],
    taken: impl Iterator<Item = u16>,
    range: RangeInclusive<u16>,
) -> Option<Vec<u16>> {
    let mut is_taken = vec![false; 1 << 16];
    for number in taken {
        is_taken[usize::from(number)] = true;
    }
    let mut take = |number: &u16| !std::mem::replace(&mut is_taken[usize::from(*number)], true);
    let home = |key: &str| {
        let hash = Sha256::digest(key)[..4].iter().fold(0, |high, &low| high << 8 | u32::from(low));
        range.start() + (hash % range.len() as u32) as u16
    };

    let mut numbers = Vec::from_iter(keys.iter().map(|&(_, pinned)| pinned));
    let mut waiting = Vec::from_iter((0..keys.len()).filter(|&at| numbers[at].is_none()));
    waiting.sort_by_key(|&at| keys[at].0);
    // Every key that can have the number of its hash gets it, before any key looks for another.
    waiting.retain(|&at| {
        numbers[at] = Some(home(keys[at].0)).filter(&mut take);
        numbers[at].is_none()
    });
    for at in waiting {
        numbers[at] = Some((home(keys[at].0)..=*range.end()).chain(range.clone()).find(&mut take)?);
    }
    numbers.into_iter().collect()
}
