//! Finds what must be flashed, programmed or taken out on site.
//!
//! It is read from the data that is built for each unit, and never from the edits. So a unit is
//! named whatever the cause, even a neighbour's link or a profile further along the line.

use pointwork_builder::{UnitChange, UnitData, unit_data};
use pointwork_compiler::balises::Group;
use pointwork_layout::{Identified, Object, UnitKind};
use pointwork_reports::Labels;
use pointwork_reports::compare::{SiteWork, Task, Work, paired_items};

/// The work that takes a site from the old version to the new.
pub fn site_work(old: &Labels<'_>, new: &Labels<'_>) -> SiteWork {
    let label_sets = [old, new];
    let built = label_sets.map(|labels| unit_data(labels.project, labels.compilation));
    let not_built = match built {
        [Ok(old), Ok(new)] => return work_of_built(label_sets, [&old, &new]),
        [Err(cause), Ok(_)] => format!("The old version cannot be built, as {cause}."),
        [Ok(_), Err(cause)] => format!("The new version cannot be built, as {cause}."),
        [Err(_), Err(cause)] => {
            format!("Neither version can be built. In the new one, {cause}.")
        }
    };
    SiteWork { not_built: Some(not_built), ..SiteWork::default() }
}

fn work_of_built(label_sets: [&Labels<'_>; 2], built: [&[UnitData]; 2]) -> SiteWork {
    let (groups, mut units) = (group_tasks(label_sets), Vec::new());
    let [old_units, new_units] = label_sets.map(|labels| &labels.project.units);
    let mut tasks = groups.clone();
    for pair @ [old, new] in paired_items(built, |data| &data.unit.id) {
        let Some(UnitData { unit, .. }) = new.or(old) else { continue };
        let (work, reason) = match pair {
            [Some(old), Some(new)] => match new.change_since(old) {
                Some(change) => (Work::Flash, reason(change)),
                None => continue,
            },
            [None, _] => (Work::Flash, "it is new"),
            [_, None] => (Work::Remove, "it is no longer in the project"),
        };
        let subject = format!("unit {} ({})", unit.id, unit.kind.noun());
        let task = Task { work, id: unit.id.clone(), subject, reason: reason.into() };
        // A unit that is only implied by its balise group is that group, and is told once.
        let listed = if new.is_some() { new_units } else { old_units };
        let is_its_group = unit.kind == UnitKind::BaliseGroup
            && listed.iter().all(|other| other.id != unit.id)
            && groups.binary_search_by_key(&unit.serves.as_ref(), |group| Some(&group.id)).is_ok();
        if !is_its_group {
            tasks.push(task.clone());
        }
        units.push(task);
    }
    tasks.sort_by_key(|task| task.work);
    let ids = |tasks: &[Task], work| {
        Some(tasks.iter().filter(|task| task.work == work).map(|task| task.id.clone()).collect())
    };
    SiteWork {
        units: ids(&units, Work::Flash),
        balise_groups: ids(&groups, Work::Program),
        removed_units: ids(&units, Work::Remove),
        removed_balise_groups: ids(&groups, Work::Remove),
        tasks: Some(tasks),
        not_built: None,
    }
}

fn reason(change: UnitChange) -> &'static str {
    match change {
        UnitChange::Telegrams => "its telegrams differ",
        UnitChange::TelegramSelection => {
            "its telegrams are the same, but its signal or the route numbers that select them differ"
        }
        UnitChange::Tables => "its tables differ",
        UnitChange::Logic => "its logic differs",
        UnitChange::LinkFingerprint => "its link carries the layout's fingerprint, which differs",
        UnitChange::FlashSlot => "its flash address or slot differs",
        UnitChange::SecurityCounter => "its security counter is raised",
        _ => "its data differs",
    }
}

/// The tasks for balise groups, sorted by id. Only what a train reads counts, and no stamp of an
/// image.
fn group_tasks(label_sets: [&Labels<'_>; 2]) -> Vec<Task> {
    let [olds, news] = label_sets.map(|labels| {
        let groups = labels.compilation.balises.iter();
        Vec::<(&Object, &Group)>::from_iter(
            groups.map(|group| (&labels.project.objects[group.object], group)),
        )
    });
    let mut tasks = Vec::new();
    for pair @ [old, new] in paired_items([&olds[..], &news], |(object, _)| &object.id) {
        let Some((object, _)) = new.or(old) else { continue };
        let (work, reason) = match pair {
            [Some((_, old)), Some((_, new))] if old.number != new.number => {
                (Work::Program, format!("its NID_BG was {}, and is now {}", old.number, new.number))
            }
            [Some((_, old)), Some((_, new))] if sends_the_same(old, new) => continue,
            [Some(_), Some(_)] => (Work::Program, "its telegrams differ".into()),
            [None, _] => (Work::Program, "it is new".into()),
            [_, None] => (Work::Remove, "it is no longer in the project".into()),
        };
        let subject = match &*object.name {
            "" => format!("balise group {}", object.id),
            _ => format!("balise group {} ({})", object.label(), object.id),
        };
        tasks.push(Task { work, id: object.id.clone(), subject, reason });
    }
    tasks
}

fn sends_the_same(old: &Group, new: &Group) -> bool {
    let [old, new] =
        [old, new].map(|group| group.messages.iter().map(|message| &message.telegrams));
    old.eq(new)
}
