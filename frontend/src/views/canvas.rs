//! The plan, with its tools.

mod overlays;

use leptos::ev;
use leptos::html::Div;
use leptos::prelude::*;
use pointwork_editor::tools::Tool;
use pointwork_layout::{GRID, Vector};
use web_sys::PointerEvent;

use super::command_button;
use super::lab;
use super::widgets::{button, icon};
use crate::browser::{capture_pointer, focus_is_in, pixel_of};
use crate::commands::{self, TOOLS, ToolButton};
use crate::state::{App, Notice, app};

#[component]
pub fn Canvas() -> impl IntoView {
    let app = app();
    let hint = move || match &*app.gesture.tool() {
        _ if app.plan.shows_graph() => {
            "A train at a vertex first moves to its partner (● is v, ○ is v°), and then takes an edge."
        }
        Tool::Select if app.with_project(|project| project.tracks.is_empty()) => {
            "Press T and drag to lay track, or drop a layout file here."
        }
        Tool::Paste(_) => "Click to put the copy down.",
        tool => TOOLS.iter().find(|button| button.tool == *tool).map_or("", |button| button.hint),
    };
    let is_in_lab = Memo::new(move |_| app.lab.is_shown());
    let tools = move || if is_in_lab.get() { lab::clock_toolbar(app) } else { toolbar() };
    let news = Memo::new(move |_| match app.lab.turn_result().snapshot.latest_log_line.clone() {
        news if news.is_empty() => "Click a signal, and then the end of its route.".into(),
        news => news,
    });
    view! {
        <section class="canvas" aria-label="Layout">
            {tools}
            <Plan />
            <div class="footer">
                <span class="quiet">{move || if is_in_lab.get() { news.get() } else { hint().into() }}</span>
                <button type="button" title=commands::GRAPH.key hidden=is_in_lab aria-pressed=move || app.plan.shows_graph().to_string()
                    on:click=move |_| (commands::GRAPH.run)(app)>{commands::GRAPH.title}</button>
                <button type="button" title=commands::MAP.key hidden=is_in_lab aria-pressed=move || app.map.is_shown().to_string()
                    on:click=move |_| (commands::MAP.run)(app)>{commands::MAP.title}</button>
                {command_button(&commands::FIT)}
            </div>
            <NoticeBox />
            <Progress />
        </section>
    }
}

fn toolbar() -> AnyView {
    view! { <div class="toolbar" role="toolbar" aria-label="Tools">{TOOLS.iter().map(tool_button).collect_view()}</div> }.into_any()
}

fn tool_button(button: &'static ToolButton) -> impl IntoView {
    let app = app();
    let choose = move |_| {
        app.use_tool(button.tool.clone());
        crate::browser::focus("plan");
    };
    view! {
        <button type="button" aria-label=button.title title=button.title aria-keyshortcuts=button.key
            aria-pressed=move || (*app.gesture.tool() == button.tool).to_string() on:click=choose>
            {icon(button.icon)}<kbd aria-hidden="true">{button.key}</kbd>
        </button>
    }
}

#[component]
fn NoticeBox() -> impl IntoView {
    let notices = app().notices;
    move || {
        let (class, role, text) = match notices.current()? {
            Notice::Remark(text) => ("notice", "status", text),
            Notice::Failure(text) => ("notice failure", "alert", text),
        };
        Some(view! {
            <div class=class role=role>
                <span>{text}</span>
                <button type="button" aria-label="Dismiss" on:click=move |_| notices.dismiss()>{icon("M6 6L18 18M18 6L6 18")}</button>
            </div>
        })
    }
}

#[component]
fn Progress() -> impl IntoView {
    let files = app().files;
    let activity = Memo::new(move |_| files.activity());
    let share = move || files.share_done();
    move || {
        activity.get().map(|activity| {
            view! {
                <div class="progress" role="status">
                    <label>{activity}<progress value=share /></label>
                    {button("Cancel", move || files.cancel())}
                </div>
            }
        })
    }
}

#[component]
fn Plan() -> impl IntoView {
    let app = app();
    let (viewport, surface) = (app.plan.viewport(), NodeRef::<Div>::new());
    viewport.follow_size_of(surface);
    let (space_held, panning_from) = (RwSignal::new(false), StoredValue::new(None::<Vector>));
    window_event_listener(ev::keydown, move |event| {
        if event.key() == " " && !focus_is_in("input, select, textarea, button") {
            if commands::plan_has_keys() {
                event.prevent_default();
            }
            space_held.set(true);
        }
    });
    window_event_listener(ev::keyup, move |_| space_held.set(false));

    let on_down = move |event: PointerEvent| {
        capture_pointer(&event);
        if event.button() != 0 || space_held.get() {
            panning_from.set_value(Some(pixel_of(&event)));
        } else {
            app.notices.dismiss_remark();
            match viewport.point(pixel_of(&event)) {
                point if app.lab.is_shown() => app.click_in_lab(point),
                point => app.press(point, event.shift_key()),
            }
        }
    };
    let on_move = move |event: PointerEvent| {
        let pixel = pixel_of(&event);
        if let Some(from) = panning_from.get_value() {
            viewport.pan(pixel - from);
            panning_from.set_value(Some(pixel));
        } else if !app.lab.is_shown() {
            app.gesture.stop_steering_by_keys();
            app.move_pointer(viewport.point(pixel));
        }
    };
    let on_up = move |_| {
        panning_from.set_value(None);
        app.release();
    };
    let on_leave = move |_| app.gesture.leave_plan();

    let grid = move || {
        let window = viewport.visible();
        let pitch = f64::from(GRID) * window.zoom * if window.zoom < 0.5 { 4.0 } else { 1.0 };
        let origin = window.pixel(Vector::default());
        let [x, y] = [origin.x, origin.y].map(|at| (at - pitch / 2.0).rem_euclid(pitch));
        if pitch < 8.0 {
            "background-image:none".into()
        } else {
            format!("background-size:{pitch}px {pitch}px;background-position:{x}px {y}px")
        }
    };
    let cursor = move || match *app.gesture.tool() {
        _ if space_held.get() => "grab",
        _ if app.lab.is_shown() => "default",
        Tool::Select => "default",
        _ => "crosshair",
    };
    let editing = move |layer: fn(App) -> String| {
        move || if app.lab.is_shown() { String::new() } else { layer(app) }
    };
    view! {
        <div id="plan" tabindex="0" role="application" aria-label="Plan. Press ? for the keys." node_ref=surface
            data-cursor=cursor prop:style=grid
            on:pointerdown=on_down on:pointermove=on_move on:pointerup=on_up on:pointerleave=on_leave
            on:pointercancel=move |_| app.abandon_gesture() on:wheel=move |event| viewport.on_wheel(&event) on:contextmenu=|event| event.prevent_default()>
            <svg class="figure" aria-hidden="true">
                <g transform=move || viewport.shift()>
                    <g class="proof-bands" inner_html=editing(overlays::proof_bands)></g>
                    <g inner_html=editing(overlays::halos)></g>
                    <g inner_html=editing(overlays::changes)></g>
                    <g inner_html=move || lab::under(app)></g>
                    <g class="drawing" inner_html=move || app.plan.frame().markup.clone()></g>
                    <g inner_html=editing(overlays::routes)></g>
                    <g class="proof-signs" inner_html=editing(overlays::proof_signs)></g>
                    <g inner_html=editing(overlays::ghosts)></g>
                    <g inner_html=move || lab::over(app)></g>
                </g>
            </svg>
        </div>
    }
}
