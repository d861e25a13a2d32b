//! The proof's panel, and its marks on the plan. The prover's worker writes the result's HTML.

use leptos::prelude::*;
use pointwork_drawing::Overlay;
use pointwork_editor::file_worker::File;
use pointwork_editor::proof::{Mark, PLACE_ATTRIBUTE, ProofView};
use web_sys::{Element, MouseEvent};

use super::widgets::{button, empty, files_button};
use crate::browser::{download, file_stem};
use crate::state::{App, app};

const INTRODUCTION: &str = "The proof checks, under stated assumptions, that no trains collide or \
                            derail, and that every route works. You can go on editing while it runs.";
const OUTDATED: &str = "Outdated: the project has changed since this proof. Prove it again.";
/// Below this zoom, the ticks on all that is proved would hide the track.
const MIN_ZOOM_FOR_TICKS: f64 = 0.45;

#[component]
pub fn Proof() -> impl IntoView {
    let (app, proving) = (app(), app().proving);
    on_cleanup(move || app.highlight.clear());
    let is_running = Memo::new(move |_| proving.share_done().is_some());
    let controls = move || match is_running.get() {
        true => view! {
            <label>"Proving "<progress value=move || proving.share_done() /></label>
            {button("Cancel", move || proving.cancel())}
        }
        .into_any(),
        false => proving.with_current(|view| actions(app, view)).into_any(),
    };
    let go_to_row = move |event: MouseEvent| {
        let row = event_target::<Element>(&event).closest(&format!("[{PLACE_ATTRIBUTE}]"));
        let number = row.ok().flatten().and_then(|row| row.get_attribute(PLACE_ATTRIBUTE));
        if let Some(number) = number.and_then(|number| number.parse().ok()) {
            app.go_to_proof_place(number);
        }
    };
    let result = move || {
        match proving.finished().as_ref().map(|proof| &proof.outcome) {
        Some(Ok(view)) => {
            let class = move || if proving.is_outdated() { "panel outdated" } else { "panel" };
            view! { <div class=class inner_html=view.markup.clone() on:click=go_to_row></div> }.into_any()
        }
        Some(Err(cause)) => {
            view! { <p class="empty" role="alert"><strong>"Not proved. "</strong>{cause.clone()}</p> }.into_any()
        }
        None => empty(INTRODUCTION),
    }
    };
    view! {
        <div class="column proof">
            <div class="bar">
                {button("Prove the project", move || app.prove(Vec::new()))}
                {files_button("open-images-to-prove", "Prove a release’s images…", true, move |files| app.prove_images(files))}
                {controls}
                <strong class="warning" role="status">{move || if proving.is_outdated() { OUTDATED } else { "" }}</strong>
            </div>
            {result}
        </div>
    }
}

fn actions(app: App, view: &ProofView) -> AnyView {
    let save = |(title, File { name, content }): (String, File)| {
        button(title, move || {
            let stem = app.with_project(|project| file_stem(&project.name));
            download(&format!("{stem}-{name}"), &content)
        })
    };
    let play = view.script.is_some().then(|| view! {
        <button type="button" class="primary" on:click=move |_| app.play_violation()>"Play the run in the lab"</button>
    });
    view! { {play}<span class="switch downloads">{view.files.iter().cloned().map(save).collect_view()}</span> }
        .into_any()
}

/// The bands along the sections, which lie under the drawing.
pub fn draw_bands(view: &ProofView, overlay: &mut Overlay<'_>) {
    for (mark, place) in Mark::ALL.into_iter().zip(&view.marks) {
        overlay.named_stretches(mark.class(), &place.stretches);
    }
}

/// The signs, which lie over the drawing with the worst on top.
pub fn draw_signs(view: &ProofView, zoom: f64, overlay: &mut Overlay<'_>) {
    for (mark, place) in Mark::ALL.into_iter().zip(&view.marks) {
        // The worse a mark is, the more it stands out. Only a violated section gets a sign.
        let (radius, spots) = match mark {
            Mark::Proved if zoom < MIN_ZOOM_FOR_TICKS => continue,
            Mark::Proved => (5.0, &[][..]),
            Mark::Undecided => (6.0, &[][..]),
            Mark::Exception => (7.0, &place.spots[..]),
            Mark::Violated => (9.0, &place.spots[..]),
        };
        overlay.signs(mark.class(), mark.sign(), radius, &place.elements, spots);
    }
}
