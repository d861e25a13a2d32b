//! The message that lies over the plan. A new one replaces the last.

use leptos::prelude::*;

#[derive(Clone, PartialEq)]
pub enum Notice {
    Remark(String),
    Failure(String),
}

#[derive(Clone, Copy)]
pub struct Notices {
    current: RwSignal<Option<Notice>>,
}

impl Notices {
    pub(super) fn new() -> Self {
        Self { current: RwSignal::new(None) }
    }

    pub fn current(self) -> Option<Notice> {
        self.current.get()
    }

    pub fn remark(self, text: impl Into<String>) {
        self.current.set(Some(Notice::Remark(text.into())));
    }

    pub fn fail(self, text: impl Into<String>) {
        self.current.set(Some(Notice::Failure(text.into())));
    }

    pub fn dismiss(self) {
        self.current.set(None);
    }

    /// Dismisses the notice if it is only a remark. A failure stays.
    pub fn dismiss_remark(self) {
        self.current.update(|current| {
            if matches!(current, Some(Notice::Remark(_))) {
                *current = None;
            }
        });
    }
}
