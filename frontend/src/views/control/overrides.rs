//! The overrides of the chosen route, and the form for a further one.

use leptos::prelude::*;
use pointwork_editor::overriding::{self, Chosen};
use pointwork_layout::{Override, RouteKey};

use crate::state::App;
use crate::views::widgets::{button, picker};

pub fn of_route(app: App, route: RouteKey) -> AnyView {
    let standing = move || {
        let line = move |(decision, words): (Override, String)| {
            let withdraw = move || app.change(|change| change.withdraw_override(&decision));
            view! { <div class="actions"><span class="warning">"Overridden: " {words}</span> {button("Withdraw", withdraw)}</div> }
        };
        let overrides =
            app.compiling.route_detail().as_ref().map(|detail| detail.overrides.clone());
        overrides.into_iter().flatten().map(line).collect_view()
    };
    let is_open = RwSignal::new(false);
    let further = move || {
        if is_open.get() {
            return choice(app, route.clone(), is_open);
        }
        view! { <div class="actions">{button("Override a cell", move || is_open.set(true))}</div> }
            .into_any()
    };
    view! { {standing} {further} }.into_any()
}

fn choice(app: App, route: RouteKey, is_open: RwSignal<bool>) -> AnyView {
    app.compiling.want_possible_overrides();
    let chosen = RwSignal::new(Chosen::Nothing);
    let choices = move || {
        let detail = app.compiling.route_detail();
        detail.as_ref().map_or_else(Vec::new, |detail| {
            overriding::choices(detail.has_overlap, &detail.possible_overrides)
        })
    };
    let form = move || {
        (chosen.get() != Chosen::Nothing).then(|| form(app, route.clone(), chosen, is_open))
    };
    view! {
        <div class="actions">{picker("Cell to override", choices, move || chosen.get(), move |choice| chosen.set(choice))}</div>
        {form}
    }
    .into_any()
}

fn form(app: App, route: RouteKey, chosen: RwSignal<Chosen>, is_open: RwSignal<bool>) -> AnyView {
    let [figure, reason, fault] = [(); 3].map(|()| RwSignal::new(String::new()));
    let figure_field = match chosen.get_untracked() {
        Chosen::Figure(kind) => Some(text_field(format!("Value ({})", kind.unit()), figure)),
        Chosen::Nothing | Chosen::Whole(_) => None,
    };
    let submit = move || {
        let [figure, reason] = [figure, reason].map(|text| text.get_untracked());
        match overriding::finish(&route, &chosen.get_untracked(), &figure, &reason) {
            Ok(decision) => {
                is_open.set(false);
                app.change(|change| change.override_cell(decision));
            }
            Err(lack) => fault.set(lack),
        }
    };
    view! {
        {figure_field}
        {text_field("Reason".into(), reason)}
        <p class="warning" role="alert">{move || fault.get()}</p>
        <div class="actions">{button("Override", submit)}</div>
    }
    .into_any()
}

fn text_field(title: String, text: RwSignal<String>) -> AnyView {
    view! { <label class="field"><span class="caption">{title}</span><input type="text" bind:value=text /></label> }.into_any()
}
