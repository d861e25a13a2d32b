//! Which route of the new version is which of the old.
//!
//! Index and position string are what may have changed, so a route is known by the track it runs
//! on.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use pointwork_compiler::Compilation;
use pointwork_compiler::control::Path;
use pointwork_layout::{Id, Project};

use super::causes::Effect;
use super::course::Course;
use super::rails::Rails;
use super::{Change, Difference, IndexChange, NEW, OLD, Topic, Versions};

pub struct Routes {
    /// For each entry of each version's control table, the other version's entry for that route.
    counterparts: [Vec<Option<usize>>; 2],
}

/// One of the routes between two signals, or one of the overlaps beyond a signal.
pub struct Variant<'a> {
    course: Course,
    positions: &'a str,
    turns: usize,
}

impl Routes {
    pub fn new(compilations: [&Compilation; 2], rails: &Rails<'_>) -> Self {
        let mut groups = BTreeMap::<(&Id, &Id, bool), [Vec<usize>; 2]>::new();
        for (version, compilation) in compilations.into_iter().enumerate() {
            for (entry, route) in compilation.all_routes().enumerate() {
                let is_shunting = compilation.control.entries[entry].is_shunting;
                let end = if version == OLD { rails.end_now(&route.end.id) } else { &route.end.id };
                let ends = (&route.start.id, end, is_shunting);
                groups.entry(ends).or_default()[version].push(entry);
            }
        }
        let mut counterparts =
            compilations.map(|compilation| vec![None; compilation.control.entries.len()]);
        for entries in groups.values() {
            let variants = [OLD, NEW].map(|version| {
                let compilation = compilations[version];
                let variant = |&entry: &usize| {
                    let path = &compilation.control.entries[entry].path;
                    let positions = &compilation.route(entry).positions;
                    Variant::new(rails, version, compilation, path, positions)
                };
                Vec::from_iter(entries[version].iter().map(variant))
            });
            for [old, new] in same_variants(&variants) {
                counterparts[OLD][entries[OLD][old]] = Some(entries[NEW][new]);
                counterparts[NEW][entries[NEW][new]] = Some(entries[OLD][old]);
            }
        }
        Self { counterparts }
    }

    pub fn counterpart(&self, version: usize, entry: usize) -> Option<usize> {
        self.counterparts[version][entry]
    }

    /// The old and the new entry of each route that both versions have.
    pub fn kept(&self) -> impl Iterator<Item = [usize; 2]> {
        let successors = self.counterparts[OLD].iter().enumerate();
        successors.filter_map(|(old, new)| Some([old, (*new)?]))
    }

    /// A route's entry in each version, from its entry in one.
    pub fn entries(&self, version: usize, entry: usize) -> [Option<usize>; 2] {
        let mut entries = [self.counterpart(version, entry); 2];
        entries[version] = Some(entry);
        entries
    }
}

impl<'a> Variant<'a> {
    pub fn new(
        rails: &Rails<'_>,
        version: usize,
        compilation: &Compilation,
        path: &Path,
        positions: &'a str,
    ) -> Self {
        let course = Course::new(rails, version, &compilation.control, path);
        Self { course, positions, turns: turns(rails.projects[version], path) }
    }

    fn unlikeness(&self, other: &Self) -> impl Ord + use<> {
        let growth = self.course.length.mm().abs_diff(other.course.length.mm());
        (
            Reverse(self.course.shared_ways(&other.course)),
            growth > 0,
            self.course.unshared_tracks() + other.course.unshared_tracks(),
            self.turns.abs_diff(other.turns),
            growth,
            self.positions != other.positions,
        )
    }
}

fn turns(project: &Project, path: &Path) -> usize {
    let passages = path.passages.iter().map(|(passage, _)| passage);
    passages
        .filter(|passage| project.nodes[passage.node].kind.diverges(passage.from, passage.to))
        .count()
}

/// The places, in the old list and in the new, of the variants that run on the same track.
pub fn same_variants([olds, news]: &[Vec<Variant<'_>>; 2]) -> Vec<[usize; 2]> {
    let ways = |variant: &Variant<'_>| Vec::from_iter(variant.course.ways());
    let mut by_ways = HashMap::<_, Vec<usize>>::new();
    for (new, variant) in news.iter().enumerate() {
        by_ways.entry(ways(variant)).or_default().push(new);
    }
    // Most are untouched, and this spares holding each of them against all others.
    let (mut pairs, mut touched, mut free) =
        (Vec::new(), Vec::new(), BTreeSet::from_iter(0..news.len()));
    for (old, variant) in olds.iter().enumerate() {
        match by_ways.get(&ways(variant)).map(Vec::as_slice) {
            Some(&[new]) if free.remove(&new) => pairs.push([old, new]),
            _ => touched.push(old),
        }
    }

    let mut ranked = Vec::new();
    for &old in &touched {
        for &new in free.iter().filter(|&&new| !olds[old].course.parts_from(&news[new].course)) {
            ranked.push((olds[old].unlikeness(&news[new]), old, new));
        }
    }
    ranked.sort_unstable();
    let mut waiting = BTreeSet::from_iter(touched);
    for (_, old, new) in ranked {
        if waiting.contains(&old) && free.remove(&new) {
            waiting.remove(&old);
            pairs.push([old, new]);
        }
    }
    pairs
}

/// The places of the overlap variants that a route has in both versions.
pub fn same_overlaps(versions: &Versions<'_>, entries: [usize; 2]) -> Vec<[usize; 2]> {
    same_variants(&[OLD, NEW].map(|version| {
        let compilation = versions.label_sets[version].compilation;
        let overlaps = &compilation.control.entries[entries[version]].overlaps;
        let variants = overlaps.iter().flat_map(|overlaps| &overlaps.variants);
        Vec::from_iter(variants.map(|overlap| {
            Variant::new(&versions.rails, version, compilation, &overlap.path, &overlap.positions)
        }))
    }))
}

pub fn index_changes(versions: &Versions<'_>) -> Vec<(IndexChange, Effect)> {
    let [old, new] = versions.label_sets;
    let routes = new.compilation.all_routes().enumerate();
    let holders = BTreeMap::from_iter(
        routes.map(|(entry, route)| ((&route.start.id, &route.end.id, route.index), entry)),
    );
    let mut changes = Vec::new();
    for (entry, route) in old.compilation.all_routes().enumerate() {
        let successor = versions.routes.counterpart(OLD, entry);
        let holder = holders
            .get(&(&route.start.id, versions.rails.end_now(&route.end.id), route.index))
            .copied();
        if successor == holder {
            continue;
        }
        let now = successor.map(|entry| new.compilation.route(entry));
        let change = IndexChange {
            start: route.start.id.clone(),
            end: route.end.id.clone(),
            old_index: route.index,
            old_positions: route.positions.clone(),
            new_index: now.map(|route| route.index),
            new_positions: now.map(|route| route.positions.clone()),
        };
        let subject = format!("{} {}", old.route(entry), route.positions).trim_end().into();
        let subject = Difference {
            route: now.map(|route| route.key()),
            ..Difference::whole(Change::Changed, route.id(), subject)
        };
        let fate = now
            .map_or("gone; its index means another route".into(), |route| route.index.to_string());
        let difference = subject.with_values("Index", &route.index.to_string(), &fate);
        // It is given no route to depend on, since an edit to any other variant may have caused it.
        changes.push((change, Effect::new(Topic::Index, difference)));
    }
    changes
}
