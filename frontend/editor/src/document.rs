//! An open project with its history.

use std::convert::Infallible;
use std::mem::take;

use pointwork_compiler::key_waivers;
use pointwork_layout::{Change, Done, Edit, Project};

use crate::choices::Run;
use crate::forms::SetAside;

#[derive(Debug)]
pub struct Document {
    project: Project,
    undo: Vec<Edit>,
    redo: Vec<Edit>,
    /// What takes back the edit of a gesture that is still going on.
    provisional: Option<Edit>,
    /// Edits that the compiler's copy of the project has not had yet.
    unsent: Vec<Edit>,
    revision: u64,
    /// The edit that gives keys to the waivers that the project was opened with. It goes with the
    /// first change, since opening a project must leave its fingerprint as it is.
    waiver_keys: Option<Edit>,
    /// The latest choices from a list of the inspector.
    pub(crate) choices: Option<Run>,
    /// What choices in forms have taken out of trains and units. It is never stored.
    pub set_aside: SetAside,
}

impl Document {
    pub fn new(mut project: Project) -> Self {
        project.complete_drawing();
        Self {
            waiver_keys: key_waivers(&project),
            project,
            undo: Vec::new(),
            redo: Vec::new(),
            provisional: None,
            unsent: Vec::new(),
            revision: 0,
            choices: None,
            set_aside: SetAside::default(),
        }
    }

    pub fn project(&self) -> &Project {
        &self.project
    }

    /// A number that rises whenever the project changes.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Makes one step of the history. Returns the result of `work`, and the remarks of the change.
    pub fn change<T>(&mut self, work: impl FnOnce(&mut Change<'_>) -> T) -> (T, Vec<String>) {
        let Ok(changed) = self.try_change(|change| Ok::<_, Infallible>(work(change)));
        changed
    }

    /// Makes one step of the history, or none: after an error, the project is as it was.
    pub fn try_change<T, E>(
        &mut self,
        work: impl FnOnce(&mut Change<'_>) -> Result<T, E>,
    ) -> Result<(T, Vec<String>), E> {
        let (value, remarks) = self.try_out(work)?;
        if let Some(inverse) = self.provisional.take() {
            self.undo.push(inverse);
            self.redo.clear();
        }
        Ok((value, remarks))
    }

    /// Shows a change without making it history. The next change, or [`cancel`](Self::cancel),
    /// takes it back.
    pub fn try_out<T, E>(
        &mut self,
        work: impl FnOnce(&mut Change<'_>) -> Result<T, E>,
    ) -> Result<(T, Vec<String>), E> {
        self.cancel();
        let keying = self.waiver_keys.clone().filter(|_| self.undo.is_empty());
        let unkeying = keying.clone().map(|edit| self.project.apply(edit));
        let mut change = Change::new(&mut self.project);
        let result = work(&mut change);
        let Done { edits, mut inverses, remarks, .. } = change.finish();
        inverses.extend(unkeying);
        if result.is_err() || edits.is_empty() {
            self.project.apply(Edit::Sequence(inverses));
        } else {
            self.unsent.extend(keying.into_iter().chain(edits));
            self.revision += 1;
            self.provisional = Some(Edit::Sequence(inverses));
        }
        result.map(|value| (value, remarks))
    }

    pub fn is_provisional(&self) -> bool {
        self.provisional.is_some()
    }

    pub fn cancel(&mut self) {
        if let Some(inverse) = self.provisional.take() {
            self.apply(inverse);
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    pub fn undo(&mut self) {
        self.cancel();
        let inverse = self.undo.pop().map(|edit| self.apply(edit));
        self.redo.extend(inverse);
    }

    pub fn redo(&mut self) {
        self.cancel();
        let inverse = self.redo.pop().map(|edit| self.apply(edit));
        self.undo.extend(inverse);
    }

    pub fn take_unsent(&mut self) -> Vec<Edit> {
        take(&mut self.unsent)
    }

    pub fn has_unsent(&self) -> bool {
        !self.unsent.is_empty()
    }

    fn apply(&mut self, edit: Edit) -> Edit {
        self.unsent.push(edit.clone());
        self.revision += 1;
        self.project.apply(edit)
    }
}
