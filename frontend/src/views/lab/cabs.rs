//! A cab display for each train.

use leptos::prelude::*;
use pointwork_drawing::Dial;
use pointwork_editor::lab::CabView;
use pointwork_layout::lab::{Action, Fault};

use crate::state::{Lab, app};
use crate::views::widgets::{button, empty};

#[component]
pub fn Cabs() -> impl IntoView {
    let lab = app().lab;
    let numbers = Memo::new(move |_| {
        Vec::from_iter(lab.turn_result().snapshot.trains.iter().map(|train| train.number))
    });
    view! {
        <div class="cabs" tabindex="0" role="group" aria-label="Cabs">
            {move || numbers.read().is_empty().then(|| empty("No train is on the track. Click a signal to put one down."))}
            {move || numbers.get().into_iter().map(|number| cab(lab, number)).collect_view()}
        </div>
    }
}

fn cab(lab: Lab, number: u32) -> AnyView {
    let shown = move |word: fn(&CabView) -> String| {
        Memo::new(move |_| {
            let turn_result = lab.turn_result();
            turn_result
                .snapshot
                .trains
                .iter()
                .find(|train| train.number == number)
                .map(word)
                .unwrap_or_default()
        })
    };
    let dial = shown(|&CabView { speed, top_speed, permitted, target, .. }| {
        Dial { speed, top_speed, permitted, target: target.map(|target| target.1) }.markup()
    });
    let permitted =
        shown(|cab| cab.permitted.map_or("none".into(), |speed| format!("{speed:.0} km/h")));
    let target = shown(|cab| match cab.target {
        Some((distance, speed)) => format!("{speed:.0} km/h in {:.0} m", distance.max(0.0)),
        None => "none".into(),
    });
    let concern =
        shown(|cab| ["", "", "warning", "warning", "error"][usize::from(cab.concern)].into());
    let fault = move || Fault::IgnoreLimits(number);
    let is_reckless = Memo::new(move |_| {
        lab.turn_result().snapshot.faults.iter().any(|active| active.0 == fault())
    });
    let toggle =
        move |_| lab.act(if is_reckless.get() { Action::Repair } else { Action::Break }(fault()));
    view! {
        <section class="cab" aria-label=format!("Train {number}")>
            <svg class="figure" viewBox="0 0 110 96" aria-hidden="true" inner_html=dial></svg>
            <h2>{format!("{number} · ")}{shown(|cab| cab.name.clone())}</h2>
            <dl class="cells-in-full">
                <dt>"Speed"</dt><dd>{shown(|cab| format!("{:.0} km/h", cab.speed))}</dd>
                <dt>"Permitted"</dt><dd>{permitted}</dd>
                <dt>"Target"</dt><dd>{target}</dd>
                <dt>"Status"</dt><dd class=concern>{shown(|cab| format!("{} ({})", cab.status, cab.source))}</dd>
            </dl>
            <div class="actions">
                <button type="button" aria-pressed=move || is_reckless.get().to_string() on:click=toggle>"Ignore the limits"</button>
                {button("Take off", move || lab.act(Action::Remove(number)))}
            </div>
        </section>
    }
    .into_any()
}
