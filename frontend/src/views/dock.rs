//! The panels under the plan.

use leptos::prelude::*;
use web_sys::{Element, KeyboardEvent, PointerEvent};

use super::{
    braking, compare, control, elements, export, lab, problems, proof, routes, strip, team,
    telegram, units,
};
use crate::browser::capture_pointer;
use crate::signing::KeyHolder;
use crate::state::{App, Compiling, Outage, Tab, app};

const TABS: [(Tab, &str); 13] = [
    (Tab::Routes, "Routes"),
    (Tab::Control, "Control"),
    (Tab::Braking, "Braking"),
    (Tab::Problems, "Problems"),
    (Tab::Profile, "Profile"),
    (Tab::Elements, "Elements"),
    (Tab::Telegram, "Telegram"),
    (Tab::Compare, "Compare"),
    (Tab::Units, "Units"),
    (Tab::Lab, "Lab"),
    (Tab::Proof, "Proof"),
    (Tab::Export, "Export"),
    (Tab::Team, "Team"),
];

#[component]
pub fn Dock() -> impl IntoView {
    let App { panels, compiling, comparing, .. } = app();
    // Only the two panels that sign are given the key.
    let key_holder = KeyHolder::new();
    // Some panels need more room than others, so there are three heights.
    let heights = RwSignal::new([40.0f64, 48.0, 58.0]);
    let height_index = move || match panels.tab() {
        Tab::Control | Tab::Telegram | Tab::Units | Tab::Proof | Tab::Export | Tab::Team => 1,
        Tab::Braking => 2,
        _ => 0,
    };
    let percent = Memo::new(move |_| heights.get()[height_index()]);
    let resize =
        move |to: f64| heights.update(|heights| heights[height_index()] = to.clamp(6.0, 78.0));
    // The pointer's place and the panels' height, when the grip was taken.
    let drag_start = StoredValue::new((0, 0.0));
    let on_down = move |event: PointerEvent| {
        capture_pointer(&event);
        drag_start.set_value((event.client_y(), percent.get()));
    };
    let on_drag = move |event: PointerEvent| {
        if event_target::<Element>(&event).has_pointer_capture(event.pointer_id()) {
            let height =
                window().inner_height().ok().and_then(|height| height.as_f64()).unwrap_or(720.0);
            let (from, percent) = drag_start.get_value();
            resize(percent + 100.0 * f64::from(from - event.client_y()) / height);
        }
    };
    let on_key = move |event: KeyboardEvent| match event.key().as_str() {
        "ArrowUp" => resize(percent.get() + 5.0),
        "ArrowDown" => resize(percent.get() - 5.0),
        _ => {}
    };
    let tab = move |(tab, title): (Tab, &'static str)| {
        view! {
            <button type="button" role="tab" aria-selected=move || (panels.tab() == tab).to_string() on:click=move |_| panels.open_tab(tab)>
                {title}
            </button>
        }
    };
    let shown = Memo::new(move |_| panels.tab());
    view! {
        <section class="dock" aria-label="Tables" style:height=move || format!("{}vh", percent.get())>
            <div class="grip" role="separator" tabindex="0" aria-label="Height of the tables" aria-orientation="horizontal"
                aria-valuenow=move || percent.get().round() on:pointermove=on_drag on:keydown=on_key
                on:pointerdown=on_down></div>
            <div class="tabs">
                <div role="tablist" aria-label="Tables">{TABS.map(tab)}</div>
                <button type="button" id="problem-counts" aria-busy=move || (compiling.is_behind() || comparing.is_behind()).to_string() on:click=move |_| panels.open_tab(Tab::Problems)>
                    {move || problem_counts(compiling)}
                </button>
            </div>
            <div class="panel" role="tabpanel" aria-label=move || TABS.iter().find(|(tab, _)| *tab == shown.get()).map(|&(_, title)| title)>
                {move || match shown.get() {
                    Tab::Routes => routes::Routes().into_any(),
                    Tab::Control => control::Control().into_any(),
                    Tab::Compare => compare::Compare().into_any(),
                    Tab::Braking => braking::Braking().into_any(),
                    Tab::Problems => problems::Problems().into_any(),
                    Tab::Profile => strip::Strip().into_any(),
                    Tab::Elements => elements::Elements().into_any(),
                    Tab::Telegram => telegram::Telegram().into_any(),
                    Tab::Units => units::Units().into_any(),
                    Tab::Lab => lab::Lab().into_any(),
                    Tab::Proof => proof::Proof().into_any(),
                    Tab::Export => view! { <export::Export key_holder /> }.into_any(),
                    Tab::Team => ().into_any(),
                }}
                <team::Team key_holder />
            </div>
        </section>
    }
}

/// How many errors and warnings there are, or why that is not known.
fn problem_counts(compiling: Compiling) -> AnyView {
    let part = |class, text: String| view! { <span class=class>{text}</span> };
    let count = |number: usize, noun: &'static str| {
        let plural = if number == 1 { "" } else { "s" };
        part(if number > 0 { noun } else { "" }, format!("{number} {noun}{plural}"))
    };
    match compiling.outage() {
        Some(Outage::Starting) => part("", "Checking…".into()).into_any(),
        Some(Outage::Stopped) => part("error", "Not checked".into()).into_any(),
        None => {
            let results = compiling.results();
            view! { {count(results.errors(), "error")}", "{count(results.open_warnings(), "warning")} }.into_any()
        }
    }
}
