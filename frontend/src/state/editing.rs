//! The ways to change the open project. Each also updates the selection, the compiler and the store.

use std::mem::take;

use pointwork_editor::document::Document;
use pointwork_editor::fields::Property;
use pointwork_editor::forms::SetAside;
use pointwork_editor::rule_book;
use pointwork_layout::{Change, Edit, Id, RuleBook, Settings};

use super::App;

impl App {
    /// Makes one step of the history, and shows its remarks.
    pub fn change<T>(self, work: impl FnOnce(&mut Change<'_>) -> T) -> T {
        let (value, remarks) = self.in_document(|document| document.change(work));
        self.show_remarks(&remarks);
        value
    }

    /// Makes one step of the history, or changes nothing and returns the reason.
    pub fn try_change<T>(
        self,
        work: impl FnOnce(&mut Change<'_>) -> Result<T, String>,
    ) -> Result<T, String> {
        let (value, remarks) = self.in_document(|document| document.try_change(work))?;
        self.show_remarks(&remarks);
        Ok(value)
    }

    /// Shows a change without making it history, as during a drag. The next change takes it back,
    /// and one that fails is not shown.
    pub fn try_out<T, E>(self, work: impl FnOnce(&mut Change<'_>) -> Result<T, E>) {
        let _ = self.in_document(|document| document.try_out(work));
    }

    pub fn apply(self, edit: Edit) {
        self.change(|change| change.apply(edit));
    }

    pub fn edit_settings(self, edit: impl FnOnce(&mut Settings)) {
        let mut settings = self.with_project(|project| project.settings.clone());
        edit(&mut settings);
        self.apply(Edit::Settings(settings));
    }

    pub fn adopt_rule_book(self, book: RuleBook) {
        self.change(|change| {
            change.remark(format!("The project now has the rule book “{}”.", book.title()));
            rule_book::adopt(change, book);
        });
    }

    /// Makes a choice for a property of the selected elements, as one step of the history.
    pub fn choose_for_selection(
        self,
        property: Property,
        work: &dyn Fn(&mut Change<'_>) -> Result<(), String>,
    ) -> Result<(), String> {
        let ids = self.selection.to_set_untracked();
        let remarks = self.in_document(|document| document.choose(property, &ids, work))?;
        // What the last choice took away may be back.
        self.notices.dismiss_remark();
        self.show_remarks(&remarks);
        Ok(())
    }

    /// Makes one step of the history, for a form whose choices set values aside.
    pub fn change_setting_aside(
        self,
        work: &dyn Fn(&mut Change<'_>, &mut SetAside) -> Result<Id, String>,
    ) -> Result<Id, String> {
        let mut set_aside = self.in_document(|document| take(&mut document.set_aside));
        let outcome = self.try_change(|change| work(change, &mut set_aside));
        self.in_document(|document| document.set_aside = set_aside);
        outcome
    }

    /// Forgets the values that were set aside for a train or a unit, since a new one has its id.
    pub fn forget_set_aside(self, owner: &str) {
        self.in_document(|document| document.set_aside.forget(owner));
    }

    pub fn undo(self) {
        self.end_drag();
        self.in_document(Document::undo);
    }

    pub fn redo(self) {
        self.end_drag();
        self.in_document(Document::redo);
    }

    /// Takes back what [`Self::try_out`] has shown.
    pub(super) fn cancel_try_out(self) {
        self.in_document(Document::cancel);
    }

    /// Works on the document, and then brings all that depends on it up to date.
    fn in_document<T>(self, work: impl FnOnce(&mut Document) -> T) -> T {
        let (value, has_changed) = self.project.edit(work);
        if has_changed {
            self.follow_edit();
        }
        value
    }

    fn follow_edit(self) {
        let exists = |id: &Id| self.with_project(|project| project.element(id).is_some());
        self.selection
            .select(self.selection.to_set_untracked().into_iter().filter(exists).collect());
        self.compiling.request();
        self.store.note_edit();
    }

    fn show_remarks(self, remarks: &[String]) {
        if !remarks.is_empty() {
            self.notices.remark(remarks.join(" "));
        }
    }
}
