//! The units that get an image: those that the project lists, and those that it implies.

use std::collections::{BTreeSet, HashSet};

use pointwork_layout::{Code, Diagnostic, Id, ObjectKind, Project, Unit, UnitKind};

/// Ids that stand in place of a unit's id in a release's own files.
const RESERVED_IDS: [&str; 2] = ["manifest", "trust-store"];
const MAX_ID_BYTES: usize = 64;
/// A unit that is not listed is named after what it serves, and an image's labels share 64 KiB.
const MAX_IMPLIED_ID: usize = 65_000;

/// The listed units, and then one for whatever none of them serves: the interlocking, each train and
/// each balise group. Each has the counter that its image gets.
pub fn all(project: &Project) -> Vec<Unit> {
    let mut units = Vec::from_iter(project.units.iter().cloned().chain(implied(project)));
    for unit in &mut units {
        unit.security_counter = unit.security_counter.max(project.settings.security_counter);
    }
    units
}

/// The units that the project needs and does not list.
pub fn implied(project: &Project) -> impl Iterator<Item = Unit> {
    let served: HashSet<_> =
        project.units.iter().map(|unit| (unit.kind, unit.serves.as_ref())).collect();
    let trains =
        project.trains.iter().map(|train| (UnitKind::Onboard, "onboard/", Some(&train.id)));
    let groups = balise_groups(project).map(|id| (UnitKind::BaliseGroup, "balise/", Some(id)));
    let needs =
        [(UnitKind::Interlocking, "interlocking", None)].into_iter().chain(trains).chain(groups);
    needs.filter(move |&(kind, _, serves)| !served.contains(&(kind, serves))).map(
        |(kind, stem, serves)| {
            Unit::new(format!("{stem}{}", serves.map_or("", |id| id)), kind, serves.cloned())
        },
    )
}

fn balise_groups(project: &Project) -> impl Iterator<Item = &Id> {
    let groups =
        project.objects.iter().filter(|object| matches!(object.kind, ObjectKind::BaliseGroup(_)));
    groups.map(|group| &group.id)
}

pub(crate) fn check(project: &Project, diagnostics: &mut Vec<Diagnostic>) {
    for served in implied(project)
        .filter(|unit| unit.id.len() > MAX_IMPLIED_ID)
        .filter_map(|unit| unit.serves)
    {
        let start = String::from_iter(served.chars().take(20));
        let message = format!("The id that begins “{start}” is too long to name a unit by.");
        let error = Diagnostic::error(Code::InvalidUnit, message).at(&served);
        diagnostics.push(error.hint("Shorten it, or list a unit that serves it."));
    }
    if project.units.is_empty() {
        return;
    }
    let mut taken = BTreeSet::from_iter(implied(project).map(|unit| unit.id));
    for unit in &project.units {
        let id_fault = (!taken.insert(unit.id.clone())).then(|| "another unit has its id".into());
        diagnostics.extend(id_fault.into_iter().chain(faults(project, unit)).map(|fault| {
            Diagnostic::error(Code::InvalidUnit, format!("Unit “{}”: {fault}.", unit.id))
        }));
    }
}

fn faults(project: &Project, unit: &Unit) -> impl Iterator<Item = String> {
    let (id, noun) = (&*unit.id, unit.kind.noun());
    let is_group = |id| {
        project
            .objects
            .get(id)
            .is_some_and(|object| matches!(object.kind, ObjectKind::BaliseGroup(_)))
    };
    let serving = match (unit.kind, unit.serves.as_deref()) {
        (UnitKind::Onboard, None) => Some("it must name the train that it serves".into()),
        (UnitKind::Onboard, Some(train)) => {
            project.trains.get(train).is_none().then(|| format!("there is no train {train}"))
        }
        (UnitKind::BaliseGroup, None) => Some("it must name the group that it serves".into()),
        (UnitKind::BaliseGroup, Some(group)) => {
            (!is_group(group)).then(|| format!("there is no balise group {group}"))
        }
        (_, serves) => serves.map(|served| format!("as {noun} it cannot serve {served}")),
    };
    let end = u64::from(unit.flash_address.0) + u64::from(unit.slot_bytes.map_or(0, u32::from));
    let is_plain = id == id.trim() && !id.contains(char::is_control);
    let rules = [
        ((1..=MAX_ID_BYTES).contains(&id.len()), "its id must have 1 to 64 bytes"),
        (is_plain, "its id must hold no control character, and no space at either end"),
        (!RESERVED_IDS.contains(&id), "its id is reserved"),
        (end <= 1 << 32, "its slot ends beyond the last 32-bit address"),
        (
            unit.error_rates_fit.iter().all(|rate| rate.units() > 0),
            "an error rate must be above zero",
        ),
    ];
    rules.into_iter().filter(|rule| !rule.0).map(|rule| rule.1.into()).chain(serving)
}
