//! Finds the source's sections among the derived ones, and compares which are foul.

use foldhash::{HashMap, HashSet};
use pointwork_layout::{
    Code, Diagnostic, Id, ListedSection, NodeKind, NodePort, ObjectKind, Port, listed,
};

use super::{Audit, Finding, title};

/// A listed section that would hold more than this many other detectors is taken to have no end.
const MAX_INNER_DETECTORS: usize = 12;

/// The derived sections that make up each listed one.
pub struct SectionMatches<'a> {
    by_id: HashMap<&'a Id, (&'a ListedSection, Vec<usize>)>,
}

impl<'a> SectionMatches<'a> {
    /// Reports each listed section whose detectors are not those of a derived one.
    pub fn new(audit: &Audit<'a>, findings: &mut Vec<Finding>) -> Self {
        let (sections, mut by_id) = (&audit.project.listed_tables.sections, HashMap::default());
        let mut beside = HashMap::<&Id, Vec<usize>>::default();
        for (number, section) in audit.table.sections.iter().enumerate() {
            for bound in &section.bounds {
                beside.entry(bound).or_default().push(number);
            }
        }
        for section in sections.iter().filter(|section| !section.detectors.is_empty()) {
            let seeds = beside.get(&section.detectors[0]).into_iter().flatten();
            let regions = seeds.filter_map(|&seed| enclosed(audit, &beside, section, seed));
            let parts = regions.min_by_key(|parts| inner_detectors(audit, section, parts).len());
            findings.extend(difference(audit, section, parts.as_deref()));
            by_id.extend(parts.map(|parts| (&section.id, (section, parts))));
        }
        Self { by_id }
    }

    /// The name and the parts of each of these listed sections. One that was not found has had its
    /// own finding, and is left out.
    pub fn of<'s>(&'s self, ids: &'s [Id]) -> impl Iterator<Item = (&'s str, &'s [usize])> {
        let found = ids.iter().filter_map(|id| self.by_id.get(id));
        found.map(|(section, parts)| (title(&section.name, &section.id), &parts[..]))
    }

    /// How the listed sections beside a leg differ from the derived ones that must be clear, as
    /// clauses. The source need not list the junction's own section, or one that is foul there.
    pub fn differences(
        &self,
        audit: &Audit<'_>,
        leg: &NodePort,
        theirs: &[Id],
        ours: &[usize],
    ) -> Vec<String> {
        if self.of(theirs).count() < theirs.len() {
            return Vec::new();
        }
        let holds_junction =
            |&part: &usize| audit.table.sections[part].junctions.contains(&leg.node);
        let is_covered = |ours: &usize| {
            let mut around = self.by_id.values().filter(|(_, parts)| parts.contains(ours));
            around.any(|(section, parts)| {
                theirs.contains(&section.id)
                    || section.foul_on.contains(leg)
                    || parts.iter().any(holds_junction)
            })
        };
        let is_needed = |parts: &[usize]| parts.iter().any(|part| ours.contains(part));
        let surplus = self.of(theirs).filter(|(_, parts)| !is_needed(parts));
        let surplus = surplus.map(|(name, _)| format!("it has {name}, which is not needed"));
        let lacking = ours.iter().filter(|ours| !is_covered(ours));
        let mut differences = Vec::from_iter(
            surplus.chain(lacking.map(|&ours| format!("it lacks {}", audit.section_name(ours)))),
        );
        differences.dedup();
        differences
    }
}

/// The derived sections around `seed`, up to the listed detectors. `None` unless they reach each of
/// those from one side only.
fn enclosed(
    audit: &Audit<'_>,
    beside: &HashMap<&Id, Vec<usize>>,
    section: &ListedSection,
    seed: usize,
) -> Option<Vec<usize>> {
    let (mut parts, mut reached, mut inner) = (vec![seed], HashSet::from_iter([seed]), 0);
    let mut open = vec![seed];
    while let Some(part) = open.pop() {
        let bounds = audit.table.sections[part].bounds.iter();
        for bound in bounds.filter(|bound| !section.detectors.contains(bound)) {
            for &next in beside[bound].iter().filter(|&&next| reached.insert(next)) {
                inner += usize::from(is_detector(audit, bound));
                parts.push(next);
                open.push(next);
            }
        }
        if inner > MAX_INNER_DETECTORS {
            return None;
        }
    }
    let sides = |detector| {
        beside.get(detector).into_iter().flatten().filter(|side| reached.contains(*side))
    };
    section.detectors.iter().all(|detector| sides(detector).count() == 1).then_some(parts)
}

fn is_detector(audit: &Audit<'_>, bound: &Id) -> bool {
    audit.project.objects.get(bound).is_some_and(|object| object.kind == ObjectKind::Detector)
}

/// The detectors of some derived sections that the listed section does not have.
fn inner_detectors(audit: &Audit<'_>, section: &ListedSection, parts: &[usize]) -> Vec<String> {
    let is_inner = |bound: &&Id| is_detector(audit, bound) && !section.detectors.contains(bound);
    let bounds = parts.iter().flat_map(|&part| &audit.table.sections[part].bounds);
    let mut names = Vec::from_iter(bounds.filter(is_inner).map(|id| audit.name(id).to_owned()));
    names.sort_unstable();
    names.dedup();
    names
}

fn difference(
    audit: &Audit<'_>,
    section: &ListedSection,
    parts: Option<&[usize]>,
) -> Option<Finding> {
    let name = title(&section.name, &section.id);
    let inner = parts.map(|parts| inner_detectors(audit, section, parts));
    let message = match &inner {
        Some(inner) if inner.is_empty() => return None,
        Some(inner) => {
            let noun = if inner.len() == 1 { "detector" } else { "detectors" };
            format!("The source's section {name} is divided here, by {noun} {}.", listed(inner))
        }
        None => {
            let names = section.detectors.iter().map(|id| audit.name(id).to_owned());
            format!(
                "The source's section {name} is not found: its detectors ({}) enclose no track.",
                listed(&Vec::from_iter(names))
            )
        }
    };
    let warning = Diagnostic::warning(Code::AuditSectionDiffers, message).at(&section.detectors[0]);
    let warning =
        warning.fact("listed", &section.id).fact("inner", inner.map_or(0, |inner| inner.len()));
    Some(Finding::new(name, None, warning))
}

/// Compares the foul sections on each leg of points, if the source states any.
pub fn compare_foul(
    audit: &Audit<'_>,
    entries: &[usize],
    matches: &SectionMatches<'_>,
    findings: &mut Vec<Finding>,
) {
    let (project, mut theirs) = (audit.project, HashMap::<_, Vec<Id>>::default());
    for section in &project.listed_tables.sections {
        for leg in &section.foul_on {
            theirs.entry(leg).or_default().push(section.id.clone());
        }
    }
    if theirs.is_empty() {
        return;
    }
    // For each node and each side: the first entry that leaves that leg unused.
    let mut passing = vec![[None; 2]; project.nodes.len()];
    for &at in entries {
        for (passage, _) in &audit.table.entries[at].path.passages {
            let is_on_left = [passage.from, passage.to].contains(&Port::Left);
            passing[passage.node][usize::from(is_on_left)].get_or_insert(at);
        }
    }
    let points = project.nodes.iter().enumerate();
    for (number, node) in points.filter(|(_, node)| matches!(node.kind, NodeKind::Points(_))) {
        for (port, entry) in [Port::Left, Port::Right].into_iter().zip(passing[number]) {
            let Some(entry) = entry else { continue };
            let mut ours = Vec::new();
            let foulings = audit.table.entries[entry].foulings.iter();
            for fouling in foulings.filter(|fouling| fouling.node == number) {
                ours.extend(&fouling.sections);
                ours.extend(fouling.passing.iter().map(|passing| passing.section));
            }
            let leg = NodePort::new(node.id.clone(), port);
            let stated = theirs.get(&leg).map_or(&[][..], Vec::as_slice);
            let differences = matches.differences(audit, &leg, stated, &ours);
            if differences.is_empty() {
                continue;
            }
            let name = audit.name(&node.id);
            let message = format!(
                "The source's list of foul sections on the {port} leg of {name} differs: {}.",
                differences.join("; ")
            );
            let warning = Diagnostic::warning(Code::AuditSectionDiffers, message).at(&node.id);
            let warning = warning.on_leg(port).fact("foul", differences.len());
            findings.push(Finding::new(name, Some(entry), warning));
        }
    }
}
