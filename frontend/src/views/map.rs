//! The layout to scale, beside the plan. The two share one selection.

pub mod forms;

use std::collections::BTreeSet;

use leptos::html::Div;
use leptos::prelude::*;
use pointwork_drawing::Rect;
use pointwork_drawing::map::{Map, flipped, tiles};
use pointwork_editor::alignment;
use pointwork_layout::{Id, Plan, Project, Vector};
use web_sys::{KeyboardEvent, PointerEvent};

use super::widgets::button;
use crate::browser::{capture_pointer, pixel_of, watch_size};
use crate::state::{App, app};

/// How far a click may wander, and how near a handle must be.
const TOLERANCE_PIXELS: f64 = 5.0;

#[derive(Clone)]
enum Gesture {
    /// Panning, with the pixel where it began and the pixel where the pointer was last.
    Pan(Vector, Vector),
    Box(Vector, Vector),
    Drag(Grip),
}

/// A joint of a track's plan, in hand.
#[derive(Clone)]
struct Grip {
    track: Id,
    /// The plan as it was before the drag.
    plan: Plan,
    joint: usize,
    /// Where on the map the grip was taken, which may be beside the joint.
    taken_at: Vector,
    /// Whether the pointer has gone further than a click may wander.
    is_dragged: bool,
}

#[component]
pub fn MapView() -> impl IntoView {
    let app = app();
    let (scene, viewport, surface) = (app.map.scene, app.map.viewport, NodeRef::<Div>::new());
    watch_size(surface, viewport.size);
    let (gesture, pointer) = (RwSignal::new(None::<Gesture>), RwSignal::new(None::<Vector>));
    let edited = Memo::new(move |_| edited_plan(app));
    Effect::new(move || follow_selection(app));

    let on_down = move |event: PointerEvent| {
        capture_pointer(&event);
        let (pixel, window) = (pixel_of(&event), viewport.visible.get());
        let grabbed = edited.get().filter(|_| event.button() == 0).and_then(|(track, plan)| {
            let away = alignment::joints(&plan)
                .into_iter()
                .map(|joint| (window.pixel(flipped(joint)) - pixel).length());
            let (joint, _) = away
                .enumerate()
                .filter(|&(_, gap)| gap <= TOLERANCE_PIXELS)
                .min_by(|a, b| a.1.total_cmp(&b.1))?;
            let taken_at = flipped(viewport.point(pixel));
            let grip = Grip { track, plan, joint, taken_at, is_dragged: false };
            shows_handles(window.zoom).then_some(Gesture::Drag(grip))
        });
        let other =
            if event.shift_key() { Gesture::Box(pixel, pixel) } else { Gesture::Pan(pixel, pixel) };
        gesture.set(Some(grabbed.unwrap_or(other)));
    };
    let on_move = move |event: PointerEvent| {
        let pixel = pixel_of(&event);
        match gesture.get() {
            None => pointer.set(Some(flipped(viewport.point(pixel)))),
            Some(Gesture::Pan(start, last)) => {
                viewport.pan(pixel - last);
                gesture.set(Some(Gesture::Pan(start, pixel)));
            }
            Some(Gesture::Box(start, _)) => gesture.set(Some(Gesture::Box(start, pixel))),
            Some(Gesture::Drag(grip)) => {
                let by = flipped(viewport.point(pixel)) - grip.taken_at;
                if !grip.is_dragged && by.length() * viewport.zoom_untracked() <= TOLERANCE_PIXELS {
                    return;
                }
                gesture.set(Some(Gesture::Drag(Grip { is_dragged: true, ..grip.clone() })));
                let Grip { track, plan, joint, .. } = grip;
                let moved =
                    alignment::with_joint_at(&plan, joint, alignment::joints(&plan)[joint] + by);
                let _ = app.in_document(|document| {
                    document.try_out(|change| {
                        change.set_plan(&track, Some(moved.ok_or(())?));
                        Ok::<_, ()>(())
                    })
                });
            }
        }
    };
    let on_up = move |event: PointerEvent| match gesture.try_update(Option::take).flatten() {
        Some(Gesture::Pan(start, end) | Gesture::Box(start, end))
            if (end - start).length() <= TOLERANCE_PIXELS =>
        {
            let picked = app.with_project(|project| {
                scene.read().pick(project, viewport.visible.get(), viewport.point(end))
            });
            let kept = if event.shift_key() { app.selection.get() } else { BTreeSet::new() };
            app.show(&kept ^ &BTreeSet::from_iter(picked));
        }
        Some(Gesture::Box(start, end)) => {
            let area = Rect::around([start, end].map(|corner| flipped(viewport.point(corner))))
                .unwrap_or_default();
            let inside =
                |project: &Project| scene.read().atlas.tracks_in(project, |at| area.contains(at));
            app.show(app.with_project(inside));
        }
        // What was only tried out becomes a step of the history.
        Some(Gesture::Drag(Grip { track, .. })) => {
            match edited.get().filter(|edit| edit.0 == track) {
                Some((_, plan)) => app.change(|change| change.set_plan(&track, Some(plan))),
                // A key has changed the selection meanwhile.
                None => app.abandon_gesture(),
            }
        }
        _ => {}
    };
    let abandon = move || {
        gesture.set(None);
        app.abandon_gesture();
    };
    let on_key = move |event: KeyboardEvent| {
        let middle = viewport.size.get() * 0.5;
        match event.key().as_str() {
            "ArrowLeft" => viewport.pan(Vector::new(60.0, 0.0)),
            "ArrowRight" => viewport.pan(Vector::new(-60.0, 0.0)),
            "ArrowUp" => viewport.pan(Vector::new(0.0, 60.0)),
            "ArrowDown" => viewport.pan(Vector::new(0.0, -60.0)),
            "+" | "=" => viewport.zoom_at(middle, 1.25),
            "-" => viewport.zoom_at(middle, 0.8),
            "Escape" if gesture.with(Option::is_some) => abandon(),
            _ => return,
        }
        event.prevent_default();
    };

    let layer = move |draw: fn(App, &Map, &Project) -> String| {
        move || app.with_project(|project| draw(app, &scene.read(), project))
    };
    let handles = move || {
        let (window, plan) = (viewport.drawn.get(), edited.read());
        let plan = plan.as_ref().filter(|_| shows_handles(window.zoom));
        plan.map(|(_, plan)| Map::handles(&alignment::joints(plan), window)).unwrap_or_default()
    };
    let marquee = move || {
        let Some(Gesture::Box(a, b)) = gesture.get() else { return None };
        Some(
            view! { <path class="marquee" d=format!("M{} {}H{}V{}H{}Z", a.x, a.y, b.x, b.y, a.x) /> },
        )
    };
    view! {
        <section class="canvas map" aria-label="Map">
            <div id="map" tabindex="0" role="application" aria-label="Map. The arrow keys pan, and plus and minus zoom." node_ref=surface
                on:pointerdown=on_down on:pointermove=on_move on:pointerup=on_up on:pointerleave=move |_| pointer.set(None)
                on:pointercancel=move |_| abandon()
                on:keydown=on_key on:wheel=move |event| viewport.on_wheel(&event) on:contextmenu=|event| event.prevent_default()>
                <svg class="figure" aria-hidden="true">
                    <g transform=move || viewport.shift()>
                        <g class="tiles">{move || background(app)}</g>
                        <g inner_html=layer(|app, map, project| map.elements("selected", project, app.map.viewport.drawn.get(), &app.selection.read()))></g>
                        <g class="drawing" inner_html=layer(|app, map, project| map.draw(project, app.map.viewport.drawn.get()))></g>
                        <g inner_html=layer(route)></g>
                        <g inner_html=handles></g>
                    </g>
                    {marquee}
                </svg>
            </div>
            {move || scene.read().atlas.is_empty().then(|| view! {
                <p class="empty">"No track has an alignment. Select one and lay it in the inspector, or open a survey table."</p>
            })}
            <div class="footer">
                {move || scale_bar(viewport.visible.get().zoom)}
                <span class="quiet" id="whereabouts">{move || pointer.get().map(|at| whereabouts(app, at))}</span>
                {button("Fit the map", move || app.map.fit_all())}
            </div>
        </section>
    }
}

/// Whether to show handles at this zoom. Further out, they would hide the track and catch every
/// click.
fn shows_handles(zoom: f64) -> bool {
    zoom >= 0.4
}

/// The id and the plan of the selected track, if only one element is selected.
fn edited_plan(app: App) -> Option<(Id, Plan)> {
    let selection = app.selection.read();
    let id = selection.first().filter(|_| selection.len() == 1)?;
    app.with_project(|project| {
        Some((id.clone(), project.geometry.alignments.get(id)?.plan.clone()?))
    })
}

/// The view moves only for a selection that is out of sight.
fn follow_selection(app: App) {
    let selection = app.selection.get();
    untrack(|| {
        let wanted =
            app.with_project(|project| app.map.scene.read().bounds_of(project, &selection));
        let hidden = wanted.filter(|area| !area.overlaps(&app.map.viewport.visible.get().area));
        if let Some(area) = hidden {
            app.map.viewport.reveal(area);
        }
    });
}

fn route(app: App, map: &Map, project: &Project) -> String {
    let detail = app.compiling.detail.read();
    let path =
        detail.as_ref().filter(|detail| app.chosen_route.read().as_ref() == Some(&detail.key));
    map.stretches(
        "route path",
        project,
        app.map.viewport.drawn.get(),
        path.map_or(&[], |detail| &detail.path),
    )
}

fn background(app: App) -> Option<AnyView> {
    let address = Some(app.map.tile_address.get()).filter(|address| !address.is_empty())?;
    let grid = app.with_project(Project::grid)?;
    let images = tiles(&address, grid, app.map.viewport.drawn.get()).into_iter().map(|tile| {
        let matrix = format!("matrix({})", tile.matrix.map(|coefficient| coefficient.to_string()).join(" "));
        view! { <image href=tile.address width="1" height="1" preserveAspectRatio="none" transform=matrix /> }
    });
    Some(images.collect_view().into_any())
}

fn whereabouts(app: App, at: Vector) -> String {
    app.with_project(|project| {
        let nearest = app.map.scene.read().atlas.nearest(project, at, 1).pop();
        let nearest = nearest.map(|(place, distance)| {
            format!(
                ", {distance:.0} m from {} at {:.0} m",
                project.label(&place.track.id),
                place.offset.metres()
            )
        });
        format!("E {:.0}, N {:.0}{}", at.x, at.y, nearest.unwrap_or_default())
    })
}

fn scale_bar(zoom: f64) -> AnyView {
    let decade = 10f64.powf((90.0 / zoom).log10().floor());
    let metres = [5.0, 2.0]
        .map(|factor| factor * decade)
        .into_iter()
        .find(|metres| metres * zoom <= 90.0)
        .unwrap_or(decade);
    let text =
        if metres < 1000.0 { format!("{metres} m") } else { format!("{} km", metres / 1000.0) };
    view! { <span class="scale-bar" style:width=format!("{}px", metres * zoom)>{text}</span> }
        .into_any()
}
