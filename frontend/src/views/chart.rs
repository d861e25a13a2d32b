//! The chosen route's emergency brake curve over its speed profile.

use leptos::html::Div;
use leptos::prelude::*;
use pointwork_compiler::Profile;
use pointwork_drawing::Chart;
use pointwork_editor::samples;
use pointwork_layout::{Identified, Vector};

use super::widgets::{button, empty};
use crate::browser::{pixel_of, watch_size};
use crate::state::app;

#[component]
pub fn RouteChart() -> impl IntoView {
    let app = app();
    let has_trains = Memo::new(move |_| app.with_project(|project| !project.trains.is_empty()));
    let trains = Memo::new(move |_| {
        if has_trains.get() {
            app.with_project(|project| project.trains.to_vec())
        } else {
            samples::trains()
        }
    });
    let train = RwSignal::new(0usize);
    let chart = Memo::new(move |_| {
        let (route, trains, document) = (app.route.read(), trains.read(), app.document.read());
        let route = route.as_ref().ok_or("Choose a route to see its braking curve.")?;
        let (project, graph) = (document.project(), app.graph.read());
        let profile =
            Profile::new(project, &graph, route, &trains[train.get().min(trains.len() - 1)])
                .map_err(|error| error.message)?;
        let mut chart = Chart::of_route(project, &app.scene.read().names, &graph, route, &profile);
        chart
            .marks
            .iter_mut()
            .for_each(|mark| mark.is_selected = app.selection.read().contains(&mark.element));
        Ok::<_, String>(chart)
    });
    let (frame, size) = (NodeRef::<Div>::new(), RwSignal::new(Vector::new(600.0, 200.0)));
    watch_size(frame, size);
    let select_mark = move |event: web_sys::MouseEvent| {
        let Ok(chart) = chart.get() else { return };
        let near = chart
            .marks
            .iter()
            .find(|mark| (chart.x_of(mark.location, size.get()) - pixel_of(&event).x).abs() < 10.0);
        near.into_iter().for_each(|mark| app.go_to(&mark.element));
    };
    view! {
        <div class="column chart">
            <div class="bar">
                <select aria-label="Train" on:change=move |event| train.set(event_target_value(&event).parse().unwrap_or(0))>
                    {move || trains.get().into_iter().enumerate().map(|(at, own)| view! { <option value=at>{own.label().to_owned()}</option> }).collect_view()}
                </select>
                {move || (!has_trains.get()).then(|| button("Add the sample trains", move || {
                    app.change(|change| samples::trains().into_iter().for_each(|train| change.put_train(train)));
                }))}
            </div>
            <div class="plot" node_ref=frame on:click=select_mark>
                {move || match &*chart.read() {
                    Ok(chart) => view! { <svg class="figure" role="img" aria-label="Braking curve" inner_html=chart.markup(size.get())></svg> }.into_any(),
                    Err(advice) => empty(advice),
                }}
            </div>
        </div>
    }
}
