//! Keeps the project's decisions, pins and scenarios with their routes while the rails are edited.

use std::mem::take;

use super::Change;
use crate::follow::Records;
use crate::{Category, Edit, Project};

impl Edit {
    /// Whether this edit can change which route a position string names.
    pub(super) fn touches_rails(&self) -> bool {
        let is_of_rails = |category| match category {
            Category::Node | Category::Track | Category::Object => true,
            Category::Range | Category::Train => false,
        };
        match self {
            Self::Insert(element) | Self::Replace(element) => is_of_rails(element.category()),
            Self::Remove(category, _) => is_of_rails(*category),
            Self::Sequence(edits) => edits.iter().any(Self::touches_rails),
            Self::Place(..)
            | Self::Bend(..)
            | Self::Survey(..)
            | Self::Align(..)
            | Self::CoordinateSystem(_)
            | Self::Name(_)
            | Self::Settings(_)
            | Self::National(_)
            | Self::Units(_)
            | Self::Decisions(_)
            | Self::PinnedCodes(_)
            | Self::Scenarios(_)
            | Self::ListedRoutes(_)
            | Self::ListedTables(_)
            | Self::ImportNotes(_) => false,
        }
    }
}

impl Change<'_> {
    /// Gives every key an anchor, while the rails are still those that it was written for.
    pub(super) fn anchor_records(&mut self) {
        if self.anchoring_edits.is_none() {
            let earlier = self.done.edits.len();
            self.edit_records(Records::follow);
            self.anchoring_edits = Some(self.done.edits.len() - earlier);
        }
    }

    /// Rewrites the keys for the rails as the change leaves them.
    pub(super) fn settle_records(&mut self) {
        match self.anchoring_edits {
            None => {}
            // A change that did nothing else must leave the project as it was.
            Some(count) if count == self.done.edits.len() => {
                self.done.edits.clear();
                for inverse in take(&mut self.done.inverses).into_iter().rev() {
                    self.project.apply(inverse);
                }
            }
            Some(_) => self.edit_records(Records::follow),
        }
    }

    pub(super) fn edit_records(&mut self, edit: impl FnOnce(&mut Records, &Project)) {
        let mut records = Records::of(self.project);
        edit(&mut records, self.project);
        for edit in records.into_edits(self.project) {
            self.apply(edit);
        }
    }
}
