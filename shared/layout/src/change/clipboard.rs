//! Copying and pasting that keep ids, names, numbers and geometry, and tell of what they cannot
//! keep.

use std::collections::{BTreeMap, BTreeSet};

use super::Change;
use crate::ids::named_ids;
use crate::names::{free_name, listed};
use crate::{
    Alignment, Direction, Edit, Element, End, Id, Identified, NodeKind, Object, ObjectKind,
    Project, Spot, Vector,
};

/// Copying, for the portal.
#[doc(hidden)]
impl Project {
    /// As [`extract`](Self::extract), with the geometry of these tracks and what was decided about
    /// them.
    pub fn clip(&self, ids: &BTreeSet<Id>) -> Self {
        let mut part = self.extract_with(ids, self.geometry.clone());
        let inside = BTreeSet::from_iter(elements(&part).map(|element| element.id().clone()));
        part.geometry.coordinates.retain(|id, _| inside.contains(id));
        part.geometry.alignments.retain(|id, _| inside.contains(id));
        part.settings.line_speed = self.settings.line_speed;

        let is_inside = |id: &Option<Id>| id.as_ref().is_some_and(|id| inside.contains(id));
        part.decisions = self.decisions.clone();
        part.decisions.forbidden_routes.retain(|route| inside.contains(&route.start));
        part.decisions.overlaps.retain(|overlap| inside.contains(&overlap.route.start));
        part.decisions.overrides.retain(|decision| inside.contains(&decision.route.start));
        part.decisions.anchors.retain(|anchor| inside.contains(&anchor.route.start));
        part.decisions.waivers.retain(|waiver| is_inside(&waiver.element));
        part.import_notes = self.import_notes.clone();
        part.import_notes.retain(|note| is_inside(&note.element));
        part.units = self.units.clone();
        part.units.retain(|unit| is_inside(&unit.serves));
        part
    }
}

/// What a paste has done so far.
struct Pasting<'a> {
    part: &'a Project,
    /// Whether the part came from the project that it goes into.
    is_at_home: bool,
    /// Whether the part's geometry is in the project's coordinate system.
    shares_map: bool,
    /// The elements that keep their ids.
    kept: BTreeSet<Id>,
    /// The labels that were in use before the paste, of tracks and of everything else.
    track_labels: BTreeSet<String>,
    labels: BTreeSet<String>,
    /// The sections' names that were in use before the paste.
    section_names: BTreeSet<String>,
    new_ids: BTreeMap<Id, Id>,
    renamed: Vec<String>,
    renumbered: Vec<String>,
    has_lost_geometry: bool,
}

/// Pasting, for the portal.
#[doc(hidden)]
impl Change<'_> {
    /// As [`paste`](Self::paste), but each element keeps whatever no other element here has: its
    /// id, name, number and place on the map. So what was cut comes back as it was.
    pub fn paste_clip(&mut self, part: &Project, by: Vector) -> BTreeSet<Id> {
        let mut pasting = Pasting::new(self.project, part);
        if pasting.shares_map {
            self.apply(Edit::CoordinateSystem(part.geometry.coordinate_system.clone()));
        }
        // Kept ids are taken first, so that no fresh id can be one of them.
        let (kept, others): (Vec<_>, Vec<_>) =
            elements(part).partition(|element| pasting.kept.contains(element.id()));
        for element in kept.into_iter().chain(others) {
            self.insert_pasted(element, &mut pasting);
        }
        self.link_pasted(&pasting);

        // The copy is not drawn yet, so its ends cannot land on its own tracks.
        let moved = |spot: &Spot| (Vector::from(*spot) + by).rounded();
        let open_ends = part.nodes.iter().filter(|node| node.kind == NodeKind::OpenEnd);
        let joints = Vec::from_iter(open_ends.filter_map(|node| {
            Some((&node.id, self.open_at(moved(part.schematic.nodes.get(&node.id)?))?))
        }));
        for (old, new) in &pasting.new_ids {
            if let Some(spot) = part.schematic.nodes.get(old) {
                self.apply(Edit::Place(new.clone(), Some(moved(spot))));
            }
            if let Some(bends) = part.schematic.bends.get(old) {
                self.set_bends(new, bends.iter().map(moved).collect());
            }
        }
        for (end, existing) in joints {
            self.connect(Some(existing), vec![pasting.new_ids[end].clone()]);
        }

        for remark in pasting.remarks(self.project) {
            self.remark(remark);
        }
        pasting.new_ids.into_values().filter(|id| self.project.element(id).is_some()).collect()
    }

    /// Inserts a pasted element. Its references are left empty, since their targets may not have
    /// their new ids yet.
    fn insert_pasted(&mut self, mut element: Element, pasting: &mut Pasting<'_>) {
        let old = element.id().clone();
        let is_kept = pasting.kept.contains(&old);
        if !is_kept {
            *element.id_mut() = self.project.fresh_id(id_prefix(&element));
        }
        let id = element.id().clone();
        if !(is_kept && pasting.is_at_home) {
            pasting.rename(&mut element, &old);
            if let Element::Object(object) = &mut element {
                pasting.rename_sections(object);
            }
        }
        match &mut element {
            Element::Track(track) => {
                for end in End::BOTH {
                    track.at_mut(end).node = Id::default();
                }
            }
            Element::Object(object) => {
                object.track = Id::default();
                if self.has_balise_number_of(object)
                    && let ObjectKind::BaliseGroup(group) = &mut object.kind
                {
                    group.number = None;
                    pasting.renumbered.push(object.label().into());
                }
            }
            Element::Range(range) => range.track = Id::default(),
            Element::Node(_) | Element::Train(_) => {}
        }
        self.insert(element);
        self.paste_geometry(&old, &id, pasting);
        pasting.new_ids.insert(old, id);
    }

    fn has_balise_number_of(&self, pasted: &Object) -> bool {
        let number = |object: &Object| match object.kind {
            ObjectKind::BaliseGroup(group) => group.number,
            ObjectKind::Signal(_)
            | ObjectKind::Detector
            | ObjectKind::Derailer(_)
            | ObjectKind::ReferencePoint(_) => None,
        };
        number(pasted).is_some()
            && self.project.objects.iter().any(|object| number(object) == number(pasted))
    }

    /// Two elements cannot lie in one place, so a copy beside its original has heights only.
    fn paste_geometry(&mut self, old: &Id, new: &Id, pasting: &mut Pasting<'_>) {
        let (source, target) = (&pasting.part.geometry, &self.project.geometry);
        let (coordinate, alignment) = (source.coordinates.get(old), source.alignments.get(old));
        let plan = alignment.and_then(|alignment| alignment.plan.clone());
        let is_taken = (coordinate.is_some() && target.coordinates.get(old) == coordinate)
            || (plan.is_some() && target.alignments.get(old) == alignment);
        let fits = pasting.shares_map && !is_taken;
        pasting.has_lost_geometry |= !fits && (coordinate.is_some() || plan.is_some());
        self.apply(Edit::Survey(new.clone(), coordinate.copied().filter(|_| fits)));
        if let Some(alignment) = alignment {
            self.set_alignment(
                new,
                Alignment::new(plan.filter(|_| fits), alignment.heights.clone()),
            );
        }
    }

    /// Gives pasted tracks their nodes, and pasted objects and ranges their tracks.
    fn link_pasted(&mut self, pasting: &Pasting<'_>) {
        let new_id = |old: &Id| pasting.new_ids.get(old).cloned().unwrap_or_default();
        for original in elements(pasting.part) {
            let Some(mut copy) = self.project.element(&new_id(original.id())) else { continue };
            match (&mut copy, original) {
                (Element::Track(copy), Element::Track(original)) => {
                    for end in End::BOTH {
                        copy.at_mut(end).node = new_id(&original.at(end).node);
                    }
                }
                (Element::Object(copy), Element::Object(original)) => {
                    copy.track = new_id(&original.track)
                }
                (Element::Range(copy), Element::Range(original)) => {
                    copy.track = new_id(&original.track)
                }
                _ => continue,
            }
            self.replace(copy);
        }
    }
}

impl<'a> Pasting<'a> {
    fn new(project: &Project, part: &'a Project) -> Self {
        let is_at_home = part.name == project.name;
        // An element of another project must not inherit what was stored for a deleted one here.
        let reserved = BTreeSet::from_iter(named_ids(project).filter(|_| !is_at_home));
        let is_free = |id: &Id| {
            project.element(id).is_none()
                && project.trains.get(id).is_none()
                && !reserved.contains(&**id)
        };
        let nodes = project.nodes.iter().map(|node| node.label().into());
        let (source, target) = (&part.geometry, &project.geometry);
        Self {
            part,
            is_at_home,
            shares_map: source.coordinate_system == target.coordinate_system
                || *target == Default::default(),
            kept: elements(part).map(|element| element.id().clone()).filter(is_free).collect(),
            track_labels: project.tracks.iter().map(|track| track.label().into()).collect(),
            labels: nodes
                .chain(project.objects.iter().map(|object| object.label().into()))
                .collect(),
            section_names: section_names(project).map(String::from).collect(),
            new_ids: BTreeMap::new(),
            renamed: Vec::new(),
            renumbered: Vec::new(),
            has_lost_geometry: false,
        }
    }

    /// Numbers a name that is in use. An element without a name goes by its id, old or new.
    fn rename(&mut self, element: &mut Element, old_id: &Id) {
        let labels = match element {
            Element::Track(_) => &self.track_labels,
            Element::Node(_) | Element::Object(_) => &self.labels,
            Element::Range(_) | Element::Train(_) => return,
        };
        let name = element.name().to_owned();
        if name.is_empty() {
            if matches!(element, Element::Object(_)) && element.id() != old_id {
                self.renamed.push(format!("{old_id} is {}", element.id()));
            }
        } else if labels.contains(&name) {
            *element.name_mut() = free_name(&name, &|name| labels.contains(name));
            self.renamed.insert(0, format!("{name} is {}", element.name()));
        }
    }

    /// Numbers a section's name that is in use, in the same way at each of its detectors.
    fn rename_sections(&mut self, detector: &mut Object) {
        for toward in Direction::BOTH {
            let name = detector.sections.toward_mut(toward);
            if !self.section_names.contains(name) {
                continue;
            }
            let is_taken = |name: &str| {
                self.section_names.contains(name)
                    || section_names(self.part).any(|pasted| pasted == name)
            };
            let free = free_name(name, &is_taken);
            let notice = format!("section {name} is {free}");
            if !self.renamed.contains(&notice) {
                self.renamed.push(notice);
            }
            *name = free;
        }
    }

    fn remarks(&self, project: &Project) -> Vec<String> {
        let mut remarks = Vec::new();
        if !self.renamed.is_empty() {
            remarks
                .push(format!("Names that were in use have changed: {}.", listed(&self.renamed)));
        }
        if !self.renumbered.is_empty() {
            let groups = listed(&self.renumbered);
            remarks.push(format!("These get a new NID_BG, since theirs is in use: {groups}."));
        }
        if self.has_lost_geometry {
            remarks.push("The copy has no place on the map yet.".into());
        }
        if self.part.settings.line_speed != project.settings.line_speed {
            remarks.push("The copy comes from a project with another line speed.".into());
        }
        // A project keeps its records of what was cut, and they hold again under the same ids.
        let decisions = &self.part.decisions;
        let subjects = (decisions.forbidden_routes.iter().map(|route| &route.start))
            .chain(decisions.overlaps.iter().map(|overlap| &overlap.route.start))
            .chain(decisions.overrides.iter().map(|decision| &decision.route.start))
            .chain(decisions.waivers.iter().flat_map(|waiver| &waiver.element))
            .chain(self.part.import_notes.iter().flat_map(|note| &note.element))
            .chain(self.part.units.iter().flat_map(|unit| &unit.serves));
        let left = subjects.filter(|id| !(self.is_at_home && self.kept.contains(*id))).count();
        if left > 0 {
            remarks.push(format!(
                "Forbidden routes, chosen overlaps, overrides, waivers, import notes and units that were not copied: {left}."
            ));
        }
        remarks
    }
}

fn elements(project: &Project) -> impl Iterator<Item = Element> {
    (project.nodes.iter().cloned().map(Element::from))
        .chain(project.tracks.iter().cloned().map(Element::from))
        .chain(project.objects.iter().cloned().map(Element::from))
        .chain(project.ranges.iter().cloned().map(Element::from))
}

fn section_names(project: &Project) -> impl Iterator<Item = &str> {
    let sides = project
        .objects
        .iter()
        .flat_map(|object| Direction::BOTH.map(|toward| object.sections.toward(toward)));
    sides.filter(|name| !name.is_empty())
}

fn id_prefix(element: &Element) -> &'static str {
    match element {
        Element::Node(node) => node.kind.id_prefix(),
        Element::Object(object) => object.kind.id_prefix(),
        Element::Track(_) => "T",
        Element::Range(_) | Element::Train(_) => "R",
    }
}
