//! Many edits at once, in linear time.

use pointwork_layout::{Category, Edit, Element, Id, Identified, Project};

/// The edit that turns one collection into another. A collection is a sorted list, which is cheap
/// to change only at its end. So the edit removes everything from the first difference on, and then
/// inserts the new elements in order.
pub fn rewrite<T>(category: Category, old: &[T], mut new: Vec<T>) -> Edit
where
    T: Identified + PartialEq + Into<Element>,
{
    new.sort_by(|a, b| a.id().cmp(b.id()));
    let same = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
    // Elements that share an id are removed and inserted at the front of their run.
    let first = old.get(same).into_iter().chain(new.get(same)).map(T::id).min();
    let kept = first.map_or(same, |first| old.partition_point(|element| element.id() < first));
    let mut added = new.split_off(kept);
    for run in added.chunk_by_mut(|a, b| a.id() == b.id()) {
        run.reverse();
    }

    let removals =
        old[kept..].iter().rev().map(|element| Edit::Remove(category, element.id().clone()));
    Edit::Sequence(
        removals.chain(added.into_iter().map(|element| Edit::Insert(element.into()))).collect(),
    )
}

/// Gives out unused ids by counting on from [`Project::fresh_id`], which would look through the
/// whole project on each call.
pub struct FreshIds<'p> {
    project: &'p Project,
    prefix: &'static str,
    number: u128,
}

impl<'p> FreshIds<'p> {
    pub fn new(project: &'p Project, prefix: &'static str) -> Self {
        let number = project.fresh_id(prefix)[prefix.len()..].parse().unwrap_or(1);
        Self { project, prefix, number }
    }

    pub fn next(&mut self) -> Id {
        loop {
            let id = format!("{}{}", self.prefix, self.number);
            self.number += 1;
            if self.project.element(&id).is_none() {
                return id.into();
            }
        }
    }
}
