//! The control tables, with the decisions that can be made in them.

mod matrix;
mod overrides;
mod rules;

use leptos::prelude::*;
use pointwork_editor::file_worker::OutputDocument;
use pointwork_editor::worker::View;
use pointwork_layout::{Code, Edit};
use pointwork_reports::{ReportTable, Row};

use super::sheet::SheetView;
use super::widgets::{button, empty};
use crate::state::{App, Tab, app};

#[component]
pub fn Control() -> impl IntoView {
    let app = app();
    let (panels, sheet) = (app.panels, SheetView::new(app, true));
    let signals = matrix::signals(app);
    app.compiling.want(move || {
        panels.control_table().map_or_else(|| View::Matrix(signals.get()), View::Table)
    });
    let has_arrived = Memo::new(move |_| {
        sheet.read(|sheet| sheet.table.is_some() && sheet.table == panels.control_table())
    });
    let is_empty = Memo::new(move |_| sheet.read(|sheet| sheet.rows.is_empty()));

    let chooser = move |choice: Option<ReportTable>| {
        let choose = move |_| {
            sheet.reset();
            panels.choose_control_table(choice);
        };
        view! { <button type="button" aria-pressed=move || (panels.control_table() == choice).to_string() on:click=choose>{choice.map_or("Matrix", ReportTable::title)}</button> }
    };
    let choosers = ReportTable::ALL
        .into_iter()
        .filter(|candidate| !super::units::TABLES.contains(candidate))
        .map(Some)
        .flat_map(|candidate| {
            [Some(candidate), (candidate == Some(ReportTable::Conflicts)).then_some(None)]
        })
        .flatten();
    let save_csv = move || app.save_csv(panels.control_table().unwrap_or(ReportTable::Conflicts));
    view! {
        <div class="column">
            <div class="bar" class:wrapping=move || panels.control_table() == Some(ReportTable::Rules)>
                <span class="switch" role="group" aria-label="Table">{choosers.map(chooser).collect_view()}</span>
                {move || panels.control_table().map(|table| match table {
                    ReportTable::Rules => rules::controls(app),
                    _ => sheet.controls(),
                })}
                <span class="switch downloads">
                    {button("CSV", save_csv)}
                    {button("XLSX", move || app.save_document(OutputDocument::Tables))}
                    {button("Report", move || app.save_document(OutputDocument::Report))}
                </span>
            </div>
            <div class="panel">
                {move || match panels.control_table() {
                    None => matrix::Matrix().into_any(),
                    Some(ReportTable::Rules) => rules::form(app),
                    Some(table) => view! {
                        {move || match (has_arrived.get(), is_empty.get()) {
                            (false, _) => view! { <div class="column"></div> }.into_any(),
                            (true, true) => view! { <div class="column">{move || empty(advice(app, table))}</div> }.into_any(),
                            (true, false) => sheet.table("Control table"),
                        }}
                        <div class="detail" tabindex="0" role="group" aria-label="The chosen row">
                            {move || sheet.chosen().filter(|_| has_arrived.get()).map(|row| view! { {decisions(app, table, row)} {sheet.cells()} })}
                            {table_notes(app, table)}
                        </div>
                    }
                    .into_any(),
                }}
            </div>
        </div>
    }
}

fn advice(app: App, table: ReportTable) -> String {
    let (listed, has_listings) =
        app.with_project(|project| (project.listed_routes.len(), project.has_listings()));
    match table {
        ReportTable::Routes | ReportTable::Aspects => super::routes::NO_ROUTES,
        ReportTable::Overlaps => "No route ends at a signal.",
        ReportTable::OverlapChoices => "Select a signal and enter its \"Overlap choice from\" speed, to let the operator choose among its overlaps.",
        ReportTable::LocalAreas => "Select the tracks of a yard, and give them the same \"Local shunting area\".",
        ReportTable::Flanks => "No route passes points or a crossing.",
        ReportTable::Conflicts => "No two routes conflict.",
        ReportTable::Sections => "Press T and drag to lay track.",
        ReportTable::Shunting => {
            "Shunting routes start at shunting signals. Select a signal and change its kind."
        }
        ReportTable::Fouling => "The layout has no points and no crossing.",
        ReportTable::Rules | ReportTable::Units | ReportTable::Safety => "",
        ReportTable::Audit if !has_listings => {
            "Open a layout file that has a route table, to hold that against the layout."
        }
        ReportTable::Audit if listed == 0 => "The source's tables agree with the layout.",
        ReportTable::Audit => {
            return format!("The source's table of {listed} routes agrees with the layout.");
        }
    }
    .into()
}

/// What can be decided about a row.
fn decisions(
    app: App,
    table: ReportTable,
    Row { route, key: variant, is_closed, .. }: Row,
) -> Option<AnyView> {
    let route = route?;
    let decisions = app.project.graph().decisions().clone();
    let action = match table {
        ReportTable::Routes | ReportTable::Shunting if is_closed => {
            let note = "No decision can allow this route. Its row gives the cause.";
            return Some(view! { <p class="quiet">{note}</p> }.into_any());
        }
        ReportTable::Routes | ReportTable::Shunting => {
            let is_forbidden = decisions.forbidden_routes.contains(&route);
            let title = if is_forbidden { "Allow this route" } else { "Forbid this route" };
            let overrides = overrides::of_route(app, route.clone());
            let forbid =
                button(title, move || app.change(|change| change.forbid(&route, !is_forbidden)));
            return Some(view! { <div class="actions">{forbid}</div> {overrides} }.into_any());
        }
        // An overlap with no facing points has no other variant.
        ReportTable::Overlaps if !variant.is_empty() => {
            let is_chosen = decisions
                .overlaps
                .iter()
                .any(|overlap| (&overlap.route, &overlap.positions) == (&route, &variant));
            let title = if is_chosen { "Use the default overlap" } else { "Use this overlap" };
            button(title, move || {
                app.change(|change| change.choose_overlap(&route, (!is_chosen).then_some(&variant)))
            })
        }
        _ => return None,
    };
    Some(view! { <div class="actions">{action}</div> }.into_any())
}

/// What holds for a whole table.
fn table_notes(app: App, table: ReportTable) -> AnyView {
    let lacks_detectors = Memo::new(move |_| {
        app.compiling
            .results()
            .diagnostics
            .iter()
            .any(|diagnostic| diagnostic.code == Code::DetectorMissing)
    });
    let has_listing = Memo::new(move |_| app.with_project(|project| project.has_listings()));
    let assumed = move || {
        view! {
            <p class="warning">"Detectors are missing, so some sections are only assumed."</p>
            <div class="actions">{button("See the problems", move || app.panels.open_tab(Tab::Problems))}</div>
        }
    };
    let forget = move || view! { <div class="actions">{button("Remove the source's table", move || app.apply(Edit::Sequence(vec![Edit::ListedRoutes(Vec::new()), Edit::ListedTables(Default::default())])))}</div> };
    match table {
        ReportTable::Overlaps | ReportTable::Fouling => {
            let note = match table {
                ReportTable::Overlaps => "The required lengths follow the rule book.",
                _ => "Select a junction to state its turnout type or its fouling point. On the plan, a triangle marks the fouling point on each track. It is hollow where the point is only assumed.",
            };
            let open = move || app.panels.choose_control_table(Some(ReportTable::Rules));
            view! { <p class="quiet">{note}</p><div class="actions">{button("Edit the rule book", open)}</div> }.into_any()
        }
        ReportTable::Aspects => {
            let save = move || app.save_document(OutputDocument::AspectCharts);
            view! { <div class="actions">{button("Sequence chart", save)}</div> }.into_any()
        }
        ReportTable::Audit => (move || has_listing.get().then(forget)).into_any(),
        _ => view! {
            {move || lacks_detectors.get().then(assumed)}
            <p class="quiet">"On the plan, the chosen route is solid and its overlap dashed. Rings mark its flank protection, and dots the track that this needs clear. The routes that it excludes are dimmed."</p>
        }
        .into_any(),
    }
}
