//! Choosing from a list. A choice can take other properties with it, as a detector has no
//! direction. They are set aside, so that choosing again brings them back, and a remark names them.

use std::collections::BTreeSet;

use pointwork_layout::{Change, Element, Id, Project, listed};

use crate::document::Document;
use crate::entry::Entered;
use crate::fields::{self, Field, Property};
use crate::preview::stated;

/// Choices from one list for the same elements, with no other change between them.
#[derive(Debug)]
pub(crate) struct Run {
    list: Property,
    ids: BTreeSet<Id>,
    /// The document's revision after the last choice.
    revision: u64,
    /// The elements before the first choice.
    originals: Vec<Element>,
}

impl Document {
    /// Makes one step of the history, in which `work` makes a choice for the property `list`.
    /// Each choice of a run starts from the elements as they were before the first. Returns the
    /// remarks.
    pub fn choose(
        &mut self,
        list: Property,
        ids: &BTreeSet<Id>,
        work: &dyn Fn(&mut Change<'_>) -> Entered<()>,
    ) -> Entered<Vec<String>> {
        let goes_on =
            |run: &Run| (run.list, &run.ids, run.revision) == (list, ids, self.revision());
        let originals = match self.choices.as_ref().filter(|run| goes_on(run)) {
            Some(run) => run.originals.clone(),
            None => ids.iter().filter_map(|id| self.project().element(id)).collect(),
        };
        let ((), remarks) = self.try_change(|change| {
            for original in &originals {
                change.replace(original.clone());
            }
            work(change)?;
            let effects =
                originals.iter().flat_map(|old| side_effects(change.project(), old, &[list]));
            tell(change, &Vec::from_iter(effects));
            Ok::<_, String>(())
        })?;
        self.choices = Some(Run { list, ids: ids.clone(), revision: self.revision(), originals });
        Ok(remarks)
    }
}

/// What an element has lost or been given by becoming another kind, in fields that were not
/// `entered`.
pub(crate) fn side_effects(project: &Project, old: &Element, entered: &[Property]) -> Vec<String> {
    let Some(new) = project.element(old.id()).filter(|new| new.noun() != old.noun()) else {
        return Vec::new();
    };
    let label = project.label(old.id());
    let effect = |field: &Field| {
        // These values are what an element has when nothing was entered.
        let is_opt_in = matches!(field.property, Property::CallsOn | Property::Repeater);
        let usual_answer = if is_opt_in { "no" } else { "yes" };
        let value = |element| {
            field
                .value(project, element)
                .filter(|value| !["", "computed", "interlocking", usual_answer].contains(&&**value))
        };
        match (value(old), value(&new)) {
            (before, after) if before == after => None,
            (_, Some(after)) => Some(format!("{label} now has {}", stated(field, &after))),
            (before, None) => Some(format!("{label} has lost {}", stated(field, &before?))),
        }
    };
    let fields = fields::of(old.category()).iter();
    fields
        .filter(|field| field.is_editable() && !entered.contains(&field.property))
        .filter_map(effect)
        .collect()
}

pub(crate) fn tell(change: &mut Change<'_>, effects: &[String]) {
    if !effects.is_empty() {
        change.remark(format!("{}.", listed(effects)));
    }
}
