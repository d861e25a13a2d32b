//! What differs from another version of the project, and what must be done on site.

use leptos::prelude::*;
use pointwork_editor::worker::ViewContent;
use pointwork_layout::Project;
use pointwork_reports::spreadsheet;

use super::sheet::SheetView;
use super::widgets::{button, empty, file_button};
use crate::browser::{download, file_stem};
use crate::state::app;

#[component]
pub fn Compare() -> impl IntoView {
    let app = app();
    let comparing = app.comparing;
    let sheet = SheetView::of(app, comparing.content(), false);
    let load = move |name: String, content| app.open_baseline(&name, content);
    let keep = move || {
        let project = app.with_project(Project::clone);
        let title = format!("{}, as it was kept", project.name);
        app.compare_with(project, title);
    };
    let has_arrived =
        Memo::new(move |_| matches!(*comparing.content().read(), ViewContent::Changes(_)));
    let save = move |_| {
        let name = app.with_project(|project| file_stem(&project.name) + "-changes.csv");
        download(&name, sheet.read(spreadsheet::csv).as_bytes())
    };
    let verdict = Memo::new(move |_| match &*comparing.content().read() {
        ViewContent::Changes(changes) => (changes.verdict.clone(), changes.is_grave),
        _ => Default::default(),
    });
    let summary = move || {
        let shown = comparing.content().read();
        let ViewContent::Changes(changes) = &*shown else { return None };
        let sentences = |label: &'static str, class: &'static str, sentences: &[String]| {
            let item = |sentence: &String| view! { <li>{sentence.clone()}</li> };
            let items = sentences.iter().map(item).collect_view();
            (!sentences.is_empty()).then(|| view! { <ul class=class aria-label=label>{items}</ul> })
        };
        Some(view! {
            {sentences("Bans and overlaps", "sentences error", &changes.alerts)}
            {sentences("On site", "sentences", &changes.site)}
        })
    };
    let changes = move || {
        view! {
            {sheet.table("Changes")}
            <div class="detail" tabindex="0" role="group" aria-label="The chosen change">
                <p class="verdict" class:error=move || verdict.read().1 role="status">{move || verdict.get().0}</p>
                {summary}
                {move || sheet.cells()}
                <p class="quiet">"On the plan, what is added has a green halo, what is changed an amber one, and what is removed is dashed red. The solid green line is the chosen route. To see old and new curves, choose “With the baseline” under Braking."</p>
            </div>
        }
    };
    let advice = move || match comparing.failure() {
        Some(cause) => cause,
        None if comparing.baseline().is_some() => "Comparing…".into(),
        None => "Choose an older version, or keep the present state and then edit.".into(),
    };
    let baseline = move || {
        let state = if comparing.is_behind() { " (comparing again…)" } else { "" };
        comparing.baseline().as_ref().map(|baseline| format!("Baseline: {}{state}", baseline.title))
    };
    view! {
        <div class="column">
            <div class="bar">
                {file_button("open-baseline", "Compare with a file", load)}
                {button("Keep this state to compare with", keep)}
                {move || has_arrived.get().then(|| view! {
                    {sheet.controls()}
                    <span class="quiet">{baseline}</span>
                    {button("Drop the baseline", move || app.drop_baseline())}
                    <span class="switch downloads">
                        // No file is made of a comparison that lags behind an edit.
                        <button type="button" disabled=move || comparing.is_behind() on:click=save>"CSV"</button>
                    </span>
                })}
            </div>
            <div class="panel">
                {move || if has_arrived.get() { changes().into_any() } else { empty(advice()) }}
            </div>
        </div>
    }
}
