//! The diagnostics, with quick fixes and waivers.

use leptos::prelude::*;
use pointwork_editor::preview::{Preview, preview};
use pointwork_layout::{Change, Diagnostic};

use super::widgets::{button, empty, filter_box, long_table, stepped};
use crate::state::{App, Indicated, Outage, app};

/// A preview names this many effects, and counts the rest.
const MOST_LINES: usize = 50;

#[component]
pub fn Problems() -> impl IntoView {
    let app = app();
    let (filter, chosen) = (RwSignal::new(String::new()), RwSignal::new(None::<Diagnostic>));
    let rows = Memo::new(move |_| {
        let filter = filter.read().to_lowercase();
        let mut rows = app.compiling.results.read().diagnostics.clone();
        rows.retain(|own| filter.is_empty() || own.to_string().to_lowercase().contains(&filter));
        rows.sort_by_key(|own| own.waived.is_some());
        rows
    });
    let chosen_row = Memo::new(move |_| {
        let chosen = chosen.get()?;
        rows.read()
            .iter()
            .position(|own| (&own.element, &own.message) == (&chosen.element, &chosen.message))
    });
    let current = Memo::new(move |_| rows.read().get(chosen_row.get()?).cloned());
    let choose = move |row: usize| {
        if let Some(diagnostic) = rows.read_untracked().get(row).cloned() {
            diagnostic.element.iter().for_each(|element| app.go_to(element));
            chosen.set(Some(diagnostic));
        }
    };
    let row = move |row: usize| {
        let Some(own) = rows.read().get(row).cloned() else { return ().into_any() };
        let standing =
            if own.waived.is_some() { "waived".into() } else { own.severity.to_string() };
        view! {
            <tr aria-selected=(chosen_row.get() == Some(row)).to_string() on:click=move |_| choose(row)>
                <td class=standing.clone()>{standing.clone()}</td>
                <td class="code">{own.code.to_string()}</td>
                <td title=own.message.clone()>{own.message.clone()}</td>
            </tr>
        }
        .into_any()
    };
    let head = || {
        Vec::from(
            ["Kind", "Code", "Problem"]
                .map(|title| view! { <th scope="col">{title}</th> }.into_any()),
        )
    };
    let count = Signal::derive(move || rows.read().len());
    view! {
        <div class="column problems">
            <div class="bar">{filter_box("Filter problems", filter)}</div>
            {long_table("Problems", count, chosen_row.into(), head, row, move |way| choose(stepped(chosen_row.get(), way)))}
        </div>
        <div class="detail" tabindex="0" role="group" aria-label="The chosen problem">
            {move || match current.get() {
                Some(diagnostic) => detail(app, diagnostic),
                None => empty(advice(app, count.get())),
            }}
        </div>
    }
}

fn advice(app: App, rows_shown: usize) -> &'static str {
    match app.compiling.outage.get() {
        Some(Outage::Starting) => "The project is being checked.",
        Some(Outage::Stopped) => {
            "The compiler has stopped, so nothing is checked. Save your project, and reload the page."
        }
        None if rows_shown > 0 => "Choose a problem to go to it, mend it or waive it.",
        None if app.compiling.results.read().diagnostics.is_empty() => {
            "There is nothing to report."
        }
        None => "The filter hides every problem.",
    }
}

fn detail(app: App, diagnostic: Diagnostic) -> AnyView {
    let is_alike = |own: &&Diagnostic| {
        (own.code, own.severity, own.is_from_import)
            == (diagnostic.code, diagnostic.severity, diagnostic.is_from_import)
            && own.waived.is_none()
    };
    let alike =
        Vec::from_iter(app.compiling.results.read().diagnostics.iter().filter(is_alike).cloned());
    let count = alike.len();
    let [one, all] = [vec![diagnostic.clone()], alike].map(StoredValue::new);

    let proposal = RwSignal::new(None::<(StoredValue<Vec<Diagnostic>>, Preview)>);
    let fix = |change: &mut Change<'_>, diagnostics: Vec<Diagnostic>| {
        diagnostics.iter().for_each(|own| change.fix(own))
    };
    let propose = move |diagnostics: StoredValue<Vec<Diagnostic>>| {
        let preview = app.with_project(|project| {
            preview(project, |change| fix(change, diagnostics.get_value()))
        });
        app.indicated.set(Indicated { elements: preview.touched.clone(), ..Indicated::default() });
        proposal.set(Some((diagnostics, preview)));
    };
    let withdraw = move || {
        app.indicated.set(Default::default());
        proposal.try_set(None);
    };
    on_cleanup(withdraw);
    let proposal_view = move || {
        let (diagnostics, Preview { lines, .. }) = proposal.get()?;
        let more = lines.len().saturating_sub(MOST_LINES);
        let apply = move |_| {
            withdraw();
            app.change(|change| fix(change, diagnostics.get_value()));
        };
        Some(view! {
            <div class="actions"><button type="button" class="primary" on:click=apply>"Apply"</button>{button("Cancel", withdraw)}</div>
            <ul class="preview" aria-label="Preview">
                {lines.into_iter().take(MOST_LINES).map(|line| view! { <li>{line}</li> }).collect_view()}
                {(more > 0).then(|| view! { <li>{format!("and {more} more")}</li> })}
            </ul>
        })
    };

    let reason = RwSignal::new(String::new());
    let waive_button = move |title: String, diagnostics: StoredValue<Vec<Diagnostic>>| {
        let waive = move |_| {
            app.change(|change| change.waive(&diagnostics.get_value(), Some(reason.get().trim())))
        };
        view! { <button type="button" disabled=move || reason.read().trim().is_empty() on:click=waive>{title}</button> }
    };
    let waiver_view = match &diagnostic.waived {
        Some(reason) => view! {
            <p>{format!("Waived: {reason}")}</p>
            <div class="actions">{button("Withdraw the waiver", move || app.change(|change| change.waive(&one.get_value(), None)))}</div>
        }
        .into_any(),
        None if diagnostic.is_error() => ().into_any(),
        None => view! {
            <div class="actions">
                <input aria-label="Reason to waive" placeholder="Reason to waive" bind:value=reason />
                {waive_button("Waive".into(), one)}
                {(count > 1).then(|| waive_button(format!("Waive all {count}"), all))}
            </div>
        }
        .into_any(),
    };
    view! {
        <p>{diagnostic.message.clone()}</p>
        <p class="quiet">{diagnostic.hint.clone()}</p>
        {diagnostic.fix_title().map(|title| view! {
            <div class="actions">
                {button(format!("{title}…"), move || propose(one))}
                {(count > 1).then(|| button(format!("For all {count}…"), move || propose(all)))}
            </div>
        })}
        {proposal_view}
        {waiver_view}
    }
    .into_any()
}
