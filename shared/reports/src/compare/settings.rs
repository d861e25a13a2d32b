//! The edits to all that is not on the track: settings, national values, trains, units, pinned
//! codes, the lab's scenarios and what an import has left.

use std::collections::BTreeSet;

use pointwork_compiler::units;
use pointwork_layout::{Identified, Project, Unit};
use serde_json::Value;

use super::causes::{Bearing, Edit, Mark};
use super::{Change, Difference, NEW, OLD, Versions, rule_book, scenarios, stored};
use crate::labels::{list, yes_if};

pub fn edits(versions: &Versions<'_>, is_layout_edited: bool) -> Vec<Edit> {
    let projects = versions.rails.projects;
    let mut edits = settings(projects);
    edits.extend(trains(projects));
    edits.extend(listed_units(projects));
    edits.extend(pinned_codes(projects, is_layout_edited));
    edits.extend(scenarios::edits(versions, is_layout_edited));
    edits.extend(remainder(projects));
    edits
}

/// The mark that groups all that pinning the numbers stores into one change.
pub fn pins() -> Mark {
    Mark::Part("pins", String::new())
}

fn the_project() -> Difference {
    Difference::whole(Change::Changed, "", "the project".into())
}

fn one_change(differences: Vec<Difference>, mark: Mark, bearing: Bearing) -> Vec<Edit> {
    let edit = |difference| Edit::new(difference, bearing.clone()).grouped_by([mark.clone()]);
    differences.into_iter().map(edit).collect()
}

/// A file leaves out a part that has its defaults, so each part is written on its own.
fn settings(projects: [&Project; 2]) -> Vec<Edit> {
    let part = |path: &'static str, bearing, value: fn(&Project) -> Value| {
        let [old, new] = projects.map(value);
        let differences = stored::differences_under(&the_project(), path, [&old, &new]);
        one_change(differences, Mark::Part(path, String::new()), bearing)
    };
    let mut edits = Vec::new();
    edits.extend(part("national", Bearing::Curves, |project| stored::to_value(&project.national)));
    edits.extend(rule_book::edits(projects));
    edits.extend(part("settings.links", Bearing::Problems, |project| {
        stored::to_value(&project.settings.links)
    }));
    edits.extend(part("settings.security_counter", Bearing::Nothing, |project| {
        project.settings.security_counter.into()
    }));
    let [old, new] = projects.map(|project| {
        let mut rest = project.settings.clone();
        (rest.overlap_rules, rest.rules, rest.links, rest.security_counter) = Default::default();
        rest
    });
    let rest = stored::differences_under(&the_project(), "settings", [&old, &new]);
    edits.extend(rest.into_iter().map(|difference| Edit::new(difference, Bearing::Tables)));
    edits
}

fn trains(projects: [&Project; 2]) -> Vec<Edit> {
    let mut edits = Vec::new();
    let trains = projects.map(|project| &project.trains[..]);
    for pair @ [old, new] in stored::paired_items(trains, Identified::id) {
        let Some(train) = new.or(old) else { continue };
        let about =
            |change| Difference::whole(change, &*train.id, format!("train {}", train.label()));
        let differences = match pair {
            [Some(old), Some(new)] => stored::differences(&about(Change::Changed), [old, new]),
            [Some(_), None] => vec![about(Change::Removed)],
            [None, _] => vec![about(Change::Added)],
        };
        let mark = Mark::Part("train", train.id.to_string());
        edits.extend(one_change(differences, mark, Bearing::Train(train.id.clone())));
    }
    edits
}

/// A unit that is only implied comes and goes with its train or its group. One that is listed for
/// the first time is compared with the implied unit of its id.
fn listed_units(projects: [&Project; 2]) -> Vec<Edit> {
    let all = projects.map(|project| {
        let listed = project.units.iter().map(|unit| (unit.clone(), true));
        Vec::from_iter(listed.chain(units::implied(project).map(|unit| (unit, false))))
    });
    let mut edits = Vec::new();
    for pair @ [old, new] in stored::paired_items([&all[OLD][..], &all[NEW]], |(unit, _)| &unit.id)
    {
        let Some((unit, _)) = new.or(old) else { continue };
        let about = |change| Difference::whole(change, &*unit.id, format!("unit {}", unit.id));
        let differences = match pair {
            [Some((old, was_listed)), Some((new, is_listed))] => {
                let subject = about(Change::Changed);
                let mut differences = stored::differences(&subject, [old, new]);
                if differences.is_empty() {
                    let (was, is) = (yes_if(*was_listed), yes_if(*is_listed));
                    differences.extend(subject.in_property("listed", &was, &is));
                }
                differences
            }
            [Some((_, true)), None] => vec![about(Change::Removed).described(unit_values(unit))],
            [None, Some((_, true))] => vec![about(Change::Added).described(unit_values(unit))],
            _ => continue,
        };
        edits.extend(one_change(
            differences,
            Mark::Part("unit", unit.id.to_string()),
            Bearing::Problems,
        ));
    }

    let [old_order, new_order] = [OLD, NEW].map(|version| {
        let others = BTreeSet::from_iter(projects[1 - version].units.iter().map(|unit| &unit.id));
        list(projects[version].units.iter().map(|unit| &unit.id).filter(|id| others.contains(id)))
    });
    let order = the_project().in_property("order of the units", &old_order, &new_order);
    edits.extend(order.map(|difference| Edit::new(difference, Bearing::Nothing)));
    edits
}

fn unit_values(unit: &Unit) -> String {
    let mut values = stored::to_value(unit);
    if let Some(members) = values.as_object_mut() {
        members.remove("id");
    }
    stored::text("", &values)
}

/// A pin's key follows the layout's edits, so with those only the numbers count. A code that gets
/// another number is told as a consequence in any case.
fn pinned_codes(projects: [&Project; 2], is_layout_edited: bool) -> Vec<Edit> {
    let [olds, news] = projects.map(|project| {
        let pins = &project.pinned_codes;
        [&pins.type_1, &pins.type_2_indications, &pins.type_2_commands]
    });
    let mut differences = Vec::new();
    let paths = ["type_1", "type_2_indications", "type_2_commands"];
    for (path, (old, new)) in paths.into_iter().zip(olds.into_iter().zip(news)) {
        let [old_numbers, new_numbers] = [old, new].map(|pins| BTreeSet::from_iter(pins.values()));
        if old == new || (is_layout_edited && old_numbers == new_numbers) {
            continue;
        }
        let fresh = new.iter().filter(|&(key, number)| old.get(key) != Some(number)).count();
        let subject = Difference::whole(Change::Changed, "", "the pinned codes".into());
        let is = format!("{} pins, {fresh} of them new or changed", new.len());
        differences.push(subject.with_values(path, &format!("{} pins", old.len()), &is));
    }
    one_change(differences, pins(), Bearing::Codes)
}

/// The edits that no other module compares, so that a key which is added to the file is reported
/// too.
fn remainder(projects: [&Project; 2]) -> Vec<Edit> {
    let [old, new] = projects.map(|project| {
        let mut rest = project.clone();
        (rest.nodes, rest.tracks, rest.objects, rest.ranges, rest.trains) = Default::default();
        (rest.settings, rest.national, rest.units, rest.pinned_codes) = Default::default();
        (rest.decisions, rest.schematic, rest.geometry, rest.scenarios) = Default::default();
        (rest.listed_routes, rest.listed_tables, rest.import_notes) = Default::default();
        rest
    });
    let differences = stored::differences(&the_project(), [&old, &new]).into_iter();
    let bearing = if Project::named(&old.name) == old && Project::named(&new.name) == new {
        Bearing::Nothing
    } else {
        Bearing::Everything
    };
    let mut edits =
        Vec::from_iter(differences.map(|difference| Edit::new(difference, bearing.clone())));

    let [old, new] = projects;
    for (subject, differs) in [
        ("the import's notes", old.import_notes != new.import_notes),
        ("the source's route table", old.listed_routes != new.listed_routes),
        ("the source's overlaps, flanks and sections", old.listed_tables != new.listed_tables),
    ] {
        if differs {
            let difference = Difference::whole(Change::Changed, "", subject.into());
            edits.push(Edit::new(difference, Bearing::Problems));
        }
    }
    edits
}
