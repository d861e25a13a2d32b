//! Scenarios, commissioning and the soak.

use leptos::prelude::*;
use pointwork_editor::file_worker::File;
use pointwork_editor::lab::{Test, clock};
use pointwork_layout::Edit;
use pointwork_layout::lab::Script;

use super::table;
use crate::browser::{download, file_stem};
use crate::state::App;
use crate::views::widgets::{button, empty, file_button};

pub fn scenarios(app: App) -> AnyView {
    let name = RwSignal::new(String::new());
    let scripts = Memo::new(move |_| app.with_project(|project| project.scenarios.clone()));
    let record = move || {
        let is_free = |name: &String| scripts.read().iter().all(|script| script.name != *name);
        let typed = Some(name.get().trim().to_owned()).filter(|text| !text.is_empty());
        let unused = || (1..).map(|number| format!("Scenario {number}")).find(is_free);
        app.lab.record(typed.or_else(unused).unwrap_or_default());
    };
    let row = move |(at, script): (usize, Script)| {
        let cells = [script.name.clone(), script.steps.len().to_string(), clock(script.until_ms)];
        let script = StoredValue::new(script);
        let save = move || {
            script.with_value(|script| {
                download(&(file_stem(&script.name) + ".json"), script.to_json().as_bytes())
            })
        };
        let delete = move || {
            let mut all = scripts.get();
            all.remove(at);
            app.apply(Edit::Scenarios(all));
        };
        view! {
            <tr>
                {cells.map(|cell| view! { <td>{cell}</td> })}
                <td>
                    {button("Replay", move || app.start_lab(Some(script.get_value())))}
                    {button("Save as a file", save)}
                    {button("Delete", delete)}
                </td>
            </tr>
        }
    };
    let list = move || {
        match scripts.get() {
            all if all.is_empty() => empty("All that you do in the lab is recorded. Keep it, to replay it after edits."),
            all => view! {
                <div class="scroller">
                    <table aria-label="Scenarios">
                        <thead><tr>{["Name", "Actions", "Length", "To do"].map(|title| view! { <th scope="col">{title}</th> })}</tr></thead>
                        <tbody>{all.into_iter().enumerate().map(row).collect_view()}</tbody>
                    </table>
                </div>
            }
            .into_any(),
        }
    };
    view! {
        <div class="bar">
            <input aria-label="Scenario's name" placeholder="Scenario's name" bind:value=name />
            {button("Keep this run", record)}
            {file_button("open-scenario", "Add from a file", move |name, content| app.open_script(&name, content))}
            {move || (!scripts.read().is_empty()).then(|| button("Check all", move || app.test_in_lab("Replaying", Test::Scenarios)))}
        </div>
        {list}
    }
    .into_any()
}

pub fn tests(app: App, filter: RwSignal<String>) -> AnyView {
    let seed = RwSignal::new("1".to_owned());
    let soak = move || match seed.get().trim().parse() {
        Ok(seed) => app.test_in_lab("Soaking", Test::Soak(seed)),
        Err(_) => app.notices.fail("A seed is a whole number, from 0."),
    };
    let save = move |(title, File { name, content }): (String, File)| {
        button(title, move || {
            download(
                &format!("{}-{name}", app.with_project(|project| file_stem(&project.name))),
                &content,
            )
        })
    };
    let result = move || {
        let Some((outcome, project)) = app.lab.last_test() else {
            return empty(
                "Commissioning tries every route, conflict and condition. A soak runs random traffic and faults.",
            );
        };
        let is_stale = Memo::new(move |_| app.project.has_changed_since(&project));
        let sheet = Memo::new(move |_| outcome.sheet.clone());
        view! {
            <div class="bar">
                <p class="verdict" role="status" class:error=!outcome.has_passed>{outcome.summary}</p>
                {move || is_stale.get().then(|| view! { <span class="warning">"The project has changed since."</span> })}
                {outcome.files.into_iter().map(save).collect_view()}
                {outcome.script.map(|script| button("Keep its scenario", move || app.keep_scenario(script.clone())))}
            </div>
            {(!sheet.read_untracked().rows.is_empty()).then(|| table("Results", sheet, filter))}
        }
        .into_any()
    };
    view! {
        <div class="bar">
            {button("Commission", move || app.test_in_lab("Commissioning", Test::Commission))}
            {button("Soak", soak)}
            <label>"Seed "<input size="8" bind:value=seed /></label>
        </div>
        {result}
    }
    .into_any()
}
