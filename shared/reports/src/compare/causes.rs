//! Gathers the stored differences of one edit into one change, and puts each consequence beneath
//! the change that caused it.
//!
//! A consequence goes beneath a change only if no other change can bear on it. Nothing is guessed:
//! the rest is listed apart.

use std::collections::{BTreeSet, HashMap, HashSet};

use petgraph::unionfind::UnionFind;
use pointwork_layout::Id;

use super::presentation::list_some;
use super::rails::Rail;
use super::{Alteration, Change, Consequence, Difference, Flag, NEW, OLD, Topic, Versions};

/// How many subjects a change's title names.
const MAX_NAMED: usize = 4;

/// A difference in what the project stores.
pub struct Edit {
    pub difference: Difference,
    bearing: Bearing,
    /// Edits that share one of these marks are grouped into one change.
    marks: Vec<Mark>,
    /// Where the edit is in the layout. Without a place it may bear on any route.
    places: Vec<Mark>,
    flag: Option<Flag>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Mark {
    Element(Id),
    Rail(Rail),
    /// A part of the project that is no element, by a key of its own.
    Part(&'static str, String),
}

/// What an edit can have consequences for.
#[derive(Clone, Debug, PartialEq)]
pub enum Bearing {
    Nothing,
    Problems,
    /// Code numbers, and problems.
    Codes,
    /// The curves of one train, and problems.
    Train(Id),
    /// The curves of all trains, and problems.
    Curves,
    /// Everything but route indexes.
    Tables,
    Everything,
}

/// A difference in what is derived from the project.
pub struct Effect {
    pub topic: Topic,
    pub difference: Difference,
    /// The routes that the effect depends on, each by its entry in each version that has it.
    pub routes: Vec<[Option<usize>; 2]>,
    /// What else the effect depends on. With neither routes nor places, it may depend on anything.
    pub places: Vec<Mark>,
    pub train: Option<Id>,
}

impl Edit {
    pub fn new(difference: Difference, bearing: Bearing) -> Self {
        Self { difference, bearing, marks: Vec::new(), places: Vec::new(), flag: None }
    }

    pub fn grouped_by(mut self, marks: impl IntoIterator<Item = Mark>) -> Self {
        self.marks.extend(marks);
        self
    }

    pub fn at(mut self, places: impl IntoIterator<Item = Mark>) -> Self {
        self.places.extend(places);
        self
    }

    pub fn flagged(self, flag: Flag) -> Self {
        Self { flag: Some(flag), ..self }
    }

    fn bears_on(&self, effect: &Effect) -> bool {
        match (&self.bearing, effect.topic) {
            (Bearing::Nothing, _) => false,
            (Bearing::Everything, _) | (_, Topic::Problem) => true,
            (Bearing::Tables, topic) => topic != Topic::Index,
            (Bearing::Curves, topic) => topic == Topic::Curve,
            (Bearing::Train(train), _) => effect.train.as_ref() == Some(train),
            (Bearing::Codes, topic) => topic == Topic::Code,
            (Bearing::Problems, _) => false,
        }
    }
}

impl Effect {
    pub fn new(topic: Topic, difference: Difference) -> Self {
        let (routes, places) = Default::default();
        Self { topic, difference, routes, places, train: None }
    }

    pub fn on_route(mut self, entries: [Option<usize>; 2]) -> Self {
        self.routes.push(entries);
        self
    }
}

/// The changes with their consequences, and the consequences that several may have caused.
pub fn arrange(
    versions: &Versions<'_>,
    edits: Vec<Edit>,
    effects: Vec<Effect>,
) -> (Vec<Alteration>, Vec<Consequence>) {
    let numbers = change_numbers(&edits);
    let mut causes = Causes::new(versions, &edits, &numbers);
    let count = numbers.iter().max().map_or(0, |last| last + 1);
    let blank = Alteration {
        title: String::new(),
        flags: Vec::new(),
        details: Vec::new(),
        consequences: Vec::new(),
    };
    let (mut changes, mut shared) = (vec![blank; count], Vec::new());
    for effect in effects {
        let cause = if count == 1 { Some(0) } else { causes.sole_cause_of(&effect) };
        let consequence = Consequence { topic: effect.topic, difference: effect.difference };
        match cause {
            Some(number) => changes[number].consequences.push(consequence),
            None => shared.push(consequence),
        }
    }
    for (edit, number) in edits.into_iter().zip(numbers) {
        changes[number].details.push(edit.difference);
        changes[number].flags.extend(edit.flag);
    }
    for change in &mut changes {
        change.title = title(&change.details);
        change.flags.extend(change.consequences.iter().filter_map(|effect| effect.topic.flag()));
        change.flags.sort();
        change.flags.dedup();
    }
    changes.sort_by_key(|change| change.flags.is_empty());
    (changes, shared)
}

impl Topic {
    fn flag(self) -> Option<Flag> {
        match self {
            Self::Index => Some(Flag::Index),
            Self::Overlap => Some(Flag::Overlap),
            Self::Table | Self::Code | Self::Curve | Self::Problem => None,
        }
    }
}

/// For each edit, the number of its change. Changes are in the order of their first edits.
fn change_numbers(edits: &[Edit]) -> Vec<usize> {
    let (mut joined, mut first_with_mark) = (UnionFind::<usize>::new(edits.len()), HashMap::new());
    for (place, edit) in edits.iter().enumerate() {
        for mark in &edit.marks {
            joined.union(place, *first_with_mark.entry(mark).or_insert(place));
        }
    }
    let mut numbers = HashMap::new();
    let number = |root| {
        let next = numbers.len();
        *numbers.entry(root).or_insert(next)
    };
    joined.into_labeling().into_iter().map(number).collect()
}

fn title(details: &[Difference]) -> String {
    // A change that is described in words, such as swapped sides, explains the details that follow.
    let first = &details[0];
    let is_described = first.change == Change::Changed && first.property.is_empty();
    if details.len() == 1
        || (is_described && details.iter().all(|detail| detail.change == Change::Changed))
    {
        return first.sentence();
    }
    let subjects = |change: Change| {
        let mut seen = HashSet::new();
        let alike = details.iter().filter(|detail| detail.change == change);
        let subjects = alike.map(|detail| &*detail.subject).filter(|&subject| seen.insert(subject));
        let named = list_some(&Vec::from_iter(subjects), MAX_NAMED)?;
        Some(format!("{named}: {}", change.word()))
    };
    let came_or_went = [Change::Added, Change::Removed].into_iter().filter_map(subjects);
    let came_or_went = Vec::from_iter(came_or_went);
    if came_or_went.is_empty() {
        subjects(Change::Changed).unwrap_or_default()
    } else {
        came_or_went.join("; ")
    }
}

/// Finds the changes that may have caused an effect.
struct Causes<'a> {
    versions: &'a Versions<'a>,
    edits: &'a [Edit],
    /// For each edit, the number of its change.
    numbers: &'a [usize],
    edits_at: HashMap<&'a Mark, Vec<usize>>,
    edits_without_place: Vec<usize>,
    /// The edits that lie on each route, cached since a route has many effects.
    edits_on_route: HashMap<[Option<usize>; 2], BTreeSet<usize>>,
}

impl<'a> Causes<'a> {
    fn new(versions: &'a Versions<'a>, edits: &'a [Edit], numbers: &'a [usize]) -> Self {
        let mut edits_at = HashMap::<_, Vec<_>>::new();
        for (number, edit) in edits.iter().enumerate() {
            for place in &edit.places {
                edits_at.entry(place).or_default().push(number);
            }
        }
        let edits_without_place =
            (0..edits.len()).filter(|&number| edits[number].places.is_empty()).collect();
        let edits_on_route = HashMap::new();
        Self { versions, edits, numbers, edits_at, edits_without_place, edits_on_route }
    }

    /// The number of the one change that can have caused the effect, if there is just one.
    fn sole_cause_of(&mut self, effect: &Effect) -> Option<usize> {
        let anywhere = self.sole_change(0..self.edits.len(), effect);
        let has_place = !effect.routes.is_empty() || !effect.places.is_empty();
        if anywhere.is_some() || !has_place {
            return anywhere;
        }
        for &entries in &effect.routes {
            if !self.edits_on_route.contains_key(&entries) {
                let edits = self.edits_among(&route_places(self.versions, entries)).collect();
                self.edits_on_route.insert(entries, edits);
            }
        }
        let on_routes = effect.routes.iter().flat_map(|entries| &self.edits_on_route[entries]);
        let nearby = on_routes.chain(&self.edits_without_place).copied();
        self.sole_change(nearby.chain(self.edits_among(&effect.places)), effect)
    }

    fn edits_among(&self, places: &[Mark]) -> impl Iterator<Item = usize> {
        places.iter().filter_map(|place| self.edits_at.get(place)).flatten().copied()
    }

    fn sole_change(&self, edits: impl Iterator<Item = usize>, effect: &Effect) -> Option<usize> {
        let bearing = edits.filter(|&edit| self.edits[edit].bears_on(effect));
        let mut changes = bearing.map(|edit| self.numbers[edit]);
        let first = changes.next()?;
        changes.all(|change| change == first).then_some(first)
    }
}

/// All that a route's rows and curves are derived from: its sections with its approach, its
/// overlaps and its flanks, in both versions.
fn route_places(versions: &Versions<'_>, entries: [Option<usize>; 2]) -> Vec<Mark> {
    let mut places = Vec::new();
    for version in [OLD, NEW] {
        let Some(number) = entries[version] else { continue };
        let (project, compilation) =
            (versions.label_sets[version].project, versions.label_sets[version].compilation);
        let (table, route) = (&compilation.control, compilation.route(number));
        let entry = &table.entries[number];
        let overlaps = entry.overlaps.iter().flat_map(|overlaps| &overlaps.variants);
        let mut sections = entry.sections_beside();
        sections.extend(entry.approach);
        sections
            .extend(versions.label_sets[version].times(number).approach_sections.iter().flatten());
        for path in overlaps.map(|overlap| &overlap.path).chain([&entry.path]) {
            sections.extend(&path.sections);
            let rails =
                table.stretches(path).map(|(track, ..)| versions.rails.rail(version, track));
            places.extend(rails.map(Mark::Rail));
        }
        for section in sections {
            places.extend(section_places(versions, version, section));
        }
        let guards = entry.flanks.iter().flat_map(|flank| &flank.guards);
        let guards = guards.filter_map(|(guard, _)| guard.id(project));
        places.extend(guards.chain([&route.start.id, &route.end.id]).cloned().map(Mark::Element));
    }
    places
}

pub fn section_places(versions: &Versions<'_>, version: usize, section: usize) -> Vec<Mark> {
    let section = &versions.label_sets[version].compilation.control.sections[section];
    let rails = section.stretches.iter().map(|&(track, ..)| versions.rails.rail(version, track));
    let elements = section.bounds.iter().chain(&section.junctions).cloned();
    rails.map(Mark::Rail).chain(elements.map(Mark::Element)).collect()
}
