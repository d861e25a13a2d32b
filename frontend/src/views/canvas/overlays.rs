//! The layers under and over the drawing.

use leptos::prelude::*;
use pointwork_compiler::Route;
use pointwork_drawing::Overlay;
use pointwork_editor::proof::ProofView;
use pointwork_editor::tools::Tool;
use pointwork_editor::worker::ViewContent;
use pointwork_layout::Project;
use pointwork_reports::compare::Change;

use crate::state::{App, Tab};
use crate::views::proof;

fn overlay(app: App, draw: impl FnOnce(&Project, &mut Overlay<'_>)) -> String {
    let (document, scene, frame) = (app.project.document(), app.project.scene(), app.plan.frame());
    let mut overlay = Overlay::new(&scene, document.project(), &frame);
    draw(document.project(), &mut overlay);
    overlay.into_markup()
}

pub fn halos(app: App) -> String {
    overlay(app, |_, overlay| {
        let results = app.compiling.results();
        overlay.elements(
            "faulty",
            results
                .diagnostics
                .iter()
                .take_while(|diagnostic| diagnostic.is_error())
                .filter_map(|diagnostic| diagnostic.element.as_ref()),
        );
        overlay.elements("selected", &*app.selection.ids());
        let highlighted = app.highlight.current();
        overlay.elements("indicated", &highlighted.elements);
        overlay.named_stretches("indicated halo", &highlighted.stretches);
    })
}

/// What a comparison has found, while it is on show.
pub fn changes(app: App) -> String {
    let (shown, baseline) = (app.comparing.content().read(), app.comparing.baseline());
    let (ViewContent::Changes(changes), Some(baseline)) = (&*shown, &*baseline) else {
        return String::new();
    };
    let of_kind =
        |change| changes.elements.iter().filter(move |(kind, _)| *kind == change).map(|(_, id)| id);
    let frame = app.plan.frame();
    let mut gone = Overlay::new(&baseline.scene, &baseline.project, &frame);
    gone.elements("removed", of_kind(Change::Removed));
    gone.into_markup()
        + &overlay(app, |_, overlay| {
            overlay.elements("added", of_kind(Change::Added));
            overlay.elements("changed", of_kind(Change::Changed));
        })
}

/// What a proof has found, while it is on show and holds for the project as it is.
fn proof_layer(app: App, draw: impl FnOnce(&ProofView, &mut Overlay<'_>)) -> String {
    if app.panels.tab() != Tab::Proof || app.plan.shows_graph() {
        return String::new();
    }
    let layer = |view: &ProofView| overlay(app, |_, overlay| draw(view, overlay));
    app.proving.with_current(layer).unwrap_or_default()
}

pub fn proof_bands(app: App) -> String {
    proof_layer(app, proof::draw_bands)
}

pub fn proof_signs(app: App) -> String {
    proof_layer(app, |view, overlay| proof::draw_signs(view, app.plan.frame().window.zoom, overlay))
}

pub fn routes(app: App) -> String {
    // A green route could be taken for track that is proved.
    if app.panels.tab() == Tab::Proof {
        return String::new();
    }
    overlay(app, |_, overlay| {
        let (chosen, hovered) = (app.route.chosen(), app.route.hovered());
        let hovered = hovered.as_ref().filter(|&key| chosen.as_ref() != Some(key));
        if let Some(route) = hovered.and_then(|key| Route::with_key(&app.project.graph(), key)) {
            return overlay.route("route passing", &app.project.graph(), &route);
        }
        let (route, detail) = (app.route.chain(), app.compiling.route_detail());
        // A chain of routes has no one overlap, and a comparison has its own use for the colours.
        let is_alone = app.route.onward().is_empty() && app.panels.tab() != Tab::Compare;
        let detail = detail.as_ref().filter(|detail| chosen.as_ref() == Some(&detail.key));
        if let Some(detail) = detail.filter(|_| is_alone) {
            overlay.named_stretches("dimmed", &detail.excluded_track);
            overlay.named_stretches("flank-track", &detail.flank_track);
            overlay.named_stretches("overlap", &detail.overlap);
            overlay.elements("flank", &detail.flank_guards);
        }
        match (&*route, detail) {
            (Some(route), _) => overlay.route("route", &app.project.graph(), route),
            // A shunting route is not in the page's graph.
            (None, Some(detail)) => overlay.named_stretches("route path", &detail.path),
            (None, None) => {}
        }
    })
}

pub fn ghosts(app: App) -> String {
    let Some(pointer) = app.gesture.pointer() else { return String::new() };
    let intent = app.intent();
    let is_hovering = pointer.press.is_none() && *app.gesture.tool() == Tool::Select;
    let hovered = is_hovering.then(|| app.element_at(pointer.at)).flatten();
    overlay(app, |project, overlay| {
        overlay.elements("hovered", &hovered);
        intent.show(project, overlay);
        if app.gesture.is_steered_by_keys() {
            overlay.ring("ghost line cursor", pointer.at, 8.0);
        }
    })
}
