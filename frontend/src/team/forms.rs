//! The tables and fields that all parts of the panel are made of.

use leptos::prelude::*;
use pointwork_frontend::browser::local_time;
use pointwork_frontend::widgets::button;

use crate::state::{Outcome, Team};

pub fn time(ms: i64) -> String {
    local_time(ms as f64)
}

pub fn text(label: &'static str, value: RwSignal<String>) -> AnyView {
    view! { <input aria-label=label placeholder=label autocomplete="off" bind:value=value /> }
        .into_any()
}

/// A password field. `purpose` tells a password manager whether it holds the current password or a
/// new one.
pub fn password(label: &'static str, purpose: &'static str, value: RwSignal<String>) -> AnyView {
    view! { <input type="password" aria-label=label placeholder=label autocomplete=purpose bind:value=value /> }.into_any()
}

/// Fields in a row, with the button that sends them.
pub fn form<F: Future<Output = Outcome<String>> + 'static>(
    team: Team,
    title: &'static str,
    fields: Vec<AnyView>,
    work: impl Fn() -> F + 'static,
) -> AnyView {
    let submit = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        team.run(work());
    };
    view! { <form class="actions" aria-label=title on:submit=submit>{fields}<button type="submit">{title}</button></form> }.into_any()
}

pub fn action<F: Future<Output = Outcome<String>> + 'static>(
    team: Team,
    title: impl Into<String>,
    work: impl Fn() -> F + 'static,
) -> AnyView {
    button(title, move || team.run(work()))
}

pub fn row<const N: usize>(cells: [String; N], last: impl IntoView + 'static) -> AnyView {
    view! { <tr>{cells.map(|cell| view! { <td>{cell}</td> })}<td>{last}</td></tr> }.into_any()
}

pub fn table(
    label: &'static str,
    titles: &'static [&'static str],
    rows: impl Fn() -> Vec<AnyView> + Send + 'static,
    foot: impl IntoView + 'static,
) -> AnyView {
    view! {
        <div class="scroller" tabindex="0" role="group" aria-label=label>
            <table aria-label=label>
                <thead><tr>{titles.iter().map(|&title| view! { <th scope="col">{title}</th> }).collect_view()}</tr></thead>
                <tbody>{rows}</tbody>
            </table>
            {foot}
        </div>
    }
    .into_any()
}
