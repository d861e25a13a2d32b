//! The lab's panel: the cabs, and what there is to read.

mod cabs;
mod console;
mod layers;
mod testing;

use leptos::html::Div;
use leptos::prelude::*;
use pointwork_editor::lab::{Panel, clock};
use pointwork_editor::table::listed;
use pointwork_layout::Vector;
use pointwork_layout::lab::Voting;
use pointwork_reports::Sheet;

use super::widgets::{button, empty, filter_box, long_table, picker, switch_by};
use crate::browser::watch_size;
use crate::state::{self, App, Phase, app};
pub use console::Console;
pub use layers::{over, under};

const PANELS: [(Panel, &str); 7] = [
    (Panel::Log, "Log"),
    (Panel::Telegrams, "Telegrams"),
    (Panel::Links, "Units and links"),
    (Panel::Chart, "Time and distance"),
    (Panel::Why, "Why at stop"),
    (Panel::Scenarios, "Scenarios"),
    (Panel::Tests, "Tests"),
];

#[component]
pub fn Lab() -> impl IntoView {
    let (app, lab) = (app(), app().lab);
    // Keys that work on the selection must find none, since the plan does not show it.
    app.selection.clear();
    lab.keep_time();
    lab.clear_failure();
    Effect::new(move || {
        if *lab.phase() == Phase::Off {
            untrack(|| app.start_lab(None));
        }
    });
    let failure = Memo::new(move |_| match &*lab.phase() {
        Phase::Failed(cause) => Some(cause.clone()),
        _ => None,
    });
    move || match failure.get() {
        Some(cause) => view! {
            <div class="empty" role="alert">
                <p>{cause}</p>
                {button("Try again, with this project alone", move || lab.close())}
            </div>
        }
        .into_any(),
        None => panels(app),
    }
}

fn panels(app: App) -> AnyView {
    let (lab, filter) = (app.lab, RwSignal::new(String::new()));
    let panel = Memo::new(move |_| lab.view_options().panel);
    let sheet = Memo::new(move |_| lab.turn_result().sheet.clone());
    let choose = move |panel| {
        filter.set(String::new());
        lab.open_panel(panel);
    };
    view! {
        <cabs::Cabs />
        <div class="column lab">
            <div class="bar">
                {switch_by(move || panel.get(), choose, &PANELS)}
                {move || matches!(panel.get(), Panel::Log | Panel::Telegrams | Panel::Tests).then(|| filter_box("Filter rows", filter))}
            </div>
            {move || match panel.get() {
                Panel::Log => table("Log", sheet, filter),
                Panel::Telegrams => table("Telegrams", sheet, filter),
                Panel::Links => table("Units and links", sheet, filter),
                Panel::Chart => chart(lab),
                Panel::Why => why(lab),
                Panel::Scenarios => testing::scenarios(app),
                Panel::Tests => testing::tests(app, filter),
            }}
        </div>
    }
    .into_any()
}

/// The clock's controls, which lie over the plan in place of the tools.
pub fn clock_toolbar(app: App) -> AnyView {
    let lab = app.lab;
    let is_stale = Memo::new(move |_| {
        lab.stations()
            .first()
            .is_some_and(|station| app.project.has_changed_since(&station.project))
    });
    let votings = || {
        vec![
            (Voting::TwoOfTwo, "2 of 2 channels".into()),
            (Voting::TwoOfThree, "2 of 3 channels".into()),
        ]
    };
    let vote = move |voting| app.restart_lab_with_voting(voting);
    view! {
        <div class="toolbar clock-controls" role="toolbar" aria-label="Clock">
            <button type="button" on:click=move |_| lab.pause_or_run()>
                {move || if lab.is_running() { "Pause" } else { "Run" }}
            </button>
            {button("Step", move || lab.step())}
            {switch_by(move || lab.speed(), move |speed| lab.choose_speed(speed), &[(1, "1×"), (5, "5×"), (20, "20×"), (100, "100×")])}
            <span role="timer" aria-label="Lab time">{move || match *lab.phase() {
                Phase::Started(_) => clock(lab.turn_result().snapshot.now_ms),
                _ => "Starting…".into(),
            }}</span>
            {picker("Voting. A change starts again", votings, move || lab.voting(), vote)}
            {button("Start again", move || app.start_lab(None))}
            {move || lab.runs_opened_images().then(|| view! { <span class="warning" role="status">"The interlocking runs the opened image."</span> })}
            {move || is_stale.get().then(|| view! { <span class="warning" role="status">"This run is of the project before its last edits."</span> })}
        </div>
    }
    .into_any()
}

fn table(label: &'static str, sheet: Memo<Sheet>, filter: RwSignal<String>) -> AnyView {
    let rows = Memo::new(move |_| listed(&sheet.read(), &filter.read(), (usize::MAX, false)));
    let columns = Memo::new(move |_| sheet.read().columns.clone());
    let class = |is_number| if is_number { "number" } else { "" };
    let head = move || {
        let title = |column: pointwork_reports::Column| {
            view! { <th scope="col" class=class(column.is_number)>{column.title}</th> }.into_any()
        };
        columns.get().into_iter().map(title).collect()
    };
    let row = move |at: usize| {
        let sheet = sheet.read();
        let row = rows.read().get(at).and_then(|&number| sheet.rows.get(number));
        let cells = row.into_iter().flat_map(|row| row.cells.iter().zip(&sheet.columns));
        let cells = cells
            .map(|(cell, column)| view! { <td class=class(column.is_number)>{cell.clone()}</td> });
        view! { <tr>{cells.collect_view()}</tr> }.into_any()
    };
    let count = Signal::derive(move || rows.read().len());
    long_table(label, count, Signal::stored(None), head, row, |_| {})
}

fn why(lab: state::Lab) -> AnyView {
    let markup = Memo::new(move |_| lab.turn_result().why.markup.clone());
    view! {
        <div class="why" tabindex="0" role="group" aria-label="Why the signal is at stop" inner_html=markup></div>
        {move || markup.read().is_empty().then(|| empty("Click a signal at stop, and press “Why is this signal at stop?”."))}
    }
    .into_any()
}

fn chart(lab: state::Lab) -> AnyView {
    let (frame, size) = (NodeRef::<Div>::new(), RwSignal::new(Vector::default()));
    watch_size(frame, size);
    Effect::new(move || lab.resize_chart(size.get()));
    let markup = Memo::new(move |_| lab.turn_result().chart.clone());
    view! {
        <div class="time-chart" node_ref=frame>
            <svg class="figure" role="img" aria-label="Each train's distance over time" inner_html=markup></svg>
            {move || markup.read().is_empty().then(|| empty("Drawing…"))}
        </div>
    }
    .into_any()
}
