//! Listing and editing the project's units.

use pointwork_compiler::units;
use pointwork_layout::{Change, Edit, Id, Project, Unit, UnitKind};

use crate::entry::Entered;
use crate::forms::{FormField, SetAside};

/// Finds a unit that the project lists or implies.
pub fn find(project: &Project, id: &str) -> Option<Unit> {
    project.units.iter().cloned().chain(units::implied(project)).find(|unit| &*unit.id == id)
}

/// Sets one field of a unit, which lists the unit if it was only implied. Returns the unit's id after
/// the edit.
pub fn enter(
    change: &mut Change<'_>,
    id: &str,
    field: &FormField,
    text: &str,
    set_aside: &mut SetAside,
) -> Entered<Id> {
    let project = change.project();
    let old = find(project, id).ok_or("The unit is gone.")?;
    let (new, remark) = field.enter_keeping(&old, text, &format!("unit {id}"), set_aside)?;
    if new.id != old.id && find(project, &new.id).is_some() {
        return Err("Another unit has this id.".into());
    }
    let (mut listed, id) = (project.units.clone(), new.id.clone());
    match listed.iter_mut().find(|unit| unit.id == old.id) {
        Some(slot) => *slot = new,
        None => listed.push(new),
    }
    change.apply(Edit::Units(listed));
    if let Some(remark) = remark {
        change.remark(remark);
    }
    Ok(id)
}

/// Returns the edit that adds a unit, and the unit's id. An on-board unit serves the first train.
pub fn add(project: &Project, kind: UnitKind) -> (Edit, Id) {
    let stem = kind.noun().to_lowercase().replace(' ', "-");
    let mut ids = [stem.clone()].into_iter().chain((2..).map(|number| format!("{stem}-{number}")));
    let id = Id::from(ids.find(|id| find(project, id).is_none()).unwrap_or_default());
    let train = project.trains.first().filter(|_| kind == UnitKind::Onboard);
    let unit = Unit::new(id.clone(), kind, train.map(|train| train.id.clone()));
    (Edit::Units([&project.units[..], &[unit]].concat()), id)
}

pub fn remove(project: &Project, id: &str) -> Edit {
    Edit::Units(project.units.iter().filter(|unit| &*unit.id != id).cloned().collect())
}

/// The lowest project-wide security counter that raises the counter of every unit.
pub fn next_counter(project: &Project) -> Option<u32> {
    let counters = project.units.iter().map(|unit| unit.security_counter);
    counters.fold(project.settings.security_counter, u32::max).checked_add(1)
}
