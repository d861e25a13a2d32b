//! What a panel points at on the plan, apart from the selection.

use std::collections::BTreeSet;
use std::ops::Deref;

use leptos::prelude::*;
use pointwork_layout::{Id, Length};

#[derive(Default)]
pub struct Highlighted {
    pub elements: BTreeSet<Id>,
    /// Stretches of track, each as the track's id and two offsets.
    pub stretches: Vec<(Id, Length, Length)>,
}

#[derive(Clone, Copy)]
pub struct Highlight {
    current: RwSignal<Highlighted>,
}

impl Highlight {
    pub(super) fn new() -> Self {
        Self { current: RwSignal::default() }
    }

    pub fn current(self) -> impl Deref<Target = Highlighted> {
        self.current.read()
    }

    pub fn show_elements(self, elements: BTreeSet<Id>) {
        self.current.set(Highlighted { elements, ..Highlighted::default() });
    }

    pub fn show_stretches(self, stretches: Vec<(Id, Length, Length)>) {
        self.current.set(Highlighted { stretches, ..Highlighted::default() });
    }

    pub fn clear(self) {
        self.current.set(Highlighted::default());
    }
}
