//! The project list, the search and the shortcut sheet.

use leptos::prelude::*;
use leptos::task::spawn_local;
use pointwork_editor::autosave::SaveMetadata;
use pointwork_editor::samples;
use pointwork_layout::{Id, Identified, Project, natural_order};
use web_sys::KeyboardEvent;

use super::widgets::{button, empty, modal, stepped};
use crate::browser::{focus, local_time};
use crate::commands::{COMMANDS, OTHER_KEYS, TOOLS};
use crate::state::{App, Dialog, Panels, app};

const MAX_MATCHES: usize = 12;
pub const NOT_PERSISTENT: &str = "This browser has not granted persistent storage, so it may clear \
    your projects when it runs short of space or after a time without a visit. Save them as files.";

#[component]
pub fn Dialogs() -> impl IntoView {
    let app = app();
    move || {
        let (title, content) = match app.panels.dialog()? {
            Dialog::Projects => ("Projects", projects(app)),
            Dialog::Search => ("Search", search(app)),
            Dialog::Shortcuts => ("Shortcuts", shortcuts()),
        };
        Some(modal(title.into(), content, move || close(app.panels)))
    }
}

fn close(panels: Panels) {
    panels.close_dialog();
    // The plan can take the focus only once the dialog has gone.
    request_animation_frame(|| focus("plan"));
}

fn projects(app: App) -> AnyView {
    // It is `None` until the store has answered.
    let stored = RwSignal::new(None);
    let list = move || async move { _ = stored.try_set(Some(app.store.list().await)) };
    spawn_local(list());
    let row = move |(key, metadata): (String, SaveMetadata)| {
        let is_open = app.store.is_open(&key);
        let saved = local_time(metadata.saved_ms as f64);
        let name = if metadata.name.is_empty() { "Untitled".into() } else { metadata.name };
        let question = format!("Delete “{name}” from this browser? This cannot be undone.");
        let opened_key = key.clone();
        let open = move || {
            if is_open {
                close(app.panels)
            } else {
                spawn_local(open_stored(app, opened_key.clone()))
            }
        };
        let delete = move || {
            if window().confirm_with_message(&question).unwrap_or(false) {
                let key = key.clone();
                spawn_local(async move {
                    app.store.delete(&key).await;
                    list().await;
                });
            }
        };
        view! {
            <li>
                {button(name, open)}
                <span class="quiet">{saved}</span>
                {if is_open { view! { <span class="quiet">"open"</span> }.into_any() } else { button("Delete", delete) }}
            </li>
        }
    };
    let sample = move |(number, &(title, _)): (usize, &(&'static str, &str))| {
        button(title, move || _ = app.open(samples::project(number), None))
    };
    view! {
        <div class="actions">
            {button("New project", move || _ = app.open(Project::named("New station"), None))}
            <span class="quiet">"or a sample:"</span>
            {samples::PROJECTS.iter().enumerate().map(sample).collect_view()}
            {button("Wendle Valley line", move || app.open_valley_line())}
        </div>
        <label class="actions">
            <span class="quiet">"From OpenStreetMap files, open railway="</span>
            <input spellcheck="false" prop:value=move || app.files.railways()
                on:input=move |event| app.files.enter_railways(event_target_value(&event)) />
        </label>
        <ul class="stored" aria-label="Kept in this browser">{move || stored.get().into_iter().flatten().map(row).collect_view()}</ul>
        {move || stored.read().as_ref().is_some_and(Vec::is_empty).then(|| empty("A project is kept here from its first change on."))}
        {move || app.store.lacks_persistence().then(|| view! { <p class="warning">{NOT_PERSISTENT}</p> })}
    }
    .into_any()
}

async fn open_stored(app: App, key: String) {
    match app.store.load(&key).await {
        Ok((project, slot)) => _ = app.open(project, Some(slot)),
        Err(cause) => {
            close(app.panels);
            app.notices.fail(cause);
        }
    }
}

fn search(app: App) -> AnyView {
    let (query, current) = (RwSignal::new(String::new()), RwSignal::new(0usize));
    let matches = Memo::new(move |_| {
        app.with_project(|project| find(project, &query.read().trim().to_lowercase()))
    });
    let go = move |id: &Id| {
        app.use_tool(pointwork_editor::tools::Tool::Select);
        app.gesture.stop_steering_by_keys();
        app.go_to(id);
        close(app.panels);
    };
    let on_key = move |event: KeyboardEvent| {
        let last = matches.read().len().saturating_sub(1);
        match event.key().as_str() {
            "ArrowDown" => current.set(stepped(Some(current.get()), 1).min(last)),
            "ArrowUp" => current.set(stepped(Some(current.get()), -1)),
            "Enter" => {
                if let Some((id, ..)) = matches.get().get(current.get()) {
                    go(id);
                }
            }
            _ => return current.set(0),
        }
        event.prevent_default();
    };
    let row = move |(at, (id, label, noun)): (usize, (Id, String, &'static str))| {
        let about = if *id == *label { noun.into() } else { format!("{noun} {id}") };
        view! { <li class:current=move || current.get() == at>{button(label, move || go(&id))}<span class="quiet">{about}</span></li> }
    };
    view! {
        <input type="search" autofocus aria-label="Name or id" placeholder="Name or id" bind:value=query on:keydown=on_key />
        <ul class="stored" aria-label="Matches">{move || matches.get().into_iter().enumerate().map(row).collect_view()}</ul>
    }
    .into_any()
}

/// The elements whose name or id contains `query`, with exact matches first.
fn find(project: &Project, query: &str) -> Vec<(Id, String, &'static str)> {
    let all = (project
        .objects
        .iter()
        .map(|object| (&object.id, object.label(), object.kind.noun())))
    .chain(project.nodes.iter().map(|node| (&node.id, node.label(), node.kind.noun())))
    .chain(project.tracks.iter().map(|track| (&track.id, track.label(), "track")))
    .chain(project.ranges.iter().map(|range| (&range.id, range.label(), range.kind.noun())));
    let ranked = all.filter_map(|(id, label, noun)| {
        let texts = [label.to_lowercase(), id.to_lowercase()];
        texts
            .iter()
            .any(|text| text.contains(query))
            .then(|| (!texts.iter().any(|text| text == query), id, label, noun))
    });
    let mut ranked = Vec::from_iter(ranked);
    ranked.sort_by(|a, b| a.0.cmp(&b.0).then_with(|| natural_order(a.2, b.2)));
    ranked
        .into_iter()
        .take(MAX_MATCHES)
        .map(|(_, id, label, noun)| (id.clone(), label.into(), noun))
        .collect()
}

fn shortcuts() -> AnyView {
    let keys = (TOOLS.iter().map(|tool| (tool.key, tool.title)))
        .chain(COMMANDS.iter().map(|command| (command.key, command.title)))
        .chain(OTHER_KEYS);
    view! { <dl class="keys">{keys.map(|(key, title)| view! { <div><dt><kbd>{key}</kbd></dt><dd>{title}</dd></div> }).collect_view()}</dl> }.into_any()
}
