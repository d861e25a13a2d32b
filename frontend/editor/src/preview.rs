//! What a change would do, in words, before it is made.

use std::collections::BTreeSet;

use pointwork_layout::{
    Change, ChosenOverlap, Diagnostic, Edit, Element, Id, Override, Project, RouteKey, Waiver,
    follow,
};

use crate::fields::{self, Field, Property};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Preview {
    pub lines: Vec<String>,
    /// The elements to light on the plan.
    pub touched: BTreeSet<Id>,
}

pub fn preview(before: &Project, work: impl FnOnce(&mut Change<'_>)) -> Preview {
    let mut after = before.clone();
    let mut change = Change::new(&mut after);
    work(&mut change);

    let mut preview = Preview::default();
    for edit in change.finish().edits {
        match edit {
            Edit::Insert(element) | Edit::Replace(element) => {
                preview.touched.extend([element.id().clone()])
            }
            Edit::Remove(_, id) => preview.touched.extend([id]),
            _ => {}
        }
    }
    for id in preview.touched.clone() {
        if let Some(range) = after.ranges.get(&id) {
            preview.touched.insert(range.track.clone());
        }
        preview.lines.extend(element_line(before, &after, &id));
    }
    preview.lines.extend(withdrawals(before, &after));
    preview
}

/// A line that says what happens to an element, or `None` if none of its fields changes.
fn element_line(before: &Project, after: &Project, id: &Id) -> Option<String> {
    match (before.element(id), after.element(id)) {
        (Some(old), None) => Some(format!("Removes {} {id}", old.noun())),
        (None, Some(new)) => {
            let shown = values(after, &new)
                .filter(|(field, value)| !value.is_empty() && field.property != Property::Kind)
                .map(|(field, value)| stated(field, &value));
            let list = Vec::from_iter(shown).join(", ");
            let colon = if list.is_empty() { "" } else { ": " };
            Some(format!("Adds {} {id}{colon}{list}", new.noun()))
        }
        (Some(old), Some(new)) => {
            let pairs = values(before, &old).zip(values(after, &new));
            let changed =
                pairs.filter(|(old, new)| old.1 != new.1).map(|((field, old), (_, new))| {
                    let old = if old.is_empty() { "none" } else { &old };
                    stated(field, &format!("{old} → {new}"))
                });
            let list = Vec::from_iter(changed).join(", ");
            (!list.is_empty()).then(|| format!("Changes {} {id}: {list}", new.noun()))
        }
        (None, None) => None,
    }
}

/// The value of every field but the first, which is the id.
fn values(project: &Project, element: &Element) -> impl Iterator<Item = (&'static Field, String)> {
    let fields = fields::of(element.category()).iter().skip(1);
    fields.map(|field| (field, field.value(project, element).unwrap_or_default()))
}

pub(crate) fn stated(field: &Field, value: &str) -> String {
    format!("{} {value} {}", field.title.to_lowercase(), field.unit).trim_end().to_owned()
}

/// A line for each import note and decision that goes.
fn withdrawals(before: &Project, after: &Project) -> Vec<String> {
    let (old, new) = (&follow::decisions(before), &follow::decisions(after));
    let mut lines = Vec::new();
    for Diagnostic { message, .. } in gone(&before.import_notes, &after.import_notes) {
        lines.push(format!("Removes this note, and changes nothing in the layout: {message}"));
    }
    for RouteKey { start, end, positions } in gone(&old.forbidden_routes, &new.forbidden_routes) {
        lines.push(format!("No longer forbids {start} to {end} by “{positions}”"));
    }
    for ChosenOverlap { route, .. } in gone(&old.overlaps, &new.overlaps) {
        lines.push(format!("Forgets the overlap chosen for {} to {}", route.start, route.end));
    }
    for Override { reason, .. } in gone(&old.overrides, &new.overrides) {
        lines.push(format!("Removes the override “{reason}”"));
    }
    for Waiver { reason, .. } in gone(&old.waivers, &new.waivers) {
        lines.push(format!("Removes the waiver “{reason}”"));
    }
    lines
}

/// The items of `old` that `new` lacks. There are none if the list is no shorter: its keys have
/// then only followed the rails.
fn gone<'a, T: PartialEq>(old: &'a [T], new: &[T]) -> impl Iterator<Item = &'a T> {
    old.iter().filter(|item| new.len() < old.len() && !new.contains(item))
}
