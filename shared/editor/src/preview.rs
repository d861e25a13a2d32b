//! What a change would do, in words, before it is made.

use std::collections::BTreeSet;

use pointwork_layout::{Change, Edit, Element, Id, Project};

use crate::fields;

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
        let (old, new) = (before.element(&id), after.element(&id));
        if let Some(Element::Range(range)) = &new {
            preview.touched.insert(range.track.clone());
        }
        let values = |project, element: &Element| {
            Vec::from_iter(
                fields::of(element.category())
                    .iter()
                    .skip(1)
                    .map(|field| (field, field.value(project, element).unwrap_or_default())),
            )
        };
        let stated = |field: &fields::Field, value: &str| {
            format!("{} {value} {}", field.title.to_lowercase(), field.unit).trim_end().to_owned()
        };
        preview.lines.extend(match (&old, &new) {
            (Some(old), None) => Some(format!("Removes {} {id}", old.noun())),
            (None, Some(new)) => {
                let shown = values(&after, new)
                    .into_iter()
                    .filter(|(field, value)| !value.is_empty() && field.title != "Kind");
                Some(format!(
                    "Adds {} {id}: {}",
                    new.noun(),
                    Vec::from_iter(shown.map(|(field, value)| stated(field, &value))).join(", ")
                ))
            }
            (Some(old), Some(new)) => {
                let changed = values(before, old)
                    .into_iter()
                    .zip(values(&after, new))
                    .filter(|(old, new)| old.1 != new.1);
                let changed = changed.map(|((field, old), (_, new))| {
                    stated(
                        field,
                        &format!("{} → {new}", if old.is_empty() { "none" } else { &old }),
                    )
                });
                Some(Vec::from_iter(changed).join(", "))
                    .filter(|list| !list.is_empty())
                    .map(|list| format!("Changes {} {id}: {list}", new.noun()))
            }
            (None, None) => None,
        });
    }
    let notes = before.import_notes.iter().filter(|note| !after.import_notes.contains(note));
    preview.lines.extend(notes.map(|note| {
        format!("Removes this note, and changes nothing in the layout: {}", note.message)
    }));
    let routes = before
        .decisions
        .forbidden_routes
        .iter()
        .filter(|route| !after.decisions.forbidden_routes.contains(route));
    preview.lines.extend(routes.map(|route| {
        format!("No longer forbids {} to {} by “{}”", route.start, route.end, route.positions)
    }));
    let overlaps =
        before.decisions.overlaps.iter().filter(|own| !after.decisions.overlaps.contains(own));
    preview.lines.extend(overlaps.map(|own| {
        format!("Forgets the overlap chosen for {} to {}", own.route.start, own.route.end)
    }));
    let waivers =
        before.decisions.waivers.iter().filter(|waiver| !after.decisions.waivers.contains(waiver));
    preview.lines.extend(waivers.map(|waiver| format!("Removes the waiver “{}”", waiver.reason)));
    preview
}
