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
use crate::browser::{capture_pointer, pixel_of};
use crate::state::{App, app};

/// How far a click may wander, and how near a handle must be.
const TOLERANCE_PIXELS: f64 = 5.0;

#[derive(Clone)]
enum MapGesture {
    /// Panning, with the pixel where it began and the pixel where the pointer was last.
    Pan(Vector, Vector),
    Box(Vector, Vector),
    Drag(HeldJoint),
}

/// A joint of a track's plan, in hand.
#[derive(Clone)]
struct HeldJoint {
    track: Id,
    /// The plan as it was before the drag.
    plan: Plan,
    joint: usize,
    /// Where on the map the joint was taken, which may be a little beside it.
    taken_at: Vector,
    /// Whether the pointer has gone further than a click may wander.
    is_dragged: bool,
}

#[component]
pub fn MapView() -> impl IntoView {
    let app = app();
    let (map, viewport, surface) = (app.map, app.map.viewport(), NodeRef::<Div>::new());
    viewport.follow_size_of(surface);
    let (gesture, pointer) = (RwSignal::new(None::<MapGesture>), RwSignal::new(None::<Vector>));
    let edited = Memo::new(move |_| edited_plan(app));
    Effect::new(move || follow_selection(app));

    let on_down = move |event: PointerEvent| {
        capture_pointer(&event);
        let (pixel, window) = (pixel_of(&event), viewport.visible());
        let grabbed = edited.get().filter(|_| event.button() == 0).and_then(|(track, plan)| {
            let away = alignment::joints(&plan)
                .into_iter()
                .map(|joint| (window.pixel(flipped(joint)) - pixel).length());
            let (joint, _) = away
                .enumerate()
                .filter(|&(_, gap)| gap <= TOLERANCE_PIXELS)
                .min_by(|a, b| a.1.total_cmp(&b.1))?;
            let taken_at = flipped(viewport.point(pixel));
            let held = HeldJoint { track, plan, joint, taken_at, is_dragged: false };
            shows_handles(window.zoom).then_some(MapGesture::Drag(held))
        });
        let other = if event.shift_key() {
            MapGesture::Box(pixel, pixel)
        } else {
            MapGesture::Pan(pixel, pixel)
        };
        gesture.set(Some(grabbed.unwrap_or(other)));
    };
    let on_move = move |event: PointerEvent| {
        let pixel = pixel_of(&event);
        match gesture.get() {
            None => pointer.set(Some(flipped(viewport.point(pixel)))),
            Some(MapGesture::Pan(start, last)) => {
                viewport.pan(pixel - last);
                gesture.set(Some(MapGesture::Pan(start, pixel)));
            }
            Some(MapGesture::Box(start, _)) => gesture.set(Some(MapGesture::Box(start, pixel))),
            Some(MapGesture::Drag(held)) => {
                let by = flipped(viewport.point(pixel)) - held.taken_at;
                if !held.is_dragged && by.length() * viewport.zoom_untracked() <= TOLERANCE_PIXELS {
                    return;
                }
                gesture.set(Some(MapGesture::Drag(HeldJoint { is_dragged: true, ..held.clone() })));
                let HeldJoint { track, plan, joint, .. } = held;
                let moved =
                    alignment::with_joint_at(&plan, joint, alignment::joints(&plan)[joint] + by);
                app.try_out(|change| {
                    change.set_plan(&track, Some(moved.ok_or(())?));
                    Ok::<_, ()>(())
                });
            }
        }
    };
    let on_up = move |event: PointerEvent| match gesture.try_update(Option::take).flatten() {
        Some(MapGesture::Pan(start, end) | MapGesture::Box(start, end))
            if (end - start).length() <= TOLERANCE_PIXELS =>
        {
            let picked = app.with_project(|project| {
                map.scene().pick(project, viewport.visible(), viewport.point(end))
            });
            let kept = if event.shift_key() { app.selection.to_set() } else { BTreeSet::new() };
            app.select_and_reveal(&kept ^ &BTreeSet::from_iter(picked));
        }
        Some(MapGesture::Box(start, end)) => {
            let area = Rect::around([start, end].map(|corner| flipped(viewport.point(corner))))
                .unwrap_or_default();
            let inside =
                |project: &Project| map.scene().atlas.tracks_in(project, |at| area.contains(at));
            app.select_and_reveal(app.with_project(inside));
        }
        // What was only tried out becomes a step of the history.
        Some(MapGesture::Drag(HeldJoint { track, .. })) => {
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
        match event.key().as_str() {
            "ArrowLeft" => viewport.pan(Vector::new(60.0, 0.0)),
            "ArrowRight" => viewport.pan(Vector::new(-60.0, 0.0)),
            "ArrowUp" => viewport.pan(Vector::new(0.0, 60.0)),
            "ArrowDown" => viewport.pan(Vector::new(0.0, -60.0)),
            "+" | "=" => viewport.zoom_at_centre(1.25),
            "-" => viewport.zoom_at_centre(0.8),
            "Escape" if gesture.with(Option::is_some) => abandon(),
            _ => return,
        }
        event.prevent_default();
    };

    let layer = move |draw: fn(App, &Map, &Project) -> String| {
        move || app.with_project(|project| draw(app, &map.scene(), project))
    };
    let handles = move || {
        let (window, plan) = (viewport.drawn(), edited.read());
        let plan = plan.as_ref().filter(|_| shows_handles(window.zoom));
        plan.map(|(_, plan)| Map::handles(&alignment::joints(plan), window)).unwrap_or_default()
    };
    let marquee = move || {
        let Some(MapGesture::Box(a, b)) = gesture.get() else { return None };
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
                        <g inner_html=layer(|app, map, project| map.elements("selected", project, app.map.viewport().drawn(), &app.selection.ids()))></g>
                        <g class="drawing" inner_html=layer(|app, map, project| map.draw(project, app.map.viewport().drawn()))></g>
                        <g inner_html=layer(route)></g>
                        <g inner_html=handles></g>
                    </g>
                    {marquee}
                </svg>
            </div>
            {move || map.scene().atlas.is_empty().then(|| view! {
                <p class="empty">"No track has an alignment. Select one and lay it in the inspector, or open a survey table."</p>
            })}
            <div class="footer">
                {move || scale_bar(viewport.visible().zoom)}
                <span class="quiet" id="pointer-position">{move || pointer.get().map(|at| pointer_position(app, at))}</span>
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
    let selection = app.selection.ids();
    let id = selection.first().filter(|_| selection.len() == 1)?;
    app.with_project(|project| {
        Some((id.clone(), project.geometry.alignments.get(id)?.plan.clone()?))
    })
}

/// The view moves only for a selection that is out of sight.
fn follow_selection(app: App) {
    let selection = app.selection.to_set();
    untrack(|| {
        let wanted = app.with_project(|project| app.map.scene().bounds_of(project, &selection));
        let hidden = wanted.filter(|area| !area.overlaps(&app.map.viewport().visible().area));
        if let Some(area) = hidden {
            app.map.viewport().reveal(area);
        }
    });
}

fn route(app: App, map: &Map, project: &Project) -> String {
    let detail = app.compiling.route_detail();
    let path = detail.as_ref().filter(|detail| app.route.is_chosen(&detail.key));
    map.stretches(
        "route path",
        project,
        app.map.viewport().drawn(),
        path.map_or(&[], |detail| &detail.path),
    )
}

fn background(app: App) -> Option<AnyView> {
    let address = Some(app.map.tile_address()).filter(|address| !address.is_empty())?;
    let grid = app.with_project(Project::grid)?;
    let images = tiles(&address, grid, app.map.viewport().drawn()).into_iter().map(|tile| {
        let matrix = format!("matrix({})", tile.matrix.map(|coefficient| coefficient.to_string()).join(" "));
        view! { <image href=tile.address width="1" height="1" preserveAspectRatio="none" transform=matrix /> }
    });
    Some(images.collect_view().into_any())
}

fn pointer_position(app: App, at: Vector) -> String {
    app.with_project(|project| {
        let nearest = app.map.scene().atlas.nearest(project, at, 1).pop();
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
