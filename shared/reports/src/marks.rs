//! The star that marks what an override has changed in a cell.

use pointwork_compiler::control::{Overridden, RowPart};
use pointwork_layout::Cell;

use crate::Labels;
use crate::labels::list;

/// The marks of one entry of the control table.
#[derive(Clone, Copy)]
pub struct Marks<'a> {
    labels: &'a Labels<'a>,
    entry: usize,
    overridden: Option<&'a Overridden>,
}

impl<'a> Marks<'a> {
    pub fn new(labels: &'a Labels<'a>, entry: usize) -> Self {
        Self {
            labels,
            entry,
            overridden: labels.compilation.control.entries[entry].overridden.as_deref(),
        }
    }

    /// Whether the entry has such an override.
    pub fn has(self, is_meant: impl Fn(&Cell) -> bool) -> bool {
        self.labels.overrides(self.entry).any(|decision| is_meant(&decision.cell))
    }

    /// A cell of one value, with a star if the entry has such an override. An override that leaves the
    /// cell empty must still be seen.
    pub fn figure(self, value: String, is_meant: impl Fn(&Cell) -> bool) -> String {
        let is_overridden = self.has(is_meant);
        starred_if(
            is_overridden,
            if is_overridden && value.is_empty() { "none".into() } else { value },
        )
    }

    /// A list, and then each thing that overrides have taken out of such parts of the entry.
    pub fn with_removed(self, kept: String, is_meant: impl Fn(RowPart) -> bool) -> String {
        let mut names = Vec::new();
        let removals = self.overridden.into_iter().flat_map(|overridden| &overridden.removals);
        for removal in removals.filter(|removal| is_meant(removal.part)) {
            let name = format!("not {}", self.labels.place(removal.place));
            if !names.contains(&name) {
                names.push(name);
            }
        }
        with_starred(kept, names.into_iter())
    }

    /// Whether an override makes the entry conflict with another.
    pub fn excludes(self, other: usize) -> bool {
        self.overridden.is_some_and(|overridden| overridden.excluded.contains(&other))
    }
}

pub fn starred_if(is_overridden: bool, text: String) -> String {
    if is_overridden { text + "*" } else { text }
}

/// A derived list, and then further items, each with a star.
pub fn with_starred(derived: String, further: impl Iterator<Item = String>) -> String {
    let mut further = further.map(|item| item + "*").peekable();
    if further.peek().is_none() {
        return derived;
    }
    list(Some(derived).filter(|derived| !derived.is_empty()).into_iter().chain(further))
}
