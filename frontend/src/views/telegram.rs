//! The interfaces: each telegram's layout, the code lists, the balise telegrams and a decoder.

mod fields;
mod settings;

use leptos::prelude::*;
use pointwork_compiler::codes::{List, pin_numbers};
use pointwork_editor::file_worker::OutputDocument;
use pointwork_editor::worker::{View, ViewContent};
use pointwork_layout::{Diagnostic, Id};
use pointwork_reports::interfaces::{self, Dissection, Hex, Interface};
use pointwork_reports::{Labels, Row, spreadsheet};

use super::sheet::SheetView;
use super::widgets::{button, empty, picker, switch};
use crate::state::{App, app};

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Layout(Interface),
    Codes,
    Balises,
    Decode,
}

#[component]
pub fn Telegram() -> impl IntoView {
    let app = app();
    let (part, sheet) =
        (RwSignal::new(Part::Layout(Interface::RouteState)), SheetView::new(app, false));
    let (list, link, pasted) =
        (RwSignal::new(0), RwSignal::new(Some(Interface::Balise)), RwSignal::new(String::new()));
    app.compiling.want(move || match part.get() {
        Part::Layout(interface) => View::Layout(interface),
        Part::Codes => View::Codes(list.get()),
        Part::Balises => View::Balises,
        Part::Decode => View::Decode(link.get(), pasted.get()),
    });
    let parts = Interface::ALL.map(|interface| (Part::Layout(interface), interface.title()));
    let parts = [
        &parts[..],
        &[(Part::Codes, "Codes"), (Part::Balises, "Groups"), (Part::Decode, "Decode")],
    ]
    .concat();
    let lists =
        || List::ALL.iter().enumerate().map(|(at, list)| (at, list.title().into())).collect();
    let links = || {
        let whole = Interface::ALL
            .into_iter()
            .rev()
            .map(|interface| (Some(interface), interface.title().into()));
        whole.chain([(None, "One ETCS packet".into())]).collect()
    };
    let controls = move || {
        match part.get() {
            Part::Layout(_) => ().into_any(),
            Part::Codes => view! { {picker("List", lists, move || list.get(), move |at| list.set(at))} {sheet.controls()} }.into_any(),
            Part::Balises => sheet.controls(),
            Part::Decode => view! {
                {picker("Kind of telegram", links, move || link.get(), move |chosen| link.set(chosen))}
                <input class="hex" aria-label="Hex" placeholder="Paste hex" autocomplete="off" spellcheck="false" bind:value=pasted />
            }
            .into_any(),
        }
    };
    let has_rows = Memo::new(move |_| sheet.read(|sheet| !sheet.rows.is_empty()));
    let found = move || match &*app.compiling.content().read() {
        ViewContent::Fields(found) => {
            fields::dissection(found, part.get_untracked() == Part::Decode)
        }
        _ => ().into_any(),
    };
    let column = move |content: AnyView| {
        view! { <div class="column telegram" tabindex="0" role="group" aria-label="Fields">{content}</div> }.into_any()
    };
    let rows = move |advice: &'static str| {
        move || match has_rows.get() {
            true => sheet.table("List"),
            false => column(
                view! { {found} {move || (!app.compiling.is_behind()).then(|| empty(advice))} }
                    .into_any(),
            ),
        }
    };
    view! {
        <div class="column">
            <div class="bar">
                {switch(part, &parts)}
                {controls}
                <span class="switch downloads">{move || downloads(app, part.get(), list)}</span>
            </div>
            <div class="panel">
                {move || match part.get() {
                    Part::Layout(interface) => view! { {column(found.into_any())} {settings::form(app, interface)} }.into_any(),
                    Part::Codes => view! { {rows("")} {code_detail(app, sheet)} }.into_any(),
                    Part::Balises => view! { {rows("There is no balise group. Press B and click a track, or place one at each signal.")} {group_detail(app, sheet)} }.into_any(),
                    Part::Decode => column((move || if pasted.read().trim().is_empty() { empty("Paste a telegram as hex, to see it field by field.") } else { found() }).into_any()),
                }}
            </div>
        </div>
    }
}

fn downloads(app: App, part: Part, list: RwSignal<usize>) -> Vec<AnyView> {
    let cause = |error: Diagnostic| error.message;
    let save = |title: &'static str, document| button(title, move || app.save_document(document));
    let workbook = || save("XLSX", OutputDocument::Lists);
    match part {
        Part::Layout(interface) => {
            vec![
                save("Document", OutputDocument::Interface(interface)),
                save("C header", OutputDocument::CHeader),
            ]
        }
        Part::Codes => {
            let csv = move |labels: &Labels<'_>| {
                interfaces::code_sheet(labels, List::ALL[list.get_untracked()])
                    .map(|sheet| spreadsheet::csv(&sheet).into())
                    .map_err(cause)
            };
            vec![button("CSV", move || app.save("codes.csv", csv)), workbook()]
        }
        Part::Balises => {
            let csv = |labels: &Labels<'_>| {
                Ok(spreadsheet::csv(&interfaces::balise_sheet(labels, true)).into())
            };
            vec![button("CSV", move || app.save("balise-telegrams.csv", csv)), workbook()]
        }
        Part::Decode => Vec::new(),
    }
}

fn code_detail(app: App, sheet: SheetView) -> AnyView {
    let pin = move || match app
        .with_project(|project| pin_numbers(project, &pointwork_compiler::compile(project)))
    {
        Ok(edit) => {
            app.apply(edit);
            app.notices
                .remark("Every code and balise group now has its number stored in the project.");
        }
        Err(error) => app.notices.fail(error.message),
    };
    view! {
        <div class="detail" tabindex="0" role="group" aria-label="The chosen code">
            {move || sheet.cells()}
            <div class="actions">{button("Pin all numbers", pin)}</div>
            <p class="quiet">"A number that is not pinned could, rarely, be moved by a new one. Pin them before they go to a supplier."</p>
        </div>
    }
    .into_any()
}

fn group_detail(app: App, sheet: SheetView) -> AnyView {
    let place = move || {
        let bare = app.with_project(|project| {
            let served = Vec::from_iter(
                pointwork_compiler::compile(project)
                    .balises
                    .iter()
                    .filter_map(|balise| balise.signal),
            );
            let signals =
                project.objects.iter().enumerate().filter(|(at, object)| {
                    object.route_direction().is_some() && !served.contains(at)
                });
            Vec::from_iter(signals.map(|(_, object)| Diagnostic::balise_group_missing(object)))
        });
        app.change(|change| {
            for diagnostic in &bare {
                change.fix(diagnostic);
            }
        });
        app.notices.remark(format!("Balise groups placed: {}.", bare.len()));
    };
    let telegram = move |Row { cells, elements, .. }: Row| {
        let (hex, group): (Hex, Id) =
            (cells.get(interfaces::USER_DATA_COLUMN)?.parse().ok()?, elements.into_iter().next()?);
        let shaped = hex
            .user_data()
            .ok()?
            .shape()
            .map_or_else(|error| error.to_string(), |shaped| Hex::spell(shaped.bytes()));
        Some(view! {
            <h2>{format!("{}: {}, balise {}", app.with_project(|project| project.label(&group).to_owned()), cells[1], cells[2])}</h2>
            {fields::dissection(&Dissection::of_balise(&hex), false)}
            <h2>"Shaped"</h2>
            <p class="code">{shaped}</p>
        })
    };
    view! {
        <div class="detail wide" tabindex="0" role="group" aria-label="The chosen telegram">
            {move || sheet.chosen().and_then(telegram)}
            <div class="actions">{button("Place a group at each signal that lacks one", place)}</div>
        </div>
    }
    .into_any()
}
