//! Which route of the new version is which of the old.
//!
//! Index and position string are what may have changed, so a route is known by the track it runs on.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use pointwork_compiler::Compilation;
use pointwork_layout::Id;

use super::IndexChange;
use crate::Wording;

/// For each old entry, the new one that is the same route.
pub fn successors(old: &Wording<'_>, new: &Wording<'_>) -> Vec<Option<usize>> {
    let mut successors = vec![None; old.compilation.control.entries.len()];
    let mut new_groups = by_ends(new);
    for (ends, mut olds) in by_ends(old) {
        let mut news = new_groups.remove(&ends).unwrap_or_default();
        let tests: [&Likeness<'_>; 3] = [
            &|a, b| a.tracks == b.tracks,
            // Track may have been split, joined or added along it.
            &|a, b| a.keeps_to(b, new) && b.keeps_to(a, old),
            // A fresh import may have given all its track other ids.
            &|a, b| a.positions == b.positions && a.tracks.is_disjoint(&b.tracks),
        ];
        for is_same in tests {
            olds.retain(|own| {
                let candidates = news.iter().enumerate().filter(|(_, other)| is_same(own, other));
                let best = candidates.min_by_key(|(_, other)| {
                    let shared = own.tracks.intersection(&other.tracks).count();
                    (
                        Reverse(shared),
                        other.turns.abs_diff(own.turns),
                        (other.length_mm - own.length_mm).abs(),
                    )
                });
                successors[own.entry] = best.map(|(at, _)| at).map(|at| news.remove(at).entry);
                successors[own.entry].is_none()
            });
        }
    }
    successors
}

pub fn index_changes(
    old: &Compilation,
    new: &Compilation,
    successors: &[Option<usize>],
) -> Vec<IndexChange> {
    let in_use =
        BTreeSet::from_iter(new.routes.iter().map(|own| (&own.start.id, &own.end.id, own.index)));
    let changes = old.routes.iter().zip(successors).filter_map(|(route, successor)| {
        let successor = successor.map(|at| new.route(at));
        let is_reused = || in_use.contains(&(&route.start.id, &route.end.id, route.index));
        successor.map_or_else(is_reused, |own| own.index != route.index).then(|| IndexChange {
            start: route.start.id.clone(),
            end: route.end.id.clone(),
            old_index: route.index,
            old_positions: route.positions.clone(),
            new_index: successor.map(|own| own.index),
            new_positions: successor.map(|own| own.positions.clone()),
        })
    });
    changes.collect()
}

type Likeness<'t> = dyn Fn(&Course<'_>, &Course<'_>) -> bool + 't;

struct Course<'a> {
    entry: usize,
    positions: &'a str,
    /// Those between its first junction and its last. The others are the same for all its variants.
    tracks: BTreeSet<&'a Id>,
    turns: usize,
    length_mm: i64,
}

impl Course<'_> {
    /// Whether the other runs on each of this one's tracks that its version has.
    fn keeps_to(&self, other: &Self, version: &Wording<'_>) -> bool {
        self.tracks
            .iter()
            .all(|id| other.tracks.contains(id) || version.project.tracks.get(id).is_none())
    }
}

fn by_ends<'a>(wording: &Wording<'a>) -> BTreeMap<(&'a Id, &'a Id, bool), Vec<Course<'a>>> {
    let (project, control) = (wording.project, &wording.compilation.control);
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (number, (route, entry)) in
        wording.compilation.all_routes().zip(&control.entries).enumerate()
    {
        let mut tracks = Vec::from_iter(
            control.stretches(&entry.path).map(|(track, ..)| &project.tracks[track].id),
        );
        tracks.dedup();
        let turns = entry
            .path
            .passages
            .iter()
            .filter(|(own, _)| project.nodes[own.node].kind.diverges(own.from, own.to));
        groups.entry((&route.start.id, &route.end.id, entry.is_shunting)).or_default().push(
            Course {
                entry: number,
                positions: &route.positions,
                tracks: tracks.iter().rev().skip(1).rev().skip(1).copied().collect(),
                turns: turns.count(),
                length_mm: route.length.mm(),
            },
        );
    }
    groups
}
