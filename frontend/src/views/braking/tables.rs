//! A target's curves in numbers, and the table that they come from.

use leptos::prelude::*;
use pointwork_compiler::{Profile, Target};
use pointwork_editor::braking::{numbers, walk};

pub fn distances(profile: &Profile, target: Target) -> AnyView {
    let mut rows = numbers(profile, target).into_iter();
    let titles = rows
        .next()
        .into_iter()
        .flatten()
        .map(|title| view! { <th scope="col" class="number">{title}</th> })
        .collect_view();
    let row = |cells: Vec<String>| view! { <tr>{cells.into_iter().map(|cell| view! { <td class="number">{cell}</td> }).collect_view()}</tr> };
    view! { <table aria-label="Distances"><thead><tr>{titles}</tr></thead><tbody>{rows.map(row).collect_view()}</tbody></table> }.into_any()
}

/// The A_safe table. The weaker a cell's deceleration, the deeper its colour.
pub fn heat_map(profile: &Profile, target: Target) -> AnyView {
    let (table, walk) = (&profile.model.safe, walk(profile, target));
    let (weakest, strongest) = table
        .cells
        .iter()
        .fold((f64::MAX, 0.0), |(low, high), &cell| (cell.min(low), cell.max(high)));
    let titles = table.locations.iter().map(|from| {
        view! { <th scope="col" class="number">{if from.metres() < -1e6 { "in rear".into() } else { format!("from {from}") }}</th> }
    });
    let rows = table.speeds_kmh.iter().zip(table.cells.chunks(table.locations.len())).enumerate().map(|(row, (speed, cells))| {
        let cells = cells.iter().enumerate().map(|(column, cell)| {
            let step = walk.iter().position(|&passed| passed == (row, column));
            let depth = 5.0 + 35.0 * (strongest - cell) / (strongest - weakest).max(1e-9);
            let colour = format!("color-mix(in srgb, var(--caution) {depth:.0}%, transparent)");
            view! { <td class="number" class:anchor=step.is_some() style:background=colour>{step.map(|step| view! { <b>{step + 1}</b> })}{format!("{cell:.3}")}</td> }
        });
        view! { <tr><td class="number">{format!("from {} km/h", (speed * 1000.0).round() / 1000.0)}</td>{cells.collect_view()}</tr> }
    });
    view! {
        <table class="heat" aria-label="A_safe">
            <thead><tr><th scope="col" class="number">"Speed"</th>{titles.collect_view()}</tr></thead>
            <tbody>{rows.collect_view()}</tbody>
        </table>
    }
    .into_any()
}
