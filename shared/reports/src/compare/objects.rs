//! The edits to signals, detectors, balise groups, derailers and reference points.

use std::collections::{BTreeMap, HashMap};

use pointwork_compiler::control::Section;
use pointwork_layout::{Direction, Id, Identified, Object, ObjectKind};

use super::causes::{Bearing, Edit, Mark};
use super::rails::Rails;
use super::settings::pins;
use super::{Change, Difference, NEW, OLD, Versions, stored};

/// The new version's section on each side of each detector.
type SectionsBeside<'a> = BTreeMap<(&'a Id, Direction), &'a Section>;

pub fn edits(versions: &Versions<'_>) -> Vec<Edit> {
    let rails = &versions.rails;
    let numbers = versions.label_sets.map(|labels| {
        let groups = labels.compilation.balises.iter();
        HashMap::<&Id, u16>::from_iter(
            groups.map(|group| (&labels.project.objects[group.object].id, group.number)),
        )
    });
    let sections =
        versions.label_sets[NEW].compilation.control.beside_detectors(rails.projects[NEW]);
    let mut edits = Vec::new();
    let objects = rails.projects.map(|project| &project.objects[..]);
    for pair in stored::paired_items(objects, Identified::id) {
        match pair {
            [Some(old), Some(new)] => {
                let numbers = numbers.each_ref().map(|numbers| numbers.get(&new.id).copied());
                edits.extend(changed(rails, [old, new], numbers, &sections));
            }
            [Some(old), None] => edits.push(whole(rails, OLD, old)),
            [None, Some(new)] => edits.push(whole(rails, NEW, new)),
            [None, None] => {}
        }
    }
    edits
}

fn about(change: Change, object: &Object) -> Difference {
    Difference::whole(change, &*object.id, format!("{} {}", object.kind.noun(), object.label()))
}

fn bearing(kind: ObjectKind) -> Bearing {
    match kind {
        ObjectKind::Signal(_) => Bearing::Everything,
        ObjectKind::Detector | ObjectKind::Derailer(_) => Bearing::Tables,
        // A release speed depends on where the last group lies.
        ObjectKind::BaliseGroup(_) => Bearing::Curves,
        ObjectKind::ReferencePoint(_) => Bearing::Problems,
    }
}

fn places(rails: &Rails<'_>, version: usize, object: &Object) -> Vec<Mark> {
    let rail = rails.rail_by_id(version, &object.track).map(Mark::Rail);
    rail.into_iter().chain([Mark::Element(object.id.clone())]).collect()
}

/// An object on track that came or went is one change with that track.
fn whole(rails: &Rails<'_>, version: usize, object: &Object) -> Edit {
    let track = rails.projects[version].label(&object.track);
    let mut description = format!("at {} on track {track}", object.offset);
    let values = stored::kind_values(&object.kind);
    if !values.is_empty() {
        description += &format!(", {values}");
    }
    let difference = about(Change::only_in(version), object).described(description);
    let unshared_rail = rails.unshared_rail(version, &object.track, [object.offset]);
    // One command puts several of these on a turnout, and none bears on a route.
    let is_surveyed =
        matches!(object.kind, ObjectKind::ReferencePoint(_)) && unshared_rail.is_none();
    let survey = is_surveyed.then(|| Mark::Part("reference points", version.to_string()));
    Edit::new(difference, bearing(object.kind))
        .grouped_by(unshared_rail.map(Mark::Rail).into_iter().chain(survey))
        .at(places(rails, version, object))
}

/// The edits to an object that both versions have. `numbers` are a balise group's NID_BG in each
/// version, whether stated or derived.
fn changed(
    rails: &Rails<'_>,
    [old, new]: [&Object; 2],
    numbers: [Option<u16>; 2],
    sections: &SectionsBeside<'_>,
) -> Vec<Edit> {
    let subject = about(Change::Changed, new);
    let mut before = carried(rails, old, new).unwrap_or_else(|| old.clone());
    let mut edits = Vec::new();
    if let (ObjectKind::BaliseGroup(was), ObjectKind::BaliseGroup(is), [Some(from), Some(to)]) =
        (&mut before.kind, new.kind, numbers)
    {
        let [old_words, new_words] =
            [(from, was.number), (to, is.number)].map(|(number, stated)| {
                format!("{number} ({})", if stated.is_some() { "stated" } else { "derived" })
            });
        // A number that is stated as it was derived has been pinned, with all the codes.
        let pinning = (from == to).then(pins);
        let difference = subject.in_property("NID_BG", &old_words, &new_words);
        edits.extend(difference.map(|number| {
            Edit::new(number, Bearing::Problems).grouped_by(pinning).at(places(rails, NEW, new))
        }));
        was.number = is.number;
    }
    let former_names = std::mem::replace(&mut before.sections, new.sections.clone());
    edits.extend(Direction::BOTH.into_iter().filter_map(|toward| {
        let section = sections.get(&(&new.id, toward)).copied();
        renamed_section(rails, new, toward, section, former_names.toward(toward))
    }));
    if before == *new {
        return edits;
    }
    let is_renamed_only =
        (&before.track, before.offset, before.kind) == (&new.track, new.offset, new.kind);
    let bearing = match [old.kind, new.kind].map(bearing) {
        _ if is_renamed_only => Bearing::Problems,
        [was, is] if was == is => is,
        _ => Bearing::Everything,
    };
    for difference in stored::differences(&subject, [&before, new]) {
        let edit =
            Edit::new(difference, bearing.clone()).grouped_by([Mark::Element(new.id.clone())]);
        edits.push(edit.at(places(rails, OLD, old)).at(places(rails, NEW, new)));
    }
    edits
}

/// The edit to the name on one side of a detector. Each detector of a section has the name, and
/// their edits are one change.
fn renamed_section(
    rails: &Rails<'_>,
    detector: &Object,
    toward: Direction,
    section: Option<&Section>,
    old: &str,
) -> Option<Edit> {
    let new = detector.sections.toward(toward);
    let name = match section {
        _ if new.is_empty() => old,
        Some(section) => &section.name,
        None => new,
    };
    let key = section.map_or(name, |section| &section.id);
    let subject = Difference::whole(Change::Changed, &*detector.id, format!("section {name}"));
    let difference = subject.in_property(&format!("name at {}", detector.label()), old, new)?;
    let edit = Edit::new(difference, Bearing::Problems).at(places(rails, NEW, detector));
    Some(edit.grouped_by([Mark::Part("section name", key.into())]))
}

/// The old object as the new version would store it, had it stayed where it was. `None` if its
/// track is gone.
fn carried(rails: &Rails<'_>, old: &Object, new: &Object) -> Option<Object> {
    let from = rails.placing_by_id(OLD, &old.track)?;
    let position = from.position(old.offset);
    // At a joint, the track on either side holds the same place.
    let (track, to) = match rails.placing_by_id(NEW, &new.track) {
        Some(to) if (to.run, to.position(new.offset)) == (from.run, position) => (&new.track, to),
        _ => {
            let (track, to) = rails.track_at(NEW, from.run, position);
            (&rails.projects[NEW].tracks[track].id, to)
        }
    };
    let mut object = old.clone();
    (object.track, object.offset) = (track.clone(), to.offset(position));
    object.kind = to.turned(from.turned(old.kind));
    if from.direction != to.direction {
        object.sections = object.sections.reversed();
    }
    Some(object)
}
