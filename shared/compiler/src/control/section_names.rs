//! The names that detectors give to the sections beside them.

use std::collections::BTreeMap;

use foldhash::HashMap;
use pointwork_layout::{
    Change, Code, Diagnostic, Direction, Id, Naming, ObjectKind, Project, listed, natural_order,
};
use pointwork_vital::index::SectionIndex;

use super::network::{Joint, PieceNetwork, Way};
use super::sections::Sections;
use super::{ControlTable, Section};
use crate::Graph;

/// One side of a detector.
struct DetectorSide {
    detector: usize,
    /// The direction in which the section lies from the detector.
    toward: Direction,
    section: usize,
}

/// Replaces derived names by those that detectors give. A section with several names gets them all,
/// joined by `+`. A given name that could mean another section is followed by the section's id.
pub(super) fn apply(project: &Project, network: &PieceNetwork, sections: &mut Sections) {
    // A railway's own patterns may give two sections one name.
    let (naming, generic) = (&project.settings.rules.naming, Naming::default());
    let has_own_patterns = (&naming.junction_section, &naming.plain_section)
        != (&generic.junction_section, &generic.plain_section);
    if !has_own_patterns
        && project.objects.iter().all(|object| object.sections == Default::default())
    {
        return;
    }
    let mut given = vec![Vec::new(); sections.list.len()];
    for DetectorSide { detector, toward, section } in
        detector_sides(project, network, |way| sections.at(way))
    {
        let name = project.objects[detector].sections.toward(toward).trim();
        given[section].extend(Some(name).filter(|name| !name.is_empty()));
    }
    let mut named = Vec::new();
    for (section, mut names) in given.into_iter().enumerate() {
        names.sort_by(|a, b| natural_order(a, b).then(a.cmp(b)));
        names.dedup();
        if !names.is_empty() {
            sections.list[section].name = names.join("+");
        }
        named.extend((has_own_patterns || !names.is_empty()).then_some(section));
    }
    // A name that has been lengthened may in turn be a third section's.
    while let shared @ [_, ..] = &sharing_a_name(&sections.list, &named)[..] {
        for &section in shared {
            let Section { id, name, shared_name, .. } = &mut sections.list[section];
            shared_name.get_or_insert_with(|| name.clone());
            *name = format!("{name} ({id})");
        }
    }
}

/// Warns once of each given name that several sections have.
pub(super) fn report(project: &Project, sections: &[Section], diagnostics: &mut Vec<Diagnostic>) {
    let shared = sections.iter().filter_map(|section| section.shared_name.as_deref());
    let mut namesakes = BTreeMap::from_iter(shared.map(|name| (name, Vec::new())));
    for section in sections {
        namesakes.entry(section.plain_name()).and_modify(|all| all.push(section));
    }
    for (name, sections) in namesakes.into_iter().filter(|(_, sections)| sections.len() > 1) {
        let ids = listed(&Vec::from_iter(sections.iter().map(|section| section.id.clone())));
        let bounds = sections.iter().flat_map(|section| &section.bounds);
        let detectors = bounds.filter_map(|bound| project.objects.get(bound)).filter(|detector| {
            let mut given =
                Direction::BOTH.iter().map(|&side| detector.sections.toward(side).trim());
            given.any(|given| {
                given == name || name.split('+').any(|part| part == given && !part.is_empty())
            })
        });
        let mut detectors = Vec::from_iter(detectors.map(|detector| detector.id.clone()));
        detectors.sort_unstable();
        detectors.dedup();
        let message = format!("“{name}” is the name of several sections: {ids}.");
        let mut warning = Diagnostic::warning(Code::NameShared, message)
            .involving(&detectors)
            .fact("section", name)
            .hint("Rename all but one, at one of its detectors. Until then, tables show ids too.");
        warning.element = detectors.first().cloned();
        diagnostics.push(warning);
    }
}

impl ControlTable {
    /// The section on each side of each detector.
    #[doc(hidden)]
    pub fn beside_detectors<'p>(
        &self,
        project: &'p Project,
    ) -> BTreeMap<(&'p Id, Direction), &Section> {
        let sides =
            detector_sides(project, &self.network, |way| self.section_of_piece[way.piece()]);
        let entry = |DetectorSide { detector, toward, section }| {
            ((&project.objects[detector].id, toward), &self.sections[section])
        };
        sides.into_iter().map(entry).collect()
    }
}

/// Those of the `candidates` whose name is also another section's.
fn sharing_a_name(sections: &[Section], candidates: &[usize]) -> Vec<usize> {
    let mut counts = HashMap::<&str, usize>::default();
    for section in sections {
        *counts.entry(&section.name).or_default() += 1;
    }
    candidates.iter().copied().filter(|&at| counts[&*sections[at].name] > 1).collect()
}

fn detector_sides(
    project: &Project,
    network: &PieceNetwork,
    section_at: impl Fn(Way) -> Option<SectionIndex>,
) -> Vec<DetectorSide> {
    let ways = network.pieces().flat_map(|way| [way, way.reversed()]);
    let sides = ways.filter_map(|way| {
        let Joint::Object(detector) = network.ahead(way) else { return None };
        let (toward, section) = (way.direction().reversed(), section_at(way)?.get());
        let is_detector = project.objects[detector].kind == ObjectKind::Detector;
        is_detector.then_some(DetectorSide { detector, toward, section })
    });
    sides.collect()
}

/// Names the section on one side of a detector, at each of that section's detectors. An empty name
/// brings the derived one back.
pub fn name_section(change: &mut Change<'_>, detector: &str, toward: Direction, name: &str) {
    let project = change.project();
    let Some(detector) = project.objects.position(detector) else { return };
    let network = PieceNetwork::new(project, &Graph::for_shunting(project));
    let sections = Sections::new(project, &network);
    let sides = detector_sides(project, &network, |way| sections.at(way));
    let asked = sides.iter().find(|side| (side.detector, side.toward) == (detector, toward));
    let of_section =
        sides.iter().filter(|side| asked.is_some_and(|asked| asked.section == side.section));
    // The side that is asked for has no section if another bound stands in the same place.
    let places = of_section.map(|side| (side.detector, side.toward)).chain([(detector, toward)]);
    for (detector, toward) in places {
        let mut object = change.project().objects[detector].clone();
        name.trim().clone_into(object.sections.toward_mut(toward));
        change.replace(object);
    }
}
