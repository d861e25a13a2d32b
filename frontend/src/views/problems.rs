//! The diagnostics, with quick fixes and waivers.

use leptos::prelude::*;
use pointwork_editor::preview::{Preview, preview};
use pointwork_layout::{Change, Diagnostic};

use super::widgets::{button, empty, filter_box, long_table, stepped};
use crate::state::{App, Compiling, Outage, app};

/// A preview names this many effects, and counts the rest.
const MAX_LINES: usize = 50;

#[component]
pub fn Problems() -> impl IntoView {
    let app = app();
    let (filter, chosen) = (RwSignal::new(String::new()), RwSignal::new(None::<Diagnostic>));
    let rows = Memo::new(move |_| {
        let filter = filter.read().to_lowercase();
        let mut rows = app.compiling.results().diagnostics.clone();
        rows.retain(|diagnostic| {
            filter.is_empty() || diagnostic.to_string().to_lowercase().contains(&filter)
        });
        rows.sort_by_key(|diagnostic| diagnostic.waived.is_some());
        rows
    });
    // An edit may reword the chosen problem, or change its figures.
    let chosen_row = Memo::new(move |_| {
        let (chosen, rows) = (chosen.get()?, rows.read());
        let is_same =
            |row: &Diagnostic| (&row.element, &row.message) == (&chosen.element, &chosen.message);
        rows.iter()
            .position(is_same)
            .or_else(|| rows.iter().position(|row| has_same_subject(row, &chosen)))
    });
    let reason = RwSignal::new(String::new());
    let current = Memo::new(move |_| rows.read().get(chosen_row.get()?).cloned());
    let choose = move |row: usize| {
        if let Some(diagnostic) = rows.read_untracked().get(row).cloned() {
            if let Some(element) = &diagnostic.element {
                app.go_to(element);
            }
            if chosen_row.get_untracked() != Some(row) {
                reason.set(String::new());
            }
            chosen.set(Some(diagnostic));
        }
    };
    let row = move |row: usize| {
        let Some(diagnostic) = rows.read().get(row).cloned() else { return ().into_any() };
        let status = if diagnostic.waived.is_some() {
            "waived".into()
        } else {
            diagnostic.severity.to_string()
        };
        view! {
            <tr aria-selected=(chosen_row.get() == Some(row)).to_string() on:click=move |_| choose(row)>
                <td class=status.clone()>{status.clone()}</td>
                <td class="code">{diagnostic.code.to_string()}</td>
                <td title=diagnostic.message.clone()>{diagnostic.message.clone()}</td>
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
                None => empty(advice(app.compiling, count.get())),
            }}
            {waiver_form(app, current, reason)}
        </div>
    }
}

fn advice(compiling: Compiling, rows_shown: usize) -> &'static str {
    match compiling.outage() {
        Some(Outage::Starting) => "The project is being checked.",
        Some(Outage::Stopped) => {
            "The compiler has stopped, so nothing is checked. Save your project, and reload the page."
        }
        None if rows_shown > 0 => "Choose a problem to go to it, mend it or waive it.",
        None if compiling.results().diagnostics.is_empty() => "There is nothing to report.",
        None => "The filter hides every problem.",
    }
}

/// Whether two warnings differ in their figures and names at most.
fn has_same_subject(one: &Diagnostic, other: &Diagnostic) -> bool {
    let subject = |diagnostic: &Diagnostic| {
        let mut key = diagnostic.key.clone()?;
        key.facts.clear();
        Some(key)
    };
    (one.code, &one.element) == (other.code, &other.element)
        && one.key.is_some()
        && subject(one) == subject(other)
}

/// The open problems of the same kind, including this one.
fn alike(compiling: Compiling, diagnostic: &Diagnostic) -> Vec<Diagnostic> {
    let is_alike = |other: &&Diagnostic| {
        (other.code, other.severity, other.is_from_import)
            == (diagnostic.code, diagnostic.severity, diagnostic.is_from_import)
            && other.waived.is_none()
    };
    compiling.results().diagnostics.iter().filter(is_alike).cloned().collect()
}

fn detail(app: App, diagnostic: Diagnostic) -> AnyView {
    let alike = alike(app.compiling, &diagnostic);
    let count = alike.len();
    let [one, all] = [vec![diagnostic.clone()], alike].map(StoredValue::new);

    let proposal = RwSignal::new(None::<(StoredValue<Vec<Diagnostic>>, Preview)>);
    let fix = |change: &mut Change<'_>, diagnostics: Vec<Diagnostic>| {
        for diagnostic in &diagnostics {
            change.fix(diagnostic);
        }
    };
    let propose = move |diagnostics: StoredValue<Vec<Diagnostic>>| {
        let preview = app.with_project(|project| {
            preview(project, |change| fix(change, diagnostics.get_value()))
        });
        app.highlight.show_elements(preview.touched.clone());
        proposal.set(Some((diagnostics, preview)));
    };
    let withdraw = move || {
        app.highlight.clear();
        proposal.try_set(None);
    };
    on_cleanup(withdraw);
    let proposal_view = move || {
        let (diagnostics, Preview { lines, .. }) = proposal.get()?;
        let more = lines.len().saturating_sub(MAX_LINES);
        let apply = move |_| {
            withdraw();
            app.change(|change| fix(change, diagnostics.get_value()));
        };
        Some(view! {
            <div class="actions"><button type="button" class="primary" on:click=apply>"Apply"</button>{button("Cancel", withdraw)}</div>
            <ul class="preview" aria-label="Preview">
                {lines.into_iter().take(MAX_LINES).map(|line| view! { <li>{line}</li> }).collect_view()}
                {(more > 0).then(|| view! { <li>{format!("and {more} more")}</li> })}
            </ul>
        })
    };

    let waiver_view = diagnostic.waived.as_ref().map(|reason| view! {
        <p>{format!("Waived: {reason}")}</p>
        <div class="actions">{button("Withdraw the waiver", move || app.change(|change| change.waive(&one.get_value(), None)))}</div>
    });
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

/// The form to waive a warning. It is not built anew by a compile, so the reason keeps its text and
/// the focus.
fn waiver_form(app: App, current: Memo<Option<Diagnostic>>, reason: RwSignal<String>) -> AnyView {
    let is_open = Memo::new(move |_| {
        current.read().as_ref().is_some_and(|chosen| !chosen.is_error() && chosen.waived.is_none())
    });
    let all = move || current.get().map(|chosen| alike(app.compiling, &chosen)).unwrap_or_default();
    let count = Memo::new(move |_| all().len());
    let waive_button = move |title: String, is_for_all: bool| {
        let waive = move |_| {
            let warnings = if is_for_all { all() } else { Vec::from_iter(current.get()) };
            app.change(|change| change.waive(&warnings, Some(reason.get().trim())))
        };
        view! { <button type="button" disabled=move || reason.read().trim().is_empty() on:click=waive>{title}</button> }
    };
    let form = move || {
        view! {
            <div class="actions">
                <input aria-label="Reason to waive" placeholder="Reason to waive" bind:value=reason />
                {waive_button("Waive".into(), false)}
                {move || (count.get() > 1).then(|| waive_button(format!("Waive all {}", count.get()), true))}
            </div>
        }
    };
    (move || is_open.get().then(form)).into_any()
}
