//! Chains byte strings, so that each is followed by the remaining one that is most like it.

use std::collections::HashMap;

/// Two strings are alike as far as they share phrases of this many bytes.
const PHRASE_BYTES: usize = 12;
/// A phrase that more strings have says little about any of them, and takes long to count.
const MAX_HOLDERS: usize = 200;

/// The numbers of the strings, in the chain's order. Where no remaining string is like the last,
/// the chain goes on with the first that remains.
pub fn by_likeness(strings: &[&[u8]]) -> Vec<usize> {
    let phrases = Vec::from_iter(strings.iter().map(|string| sampled_phrases(string)));
    let mut holders = HashMap::<u64, Vec<usize>>::new();
    for (number, phrases) in phrases.iter().enumerate() {
        for &phrase in phrases {
            holders.entry(phrase).or_default().push(number);
        }
    }
    holders.retain(|_, holders| holders.len() <= MAX_HOLDERS);

    let (mut chain, mut is_chained) = (Vec::new(), vec![false; strings.len()]);
    for first in 0..strings.len() {
        let mut next = (!is_chained[first]).then_some(first);
        while let Some(last) = next {
            chain.push(last);
            is_chained[last] = true;
            let sharers = phrases[last].iter().filter_map(|phrase| holders.get(phrase)).flatten();
            let mut sharers = Vec::from_iter(sharers.filter(|&&other| !is_chained[other]));
            sharers.sort_unstable();
            let likenesses = sharers.chunk_by(|a, b| a == b).map(|shared| {
                let other = *shared[0];
                (shared.len() as f64 / (phrases[last].len() + phrases[other].len()) as f64, other)
            });
            next = likenesses.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, other)| other);
        }
    }
    chain
}

/// The hashes of a quarter of the phrases. The hash decides which, so all strings sample alike.
fn sampled_phrases(string: &[u8]) -> Vec<u64> {
    let mix = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let hashes = string.windows(PHRASE_BYTES).map(|phrase| phrase.iter().fold(1, mix));
    let mut sample = Vec::from_iter(hashes.filter(|hash| hash >> 62 == 0));
    sample.sort_unstable();
    sample.dedup();
    sample
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn like_strings_become_neighbours_and_none_is_lost() {
        let [rising, falling] = [Vec::from_iter(0..200), Vec::from_iter((0..200).rev())];
        let strings = [&rising[..], &falling, &[], &falling[50..], &rising[..150]];
        assert_eq!(by_likeness(&strings), [0, 4, 1, 3, 2]);
    }
}
