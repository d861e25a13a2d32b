//! The bar at the top: the project, its files, and whether it is saved.

use leptos::prelude::*;
use pointwork_editor::file_worker::Format;

use super::command_button;
use super::dialogs::NOT_PERSISTENT;
use super::widgets::{button, file_button, icon, prompting_picker};
use crate::browser::{download, file_stem, with_element};
use crate::commands::{self, Command};
use crate::state::store::{self, SaveStatus, THEME_KEY};
use crate::state::{App, Dialog, Store, Tab, app};

#[component]
pub fn Header() -> impl IntoView {
    let app = app();
    if let Some(theme) = store::local().and_then(|storage| storage.get_item(THEME_KEY).ok()?) {
        use_theme(&theme);
    }
    // However printing is asked for, it gives the plan as it is now.
    window_event_listener(leptos::ev::beforeprint, move |_| {
        with_element("print", |page| page.set_inner_html(&unstyled(&sheet(app))))
    });
    let saving = move || match app.store.status() {
        SaveStatus::Untouched => "",
        SaveStatus::Pending => "Saving…",
        SaveStatus::Saved => "Kept in this browser",
        SaveStatus::Failed(_) => "Not kept",
    };
    let alarm = Memo::new(move |_| storage_alarm(app.store));
    let formats = || {
        let formats = Format::ALL.map(|format| (Some(format), format.names().0.to_owned()));
        [(None, "Save as…".into())].into_iter().chain(formats).collect()
    };
    let history =
        move |command: &'static Command,
              path,
              is_possible: fn(&pointwork_editor::document::Document) -> bool| {
            view! {
                <button type="button" aria-label=command.title title=format!("{} ({})", command.title, command.key)
                    disabled=move || !is_possible(&app.project.document()) on:click=move |_| (command.run)(app)>{icon(path)}</button>
            }
        };
    view! {
        <header>
            <img src="icon.svg" alt="Pointwork" width="24" height="24" />
            <h1>{move || app.with_project(|project| project.name.clone())}</h1>
            <span class="quiet" id="saving">{saving}</span>
            {move || app.store.lacks_persistence().then(|| view! {
                <button type="button" class="warning" id="not-persistent" title=NOT_PERSISTENT
                    on:click=move |_| app.panels.open_dialog(Dialog::Projects)>"May be cleared"</button>
            })}
            <nav aria-label="Project">
                {button("Projects", move || app.panels.open_dialog(Dialog::Projects))}
                {file_button("open-file", commands::OPEN.title, move |name, content| app.open_file(&name, content))}
                {command_button(&commands::SAVE)}
                {prompting_picker("Save in another format", formats, || None, move |chosen| if let Some(format) = chosen { app.convert(format) })}
                {button("SVG", move || download(&app.with_project(|project| file_stem(&project.name) + ".svg"), sheet(app).as_bytes()))}
                {button("Print", || drop(window().print()))}
                <span class="rule"></span>
                {history(&commands::UNDO, "M9 6L4 11L9 16M4 11H15a4.500 4.500 0 0 1 0 9H12", |document| document.can_undo())}
                {history(&commands::REDO, "M15 6L20 11L15 16M20 11H9a4.500 4.500 0 0 0 0 9H12", |document| document.can_redo())}
                <span class="rule"></span>
                {command_button(&commands::SEARCH)}
                {command_button(&commands::SHORTCUTS)}
                <button type="button" aria-label="Light or dark" title="Light or dark" on:click=|_| switch_theme()>
                    {icon("M20 14a8 8 0 1 1-10-10a7 7 0 0 0 10 10Z")}
                </button>
                {button("Prove", move || app.prove(Vec::new()))}
                <button type="button" class="primary" on:click=move |_| app.panels.open_tab(Tab::Export)>"Export…"</button>
            </nav>
        </header>
        {move || alarm.get().map(|alarm| view! {
            <p class="banner" role="alert">
                {alarm}
                {app.store.has_failed_untracked().then(|| command_button(&commands::SAVE))}
            </p>
        })}
    }
}

fn storage_alarm(store: Store) -> Option<String> {
    match store.status() {
        SaveStatus::Failed(cause) => Some(format!(
            "{cause}, so your changes are only in this tab. \
             Save the project as a file, or delete old ones under Projects."
        )),
        _ if store.has_database() => None,
        _ => Some(
            "This browser's database (IndexedDB) cannot be opened, so any projects in it are not \
             listed. Only a few megabytes can be kept without it: save your work as files."
                .into(),
        ),
    }
}

fn sheet(app: App) -> String {
    app.with_project(|project| {
        pointwork_drawing::plan_sheet(project, &pointwork_compiler::compile(project))
    })
}

/// The sheet without its styles. The page has them already, and its security policy allows no
/// others.
fn unstyled(sheet: &str) -> String {
    sheet.replacen(&format!("<style>\n{}</style>", pointwork_drawing::STYLE), "", 1)
}

fn use_theme(theme: &str) {
    if let Some(root) = document().document_element() {
        let _ = root.set_attribute("data-theme", theme);
    }
}

fn switch_theme() {
    let chosen = document().document_element().and_then(|root| root.get_attribute("data-theme"));
    let prefers_dark = || {
        window()
            .match_media("(prefers-color-scheme: dark)")
            .ok()
            .flatten()
            .is_some_and(|query| query.matches())
    };
    let theme =
        if chosen.map_or_else(prefers_dark, |theme| theme == "dark") { "light" } else { "dark" };
    use_theme(theme);
    if let Some(storage) = store::local() {
        let _ = storage.set_item(THEME_KEY, theme);
    }
}
