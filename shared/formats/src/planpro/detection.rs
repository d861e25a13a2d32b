//! Detectors, with the names of the sections that they divide.

use std::collections::HashMap;
use std::ops::Range;

use pointwork_layout::{Direction, Length, Object, ObjectKind};

use super::net::{Net, Spot, first_spot};
use super::state::{Item, State};
use crate::draft::{Draft, Notes};

/// A section is looked for this far from a detector. Plans miss the detector by some centimetres.
const PROBE: Length = Length::from_mm(500);

/// A `Gleis_Abschnitt` that has train detection.
struct Section<'x> {
    name: &'x str,
    /// Its `FMA_Anlage` objects. A long section is detected in several parts.
    parts: Vec<Part<'x>>,
}

struct Part<'x> {
    key: String,
    /// What the part adds to its section's name, such as `.1`.
    suffix: &'x str,
}

struct Sections<'x> {
    list: Vec<Section<'x>>,
    /// For each edge, the stretches that the sections cover, each with its section's number.
    on_edge: Vec<Vec<(Range<Length>, usize)>>,
    /// The detectors around each part, by the part's key.
    bounds: HashMap<String, Vec<Spot>>,
}

pub fn add<'x>(state: &State<'x>, net: &Net<'x>, draft: &mut Draft<'x>) {
    let mut detectors = Vec::new();
    for item in state.all("FMA_Komponente") {
        if item.is_in_use() {
            let spots = net.spots(item, &mut draft.notes);
            detectors.extend(first_spot(item, &spots, &mut draft.notes).map(|spot| (item, spot)));
        } else {
            draft.notes.assume(item, "A detector that is not in use was left out");
        }
    }
    let sections = Sections::new(state, net, &detectors, &mut draft.notes);
    for (item, spot) in detectors {
        let (track, offset) = net.locate(spot, None);
        let mut detector = Object::new(draft.id_of(item), track, offset, ObjectKind::Detector);
        for direction in Direction::BOTH {
            let probe = spot.offset + direction.pick(PROBE, -PROBE);
            let is_on_edge = (Length::ZERO..=net.edges[spot.edge].length).contains(&probe);
            let beside = sections.at(spot.edge, probe);
            if beside.len() > 1 {
                let assumption = "Where two sections overlap, the overlap became a section";
                draft.notes.assume(item, assumption);
            } else if beside.is_empty() && is_on_edge && !sections.list.is_empty() {
                let assumption = "Track beside a detector has no train detection in the plan, \
                                  but is taken to have it";
                draft.notes.assume(item, assumption);
            }
            let names = beside.iter().map(|section| sections.part_name(section, spot.edge, probe));
            let mut names = Vec::from_iter(names);
            names.sort_unstable();
            *detector.sections.toward_mut(direction) = names.join("+");
        }
        detector.name = item.name().map_or_else(|| name_by_sections(&detector), Into::into);
        draft.objects.push(detector);
    }
}

/// Planners name an axle counter after its two sections, and leave a rail joint unnamed.
fn name_by_sections(detector: &Object) -> String {
    let mut names = Direction::BOTH.map(|direction| detector.sections.toward(direction)).to_vec();
    names.retain(|name| !name.is_empty());
    names.sort_unstable();
    names.join("/")
}

impl<'x> Sections<'x> {
    fn new(
        state: &State<'x>,
        net: &Net<'x>,
        detectors: &[(Item<'x>, Spot)],
        notes: &mut Notes,
    ) -> Self {
        let mut parts = HashMap::<String, Vec<Part<'x>>>::new();
        for item in state.all("FMA_Anlage").filter(|item| item.is_in_use()) {
            let suffix = item.value("FMA_Kaskade_Bezeichnung").unwrap_or_default();
            let part = Part { key: item.guid_key(), suffix };
            parts.entry(item.word("ID_Gleis_Abschnitt")).or_default().push(part);
        }
        let (mut list, mut on_edge) = (Vec::new(), vec![Vec::new(); net.edges.len()]);
        for item in state.all("Gleis_Abschnitt") {
            let Some(parts) = parts.remove(&item.guid_key()) else { continue };
            for stretch in net.loose_stretches(item, notes) {
                on_edge[stretch.edge].push((stretch.span, list.len()));
            }
            list.push(Section { name: item.name().unwrap_or_default(), parts });
        }
        let mut bounds = HashMap::<_, Vec<_>>::new();
        for &(detector, spot) in detectors {
            for part in detector.keys("ID_FMAgrenze") {
                bounds.entry(part).or_default().push(spot);
            }
        }
        Self { list, on_edge, bounds }
    }

    /// The sections at a place. A block section that spans a whole station section yields to it.
    fn at(&self, edge: usize, offset: Length) -> Vec<&Section<'x>> {
        let here =
            Vec::from_iter(self.on_edge[edge].iter().filter(|(span, _)| span.contains(&offset)));
        let spans_another = |outer: &Range<Length>| {
            here.iter().any(|(inner, _)| {
                inner != outer && outer.start <= inner.start && inner.end <= outer.end
            })
        };
        let innermost = here.iter().filter(|(span, _)| !spans_another(span));
        innermost.map(|&&(_, number)| &self.list[number]).collect()
    }

    /// A section's name, with the suffix of the part that has a detector on each side of a place.
    fn part_name(&self, section: &Section<'x>, edge: usize, offset: Length) -> String {
        let encloses = |part: &&Part<'_>| {
            let bounds = self.bounds.get(&part.key).into_iter().flatten();
            let mut bounds = bounds.filter(|bound| bound.edge == edge);
            bounds.clone().any(|bound| bound.offset < offset)
                && bounds.any(|bound| bound.offset > offset)
        };
        let suffix = section.parts.iter().find(encloses).map_or("", |part| part.suffix);
        format!("{}{suffix}", section.name)
    }
}
