//! Signal tables: each row adds a signal, or updates the one with its id or name.

use std::collections::BTreeMap;

use pointwork_layout::{Category, Change, Id, Object, ObjectKind, Project, SignalKind};

use crate::TableError;
use crate::batch::{FreshIds, rewrite};
use crate::header::Role;
use crate::places::Places;
use crate::report::{Address, Notes, counted};
use crate::sheet::Row;
use crate::table::{InputTable, Read};
use crate::values;

/// The project's signals under each name.
type Namesakes<'p> = BTreeMap<&'p str, Vec<&'p Object>>;

pub fn apply<'s: 't, 't>(
    change: &mut Change<'_>,
    tables: impl Iterator<Item = &'t InputTable<'s>>,
    places: &Places<'_>,
    notes: &mut Notes,
) -> Result<(), TableError> {
    let project = places.project;
    let mut namesakes = Namesakes::new();
    for object in project.objects.iter().filter(|object| is_signal(object)) {
        namesakes.entry(&object.name).or_default().push(object);
    }
    let mut listed: BTreeMap<Id, (Object, Address<'s>)> = BTreeMap::new();
    for table in tables {
        let mut added = 0;
        for &row in &table.rows {
            let (id, old, at) = identify(table, row, project, &namesakes)?;
            let signal = read(table, row, id, old, places, notes)?;
            added += usize::from(old.is_none());
            if let Some((signal, first)) = listed.insert(signal.id.clone(), (signal, at)) {
                return Err(at.error(format!("signal {} is also in {first}", signal.id)));
            }
        }
        let (at, updated) = (table.first_title(), table.rows.len() - added);
        notes.read(format!("{at}: {} added and {updated} updated", counted(added, "signal")));
    }

    let mut objects = project.objects.to_vec();
    let (mut ids, taken) = (FreshIds::new(change.project(), "S"), listed.clone());
    for (id, (mut signal, _)) in listed {
        if let Some(index) =
            project.objects.position(&id).filter(|&index| is_signal(&objects[index]))
        {
            objects[index] = signal;
            continue;
        }
        if change.project().element(&id).is_some() {
            signal.name = id.to_string();
            while taken.contains_key(&signal.id) {
                signal.id = ids.next();
            }
        }
        objects.push(signal);
    }
    change.apply(rewrite(Category::Object, &project.objects, objects));
    Ok(())
}

fn is_signal(object: &Object) -> bool {
    matches!(object.kind, ObjectKind::Signal(_))
}

/// The id that a row's signal has or would like, the signal as it is, and the cell that says so.
/// Letter case counts here: `a` is often the distant signal of `A`.
fn identify<'s, 'p>(
    table: &InputTable<'s>,
    row: &'s Row,
    project: &'p Project,
    namesakes: &Namesakes<'p>,
) -> Result<(Id, Option<&'p Object>, Address<'s>), TableError> {
    let has_id = table.text(row, Role::Id)?.is_some() || !table.has(Role::Name);
    let role = if has_id { Role::Id } else { Role::Name };
    let (text, at) = (table.needed(row, role, table.text(row, role))?, table.address(row, role));
    let by_id = project.objects.get(text).filter(|object| is_signal(object));
    if has_id
        && by_id.is_none()
        && let Some(other) = project.element(text)
    {
        return Err(
            at.error(format!("“{text}” is already the id of this project's {}", other.noun()))
        );
    }
    let name = table.text(row, Role::Name)?.unwrap_or(text);
    let by_name = namesakes.get(name).map_or(&[][..], Vec::as_slice);
    let old = match (by_id, by_name) {
        (Some(signal), _) if has_id => Some(signal),
        (None, [other, ..]) if has_id && name != text => {
            return Err(at.error(format!(
                "no signal has the id “{text}”, but {} is called “{name}”; give that id to update \
                 it, or another name to add one",
                other.id
            )));
        }
        (signal, []) => signal,
        (signal, [only]) if signal.is_none_or(|found| found.id == only.id) => Some(*only),
        _ => {
            return Err(
                at.error(format!("several signals are called “{name}”; add a column of ids"))
            );
        }
    };
    Ok((old.map_or_else(|| text.into(), |object| object.id.clone()), old, at))
}

/// The signal that a row describes. What the row leaves empty stays as it was in `old`.
fn read<'s>(
    table: &InputTable<'s>,
    row: &'s Row,
    id: Id,
    old: Option<&Object>,
    places: &Places<'_>,
    notes: &mut Notes,
) -> Result<Object, TableError> {
    let (run, offset) = places.single(table, row, notes)?;
    let before = match old.map(|object| object.kind) {
        Some(ObjectKind::Signal(signal)) => Some(signal),
        _ => None,
    };
    // Forward on one track may be backward on the next.
    let stays = old.is_some_and(|object| object.track == run.track.id)
        && table.text(row, Role::Direction)?.is_none();
    let given = table.direction(row)?.map(|direction| run.on_track(direction));
    let direction =
        given.or(before.filter(|_| stays).map(|signal| signal.direction)).ok_or_else(|| {
            let cause = format!("signal {id} needs a direction: forward or backward");
            table.address(row, Role::Direction).error(cause)
        })?;
    let kind = kind(table, row)?.or(before.map(|signal| signal.kind)).unwrap_or_else(|| {
        notes.assume(table.address(row, Role::Type), "a new signal with no type is a main signal");
        SignalKind::Main
    });

    let mut object =
        Object::new(id, run.track.id.clone(), offset, ObjectKind::signal(kind, direction));
    if let Some(mut signal) = before {
        (signal.kind, signal.direction) = (kind, direction);
        signal.calls_on &= kind == SignalKind::Shunting;
        signal.repeater &= kind == SignalKind::Distant;
        object.kind = ObjectKind::Signal(signal);
    }
    let name = table.text(row, Role::Name)?.filter(|&name| name != &*object.id);
    object.name = name.or(old.map(|object| &*object.name)).unwrap_or_default().into();
    Ok(object)
}

fn kind<'s>(table: &InputTable<'s>, row: &'s Row) -> Read<SignalKind> {
    let Some(text) = table.text(row, Role::Type)? else { return Ok(None) };
    values::signal_kind(text).map(Some).map_err(|cause| table.address(row, Role::Type).error(cause))
}
