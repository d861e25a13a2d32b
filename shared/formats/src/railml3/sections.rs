//! The names of the train detection sections.
//!
//! A `<tvdSection>` lists its bounds, but does not say on which side of each it lies. So the track
//! is cut at the detectors, and the section is the region whose bounds fit its list best.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};

use petgraph::unionfind::UnionFind;
use pointwork_layout::{Direction, Id, ObjectKind};

use super::extensions::escaped;
use super::file::File;
use super::lineside::Objects;
use super::references;
use crate::draft::Draft;
use crate::xml::{Element, ElementExt};

pub fn read<'x>(file: &File<'x>, objects: &Objects<'x>, draft: &mut Draft<'x>) {
    let (mut regions, mut named) = (None, HashSet::new());
    for &section in file.assets("tvdSection") {
        let stated = section.child("assetName").and_then(|name| name.attr("name"));
        let Some(name) = stated.or_else(|| section.child("designator")?.attr("entry")) else {
            draft.notes.skip(section);
            continue;
        };
        // A name that Pointwork derived is also in the id, and is derived again unless it was edited.
        if file.role(section, "section").is_some_and(|(derived, _)| derived == escaped(name)) {
            continue;
        }
        let listed = references(section, "hasDemarcatingTraindetector");
        let detectors = Vec::from_iter(listed.flat_map(|id| objects.made_from(id)));
        if file.role(section, "named").is_some_and(|(written, _)| written == escaped(name)) {
            let sides = detectors.iter().map(|&detector| &draft.objects[detector].sections);
            if sides
                .flat_map(|names| Direction::BOTH.map(|side| names.toward(side)))
                .any(|kept| kept.trim() == name)
            {
                continue;
            }
        }
        let regions = regions.get_or_insert_with(|| Regions::new(draft));
        let region = regions.best_fit(&detectors, &listed_nodes(file, section));
        // Of several sections within one region, only the first has a place.
        let Some(region) = region.filter(|&region| named.insert(region)) else {
            draft.notes.skip(section);
            continue;
        };
        for &(detector, side) in &regions.bounds[&region] {
            if detectors.contains(&detector) {
                *draft.objects[detector].sections.toward_mut(side) = name.into();
            }
        }
    }
}

/// The ids of the buffer stops and switches that a section lists.
fn listed_nodes<'x>(file: &File<'x>, section: Element<'x>) -> Vec<Id> {
    let listed =
        ["hasDemarcatingBufferstop", "hasTrackElement"].map(|tag| references(section, tag));
    listed.into_iter().flatten().map(|id| Id::from(&*file.unescaped(file.physical(id)))).collect()
}

/// The connected track between detectors. Each region has a number.
struct Regions {
    /// The detectors around each region, each with the side on which the region lies.
    bounds: HashMap<usize, Vec<(usize, Direction)>>,
    /// The regions behind and ahead of each detector.
    beside: HashMap<usize, [usize; 2]>,
    of_node: HashMap<Id, usize>,
}

impl Regions {
    fn new(draft: &Draft<'_>) -> Self {
        let mut detectors = HashMap::<&Id, Vec<usize>>::new();
        for (number, object) in draft.objects.iter().enumerate() {
            if object.kind == ObjectKind::Detector {
                detectors.entry(&object.track).or_default().push(number);
            }
        }
        // A piece of track is numbered by the node or the detector at which it starts.
        let nodes: HashMap<&Id, usize> = draft.nodes.iter().map(|node| &node.id).zip(0..).collect();
        let mut pieces = UnionFind::new(draft.nodes.len() + draft.objects.len());
        let mut beside = BTreeMap::new();
        for track in &draft.tracks {
            let mut on_track = detectors.remove(&track.id).unwrap_or_default();
            on_track.sort_by_key(|&detector| draft.objects[detector].offset);
            let mut behind = nodes[&track.start.node];
            for together in
                on_track.chunk_by(|&a, &b| draft.objects[a].offset == draft.objects[b].offset)
            {
                let ahead = draft.nodes.len() + together[0];
                beside.extend(together.iter().map(|&detector| (detector, [behind, ahead])));
                behind = ahead;
            }
            pieces.union(behind, nodes[&track.end.node]);
        }
        let region = pieces.into_labeling();
        let mut bounds = HashMap::<_, Vec<_>>::new();
        for (&detector, &[behind, ahead]) in &beside {
            bounds.entry(region[behind]).or_default().push((detector, Direction::Backward));
            bounds.entry(region[ahead]).or_default().push((detector, Direction::Forward));
        }
        Self {
            bounds,
            beside: beside
                .into_iter()
                .map(|(at, sides)| (at, sides.map(|piece| region[piece])))
                .collect(),
            of_node: nodes.into_iter().map(|(id, piece)| (id.clone(), region[piece])).collect(),
        }
    }

    /// The region with the most of these detectors and nodes, and then the fewest other bounds.
    /// `None` if two fit equally well.
    fn best_fit(&self, detectors: &[usize], nodes: &[Id]) -> Option<usize> {
        let mut matches = BTreeMap::<usize, usize>::new();
        for &region in detectors.iter().filter_map(|detector| self.beside.get(detector)).flatten() {
            *matches.entry(region).or_default() += 1;
        }
        for &region in nodes.iter().filter_map(|node| self.of_node.get(node)) {
            matches.entry(region).and_modify(|count| *count += 1);
        }
        let ranks = matches
            .into_iter()
            .map(|(region, count)| ((Reverse(count), self.bounds[&region].len()), region));
        let mut ranks = Vec::from_iter(ranks);
        ranks.sort_unstable();
        match ranks[..] {
            [(best, _), (second, _), ..] if best == second => None,
            _ => ranks.first().map(|&(_, region)| region),
        }
    }
}
