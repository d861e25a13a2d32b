//! Finds the revisions, and so the colleagues, that had a hand in a conflict.

use std::collections::BTreeSet;

use super::changes::Change;
use super::version::{Version, differences};
use crate::api::Conflict;

/// The values that one revision changed, by their paths.
#[derive(Debug)]
pub struct ChangedPaths(BTreeSet<String>);

impl ChangedPaths {
    pub fn between(before: &Version, after: &Version) -> Self {
        let differences = differences([before, after, before]);
        let paths = differences.iter().flat_map(Change::all_in).flat_map(|change| {
            let path = change.difference.path();
            change.field.pointers.into_iter().map(move |pointer| format!("{path}{pointer}/"))
        });
        Self(paths.collect())
    }

    pub fn touch(&self, conflict: &Conflict) -> bool {
        conflict.values.iter().any(|value| {
            let path = format!("{}/", value.path);
            let mut containers = path.match_indices('/').map(|(at, _)| &path[..=at]);
            containers.any(|container| self.0.contains(container))
                || self.0.range(path.clone()..).next().is_some_and(|next| next.starts_with(&path))
        })
    }
}
