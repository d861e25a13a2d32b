//! Gives the conditions that several routes have in common a gate of their own, so that a cycle
//! reads them once. No route's conditions change.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use pointwork_vital::logic::Role;

use super::equations::{Equations, Value, all};
use super::station::Route;

/// One bit for each route of a batch.
type Readers = u64;
/// Routes share most with their neighbours in the table, so little is lost by taking them in batches.
pub const BATCH: usize = Readers::BITS as usize;
/// A cycle spends as long on a variable as on this many literals.
const GATE_COST: isize = 4;

/// Conditions that the same routes read.
struct Group {
    readers: Readers,
    conditions: Vec<Value>,
}

/// `conditions` has, for each route of a batch, the values that must all be true. Returns shorter
/// lists that say the same.
pub fn share(logic: &mut Equations, batch: &[Route], conditions: &[Vec<Value>]) -> Vec<Vec<Value>> {
    let mut groups = group(conditions);
    let (mut seed, mut count) = (0, 0);
    while seed < groups.len() {
        let Some(readers) = best_readers(&groups, groups[seed].readers) else {
            seed += 1;
            continue;
        };
        let mut shared = Vec::new();
        for group in groups.iter_mut().filter(|group| group.readers & readers == readers) {
            group.readers &= !readers;
            shared.extend(&group.conditions);
        }
        count += 1;
        let name = batch[readers.trailing_zeros() as usize].value(Role::SharedConditions);
        let gate = logic.gate(name.with_detail(count), all(shared));
        groups.push(Group { readers, conditions: vec![gate] });
    }
    let of_route = |route: usize| {
        let read = groups.iter().filter(|group| group.readers >> route & 1 == 1);
        let mut conditions = Vec::from_iter(read.flat_map(|group| &group.conditions).copied());
        conditions.sort();
        conditions
    };
    (0..batch.len()).map(of_route).collect()
}

/// The group with the most readers comes first.
fn group(conditions: &[Vec<Value>]) -> Vec<Group> {
    let mut readers_of = BTreeMap::<Value, Readers>::new();
    for (route, conditions) in conditions.iter().enumerate() {
        for &condition in conditions {
            *readers_of.entry(condition).or_default() |= 1 << route;
        }
    }
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (condition, readers) in readers_of {
        groups.entry((Reverse(readers.count_ones()), readers)).or_default().push(condition);
    }
    groups.into_iter().map(|((_, readers), conditions)| Group { readers, conditions }).collect()
}

/// Narrows `readers` step by step, to those that have the most in common. Returns the readers for
/// which a gate saves most, if it saves anything.
fn best_readers(groups: &[Group], mut readers: Readers) -> Option<Readers> {
    let (mut best, mut best_saving) = (None, 0);
    while readers.count_ones() > 1 {
        let (mut common, mut narrower): (isize, Readers) = (0, 0);
        for group in groups {
            let both = group.readers & readers;
            if both == readers {
                common += group.conditions.len() as isize;
            } else if both.count_ones() > narrower.count_ones() {
                narrower = both;
            }
        }
        let count = readers.count_ones() as isize;
        let saving = count * common - (count + common + GATE_COST);
        if saving > best_saving {
            (best, best_saving) = (Some(readers), saving);
        }
        readers = narrower;
    }
    best
}
