//! The functional and geometrical elements, and the objects among them.

mod balises;
mod clearance;
mod gradients;
mod ranges;
mod signals;
mod speeds;

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use pointwork_layout::{Direction, Feature, ObjectKind, Working};
use serde_json::Value;

use super::extensions::fact;
use super::file::File;
use super::locations::Spot;
use super::net::Net;
use super::states::States;
use super::working::Drives;
use super::{facing, name};
use crate::draft::{Draft, Facing};
use crate::xml::{Element, ElementExt};

const READ_ELSEWHERE: [&str; 8] = [
    "tracks",
    "switchesIS",
    "crossings",
    "bufferStops",
    "borders",
    "balises",
    "baliseGroups",
    "speeds",
];

/// The elements that became objects, each with the numbers of those objects in the draft.
#[derive(Default)]
pub struct Objects<'x> {
    in_order: Vec<(Element<'x>, Range<usize>)>,
    by_id: HashMap<&'x str, Range<usize>>,
}

impl<'x> Objects<'x> {
    pub fn iter(&self) -> impl Iterator<Item = (Element<'x>, Range<usize>)> {
        self.in_order.iter().cloned()
    }

    pub fn made_from(&self, id: &str) -> Range<usize> {
        self.by_id.get(id).cloned().unwrap_or_default()
    }
}

pub fn read<'x>(
    file: &File<'x>,
    net: &Net<'x>,
    states: &States<'_, 'x>,
    draft: &mut Draft<'x>,
) -> Objects<'x> {
    let views = ["functionalInfrastructure", "geometry"].map(|tag| file.infrastructure.all(tag));
    let groups = Vec::from_iter(views.into_iter().flatten().flat_map(ElementExt::elements));
    let members = groups.iter().flat_map(|group| group.elements());
    let mut reader = Reader {
        file,
        net,
        states,
        draft,
        drives: Drives::new(file),
        signal_uses: signals::Uses::new(file),
        clearance_owners: clearance::Owners::new(file),
        templates: members.filter_map(|member| member.attr("basedOnTemplate")).collect(),
        objects: Objects::default(),
    };
    reader.balise_groups();
    reader.speeds();
    for group in groups.iter().filter(|group| !READ_ELSEWHERE.contains(&group.tag())) {
        for element in group.elements() {
            reader.read(element);
        }
    }
    reader.kilometrage();
    reader.objects
}

struct Reader<'a, 'x> {
    file: &'a File<'x>,
    net: &'a Net<'x>,
    states: &'a States<'a, 'x>,
    draft: &'a mut Draft<'x>,
    drives: Drives<'a, 'x>,
    signal_uses: signals::Uses<'x>,
    clearance_owners: clearance::Owners<'x>,
    /// The ids of the elements that others are based on.
    templates: HashSet<&'x str>,
    objects: Objects<'x>,
}

impl<'x> Reader<'_, 'x> {
    fn read(&mut self, element: Element<'x>) {
        match element.tag() {
            "signalIS" => self.signal(element),
            "trainDetectionElement" => self.detection_element(element),
            "derailerIS" => self.derailer(element),
            "gradientCurve" => self.gradient(element),
            "platform" | "platformEdge" => self.platform(element),
            "restrictionArea" => self.restriction(element),
            "electrificationSection" => self.electrification(element),
            "line" => self.line(element),
            "horizontalCurve" if self.file.has_role(element, "link") => {}
            "geometryPoint" => self.geometry_point(element),
            _ => self.draft.notes.skip(element),
        }
    }

    fn detection_element(&mut self, element: Element<'x>) {
        let template = self.file.named_by(element, "basedOnTemplate");
        let typed = template.filter(|_| element.attr("type").is_none()).unwrap_or(element);
        match typed.word("type").as_str() {
            "clearancepoint" | "virtualclearancepoint" => self.fouling_point(element),
            // Such an element is a whole section, whose bounds are elements of their own.
            "trackcircuit" | "axlecountingcircuit" if element.child("spotLocation").is_none() => {
                self.draft.notes.skip(element);
            }
            "" | "axlecounter" | "insulatedrailjoint" | "trackcircuit" | "axlecountingcircuit" => {
                let Some(spot) = self.spot_in_use(element) else { return };
                let numbers = self.add_objects(element, spot, vec![ObjectKind::Detector]);
                let names = fact(element, "sections", self.draft);
                self.draft.objects[numbers.start].sections = names.unwrap_or_default();
            }
            _ => {
                let value = ("type", typed.attr("type").unwrap_or_default());
                self.draft.notes.unknown_value(element, value, "bounds no section");
            }
        }
    }

    fn fouling_point(&mut self, element: Element<'x>) {
        let Some(spot) = self.net.spot(element, self.draft) else {
            return self.draft.notes.skip(element);
        };
        let place = (self.net.edges[spot.edge].id.clone(), spot.offset);
        let junction = self.clearance_owners.of(self.file, element);
        self.draft.add_fouling_point(element, name(element), vec![place], junction);
    }

    fn derailer(&mut self, element: Element<'x>) {
        let Some(spot) = self.spot_in_use(element) else { return };
        let direction = facing(spot.location).direction();
        let is_unclear = self.has_unclear_direction(element, spot);
        // The standard looks in the derailer's direction. Release 1, which wrote no `<derailerIL>`,
        // looked along the track as the project does.
        let is_release_1 = self.file.is_ours && self.file.assets("derailerIL").is_empty();
        let is_turned = direction == Some(Direction::Backward) && !is_release_1;
        let side =
            element.side("derailSide").map(|side| if is_turned { side.other() } else { side });
        let mut kind = ObjectKind::derailer(direction, side);
        if let ObjectKind::Derailer(derailer) = &mut kind {
            derailer.restores = fact(element, "restores", self.draft).unwrap_or(false);
            derailer.worked = if is_unclear {
                Working::Hand
            } else {
                self.drives.working(&[element], self.draft)
            };
        }
        self.add_objects(element, spot, vec![kind]);
    }

    /// Whether a derailer's direction is a word that railML does not define. It may be left out.
    fn has_unclear_direction(&mut self, derailer: Element<'x>, spot: Spot<'x>) -> bool {
        let notes = &mut self.draft.notes;
        let Some(word) = spot.location.attr("applicationDirection") else {
            notes.assume(derailer, "A derailer with no direction was taken to act in both");
            return false;
        };
        let is_unclear = facing(spot.location) == Facing::Unknown;
        if is_unclear {
            let problem = format!(
                "has the unknown applicationDirection {word:?}, and was taken to protect no flank"
            );
            notes.fault(derailer, &problem);
        }
        is_unclear
    }

    /// Pointwork writes a reference point as a geometry point that describes its feature.
    fn geometry_point(&mut self, point: Element<'x>) {
        let word = point.child("name").and_then(|name| name.attr("description"));
        let word = word.filter(|_| self.file.is_ours);
        match word.and_then(|word| serde_json::from_value::<Feature>(Value::from(word)).ok()) {
            Some(feature) => {
                let Some(spot) = self.spot(point) else { return };
                self.add_objects(point, spot, vec![ObjectKind::ReferencePoint(feature)]);
            }
            None if ["begins", "ends", "height"]
                .iter()
                .any(|role| self.file.has_role(point, role)) => {}
            None => self.draft.notes.skip(point),
        }
    }

    /// Where an object stands. It is a fault if that is not known, except for a template.
    fn spot(&mut self, element: Element<'x>) -> Option<Spot<'x>> {
        let is_located = element.child("spotLocation").is_some();
        if !is_located && element.attr("id").is_some_and(|id| self.templates.contains(id)) {
            return None;
        }
        let parent = self.file.named_by(element, "belongsToParent").filter(|_| !is_located);
        let Some(spot) = self.net.spot(parent.unwrap_or(element), self.draft) else {
            self.draft.notes.fault(element, "has no place on a track, and was left out");
            return None;
        };
        if self.net.has_other_place(spot, self.draft) {
            let problem = "stands in several places, and was put at the first alone";
            self.draft.notes.fault(element, problem);
        }
        Some(spot)
    }

    fn spot_in_use(&mut self, element: Element<'x>) -> Option<Spot<'x>> {
        if self.is_left_out_of_use(element) { None } else { self.spot(element) }
    }

    /// Whether an element is not in use. If so, a note says that it was left out.
    fn is_left_out_of_use(&mut self, element: Element<'x>) -> bool {
        let is_left_out = !self.states.is_in_use(element);
        if is_left_out {
            let assumption = format!("A <{}> that is not in use was left out", element.tag());
            self.draft.notes.assume(element, &assumption);
        }
        is_left_out
    }

    /// Adds the objects that an element stands for, and returns their numbers in the draft.
    fn add_objects(
        &mut self,
        element: Element<'x>,
        spot: Spot<'x>,
        kinds: Vec<ObjectKind>,
    ) -> Range<usize> {
        let numbers = self.draft.objects.len()..self.draft.objects.len() + kinds.len();
        let track = &self.net.edges[spot.edge].id;
        let id =
            self.draft.add_objects(element, name(element), kinds, |_| (track.clone(), spot.offset));
        let id = self.file.restored(id, self.draft);
        self.net.survey(&id, spot.location, self.draft);
        self.draft.objects[numbers.start].id = id;
        self.objects.in_order.push((element, numbers.clone()));
        self.objects.by_id.extend(element.attr("id").map(|id| (id, numbers.clone())));
        numbers
    }
}
