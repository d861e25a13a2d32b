//! The table of required overlaps.

use leptos::prelude::*;
use pointwork_editor::entry::{self, Entered};
use pointwork_layout::{OverlapRules, OverlapStep, Speed};

use crate::state::app;
use crate::views::widgets::{button, entry};

#[component]
pub fn Rules() -> impl IntoView {
    let app = app();
    let rules =
        Memo::new(move |_| app.with_project(|project| project.settings.overlap_rules.clone()));
    let edit = move |edit: &dyn Fn(&mut OverlapRules)| -> Entered<()> {
        let mut rules = rules.get_untracked();
        edit(&mut rules);
        match rules.fault() {
            Some(fault) => return Err(format!("The table would be unusable: {fault}.")),
            None => app.edit_settings(|settings| settings.overlap_rules = rules),
        }
        Ok(())
    };
    let step = move |at: usize| {
        let text = move |show: fn(&OverlapStep) -> String| {
            move || rules.read().steps.get(at).map(show).unwrap_or_default()
        };
        let speed = move |text: &str| match entry::optional(text, entry::speed)? {
            Some(speed) => edit(&|rules| rules.steps[at].up_to = speed),
            None => edit(&|rules| _ = rules.steps.remove(at)),
        };
        let length = move |text: &str| {
            entry::length(text).and_then(|length| edit(&|rules| rules.steps[at].length = length))
        };
        view! {
            <div class="step">
                {entry("Up to", "km/h", &[], text(|step| format!("{:#}", step.up_to)), speed)}
                {entry("Needs", "m", &[], text(|step| format!("{:#}", step.length)), length)}
            </div>
        }
    };
    let otherwise = move |text: &str| {
        entry::length(text).and_then(|length| edit(&|rules| rules.otherwise = length))
    };
    // With the length that held there before, so that adding a step changes no overlap.
    let add = move || {
        app.edit_settings(|settings| {
            let rules = &mut settings.overlap_rules;
            let last = rules.steps.last().map_or(Speed::ZERO, |step| step.up_to);
            let up_to = Speed::from_units(last.units() + Speed::whole(20).units());
            rules.steps.push(OverlapStep { up_to, length: rules.otherwise });
        })
    };
    let count = Memo::new(move |_| rules.read().steps.len());
    view! {
        <h2>"Required overlaps"</h2>
        {move || (0..count.get()).map(step).collect_view()}
        {entry("Otherwise", "m", &[], move || format!("{:#}", rules.read().otherwise), otherwise)}
        <div class="actions">{button("Add a step", add)}<span class="quiet">"Clear a speed to remove its step."</span></div>
    }
}
