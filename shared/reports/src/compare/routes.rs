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
        // Most are untouched, and this spares holding each of them against all others.
        olds.retain(|own| {
            let same = news
                .iter()
                .position(|other| !own.own_tracks.is_empty() && own.own_tracks == other.own_tracks);
            successors[own.entry] = same.map(|at| news.remove(at).entry);
            same.is_none()
        });
        let pairs = olds.iter().flat_map(|a| news.iter().map(move |b| (a, b)));
        // Track may have been split, joined or added along a route, or given other ids.
        let alike = pairs.filter(|(a, b)| a.keeps_to(b, new) && b.keeps_to(a, old));
        let mut ranked = Vec::from_iter(alike.map(|(a, b)| (a.unlikeness(b), a.entry, b.entry)));
        ranked.sort_unstable();
        let mut taken = BTreeSet::new();
        for (_, old, new) in ranked {
            if successors[old].is_none() && taken.insert(new) {
                successors[old] = Some(new);
            }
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
        BTreeSet::from_iter(new.all_routes().map(|own| (&own.start.id, &own.end.id, own.index)));
    let changes = old.all_routes().zip(successors).filter_map(|(route, successor)| {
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

struct Course<'a> {
    entry: usize,
    positions: &'a str,
    tracks: BTreeSet<&'a Id>,
    /// Those that some variant does not run on. The others cannot tell which route this is.
    own_tracks: BTreeSet<&'a Id>,
    turns: usize,
    length_mm: i64,
}

impl Course<'_> {
    /// Whether the other runs on each of this one's own tracks that its version has.
    fn keeps_to(&self, other: &Self, version: &Wording<'_>) -> bool {
        self.own_tracks
            .iter()
            .all(|id| other.tracks.contains(id) || version.project.tracks.get(id).is_none())
    }

    fn unlikeness(&self, other: &Self) -> impl Ord + use<> {
        let (shared, length) = (
            self.tracks.intersection(&other.tracks).count(),
            self.length_mm.abs_diff(other.length_mm),
        );
        (
            Reverse(shared),
            length > 0,
            self.turns.abs_diff(other.turns),
            length,
            self.positions != other.positions,
        )
    }
}

fn by_ends<'a>(wording: &Wording<'a>) -> BTreeMap<(&'a Id, &'a Id, bool), Vec<Course<'a>>> {
    let (project, control) = (wording.project, &wording.compilation.control);
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (number, (route, entry)) in
        wording.compilation.all_routes().zip(&control.entries).enumerate()
    {
        let tracks = control.stretches(&entry.path).map(|(track, ..)| &project.tracks[track].id);
        let turns = entry
            .path
            .passages
            .iter()
            .filter(|(own, _)| project.nodes[own.node].kind.diverges(own.from, own.to));
        groups.entry((&route.start.id, &route.end.id, entry.is_shunting)).or_default().push(
            Course {
                entry: number,
                positions: &route.positions,
                tracks: tracks.collect(),
                own_tracks: BTreeSet::new(),
                turns: turns.count(),
                length_mm: route.length.mm(),
            },
        );
    }
    for variants in groups.values_mut() {
        let common = variants
            .iter()
            .map(|own| own.tracks.clone())
            .reduce(|a, b| &a & &b)
            .unwrap_or_default();
        variants.iter_mut().for_each(|own| own.own_tracks = &own.tracks - &common);
    }
    groups
}
