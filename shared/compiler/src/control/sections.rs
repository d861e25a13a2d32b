//! Train detection sections: the track between detectors.

use petgraph::unionfind::UnionFind;
use pointwork_layout::{Id, Identified, Length, Names, Object, ObjectKind, Project, natural_order};
use pointwork_vital::index::SectionIndex;

use super::network::{Joint, PieceNetwork, Way};
use super::{Stretch, section_names};

/// How far beyond a signal its detector may lie. A waiting train's section reaches up to there.
const DETECTOR_AHEAD: Length = Length::from_whole_metres(75);
/// How far in rear of a signal its detector may lie. Any further, and a waiting train would stand
/// in its own route.
const DETECTOR_IN_REAR: Length = Length::from_whole_metres(5);

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Section {
    /// `TS-` and its first junction, or else its two bounds. No edit elsewhere changes it.
    pub id: String,
    /// The name that its detectors give it. Without one it follows the rule book's pattern, with the
    /// names of the elements in its id.
    pub name: String,
    /// One of its bounds is a signal with no detector.
    pub is_assumed: bool,
    /// Detectors, signals that lack one, and track ends.
    pub bounds: Vec<Id>,
    pub junctions: Vec<Id>,
    pub stretches: Vec<Stretch>,
    pub(super) has_detector: bool,
    /// The name that its detectors give it, if another section has that name too.
    pub(super) shared_name: Option<String>,
}

impl Section {
    /// The name without the id that tells it from a namesake.
    #[doc(hidden)]
    pub fn plain_name(&self) -> &str {
        self.shared_name.as_ref().unwrap_or(&self.name)
    }

    pub fn length(&self) -> Length {
        self.stretches.iter().map(|&(_, from, to)| to - from).sum()
    }

    /// Whether the section may have had this id before a junction was put into it. Such an id is
    /// made from one of its junctions, or from two of its bounds.
    #[doc(hidden)]
    pub fn may_have_been(&self, id: &str) -> bool {
        let Some(namesakes) = id.strip_prefix("TS-") else { return false };
        let is_among = |elements: &[Id], id: &str| elements.iter().any(|element| **element == *id);
        let mut pairs =
            namesakes.match_indices('-').map(|(at, _)| (&namesakes[..at], &namesakes[at + 1..]));
        is_among(&self.junctions, namesakes)
            || pairs
                .any(|(one, other)| is_among(&self.bounds, one) && is_among(&self.bounds, other))
    }
}

pub struct Sections {
    pub list: Vec<Section>,
    /// The section of each piece. Between two bounds in one place there is no section.
    pub of_piece: Vec<Option<SectionIndex>>,
    /// For each signal with a detector: how far beyond the signal the detector lies. It is negative
    /// in rear.
    stubs: Vec<Option<Length>>,
}

impl Sections {
    pub fn new(project: &Project, network: &PieceNetwork) -> Self {
        let objects = 0..project.objects.len();
        let stubs = Vec::from_iter(objects.map(|at| stub(project, network, network.beyond(at)?)));
        let is_bound = |object: usize| {
            is_detector(&project.objects[object])
                || (network.beyond(object).is_some() && stubs[object].is_none())
        };

        let mut joined = UnionFind::<usize>::new(network.pieces().len());
        for way in network.pieces() {
            if matches!(network.ahead(way), Joint::Object(object) if !is_bound(object)) {
                joined.union(way.piece(), way.next().piece());
            }
        }
        for node in network.nodes() {
            for (a, b) in network.arms(node).zip(network.arms(node).skip(1)) {
                joined.union(a.piece(), b.piece());
            }
        }
        let roots = joined.into_labeling();

        let mut drafts = vec![Draft::default(); roots.len()];
        for way in network.pieces() {
            drafts[roots[way.piece()]].add(project, network, way, is_bound);
        }
        let names = Names::new(project);
        let named = drafts.into_iter().enumerate();
        let mut named = Vec::from_iter(
            named.filter_map(|(root, draft)| Some((draft.finish(project, &names)?, root))),
        );
        named.sort_by(|a, b| a.0.id.cmp(&b.0.id));
        if tell_apart(&mut named) {
            named.sort_by(|a, b| a.0.id.cmp(&b.0.id));
        }

        let mut of_root = vec![None; roots.len()];
        for (number, &(_, root)) in named.iter().enumerate() {
            of_root[root] = Some(SectionIndex::new(number));
        }
        let of_piece = roots.into_iter().map(|root| of_root[root]).collect();
        let list = named.into_iter().map(|(section, _)| section).collect();
        let cut = |(signal, stub): (usize, &Option<Length>)| {
            Some(cut_short(network, network.beyond(signal)?, (*stub)?, is_bound))
        };
        let stubs = stubs.iter().enumerate().map(cut).collect();
        let mut sections = Self { list, of_piece, stubs };
        section_names::apply(project, network, &mut sections);
        sections
    }

    pub fn at(&self, way: Way) -> Option<SectionIndex> {
        self.of_piece[way.piece()]
    }

    pub fn has_detector(&self, signal: usize) -> bool {
        self.stubs[signal].is_some()
    }

    /// The track beyond a signal that still belongs to the section in rear of it.
    pub fn stub(&self, signal: usize) -> Length {
        self.stubs[signal].unwrap_or_default().max(Length::ZERO)
    }

    /// The pieces of every signal's [`stub`](Self::stub).
    pub fn stub_pieces(&self, network: &PieceNetwork) -> impl Iterator<Item = usize> {
        (0..self.stubs.len()).flat_map(move |signal| {
            let ways = network.beyond(signal).into_iter().flat_map(|way| network.plain_track(way));
            ways.take_while(move |&(_, run)| run <= self.stub(signal)).map(|(way, _)| way.piece())
        })
    }

    /// The section beyond a signal, if it begins a little in rear of the signal.
    pub fn threshold(&self, network: &PieceNetwork, signal: usize) -> Option<SectionIndex> {
        self.stubs[signal].filter(|&stub| stub < Length::ZERO)?;
        self.at(network.beyond(signal)?)
    }

    /// The ways back from a signal that lie beyond the section of a waiting train. That train's
    /// presence holds no derailer there.
    pub fn threshold_ways(
        &self,
        network: &PieceNetwork,
        signal: usize,
    ) -> impl Iterator<Item = Way> {
        let reach = -self.stubs[signal].unwrap_or_default();
        let in_rear = network.beyond(signal).map(|way| way.reversed().next());
        let ways = in_rear.into_iter().flat_map(|way| network.plain_track(way));
        ways.take_while(move |&(_, run)| run <= reach).map(|(way, _)| way)
    }

    pub fn approach(&self, network: &PieceNetwork, signal: usize) -> Option<SectionIndex> {
        let first = network.beyond(signal)?;
        if self.stub(signal) > Length::ZERO {
            return self.at(first);
        }
        let in_rear = network.plain_track(first.reversed().next()).map(|(way, _)| self.at(way));
        // The signal's detector may lie just beyond a connection, with track of no length before it.
        let is_junction = |way| matches!(network.ahead(way), Joint::Node(node, _) if network.kind(node).is_junction());
        let beyond =
            network.plain_track(first).find(|&(way, run)| run > Length::ZERO || is_junction(way));
        let beyond = self.at(beyond.map_or(first, |(way, _)| way));
        in_rear.filter(|&section| section != beyond).flatten().next()
    }
}

/// Whether the object divides train detection.
fn is_detector(object: &Object) -> bool {
    match object.kind {
        ObjectKind::Detector => true,
        ObjectKind::Signal(_)
        | ObjectKind::BaliseGroup(_)
        | ObjectKind::Derailer(_)
        | ObjectKind::ReferencePoint(_) => false,
    }
}

/// How far beyond a signal its detector lies, if it has one. `first` is the way that starts at the
/// signal.
fn stub(project: &Project, network: &PieceNetwork, first: Way) -> Option<Length> {
    let nearest = |start, reach| {
        let mut within = network.plain_track(start).take_while(|&(_, run)| run <= reach);
        within.find_map(|(way, run)| match network.ahead(way) {
            Joint::Object(at) => is_detector(&project.objects[at]).then_some(run),
            Joint::Node(..) | Joint::Loose => None,
        })
    };
    let in_rear = nearest(first.reversed().next(), DETECTOR_IN_REAR);
    let ahead = nearest(first, DETECTOR_AHEAD)
        .filter(|&distance| in_rear.is_none_or(|rear| distance < rear));
    ahead.or(in_rear.map(|distance| -distance))
}

/// A section is assumed to end at a signal with no detector. If such a signal stands in another's
/// stub, or at its very place, the track beyond is not in the section of a waiting train.
fn cut_short(
    network: &PieceNetwork,
    first: Way,
    stub: Length,
    is_bound: impl Fn(usize) -> bool,
) -> Length {
    let nearest = |start, reach| {
        let mut within = network.plain_track(start).take_while(|&(_, run)| run <= reach);
        within.find(|&(way, _)| matches!(network.ahead(way), Joint::Object(at) if is_bound(at)))
    };
    let bound = nearest(first.reversed().next(), Length::ZERO).or_else(|| nearest(first, stub));
    bound.map_or(stub, |(_, run)| run.min(stub))
}

#[derive(Clone, Default)]
struct Draft<'p> {
    bounds: Vec<&'p dyn Identified>,
    junctions: Vec<&'p dyn Identified>,
    stretches: Vec<Stretch>,
    is_assumed: bool,
    has_detector: bool,
}

impl<'p> Draft<'p> {
    fn add(
        &mut self,
        project: &'p Project,
        network: &PieceNetwork,
        way: Way,
        is_bound: impl Fn(usize) -> bool,
    ) {
        match (network.piece(way), self.stretches.last_mut()) {
            ((track, from, to), Some(last)) if (last.0, last.2) == (track, from) => last.2 = to,
            ((_, from, to), _) if from == to => {}
            (stretch, _) => self.stretches.push(stretch),
        }
        for joint in [way, way.reversed()].map(|way| network.ahead(way)) {
            match joint {
                Joint::Object(at) if is_bound(at) => {
                    let is_detector = is_detector(&project.objects[at]);
                    self.has_detector |= is_detector;
                    self.is_assumed |= !is_detector;
                    self.bounds.push(&project.objects[at]);
                }
                Joint::Node(node, _) => match network.kind(node).ports().len() {
                    1 => self.bounds.push(&project.nodes[node.get()]),
                    2 => {}
                    _ => self.junctions.push(&project.nodes[node.get()]),
                },
                Joint::Object(_) | Joint::Loose => {}
            }
        }
    }

    fn finish(mut self, project: &'p Project, names: &Names) -> Option<Section> {
        for elements in [&mut self.bounds, &mut self.junctions] {
            elements.sort_by(|a, b| natural_order(a.id(), b.id()));
            elements.dedup_by_key(|element| element.id().clone());
        }
        let ring: [&dyn Identified; 1];
        let namesakes = match (&self.junctions[..], self.stretches.first()) {
            ([], None) => return None,
            ([], Some(&(track, ..))) if self.bounds.is_empty() => {
                ring = [&project.tracks[track]];
                &ring[..]
            }
            ([], _) => &self.bounds[..],
            (junctions, _) => &junctions[..1],
        };
        let name = |at: usize| namesakes.get(at).map(|&element| names.short(element));
        let ids = |elements: &[&dyn Identified]| {
            elements.iter().map(|element| element.id().clone()).collect()
        };
        Some(Section {
            id: namesakes.iter().fold(String::from("TS"), |id, element| id + "-" + element.id()),
            name: project.settings.rules.naming.section_name(name(0)?, name(1)),
            is_assumed: self.is_assumed,
            bounds: ids(&self.bounds),
            junctions: ids(&self.junctions),
            stretches: self.stretches,
            has_detector: self.has_detector,
            shared_name: None,
        })
    }
}

/// Two sections of a ring have the same bounds. Returns whether any had to be renamed.
fn tell_apart(sorted: &mut [(Section, usize)]) -> bool {
    let mut renamed = false;
    for alike in sorted.chunk_by_mut(|a, b| a.0.id == b.0.id) {
        for ((section, _), number) in alike.iter_mut().zip(1..).skip(1) {
            section.id += &format!("~{number}");
            section.name += &format!("~{number}");
            renamed = true;
        }
    }
    renamed
}
