//! Gradient and speed tables, with from and to or as change points.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_layout::{Change, Direction, Identified, Length};

use crate::header::{Measure, Role};
use crate::places::{ENDLESS, NamedTracks, Places, Span};
use crate::report::{Address, Notes, counted};
use crate::sheet::Row;
use crate::stretches::{Stretches, Value};
use crate::table::InputTable;
use crate::{TableError, lookalikes};

/// What one row says. Its span, sign and direction are along the table's measure.
struct Entry<'s, 'p> {
    named: NamedTracks<'p>,
    span: Span,
    value: Option<Value>,
    at: Address<'s>,
}

pub fn apply<'s: 't, 't>(
    change: &mut Change<'_>,
    tables: impl Iterator<Item = &'t InputTable<'s>>,
    places: &Places<'_>,
    notes: &mut Notes,
) -> Result<(), TableError> {
    let mut stretches = Stretches::default();
    for table in tables.filter(|table| !table.rows.is_empty()) {
        if table.has(Role::Direction) && !table.has(Role::Speed) {
            return Err(table.title(Role::Direction).error(
                "a gradient has a sign and no direction; make falling ones negative, and remove \
                 this column",
            ));
        }
        lookalikes::check(table, places)?;
        for (role, noun) in [(Role::Gradient, "gradients"), (Role::Speed, "speeds")] {
            if !table.has(role) {
                continue;
            }
            let entries = if table.has(Role::To) || table.has(Role::Length) {
                between_ends(table, role, places, notes)?
            } else {
                between_change_points(table, role, places, notes)?
            };
            let tracks = lay(table, entries, places, &mut stretches, notes)?;
            if tracks == 0 {
                let cause = format!("none of these {noun} lies on the project's tracks");
                return Err(table.title(Role::From).error(cause));
            }
            let (rows, tracks) = (counted(table.rows.len(), "row"), counted(tracks, "track"));
            notes.read(format!("{}: {rows} of {noun}, on {tracks}", table.title(role)));
        }
    }
    stretches.apply(change)
}

/// The directions that a row speaks of, each with its value.
fn values<'s>(
    table: &InputTable<'s>,
    row: &'s Row,
    role: Role,
) -> Result<Vec<(Direction, Option<Value>)>, TableError> {
    if role == Role::Gradient {
        return Ok(vec![(Direction::Forward, table.gradient(row)?.map(Value::Gradient))]);
    }
    let (speed, only) = (table.speed(row)?, table.direction(row)?);
    let directions =
        Direction::BOTH.into_iter().filter(|&direction| only.is_none_or(|only| only == direction));
    Ok(directions
        .map(|direction| (direction, speed.map(|speed| Value::Speed(speed, direction))))
        .collect())
}

/// Whether the row gives only the other value. In a table of gradients and speeds, a row may give
/// just one of the two.
fn is_for_other<'s>(table: &InputTable<'s>, row: &'s Row, role: Role) -> Result<bool, TableError> {
    let other = if role == Role::Speed { Role::Gradient } else { Role::Speed };
    Ok(table.text(row, role)?.is_none() && table.text(row, other)?.is_some())
}

fn between_ends<'s, 'p>(
    table: &InputTable<'s>,
    role: Role,
    places: &Places<'p>,
    notes: &mut Notes,
) -> Result<Vec<Entry<'s, 'p>>, TableError> {
    let far_end = if table.has(Role::To) { Role::To } else { Role::Length };
    if far_end == Role::Length && table.measure == Measure::Kilometrage {
        let cause = "kilometrage may jump, so give each stretch's end in place of its length";
        return Err(table.title(far_end).error(cause));
    }
    let mut entries = Vec::new();
    for &row in &table.rows {
        if is_for_other(table, row, role)? {
            continue;
        }
        let (named, from) = (places.named(table, row, notes)?, table.place(row, Role::From)?);
        let to = table.place(row, far_end)? + if far_end == Role::To { Length::ZERO } else { from };
        for (place, end) in [(from, Role::From), (to, far_end)] {
            places.at(table.measure, &named, place, table.address(row, end))?;
        }
        if to < from {
            return Err(table.address(row, far_end).error(
                "the stretch ends before it begins, which leaves its sign or direction in doubt; \
                 put the lower end first",
            ));
        }
        if to == from {
            notes.skip(table.address(row, far_end), "the stretch has no length");
            continue;
        }
        for (_, value) in values(table, row, role)? {
            let (value, at) = (Some(table.needed(row, role, Ok(value))?), table.address(row, role));
            entries.push(Entry { named: named.clone(), span: from..to, value, at });
        }
    }
    Ok(entries)
}

fn between_change_points<'s, 'p>(
    table: &InputTable<'s>,
    role: Role,
    places: &Places<'p>,
    notes: &mut Notes,
) -> Result<Vec<Entry<'s, 'p>>, TableError> {
    let mut entries: Vec<Entry<'s, 'p>> = Vec::new();
    let mut latest = BTreeMap::new();
    for &row in &table.rows {
        let (at, place_at) = (table.address(row, role), table.address(row, Role::From));
        if is_for_other(table, row, role)? {
            notes.assume(at, "an empty cell beside a filled one means no change");
            continue;
        }
        let (named, from) = (places.named(table, row, notes)?, table.place(row, Role::From)?);
        places.at(table.measure, &named, from, place_at)?;
        if role == Role::Speed && table.direction(row)? == Some(Direction::Backward) {
            notes.assume(at, "a backward speed too holds from its place to the next higher one");
        }
        for (direction, value) in values(table, row, role)? {
            let key = (Vec::from_iter(named.iter().map(|track| &track.id)), direction);
            if let Some(before) = latest.insert(key, entries.len()).map(|index| &mut entries[index])
            {
                if from < before.span.start || from == before.span.start && value != before.value {
                    return Err(place_at.error(format!(
                        "change points must rise, and this one is not beyond that of row {}; sort \
                         them, or give from and to",
                        before.at.row + 1
                    )));
                }
                if before.value.is_none() && value.is_some() {
                    notes.assume(before.at, "an empty cell leaves its stretch as it was");
                }
                before.span.end = from;
            }
            entries.push(Entry { named: named.clone(), span: from..ENDLESS, value, at });
        }
    }
    let open = entries.iter().filter(|entry| entry.span.end == ENDLESS && entry.value.is_some());
    let mut open = Vec::from_iter(open.map(|entry| entry.at));
    open.dedup();
    let reach = if table.measure == Measure::Offset { "its track" } else { "the kilometrage" };
    for at in open {
        notes.assume(at, format!("the last change point holds to the end of {reach}"));
    }
    Ok(entries)
}

/// Adds the entries to `stretches`, and returns the number of tracks that they reach.
fn lay<'s, 'p>(
    table: &InputTable<'s>,
    entries: Vec<Entry<'s, 'p>>,
    places: &Places<'p>,
    stretches: &mut Stretches<'s, 'p>,
    notes: &mut Notes,
) -> Result<usize, TableError> {
    if entries.iter().any(|entry| entry.named.is_empty()) {
        for track in places.unmeasured() {
            notes.skip(format_args!("track {}", track.id), "it has no kilometrage to be found by");
        }
    }
    let (mut tracks, mut last) = (BTreeSet::new(), None);
    for Entry { named, span, value, at } in entries {
        let Some(value) = value.filter(|_| !span.is_empty()) else { continue };
        let mut runs = places.runs(table.measure, &named, span.start, span.end);
        runs.retain(|run| run.offset(span.start) != run.offset(span.end));
        let is_new_row = last.replace(at) != Some(at);
        let overhangs = runs.iter().all(|run| span.start < run.low)
            || span.end != ENDLESS && runs.iter().all(|run| run.high() < span.end);
        match named.first() {
            _ if !is_new_row => {}
            Some(track) if runs.is_empty() => {
                notes.skip(at, format!("it is not on track {}", track.label()))
            }
            None if runs.is_empty() => notes.skip(at, "no track has its kilometrage"),
            _ if overhangs => {
                notes.skip(at, "the part that reaches beyond the tracks' kilometrage")
            }
            _ => {}
        }
        for run in runs {
            let [from, to] = [span.start, span.end].map(|end| run.offset(end));
            let value = run.rising.pick(value, value.reversed());
            stretches.add(&run.track.id, from.min(to)..from.max(to), value, at)?;
            tracks.insert(&run.track.id);
        }
    }
    Ok(tracks.len())
}
