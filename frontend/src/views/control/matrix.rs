//! The conflict matrix of the station in view.

use std::collections::BTreeSet;

use leptos::prelude::*;
use pointwork_editor::worker::ViewContent;
use pointwork_layout::{Id, RouteKey};
use pointwork_reports::MatrixCell;

use crate::state::{App, app};
use crate::views::widgets::empty;

/// The selected signals if there are several, and otherwise those in view.
pub fn signals(app: App) -> Memo<BTreeSet<Id>> {
    Memo::new(move |_| {
        app.with_project(|project| {
            let signals = |mut ids: BTreeSet<Id>| {
                ids.retain(|id| {
                    project
                        .objects
                        .get(id)
                        .is_some_and(|object| object.governed_direction().is_some())
                });
                ids
            };
            Some(signals(app.selection.to_set()))
                .filter(|selected| selected.len() > 1)
                .unwrap_or_else(|| {
                    signals(app.project.scene().within(project, app.plan.viewport().visible().area))
                })
        })
    })
}

#[component]
pub fn Matrix() -> impl IntoView {
    let app = app();
    let row = move |number: usize,
                    (key, name): (RouteKey, String),
                    cells: &[Option<MatrixCell>],
                    names: &[String]| {
        let cell = |(column, cell): (usize, &Option<MatrixCell>)| {
            let letter = cell.as_ref().map(|cell| cell.letter.clone());
            let title = cell
                .as_ref()
                .map(|cell| format!("{name} and {}: {}", names[column], cell.description));
            view! { <td class:diagonal=column == number class:conflict=cell.is_some() title=title>{letter}</td> }
        };
        let (cells, key) =
            (cells.iter().enumerate().map(cell).collect_view(), StoredValue::new(key));
        let is_chosen = move || app.route.is_chosen(&key.read_value());
        view! {
            <tr class:chosen=is_chosen on:click=move |_| app.route.choose(key.get_value())>
                <th scope="row"><button type="button">{format!("{} {name}", number + 1)}</button></th>
                {cells}
            </tr>
        }
    };
    move || {
        let ViewContent::Matrix(matrix) = &*app.compiling.content().read() else {
            return ().into_any();
        };
        if matrix.routes.is_empty() {
            return empty(
                "No route starts at a signal in view. Bring a station into view, or select its signals.",
            );
        }
        let names = Vec::from_iter(matrix.routes.iter().map(|(_, name)| name.clone()));
        let heads = names
            .iter()
            .zip(1..)
            .map(|(name, number)| view! { <th scope="col" title=name.clone()>{number}</th> });
        let rows = matrix
            .routes
            .iter()
            .zip(&matrix.cells)
            .enumerate()
            .map(|(at, (route, cells))| row(at, route.clone(), cells, &names));
        let left_out = (matrix.left_out > 0).then(|| {
            format!("{} more routes are left out. Zoom in on one station.", matrix.left_out)
        });
        view! {
            <div class="scroller" tabindex="0" role="group" aria-label="Conflict matrix">
                <table class="matrix">
                    <thead><tr><th scope="col">"Route"</th>{heads.collect_view()}</tr></thead>
                    <tbody>{rows.collect_view()}</tbody>
                </table>
            </div>
            <div class="detail narrow" tabindex="0" role="group" aria-label="Key">
                <p class="warning">{left_out}</p>
                <p>"The routes from the signals in view, or from those selected."</p>
                <dl class="cells-in-full">{pointwork_reports::Matrix::legend().map(|(letter, reason)| view! { <dt>{letter}</dt><dd>{reason}</dd> })}</dl>
            </div>
        }
        .into_any()
    }
}
