//! The route index table, with the chosen route's braking curve beside it.

use leptos::prelude::*;
use pointwork_editor::results::{Results, RouteRow};
use pointwork_editor::samples;

use super::chart::{Plot, train_picker};
use super::widgets::{button, empty, filter_box, long_table, sortable, stepped};
use crate::state::{HiddenCurves, Tab, app};

const COLUMNS: [(&str, &str); 6] = [
    ("From", ""),
    ("To", ""),
    ("Index", "number"),
    ("Positions", ""),
    ("Length (m)", "number"),
    ("Governing train", ""),
];

pub const NO_ROUTES: &str =
    "Routes start at main signals. Press S and click beside a track to place one.";

#[component]
pub fn Routes() -> impl IntoView {
    let app = app();
    let compiling = app.compiling;
    let (filter, order) = (RwSignal::new(String::new()), RwSignal::new((0, false)));
    on_cleanup(move || app.route.hover(None));
    let rows = Memo::new(move |_| listed(&compiling.results(), &filter.read(), order.get()));
    let route_at =
        move |row: usize| compiling.results().routes.get(*rows.read().get(row)?).cloned();
    let is_related = move |route: &RouteRow, results: &Results| {
        [route.start, route.end].iter().any(|&at| app.selection.contains(&results.endpoints[at].0))
    };
    let first_row = move |test: &dyn Fn(&RouteRow, &Results) -> bool| {
        let results = compiling.results();
        rows.read().iter().position(|&at| test(&results.routes[at], &results))
    };
    let chosen = Memo::new(move |_| {
        let key = app.route.chosen().clone()?;
        first_row(&|route, results| route.positions == key.positions && results.key(route) == key)
    });
    let reveal = Memo::new(move |_| {
        let selection = app.selection.ids();
        let starts_there = (selection.len() == 1).then(|| {
            first_row(&|route, results| selection.contains(&results.endpoints[route.start].0))
        });
        starts_there.flatten().or(chosen.get())
    });

    let row = move |row: usize| {
        let Some(route) = route_at(row) else { return ().into_any() };
        let results = compiling.results();
        let (key, forbidden) = (StoredValue::new(results.key(&route)), route.forbidden);
        let [from, to] = [route.start, route.end].map(|at| results.endpoints[at].1.clone());
        let governing = route.governing.map(|(train, distance)| {
            let name = &results.trains[train];
            (name.clone(), format!("{name} needs {:.0} m to stop", distance.metres()))
        });
        // No train runs on a closed route, so the cause takes the governing train's place.
        let closure = route
            .closure
            .as_ref()
            .map(|cause| (cause.clone(), format!("Cannot be set, as {cause}")));
        let (note, explanation) = closure.or(governing).unzip();
        let forbid = move |event: web_sys::Event| {
            app.change(|change| change.forbid(&key.get_value(), event_target_checked(&event)))
        };
        view! {
            <tr aria-selected=(chosen.get() == Some(row)).to_string() class:related=is_related(&route, &results) class:forbidden=forbidden
                class:excluded=app.compiling.excludes(&key.read_value())
                on:click=move |_| app.go_to_route(key.get_value())
                on:pointerenter=move |_| app.route.hover(key.try_get_value()) on:pointerleave=move |_| app.route.hover(None)>
                <td title=from.clone()>{from.clone()}</td>
                <td title=to.clone()>{to.clone()}</td>
                <td class="number">{route.index}</td>
                <td class="code" title=route.positions.clone()>{route.positions.clone()}</td>
                <td class="number">{format!("{:.1}", route.length.metres())}</td>
                <td title=explanation>{note}</td>
                <td>
                    <input type="checkbox" aria-label=format!("Forbid {from} to {to}, index {}", route.index) prop:checked=forbidden
                        disabled=route.closure.is_some() on:click=|event| event.stop_propagation() on:change=forbid />
                </td>
            </tr>
        }
        .into_any()
    };
    let head = move || {
        let sortables = COLUMNS
            .iter()
            .zip(0..)
            .map(|(&(title, class), at)| sortable(title.into(), at, order, class, None));
        sortables.chain([view! { <th scope="col">"Forbid"</th> }.into_any()]).collect()
    };
    let step = move |way| {
        if let Some(route) = route_at(stepped(chosen.get(), way)) {
            let key = compiling.results().key(&route);
            app.go_to_route(key);
        }
    };
    let has_none =
        Memo::new(move |_| compiling.results().routes.is_empty() && !app.compiling.is_behind());
    view! {
        <div class="column routes">
            <div class="bar">
                {filter_box("Filter routes", filter)}
                <span class="quiet">{move || format!("{} of {}", rows.read().len(), compiling.results().routes.len())}</span>
            </div>
            {long_table("Routes", Signal::derive(move || rows.read().len()), reveal.into(), head, row, step)}
            {move || has_none.get().then(|| empty(NO_ROUTES))}
        </div>
        <RouteChart />
    }
}

#[component]
fn RouteChart() -> impl IntoView {
    const HIDDEN_CURVES: [&str; 8] = ["SBD", "GUI", "EBI", "SBI1", "SBI2", "W", "P", "I"];
    let app = app();
    let plot = Plot::new(app, false.into(), false, HiddenCurves::new(&HIDDEN_CURVES));
    let has_trains = Memo::new(move |_| app.with_project(|project| !project.trains.is_empty()));
    let add_samples = move || {
        app.change(|change| {
            for train in samples::trains() {
                change.put_train(train);
            }
        })
    };
    let more = move || {
        app.braking.use_calculator(false);
        app.panels.open_tab(Tab::Braking);
    };
    view! {
        <div class="column chart">
            <div class="bar">
                {train_picker(app)}
                {move || if has_trains.get() { button("All curves…", more) } else { button("Add the sample trains", add_samples) }}
                {plot.legend(|name| !HIDDEN_CURVES.contains(&name))}
            </div>
            {plot.view()}
        </div>
    }
}

/// The positions in `results.routes` of the rows to show. Each word of the filter must occur.
fn listed(results: &Results, filter: &str, (column, descending): (usize, bool)) -> Vec<usize> {
    let filter = filter.to_lowercase();
    let matches = |route: &RouteRow| {
        let cells =
            [&results.endpoints[route.start].1, &results.endpoints[route.end].1, &route.positions];
        filter
            .split_whitespace()
            .all(|word| cells.iter().any(|cell| cell.to_lowercase().contains(word)))
    };
    let mut rows =
        Vec::from_iter((0..results.routes.len()).filter(|&at| matches(&results.routes[at])));
    rows.sort_by(|&a, &b| {
        let (a, b) = (&results.routes[a], &results.routes[b]);
        let order = match column {
            0 => a.start.cmp(&b.start),
            1 => a.end.cmp(&b.end),
            2 => a.index.cmp(&b.index),
            3 => a.positions.cmp(&b.positions),
            4 => a.length.cmp(&b.length),
            _ => a.governing.cmp(&b.governing),
        };
        if descending { order.reverse() } else { order }
    });
    rows
}
