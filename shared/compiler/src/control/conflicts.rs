//! Which routes exclude each other. Each route claims track, junctions, sections and devices, and
//! two conflict where their claims on one of these clash.

use pointwork_layout::{Length, NodeKind, Side};
use pointwork_vital::index::{NodeIndex, RouteIndex, SectionIndex};

use super::{ControlTable, Device, Entry, Flank};
use crate::Passage;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Conflict {
    /// The other entry.
    pub with: usize,
    /// The gravest of the reasons.
    pub reason: Reason,
    pub place: Place,
}

/// Why two routes conflict, from the gravest reason down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    HeadOn,
    Points,
    Crossing,
    Track,
    Section,
    Overlap,
    Flank,
}

impl Reason {
    pub const fn word(self) -> &'static str {
        match self {
            Self::HeadOn => "head-on",
            Self::Points => "points",
            Self::Crossing => "crossing",
            Self::Track => "track",
            Self::Section => "section",
            Self::Overlap => "overlap",
            Self::Flank => "flank",
        }
    }
}

/// Where two routes conflict. Nodes, tracks and sections are named by their numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    Junction(usize),
    Device(Device),
    Track(usize),
    Section(usize),
}

#[derive(Clone, Copy)]
enum Resource {
    Junction(NodeIndex),
    Device(Device),
    Piece(usize),
    Section(SectionIndex),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Part {
    #[default]
    Path,
    Overlap,
    Flank,
    /// Track on which a vehicle would be foul of the path.
    Foul,
    /// The flanks of the overlap, and the track that is foul of it.
    BesideOverlap,
}

#[derive(Clone, Copy, Debug, Default)]
struct Claim {
    /// The entry's number in 32 bits, which keeps the many claims of a large table small.
    entry: u32,
    part: Part,
    /// The direction on a piece, the road over a junction, or the state of a device.
    manner: u8,
}

/// All claims, by resource.
#[derive(Clone, Debug)]
pub struct Claims {
    /// For each resource and one more, where its claims begin.
    starts: Vec<usize>,
    /// The claims on one resource are in rising order of entry.
    claims: Vec<Claim>,
}

impl Claims {
    pub fn new(table: &ControlTable) -> Self {
        let all = |visit: &mut dyn FnMut(Resource, Claim)| {
            for entry in (0..table.entries.len()).rev().map(RouteIndex::new) {
                each_claim(table, entry, &mut *visit);
            }
        };
        let beyond_last = Resource::Section(SectionIndex::new(table.sections.len()));
        let mut starts = vec![0; beyond_last.number(table) + 1];
        all(&mut |resource, _| starts[resource.number(table)] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut claims = vec![Claim::default(); total];
        all(&mut |resource, claim| {
            let start = &mut starts[resource.number(table)];
            *start -= 1;
            claims[*start] = claim;
        });
        Self { starts, claims }
    }

    pub fn conflicts(&self, table: &ControlTable, entry: RouteIndex) -> Vec<Conflict> {
        let (mut found, mut fresh) = (Vec::<Conflict>::new(), Vec::new());
        each_claim(table, entry, |resource, claim| {
            let (number, place) = (resource.number(table), resource.place(table));
            let others = &self.claims[self.starts[number]..self.starts[number + 1]];
            // Thousands of routes may share hundreds of resources. Both lists rise by entry, so
            // they are walked side by side, and not searched.
            let mut known = found.iter_mut().peekable();
            for &other in others.iter().filter(|other| other.entry != claim.entry) {
                let Some(reason) = clash(table, resource, claim, other) else { continue };
                let conflict = Conflict { with: other.entry as usize, reason, place };
                while known.next_if(|known| known.with < conflict.with).is_some() {}
                match known.peek_mut().filter(|known| known.with == conflict.with) {
                    Some(known) => **known = conflict.min(**known),
                    None => fresh.push(conflict),
                }
            }
            if !fresh.is_empty() {
                found.append(&mut fresh);
                // The gravest conflict with each entry comes first, and stays.
                found.sort();
                found.dedup_by_key(|conflict| conflict.with);
            }
        });
        for &with in table.entries[entry.get()].overridden.iter().flat_map(|added| &added.excluded)
        {
            if let Err(at) = found.binary_search_by_key(&with, |conflict| conflict.with) {
                // The place is the same from either route.
                let signal = table.entries[with.min(entry.get())].signal;
                let place = Place::Device(Device::Signal(signal));
                found.insert(at, Conflict { with, reason: Reason::Flank, place });
            }
        }
        if let Some(overridden) = &table.entries[entry.get()].overridden {
            found.retain(|conflict| !overridden.tolerated.contains(&conflict.with));
        }
        found
    }
}

impl Resource {
    fn number(self, ControlTable { network, .. }: &ControlTable) -> usize {
        let (nodes, devices) = (network.node_count(), network.device_count());
        match self {
            Self::Junction(node) => node.get(),
            Self::Device(device) => nodes + device.number(),
            Self::Piece(piece) => nodes + devices + piece,
            Self::Section(section) => nodes + devices + network.pieces().len() + section.get(),
        }
    }

    fn place(self, table: &ControlTable) -> Place {
        match self {
            Self::Junction(node) => Place::Junction(node.get()),
            Self::Device(device) => Place::Device(device),
            Self::Piece(piece) => Place::Track(table.network.track_of(piece)),
            Self::Section(section) => Place::Section(section.get()),
        }
    }
}

fn each_claim(table: &ControlTable, route: RouteIndex, mut visit: impl FnMut(Resource, Claim)) {
    let entry = &table.entries[route.get()];
    let mut claim =
        |resource, part, manner| visit(resource, Claim { entry: route.get() as u32, part, manner });
    let overlap = entry.overlap().map(|overlap| (&overlap.path, Part::Overlap));
    for (path, part) in [(&entry.path, Part::Path)].into_iter().chain(overlap) {
        for way in path.ways.iter().filter(|&&way| table.network.length(way) > Length::ZERO) {
            claim(Resource::Piece(way.piece()), part, way.direction() as u8);
        }
        for (passage, _) in &path.passages {
            claim(Resource::Junction(passage.node_index()), part, road(passage));
        }
        for section in path.section_indexes() {
            claim(Resource::Section(section), part, 0);
        }
        for lock in &path.locks {
            claim(Resource::Device(lock.setting.device), part, lock.setting.state as u8);
        }
    }
    for (setting, _) in entry.flank_locks() {
        claim(Resource::Device(setting.device), Part::Flank, setting.state as u8);
    }
    let added = entry.added_sections().iter().copied().map(SectionIndex::new);
    for section in entry.flanks.iter().flat_map(Flank::section_indexes).chain(added) {
        claim(Resource::Section(section), Part::Flank, 0);
    }
    for &section in entry.foulings.iter().flat_map(|fouling| &fouling.sections) {
        claim(Resource::Section(SectionIndex::new(section)), Part::Foul, 0);
    }
    for (leg, _) in entry.open_legs() {
        claim(Resource::Piece(leg.piece), Part::Foul, 0);
    }
    let Some(overlap) = entry.overlap() else { return };
    for (setting, _) in overlap.flanks.iter().flat_map(Flank::settings) {
        claim(Resource::Device(setting.device), Part::BesideOverlap, setting.state as u8);
    }
    for section in overlap.flank_sections() {
        claim(Resource::Section(SectionIndex::new(section)), Part::BesideOverlap, 0);
    }
    for leg in overlap.open_legs() {
        claim(Resource::Piece(leg.piece), Part::BesideOverlap, 0);
    }
}

/// The road over a junction as two bits, set for the right leg at the `a` end and at the `b` end.
fn road(passage: &Passage) -> u8 {
    let right =
        [passage.from, passage.to].into_iter().filter(|port| port.side() == Some(Side::Right));
    right.map(|port| if port.is_at_a() { 0b10 } else { 0b01 }).sum()
}

fn clash(table: &ControlTable, resource: Resource, a: Claim, b: Claim) -> Option<Reason> {
    let [first, second] = [a, b].map(|claim| &table.entries[claim.entry as usize]);
    let agree = a.manner == b.manner;
    let on_paths = match resource {
        Resource::Device(_) if agree => return None,
        Resource::Piece(_) | Resource::Junction(_) if agree => Reason::Track,
        Resource::Piece(_) | Resource::Device(Device::Signal(_)) => Reason::HeadOn,
        Resource::Junction(node) => {
            let is_points = matches!(table.network.kind(node), NodeKind::Points(_));
            let are_straight = [a, b].iter().all(|claim| matches!(claim.manner, 0b00 | 0b11));
            if are_straight && !is_points { Reason::Crossing } else { Reason::Points }
        }
        Resource::Device(_) => Reason::Points,
        Resource::Section(section)
            if may_share(section, [a, b], first, second)
                || may_share(section, [a, b], second, first) =>
        {
            return None;
        }
        Resource::Section(_) => Reason::Section,
    };
    let is_given_up = |claim: Claim, entry, other| match claim.part {
        Part::Overlap => overlap_yields(entry, other, agree),
        Part::BesideOverlap => overlap_yields(entry, other, false),
        Part::Path | Part::Flank | Part::Foul => false,
    };
    if is_given_up(a, first, second) || is_given_up(b, second, first) {
        return None;
    }
    match (a.part, b.part) {
        (Part::Path, Part::Path) => Some(on_paths),
        (Part::Overlap, Part::Overlap | Part::Path) | (Part::Path, Part::Overlap) => {
            Some(Reason::Overlap)
        }
        (Part::Path, _) | (_, Part::Path) => Some(Reason::Flank),
        // Only a train occupies track, and an overlap or a flank holds none.
        (Part::Overlap | Part::Flank | Part::Foul | Part::BesideOverlap, _) => {
            matches!(resource, Resource::Device(_)).then_some(Reason::Flank)
        }
    }
}

/// One train holds both a route and its continuation, so it may be in a section of both. But both
/// paths may have only the section that begins at the signal between them. In any other, a train on
/// the first route would seem to have entered the second, and could free it. Foul track is never
/// shared, since the train ahead may be another.
fn may_share(section: SectionIndex, claims: [Claim; 2], entry: &Entry, next: &Entry) -> bool {
    let is_threshold =
        entry.ends_on_threshold && entry.path.sections.last() == Some(&section.get());
    entry.is_continued_by(next)
        && claims.iter().all(|claim| !matches!(claim.part, Part::Foul | Part::BesideOverlap))
        && (is_threshold || claims.iter().any(|claim| claim.part != Part::Path))
}

/// A continuation takes the place of the overlap. A route from a signal within the overlap may share
/// it, as far as the two agree.
fn overlap_yields(entry: &Entry, other: &Entry, agree: bool) -> bool {
    let starts_within = || {
        entry
            .overlap()
            .is_some_and(|overlap| overlap.signals.contains(&Device::Signal(other.signal)))
    };
    !other.is_shunting && (entry.is_continued_by(other) || (agree && starts_within()))
}
