//! What differs from another version of the project.

use leptos::prelude::*;
use pointwork_editor::worker::{Shown, View};
use pointwork_layout::Project;
use pointwork_reports::spreadsheet;

use super::sheet::SheetView;
use super::widgets::{button, empty, file_button};
use crate::browser::{download, file_stem};
use crate::state::app;

#[component]
pub fn Compare() -> impl IntoView {
    let app = app();
    let sheet = SheetView::new(app, false);
    app.want(|| View::Changes);
    let load = move |name: String, content| app.open_baseline(&name, content);
    let keep = move || {
        let project = app.with_project(Project::clone);
        let title = format!("{}, as it was kept", project.name);
        app.compare_with(project, title);
    };
    let verdict = Memo::new(move |_| match &*app.compiling.shown.read() {
        Shown::Changes(changes) => Some((changes.verdict.clone(), changes.is_grave)),
        _ => None,
    });
    let has_come = Memo::new(move |_| verdict.read().is_some());
    let save = move |_| {
        let name = app.with_project(|project| file_stem(&project.name) + "-changes.csv");
        download(&name, sheet.read(spreadsheet::csv).as_bytes())
    };
    let changes = move || {
        view! {
            {sheet.table("Changes")}
            <div class="detail" tabindex="0" role="group" aria-label="The chosen change">
                {move || verdict.get().map(|(text, is_grave)| view! { <p class="verdict" class:error=is_grave role="status">{text}</p> })}
                {move || sheet.cells()}
                <p class="quiet">"On the plan, what is added is green, what is changed is amber, and what is removed is dashed red. To see old and new curves, choose “With the baseline” under Braking."</p>
            </div>
        }
    };
    view! {
        <div class="column">
            <div class="bar">
                {file_button("open-baseline", "Compare with a file", load)}
                {button("Keep this state to compare with", keep)}
                {move || has_come.get().then(|| view! {
                    {sheet.controls()}
                    <span class="quiet">{move || app.baseline.read().as_ref().map(|own| format!("Baseline: {}", own.title))}</span>
                    <span class="switch downloads">
                        // No file is made of a comparison that lags behind an edit.
                        <button type="button" disabled=move || app.compiling.is_behind.get() on:click=save>"CSV"</button>
                    </span>
                })}
            </div>
            <div class="panel">
                {move || if has_come.get() { changes().into_any() } else { empty("Choose an older version, or keep the present state and then edit.") }}
            </div>
        </div>
    }
}
