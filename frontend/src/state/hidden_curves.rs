//! The curves that are switched off in a chart's legend.

use leptos::prelude::*;

#[derive(Clone, Copy)]
pub struct HiddenCurves {
    names: RwSignal<Vec<&'static str>>,
}

impl HiddenCurves {
    pub fn new(names: &[&'static str]) -> Self {
        Self { names: RwSignal::new(names.into()) }
    }

    pub fn contains(self, name: &'static str) -> bool {
        self.names.read().contains(&name)
    }

    pub fn toggle(self, name: &'static str) {
        if self.contains(name) {
            self.names.write().retain(|&hidden| hidden != name);
        } else {
            self.names.write().push(name);
        }
    }
}
